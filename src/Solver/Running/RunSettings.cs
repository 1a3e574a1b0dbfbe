using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>What to run, in SI.</summary>
internal sealed record RunSettings(double Start, double End, RowTimes Rows)
{
    public string Method { get; init; } = "auto";

    public double? Step { get; init; }

    public double RelativeTolerance { get; init; } = 1e-6;

    /// <summary>A fraction of each state's usual size.</summary>
    public double AbsoluteTolerance { get; init; } = 1e-9;

    /// <summary>A value for each of <see cref="CompiledSystem.Parameters"/>; null for those of the file.</summary>
    public IReadOnlyList<double>? Parameters { get; init; }

    /// <summary>Called once the initial values are found, before any rule fires. It may move the workspace, as to a steady state.</summary>
    public Func<Starter, Workspace, Failure?>? Prelude { get; init; }

    /// <summary>More formulas to report, at times of their own.</summary>
    public (Formulas Formulas, RowTimes Times, RowSink Sink)? Extra { get; init; }

    public CancellationToken Cancellation { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The run fails once it has taken this many steps.</summary>
    public long MostSteps { get; init; } = long.MaxValue;

    public Action<double>? Progress { get; init; }

    /// <summary>Told the time and the name of each method as it takes over.</summary>
    public Action<double, string>? MethodChanged { get; init; }
}

internal delegate void RowSink(double time, ReadOnlySpan<double> values);

/// <summary>Ascending times, which take no memory if they are evenly spaced.</summary>
internal sealed class RowTimes
{
    private readonly double[]? listed;
    private readonly double start;
    private readonly double every;
    private readonly double end;

    public RowTimes(double[] times) => (listed, Count) = (times, times.Length);

    /// <summary>The last row is at the end, whether or not the spacing divides the span.</summary>
    public RowTimes(double start, double end, double every) =>
        (this.start, this.end, this.every, Count) = (start, end, every, (long)Math.Ceiling((end - start) / every * (1 - 1e-12)) + 1);

    public long Count { get; }

    public double this[long row] => listed?[row] ?? (row == Count - 1 ? end : start + row * every);
}

/// <summary>Evaluates formulas at given times as the run passes them. A row at the instant of a jump shows the value after it.</summary>
internal sealed class RowWriter(Probe probe, int width, RowTimes times, RowSink sink)
{
    private long next;
    private double written = double.NegativeInfinity;

    /// <summary>Writes the rows of the last step, but for one at its very end.</summary>
    public void AddStep(StepSamples samples, double endTime)
    {
        for (; next < times.Count && !Instants.HasReached(times[next], endTime); next++)
        {
            samples.MoveTo(Math.Clamp(times[next] - samples.Origin, samples.From, samples.To));
            Write(times[next]);
        }
    }

    /// <summary>Writes the rows that are due at the workspace's present point.</summary>
    public void AddInstant(double time)
    {
        for (; next < times.Count && Instants.HasReached(time, times[next]); next++) Write(times[next]);
    }

    /// <summary>A run that stops early ends with a row at that instant.</summary>
    public void AddLast(double time)
    {
        if (!Instants.HasReached(written, time)) Write(time);
    }

    private void Write(double time) => sink(written = time, probe.Read()[..width]);
}
