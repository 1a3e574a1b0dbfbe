using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Links;
using Flowsheet.Units.Matter;

namespace Flowsheet.Units.Routing;

/// <summary>A given flow, or a given head: H = (p - 101325 Pa) / (density g).</summary>
internal sealed class Source() : UnitType("source", "A feed with a set flow, or a reservoir at a head or pressure.")
{
    public static readonly Field HeadField = new("head", "m", "The head of a liquid reservoir.") { Varies = true };
    public static readonly Field Pressure =
        new("pressure", "Pa", "The absolute pressure of a reservoir; barg and psig are gauge.") { Range = FieldRange.NonNegative, Varies = true };

    private static readonly Field Flow = new("flow", FieldKind.Number, "The flow, by volume, mass or moles.") { Varies = true };

    public override IReadOnlyList<Field> Fields => [Flow, HeadField, Pressure, .. Composition.Varying];

    public override void Write(Unit unit)
    {
        var feed = Composition.Read(unit.Site, unit.Settings);
        foreach (string key in feed.Lacking(unit.Fluid)) unit.Settings.Missing(key);
        Field? kind = unit.Settings.OneOf(needed: true, Flow, HeadField, Pressure);
        List<Terminal> outlets = unit.Outlets();
        if (kind == Flow)
        {
            Expr flow = unit[Flow].Value(unit.Fluid.FlowConversions(feed.Content));
            unit.Equate(Mixing.FlowOf(outlets), flow, "set flow");
            unit.Site.NoteSetFlow(flow);
        }
        else if (kind is not null) MakeReservoir(unit, kind, outlets, feed.Content);

        foreach (Terminal outlet in outlets) outlet.Offer(feed.Content);
        unit.Ledger.IsBoundary = true;
        unit.Show("", new Sample(feed.Content));
        unit.ExposeFlow("flow", outlets);
    }

    public static void MakeReservoir(Unit unit, Field kind, List<Terminal> terminals, Expr[] content)
    {
        Fluid fluid = unit.Fluid;
        Expr given = unit.Read(kind);
        if (kind == HeadField && fluid is Gas) unit[kind].Error("A gas has no head.", "Give a 'pressure'.");
        Expr head = kind == HeadField || fluid is Gas ? given
            : (given - Fluid.Atmosphere) * fluid.FlowPerCarrier(content) / (fluid.MassPerCarrier(content) * unit.Site.Gravity);
        foreach (Terminal terminal in terminals) terminal.Head = new Head(head, 0, 1);
        unit.Expose(kind.Name, given, kind.Dimension);
    }
}
