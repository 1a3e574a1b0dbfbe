using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Network;

/// <summary>Ties each link's law, and each demand, to the pressures and the supplies around it.</summary>
internal sealed class LinkFlows(Topology topology, Weights weights, Supplies supplies)
{
    /// <summary>
    /// A set flow in a network gives way beyond this many nominal pressures, as against a shut valve: 10,000 m of
    /// liquid.
    /// </summary>
    private const double StallOfLiquid = 1e4;

    /// <summary>The same in Pa, for a medium with no weight.</summary>
    private const double StallOfGas = 1e8;

    /// <summary>It has stalled once it is this fraction past that, which a pump that just reaches it is not.</summary>
    private const double PastStall = 1e-6;

    public static Expr StallPressure(Hydrostatics hydrostatics) => hydrostatics.HasWeight ? StallOfLiquid * hydrostatics.Metre : StallOfGas;

    public void Write(Link link)
    {
        PortPressure inlet = link.Inlet.Pressure;
        PortPressure outlet = link.Outlet.Pressure;
        Expr buoyancy = weights.Through(link, inlet.Elevation, outlet.Elevation);
        link.SetDrive(inlet.Over(outlet) + buoyancy);
        if (link.Inertia is null)
        {
            bool isInNetwork = topology.NodeAt(link.Inlet).Unknown is not null || topology.NodeAt(link.Outlet).Unknown is not null;
            Equation law = link.IsSet ? WriteSetFlow(link, isInNetwork) : WriteLaw(link, buoyancy);
            if (!link.IsSet || isInNetwork) law.Subject = EquationSubject.FlowLaw;
        }

        JoinStreams(link);
    }

    public void Write(Passage passage, Demand demand)
    {
        Unit unit = passage.Unit;
        FluidPort port = passage.Ports[0];
        bool isInNetwork = topology.NodeAt(port).Unknown is not null;

        // In a network, a demand that follows the pressure falls off by itself when there is nothing to draw.
        Expr drawn = demand.Asked * (demand.ShareMet ?? 1) * (isInNetwork && demand.ShareMet is not null ? 1 : supplies.At(port));
        if (isInNetwork && demand.ShareMet is null)
        {
            Expr suction = unit.Hydrostatics.InAir(passage.Elevation).Over(passage.Pressure!);
            string warning = $"the demand of {unit.Name} cannot be met, because its way is shut; its pressure then has no meaning";
            drawn *= Stalling(unit, suction, warning);
        }

        Equation equation = unit.Equate(demand.Flow.Value, Max(0, drawn), "demand");
        if (isInNetwork) equation.Subject = EquationSubject.FlowLaw;
        if (demand.ShareMet is { } share && passage.StatedElevation is null && passage.Elevation.Number != 0)
        {
            Expr getsNothing = And(Not(Less(0, share)), Less(0, demand.Asked * supplies.At(port) - port.Stream.NoFlow));
            const string Advice = "It is taken to be as high as what feeds it; if it lies lower, give it an 'elevation'";
            unit.Limit(getsNothing, _ => $"{unit.Name} gets nothing. {Advice}");
        }
    }

    /// <summary>The share of a set flow that is left at this lift: all of it up to the stall, and none at twice that.</summary>
    private static Expr Stalling(Unit unit, Expr lift, string warning)
    {
        Hydrostatics hydrostatics = unit.Hydrostatics;
        Expr stalls = lift / StallPressure(hydrostatics);
        unit.WarnIf(unit.Model.Hysteresis(stalls, -Thresholds.Unbounded, 1 + PastStall, unit.About("has_stalled")), warning);
        return Clamp(2 - stalls, 0, 1);
    }

    private Equation WriteSetFlow(Link link, bool isInNetwork)
    {
        Unit unit = link.Unit;
        string warning = $"{unit.Name} cannot deliver its set flow, because its way is shut or its supply has run dry; "
            + "its head then has no meaning";
        Expr flow = isInNetwork ? link.Flow * Stalling(unit, -link.Drive, warning) : link.Flow;
        return unit.Equate(link.Passing.Value, Max(0, flow) * supplies.At(link.Inlet), "set flow");
    }

    private Equation WriteLaw(Link link, Expr buoyancy)
    {
        if (!link.Lifts) DirectionTests.TakeFrom(link, link.Drive);
        link.Unit.Model.Watches.Add(new Watch(link.Drive, Thresholds.ResolvedOfSmoothing * link.Hydrostatics.Smoothing));

        Expr forward = SupplyAt(link.Inlet, link, buoyancy);
        bool isOneWay = link.IsOneWay || topology.NodeAt(link.Outlet).Source == PressureSource.Discharge;
        Expr flow = isOneWay
            ? Max(0, link.Flow) * forward
            : link.Flow * If(Less(link.Drive, 0), SupplyAt(link.Outlet, link, buoyancy), forward);
        return link.Unit.Equate(link.Passing.Value, flow, "flow law");
    }

    /// <summary>The supply at one end; or 1 where the pressures stop the flow by themselves as that end runs dry.</summary>
    private Expr SupplyAt(FluidPort end, Link link, Expr buoyancy)
    {
        FluidPort far = link.OtherEnd(end);
        bool isFarKnown = topology.NodeAt(far).Source is not (PressureSource.Balance or PressureSource.Column);
        bool stopsByItself = !link.Lifts && isFarKnown && buoyancy.Number == 0 && end.Pressure.Datum.Number <= far.Pressure.Datum.Number;
        return stopsByItself ? 1 : end.Pressure.Supply;
    }

    private void JoinStreams(Link link)
    {
        Unit unit = link.Unit;
        PressureNode before = topology.NodeAt(link.Inlet);
        if (!before.HasNoBalance)
        {
            Equation inflow = unit.Equate(link.Passing.Value, link.Inlet.Stream.Flow, "inflow", EquationKind.Copy);
            inflow.Gives = link.Inlet.Stream.Variable;
            if (before.Passages.Count == 0) inflow.Balances = before.Unknown;
        }

        if (!link.HoldsLiquid) unit.Equate(link.Outlet.Stream.Flow, link.Passing.Value, "outflow", EquationKind.Copy);
    }
}
