namespace Flowsheet;

/// <summary>What a run cost.</summary>
public sealed class SolverReport
{
    internal SolverReport()
    {
    }

    public int States { get; internal init; }

    public long Steps { get; internal init; }

    public long Rejected { get; internal init; }

    public long Evaluations { get; internal init; }

    public long Jacobians { get; internal init; }

    public long Factorizations { get; internal init; }

    /// <summary>In the order of first use.</summary>
    public IReadOnlyList<string> Methods { get; internal init; } = [];

    /// <summary>Reading, reducing and compiling.</summary>
    public double SetupSeconds { get; internal init; }

    /// <summary>Integration, rows and balance.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The <c>rtol</c> that the run was made at.</summary>
    public double RelativeTolerance { get; internal init; }
}
