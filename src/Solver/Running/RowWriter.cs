namespace Flowsheet.Solver.Running;

internal delegate void RowSink(double time, ReadOnlySpan<double> values);

/// <summary>
/// Evaluates formulas at given times as the run passes them. A row at the instant of a jump shows the value after it.
/// </summary>
internal sealed class RowWriter(Probe probe, int width, RowTimes times, RowSink sink)
{
    private readonly double[] values = new double[probe.Count];
    private long next;
    private double lastWritten = double.NegativeInfinity;

    /// <summary>Writes the rows of the last step, but for one at its very end.</summary>
    /// <returns>The time in the leg of a row at which a loop has no solution, and at which it has stopped; or null.</returns>
    public double? AddStep(StepSamples samples, double endTime)
    {
        for (; next < times.Count && !Instants.HasReached(times[next], endTime); next++)
        {
            double time = Math.Clamp(times[next] - samples.LegStart, samples.From, samples.To);
            samples.MoveTo(time);
            if (!Write(times[next])) return time;
        }

        return null;
    }

    /// <summary>Writes the rows that are due at the workspace's present point.</summary>
    public void AddInstant(double time)
    {
        for (; next < times.Count && Instants.HasReached(time, times[next]); next++) Write(times[next]);
    }

    /// <summary>A run that stops early ends with a row at that instant.</summary>
    public void AddLast(double time)
    {
        if (!Instants.HasReached(lastWritten, time)) Write(time);
    }

    /// <summary>A row is never written with the stale values of a loop that has no solution.</summary>
    private bool Write(double time)
    {
        if (!probe.TryRead(values)) return false;
        lastWritten = time;
        sink(time, values.AsSpan(0, width));
        return true;
    }
}
