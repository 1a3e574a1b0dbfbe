using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>A table's columns, and how they are found by name.</summary>
internal sealed class Headers
{
    private readonly List<Header> all = [];
    private readonly Dictionary<string, List<Header>> byTitle = [];
    private readonly Dictionary<string, List<Header>> byOtherTitle = [];

    public Headers(Layout layout)
    {
        for (int column = layout.FirstColumn; column < layout.HeaderWidth; column++)
        {
            var header = new Header(layout.Grid, layout.Header, column);
            all.Add(header);
            Index(byTitle, [header.Title, header.Text], header);
            Index(byOtherTitle, header.OtherTitles, header);
        }
    }

    /// <summary>From left to right.</summary>
    public IReadOnlyList<Header> All => all;

    /// <summary>Columns such as "Status", which say how far another's values can be trusted.</summary>
    public List<Header> OfQuality => field ??= all.FindAll(header => Titles.IsQuality(header.Title));

    /// <summary>Columns that give another's unit row by row.</summary>
    public List<Header> OfUnits => field ??= all.FindAll(header => Titles.IsUnit(header.Title));

    /// <summary>What <c>columns</c> gives for "time", where no column has that name.</summary>
    public Measure? UnitOfTime { get; private set; }

    /// <summary>The same for names that differ only in letter case and punctuation.</summary>
    public static string Key(string name) => HeaderText.AsName(name).Replace('.', '_').Trim('_').ToLowerInvariant();

    /// <summary>The columns of exactly this name; or, if there are none, those that come closest.</summary>
    /// <param name="name">As the user wrote it.</param>
    /// <param name="among">Which columns count, if not all.</param>
    public IReadOnlyList<Header> Matching(string name, Predicate<Header>? among = null)
    {
        among ??= _ => true;
        string key = Key(name);
        List<Header> loose = byTitle.GetValueOrDefault(key)?.FindAll(among) ?? [];
        if (loose.Count == 0) return byOtherTitle.GetValueOrDefault(key)?.FindAll(among) ?? [];
        if (loose.FindAll(header => header.Title == name || header.Text == name) is { Count: > 0 } exact) return exact;
        return loose.FindAll(header => header.Name == name) is { Count: > 0 } named ? named : loose;
    }

    /// <summary>The one column of a name that a key of the flowsheet gives, or null after an error.</summary>
    public Header? Named(string name, string key, Diagnostics diagnostics, SourcePosition usedAt)
    {
        if (Matching(name) is [var first, ..]) return first;
        diagnostics.Error(usedAt, $"'{key}' names '{name}', but the table has no such column.", FixFor(name));
        return null;
    }

    /// <summary>Applies the key <c>columns</c>.</summary>
    public void State(IReadOnlyDictionary<string, Measure> units, Diagnostics diagnostics, SourcePosition usedAt)
    {
        foreach (var (name, unit) in units)
        {
            IReadOnlyList<Header> found = Matching(name);
            // The T of a temperature is not the t of time.
            bool meansTime = Key(name) is "time" or "t" or "" && unit.Dimension == Dimension.Time;
            if (meansTime && !found.Any(header => Titles.IsTime(header.Title)))
            {
                UnitOfTime = unit;
                continue;
            }

            if (found.Count == 0)
                diagnostics.Error(usedAt, $"'columns' gives a unit for '{name}', but the table has no such column.", FixFor(name));
            foreach (Header header in found) header.State(unit);
        }
    }

    private static void Index(Dictionary<string, List<Header>> index, IEnumerable<string> titles, Header header)
    {
        foreach (string key in titles.Where(title => title.Length > 0).Select(Key).Distinct())
            if (!index.TryAdd(key, [header])) index[key].Add(header);
    }

    private string? FixFor(string name) =>
        Suggest.Fix(name, all.Select(header => header.Name).Where(known => known.Length > 0));
}
