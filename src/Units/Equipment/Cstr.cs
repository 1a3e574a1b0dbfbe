using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>dn/dt = in - out + V r, with V = volume. The one flow that nothing else sets follows from that constraint.</summary>
internal sealed class Cstr() : UnitType("cstr", "A stirred vessel that is always full; with no streams, a batch reactor.")
{
    public static readonly Field Size = new("volume", "m^3", "The volume of liquid.") { Range = FieldRange.Positive };

    public override IReadOnlyList<Field> Fields =>
        [Size, Cells.Initial, Reactions.Choice, GasTransfer.Field, .. HeatTransfer.Fields, .. Passage.Fields];

    internal override Traits Needs => Traits.Liquid;

    internal override bool HoldsEveryComponent => true;

    public override void Write(Unit unit)
    {
        var heating = HeatTransfer.Read(unit);
        List<FluidPort> inlets = unit.Connect(PortSpec.In.Optional);
        List<FluidPort> outlets = unit.Connect(PortSpec.Out.Optional);
        var passage = Passage.InLine(unit, [.. inlets, .. outlets]);

        var initial = Composition.Read(unit, unit[Cells.Initial]);
        var liquid = Volume.Full(new VolumeSpec(unit, initial) { HeldTemperature = heating.HeldTemperature }, unit.Read(Size));
        liquid.Connect(passage.Ports);
        Reactions.RunIn(unit, liquid);
        GasTransfer.AddTo(unit, liquid);
        heating.AddTo([liquid], unit[Cells.Initial]);
        liquid.Close();
        liquid.Balance(passage);

        unit.Expose("volume", liquid.Size, Dimension.Volume);
        unit.ExposeFlow("flow", outlets);
        passage.ExposePressure();
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In, PortSpec.Out];

    internal override long StatesOf(Setting settings, Medium medium) => Cells.StatesOfOne(medium);
}
