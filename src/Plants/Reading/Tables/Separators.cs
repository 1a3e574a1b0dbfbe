namespace Flowsheet.Reading.Tables;

/// <summary>Works out what stands between the cells of a CSV file.</summary>
internal static class Separators
{
    // The comma is last because it may also be a decimal mark.
    private const string Candidates = "\t;|,";

    /// <summary>The first candidate that gives a header and splits a good share of the rows under it.</summary>
    public static char Find(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4 && Candidates.Contains(text[4])) return text[4];
        int end = 0;
        for (int line = 0; line < 1000 && end < 1 << 20 && end < text.Length; line++)
            end = text.IndexOf('\n', end) is >= 0 and int found ? found + 1 : text.Length;
        string sample = text[..Math.Min(end, 1 << 22)];
        int[] scores = new int[Candidates.Length];
        int best = 0;
        for (int i = 0; i < scores.Length; i++) best = Math.Max(best, scores[i] = Score(sample, Candidates[i]));
        for (int i = 0; i < scores.Length; i++)
            if (2 * scores[i] > best) return Candidates[i];
        return sample.Contains(';') ? ';' : ',';
    }

    private static int Score(string sample, char separator)
    {
        if (!sample.Contains(separator) || Grid.Split(sample, separator, "", new Diagnostics()) is not { } grid || Layout.Find(grid) is not { } layout)
            return 0;
        int score = 0;
        for (int row = layout.FirstDataRow; row < grid.Rows; row++)
            if (grid.Width(row) > 1 && Layout.IsTime(grid[row, layout.TimeIndex])) score++;
        return score;
    }
}
