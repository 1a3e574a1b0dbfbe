using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;

namespace Flowsheet.Units.Vessels;

/// <summary>Equal stirred cells in series.</summary>
internal static class Cells
{
    /// <summary>Cells named prefix1, prefix2 and so on, from the inlets to the outlets. The caller adds to them and closes them.</summary>
    public static Holdup[] InSeries(
        Unit unit, string prefix, int count, Expr volume, Composition initial, List<Terminal> inlets, List<Terminal> outlets, Expr?[]? imposed = null)
    {
        var cells = new Holdup[count];
        for (int i = 0; i < count; i++) cells[i] = Holdup.Full(unit, $"{prefix}{i + 1}", volume / count, initial, imposed);
        cells[0].Connect(inlets);
        for (int i = 1; i < count; i++) Holdup.Join(cells[i - 1], cells[i], mayReverse: true);
        cells[^1].Connect(outlets);
        return cells;
    }

    /// <summary>The initial content of a pipe or an exchanger: a temperature or fractions that are not given are those of what first arrives.</summary>
    public static Composition Primed(Unit unit, Setting initial, List<Terminal> inlets)
    {
        var read = Composition.Read(unit.Site, initial);
        for (int k = 0; k < read.Content.Length && inlets.Count > 0; k++)
        {
            if (read.Lacks(unit.Fluid, k) is null) continue;
            Expr arriving = Formula.Sum(inlets.Select(inlet => inlet.Arriving[k])) / inlets.Count;
            (read.Content[k], read.Given[k]) = (unit.Model.AtStart(arriving, read.Content[k], unit.About("initial content")), initial);
        }

        return read;
    }

    /// <summary>Closes the cells, and shows the unit as having their total amounts and the content of its outlet.</summary>
    public static void Close(Unit unit, Holdup[] cells, Holdup outlet)
    {
        foreach (Holdup cell in cells) cell.Close();
        unit.Show("", new Sample(outlet.Content) { Temperature = outlet.Sample.Temperature });
        unit.Expose("volume", () => new Readout(Formula.Sum(cells.Select(cell => cell.Volume)), Measures.Dimension.Volume));
        Expr InAll(string name) => Formula.Sum(cells.Select(cell => unit.Fluid.Read(cell.Sample, name)!.Value));
        foreach (string name in unit.Fluid.Components.Select(component => $"amount.{component.Name}").Append("mass"))
            unit.Expose(name, () => unit.Fluid.Read(outlet.Sample, name)! with { Value = InAll(name) });
    }
}
