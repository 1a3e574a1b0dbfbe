using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Parts;

/// <summary>Equal stirred cells in series.</summary>
internal static class Cells
{
    public static readonly Field Count = new("cells", FieldKind.Count, "The number of cells.") { Range = FieldRange.Positive };
    public static readonly Field Initial = Field.Group("initial", "The content at the start.", Composition.Fixed);

    /// <summary>The states of so many full cells as a field counts. A basis that is the size itself needs none.</summary>
    public static long StatesOf(Setting count, Medium medium) => (count.IsGiven ? count.Count() : 0) * StatesOfOne(medium);

    public static long StatesOfOne(Medium medium) => Math.Max(1, medium.Count - medium.FirstComponent);

    /// <summary>
    /// Cells from the inlets to the outlets, each named by its part and its number. The caller adds to them and
    /// closes them.
    /// </summary>
    public static Volume[] InSeries(VolumeSpec spec, int count, Expr size, List<FluidPort> inlets, List<FluidPort> outlets)
    {
        var cells = new Volume[count];
        for (int i = 0; i < count; i++) cells[i] = Volume.Full(spec with { Part = $"{spec.Part}{i + 1}" }, size / count);

        cells[0].Connect(inlets);
        for (int i = 1; i < count; i++) Volume.Join(cells[i - 1], cells[i], mayReverse: true);
        cells[^1].Connect(outlets);
        return cells;
    }

    /// <summary>Closes the cells, and shows the unit as having their total amounts and the state of its outlet.</summary>
    public static void Close(Unit unit, Volume[] cells, Volume outlet)
    {
        foreach (Volume cell in cells) cell.Close();
        unit.Show("", outlet.State.Flowing with { HeldTemperature = outlet.State.HeldTemperature });
        unit.Expose("volume", () => new Readout(Formula.Sum(cells, cell => cell.Size), Dimension.Volume));

        Expr InAll(string name) => Formula.Sum(cells, cell => StateVariables.Read(cell.State, name)!.Value);
        foreach (string name in unit.Medium.Components.Select(component => $"amount.{component.Name}").Append("mass"))
            unit.Expose(name, () => StateVariables.Read(outlet.State, name)! with { Value = InAll(name) });
    }
}
