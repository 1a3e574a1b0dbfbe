using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;

namespace Flowsheet.Units.Vessels;

/// <summary>Plug flow as N stirred cells: (V / N) dc_i/dt = q (c_i-1 - c_i) + (V / N) r(c_i). They share a duty or a jacket equally.</summary>
internal sealed class Pfr() : UnitType("pfr", "A tubular reactor, as equal stirred cells in series.")
{
    public static readonly Field CellCount = new("cells", FieldKind.Count, "The number of cells.") { Range = FieldRange.Positive };

    public override IReadOnlyList<Field> Fields => [Cstr.Volume, CellCount, Cstr.Initial, .. Surroundings.Fields];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Dilute, FluidModel.Mixture)) return;
        var surroundings = new Surroundings(unit);
        List<Terminal> inlets = unit.Inlets(), outlets = unit.Outlets();
        var initial = Composition.Read(unit.Site, unit[Cstr.Initial]);
        Holdup[] cells = Cells.InSeries(unit, "cell", unit[CellCount].Count(), unit.Read(Cstr.Volume), initial, inlets, outlets, surroundings.Imposed);
        surroundings.AddMatter(cells);
        surroundings.AddHeat(cells, 1, unit[Cstr.Initial]);
        Cells.Close(unit, cells, cells[^1]);
        unit.PassesSuction = true;
        unit.ExposeFlow("flow", outlets);
    }
}
