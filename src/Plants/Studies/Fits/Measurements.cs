using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Tables;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Studies.Fits;

/// <summary>The measurements of one output, in its reporting unit and in order of time, with gaps left out.</summary>
/// <param name="Output">Its place among the outputs.</param>
/// <param name="Rows">The place of each measurement in <see cref="Measurements.Times"/>.</param>
/// <param name="Values">As measured.</param>
/// <param name="Factors">What each residual is multiplied by: the root of its weight.</param>
internal sealed record Series(int Output, int[] Rows, double[] Values, double[] Factors);

/// <summary>The data of a fit: each column that is named as an output.</summary>
internal sealed class Measurements
{
    private static readonly Field Data = new("data", FieldKind.Text,
        "A CSV or Excel file, relative to this one: time, then columns named as outputs. Gaps are allowed.");
    private static readonly Field Weight = new("", "", "") { Range = FieldRange.NonNegative };
    private static readonly Field Weights = Field.Map("weights", "What each output's squared residuals are multiplied by; 1 by default.", Weight);
    private static readonly Field SdColumn = new("column", FieldKind.Text, "The column of the data that gives it row by row.");
    private static readonly Field Deviation = new("", FieldKind.Number, "") { Range = FieldRange.Positive, Members = [SdColumn] };
    private static readonly Field Deviations = Field.Map("sd",
        "The standard deviation of each output's measurements, which its residuals are divided by.", Deviation);

    private readonly YamlSetting section;
    private readonly PlantModel model;
    private readonly HashSet<string> used = [];

    /// <summary>Faults are reported, not thrown.</summary>
    public Measurements(YamlSetting section, PlantModel model)
    {
        (this.section, this.model) = (section, model);
        if (TableColumns.Open(section, section[Data], areMeasurements: true) is not { } table) return;
        Path = section[Data].Path()!;
        int errors = Diagnostics.ErrorCount;
        int[] order = [.. Enumerable.Range(0, table.Times.Length).OrderBy(row => table.Times[row])];
        for (int output = 0; output < model.Outputs.Count; output++)
            if (table.Has(model.Outputs[output].Name) && Read(table, output, order) is { Rows.Length: > 0 } series) Series.Add(series);

        string[] names = [.. Series.Select(series => model.Outputs[series.Output].Name)];
        foreach (YamlSetting entry in section[Weights].Entries.Concat(section[Deviations].Entries))
            if (!used.Contains(Headers.Key(entry.Key)) || !model.Outputs.Exists(output => output.Name == entry.Key)) entry.Unknown("measured output", names);
        if (Diagnostics.ErrorCount > errors) return;
        if (Series.Count == 0)
        {
            section[Data].Error(
                used.Count > 0 ? "Every measurement has a weight of 0."
                    : $"No column of the data is named as an output. Its columns are: {string.Join(", ", table.Columns.Take(12))}.",
                $"The outputs are: {string.Join(", ", model.Outputs.Take(12).Select(output => output.Name))}. Rename a column, or name an output after it.");
            return;
        }

        Times = [.. order.Take(Series.Max(series => series.Rows[^1]) + 1).Select(row => table.Times[row])];
        Count = Series.Sum(series => series.Rows.Length);
        CheckTimes();
        Advise(table);
    }

    public static Field[] Fields => [Data, Weights, Deviations, .. TableColumns.Reading];

    public string Path { get; } = "";

    /// <summary>In seconds, ascending, up to the last measurement.</summary>
    public double[] Times { get; } = [];

    public List<Series> Series { get; } = [];

    public int Count { get; }

    private Diagnostics Diagnostics => section.Scope.Build.Diagnostics;

    private YamlSetting? Entry(Field map, string name) => section[map].Entries.FirstOrDefault(entry => entry.Key == name);

    private Series? Read(Table table, int output, int[] order)
    {
        var (name, unit) = model.Outputs[output];
        if (Column(table, name, unit, section[Data], isDifference: false) is not { } values) return null;
        double root = Entry(Weights, name) is { } weight ? Math.Sqrt(Knob.Number(weight)) : 1;
        int[] rows = [.. Enumerable.Range(0, order.Length).Where(row => root > 0 && !double.IsNaN(values[order[row]]))];
        double[] factors = Array.ConvertAll(rows, _ => root);
        if (Entry(Deviations, name) is { } given)
        {
            double[]? byRow = given.IsGroup ? Column(table, given[SdColumn].Text(), unit, given[SdColumn], isDifference: true) : null;
            double same = given.IsGroup ? 1 : Knob.Difference(given, unit.Dimension) / unit.Factor;
            for (int i = 0; i < rows.Length; i++) factors[i] /= byRow?[order[rows[i]]] ?? same;
            if (Array.FindIndex(factors, factor => !(factor > 0 && double.IsFinite(factor))) is >= 0 and var bad)
                given.Error($"The standard deviation of '{name}' at {Moment(table.Times[order[rows[bad]]])} is not a number above 0.",
                    "Give one for every measurement.");
        }

        return new Series(output, rows, Array.ConvertAll(rows, row => values[order[row]]), factors);
    }

    /// <summary>A column in the unit of its output.</summary>
    private double[]? Column(Table table, string name, Measure unit, YamlSetting usedAt, bool isDifference)
    {
        used.Add(Headers.Key(name));
        if (table.Column(name, Diagnostics, usedAt.At) is not var (values, written)) return null;
        if (written is null)
        {
            if (!unit.Dimension.IsNone && model.Build.ChecksDimensions)
                usedAt.Warning($"The column '{name}' has no unit, so it is taken to be in {unit.Text}, as its output is.");
            return values;
        }

        if (written.Dimension != unit.Dimension && model.Build.ChecksDimensions)
        {
            usedAt.Error($"The column '{name}' is {Typed.Described(written.Dimension)}, but its output is {Typed.Described(unit.Dimension)}.",
                "Correct the header, or the output's 'in UNIT'.");
            return null;
        }

        // An output that is one temperature minus another has a unit like degC, but without its offset.
        isDifference |= unit.Offset == 0 && Measure.TryParse(unit.Text, out Measure? plain, out _) && plain.Offset != 0;
        return Array.ConvertAll(values, value => Knob.Tidy(isDifference ? (value - written.Offset) / unit.Factor : unit.FromSi(value)));
    }

    private void CheckTimes()
    {
        var run = model.Settings();
        double first = Times[Series.Min(series => series.Rows[0])];
        if (first < run.Start - 1e-12 * Math.Abs(run.Start))
            section[Data].Error($"The data begin at {Moment(first)}, before the run starts.", "Move 'simulation.start', or remove the early rows.");
        else if (Times[^1] > run.End + 1e-9 * Math.Abs(run.End))
            section[Data].Warning($"The data go on to {Moment(Times[^1])}, past the run's 'end'. All of them are fitted.");
    }

    private void Advise(Table table)
    {
        string[] unused = [.. table.Columns.Where(column => !used.Contains(Headers.Key(column)))];
        if (unused.Length > 0)
            section[Data].Warning(
                $"No output is named as these columns, so they are not fitted: {string.Join(", ", unused.Take(12))}{(unused.Length > 12 ? ", ..." : "")}.");
        if (!section[Weights].IsGiven && !section[Deviations].IsGiven && Series.Select(series => model.Outputs[series.Output].Unit.Text).Distinct().Count() > 1)
            section[Data].Warning("The measured outputs have different units and no 'sd' or 'weights', so the one with the largest numbers counts most.");
    }

    private string Moment(double seconds) => FormattableString.Invariant($"t = {model.Simulation.TimeUnit.FromSi(seconds):g8} {model.Simulation.TimeUnit.Text}");
}
