using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>A given flow, or a reservoir.</summary>
internal sealed class Source() : UnitType("source", "A feed with a set flow, or a reservoir at a head or pressure.")
{
    private static readonly Field Flow = new("flow", FieldKind.Number, "The flow, by volume, mass or moles.") { Varies = true };

    public override IReadOnlyList<Field> Fields => [Flow, Reservoir.Head, Reservoir.Pressure, Reservoir.Elevation, .. Composition.Varying];

    public override void Write(Unit unit)
    {
        var feed = Composition.Read(unit, unit.Settings);
        foreach (string key in feed.Lacking) unit.Settings.Missing(key);
        Field? kind = unit.Settings.OneOf(needed: true, Flow, Reservoir.Head, Reservoir.Pressure);
        List<FluidPort> outlets = unit.Connect(PortSpec.Out);

        if (kind == Flow)
        {
            Expr flow = unit[Flow].Value(StateVariables.FlowConversions(feed.State));
            unit.Equate(outlets.Flow(), flow, "set flow");
            foreach (FluidPort outlet in outlets) outlet.SetFlow = flow;
        }
        else if (kind is not null) Reservoir.Hold(unit, kind, outlets, feed.State);

        outlets.Offer(feed.State);
        unit.Ledger.IsBoundary = true;
        unit.Show("", feed.State);
        unit.ExposeFlow("flow", outlets);
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.Out];
}
