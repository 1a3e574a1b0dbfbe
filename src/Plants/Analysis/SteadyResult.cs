using Flowsheet.Solver.Stability;

namespace Flowsheet.Analysis;

/// <param name="Frame">Its levels, flows and outputs. An output that reads a running total is NaN.</param>
/// <param name="Spectrum">Its eigenvalues.</param>
internal sealed record SteadyState(Frame Frame, Spectrum Spectrum)
{
    /// <summary>In reporting units.</summary>
    public double[] Outputs => Frame.Outputs;

    /// <summary>Whether the plant goes to it from its initial values; null if that was not tried.</summary>
    public bool? IsReached { get; init; }
}

/// <summary>The points that a method went through, starting with the guess.</summary>
/// <param name="Columns">What was iterated on, each with its SI unit if that is known.</param>
/// <param name="Rows">One for each point.</param>
internal sealed record Trace(List<string> Columns, List<double[]> Rows);

/// <param name="Parameter">In the unit of the branch.</param>
/// <param name="Outputs">In reporting units.</param>
/// <param name="IsStable">Whether small upsets die away.</param>
internal sealed record BranchPoint(double Parameter, double[] Outputs, bool IsStable);

/// <summary>The steady states over a range of one parameter.</summary>
internal sealed record Branch(string Name, string Unit)
{
    /// <summary>Unbroken curves, each in the order of its points.</summary>
    public List<List<BranchPoint>> Pieces { get; } = [];

    /// <summary>Ascending.</summary>
    public List<BranchPoint> Folds { get; } = [];

    public List<BranchPoint> Hopf { get; } = [];
}

internal sealed class SteadyResult
{
    /// <summary>Sorted by their outputs.</summary>
    public List<SteadyState> States { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Why nothing was found.</summary>
    public string? Problem { get; set; }

    /// <summary>It is kept also when the method fails.</summary>
    public Trace? Trace { get; set; }

    /// <summary>Of a named method.</summary>
    public int? Iterations { get; set; }

    /// <summary>How many starts a search for all states tried.</summary>
    public int? Starts { get; set; }

    public Branch? Branch { get; set; }
}
