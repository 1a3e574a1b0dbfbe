using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Numerics;

/// <summary>How a draw gives way as what it draws on runs out.</summary>
/// <param name="HasPlenty">A held test: more than the last film is left.</param>
/// <param name="Supply">The fraction of a draw that is met: 1 with plenty, falling to 0.</param>
internal readonly record struct DryOut(Expr HasPlenty, Expr Supply)
{
    /// <summary>
    /// The supply falls as the square of what is left of the film. A trickle holds the film a hair over zero, and at a
    /// corner there an implicit method would overshoot and come back for ever.
    /// </summary>
    public static DryOut Of(EquationSystem model, Expr left, Expr film, Origin origin, bool isWholeVessel)
    {
        Expr hasPlenty = model.Hysteresis(left, film, 2 * film, origin, meansNotEmpty: isWholeVessel);
        Expr fraction = Clamp(left / film, 0, 1);
        return new DryOut(hasPlenty, If(hasPlenty, 1, fraction * fraction));
    }
}
