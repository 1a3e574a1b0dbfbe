using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>A closed balance does not show that a result is possible. These limits watch what the pressures would have to do.</summary>
internal sealed class PhysicsAudit(PlantContext context, Topology topology, Weights weights, Forcing forcing)
{
    /// <summary>
    /// A liquid is said to climb only beyond this head, in m: far over the error of any level, and far under any that
    /// matters.
    /// </summary>
    private const double LeastClimb = 1e-4;

    /// <summary>How many links in series are looked through for the lowest height that the point between two could have.</summary>
    private const int LongestRun = 100;

    private const double PascalsInKilopascal = 1000;

    public void Write()
    {
        foreach (PressureNode node in topology.Nodes) WatchSuction(node);
        foreach (Stream stream in context.Streams)
        {
            WatchDelivery(stream);
            WatchFloor(stream);
        }
    }

    private static Expr WhileFlowing(Stream stream, Expr excess, Expr least) =>
        If(And(Less(stream.NoFlow, stream.Flow), Less(least, excess)), excess, 0);

    /// <summary>No fluid can be under its vapour pressure, or under zero.</summary>
    private static void WatchSuction(PressureNode node)
    {
        foreach (Passage passage in node.Passages)
        {
            // At or below a vessel's port there is at least the pressure that the vessel has.
            PortPressure pressure = passage.Pressure!;
            if (node.Source != PressureSource.Balance && (pressure.Elevation - node.Root.Pressure.Elevation).Number <= 0) continue;
            WatchPressure(passage.Ports[0], pressure, $"in {passage.Unit.Name}", AdviceOnSuction(passage));
        }

        bool isJoint = node.Passages.Count == 0 && node.Source is PressureSource.Balance or PressureSource.Column;
        if (!isJoint) return;
        Stream joint = node.Streams[0];
        string between = $"between {joint.From.Unit.Name} and {joint.To.Unit.Name}";
        WatchPressure(joint.To, joint.To.Pressure with { Elevation = LowestHeight(joint) }, between, "");
    }

    private static string AdviceOnSuction(Passage passage)
    {
        if (passage.Demand is { ShareMet: null }) return ". With 'min_pressure' and 'full_pressure', the demand would fall off instead";
        bool isRaisedByDefault = passage.StatedElevation is null && passage.Elevation.Number != 0;
        return isRaisedByDefault ? ". If it lies lower than what feeds it, give it an 'elevation'" : "";
    }

    /// <summary>Where no one has said how high a joint is, it may lie as low as the far end of its line.</summary>
    private static Expr LowestHeight(Stream joint)
    {
        Expr height = joint.To.Pressure.Elevation;
        if (joint.From.Link?.StatedElevation is not null) return height;
        FluidPort end = joint.To;
        for (int i = 0; i < LongestRun && end.Link is { } link; i++) end = link.Outlet.Other;
        return Min(height, end.Pressure.Elevation);
    }

    private static void WatchPressure(FluidPort port, PortPressure pressure, string place, string advice)
    {
        Hydrostatics hydrostatics = port.Side.Hydrostatics;
        Expr shortfall = port.Side.Medium.LeastPressure(port.Arriving) - hydrostatics.Absolute(pressure);
        string outcome = hydrostatics.HasWeight
            ? "The liquid would part there, so these flows are not possible"
            : "These flows are not possible";

        // A set flow that has stalled has a warning of its own, which says that its pressure has no meaning.
        Expr isShort = And(Less(hydrostatics.Smoothing, shortfall), Less(shortfall, LinkFlows.StallPressure(hydrostatics)));
        port.Unit.Limit(If(isShort, shortfall, 0), worst =>
            $"the pressure {place} falls below zero, to {-worst / PascalsInKilopascal:g4} kPa absolute. {outcome}{advice}");
    }

    /// <summary>
    /// What leaves an open unit, or a tap, is simply put where its stream leads. Nothing in the unit can raise its
    /// pressure.
    /// </summary>
    private void WatchDelivery(Stream stream)
    {
        if (stream.From.Passage is not { } passage || stream.From.IsInClosedPassage) return;
        bool leadsIntoLaw = topology.FindNodeAt(stream.To)?.Source == PressureSource.Balance;
        if (!passage.IsFedByLaw && !(passage.IsVented && leadsIntoLaw)) return;
        if (PressureMet(stream.To) is not { } met) return;

        Hydrostatics hydrostatics = passage.Side.Hydrostatics;
        PortPressure own = passage.Pressure!;
        Expr lift = met.Over(own) - weights.Along(stream.From, own.Elevation, met.Elevation);
        string advice = passage.IsOpen && passage.Unit.Type.Fields.Contains(Passage.OpenField) && passage.Taps.Count == 0
            ? "Write 'open: false' if the line runs full, or add a pump"
            : "Check the elevations, or add a pump";
        const string Impossible = "more than it has itself, which it cannot do";
        passage.Unit.Limit(WhileFlowing(stream, lift, LeastClimb * hydrostatics.Metre), worst =>
            $"{passage.Unit.Name} delivers to {stream.To.Unit.Name} at up to {worst / PascalsInKilopascal:g3} kPa {Impossible}. {advice}");
    }

    /// <summary>The pressure that a stream meets at an inlet, if anything says what that is.</summary>
    private PortPressure? PressureMet(FluidPort inlet)
    {
        if (!inlet.IsFreeDischarge) return topology.FindNodeAt(inlet)?.Source == PressureSource.Reference ? null : inlet.Pressure;
        bool isPressurised = inlet.Backpressure.Number != Media.Medium.Atmosphere;
        Expr? elevation = Elevations.StatedAtDischarge(inlet) ?? (isPressurised ? Elevations.Leaving(inlet.Other) : null);
        return elevation is { } height ? inlet.Side.Hydrostatics.At(height, inlet.Backpressure) : null;
    }

    /// <summary>What falls into a vessel, from a free discharge or an overflow, must come from above that vessel's floor.</summary>
    private void WatchFloor(Stream stream)
    {
        FluidPort from = stream.From;
        if (stream.To.Floor is not { } floor || Elevations.Leaving(from) is not { } height) return;
        bool isOverflow = from is { Elevation: not null, HeldPressure: null, Link: null, Passage: null };
        bool isByLaw = from.Passage?.IsFedByLaw == true || (from.Link is { IsSet: false } && !forcing.IsForced(stream));
        if (!isOverflow && !(isByLaw && stream.To.IsFreeDischarge)) return;

        Expr climb = floor - height;
        if (climb.Number <= LeastClimb) return;
        string advice = isOverflow ? "Check their elevations" : $"Give {from.Unit.Name} the 'elevation' at which it ends";
        from.Unit.Limit(WhileFlowing(stream, climb, LeastClimb), worst =>
            $"{from} lets liquid out {worst:g3} m below the floor of {stream.To.Unit.Name}, which it then climbs into. {advice}");
    }
}
