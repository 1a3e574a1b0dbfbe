using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Running;

/// <summary>
/// The extremes and the integral of each output over the whole run. An extreme is always a value that was really evaluated.
/// </summary>
internal sealed class OutputStatistics
{
    /// <summary>With more outputs than this turning in one step, one fine grid is cheaper than a search for each.</summary>
    private const int MostSearches = 8;

    /// <summary>As many evaluations as those searches would take.</summary>
    private const int GridIntervals = 3 * MostSearches;

    /// <summary>The spacing of the three points of a search, as a fraction of the step.</summary>
    private const double SearchSpacing = 0.02;

    /// <summary>A smaller relative wiggle is not worth a search.</summary>
    private const double Noise = 1e-11;

    private readonly StepSamples samples;
    private readonly Probe outputs;

    /// <summary>The turning points in this step that may be new extremes. The sign is 1 for a minimum.</summary>
    private readonly List<(int Output, double Sign, double Time)> turns = [];

    public OutputStatistics(Workspace workspace, StepSamples samples)
    {
        this.samples = samples;
        outputs = workspace.Probe(workspace.System.ErrorControlled);
        Figures = new OutputFigures[workspace.System.OutputNominals.Length];
    }

    public OutputFigures[] Figures { get; }

    public void Reset(double time, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < Figures.Length; i++)
        {
            Figures[i] = new OutputFigures
            {
                Initial = values[i],
                Min = double.PositiveInfinity,
                Max = double.NegativeInfinity,
            };
        }

        Note(time, values);
    }

    public void Note(double time, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < Figures.Length; i++) Figures[i].Note(time, values[i]);
    }

    public void AddStep()
    {
        double length = samples.To - samples.From;
        for (int sample = 0; sample < samples.Count; sample++)
        {
            double[] values = samples[sample];
            double weight = length * samples.Weights[sample];
            for (int i = 0; i < Figures.Length; i++)
                Figures[i].Integral += double.IsFinite(values[i]) ? weight * values[i] : 0;
            if (sample > 0) Note(samples.LegStart + samples.TimeOf(sample), values);
        }

        FindTurns();
        if (turns.Count <= MostSearches)
        {
            foreach (var (output, sign, time) in turns) Search(output, sign, time);
        }
        else
        {
            for (int i = 1; i < GridIntervals; i++) NoteAt(samples.From + length * i / GridIntervals);
        }
    }

    private void FindTurns()
    {
        turns.Clear();
        ReadOnlySpan<double> first = samples.First;
        ReadOnlySpan<double> second = samples[1];
        ReadOnlySpan<double> last = samples.Last;
        for (int i = 0; i < Figures.Length && turns.Count <= MostSearches; i++)
        {
            // The furthest that the output can get from its first value in this step.
            double reach = 2 * (Math.Abs(second[i] - first[i]) + Math.Abs(last[i] - second[i]));
            double noise = Noise * Math.Abs(first[i]);
            if (reach <= noise) continue;

            double min = Figures[i].Min;
            if (first[i] - reach < min && samples.TurningPoint(i, 1) is { } low && low.Value < min - noise)
                turns.Add((i, 1, low.Time));

            double max = Figures[i].Max;
            if (first[i] + reach > max && samples.TurningPoint(i, -1) is { } high && high.Value > max + noise)
                turns.Add((i, -1, high.Time));
        }
    }

    /// <summary>Improves the time of a turning point by a parabola through three close values.</summary>
    private void Search(int output, double sign, double time)
    {
        double room = Math.Min(time - samples.From, samples.To - time);
        double spacing = Math.Min(SearchSpacing * (samples.To - samples.From), room);
        double left = NoteAt(time - spacing)[output];
        double middle = NoteAt(time)[output];
        double right = NoteAt(time + spacing)[output];
        double curvature = left - 2 * middle + right;
        if (!(sign * curvature > 0)) return;

        double vertex = time + 0.5 * spacing * (left - right) / curvature;
        NoteAt(Math.Clamp(vertex, samples.From, samples.To));
    }

    /// <summary>Evaluates the outputs at a time within the step, and counts them toward the extremes.</summary>
    private ReadOnlySpan<double> NoteAt(double time)
    {
        samples.MoveTo(time);
        ReadOnlySpan<double> values = outputs.Read();
        Note(samples.LegStart + time, values);
        return values;
    }
}

internal struct OutputFigures
{
    public double Initial;
    public double Min;
    public double Max;
    public double TimeOfMin;
    public double TimeOfMax;
    public double Integral;

    /// <summary>The first time at which the output was not a finite number.</summary>
    public double? UndefinedAt;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(double time, double value)
    {
        if (!double.IsFinite(value))
        {
            UndefinedAt ??= time;
            return;
        }

        if (value < Min)
        {
            Min = value;
            TimeOfMin = time;
        }

        if (value > Max)
        {
            Max = value;
            TimeOfMax = time;
        }
    }
}
