using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Running;
using Flowsheet.Solver.Running;
using static Flowsheet.Assembly.SweepFields;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// The <c>sweep</c> section: every point of the grid, the last axis varying fastest, and at each of them every sample.
/// </summary>
internal sealed class SweepPlan
{
    /// <summary>The bands come from at most this many cases, so their cost does not grow with the sweep.</summary>
    public const int MaxBandCases = 1000;

    // Case files hold the band rows of these outputs, so a change to either needs a new format.
    private const int MaxSummarisedOutputs = 12;
    private const int BandRows = 101;

    /// <summary>A double holds every whole number up to this.</summary>
    private const long MaxSeed = 1L << 53;

    private readonly YamlSetting section;
    private readonly int[] strides;
    private readonly bool[] isInBands;
    private int? samples;

    /// <exception cref="FlowsheetException">The section is missing or wrong.</exception>
    public SweepPlan(PlantSource source, PlantModel asWritten)
    {
        Model = source.Compile(ReadNames(source, asWritten));
        section = Model.File[Section];
        foreach (YamlSetting entry in section[Vary].Entries) ReadAxis(entry, source);

        strides = new int[Axes.Count];
        Count = NumberCases();
        section.ReportUnused();
        Model.Build.Diagnostics.ThrowIfErrors();

        isInBands = Array.ConvertAll(Hypercube.Column(Count, 0, "bands"), point => point * Count < MaxBandCases);
        RunSettings file = Model.Settings();
        double TimeOf(int row) =>
            row == BandRows - 1 ? file.End : file.Start + (file.End - file.Start) * row / (BandRows - 1);
        BandTimes = [.. Enumerable.Range(0, BandRows).Select(TimeOf)];
    }

    /// <summary>Compiled once, with a tunable for each axis.</summary>
    public PlantModel Model { get; }

    public List<Axis> Axes { get; } = [];

    public int Count { get; }

    /// <summary>How many of the first outputs get bands, percentiles and shares of variance.</summary>
    public int SummarisedOutputs => Math.Min(Model.Outputs.Count, MaxSummarisedOutputs);

    /// <summary>The times, in seconds, at which a case records its outputs for the bands.</summary>
    public double[] BandTimes { get; }

    public bool IsInBands(int index) => isInBands[index];

    /// <summary>The value of an axis in a case, in SI.</summary>
    public double Value(int index, int axis) => Axes[axis].Values[index / strides[axis] % Axes[axis].Values.Length];

    /// <summary>The values of a case, in the units that the file writes them in.</summary>
    public double[] ReportedValues(int index) => [.. Axes.Select((axis, i) => axis.Parameter.Reported(Value(index, i)))];

    /// <summary>"case 7 (k = 2 1/h, size = 1 L)".</summary>
    public string Describe(int index)
    {
        var values = Axes.Select((axis, i) => $"{axis.Parameter.Name} = {axis.Parameter.Text(Value(index, i))}");
        return $"case {index} ({string.Join(", ", values)})";
    }

    private static string[] ReadNames(PlantSource source, PlantModel asWritten)
    {
        YamlSetting section = source.Section(Section);
        if (!section.IsGiven)
        {
            throw asWritten.Fault(
                new(source.Path, 0, 0),
                "The file has no 'sweep' section.",
                "Add, for example: sweep: {vary: {k: [1 1/h, 2 1/h]}}");
        }

        Diagnostics diagnostics = section.Scope.Build.Diagnostics;
        string[] names = [.. section[Vary].Entries.Select(entry => entry.Key)];
        if (names.Length == 0)
            section.Missing("'vary' with at least one parameter", "Add, for example: vary: {k: [1 1/h, 2 1/h]}");
        if (asWritten.Simulation.End is null)
        {
            diagnostics.Error(
                section.At,
                "To be swept, the file needs an end.",
                "Add, for example: simulation: {end: 1 h}");
        }

        diagnostics.ThrowIfErrors();
        return names;
    }

    private void ReadAxis(YamlSetting entry, PlantSource source)
    {
        if (StudyParameter.Named(entry, Model) is not { } parameter) return;
        Axes.Add(Axis.Read(entry, parameter, () => Draw(entry.Key)));
        if (source.WasSet(Model.TunableNamed(entry.Key)!.Variable.Origin.At))
            entry.Warning($"The sweep varies '{entry.Key}', so the value from {source.SetLabel} is not used.");
    }

    /// <summary>
    /// The keys are read only here, so that they are reported as having no effect if nothing is sampled.
    /// </summary>
    private double[] Draw(string name)
    {
        samples ??= (int)Axis.WholeNumber(section[Samples], 1, Limits.Cases);
        return Hypercube.Column(samples.Value, (ulong)Axis.WholeNumber(section[Seed], 0, MaxSeed), name);
    }

    /// <summary>Sets the strides, and gives the number of cases.</summary>
    private int NumberCases()
    {
        double count = samples ?? 1;
        for (int i = Axes.Count - 1; i >= 0; i--)
        {
            strides[i] = Axes[i].IsSampled ? 1 : (int)count;
            if (!Axes[i].IsSampled) count *= Axes[i].Values.Length;
        }

        if (count > Limits.Cases)
        {
            section[Vary].Error(
                FormattableString.Invariant($"These values make {count:N0} cases, over the limit of {Limits.Cases:N0}."),
                "Take fewer values, or sample distributions in place of a grid.");
        }

        return (int)count;
    }
}
