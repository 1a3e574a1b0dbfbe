using System.Numerics;

namespace Flowsheet;

/// <summary>What a search for steady states found.</summary>
public sealed class SteadyResult
{
    internal SteadyResult()
    {
    }

    /// <summary>Why nothing was found; otherwise null.</summary>
    public string? Problem { get; internal set; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// Sorted by their outputs. With a <see cref="Branch"/>, it is the state at the start of the range.
    /// </summary>
    public IReadOnlyList<SteadyState> States { get; internal init; } = [];

    /// <summary>Null without <see cref="SteadyOptions.Vary"/>.</summary>
    public SteadyBranch? Branch { get; internal set; }

    public string Method { get; internal set; } = "";

    /// <summary>The steps that a named method took.</summary>
    public int? Iterations { get; internal set; }

    /// <summary>How many starts a search for all states tried.</summary>
    public int? Starts { get; internal set; }

    /// <summary>What each value of an iterate is.</summary>
    public IReadOnlyList<string> IterateNames { get; internal set; } = [];

    /// <summary>If they were kept, the points that the method went through, in SI and starting with the guess.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Iterates { get; internal set; }
}

public sealed class SteadyState
{
    private readonly IReadOnlyDictionary<string, int> outputPlaces;

    internal SteadyState(DiagramFrame frame, StabilityReport stability, IReadOnlyDictionary<string, int> outputPlaces)
    {
        Frame = frame;
        Stability = stability;
        this.outputPlaces = outputPlaces;
    }

    /// <summary>In the order and units of <see cref="Plant.Columns"/>. One that reads a running total is NaN.</summary>
    public IReadOnlyList<double> Outputs => Frame.Outputs;

    public StabilityReport Stability { get; }

    /// <summary>Whether the plant goes to it from its initial values; null if that was not tried.</summary>
    public bool? IsReached { get; internal init; }

    /// <summary>Its levels and flows.</summary>
    public DiagramFrame Frame { get; }

    /// <summary>The output of this name.</summary>
    public double this[string name] =>
        outputPlaces.TryGetValue(name, out int place) ? Outputs[place] : throw Output.NotFound(name);
}

/// <summary>The eigenvalues of a linear model, and what they mean.</summary>
public sealed class StabilityReport
{
    internal StabilityReport()
    {
    }

    /// <summary>Nothing grows, and nothing oscillates for ever. A zero eigenvalue does not count against it.</summary>
    public bool IsStable { get; internal init; }

    /// <summary>Per <see cref="Plant.TimeUnit"/>, with the greatest real part first.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; internal init; } = [];

    /// <summary>
    /// For each eigenvalue, the unit whose states take most part in it; empty text where that was not found.
    /// </summary>
    public IReadOnlyList<string> DominantUnits { get; internal init; } = [];

    /// <summary>False if the plant is so large that only its slowest and any growing modes were searched for.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>The greatest real part over the least, in size and zeros aside.</summary>
    public double StiffnessRatio { get; internal init; }
}

/// <summary>The steady states over a range of one parameter.</summary>
public sealed class SteadyBranch
{
    internal SteadyBranch()
    {
    }

    /// <summary>Of the parameter.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>That of <see cref="SteadyOptions.From"/>.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Unbroken curves, each in the order of its points.</summary>
    public IReadOnlyList<IReadOnlyList<BranchPoint>> Curves { get; internal init; } = [];

    /// <summary>Where a curve turns back, ascending.</summary>
    public IReadOnlyList<BranchPoint> Folds { get; internal init; } = [];

    /// <summary>Where an oscillation starts or stops growing, ascending.</summary>
    public IReadOnlyList<BranchPoint> HopfPoints { get; internal init; } = [];
}

public sealed class BranchPoint
{
    internal BranchPoint()
    {
    }

    /// <summary>In the unit of the branch.</summary>
    public double Parameter { get; internal init; }

    /// <summary>In the order and units of <see cref="Plant.Columns"/>.</summary>
    public IReadOnlyList<double> Outputs { get; internal init; } = [];

    public bool IsStable { get; internal init; }
}
