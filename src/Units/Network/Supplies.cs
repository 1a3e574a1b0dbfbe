using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Network;

/// <summary>How much of a set flow can be drawn: 1 while what it draws on in the end has fluid, falling to 0 as that runs dry.</summary>
internal sealed class Supplies
{
    private readonly Topology topology;

    /// <summary>For each passage that a vessel feeds with no link between, the pressure at that vessel's port.</summary>
    private readonly Dictionary<Passage, PortPressure> ofFeedingVessel = [];

    public Supplies(PlantContext context, Topology topology)
    {
        this.topology = topology;
        var fed = context.Streams
            .Where(stream => stream.From.HeldPressure is not null && stream.To.Passage is not null)
            .Select(stream => Flood.Seed(stream.To.Passage!, stream.From.HeldPressure!));
        Flood.FirstToReach(fed, passage => passage.Outlets.Select(outlet => outlet.Other.Passage).OfType<Passage>(), ofFeedingVessel);
    }

    /// <summary>For what draws on a port's node whatever the pressure there.</summary>
    public Expr At(FluidPort port)
    {
        PressureNode node = topology.NodeAt(port);
        if (node.Source == PressureSource.Vessel) return port.Pressure.Supply;
        Passage? before = port.Passage ?? port.Other.Passage;
        if (before is not null && ofFeedingVessel.TryGetValue(before, out PortPressure? vessel)) return vessel.Supply;
        return node.Source == PressureSource.Balance ? node.Section!.Supply ??= OfSection(node.Section) : 1;
    }

    /// <summary>Tells a passage what its taps draw on.</summary>
    public void Define(Passage passage)
    {
        bool isClosed = !passage.IsOpen && passage.Ports.Count > 0;
        static bool IsVesselOutlet(FluidPort end) => end is { IsInlet: false, HeldPressure: not null };
        bool isOnVessel = isClosed && topology.NodeAt(passage.Ports[0]).Ends.Exists(IsVesselOutlet);
        bool setsInflow = isClosed && passage.Ports.TrueForAll(port => port.IsInlet);
        passage.IsOnVessel.Define(isOnVessel ? 1 : 0);
        passage.Supply.Define(setsInflow ? At(passage.Ports[0]) : ofFeedingVessel.GetValueOrDefault(passage)?.Supply ?? 1);
    }

    /// <summary>The best supply among the ports that flow laws lead to, or 1 if a set flow may feed the section too.</summary>
    private Expr OfSection(Section section)
    {
        Expr best = 0;
        foreach (FluidPort end in section.Nodes.SelectMany(node => node.Ends))
        {
            if (end.Link is not { IsSet: false } link)
            {
                if (!end.IsInlet) return 1;
                continue;
            }

            PressureNode beyond = topology.Beyond(end);
            bool cannotFeed = end.IsInlet && (link.IsOneWay || beyond.Source == PressureSource.Discharge);
            if (beyond.Source != PressureSource.Balance && !cannotFeed) best = Max(best, topology.FarEnd(end).Pressure.Supply);
            if (best.Number == 1) return 1;
        }

        return best;
    }
}
