using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Solver.Running;
using Flowsheet.Units;

namespace Flowsheet.Studies.Sweeps;

/// <summary>The <c>sweep</c> section: every point of the grid, the last axis varying fastest, and at each of them every sample.</summary>
internal sealed class SweepPlan
{
    /// <summary>The bands, histograms and rankings cover this many of the first outputs.</summary>
    public const int MostCharted = 12;

    /// <summary>The bands come from at most this many cases, so their cost does not grow with the sweep.</summary>
    public const int MostTraced = 1000;

    private const int TraceRows = 101;

    private static readonly Field Vary = Field.Map("vary", "Parameters, or fields as UNIT.field, with the values to try. Lists and ranges make a grid.", Axis.Entry);
    private static readonly Field Samples = new("samples", FieldKind.Count, "How many Latin-hypercube samples of the distributions to draw.") { Default = "100" };
    private static readonly Field Seed = new("seed", FieldKind.Count, "The same seed gives the same samples.") { Default = "0" };

    private readonly int[] strides;
    private readonly bool[] isTraced;

    /// <exception cref="FlowsheetException">The section is missing or wrong.</exception>
    public SweepPlan(Plant plant)
    {
        YamlSetting section = plant.Model.File[Section];
        Diagnostics diagnostics = plant.Model.Build.Diagnostics;
        if (!section.IsGiven)
            throw plant.Model.Fault(new(plant.Path, 0, 0), "The file has no 'sweep' section.", "Add, for example: sweep: {vary: {k: [1 1/h, 2 1/h]}}");
        if (section[Vary].Entries.Count == 0) section.Missing("'vary' with at least one parameter", "Add, for example: vary: {k: [1 1/h, 2 1/h]}");
        if (plant.Model.Simulation.End is null) diagnostics.Error(section.At, "To be swept, the file needs an end.", "Add, for example: simulation: {end: 1 h}");
        diagnostics.ThrowIfErrors();
        Model = plant.WithTunables(section[Vary].Entries.Select(entry => entry.Key));

        int? samples = null;
        foreach (YamlSetting entry in section[Vary].Entries)
        {
            double[] Draw() =>
                Hypercube.Column(samples ??= (int)Axis.WholeNumber(section[Samples], 1, Limits.Cases),
                    (ulong)Axis.WholeNumber(section[Seed], 0, 1L << 53), entry.Key);
            if (Knob.Named(entry, Model) is not { } knob) continue;
            Axes.Add(Axis.Read(entry, knob, Draw));
            if (Model.TunableNamed(entry.Key)!.Variable.Origin.At.File.StartsWith("--set ", StringComparison.Ordinal))
                entry.Warning($"The sweep varies '{entry.Key}', so the value from --set is not used.");
        }

        strides = new int[Axes.Count];
        double count = samples ?? 1;
        for (int i = Axes.Count - 1; i >= 0; i--)
        {
            strides[i] = Axes[i].IsSampled ? 1 : (int)count;
            if (!Axes[i].IsSampled) count *= Axes[i].Values.Length;
        }

        if (count > Limits.Cases)
            section[Vary].Error(FormattableString.Invariant($"These values make {count:N0} cases, over the limit of {Limits.Cases:N0}."),
                "Take fewer values, or sample distributions in place of a grid.");
        section.ReportUnused();
        diagnostics.ThrowIfErrors();

        Count = (int)count;
        isTraced = Array.ConvertAll(Hypercube.Column(Count, 0, "bands"), point => point * Count < MostTraced);
        RunSettings nominal = Model.Settings();
        TraceTimes = [.. Enumerable.Range(0, TraceRows)
            .Select(row => row == TraceRows - 1 ? nominal.End : nominal.Start + (nominal.End - nominal.Start) * row / (TraceRows - 1))];
    }

    public static Field Section { get; } = Field.Group("sweep", "The cases that the 'sweep' command runs.", Vary, Samples, Seed);

    /// <summary>Compiled once, with a slot for each axis.</summary>
    public PlantModel Model { get; }

    public List<Axis> Axes { get; } = [];

    public int Count { get; }

    public int Charted => Math.Min(Model.Outputs.Count, MostCharted);

    /// <summary>The times, in seconds, at which a traced case records its charted outputs.</summary>
    public double[] TraceTimes { get; }

    public bool IsTraced(int index) => isTraced[index];

    /// <summary>The value of an axis in a case, in SI.</summary>
    public double Value(int index, int axis) => Axes[axis].Values[index / strides[axis] % Axes[axis].Values.Length];

    /// <summary>The same, in the unit that the file writes it in.</summary>
    public double Shown(int index, int axis) => Axes[axis].Knob.Shown(Value(index, axis));
}
