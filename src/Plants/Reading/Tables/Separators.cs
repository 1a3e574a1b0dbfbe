namespace Flowsheet.Reading.Tables;

/// <summary>Works out what stands between the cells of a CSV file.</summary>
internal static class Separators
{
    // The comma is last because it may also be a decimal mark.
    private const string Candidates = "\t;|,";

    /// <summary>How Excel is told the separator, on the first line.</summary>
    private const string Declaration = "sep=";

    // The start of the file, which is split once for each candidate.
    private const int LinesProbed = 1000;
    private const int CharactersProbed = 4 << 20;

    /// <summary>
    /// The first candidate that gives a header, and splits over half as many rows under it as the best does.
    /// </summary>
    public static char Find(string text)
    {
        bool declares = text.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase) && text.Length > Declaration.Length;
        if (declares && Candidates.Contains(text[Declaration.Length])) return text[Declaration.Length];

        string start = StartOf(text);
        int[] scores = [.. Candidates.Select(separator => RowsSplit(start, separator))];
        int best = scores.Max();
        if (best == 0) return start.Contains(';') ? ';' : ',';
        return Candidates[Array.FindIndex(scores, score => 2 * score > best)];
    }

    private static string StartOf(string text)
    {
        int limit = Math.Min(text.Length, CharactersProbed);
        int end = 0;
        for (int line = 0; line < LinesProbed && end < limit; line++)
        {
            int lineEnd = text.IndexOf('\n', end, limit - end);
            end = lineEnd < 0 ? limit : lineEnd + 1;
        }

        return text[..end];
    }

    private static int RowsSplit(string text, char separator)
    {
        if (!text.Contains(separator) || Grid.Split(text, separator, "", new Diagnostics()) is not { } grid) return 0;
        if (LayoutFinder.Find(grid) is not { } layout) return 0;
        int count = 0;
        for (int row = layout.FirstDataRow; row < grid.Rows; row++)
            if (grid.Width(row) > 1 && Cells.CouldBeTime(grid[row, layout.KeyColumn])) count++;
        return count;
    }
}
