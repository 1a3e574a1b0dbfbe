using System.Text;
using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>A column's heading: its whole text, the title before its unit, and why a unit that it seems to give cannot be read.</summary>
internal sealed class Header(int index, string text, string title, SourcePosition at)
{
    public int Index => index;

    public string Text => text;

    public string Title => title;

    public SourcePosition At => at;

    /// <summary>The title as an expression can write it: "Flow rate" is Flow_rate.</summary>
    public string Name { get; } = Headers.AsName(title);

    public Measure? Unit { get; set; }

    public string? UnitFault { get; set; }
}

/// <summary>The names and units of a table's columns.</summary>
internal sealed class Headers
{
    private readonly Dictionary<string, List<Header>> byKey = [];
    private readonly List<string> names = [];

    public Headers(Grid grid, Layout layout, IReadOnlyDictionary<string, Measure> units, Diagnostics diagnostics, SourcePosition usedAt)
    {
        Time = Read(grid, layout, layout.TimeIndex);
        for (int column = layout.TimeIndex + 1; column < grid.Width(layout.HeaderRow); column++)
        {
            Header header = Read(grid, layout, column);
            if (header.Title.Length == 0) continue;
            names.Add(header.Name);
            Index(Key(header.Title), header);
            if (Key(header.Text) != Key(header.Title)) Index(Key(header.Text), header);
        }
        foreach ((string name, Measure unit) in units) GiveUnit(name, unit, diagnostics, usedAt);
    }

    public Header Time { get; }

    public IReadOnlyList<string> Names => names;

    /// <summary>The columns of exactly this name; or, if there are none, those that differ in letter case and punctuation only.</summary>
    public IReadOnlyList<Header> Matching(string name)
    {
        if (!byKey.TryGetValue(Key(name), out List<Header>? loose)) return [];
        if (loose.FindAll(header => header.Title == name || header.Text == name) is { Count: > 0 } exact) return exact;
        return loose.FindAll(header => header.Name == name) is { Count: > 0 } named ? named : loose;
    }

    public static string Key(string name) => AsName(name).Replace('.', '_').Trim('_').ToLowerInvariant();

    public static string AsName(string title)
    {
        title = Reading.Text.Names.Normalize(title);
        var name = new StringBuilder();
        for (int start = 0, previous = 0; start < title.Length; start++)
        {
            int end = Reading.Text.Names.End(title, start);
            if (end == start) continue;
            if (name.Length > 0) name.Append(start == previous + 1 && title[previous] == '.' ? '.' : '_');
            name.Append(title, start, end - start);
            start = previous = end;
        }
        return name.ToString();
    }

    public static string Unbracketed(ReadOnlySpan<char> cell) => (cell.Length > 0 && UnitStart(cell) == 0 ? cell[1..^1] : cell).ToString();

    /// <summary>The bracket that the last character closes, or -1.</summary>
    private static int UnitStart(ReadOnlySpan<char> text)
    {
        if (text is [.., ']']) return text.LastIndexOf('[');
        for (int i = text.Length - 1, depth = 0; i >= 0 && text[^1] == ')'; i--)
        {
            depth += text[i] == ')' ? 1 : text[i] == '(' ? -1 : 0;
            if (depth == 0) return i;
        }
        return -1;
    }

    private static Header Read(Grid grid, Layout layout, int column)
    {
        // A leading apostrophe is how a spreadsheet is told that "-x" is text.
        string text = Typography.Plain(grid[layout.HeaderRow, column].TrimStart(column == 0 ? "#' " : "'").ToString().Replace("\"\"", "\""));
        int open = UnitStart(text);
        bool hasUnit = open > 0 && text[..(open + 1)] != "der(";
        var header = new Header(column, text, hasUnit ? text[..open].TrimEnd() : text, grid.At(layout.HeaderRow, column));
        string? advice = null, below = layout.UnitRow >= 0 ? Unbracketed(grid[layout.UnitRow, column]) : "";
        Measure? unit = null;
        if (hasUnit) _ = Measure.TryParse(text[(open + 1)..^1], out unit, out advice);
        if (below.Length > 0 && !(below == "-" && unit is not null))
        {
            Measure? above = unit;
            if (Measure.TryParse(below, out unit, out advice) && above is not null && Differ(above, unit))
                (unit, advice) = (null, $"The header gives {above.Text}, but the row under it {below}.");
        }
        (header.Unit, header.UnitFault) = (unit, advice);
        return header;
    }

    private static bool Differ(Measure a, Measure b) => a.Dimension != b.Dimension || a.Offset != b.Offset || Math.Abs(a.Factor / b.Factor - 1) > 1e-12;

    private void Index(string key, Header header)
    {
        if (!byKey.TryAdd(key, [header])) byKey[key].Add(header);
    }

    private void GiveUnit(string name, Measure unit, Diagnostics diagnostics, SourcePosition usedAt)
    {
        IReadOnlyList<Header> found = name == Time.Title ? [Time] : Matching(name);
        if (found.Count == 0 && (Key(name) == Key(Time.Title) || Key(name) is "time" or "t")) found = [Time];
        if (found.Count == 0)
            diagnostics.Error(usedAt, $"'columns' gives a unit for '{name}', but the table has no such column.", Suggest.Fix(name, [Time.Name, .. names]));
        foreach (Header header in found)
        {
            if (header.Unit is { } own && Differ(own, unit))
                diagnostics.Error(header.At, $"The header gives '{name}' in {own.Text}, but 'columns' at {usedAt} says {unit.Text}.",
                    "Remove the one that is wrong.");
            (header.Unit, header.UnitFault) = (unit, null);
        }
    }
}
