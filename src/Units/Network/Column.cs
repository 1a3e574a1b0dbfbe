using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Network;

/// <summary>Pipes with inertia in series, which share one flow: sum(inertance) dF/dt = drive - sum(losses).</summary>
/// <remarks>
/// A valve may shut on the column, and a tank may run dry before it. A flow that was purely a state would then have no
/// solution. So what passes is that state a moment ahead, F + tau dF/dt, which is a flow law like any other: it rises with the
/// drive, and the network or a dry port can throttle it. The state then follows within tau.
/// </remarks>
internal sealed class Column
{
    // The speeds of a pressure wave, in m/s: in water in a steel pipe, and in air.
    private const double WaveSpeedInLiquid = 1200;
    private const double WaveSpeedInGas = 340;

    private readonly Topology topology;

    /// <summary>From the start to the end, each by the port at which the column enters it.</summary>
    private readonly List<FluidPort> entries;

    public Column(Link member, Topology topology)
    {
        this.topology = topology;
        HashSet<Link> met = [member];
        List<FluidPort> ahead = Onward(member.Outlet, met);
        List<FluidPort> behind = Onward(member.Inlet, met);
        behind.Reverse();
        entries = [.. behind.Select(port => port.Link!.OtherEnd(port)), member.Inlet, .. ahead];
        Imposed = Unit.Late("imposed flow");
        Lead = Unit.Late("lead");
    }

    public IEnumerable<Link> Links => entries.Select(entry => entry.Link!);

    public FluidPort Start => entries[0];

    public FluidPort End => entries[^1].Link!.OtherEnd(entries[^1]);

    public Unit Unit => Start.Unit;

    public Expr Inertance => Sum(Links, link => link.Inertia!.Inertance);

    public Expr Length => Sum(Links, link => link.Inertia!.Length);

    /// <summary>tau, which it shares with the columns that it meets.</summary>
    public Late Lead { get; }

    /// <summary>The part of its flow that set flows impose on it. The state is the rest.</summary>
    public Late Imposed { get; }

    /// <summary>Null until it is written.</summary>
    public Variable? State { get; private set; }

    /// <summary>Its flow at the start, from its start to its end, if the file gives that.</summary>
    public Expr? GivenFlow { get; private set; }

    /// <summary>Its two ends must have their pressures. It gives those between its pipes.</summary>
    public void Write(Weights weights, Pressures pressures)
    {
        State = Unit.State("flow", 0, Start.Stream.NominalFlow.Value);
        Expr flow = State.Value + Imposed.Value;
        State.Detail!.Reading = new Reading("flow", Sign(Start) * flow * Unit.Medium.ShownPerBasis(Start.Link!.Before));
        ReadGivenFlow();

        // What each pipe adds to the drive by the weight of its fluid, less what it loses.
        IEnumerable<Expr> jointHeights = entries.Skip(1).Select(entry => topology.NodeAt(entry).Elevation);
        List<Expr> heights = [Start.Pressure.Elevation, .. jointHeights, End.Pressure.Elevation];
        List<Expr> gains = [];
        foreach (var (index, entry) in entries.Index())
        {
            Link link = entry.Link!;
            DirectionTests.TakeFrom(link, Sign(entry) * flow);
            gains.Add(weights.Through(link, heights[index], heights[index + 1]) - Sign(entry) * link.Inertia!.Loss(Sign(entry) * flow));
        }

        Expr acceleration = (Start.Pressure.Over(End.Pressure) + Sum(gains)) / Inertance;
        WriteMomentum(flow, acceleration);
        WatchBraking(flow, acceleration);

        PortPressure pressure = Start.Pressure;
        for (int i = 1; i < entries.Count; i++)
        {
            Expr change = gains[i - 1] - entries[i - 1].Link!.Inertia!.Inertance * acceleration;
            pressure = new PortPressure(heights[i], pressure.Datum, pressure.Excess + change);
            pressures.Spread(topology.NodeAt(entries[i]), pressure);
        }
    }

    /// <summary>1 if a pipe's arrow runs from the column's start to its end, and otherwise -1.</summary>
    private static int Sign(FluidPort entry) => entry.IsInlet ? 1 : -1;

    /// <summary>
    /// The pipes that go on from a port with nothing but a plain joint between, each by the port at which they are
    /// entered.
    /// </summary>
    private List<FluidPort> Onward(FluidPort exit, HashSet<Link> met)
    {
        static bool CanShare(FluidPort end) => end.Link is { Inertia: not null, HoldsLiquid: false };
        static bool IsPlain(Passage passage) => passage is { ConstantVolume: null, Demand: null, Taps.Count: 0 };

        List<FluidPort> found = [];
        while (topology.NodeAt(exit) is { Source: PressureSource.Undecided, Ends.Count: 2, Passages.Count: < 2 } node
            && node.Ends.TrueForAll(CanShare) && node.Passages.TrueForAll(IsPlain))
        {
            FluidPort entry = node.Ends.Find(end => end != exit)!;
            if (!met.Add(entry.Link!)) break;
            node.Source = PressureSource.Column;
            found.Add(entry);
            exit = entry.Link!.OtherEnd(entry);
        }

        return found;
    }

    private void ReadGivenFlow()
    {
        FluidPort? first = null;
        foreach (FluidPort entry in entries)
        {
            if (entry.Link!.Inertia is not { Start: { } given } inertia) continue;
            GivenFlow ??= Sign(entry) * given;
            first ??= entry;
            State!.Detail!.StartAt ??= inertia.InitialFlow.At;

            double shared = Unit.Model.ValueAsWritten(GivenFlow.Value);
            if (Math.Abs(Unit.Model.ValueAsWritten(Sign(entry) * given) - shared) <= Thresholds.SameAsWritten * Math.Abs(shared)) continue;
            inertia.InitialFlow.Error(
                $"{entry.Unit.Name} is in series with {first.Unit.Name}, so they share one flow, but their initial flows differ.",
                "Give only one of them.");
        }
    }

    private void WriteMomentum(Expr flow, Expr acceleration)
    {
        Expr lead = Lead.Value;
        Expr rateOfState = acceleration - Der(Imposed.Value);
        Expr ahead = flow + lead * rateOfState;
        Expr supply = If(Less(ahead, 0), SupplyAt(End), SupplyAt(Start));
        Variable passing = Start.Link!.Passing;
        Unit.Equate(passing.Value, Sign(Start) * supply * ahead, "momentum").Subject = EquationSubject.FlowLaw;

        // The two forms are equal. The first has no round-off from a small difference, and the second keeps its
        // derivative where the network holds the flow at zero.
        Expr passed = Sign(Start) * passing.Value;
        Expr whileFree = supply * rateOfState - (1 - supply) * flow / lead;
        Expr whileHeld = (passed - flow) / lead;
        Unit.Equate(Der(State!.Value), If(Less(Abs(flow), 2 * Abs(passed)), whileFree, whileHeld), "momentum balance");
    }

    /// <summary>No column is braked by more than Joukowsky's rho c v, which would stop it while a wave runs its length.</summary>
    private void WatchBraking(Expr flow, Expr acceleration)
    {
        Expr transit = Length / (Unit.Hydrostatics.HasWeight ? WaveSpeedInLiquid : WaveSpeedInGas);
        Expr lostInTransit = If(Less(flow * acceleration, 0), Abs(acceleration) * transit, 0);

        const string Consequence = "Water hammer is not modelled, so the pressures then are too high";
        // A flow that swings passes through zero at full braking, so it counts as at least its nominal one.
        Unit.Limit(lostInTransit - Max(Abs(flow), Start.Stream.NominalFlow.Value), _ =>
            $"the flow in {Unit.Name} is stopped faster than a pressure wave could stop it. {Consequence}");
    }

    /// <summary>
    /// Nothing flows back from a free discharge, unless the pipe's arrow leaves it, as it may leave a junction that
    /// spills.
    /// </summary>
    private Expr SupplyAt(FluidPort end) =>
        !end.IsInlet && topology.NodeAt(end).Source == PressureSource.Discharge ? 0 : end.Pressure.Supply;
}
