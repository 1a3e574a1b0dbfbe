using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Running;
using Flowsheet.Studies.Fits;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Studies;

/// <summary>Reads a file's studies without running them, and tells what all of its input came to.</summary>
internal static class InputCheck
{
    /// <exception cref="FlowsheetException">The <c>sweep</c> or the <c>fit</c> is wrong. It lists the faults of both.</exception>
    public static CheckResult Complete(Explanation explanation, PlantSource source, PlantModel model)
    {
        List<FlowsheetException> faults = [];
        PlantModel ReadStudy(Units.Field section, Func<PlantModel> plan)
        {
            try
            {
                return source.Section(section).IsGiven ? plan() : model;
            }
            catch (FlowsheetException fault)
            {
                faults.Add(fault);
                return model;
            }
        }

        PlantModel swept = ReadStudy(SweepFields.Section, () => new SweepPlan(source, model).Model);
        PlantModel fitted = ReadStudy(FitFields.Section, () => new FitPlan(source, model).Model);
        if (faults is [var only]) throw only;
        if (faults.Count > 0) throw new FlowsheetException([.. faults.SelectMany(fault => fault.Errors)]);

        return new CheckResult(explanation)
        {
            Warnings = [.. model.Warnings.Union(swept.Warnings).Union(fitted.Warnings)],

            // The fit's model has read the plant's tables, and its data too.
            Tables = [.. fitted.Build.Tables.Summaries.Select(table => Report(table, model))],
        };
    }

    private static TableReport Report(TableSummary table, PlantModel model) => new()
    {
        Name = table.Name,
        File = table.File,
        Origin = table.Origin,
        Notes = table.Notes,
        Columns = [.. table.Columns.Select(column => Report(column, model))],
    };

    private static TableColumnReport Report(ColumnSummary column, PlantModel model) => new()
    {
        Name = column.Name,
        Unit = column.Unit,
        TimeColumn = column.TimeColumn,
        From = model.ReportedTime(column.From),
        To = model.ReportedTime(column.To),
        Values = column.Values,
        Gaps = column.Gaps,
        LongestInterval = model.ReportedTime(column.LongestInterval),
    };
}
