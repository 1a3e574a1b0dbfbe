using Flowsheet.Units.Building;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>What enters leaves at once, mixed.</summary>
internal sealed class Mixer() : UnitType("mixer", "Joins streams, and holds nothing.")
{
    public override IReadOnlyList<Field> Fields => Passage.Fields;

    public override void Write(Unit unit)
    {
        List<FluidPort> inlets = unit.Connect(PortSpec.In);
        List<FluidPort> outlets = unit.Connect(PortSpec.Out);
        var passage = Passage.InLine(unit, [.. inlets, .. outlets]);
        var node = new Node(passage);

        unit.Show("", node.Entering);
        unit.ExposeFlow("flow", outlets);
        passage.ExposePressure();
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In, PortSpec.Out];
}
