using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>Two rows of N stirred cells that flow in opposite directions. Each facing pair exchanges (UA / N) (T_counter - T).</summary>
internal sealed class Exchanger() : UnitType("exchanger", "A counter-current heat exchanger.")
{
    private static readonly Field Ua =
        new("ua", "W/K", "The heat transfer coefficient times the area.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Size = new("volume", "m^3", "The volume of each side.") { Range = FieldRange.Positive };
    private static readonly Field Initial =
        Field.Group("initial", "Both sides at the start; each is at its inlet's temperature if none is given.", Composition.Fixed);

    public override IReadOnlyList<Field> Fields => [Ua, Size, Cells.Count, Initial, Reactions.Choice, .. Passage.Fields];

    internal override Traits Needs => Traits.Liquid;

    internal override bool NeedsEnergy => true;

    public override void Write(Unit unit)
    {
        int count = unit[Cells.Count].Count();
        var (main, mainPassage) = Row(unit, unit.Side, "cell", PortSpec.In, PortSpec.Out);
        var (counter, counterPassage) = Row(unit, unit.AddSide(), "counter_cell", PortSpec.CounterIn, PortSpec.CounterOut);

        Expr conductance = unit.Read(Ua) / count;
        Expr heat = 0;
        for (int i = 0; i < count; i++) heat += Wall.Between(counter[count - 1 - i], main[i], conductance);

        Reactions.RunIn(unit, [.. main, .. counter]);
        Cells.Close(unit, [.. main, .. counter], main[^1]);
        main[^1].Balance(mainPassage);
        counter[^1].Balance(counterPassage);

        unit.Expose("heat", heat, Dimension.Power);
        unit.ExposeFlow("flow", [.. mainPassage.Outlets]);
        mainPassage.ExposePressure();
        counterPassage.ExposePressure("counter_pressure");
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) =>
        [PortSpec.In, PortSpec.Out, PortSpec.CounterIn, PortSpec.CounterOut];

    internal override long StatesOf(Setting settings, Medium medium) => 2 * Cells.StatesOf(settings[Cells.Count], medium);

    private static (Volume[] Cells, Passage Passage) Row(Unit unit, Side side, string part, PortSpec inlet, PortSpec outlet)
    {
        List<FluidPort> inlets = unit.Connect(inlet, side);
        List<FluidPort> outlets = unit.Connect(outlet, side);
        var spec = new VolumeSpec(unit, Composition.Primed(unit, unit[Initial], inlets)) { Part = part, Side = side };
        Volume[] cells = Cells.InSeries(spec, unit[Cells.Count].Count(), unit.Read(Size), inlets, outlets);
        return (cells, Passage.InLine(unit, [.. inlets, .. outlets]));
    }
}
