using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>A unit with one inlet and one outlet, whose flow follows from the pressures at its ends.</summary>
internal abstract class LinkType(string name, string summary) : UnitType(name, summary)
{
    private static readonly PortSpec In = PortSpec.In with { IsSingle = true };
    private static readonly PortSpec Out = PortSpec.Out with { IsSingle = true };

    public sealed override void Write(Unit unit)
    {
        List<FluidPort> inlets = unit.Connect(In);
        List<FluidPort> outlets = unit.Connect(Out);
        if (inlets.Count != 1 || outlets.Count != 1)
        {
            unit.Refuse();
            return;
        }

        var link = new Link(unit, inlets[0], outlets[0]);
        unit.ExposeFlow("flow", inlets);
        int firstVariable = unit.Model.Variables.Count;
        Write(unit, link);
        link.FieldVariables = firstVariable..unit.Model.Variables.Count;
        unit.ExposeOnRequest("pressure_drop", () => link.Drive, Dimension.Pressure);
        if (link.HoldsLiquid) return;

        link.Inlet.PassOn(link.Outlet);
        link.Outlet.PassOn(link.Inlet);
        unit.Show("", link.Outlet.Stream.State);
    }

    internal sealed override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [In, Out];

    /// <summary>Gives the link its flow law.</summary>
    protected abstract void Write(Unit unit, Link link);
}
