namespace Flowsheet.Solver.Running;

/// <summary>Ascending times, which take no memory if they are evenly spaced.</summary>
internal sealed class RowTimes
{
    /// <summary>Keeps round-off from adding a row a hair before the end.</summary>
    private const double Slack = 1e-12;

    private readonly double[]? listed;
    private readonly double start;
    private readonly double every;
    private readonly double end;

    // For rows from a later time: that time, and how many rows of the grid it takes the place of.
    private double? firstTime;
    private long skipped;

    public RowTimes(double[] times)
    {
        listed = times;
        Count = times.Length;
    }

    /// <summary>The last row is at the end, whether or not the spacing divides the span.</summary>
    public RowTimes(double start, double end, double every)
    {
        this.start = start;
        this.end = end;
        this.every = every;
        Count = (long)Math.Ceiling((end - start) / every * (1 - Slack)) + 1;
    }

    public long Count { get; private set; }

    public double this[long row]
    {
        get
        {
            if (listed is not null) return listed[row];
            if (row == Count - 1) return end;
            return row == 0 && firstTime is { } first ? first : start + (skipped + row) * every;
        }
    }

    /// <summary>The rows from a time between the start and the end. Evenly spaced ones begin with a row at that time.</summary>
    public RowTimes From(double time)
    {
        if (listed is not null) return new RowTimes(Array.FindAll(listed, row => Instants.HasReached(row, time)));

        var later = new RowTimes(start, end, every) { firstTime = time };
        later.skipped = Math.Clamp((long)Math.Floor((time - start) / every * (1 + Slack)), 0, later.Count - 2);
        later.Count -= later.skipped;
        return later;
    }
}
