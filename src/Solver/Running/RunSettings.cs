using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>What to run, in SI.</summary>
internal sealed record RunSettings(double Start, double End, RowTimes Rows)
{
    public string Method { get; init; } = "auto";

    public double? Step { get; init; }

    public double RelativeTolerance { get; init; } = 1e-6;

    /// <summary>A fraction of each state's nominal value.</summary>
    public double AbsoluteTolerance { get; init; } = 1e-9;

    /// <summary>A value for each of <see cref="CompiledSystem.Parameters"/>; null for those of the file.</summary>
    public IReadOnlyList<double>? Parameters { get; init; }

    /// <summary>What an earlier run remembered at <see cref="Start"/>, in place of the initial values.</summary>
    public ResumePoint? Resume { get; init; }

    /// <summary>
    /// Called once the initial values are found, before any rule fires. It may move the workspace, as to a steady state.
    /// </summary>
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
