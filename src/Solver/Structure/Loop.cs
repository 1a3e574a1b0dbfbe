using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>Equations that are solved together, by iterating on a few of their variables.</summary>
/// <param name="Tears">The variables iterated on.</param>
/// <param name="Equations">One for each tear.</param>
/// <param name="Residuals">Those equations in the tears alone.</param>
/// <param name="Origins">Of all the block's equations.</param>
internal sealed record Loop(Variable[] Tears, Equation[] Equations, Expr[] Residuals, Origin[] Origins)
{
    /// <summary>How many of the first tears are potentials, each with the net outflow of its node as its residual.</summary>
    public int Potentials { get; init; }

    /// <summary>The links between those potentials.</summary>
    public List<NetworkFlow> Flows { get; init; } = [];

    /// <summary>For a loop over what a network mixes: how many loops just before it are solved again at each of its iterations.</summary>
    public int? InnerLoops { get; init; }

    public bool IsNetwork => Potentials > 0;

    /// <summary>All that its solver writes, in the order of their slots.</summary>
    public List<Variable> Members => [.. Tears, .. Flows.SelectMany(flow => new[] { flow.IsLive, flow.Correction })];

    /// <summary>All that its solver reads.</summary>
    public List<Expr> Formulas => [.. Residuals, .. Flows.Select(flow => flow.Law), .. Weights];

    /// <summary>For a loop over what a network mixes: how much each residual matters.</summary>
    public IEnumerable<Expr> Weights => InnerLoops is null ? [] : Equations.Select(equation => equation.Weight ?? 1);
}

/// <summary>
/// The flow through one link of a network: its law if it is live, plus its correction.
/// </summary>
/// <remarks>
/// The last Newton step is applied to the flows, not to the potentials, whose round-off would show as a leak wherever
/// a wide link carries a small flow. A flow that is zero, or that ends between shut links, is not live. It is then
/// held as a plain number, since what it would carry has no derivative there.
/// </remarks>
/// <param name="Law">In the tears alone.</param>
/// <param name="IsLive">1 or 0.</param>
/// <param name="Correction">What is added.</param>
internal sealed record NetworkFlow(Expr Law, Variable IsLive, Variable Correction);
