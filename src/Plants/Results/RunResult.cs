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

    public string TimeUnit { get; internal init; } = "s";

    /// <summary>The time of each row.</summary>
    public IReadOnlyList<double> Time { get; internal init; } = [];

    public IReadOnlyList<Output> Outputs { get; internal init; } = [];

    public IReadOnlyList<RunEvent> Events { get; internal init; } = [];

    public BalanceReport Balance { get; internal init; } = new();

    public SolverReport Solver { get; internal init; } = new();

    /// <summary>The time that the run reached.</summary>
    internal double EndTime { get; init; }

    internal IReadOnlyList<Frame> Frames { get; init; } = [];

    /// <summary>The output of this name.</summary>
    public Output this[string name] =>
        Outputs.FirstOrDefault(output => output.Name == name) ?? throw new KeyNotFoundException($"The flowsheet has no output '{name}'.");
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
}

/// <summary>Something that happened: one of the file's events, or TANK.empty, TANK.full, SWITCH.on or SWITCH.off.</summary>
public readonly struct RunEvent
{
    internal RunEvent(double time, string name) => (Time, Name) = (time, name);

    public double Time { get; }

    public string Name { get; }
}

/// <summary>The plant at one instant, in the order of <see cref="PlantLayout"/>.</summary>
/// <param name="Time">In the reporting unit.</param>
/// <param name="Levels">Of each unit, in m; 0 for one that has no level.</param>
/// <param name="Flows">Of each stream, in <see cref="PlantLayout.FlowUnit"/>.</param>
/// <param name="Outputs">The row at that instant, in reporting units.</param>
internal sealed record Frame(double Time, double[] Levels, double[] Flows, double[] Outputs);
