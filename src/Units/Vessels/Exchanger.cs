using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units.Vessels;

/// <summary>Two rows of N stirred cells that flow in opposite directions. Each facing pair exchanges (UA / N) (T_counter - T).</summary>
internal sealed class Exchanger() : UnitType("exchanger", "A counter-current heat exchanger.")
{
    private static readonly Field Ua = new("ua", "W/K", "The heat transfer coefficient times the area.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Volume = new("volume", "m^3", "The volume of each side.") { Range = FieldRange.Positive };
    private static readonly Field Initial =
        Field.Group("initial", "Both sides at the start; each is at its inlet's temperature if none is given.", Composition.Fixed);

    public override IReadOnlyList<Field> Fields => [Ua, Volume, Pfr.CellCount, Initial, Reaction.Choice];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Dilute, FluidModel.Mixture) || !unit.NeedsEnergy()) return;
        int count = unit[Pfr.CellCount].Count();
        Expr volume = unit.Read(Volume), conductance = unit.Read(Ua) / count, heat = 0;
        Holdup[] Side(string prefix, List<Terminal> inlets, List<Terminal> outlets) =>
            Cells.InSeries(unit, prefix, count, volume, Cells.Primed(unit, unit[Initial], inlets), inlets, outlets);

        List<Terminal> inlets = unit.Inlets(), outlets = unit.Outlets();
        Holdup[] main = Side("cell", inlets, outlets);
        Holdup[] counter = Side("counter_cell", unit.Inlets("counter_in", isDefault: false), unit.Outlets("counter_out", isDefault: false));
        for (int i = 0; i < count; i++)
        {
            Holdup facing = counter[count - 1 - i];
            Expr passed = conductance * (facing.Temperature - main[i].Temperature);
            main[i].Add(unit.Fluid.Energy, passed);
            facing.Add(unit.Fluid.Energy, -passed);
            heat += passed;
        }

        Holdup.React(unit, [.. main, .. counter]);
        Cells.Close(unit, [.. main, .. counter], main[^1]);
        unit.PassesSuction = true;
        unit.Expose("heat", heat, Dimension.Power);
        unit.ExposeFlow("flow", outlets);
    }
}
