namespace Flowsheet.Solver.Running;

internal delegate void RowSink(double time, ReadOnlySpan<double> values);

/// <summary>
/// Evaluates formulas at given times as the run passes them. A row at the instant of a jump shows the value after it.
/// </summary>
internal sealed class RowWriter(Probe probe, int width, RowTimes times, RowSink sink)
{
    private long next;
    private double lastWritten = double.NegativeInfinity;

    /// <summary>Writes the rows of the last step, but for one at its very end.</summary>
    public void AddStep(StepSamples samples, double endTime)
    {
        for (; next < times.Count && !Instants.HasReached(times[next], endTime); next++)
        {
            samples.MoveTo(Math.Clamp(times[next] - samples.LegStart, samples.From, samples.To));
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
        if (!Instants.HasReached(lastWritten, time)) Write(time);
    }

    private void Write(double time)
    {
        lastWritten = time;
        sink(time, probe.Read()[..width]);
    }
}
