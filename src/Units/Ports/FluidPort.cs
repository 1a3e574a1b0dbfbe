using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Ports;

/// <summary>One end of a stream, as its unit sees it: a flow, a pressure, and the state that it offers.</summary>
internal sealed class FluidPort
{
    private readonly WrittenEnd written;

    public FluidPort(Stream stream, WrittenEnd written, bool isInlet)
    {
        Stream = stream;
        IsInlet = isInlet;
        this.written = written;
        Side = Unit.Side;

        var specific = new Expr[Side.Medium.Count];
        for (int k = 0; k < specific.Length; k++)
            specific[k] = k < Side.Medium.FirstComponent ? 1 : Unit.Model.Add(Role.Alias, Unit.Origin).Value;
        Offered = new State(Side.Medium, specific);
        Unit.StreamEnds.Add(this);
    }

    public Stream Stream { get; }

    public Unit Unit => written.Unit;

    /// <summary>Null where the file names no port.</summary>
    public string? WrittenPort => written.Port;

    public SourcePosition At => written.At;

    /// <summary>The declared port that took this stream; null while none has.</summary>
    public PortSpec? Spec { get; set; }

    public Side Side { get; set; }

    /// <summary>The arrow points into the unit.</summary>
    public bool IsInlet { get; }

    public FluidPort Other => IsInlet ? Stream.From : Stream.To;

    public Expr Inflow => IsInlet ? Stream.Flow : -Stream.Flow;

    /// <summary>
    /// The inflow, or 0 if it is an outflow; by the same test as picks the stream's state, so that the two agree at
    /// zero.
    /// </summary>
    public Expr Entering => IsInlet ? If(Less(Stream.Flow, 0), 0, Inflow) : If(Less(Stream.Flow, 0), Inflow, 0);

    /// <summary>What would leave the unit here.</summary>
    public State Offered { get; }

    public bool Offers { get; private set; }

    /// <summary>What would enter the unit here.</summary>
    public State Arriving => Other.Offered;

    /// <summary>The port of the same unit whose arrival this one hands on, if it does.</summary>
    public FluidPort? PassesFrom { get; private set; }

    /// <summary>The user's own equations say what a reverse flow means.</summary>
    public bool MayReverse { get; set; }

    /// <summary>The pressure that a vessel or reservoir holds here, whatever flows.</summary>
    public PortPressure? HeldPressure { get; set; }

    /// <summary>The pressure here. Every port has one once the network is written.</summary>
    public PortPressure Pressure
    {
        get => field ?? HeldPressure ?? Passage?.Pressure ?? Side.Hydrostatics.At(Elevation ?? 0, Backpressure);
        set;
    }

    /// <summary>For a port with no held pressure: its height, if its unit gives one.</summary>
    public Expr? Elevation { get; set; }

    /// <summary>For a free discharge: the absolute pressure of the gas that it ends in.</summary>
    public Expr Backpressure { get; set; } = Medium.Atmosphere;

    /// <summary>For an inlet of a vessel: the height of that vessel's floor, under which nothing can enter it.</summary>
    public Expr? Floor { get; set; }

    /// <summary>1, but for a port of a vessel that is running dry: then it falls to 0.</summary>
    public Expr Wetness { get; set; } = 1;

    /// <summary>For an outlet whose flow its unit sets: that flow.</summary>
    public Expr? SetFlow { get; set; }

    /// <summary>For a reservoir that must know of a flow back from it: less than this is only the error of a step.</summary>
    public Late? BackflowNoise { get; set; }

    /// <summary>The link that it is an end of.</summary>
    public Link? Link { get; set; }

    /// <summary>The passage that it is a port or a tap of.</summary>
    public Passage? Passage { get; set; }

    /// <summary>Whether a link's flow passes here with no vessel between. Known once the network is written.</summary>
    public bool ServesLink { get; set; }

    /// <summary>It shares the pressure of a closed passage.</summary>
    public bool IsInClosedPassage => Passage?.IsClosedAt(this) == true;

    /// <summary>Whatever enters here ends in air, or in the gas over a liquid. Nothing flows back.</summary>
    public bool IsFreeDischarge => IsInlet && Link is null && HeldPressure is null && !IsInClosedPassage;

    public Expr Influx(int quantity) => IsInlet ? Stream.Flux[quantity] : -Stream.Flux[quantity];

    public void Offer(State state)
    {
        Offers = true;
        for (int k = state.Medium.FirstComponent; k < state.Specific.Length; k++) Unit.Model.VariableOf(Offered[k])!.Definition = state[k];
    }

    /// <summary>Offers what arrives at another port, or that as the unit changes it on the way.</summary>
    public void PassOn(FluidPort from, State? changed = null)
    {
        PassesFrom = from;
        Offer(changed ?? from.Arriving);
    }

    public override string ToString() => WrittenPort is null ? Unit.Name : $"{Unit.Name}.{WrittenPort}";
}

internal static class FluidPorts
{
    /// <summary>The total flow of some streams, along their arrows.</summary>
    public static Expr Flow(this IEnumerable<FluidPort> ports) => Sum(ports, port => port.Stream.Flow);

    public static void Offer(this IEnumerable<FluidPort> ports, State state)
    {
        foreach (FluidPort port in ports) port.Offer(state);
    }
}
