using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;

namespace Flowsheet.Units.Ports;

internal enum Venting
{
    /// <summary>The file does not say, so it follows from where the passage leads.</summary>
    Unstated,

    /// <summary>It is at the air's pressure, and its inlets are free discharges.</summary>
    Open,

    /// <summary>Pressure passes through it, and flow may run either way.</summary>
    Closed,
}

/// <summary>A demand that a passage draws out of the plant.</summary>
/// <param name="Flow">What is really drawn, which the network sets.</param>
/// <param name="Asked">What is wanted.</param>
/// <param name="ShareMet">For one that falls off as the pressure fails: the fraction of it that is met.</param>
internal sealed record Demand(Variable Flow, Expr Asked, Expr? ShareMet);

/// <summary>A way through a unit that has one pressure and no loss: a junction, a unit in a line, or one side of an exchanger.</summary>
internal sealed class Passage
{
    public static readonly Field OpenField =
        new("open", FieldKind.Flag, "Whether it is vented to the air; by default this follows from where it leads.");
    public static readonly Field ElevationField = new("elevation", "m", "Its height; by default the lowest of what feeds it.");

    /// <param name="unit">The owner.</param>
    /// <param name="ports">Those that share its pressure.</param>
    /// <param name="venting">Whether it is open, if that is known.</param>
    public Passage(Unit unit, List<FluidPort> ports, Venting venting)
    {
        Unit = unit;
        Ports = ports;
        Venting = venting;
        IsOpen = venting == Venting.Open;
        foreach (FluidPort port in ports) port.Passage = this;
        unit.Context.Passages.Add(this);
    }

    public static Field[] Fields => [OpenField, ElevationField];

    public Unit Unit { get; }

    public Side Side => Ports.Count > 0 ? Ports[0].Side : Unit.Side;

    public List<FluidPort> Ports { get; }

    /// <summary>Outlets whose share is set. Each is like a pump with a set flow, and has no part in the pressure.</summary>
    public List<FluidPort> Taps { get; } = [];

    public IEnumerable<FluidPort> Outlets => Ports.Where(port => !port.IsInlet).Concat(Taps);

    public Demand? Demand { get; set; }

    /// <summary>As the file or the type has it.</summary>
    public Venting Venting { get; }

    /// <summary>As the network has decided.</summary>
    public bool IsOpen { get; set; }

    /// <summary>It is closed, and something may drive a flow through it against an arrow.</summary>
    public bool MayReverse { get; set; }

    /// <summary>It is vented in fact, and not only taken to be for want of a pressure.</summary>
    public bool IsVented { get; init; }

    /// <summary>It is a pipe fitting: vessels that it joins with no link between have one pressure.</summary>
    public bool JoinsVessels { get; init; }

    /// <summary>The height that the file or the type gives.</summary>
    public Expr? StatedElevation { get; init; }

    /// <summary>Where the file may give it.</summary>
    public Setting? ElevationSetting { get; init; }

    public Expr Elevation { get; set; }

    public PortPressure? Pressure { get; set; }

    /// <summary>The equation that says that what enters leaves, with the net outflow as its residual.</summary>
    public Equation? Balance { get; set; }

    /// <summary>For a passage that is a full vessel: the constraint that keeps it full.</summary>
    public Equation? ConstantVolume { get; set; }

    /// <summary>For a passage that holds nothing and has several ways in: their mix.</summary>
    public State? Mix { get; set; }

    /// <summary>Whether a flow law decides what enters it, and no set flow.</summary>
    public bool IsFedByLaw { get; set; }

    /// <summary>The absolute pressure.</summary>
    public Late AbsolutePressure => field ??= Unit.Late("pressure");

    /// <summary>The piezometric pressure at its elevation.</summary>
    public Late Piezometric => field ??= Unit.Late("piezometric pressure");

    /// <summary>The supply of whatever its taps draw on in the end.</summary>
    public Late Supply => field ??= Unit.Late("supply");

    /// <summary>1 if it is closed, and a vessel feeds it with no link between, so that it can take whatever it asks for.</summary>
    public Late IsOnVessel => field ??= Unit.Late("is on a vessel");

    /// <summary>A unit in a line, which the file may vent or place.</summary>
    public static Passage InLine(Unit unit, List<FluidPort> ports, Venting unstated = Venting.Unstated)
    {
        Setting open = unit[OpenField];
        Venting venting = !open.IsGiven ? unstated : open.Flag() ? Venting.Open : Venting.Closed;
        return new Passage(unit, ports, venting)
        {
            IsVented = open.IsGiven && venting == Venting.Open,
            StatedElevation = unit[ElevationField].ValueIfGiven(),
            ElevationSetting = unit[ElevationField],
        };
    }

    /// <summary>A unit that is open to the air by its nature.</summary>
    public static Passage Vented(Unit unit, List<FluidPort> ports) => new(unit, ports, Venting.Open) { IsVented = true };

    public void AddTap(FluidPort outlet)
    {
        Taps.Add(outlet);
        outlet.Passage = this;
    }

    /// <summary>Whether a port shares its pressure with the others.</summary>
    public bool IsClosedAt(FluidPort port) => !IsOpen && !Taps.Contains(port);

    /// <summary>Its pressure less a given absolute one, without the round-off of either.</summary>
    public Expr Over(Expr absolute)
    {
        Late difference = Unit.Late("pressure");
        Unit.Context.AfterNetwork(() => difference.Define(Pressure!.Over(Side.Hydrostatics.At(Elevation, absolute))));
        return difference.Value;
    }

    public void ExposePressure(string name = "pressure") => Unit.ExposeOnRequest(name, () => AbsolutePressure.Value, Dimension.Pressure);
}
