using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The JSON and results.csv of a sweep. Both are written a case at a time.</summary>
internal static class SweepFiles
{
    private static readonly int[] Percents = [5, 25, 50, 75, 95];

    public static void WriteJson(JsonWriter json, FinishedSweep sweep)
    {
        var (plan, statistics, work) = (sweep.Plan, sweep.Statistics, sweep.Work);
        json.Object("parameter_measures");
        plan.Axes.ForEach(axis => json.Text(axis.Knob.Name, axis.Knob.Unit.Text));
        json.End().Array("cases");
        foreach (var result in sweep.Store.Results())
            WriteCase(json, sweep, result);
        json.End().Object("counts").Number("planned", plan.Count).Number("done", statistics.Done).Number("failed", statistics.Failed)
            .Number("unbalanced", statistics.Unbalanced).End();

        json.Object("statistics");
        foreach (var output in statistics.Spreads.GroupBy(spread => spread.Output))
        {
            json.Object(sweep.Plant.Columns[output.Key].Name);
            foreach (var spread in output)
            {
                json.Object(spread.Figure).Number("min", spread.Percentile(0)).Number("max", spread.Percentile(100));
                foreach (int percent in Percents)
                    json.Number($"p{percent}", spread.Percentile(percent));
                json.Object("variance_shares");
                for (int axis = 0; axis < spread.Shares.Length; axis++)
                    json.Number(plan.Axes[axis].Knob.Name, spread.Shares[axis]);
                json.End().End();
            }

            json.End();
        }

        json.End().Object("work").Number("ran", work.Ran).Number("resumed", work.Resumed).Number("jobs", work.Jobs).Number("seconds", work.Seconds).End();
    }

    public static void WriteCsv(TextWriter to, FinishedSweep sweep)
    {
        var (plan, plant) = (sweep.Plan, sweep.Plant);
        string Title(Column column, string figure) =>
            Figures.Titled($"{column.Name} {figure}", figure.StartsWith("time", StringComparison.Ordinal) ? plant.TimeUnit : column.Unit);
        var csv = new CsvWriter(
            to,
            ["case", .. plan.Axes.Select(axis => Figures.Titled(axis.Knob.Name, axis.Knob.Unit.Text)), "status",
                .. plant.Columns.SelectMany(column => CaseResult.Figures.Select(figure => Title(column, figure))), "closure", "audit", "problem"],
            sweep.Statistics.Troubled.Select(result => result.Problem ?? ""));
        foreach (var result in sweep.Store.Results())
        {
            csv.Number(result.Index);
            for (int axis = 0; axis < plan.Axes.Count; axis++)
                csv.Number(plan.Shown(result.Index, axis));
            csv.Text(FinishedSweep.Word(result.Status));
            for (int i = 0; i < plant.Columns.Count * CaseResult.Figures.Length; i++)
                csv.Number(result.Summary.Length > 0 ? result.Summary[i] : double.NaN);
            csv.Numbers(result.Closure, result.Audit).Text(result.Problem ?? "").EndRow();
        }
    }

    private static void WriteCase(JsonWriter json, FinishedSweep sweep, CaseResult result)
    {
        json.Object().Number("case", result.Index).Object("parameters");
        for (int axis = 0; axis < sweep.Plan.Axes.Count; axis++)
            json.Number(sweep.Plan.Axes[axis].Knob.Name, sweep.Plan.Shown(result.Index, axis));
        json.End().Text("status", FinishedSweep.Word(result.Status));
        if (result.Problem is not null)
            json.Text("problem", result.Problem);
        if (result.Warnings.Length > 0)
            json.Texts("warnings", result.Warnings);
        json.Object("summary");
        for (int output = 0; output < sweep.Plant.Columns.Count; output++)
        {
            json.Object(sweep.Plant.Columns[output].Name);
            for (int figure = 0; figure < CaseResult.Figures.Length; figure++)
                json.Number(CaseResult.Figures[figure], result.Figure(output, figure));
            json.End();
        }

        json.End().Object("balance").Number("closure", result.Closure).Number("audit", result.Audit).End().End();
    }
}
