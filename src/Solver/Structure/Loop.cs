using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Structure;

/// <summary>Equations that are solved together, by iterating on a few of their variables.</summary>
/// <param name="Tears">The variables iterated on.</param>
/// <param name="Equations">One for each tear.</param>
/// <param name="Residuals">Those equations in the tears alone.</param>
/// <param name="Origins">Of all the block's equations.</param>
/// <param name="Network">Given if each tear is a head, and its residual the net outflow there.</param>
internal sealed record Loop(Variable[] Tears, Equation[] Equations, Expr[] Residuals, Origin[] Origins, NetworkParts? Network)
{
    /// <summary>For a loop over relaxed copies: how many loops just before it are solved again at each of its iterations.</summary>
    public int? InnerLoops { get; init; }

    public bool IsNetwork => Network is not null;

    /// <summary>All that its solver writes, in the order of their slots.</summary>
    public List<Variable> Members => Network is { } parts ? [.. Tears, .. parts.Steps, .. parts.Ties, .. parts.Flows.SelectMany(flow => new[] { flow.IsLive, flow.Correction })] : [.. Tears];
}

/// <summary>
/// What makes a network conserve exactly. The last Newton step is applied to the flows, not to the heads, whose
/// round-off would show as a leak wherever a wide link carries a small flow. And a flow that is zero, or leads to a
/// head that floats between shut links, is held as a plain number: what it would carry has no derivative there.
/// </summary>
/// <param name="Steps">The last Newton step of each head.</param>
/// <param name="Ties">For each head, 1 if open links lead from it to a known head.</param>
/// <param name="Flows">One for each link.</param>
internal sealed record NetworkParts(Variable[] Steps, Variable[] Ties, List<NetworkFlow> Flows);

/// <summary>A link's flow is its law if it is live, plus its correction. It is live if its heads are tied and something flows.</summary>
internal sealed record NetworkFlow(Expr Law, Expr IsTied, Variable IsLive, Variable Correction);
