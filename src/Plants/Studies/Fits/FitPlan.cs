using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Sensitivity;
using Flowsheet.Units;

namespace Flowsheet.Studies.Fits;

/// <summary>A parameter to estimate, with its bounds in SI.</summary>
internal sealed record Unknown(Knob Knob, double Min, double Max);

/// <summary>The <c>fit</c> section.</summary>
internal sealed class FitPlan
{
    private const int MostUnknowns = 200;

    private static readonly Field Min = new("min", FieldKind.Number, "The least value allowed.");
    private static readonly Field Max = new("max", FieldKind.Number, "The greatest value allowed.");
    private static readonly Field Bounds = Field.Group("", "Its bounds, or {} for none.", Min, Max);
    private static readonly Field Estimate = new("estimate", FieldKind.Free,
        "Parameters, or fields as UNIT.field: a list, or a map to their bounds. The file's values are the starting point.")
    {
        Item = Bounds,
    };

    private readonly Plant plant;

    /// <exception cref="FlowsheetException">The section is missing or wrong, or its data are.</exception>
    public FitPlan(Plant plant)
    {
        this.plant = plant;
        YamlSetting section = plant.Model.File[Section];
        Diagnostics diagnostics = plant.Model.Build.Diagnostics;
        if (!section.IsGiven)
            throw plant.Model.Fault(new(plant.Path, 0, 0), "The file has no 'fit' section.", "Add, for example: fit: {data: measured.csv, estimate: {k: {min: 0}}}");
        IReadOnlyList<YamlSetting> entries = section[Estimate].Entries;
        if (entries.Count == 0) section.Missing("'estimate' with at least one parameter", "Add, for example: estimate: {k: {min: 0}}");
        if (entries.Count > MostUnknowns) section[Estimate].Error($"There are over {MostUnknowns} parameters to estimate.");
        if (plant.Model.Simulation.End is null)
            diagnostics.Error(section.At, "To be fitted, the file needs an end.", "Add the time of the last measurement, as in: simulation: {end: 1 h}");
        Model = diagnostics.HasErrors ? plant.Model : Compile(withSensitivities: false);

        foreach (YamlSetting entry in diagnostics.HasErrors ? [] : entries)
        {
            if (Unknowns.Exists(known => known.Knob.Name == entry.Key)) entry.Error($"'{entry.Key}' is listed twice.", "Keep one of them.");
            else if (Knob.Named(entry, Model) is { } knob) Unknowns.Add(ReadBounds(entry, knob, isListed: section[Estimate].Node is not Reading.Yaml.Mapping));
        }

        Data = new Measurements(section, Model);
        if (!diagnostics.HasErrors && Data.Count < Unknowns.Count)
            section[Estimate].Error($"There are {Unknowns.Count} parameters to estimate, but the data have only {Data.Count} to count.",
                "Estimate fewer, or measure more.");
        diagnostics.ThrowIfErrors();
    }

    public static Field Section { get; } = Field.Group("fit", "The data and parameters of the 'fit' command.", [Estimate, .. Measurements.Fields]);

    /// <summary>Compiled with a slot for each unknown.</summary>
    public PlantModel Model { get; }

    public List<Unknown> Unknowns { get; } = [];

    public Measurements Data { get; }

    /// <exception cref="FlowsheetException">The plant cannot be written with these slots.</exception>
    public PlantModel Compile(bool withSensitivities) => plant.WithTunables(plant.Model.File[Section][Estimate].Entries.Select(entry => entry.Key), model =>
    {
        // Every run must reach the last measurement, so no event stops it.
        for (int i = 0; i < model.Rules.Count; i++)
            if (model.Rules[i] is { Stops: true } rule) model.Rules[i] = new Rule(rule.Test, rule.Origin) { FiresAtStart = rule.FiresAtStart, Sets = rule.Sets };
        if (withSensitivities) Variation.AddTo(model);
    });

    private static Unknown ReadBounds(YamlSetting entry, Knob knob, bool isListed)
    {
        if (isListed) return new Unknown(knob, double.NegativeInfinity, double.PositiveInfinity);
        int errors = entry.Scope.Build.Diagnostics.ErrorCount;
        double min = entry[Min].IsGiven ? knob.Read(entry[Min]) : double.NegativeInfinity,
            max = entry[Max].IsGiven ? knob.Read(entry[Max]) : double.PositiveInfinity;
        double slack = 1e-12 * Math.Abs(knob.Value);
        if (entry.Scope.Build.Diagnostics.ErrorCount > errors) return new Unknown(knob, min, max);
        if (!(min < max)) entry[Max].Error("'max' must be above 'min'.", "To hold a parameter fixed, leave it out of 'estimate'.");
        else if (knob.Value < min - slack || knob.Value > max + slack)
        {
            string start = FormattableString.Invariant($"{knob.Shown(knob.Value):g6} {knob.Unit.Text}").TrimEnd();
            entry[knob.Value < min ? Min : Max].Error($"'{knob.Name}' starts at {start}, outside this bound.",
                "Its value in the file is the starting point: move that, or the bound.");
        }

        return new Unknown(knob, min, max);
    }
}
