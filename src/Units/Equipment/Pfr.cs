using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>
/// Plug flow as N stirred cells: (V / N) dc_i/dt = q (c_i-1 - c_i) + (V / N) r(c_i). They share a duty or a jacket
/// equally.
/// </summary>
internal sealed class Pfr() : UnitType("pfr", "A tubular reactor, as equal stirred cells in series.")
{
    public override IReadOnlyList<Field> Fields =>
        [Cstr.Size, Cells.Count, Cells.Initial, Reactions.Choice, GasTransfer.Field, .. HeatTransfer.Fields, .. Passage.Fields];

    internal override Traits Needs => Traits.Liquid;

    internal override bool HoldsEveryComponent => true;

    public override void Write(Unit unit)
    {
        var heating = HeatTransfer.Read(unit);
        List<FluidPort> inlets = unit.Connect(PortSpec.In);
        List<FluidPort> outlets = unit.Connect(PortSpec.Out);
        var passage = Passage.InLine(unit, [.. inlets, .. outlets]);

        var initial = Composition.Read(unit, unit[Cells.Initial]);
        var spec = new VolumeSpec(unit, initial) { Part = "cell", HeldTemperature = heating.HeldTemperature };
        Volume[] cells = Cells.InSeries(spec, unit[Cells.Count].Count(), unit.Read(Cstr.Size), inlets, outlets);
        Reactions.RunIn(unit, cells);
        GasTransfer.AddTo(unit, cells);
        heating.AddTo(cells, unit[Cells.Initial]);
        Cells.Close(unit, cells, cells[^1]);
        cells[^1].Balance(passage);

        unit.ExposeFlow("flow", outlets);
        passage.ExposePressure();
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In, PortSpec.Out];

    internal override long StatesOf(Setting settings, Medium medium) => Cells.StatesOf(settings[Cells.Count], medium);
}
