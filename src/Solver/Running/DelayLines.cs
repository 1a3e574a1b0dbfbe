using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Running;

/// <summary>Records the inputs of the delays, and stops the run where a jump or kink in one comes out again.</summary>
internal sealed class DelayLines
{
    /// <summary>A kink is one order smoother each time that it comes round, and after this many no method sees it.</summary>
    private const int OldestBreak = 5;

    /// <summary>A smaller relative change of an input at a restart is round-off.</summary>
    private const double LeastJump = 1e-9;

    private readonly Workspace workspace;
    private readonly DelayLine[] lines;
    private readonly Probe inputs;

    /// <summary>Each dead time, and then each output before the start.</summary>
    private readonly Probe? settings;

    /// <summary>For each line, its input at each point of the step.</summary>
    private readonly double[] recorded;

    /// <summary>How many times the break that caused the present stop has been delayed.</summary>
    private int age;

    public DelayLines(Workspace workspace)
    {
        this.workspace = workspace;
        List<Delay> delays = workspace.System.Model.Delays;
        lines = [.. delays.ConvertAll(delay => new DelayLine((History)workspace.Functions[delay.Past]))];
        inputs = workspace.Probe(workspace.System.DelayInputs);
        recorded = new double[delays.Count * History.Points];
        if (delays.Count == 0) return;

        List<Expr> formulas = [.. delays.ConvertAll(delay => delay.Time), .. delays.ConvertAll(delay => delay.Before)];
        settings = workspace.Probe(workspace.System.Layout.Compile(formulas));
    }

    /// <summary>No step may be longer than the shortest delay, or it would need its own result.</summary>
    public double LongestStep { get; private set; } = double.PositiveInfinity;

    public void Reset()
    {
        age = 0;
        if (settings is null) return;
        ReadOnlySpan<double> values = settings.Read();
        for (int i = 0; i < lines.Length; i++)
            lines[i].Begin(workspace.Time, deadTime: values[i], before: values[lines.Length + i]);
        LongestStep = lines.Min(line => line.DeadTime);
    }

    public DelayContent[] Save() => Array.ConvertAll(lines, line => line.Save());

    /// <summary>Fills lines that have just been reset.</summary>
    public void Restore(IReadOnlyList<DelayContent> contents)
    {
        for (int i = 0; i < lines.Length; i++) lines[i].Restore(contents[i]);
    }

    public void PassBreaks()
    {
        age = 0;
        foreach (DelayLine line in lines)
            while (Instants.HasReached(workspace.Time, line.NextBreakOut)) age = line.PassBreak() + 1;
        if (age > 0) workspace.Moved();
    }

    /// <summary>Marks a restart as a break in each input, and returns the time at which the next break comes out.</summary>
    public double Restart()
    {
        double next = double.PositiveInfinity;
        ReadOnlySpan<double> now = inputs.Read();
        for (int i = 0; i < lines.Length; i++)
        {
            bool hasJumped = Math.Abs(now[i] - lines[i].LatestInput) > LeastJump * Math.Abs(now[i]);
            if (hasJumped || age < OldestBreak) lines[i].Add(new DelayBreak(workspace.Time, hasJumped ? 0 : age));
            next = Math.Min(next, lines[i].NextBreakOut);
        }

        return next;
    }

    public void AddStep(StepSamples samples)
    {
        double length = samples.To - samples.From;
        if (lines.Length == 0 || length <= 0) return;
        for (int point = 0; point < History.Points; point++)
        {
            bool isLast = point == History.Points - 1;
            samples.MoveTo(isLast ? samples.To : samples.From + History.Nodes[point] * length);
            ReadOnlySpan<double> values = inputs.Read();
            for (int i = 0; i < lines.Length; i++) recorded[i * History.Points + point] = values[i];
        }

        double start = samples.LegStart + samples.From;
        for (int i = 0; i < lines.Length; i++)
        {
            lines[i].Add(new DelayPiece(start, length, recorded.AsSpan(i * History.Points, History.Points)));
            lines[i].ForgetWhatIsOut(start);
        }
    }
}
