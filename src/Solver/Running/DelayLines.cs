using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Records the inputs of the delays, and stops the run where a jump or kink in one comes out again.</summary>
internal sealed class DelayLines
{
    /// <summary>A kink is one order smoother each time that it comes round, and after this many no method sees it.</summary>
    private const int OldestBreak = 5;

    private readonly Workspace workspace;
    private readonly History[] histories;
    private readonly Probe? settings;
    private readonly Probe inputs;
    private readonly double[] times;
    private readonly double[] recorded;
    private int age;

    public DelayLines(Workspace workspace)
    {
        this.workspace = workspace;
        List<Delay> delays = workspace.System.Model.Delays;
        histories = [.. delays.ConvertAll(delay => (History)workspace.Functions[delay.Past])];
        inputs = workspace.Probe(workspace.System.DelayInputs);
        (times, recorded) = (new double[delays.Count], new double[delays.Count * History.Points]);
        if (delays.Count > 0) settings = workspace.Probe(workspace.System.Layout.Compile([.. delays.ConvertAll(delay => delay.Time), .. delays.ConvertAll(delay => delay.Before)]));
    }

    /// <summary>No step may be longer than the shortest delay, or it would need its own result.</summary>
    public double LongestStep { get; private set; } = double.PositiveInfinity;

    public void Reset()
    {
        age = 0;
        if (settings is null) return;
        ReadOnlySpan<double> values = settings.Read();
        values[..times.Length].CopyTo(times);
        for (int i = 0; i < histories.Length; i++) histories[i].Begin(workspace.Time, values[times.Length + i]);
        LongestStep = times.Min();
    }

    public void PassBreaks()
    {
        age = 0;
        for (int i = 0; i < histories.Length; i++)
            while (Instants.HasReached(workspace.Time, histories[i].NextBreak + times[i])) age = histories[i].PassBreak() + 1;
        if (age > 0) workspace.Moved();
    }

    /// <summary>Marks a restart as a break in each input, and returns the time at which the next break comes out.</summary>
    public double Restart()
    {
        double next = double.PositiveInfinity;
        ReadOnlySpan<double> now = inputs.Read();
        for (int i = 0; i < histories.Length; i++)
        {
            bool jumped = Math.Abs(now[i] - histories[i].Latest) > 1e-9 * Math.Abs(now[i]);
            if (jumped || age < OldestBreak) histories[i].Break(workspace.Time, jumped ? 0 : age);
            next = Math.Min(next, histories[i].NextBreak + times[i]);
        }

        return next;
    }

    public void AddStep(StepSamples samples)
    {
        double length = samples.To - samples.From;
        if (histories.Length == 0 || length <= 0) return;
        for (int point = 0; point < History.Points; point++)
        {
            samples.MoveTo(point == History.Points - 1 ? samples.To : samples.From + History.Nodes[point] * length);
            ReadOnlySpan<double> values = inputs.Read();
            for (int i = 0; i < histories.Length; i++) recorded[i * History.Points + point] = values[i];
        }

        for (int i = 0; i < histories.Length; i++)
        {
            histories[i].Append(samples.Origin + samples.From, length, recorded.AsSpan(i * History.Points, History.Points));
            histories[i].Forget(samples.Origin + samples.From - times[i]);
        }
    }
}
