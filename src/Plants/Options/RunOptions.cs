namespace Flowsheet;

/// <summary>
/// How a run is changed, watched and limited. Its method and tolerances are the file's <c>simulation</c>.
/// </summary>
public sealed class RunOptions
{
    /// <summary>
    /// New values for this run alone, each a number with its unit, by parameter or <c>UNIT.field</c>.
    /// The plant is compiled once for each set of names, however many values they are given.
    /// </summary>
    public IDictionary<string, string> Set => field ??= new Dictionary<string, string>();

    /// <summary>
    /// A saved state to carry on from, in place of the file's initial values. The run still ends at the file's end.
    /// </summary>
    public PlantState? StartFrom { get; init; }

    /// <summary>Whether the result has a <see cref="RunResult.FinalState"/>.</summary>
    public bool KeepFinalState { get; init; }

    /// <summary>Ends the run as <see cref="RunStatus.Interrupted"/>, keeping the rows so far.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Ends the run as <see cref="RunStatus.Failed"/> when it has taken this long.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told the fraction done, about ten times a second.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Told of each event and each change of method, in a line of text.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Given each row as it is made.</summary>
    public RowHandler? OnRow { get; init; }

    /// <summary>If false, the result has no rows, and memory does not grow with their number.</summary>
    public bool KeepRows { get; init; } = true;

    /// <summary>
    /// How many evenly spaced <see cref="RunResult.Frames"/> to record, both ends included. Under 2 gives none.
    /// </summary>
    public int Frames { get; init; }
}

/// <summary>
/// Takes one row, in reporting units and in the order of <see cref="Plant.Columns"/>. The span is reused.
/// </summary>
public delegate void RowHandler(double time, ReadOnlySpan<double> outputs);
