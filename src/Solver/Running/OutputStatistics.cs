namespace Flowsheet.Solver.Running;

/// <summary>The extremes and the integral of each output over the whole run. An extreme is always a value that was really evaluated.</summary>
internal sealed class OutputStatistics
{
    private const int MostSearches = 8;

    private readonly StepSamples samples;
    private readonly Probe outputs;
    private readonly List<(int Output, double Sign, double Time)> turns = [];

    public OutputStatistics(Workspace workspace, StepSamples samples)
    {
        this.samples = samples;
        outputs = workspace.Probe(workspace.System.Judged);
        Figures = new OutputFigures[workspace.System.OutputSizes.Length];
    }

    public OutputFigures[] Figures { get; }

    public void Reset(double time, ReadOnlySpan<double> sample)
    {
        for (int i = 0; i < Figures.Length; i++)
            Figures[i] = new OutputFigures { Initial = sample[i], Min = double.PositiveInfinity, Max = double.NegativeInfinity };
        Note(time, sample);
    }

    public void Note(double time, ReadOnlySpan<double> sample)
    {
        for (int i = 0; i < Figures.Length; i++)
        {
            ref OutputFigures figures = ref Figures[i];
            double value = sample[i];
            if (!double.IsFinite(value)) figures.UndefinedAt ??= time;
            else
            {
                if (value < figures.Min) (figures.Min, figures.TimeOfMin) = (value, time);
                if (value > figures.Max) (figures.Max, figures.TimeOfMax) = (value, time);
            }
        }
    }

    public void AddStep()
    {
        double length = samples.To - samples.From;
        for (int sample = 0; sample < samples.Count; sample++)
        {
            double[] values = samples[sample];
            double weight = length * samples.Weights[sample];
            for (int i = 0; i < Figures.Length; i++) Figures[i].Integral += double.IsFinite(values[i]) ? weight * values[i] : 0;
            if (sample > 0) Note(samples.Origin + samples.TimeOf(sample), values);
        }

        FindTurns();
        if (turns.Count <= MostSearches)
        {
            foreach (var (output, sign, time) in turns) Search(output, sign, time);
            return;
        }

        // With many outputs turning at once, one fine grid serves them all.
        for (int i = 1; i < 3 * MostSearches; i++) ValueAt(samples.From + length * i / (3 * MostSearches), 0);
    }

    private void FindTurns()
    {
        turns.Clear();
        ReadOnlySpan<double> first = samples[0], second = samples[1], last = samples.Last;
        for (int i = 0; i < Figures.Length && turns.Count <= MostSearches; i++)
        {
            double reach = 2 * (Math.Abs(second[i] - first[i]) + Math.Abs(last[i] - second[i])), noise = 1e-11 * Math.Abs(first[i]);
            if (reach <= noise) continue;
            if (first[i] - reach < Figures[i].Min && samples.Dip(i, 1) is { } low && low.Value < Figures[i].Min - noise) turns.Add((i, 1, low.Time));
            if (first[i] + reach > Figures[i].Max && samples.Dip(i, -1) is { } high && high.Value > Figures[i].Max + noise) turns.Add((i, -1, high.Time));
        }
    }

    /// <summary>Improves the time of a turning point by a parabola through three close values.</summary>
    private void Search(int output, double sign, double time)
    {
        double reach = Math.Min(0.02 * (samples.To - samples.From), Math.Min(time - samples.From, samples.To - time));
        double left = ValueAt(time - reach, output), middle = ValueAt(time, output), right = ValueAt(time + reach, output);
        double curvature = left - 2 * middle + right;
        if (sign * curvature > 0) ValueAt(Math.Clamp(time + 0.5 * reach * (left - right) / curvature, samples.From, samples.To), output);
    }

    private double ValueAt(double time, int output)
    {
        samples.MoveTo(time);
        ReadOnlySpan<double> values = outputs.Read();
        Note(samples.Origin + time, values);
        return values[output];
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
}
