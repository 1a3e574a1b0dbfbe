using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Routing;

namespace Flowsheet.Units.Links;

/// <summary>One head; the flows sum to zero, which <see cref="Network"/> writes; what leaves is the mix of what enters.</summary>
internal sealed class Junction() : UnitType("junction", "A closed node of a pipe network.")
{
    private static readonly Field Elevation = new("elevation", "m", "Its height.") { Default = "0" };

    public override IReadOnlyList<Field> Fields => [Elevation];

    public override void Write(Unit unit)
    {
        List<Terminal> all = [.. unit.Inlets(least: 0), .. unit.Outlets(least: 0)];
        if (all.Count == 0 && !unit.HasBrokenStream) unit.Refuse($"No stream enters or leaves {unit.Name}.");
        var content = Mixing.Of(unit, all, eitherWay: true);
        unit.NodeElevation = unit.Read(Elevation);
        foreach (Terminal terminal in all)
        {
            terminal.Offer(content);
            terminal.Elevation = unit.NodeElevation.Value;
        }

        unit.Show("", new Sample(content));
        var head = unit.Alias("head");
        unit.NodeHead = head;
        unit.Expose("head", head.Value, unit.Fluid.Model == FluidModel.Gas ? Measures.Dimension.Pressure : Measures.Dimension.Length);
    }
}
