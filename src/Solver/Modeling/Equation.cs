using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

internal enum EquationKind
{
    Law,

    /// <summary>It only passes a value on, so messages look past it.</summary>
    Copy,

    /// <summary>A copy that its users depend on only mildly. In a loop, the rest is solved with it held, and then it is updated.</summary>
    Relaxed,

    /// <summary>An assumption that holds a quantity fixed.</summary>
    Constraint,
}

/// <summary>Residual = 0.</summary>
internal sealed class Equation(Expr residual, Origin origin, EquationKind kind = EquationKind.Law)
{
    public Expr Residual { get; set; } = residual;

    public Origin Origin { get; } = origin;

    public EquationKind Kind { get; } = kind;

    /// <summary>The variable that it usually gives.</summary>
    public Variable? Gives { get; set; }

    /// <summary>The head that is adjusted until this balance holds, though it does not occur in it.</summary>
    public Variable? Balances { get; set; }

    public Equation? Derivative { get; set; }

    public Equation? DerivativeOf { get; init; }
}
