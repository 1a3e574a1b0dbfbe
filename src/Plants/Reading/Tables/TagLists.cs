using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// A historian often exports one list for several tags, with a column that says whose value each row has.
/// Read as one signal, that would leap between the tags.
/// </summary>
internal sealed class TagLists(TableSource source, TimeAxis axis)
{
    /// <summary>Of a column's different values, in a message.</summary>
    public const int MostListed = 8;

    private readonly int[] rows = axis.Rows;

    /// <summary>Applies the key <c>where</c>. Null after an error.</summary>
    public static TableSource? Choose(TableSource source, Diagnostics diagnostics)
    {
        foreach (var (name, wanted) in source.Options.Where)
        {
            if (source.Headers.Named(name, "where", diagnostics, source.NamedAt) is not { } column) return null;
            TableSource all = source;
            int[] rows = Array.FindAll(all.Rows, row => all[row, column].SequenceEqual(wanted));
            if (rows.Length == 0)
                rows = Array.FindAll(all.Rows, row => all[row, column].Equals(wanted, StringComparison.OrdinalIgnoreCase));
            if (rows.Length == 0)
            {
                const int MostSearched = 200;
                diagnostics.Error(source.NamedAt, $"No row has '{wanted}' in {column.Label}.",
                    Suggest.Fix(wanted, source.Distinct(column, MostSearched)));
                return null;
            }

            source.Notes.Add($"{rows.Length} of {all.Rows.Length} rows have '{wanted}' in {column.Label}.");
            source = all with { Rows = rows };
        }

        return source;
    }

    /// <summary>Reports rows that belong to several tags. True if that is an error, and not only a warning.</summary>
    public bool Refuse(bool runsBackwards, Diagnostics diagnostics)
    {
        foreach (Header column in source.Headers.All.Except(axis.Columns.All))
        {
            if (!MayHoldTags(column) || FirstChange(column) is not { } change) continue;

            List<string> tags = source.Distinct(column, MostListed + 1);
            string listed = string.Join(", ", tags.Take(MostListed)) + (tags.Count > MostListed ? ", ..." : "");
            string found = $"The rows belong to several tags in {column.Label} ({listed})";
            string fix = $"Choose one beside 'file': where: {{{column.Name}: \"{tags[0]}\"}}";
            SourcePosition at = source.At(rows[change], column);

            // Measurements may be replicates, and a name that changes now and then may be a shift's or a batch's.
            bool isSignal = !source.Options.AreMeasurements;
            bool timesClash = runsBackwards || (isSignal && SharesTime(column));
            if (timesClash || (isSignal && InterleavesInstruments(column, tags)))
            {
                diagnostics.Error(at, timesClash ? $"{found}, so the same time comes twice or runs backwards." : $"{found}.", fix);
                return true;
            }

            diagnostics.Warning(at, $"{found}, but are all read as one series. {fix}");
        }

        return false;
    }

    /// <summary>A column in which no name comes twice, and no time either, only labels its rows.</summary>
    private bool MayHoldTags(Header column)
    {
        bool isTitled = Titles.IsTag(column.Title) || Titles.IsSource(column.Title);
        if (!isTitled) return HoldsText(column) && AlternatesAtEveryTime(column);
        return source.Repeats(column) || Returns(column) || SharesTime(column);
    }

    /// <summary>An instrument's tag has letters and a number, as FI101 has.</summary>
    private bool InterleavesInstruments(Header column, List<string> tags) =>
        Titles.IsTag(column.Title)
        && HoldsText(column)
        && tags.TrueForAll(tag => tag.Any(char.IsAsciiDigit))
        && Returns(column);

    private bool HoldsText(Header column) =>
        source.FirstValue(column) is [var first, ..] cell && char.IsLetter(first) && !Cells.CouldBeTime(cell);

    private bool Differs(Header column, int i, int j) => !source[rows[i], column].SequenceEqual(source[rows[j], column]);

    private int? FirstChange(Header column)
    {
        for (int i = 1; i < rows.Length; i++)
            if (Differs(column, i, 0) && !source[rows[i], column].IsEmpty && !source[rows[0], column].IsEmpty) return i;
        return null;
    }

    /// <summary>Whether the first row's tag comes again after another.</summary>
    private bool Returns(Header column)
    {
        for (int i = 2; i < rows.Length; i++)
            if (!Differs(column, i, 0) && Differs(column, i - 1, 0)) return true;
        return false;
    }

    /// <summary>
    /// Whether tags have rows at the same times. One tag that hands over to another at a jump does not count.
    /// </summary>
    private bool SharesTime(Header column)
    {
        bool IsSharedAt(int i) => axis.Times[i] == axis.Times[i - 1] && Differs(column, i, i - 1);

        if (rows.Length < 2) return false;
        bool alternates = Returns(column) && !source.Repeats(column);
        return IsSharedAt(1) || (alternates && Enumerable.Range(1, rows.Length - 1).Count(IsSharedAt) > 1);
    }

    /// <summary>Unlike a note beside steps, whose first and last times come once.</summary>
    private bool AlternatesAtEveryTime(Header column)
    {
        double[] times = axis.Times;
        if (times.Length < 4 || times[0] != times[1] || times[^1] != times[^2]) return false;
        return !source.Repeats(column) && Returns(column);
    }
}
