using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>What happens each time a test becomes true.</summary>
internal sealed class Rule(Expr test, Origin origin)
{
    /// <summary>Made of held tests, so that it changes only at events.</summary>
    public Expr Test { get; } = test;

    public Origin Origin { get; } = origin;

    /// <summary>Whether a test that is true from the start fires there.</summary>
    public bool FiresAtStart { get; init; } = true;

    /// <summary>The name under which it is listed among the run's events.</summary>
    public string? Event { get; init; }

    /// <summary>New values for discrete variables or states, all worked out before any is set.</summary>
    public IReadOnlyList<(Variable Target, Expr Value)> Sets { get; init; } = [];

    public bool Stops { get; init; }

    /// <summary>Said the first time that it fires.</summary>
    public string? Warning { get; init; }

    /// <summary>Said if it is true from the start, and so does not fire.</summary>
    public string? WarningAtStart { get; init; }

    /// <summary>Why the run cannot go on.</summary>
    public string? Failure { get; init; }

    /// <summary>The failure is a fault of the file, not something that came about in the run.</summary>
    public bool BlamesInput { get; init; }
}

internal enum ModeKind
{
    Above,
    AtLeast,
    Whole,
}

/// <summary>A discrete variable that follows the sign, or the whole part, of its guard.</summary>
internal sealed record Mode(Variable Variable, ModeKind Kind, Expr Guard)
{
    /// <summary>It comes from a comparison in a formula, and so has no dead band of its own.</summary>
    public bool IsComparison { get; init; }

    /// <summary>While it is off, its unit is empty, and what that unit holds is no part of the dynamics.</summary>
    public bool MeansNotEmpty { get; init; }
}

/// <summary>
/// A small difference that a law is sensitive to, such as the head across an orifice. The error of a
/// step must stay well under it, or under the floor, however loose the tolerance on the states.
/// </summary>
internal readonly record struct Watch(Expr Difference, Expr Floor);
