using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Network;

/// <summary>
/// The density of the fluid that stands between two heights: the mean of those at its two ends. Neither depends on the
/// direction of the flow, so that flow has one direction.
/// </summary>
/// <remarks>
/// An end is what a vessel offers, seen through any links and units in a line. At a node where several lines meet it is
/// what they mix to. That mix jumps as the flows reverse, and with light liquid over heavy neither direction would be
/// consistent. In a real pipe the liquid stays where it is, so there the density is a state, which follows the mix as fast
/// as fluid passes and stands still when none does.
/// </remarks>
internal sealed class Weights(Topology topology)
{
    /// <summary>The time, in s, in which a node's nominal flow renews what stands in it: far shorter than anything a plant does.</summary>
    private const double RenewalTime = 1e-6;

    private readonly Dictionary<FluidPort, End> offered = [];
    private readonly Dictionary<Passage, Expr> standing = [];

    /// <summary>What the weight between two heights adds to the drive through a link.</summary>
    public Expr Through(Link link, Expr from, Expr to) =>
        link.Hydrostatics.Buoyancy(from, to, () => Mean(link.Inlet.Other, link.Outlet.Other));

    /// <summary>The same along a stream, from one of its ends.</summary>
    public Expr Along(FluidPort port, Expr from, Expr to) => port.Side.Hydrostatics.Buoyancy(from, to, () => Mean(port, port.Other));

    /// <summary>A vessel that runs dry gives its half to the other end, so that the trace that it keeps weighs nothing.</summary>
    private Expr Mean(FluidPort first, FluidPort second)
    {
        End one = EndBehind(first);
        End other = EndBehind(second);
        if ((one.Density - other.Density).Number == 0) return one.Density;
        Expr share = 0.5 * (1 + one.Wetness - other.Wetness);
        return share * one.Density + (1 - share) * other.Density;
    }

    private End EndBehind(FluidPort port)
    {
        List<FluidPort> passed = [];
        HashSet<FluidPort> met = [];
        while (!offered.ContainsKey(port) && SourceOf(port) is { } source && met.Add(port))
        {
            passed.Add(port);
            port = source.Other;
        }

        if (!offered.TryGetValue(port, out End end)) end = new End(DensityAt(port), port.Wetness);
        foreach (FluidPort on in passed) offered[on] = end;
        return offered[port] = end;
    }

    /// <summary>The port of the same unit whose arrival this one hands on. A free discharge shows only what reaches it.</summary>
    private static FluidPort? SourceOf(FluidPort port) => port.IsFreeDischarge ? port : port.PassesFrom;

    private Expr DensityAt(FluidPort port)
    {
        Expr density = port.Side.Medium.WeighedDensity(port.Offered)!.Value;
        bool isConstant = port.Unit.Model.IsFixed(density);
        if (isConstant || !port.IsInClosedPassage || port.Passage is not { Mix: { } mix } passage) return density;

        // With one way at most that can give or take, the set flows decide what is mixed, and nothing can reverse.
        int ways = topology.NodeAt(port).Ends.Count(end => end.Link is { IsSet: false } || end.HeldPressure is not null);
        if (ways < 2) return density;
        return standing.TryGetValue(passage, out Expr known) ? known : standing[passage] = StandingDensity(passage, mix);
    }

    /// <summary>d(rho)/dt = (F / F_nominal) (rho_mix - rho) / renewal time.</summary>
    private static Expr StandingDensity(Passage passage, State mix)
    {
        Unit unit = passage.Unit;
        Medium medium = mix.Medium;
        Expr usual = medium.WeighedDensity(medium.Default)!.Value;
        Expr renewal = Sum(passage.Ports, port => port.Entering) / passage.Side.NominalFlow.Value;

        Variable density = unit.State("standing_density", usual, usual);
        density.Detail!.StartIsDefault = true;
        Expr lag = renewal * (medium.WeighedDensity(mix)!.Value - density.Value);
        unit.Integrate(density, lag / RenewalTime, "renewal of what stands in it");
        unit.Model.StartConditions.Add(new Equation(lag, unit.About("density at the start")));
        return density.Value;
    }

    private readonly record struct End(Expr Density, Expr Wetness);
}
