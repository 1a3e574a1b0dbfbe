namespace Flowsheet;

/// <summary>How a file is read.</summary>
public sealed class LoadOptions
{
    /// <summary>Values in place of the file's, as <c>--set</c> gives them: a parameter, <c>UNIT.field</c> or <c>simulation.field</c>.</summary>
    public IDictionary<string, string> Set { get; } = new OrderedDictionary<string, string>();

    /// <summary>Unit types written in C#, which the file may then use by their names.</summary>
    public IList<Units.UnitType> Types { get; } = [];
}

/// <summary>How a run is watched and limited. The method and tolerances belong to the flowsheet's <c>simulation</c>.</summary>
public sealed class RunOptions
{
    /// <summary>Ends the run as <see cref="RunStatus.Interrupted"/>, keeping the rows so far.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Ends the run as <see cref="RunStatus.Failed"/> when it has taken this long.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told the fraction done, about ten times a second.</summary>
    internal Action<double>? Progress { get; init; }

    /// <summary>Told of events and changes of method.</summary>
    internal Action<string>? Log { get; init; }

    /// <summary>Given each row as it is made.</summary>
    internal RowHandler? OnRow { get; init; }

    /// <summary>If false, the result has no rows, and memory does not grow with their number.</summary>
    internal bool KeepRows { get; init; } = true;

    /// <summary>How many evenly spaced <see cref="Frame"/>s to record.</summary>
    internal int Frames { get; init; }
}

/// <summary>Takes one row, in reporting units and in the order of <see cref="Plant.Columns"/>.</summary>
internal delegate void RowHandler(double time, ReadOnlySpan<double> outputs);

/// <param name="Name">The output's name.</param>
/// <param name="Unit">As written in the file, or SI; empty for a pure number.</param>
/// <param name="Kind">Its dimension in words, such as "length" or "volume flow".</param>
internal sealed record Column(string Name, string Unit, string Kind);
