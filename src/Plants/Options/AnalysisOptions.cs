using Flowsheet.Solver.Roots;

namespace Flowsheet;

/// <summary>
/// What <see cref="Plant.Steady"/> looks for. By default it is the one state that the plant settles to.
/// </summary>
public sealed class SteadyOptions
{
    /// <summary>The method for one steady state, such as "newton".</summary>
    public string Method { get; init; } = RootMethods.Default;

    /// <summary>Whether to keep the points that the method goes through.</summary>
    public bool KeepIterates { get; init; }

    /// <summary>Whether to search for every steady state.</summary>
    public bool All { get; init; }

    /// <summary>A parameter or <c>UNIT.field</c> along which to follow the steady states.</summary>
    public string? Vary { get; init; }

    /// <summary>The first value of <see cref="Vary"/>, as the file would write it.</summary>
    public string? From { get; init; }

    /// <summary>Its last value.</summary>
    public string? To { get; init; }

    /// <summary>Ends the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>Where <see cref="Plant.Linearize"/> takes the linear model, and for which inputs.</summary>
public sealed class LinearizeOptions
{
    /// <summary>Parameters or <c>UNIT.field</c>s: the columns of B and D.</summary>
    public IList<string> Inputs { get; } = [];

    /// <summary>A time along the run with its unit, such as "1 h"; null for the steady state.</summary>
    public string? At { get; init; }

    /// <summary>Ends the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>How <see cref="Plant.Verify"/> judges a run, and how it is watched and limited.</summary>
public sealed class VerifyOptions
{
    /// <summary>The error that is trusted, relative to each output's greatest size.</summary>
    public double Accept { get; init; } = 1e-3;

    /// <summary>For the run, its references and any trials of tighter settings together.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Ends the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told the fraction done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Told of each run as it begins, in a line of text.</summary>
    public Action<string>? Log { get; init; }
}
