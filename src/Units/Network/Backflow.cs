using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Network;

/// <summary>
/// A vessel that rests at a reservoir's pressure wobbles about it by what a step does not resolve. The flow that this
/// drives back from the reservoir is noise, and no reason to stop.
/// </summary>
internal static class Backflow
{
    /// <summary>The wobble stays within this many times the resolved drive.</summary>
    private const double Margin = 2;

    public static void DefineNoise(FluidPort reservoir, Topology topology) => reservoir.BackflowNoise!.Define(() =>
    {
        if (topology.FindNodeAt(reservoir) is not { } node) return 0;
        List<FluidPort> own = [.. node.LawEnds];
        IEnumerable<FluidPort> inSections = own.Select(end => topology.Beyond(end).Section).OfType<Section>().Distinct()
            .SelectMany(section => section.Nodes.SelectMany(member => member.LawEnds));

        // It starts at the vessels, and must pass the reservoir's own links.
        IEnumerable<FluidPort> atVessels = own.Concat(inSections).Where(end => topology.FarEnd(end).Pressure.IsOfVessel);
        return Min(Sum(own, UnresolvedFlow), Sum(atVessels, UnresolvedFlow));
    });

    private static Expr UnresolvedFlow(FluidPort end)
    {
        Link link = end.Link!;
        if (link.Lifts) return 0;
        Expr drive = Margin * Thresholds.ResolvedOfSmoothing * link.Hydrostatics.Smoothing;
        return new Substitution(link.Unit.Model.Graph).Put(link.Drive, drive).Apply(link.Flow);
    }
}
