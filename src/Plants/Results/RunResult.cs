namespace Flowsheet;

public enum RunStatus
{
    /// <summary>It reached the end, or an event stopped it, and the balance closed.</summary>
    Done,

    /// <summary>The solver could not go on. The rows up to there are kept.</summary>
    Failed,

    /// <summary>It ran, but a balance did not close.</summary>
    Unbalanced,

    /// <summary>It was cancelled. The rows up to there are kept.</summary>
    Interrupted,
}

/// <summary>What a run found. Times are in <see cref="TimeUnit"/>, outputs in their own units, balances in SI.</summary>
public sealed class RunResult
{
    internal RunResult()
    {
    }

    public RunStatus Status { get; internal init; }

    /// <summary>When, where and why, unless the status is <see cref="RunStatus.Done"/>.</summary>
    public string? Problem { get; internal init; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// Those of the <see cref="Warnings"/> that say the result may not be physically possible, however accurate it is.
    /// </summary>
    public IReadOnlyList<string> PhysicsWarnings { get; internal init; } = [];

    public string TimeUnit { get; internal init; } = "s";

    /// <summary>The time of each row.</summary>
    public IReadOnlyList<double> Time { get; internal init; } = [];

    public IReadOnlyList<Output> Outputs { get; internal init; } = [];

    public IReadOnlyList<RunEvent> Events { get; internal init; } = [];

    public BalanceReport Balance { get; internal init; } = new();

    public SolverReport Solver { get; internal init; } = new();

    /// <summary>The time that the run reached.</summary>
    public double EndTime { get; internal init; }

    /// <summary>As many as <see cref="RunOptions.Frames"/> asks for.</summary>
    public IReadOnlyList<DiagramFrame> Frames { get; internal init; } = [];

    /// <summary>
    /// Where the run ended or was interrupted, if <see cref="RunOptions.KeepFinalState"/> asks for it; null if it
    /// failed.
    /// </summary>
    public PlantState? FinalState { get; internal set; }

    /// <summary>The output of this name.</summary>
    public Output this[string name] => Output.Named(name, Outputs);
}

/// <summary>One output: its rows, and figures over the whole run, not only the rows.</summary>
public sealed class Output
{
    internal Output()
    {
    }

    public string Name { get; internal init; } = "";

    /// <summary>Empty for a pure number.</summary>
    public string Unit { get; internal init; } = "";

    public IReadOnlyList<double> Values { get; internal init; } = [];

    public double Initial { get; internal init; }

    public double Min { get; internal init; }

    public double Max { get; internal init; }

    public double Final { get; internal init; }

    public double Mean { get; internal init; }

    public double TimeOfMin { get; internal init; }

    public double TimeOfMax { get; internal init; }

    internal static Output Named(string name, IEnumerable<Output> outputs) =>
        outputs.FirstOrDefault(output => output.Name == name) ?? throw NotFound(name);

    internal static KeyNotFoundException NotFound(string name) => new($"The flowsheet has no output '{name}'.");
}

/// <summary>
/// Something that happened: one of the file's events, or TANK.empty, TANK.full, SWITCH.on or SWITCH.off.
/// </summary>
public readonly struct RunEvent
{
    internal RunEvent(double time, string name)
    {
        Time = time;
        Name = name;
    }

    public double Time { get; }

    public string Name { get; }
}

/// <summary>What is known of an output before any run.</summary>
public sealed class OutputColumn
{
    internal OutputColumn()
    {
    }

    public string Name { get; internal init; } = "";

    /// <summary>As written in the file, or SI; empty for a pure number.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Its dimension in words, such as "length" or "volume flow".</summary>
    public string Kind { get; internal init; } = "";
}
