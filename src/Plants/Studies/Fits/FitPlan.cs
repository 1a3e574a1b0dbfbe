using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;
using Flowsheet.Running;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Sensitivity;
using static Flowsheet.Assembly.FitFields;

namespace Flowsheet.Studies.Fits;

/// <summary>A parameter to estimate, with its bounds in SI.</summary>
internal sealed record Unknown(StudyParameter Parameter, double Min, double Max)
{
    public string Name => Parameter.Name;

    public double Clamp(double value) => Math.Clamp(value, Min, Max);
}

/// <summary>The <c>fit</c> section.</summary>
internal sealed class FitPlan
{
    /// <summary>Each iteration makes a run for each unknown, and factors a dense matrix of them.</summary>
    private const int MaxUnknowns = 200;

    /// <summary>
    /// A start may be beyond its bound by this fraction, which is the round-off of writing the two in different units.
    /// </summary>
    private const double RoundOff = 1e-12;

    private readonly PlantSource source;
    private readonly string[] names;

    /// <exception cref="FlowsheetException">The section is missing or wrong, or its data are.</exception>
    public FitPlan(PlantSource source, PlantModel asWritten)
    {
        this.source = source;
        names = ReadNames(source, asWritten);
        Model = Compile(withSensitivities: false);

        YamlSetting section = Model.File[Section];
        YamlSetting estimate = section[Estimate];
        foreach (YamlSetting entry in estimate.Entries) ReadUnknown(entry, hasBounds: estimate.Node is Mapping);
        Data = new Measurements(section, Model);

        Diagnostics diagnostics = Model.Build.Diagnostics;
        if (!diagnostics.HasErrors && Data.Count < Unknowns.Count)
        {
            estimate.Error(
                $"There are {Unknowns.Count} parameters to estimate, but the data have only {Data.Count} to count.",
                "Estimate fewer, or measure more.");
        }

        diagnostics.ThrowIfErrors();
    }

    /// <summary>Compiled with a tunable for each unknown.</summary>
    public PlantModel Model { get; }

    public List<Unknown> Unknowns { get; } = [];

    public Measurements Data { get; }

    /// <exception cref="FlowsheetException">The plant cannot be written with these tunables.</exception>
    public PlantModel Compile(bool withSensitivities) => source.Compile(names, equations =>
    {
        RemoveStops(equations);
        if (withSensitivities) Variation.AddTo(equations);
    });

    /// <summary>Every run must reach the last measurement, so no event stops it.</summary>
    private static void RemoveStops(EquationSystem equations)
    {
        for (int i = 0; i < equations.Rules.Count; i++)
        {
            if (equations.Rules[i] is { Stops: true } rule)
            {
                equations.Rules[i] = new Rule(rule.Test, rule.Origin)
                {
                    FiresAtStart = rule.FiresAtStart,
                    Sets = rule.Sets,
                };
            }
        }
    }

    private static string[] ReadNames(PlantSource source, PlantModel asWritten)
    {
        YamlSetting section = source.Section(Section);
        if (!section.IsGiven)
        {
            throw asWritten.Fault(
                new(source.Path, 0, 0),
                "The file has no 'fit' section.",
                "Add, for example: fit: {data: measured.csv, estimate: {k: {min: 0}}}");
        }

        Diagnostics diagnostics = section.Scope.Build.Diagnostics;
        string[] names = [.. section[Estimate].Entries.Select(entry => entry.Key)];
        if (names.Length == 0)
            section.Missing("'estimate' with at least one parameter", "Add, for example: estimate: {k: {min: 0}}");
        if (names.Length > MaxUnknowns) section[Estimate].Error($"There are over {MaxUnknowns} parameters to estimate.");
        if (asWritten.Simulation.End is null)
        {
            diagnostics.Error(
                section.At,
                "To be fitted, the file needs an end.",
                "Add the time of the last measurement, as in: simulation: {end: 1 h}");
        }

        diagnostics.ThrowIfErrors();
        return names;
    }

    private void ReadUnknown(YamlSetting entry, bool hasBounds)
    {
        if (Unknowns.Exists(known => known.Name == entry.Key))
        {
            entry.Error($"'{entry.Key}' is listed twice.", "Keep one of them.");
            return;
        }

        if (StudyParameter.Named(entry, Model) is not { } parameter) return;
        int errorsBefore = Model.Build.Diagnostics.ErrorCount;
        double min = hasBounds && entry[Min].IsGiven ? parameter.Read(entry[Min]) : double.NegativeInfinity;
        double max = hasBounds && entry[Max].IsGiven ? parameter.Read(entry[Max]) : double.PositiveInfinity;
        Unknowns.Add(new Unknown(parameter, min, max));
        if (hasBounds && Model.Build.Diagnostics.ErrorCount == errorsBefore) CheckBounds(entry, Unknowns[^1]);
    }

    private static void CheckBounds(YamlSetting entry, Unknown unknown)
    {
        var (parameter, min, max) = unknown;
        double start = parameter.Value;
        double slack = RoundOff * Math.Abs(start);
        if (!(min < max))
        {
            entry[Max].Error("'max' must be above 'min'.", "To hold a parameter fixed, leave it out of 'estimate'.");
        }
        else if (start < min - slack || start > max + slack)
        {
            entry[start < min ? Min : Max].Error(
                $"'{parameter.Name}' starts at {parameter.Text(start)}, outside this bound.",
                "Its value in the file is the starting point: move that, or the bound.");
        }
    }
}
