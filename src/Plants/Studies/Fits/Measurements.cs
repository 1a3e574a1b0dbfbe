using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Tables;
using Flowsheet.Running;
using Flowsheet.Units;
using Flowsheet.Units.Measures;
using static Flowsheet.Assembly.FitFields;

namespace Flowsheet.Studies.Fits;

/// <summary>The measurements of one output, in its reporting unit and in order of time, with gaps left out.</summary>
/// <param name="Output">Its place among the outputs.</param>
/// <param name="Rows">The place of each measurement in <see cref="Measurements.Times"/>.</param>
/// <param name="Values">As measured.</param>
/// <param name="Factors">What each residual is multiplied by: the root of its weight.</param>
internal sealed record MeasuredSeries(int Output, int[] Rows, double[] Values, double[] Factors)
{
    /// <summary>The weighted sum of squares about the mean.</summary>
    public double Variation()
    {
        double totalWeight = Factors.Sum(factor => factor * factor);
        double mean = Values.Zip(Factors, (value, factor) => value * factor * factor).Sum() / totalWeight;
        return Values.Zip(Factors, (value, factor) => Math.Pow((value - mean) * factor, 2)).Sum();
    }
}

/// <summary>The data of a fit: each column that is named as an output.</summary>
internal sealed class Measurements
{
    private const int MaxNamesListed = 12;

    // The round-off of converting a time, as a fraction of it.
    private const double StartSlack = 1e-12;
    private const double EndSlack = 1e-9;

    private readonly YamlSetting section;
    private readonly PlantModel model;
    private readonly HashSet<string> usedColumns = [];

    /// <summary>Faults are reported, not thrown.</summary>
    public Measurements(YamlSetting section, PlantModel model)
    {
        this.section = section;
        this.model = model;
        if (TableColumns.Open(section, section[Data], areMeasurements: true) is not { } table) return;

        int errorsBefore = Diagnostics.ErrorCount;
        int[] byTime = [.. Enumerable.Range(0, table.Times.Length).OrderBy(row => table.Times[row])];
        for (int output = 0; output < model.Outputs.Count; output++)
        {
            if (table.Has(model.Outputs[output].Name) && ReadSeries(table, output, byTime) is { Rows.Length: > 0 } series)
                Series.Add(series);
        }

        CheckWeightedNames();
        if (Diagnostics.ErrorCount > errorsBefore) return;
        if (Series.Count == 0)
        {
            ReportNothingMeasured(table);
            return;
        }

        int lastRow = Series.Max(series => series.Rows[^1]);
        Times = [.. byTime.Take(lastRow + 1).Select(row => table.Times[row])];
        CheckTimes();
        WarnOfUnusedColumns(table);
        WarnOfMixedUnits();
    }

    /// <summary>In seconds, ascending, up to the last measurement.</summary>
    public double[] Times { get; } = [];

    public List<MeasuredSeries> Series { get; } = [];

    public int Count => Series.Sum(series => series.Rows.Length);

    /// <summary>The sum of squares that each output's plain mean would leave.</summary>
    public double Variation => Series.Sum(series => series.Variation());

    /// <summary>False if each output is measured once, or always the same.</summary>
    public bool Varies => Series.Exists(series => series.Values.Max() > series.Values.Min());

    private Diagnostics Diagnostics => section.Scope.Build.Diagnostics;

    private static string Some(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MaxNamesListed)) + (names.Skip(MaxNamesListed).Any() ? ", ..." : "");

    private YamlSetting? EntryOf(Field map, string name) =>
        section[map].Entries.FirstOrDefault(entry => entry.Key == name);

    private MeasuredSeries? ReadSeries(Table table, int output, int[] byTime)
    {
        var (name, unit) = model.Outputs[output];
        if (ReadColumn(table, name, unit, section[Data], isDifference: false) is not { } values) return null;

        double rootOfWeight = EntryOf(Weights, name) is { } weight ? Math.Sqrt(StudyParameter.ReadNumber(weight)) : 1;
        bool Counts(int row) => rootOfWeight > 0 && !double.IsNaN(values[byTime[row]]);
        int[] rows = [.. Enumerable.Range(0, byTime.Length).Where(Counts)];
        int[] tableRows = Array.ConvertAll(rows, row => byTime[row]);
        double[] factors = Array.ConvertAll(rows, _ => rootOfWeight);
        if (EntryOf(Deviations, name) is { } deviation) DivideByDeviations(factors, deviation, table, tableRows, unit);
        return new MeasuredSeries(output, rows, Array.ConvertAll(tableRows, row => values[row]), factors);
    }

    private void DivideByDeviations(double[] factors, YamlSetting deviation, Table table, int[] tableRows, Measure unit)
    {
        double[]? byRow = null;
        double forAllRows = 1;
        if (deviation.IsGroup)
            byRow = ReadColumn(
                table,
                deviation[DeviationColumn].Text(),
                unit,
                deviation[DeviationColumn],
                isDifference: true);
        else
            forAllRows = StudyParameter.ReadDifference(deviation, unit.Dimension) / unit.Factor;

        for (int i = 0; i < factors.Length; i++) factors[i] /= byRow?[tableRows[i]] ?? forAllRows;

        int bad = Array.FindIndex(factors, factor => !(factor > 0 && double.IsFinite(factor)));
        if (bad < 0) return;
        deviation.Error(
            $"The standard deviation of '{deviation.Key}' at {model.Moment(table.Times[tableRows[bad]])} "
                + "is not a number above 0.",
            "Give one for every measurement.");
    }

    /// <summary>A column in the unit of its output.</summary>
    private double[]? ReadColumn(Table table, string name, Measure unit, YamlSetting usedAt, bool isDifference)
    {
        usedColumns.Add(Headers.Key(name));
        if (table.Column(name, Diagnostics, usedAt.At) is not var (values, written)) return null;
        if (written is null)
        {
            if (!unit.Dimension.IsNone && model.Build.ChecksDimensions)
            {
                usedAt.Warning(
                    $"The column '{name}' has no unit, so it is taken to be in {unit.Text}, as its output is.");
            }

            return values;
        }

        if (written.Dimension != unit.Dimension && model.Build.ChecksDimensions)
        {
            usedAt.Error(
                $"The column '{name}' is {Typed.Described(written.Dimension)}, "
                    + $"but its output is {Typed.Described(unit.Dimension)}.",
                "Correct the header, or the output's 'in UNIT'.");
            return null;
        }

        bool bothAreStated = written.FractionOf != FractionOf.Unstated && unit.FractionOf != FractionOf.Unstated;
        if (bothAreStated && written.FractionOf != unit.FractionOf)
        {
            usedAt.Error(
                $"The column '{name}' is in {written.Text} and its output in {unit.Text}: one is by mass, the other by moles.",
                "Compare it with an output of the same kind of fraction.");
            return null;
        }

        // An output that is one temperature minus another has a unit like degC, but without its offset.
        isDifference |= unit.Offset == 0 && Measure.TryParse(unit.Text, out Measure? plain, out _) && plain.Offset != 0;
        double Convert(double value) => isDifference ? (value - written.Offset) / unit.Factor : unit.FromSi(value);
        return Array.ConvertAll(values, value => Reporting.Rounded(Convert(value)));
    }

    private void CheckWeightedNames()
    {
        string[] measured = [.. Series.Select(series => model.Outputs[series.Output].Name)];
        foreach (YamlSetting entry in section[Weights].Entries.Concat(section[Deviations].Entries))
        {
            bool isMeasured = usedColumns.Contains(Headers.Key(entry.Key))
                && model.Outputs.Exists(output => output.Name == entry.Key);
            if (!isMeasured) entry.Unknown("measured output", measured);
        }
    }

    private void ReportNothingMeasured(Table table)
    {
        string message = usedColumns.Count > 0
            ? "Every measurement has a weight of 0."
            : $"No column of the data is named as an output. Its columns are: {Some(table.Columns)}.";
        string outputs = Some(model.Outputs.Select(output => output.Name));
        section[Data].Error(message, $"The outputs are: {outputs}. Rename a column, or name an output after it.");
    }

    private void CheckTimes()
    {
        var run = model.Settings();
        double first = Times[Series.Min(series => series.Rows[0])];
        double last = Times[^1];
        if (first < run.Start - StartSlack * Math.Abs(run.Start))
            section[Data].Error(
                $"The data begin at {model.Moment(first)}, before the run starts.",
                "Move 'simulation.start', or remove the early rows.");
        else if (last > run.End + EndSlack * Math.Abs(run.End))
            section[Data].Warning(
                $"The data go on to {model.Moment(last)}, past the run's 'end'. All of them are fitted.");
    }

    private void WarnOfUnusedColumns(Table table)
    {
        string[] unused = [.. table.Columns.Where(column => !usedColumns.Contains(Headers.Key(column)))];
        if (unused.Length > 0)
            section[Data].Warning($"No output is named as these columns, so they are not fitted: {Some(unused)}.");
    }

    private void WarnOfMixedUnits()
    {
        if (section[Weights].IsGiven || section[Deviations].IsGiven) return;
        if (Series.Select(series => model.Outputs[series.Output].Unit.Text).Distinct().Count() < 2) return;
        section[Data].Warning(
            "The measured outputs have different units and no 'sd' or 'weights', "
                + "so the one with the largest numbers counts most.");
    }
}
