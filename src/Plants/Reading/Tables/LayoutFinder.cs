namespace Flowsheet.Reading.Tables;

/// <summary>Finds where the data start, under whatever titles, comments and settings an export puts first.</summary>
internal static class LayoutFinder
{
    public static Layout? Find(Grid grid)
    {
        if (ByLeadingTime(grid, from: 0) is not { } layout) return ByLongestRun(grid);

        // "Serial,Model" over "12345,X" is a block of settings, if another header follows at once and has more rows under it.
        while (IsNames(grid, layout.FirstDataRow + 1) && ByLeadingTime(grid, layout.FirstDataRow + 1) is { } later)
        {
            bool namesTime = HeaderBlock.NamesTime(grid, layout.Header.NameRow);
            if (namesTime || later.FirstDataRow + 1 == grid.Rows) break;
            layout = later;
        }

        return layout;
    }

    /// <summary>
    /// The usual table: the data start at the first row that begins with a time and has a row of names above it.
    /// </summary>
    private static Layout? ByLeadingTime(Grid grid, int from)
    {
        List<int> headings = [];
        int? firstSpoilt = null;
        for (int row = from; row < grid.Rows; row++)
        {
            int first = grid.FirstFilled(row);
            if (Cells.CouldBeTime(grid[row, first]))
            {
                if (headings.Count > 0) return Under(grid, headings, firstSpoilt ?? row, row);
            }
            else if (headings is [.., int above] && LooksLikeDataUnder(grid, above, row))
            {
                // Its time is mistyped, unless it is a row such as "Span" of the header, or a header is still to come.
                if (!Cells.IsLabel(grid[row, first]) || grid.Find(row, Cells.IsTimestamp) is not null) firstSpoilt ??= row;
            }
            else if (CouldBeHeading(grid, row, headings))
            {
                headings.Add(row);
                firstSpoilt = null;
            }
        }

        return null;
    }

    /// <summary>
    /// A table whose rows begin with text, such as a tag: the longest run of rows with numbers under a row with none.
    /// </summary>
    private static Layout? ByLongestRun(Grid grid)
    {
        List<int> headings = [];
        (int Headings, int Start, int Length) best = default;
        int start = 0;
        int length = 0;
        for (int row = 0; row < grid.Rows; row++)
        {
            if (!Cells.IsComment(grid[row, 0]) && grid.Find(row, Cells.CouldBeTime) is not null && !HeaderBlock.NamesTime(grid, row))
            {
                if (headings.Count == 0) continue;
                if (length++ == 0) start = row;
                bool continuesTable =
                    best.Length > 0 && grid.Width(start) == grid.Width(best.Start) && IsDated(grid, best.Start);
                if (length > best.Length && (start == best.Start || !continuesTable)) best = (headings.Count, start, length);
            }
            else if (CouldBeHeading(grid, row, headings))
            {
                headings.Add(row);
                length = 0;
            }
        }

        return best.Length == 0 ? null : Under(grid, headings[..best.Headings], best.Start, best.Start);
    }

    // With a value beside its time, which a setting such as "Start,2024-03-20" lacks.
    private static bool IsDated(Grid grid, int row) =>
        grid.Find(row, Cells.IsTimestamp) is not null && grid.Find(row, CellNumber.IsNumber) is not null;

    /// <param name="grid">The file.</param>
    /// <param name="headings">The rows above the data that could belong to a header.</param>
    /// <param name="firstDataRow">The first row of data, which may be mistyped.</param>
    /// <param name="soundRow">The first that is not.</param>
    private static Layout Under(Grid grid, List<int> headings, int firstDataRow, int soundRow)
    {
        int leading = grid.FirstFilled(soundRow);
        int key = Cells.CouldBeTime(grid[soundRow, leading])
            ? leading
            : grid.Find(soundRow, Cells.IsTimestamp) ?? grid.Find(soundRow, Cells.CouldBeTime)!.Value;
        var header = HeaderBlock.Among(grid, headings, leading, key);
        int firstColumn = Math.Min(leading, grid.FirstFilled(header.NameRow));
        return new Layout(grid, header, firstDataRow, firstColumn, key == leading ? firstColumn : key);
    }

    private static bool LooksLikeDataUnder(Grid grid, int heading, int row) =>
        grid.Width(row) == grid.Width(heading)
        && grid.Filled(row) <= grid.Filled(heading)
        && grid.Find(row, CellNumber.IsNumber) is not null
        && !HeaderBlock.NamesTime(grid, row);

    private static bool IsNames(Grid grid, int row) =>
        row < grid.Rows && grid.Filled(row) > 1 && grid.Find(row, Cells.CouldBeTime) is null;

    private static bool CouldBeHeading(Grid grid, int row, List<int> headings)
    {
        int filled = grid.Filled(row);
        if (filled == 1 && grid.FirstFilled(row) == 0) return false;

        // numpy writes its header as a comment, but a comment under a header is only that. A lone # heads row numbers.
        if (headings is not [.., int above] || grid[above, 0] is ['#', _, ..] or ['/', '/', ..]) return true;
        bool isComment = grid[row, 0] is ['/', '/', ..] || (grid[row, 0] is ['#', _, ..] && grid.Filled(above) != filled);
        return !isComment;
    }
}
