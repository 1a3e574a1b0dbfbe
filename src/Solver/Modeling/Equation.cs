using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>How an equation takes part in the structure.</summary>
internal enum EquationKind
{
    Law,

    /// <summary>It only passes a value on, so messages look past it.</summary>
    Copy,

    /// <summary>An assumption that holds a quantity fixed.</summary>
    Constraint,
}

/// <summary>What an equation says, so that no logic hangs on the words of its name.</summary>
internal enum EquationSubject
{
    Other,

    /// <summary>What enters a place leaves it or stays there.</summary>
    Balance,

    /// <summary>The same, for part of the fluid that a vessel holds, so that it can set a flow.</summary>
    Holdup,

    /// <summary>What leaves a place that holds nothing is the mix of what enters.</summary>
    Mixing,

    /// <summary>The flow through a link, given the potentials at its ends.</summary>
    FlowLaw,

    /// <summary>One of the user's own equations.</summary>
    UsersOwn,
}

/// <summary>Residual = 0.</summary>
internal sealed class Equation(Expr residual, Origin origin, EquationKind kind = EquationKind.Law)
{
    public Expr Residual { get; set; } = residual;

    public Origin Origin { get; } = origin;

    public EquationKind Kind { get; } = kind;

    public EquationSubject Subject
    {
        get => DerivativeOf?.Subject ?? field;
        set;
    }

    /// <summary>It conserves something, and so only passes on what other equations set.</summary>
    public bool IsBalance => Subject is EquationSubject.Balance or EquationSubject.Holdup or EquationSubject.Mixing;

    /// <summary>The variable that it usually gives.</summary>
    public Variable? Gives { get; set; }

    /// <summary>The potential that is adjusted until this net outflow is zero, though it does not occur in it.</summary>
    public Variable? Balances
    {
        get => field ?? DerivativeOf?.RateBalances;
        set;
    }

    /// <summary>The same for a constraint whose rate of change is the net outflow, as a full vessel's is.</summary>
    public Variable? RateBalances { get; set; }

    /// <summary>For mixing: the flow that is mixed, over its nominal size. A wrong mix matters in that proportion.</summary>
    public Expr? Weight { get; set; }

    public Equation? Derivative { get; set; }

    public Equation? DerivativeOf { get; init; }

    /// <summary>An equation that plays the same part among other variables, as a sensitivity does.</summary>
    public Equation Counterpart(Expr residual, Origin origin, Func<Variable?, Variable?> counterpartOf) =>
        new(residual, origin, Kind)
        {
            Subject = Subject,
            Weight = Weight,
            Gives = counterpartOf(Gives),
            Balances = counterpartOf(Balances),
            RateBalances = counterpartOf(RateBalances),
        };
}
