namespace Flowsheet;

/// <summary>How <see cref="Plant.Sweep"/> runs the cases of the file's <c>sweep</c>.</summary>
public sealed class SweepOptions
{
    /// <summary>How many cases run at a time. The results do not depend on it.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>A case that has taken this long counts as failed.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Where each case is stored as it ends. Cases that are there already are not run again.</summary>
    public string? Folder { get; init; }

    /// <summary>Whether to discard the cases in <see cref="Folder"/> first.</summary>
    public bool Fresh { get; init; }

    /// <summary>The part of the sweep that this call covers; null for all of it.</summary>
    public SweepShard? Shard { get; init; }

    /// <summary>If false, nothing is run, and the result has the cases that <see cref="Folder"/> holds.</summary>
    public bool RunCases { get; init; } = true;

    /// <summary>Ends the sweep as <see cref="RunStatus.Interrupted"/>, keeping the cases so far.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Given each case once it is stored, with the fraction done. It is called on several threads at once.
    /// </summary>
    public Action<SweepCase, double>? OnCase { get; init; }
}

/// <summary>
/// Every <see cref="Count"/>th case, from case <see cref="Index"/> on. Dealing them in turn evens out the work.
/// </summary>
public sealed class SweepShard
{
    /// <param name="index">From 0 to one under the count.</param>
    /// <param name="count">How many shards the sweep is cut into.</param>
    public SweepShard(int index, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        Index = index;
        Count = count;
    }

    public int Index { get; }

    public int Count { get; }

    internal static SweepShard Whole { get; } = new(0, 1);

    /// <summary>"2/8".</summary>
    public override string ToString() => $"{Index}/{Count}";

    internal IEnumerable<int> CasesOf(int planned)
    {
        for (long index = Index; index < planned; index += Count) yield return (int)index;
    }
}

/// <summary>How <see cref="Plant.Fit"/> is watched.</summary>
public sealed class FitOptions
{
    /// <summary>Ends the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told of each iteration, in a line of text.</summary>
    public Action<string>? Log { get; init; }
}
