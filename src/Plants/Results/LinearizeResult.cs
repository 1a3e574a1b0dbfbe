using System.Numerics;

namespace Flowsheet;

/// <summary>
/// dx/dt = A x + B u and y = C x + D u, for small changes x, u and y. The matrices are lists of rows, in SI.
/// </summary>
public sealed class LinearizeResult
{
    internal LinearizeResult()
    {
    }

    /// <summary>Why the point could not be reached, in which case the matrices are empty; otherwise null.</summary>
    public string? Problem { get; internal init; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>In the reporting unit; null for the steady state.</summary>
    public double? Time { get; internal init; }

    /// <summary>What x is, such as "T1.level".</summary>
    public IReadOnlyList<string> States { get; internal init; } = [];

    /// <summary>What u is. The outputs y are <see cref="Plant.Columns"/>.</summary>
    public IReadOnlyList<string> Inputs { get; internal init; } = [];

    /// <summary>The outputs at the point, in reporting units.</summary>
    public IReadOnlyList<double> OutputValues { get; internal init; } = [];

    public IReadOnlyList<IReadOnlyList<double>> A { get; internal init; } = [];

    public IReadOnlyList<IReadOnlyList<double>> B { get; internal init; } = [];

    public IReadOnlyList<IReadOnlyList<double>> C { get; internal init; } = [];

    public IReadOnlyList<IReadOnlyList<double>> D { get; internal init; } = [];

    public StabilityReport Stability { get; internal init; } = new();

    /// <summary>The invariant zeros, per <see cref="Plant.TimeUnit"/>; null if the model is too large for them.</summary>
    public IReadOnlyList<Complex>? Zeros { get; internal init; }
}
