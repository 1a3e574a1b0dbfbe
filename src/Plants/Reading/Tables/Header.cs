using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>What the header says about one column.</summary>
internal sealed class Header
{
    /// <summary>
    /// The units that may stand in a title with no brackets. No check of dimensions would notice their loss.
    /// </summary>
    private static readonly string[] Fractions = ["wt%", "mol%", "%", "‰", "ppmv", "ppmw", "ppm", "ppbv", "ppb"];

    /// <summary>What a concentration is often counted as. The N of mg N/L is nitrogen, not a newton.</summary>
    private static readonly string[] Substances = ["N", "P", "C", "S", "O2", "COD", "BOD", "TSS", "CaCO3"];

    private readonly List<string> titles = [];

    public Header(Grid grid, HeaderBlock block, int index)
    {
        Index = index;
        int row = block.NameRow;
        // Under a blank name, the cell of another row is the name.
        if (grid[row, index].IsEmpty) row = block.OtherRows.FirstOrDefault(other => !grid[other, index].IsEmpty, row);
        At = grid.At(row, index);
        Text = HeaderText.Clean(grid[row, index]);
        (Title, string? bracketed) = HeaderText.Split(Text);
        Name = HeaderText.AsName(Title);
        UnitCell = block.UnitRow is { } units ? HeaderText.Clean(grid[units, index]) : "";
        OtherTexts = [.. block.OtherRows
            .Where(other => other != row && !grid[other, index].IsEmpty)
            .Select(other => HeaderText.Clean(grid[other, index]))];

        if (bracketed is not null) ReadUnit(bracketed);
        ReadUnitRow();
        foreach (string other in OtherTexts) ReadOtherRow(other);
        if (Unit is null && UnitFault is null) ReadUnitInTitle();
    }

    public int Index { get; }

    public SourcePosition At { get; }

    /// <summary>The whole cell of the row of names.</summary>
    public string Text { get; }

    /// <summary>The text before its brackets.</summary>
    public string Title { get; }

    /// <summary>The title as an expression can write it.</summary>
    public string Name { get; }

    /// <summary>Its cell in the row of units.</summary>
    public string UnitCell { get; }

    /// <summary>Its cells in the rest of the header.</summary>
    public IReadOnlyList<string> OtherTexts { get; }

    /// <summary>What else it answers to.</summary>
    public IReadOnlyList<string> OtherTitles => titles;

    public Measure? Unit { get; private set; }

    /// <summary>Why a unit that it seems to give cannot be read.</summary>
    public string? UnitFault { get; private set; }

    /// <summary>A warning about its unit, to be given if the column is used.</summary>
    public string? Doubt { get; private set; }

    /// <summary>Whether the flowsheet gave the unit.</summary>
    public bool IsUnitStated { get; private set; }

    public bool HasUnitOfTime => Unit?.Dimension == Dimension.Time;

    /// <summary>What messages call the column.</summary>
    public string Label => Title.Length > 0 ? $"'{Title}'" : $"column {Index + 1}";

    /// <summary>The flowsheet's word counts over the header's.</summary>
    public void State(Measure unit)
    {
        bool contradicts = Unit is { Text.Length: > 0 } own && Differ(own, unit);
        Doubt = contradicts ? $"The header gives {Label} in {Unit!.Text}, but 'columns' says {unit.Text}, which counts." : null;
        Unit = unit;
        UnitFault = null;
        IsUnitStated = true;
    }

    /// <summary>Takes a unit that the file gives elsewhere than in this column's header.</summary>
    public void Adopt(string unit)
    {
        ReadUnit(unit);
        Doubt = UnitFault is null ? null : Ignoring(unit);
        UnitFault = null;
    }

    private static bool Differ(Measure a, Measure b)
    {
        const double RoundOff = 1e-12;
        return a.Dimension != b.Dimension || a.Offset != b.Offset || Math.Abs(a.Factor / b.Factor - 1) > RoundOff;
    }

    /// <summary>Of mg N/L, the N and the unit without it.</summary>
    private static (string Substance, string Unit)? SplitSubstance(string unit)
    {
        int massEnd = unit.IndexOf('g') + 1;
        int slash = unit.IndexOf('/');
        if (slash < massEnd || unit[..massEnd] is not ("g" or "mg" or "ug" or "\u00B5g" or "\u03BCg" or "kg")) return null;
        string substance = unit[massEnd..slash].TrimStart(' ', '.', '·', '-');
        return Substances.Contains(substance) ? (substance, unit[..massEnd] + unit[slash..]) : null;
    }

    /// <summary>A unit at the end of a title, as in "Q m3/h", "Level, mm" and "Level in mm"; but not the h of "Tank h".</summary>
    private static string? UnitAtEnd(string title)
    {
        int start = title.AsSpan().LastIndexOfAny(' ', ',') + 1;
        if (start == 0 || start == title.Length) return null;
        string last = title[start..];
        bool isSetOff = title[..start].TrimEnd() is [.., ',' or '/'] or [.., ' ', 'i', 'n'];
        bool isCompound = last.AsSpan().ContainsAny('/', '°');
        return (isSetOff || isCompound) && Measure.TryParse(last, out _, out _) ? last : null;
    }

    private string Ignoring(string text) =>
        $"'{text}' is not read as the unit of {Label}, so its values are pure numbers. "
        + $"Give the unit beside 'file': columns: {{{Name}: UNIT}}";

    private void ReadUnit(string text)
    {
        _ = Measure.TryParse(text, out Measure? unit, out string? advice);
        if (SplitSubstance(text) is var (substance, plain))
        {
            unit = null;
            advice = $"'{text}' counts the mass of {substance}. "
                + $"If the component is counted that way too, the unit is {plain}.";
        }

        Unit = unit;
        UnitFault = advice;
    }

    private void ReadUnitRow()
    {
        string below = HeaderText.Unbracketed(UnitCell);
        Measure? above = Unit;
        if (below.Length == 0 || (below == "-" && above is not null)) return;
        ReadUnit(below);
        if (Unit is null || above is null || !Differ(above, Unit)) return;
        Unit = null;
        UnitFault = $"The header gives {above.Text}, but the row of units {below}.";
    }

    private void ReadOtherRow(string text)
    {
        var (title, bracketed) = HeaderText.Split(text);
        titles.Add(title);
        if (Unit is not null || UnitFault is not null) return;
        if (bracketed is not null) Adopt(bracketed);
        else Doubt ??= Ignoring(text);
    }

    private void ReadUnitInTitle()
    {
        string[] words = Title.Split([' ', ',', '_'], StringSplitOptions.RemoveEmptyEntries);
        bool IsInTitle(string unit) => unit.Contains('%') ? Title.Contains(unit) : words.Skip(1).Contains(unit);

        string? fraction = Fractions.FirstOrDefault(IsInTitle);
        if (fraction is not null)
        {
            ReadUnit(fraction);
            titles.Add(Title.Replace(fraction, " ").Trim());
            Doubt = $"The values of {Label} are read in {fraction}. To confirm that, put the unit in brackets, or in 'columns'.";
        }
        else if (UnitAtEnd(Title) is { } last)
        {
            Doubt = Ignoring(last);
        }
    }
}
