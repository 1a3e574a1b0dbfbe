namespace Flowsheet;

/// <summary>The cases of a sweep, or of one shard of it, and what they show together.</summary>
public sealed class SweepResult
{
    internal SweepResult()
    {
    }

    /// <summary>
    /// Interrupted if cases are left, unbalanced if any case is, failed if all are, and otherwise done.
    /// </summary>
    public RunStatus Status { get; internal init; }

    /// <summary>Why the status is not <see cref="RunStatus.Done"/>.</summary>
    public string? Problem { get; internal init; }

    /// <summary>Those of the file, and of cases that failed or gave warnings.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    public IReadOnlyList<SweepParameter> Parameters { get; internal init; } = [];

    /// <summary>
    /// In the order of the plan. Each is read as it is enumerated, so that memory does not grow with their number:
    /// leave the folder alone until then.
    /// </summary>
    public IEnumerable<SweepCase> Cases { get; internal init; } = [];

    /// <summary>Over the cases that are done, for the first 12 outputs.</summary>
    public IReadOnlyList<SweepOutput> Outputs { get; internal init; } = [];

    /// <summary>The times of each <see cref="SweepOutput.Band"/>.</summary>
    public IReadOnlyList<double> BandTimes { get; internal init; } = [];

    /// <summary>How many cases the bands come from: at most 1,000, drawn at random.</summary>
    public int BandCases { get; internal init; }

    /// <summary>The worst of any case that ran to its end.</summary>
    public double Closure { get; internal init; }

    /// <summary>The worst of any case that ran to its end.</summary>
    public double Audit { get; internal init; }

    /// <summary>The cases of the whole sweep.</summary>
    public int Planned { get; internal init; }

    public int Done { get; internal init; }

    public int Failed { get; internal init; }

    public int Unbalanced { get; internal init; }

    /// <summary>The cases of this sweep or shard that have not been run.</summary>
    public int Left { get; internal init; }

    /// <summary>The cases that this call ran.</summary>
    public int Ran { get; internal init; }

    /// <summary>Those that it found in the folder.</summary>
    public int Resumed { get; internal init; }

    /// <summary>The threads that it used.</summary>
    public int Jobs { get; internal init; }

    /// <summary>On the clock, from the start of its first case until its last was stored.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The shards that have begun to write in the folder.</summary>
    public IReadOnlyList<SweepShard> Shards { get; internal init; } = [];
}

/// <summary>One entry of the sweep's <c>vary</c>.</summary>
public sealed class SweepParameter
{
    internal SweepParameter()
    {
    }

    public string Name { get; internal init; } = "";

    /// <summary>The unit that the file writes it in.</summary>
    public string Unit { get; internal init; } = "";

    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>Whether the values are samples of a distribution, and not a side of the grid.</summary>
    public bool IsSampled { get; internal init; }
}

/// <summary>One run of a sweep.</summary>
public sealed class SweepCase
{
    internal SweepCase()
    {
    }

    /// <summary>Its place in the plan, from 0.</summary>
    public int Index { get; internal init; }

    /// <summary>Its value of each of <see cref="SweepResult.Parameters"/>.</summary>
    public IReadOnlyList<double> Parameters { get; internal init; } = [];

    public RunStatus Status { get; internal init; }

    public string? Problem { get; internal init; }

    /// <summary>Those of its own run, not of the file.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Each output's figures, without rows. They are NaN if the case failed.</summary>
    public IReadOnlyList<Output> Outputs { get; internal init; } = [];

    public double Closure { get; internal init; }

    public double Audit { get; internal init; }

    /// <summary>The output of this name.</summary>
    public Output this[string name] => Output.Named(name, Outputs);
}

/// <summary>How one output varies over the cases that are done.</summary>
public sealed class SweepOutput
{
    private readonly Lazy<double[][]> sortedAtEachTime;

    internal SweepOutput(Func<double[][]> sortAtEachTime) => sortedAtEachTime = new(sortAtEachTime);

    public string Name { get; internal init; } = "";

    public SweepSpread Final { get; internal init; } = new();

    public SweepSpread Max { get; internal init; } = new();

    public SweepSpread Min { get; internal init; } = new();

    public SweepSpread Mean { get; internal init; } = new();

    /// <summary>
    /// A percentile, from 0 to 100, at each of <see cref="SweepResult.BandTimes"/>. A case counts only while it runs.
    /// </summary>
    public IReadOnlyList<double> Band(double percent) =>
        Array.ConvertAll(sortedAtEachTime.Value, sorted => SweepSpread.Percentile(sorted, percent));
}

/// <summary>How one figure of one output varies over the cases that are done.</summary>
public sealed class SweepSpread
{
    internal SweepSpread()
    {
    }

    /// <summary>Its finite values, ascending.</summary>
    public IReadOnlyList<double> Sorted { get; internal init; } = [];

    /// <summary>
    /// For each parameter, the part of the variance that it explains alone; empty if the figure does not vary.
    /// </summary>
    public IReadOnlyList<double> VarianceShares { get; internal init; } = [];

    /// <summary>From 0 to 100, by straight lines between the sorted values; NaN if there are none.</summary>
    public double Percentile(double percent) => Percentile(Sorted, percent);

    internal static double Percentile(IReadOnlyList<double> sorted, double percent)
    {
        if (percent is not (>= 0 and <= 100))
            throw new ArgumentOutOfRangeException(nameof(percent), "It must be from 0 to 100.");
        if (sorted.Count == 0) return double.NaN;

        double place = percent / 100 * (sorted.Count - 1);
        int below = (int)place;
        if (below == sorted.Count - 1) return sorted[below];
        return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    }
}
