using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>One pressure; the flows sum to zero, in any direction; what leaves is the mix of what enters.</summary>
internal sealed class Junction() : UnitType("junction", "A closed node of a pipe network.")
{
    private static readonly Field Elevation = new("elevation", "m", "Its height.") { Default = "0" };

    public override IReadOnlyList<Field> Fields => [Elevation];

    public override void Write(Unit unit)
    {
        List<FluidPort> ports = [.. unit.Connect(PortSpec.In.Optional), .. unit.Connect(PortSpec.Out.Optional)];
        if (ports.Count == 0 && !unit.HasBrokenStream) unit.Refuse($"No stream enters or leaves {unit.Name}.");

        Expr elevation = unit.Read(Elevation);
        var passage = new Passage(unit, ports, Venting.Closed)
        {
            JoinsVessels = true,
            StatedElevation = elevation,
            ElevationSetting = unit[Elevation],
        };
        var node = new Node(passage);

        Hydrostatics hydrostatics = unit.Hydrostatics;
        unit.Show("", node.Entering);
        unit.ExposeOnRequest(
            "head",
            () => hydrostatics.Head(passage.Piezometric.Value, elevation, node.Entering),
            hydrostatics.HeadDimension);
        passage.ExposePressure();
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In, PortSpec.Out];
}
