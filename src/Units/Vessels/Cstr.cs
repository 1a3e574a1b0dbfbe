using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units.Vessels;

/// <summary>d(amount)/dt = in - out + V r, with V = volume. The one outflow that nothing else sets follows from that constraint.</summary>
internal sealed class Cstr() : UnitType("cstr", "A stirred vessel that is always full; with no streams, a batch reactor.")
{
    public static readonly Field Initial = Field.Group("initial", "The content at the start.", Composition.Fixed);
    public static readonly Field Volume = new("volume", "m^3", "The volume of liquid.") { Range = FieldRange.Positive };

    public override IReadOnlyList<Field> Fields => [Volume, Initial, .. Surroundings.Fields];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Dilute, FluidModel.Mixture)) return;
        var surroundings = new Surroundings(unit);
        List<Terminal> inlets = unit.Inlets(least: 0), outlets = unit.Outlets(least: 0);
        var initial = Composition.Read(unit.Site, unit[Initial]);
        var liquid = Holdup.Full(unit, "", unit.Read(Volume), initial, surroundings.Imposed, isOpen: unit.Terminals.Count > 0);
        liquid.Connect(inlets);
        liquid.Connect(outlets);
        surroundings.AddMatter(liquid);
        surroundings.AddHeat(liquid, 1, unit[Initial]);
        liquid.Close();
        unit.PassesSuction = true;
        unit.Expose("volume", liquid.Volume, Dimension.Volume);
        unit.ExposeFlow("flow", outlets);
    }
}
