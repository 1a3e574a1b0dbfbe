using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Links;

/// <summary>
/// A head in m, or for a gas a pressure in Pa. It is kept in two parts, so that a thin film over a high floor is
/// not lost in round-off when two heads are subtracted.
/// </summary>
/// <param name="Datum">The least that it can be.</param>
/// <param name="Height">How far it is over that.</param>
/// <param name="Supply">1 while there is fluid to draw here, falling to 0 as that runs out.</param>
internal sealed record Head(Expr Datum, Expr Height, Expr Supply)
{
    /// <summary>
    /// The supply when this fraction of the last film is left. It starts as a square: a trickle holds the film a hair
    /// over zero, and at a corner there an implicit method would overshoot and come back for ever.
    /// </summary>
    public static Expr SupplyAt(Expr fraction)
    {
        Expr x = Clamp(fraction, 0, 1);
        return x * x;
    }

    public Expr Total => Datum + Height;

    public Expr Over(Head other) => Datum - other.Datum + (Height - other.Height);
}

/// <summary>A unit with one inlet and one outlet, whose flow follows from the heads at its ends.</summary>
internal abstract class LinkType(string name, string summary) : UnitType(name, summary)
{
    public static readonly Field Elevation = new("elevation", "m", "Where it ends in air; by default the elevation of what feeds it.");

    public sealed override void Write(Unit unit)
    {
        List<Terminal> inlets = unit.Inlets(most: 1), outlets = unit.Outlets(most: 1);
        if (inlets.Count != 1 || outlets.Count != 1)
        {
            unit.Refuse();
            return;
        }

        var link = new Link(unit, inlets[0], outlets[0]);
        unit.ExposeFlow("flow", inlets);
        Write(unit, link);
        if (link.HoldsLiquid) return;
        link.Inlet.Offer(link.Outlet.Arriving);
        link.Outlet.Offer(link.Inlet.Arriving);
        unit.Show("", new Sample(link.Outlet.Stream.Content));
    }

    protected abstract void Write(Unit unit, Link link);
}

/// <summary>What a flow law is written in terms of. <see cref="Network"/> later ties it to the heads around it.</summary>
internal sealed class Link
{
    /// <summary>Laws whose slope would be infinite at zero are smoothed within this head, in m.</summary>
    private const double Smoothing = 1e-7;
    private const double WaterColumn = 9806.65;

    private readonly Unit unit;
    private readonly Variable drop;
    private readonly Variable inletHead;
    private readonly Variable outletHead;

    public Link(Unit unit, Terminal inlet, Terminal outlet)
    {
        (this.unit, Inlet, Outlet, inlet.Link, outlet.Link) = (unit, inlet, outlet, this, this);
        (drop, inletHead, outletHead) = (unit.Alias("head_loss"), unit.Alias("inlet head"), unit.Alias("outlet head"));
        Passing = unit.Unknown("flow", unit.Site.NominalFlow).Value;
        inlet.OwnInflow = Passing;
        Elevation = unit[LinkType.Elevation].ValueIfGiven();
    }

    public Terminal Inlet { get; }

    public Terminal Outlet { get; }

    public Expr? Elevation { get; set; }

    /// <summary>The content that arrives at the inlet, for use in a flow law.</summary>
    public Expr[] Before => field ??= Copied(Inlet.Arriving);

    public Expr[] After => field ??= Copied(Outlet.Arriving);

    public bool IsGas => unit.Fluid.Model == FluidModel.Gas;

    /// <summary>Inlet minus outlet: a head, or for a gas a pressure.</summary>
    public Expr Drop => drop.Value;

    public Dimension DropDimension => IsGas ? Dimension.Pressure : Dimension.Length;

    /// <summary>In the unit of <see cref="Drop"/>.</summary>
    public double Width => IsGas ? Smoothing * WaterColumn : Smoothing;

    /// <summary>How much <see cref="Drop"/> a metre of the upstream fluid is.</summary>
    public Expr DropPerMetre => IsGas ? Density * unit.Site.Gravity : 1;

    public Expr CarrierPerVolume => Upstream((content, pressure) =>
        unit.Fluid is Gas gas ? gas.MolarDensity(unit.Model, Max(pressure, Width)) : 1 / unit.Fluid.FlowPerCarrier(content));

    public Expr MassPerCarrier
    {
        get
        {
            if (!unit.Fluid.HasMass) unit.Settings.Error($"The flow through {unit.Name} depends on the gas's density.", "Give every component a 'molar_mass'.");
            return Upstream((content, _) => unit.Fluid.MassPerCarrier(content));
        }
    }

    public Expr Density => MassPerCarrier * CarrierPerVolume;

    /// <summary>The flow of carrier while both ends have fluid to give.</summary>
    public Expr Flow { get; set; }

    /// <summary>The flow of carrier that really passes.</summary>
    public Expr Passing { get; }

    public bool IsOneWay { get; set; }

    /// <summary>A pump: it can draw a port dry whatever the heads.</summary>
    public bool Lifts { get; set; }

    /// <summary>The flow does not depend on the heads.</summary>
    public bool IsSet { get; set; }

    /// <summary>It has holdups of its own, whose balances give its outflow.</summary>
    public bool HoldsLiquid { get; set; }

    public Unit Unit => unit;

    /// <summary>sign(drop) f(|drop|), straight within the smoothing width.</summary>
    public Expr Signed(Func<Expr, Expr> ofSize)
    {
        Expr size = Max(Width, Abs(Drop));
        return ofSize(size) * (Drop / size);
    }

    public Expr Root => SignedRoot(Drop, Width);

    public void ExposeLoss() => unit.Expose("head_loss", Drop, DropDimension);

    public void SetHeads(Head before, Head after) => (drop.Definition, inletHead.Definition, outletHead.Definition) = (before.Over(after), before.Total, after.Total);

    private Expr Upstream(Func<Expr[], Expr, Expr> property) =>
        Lifts ? property(Before, inletHead.Value) : If(Less(Drop, 0), property(After, outletHead.Value), property(Before, inletHead.Value));

    /// <summary>At a junction the content depends on the flows in turn, so a law works with a relaxed copy of it.</summary>
    private Expr[] Copied(Expr[] content)
    {
        Expr[] copy = [.. content];
        foreach (Component component in unit.Fluid.Model == FluidModel.Dilute ? [] : unit.Fluid.Components)
        {
            Variable fraction = unit.Unknown($"upstream.{component.Name}", 1);
            fraction.Start = unit.Fluid.Default[component.Quantity];
            unit.Equate(copy[component.Quantity] = fraction.Value, content[component.Quantity], "upstream content", EquationKind.Relaxed);
        }

        return copy;
    }
}
