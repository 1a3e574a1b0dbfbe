using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Where the header and the data stand among titles, comments and totals. UnitRow is -1 if units have no row of their own.</summary>
internal sealed record Layout(Grid Grid, int HeaderRow, int UnitRow, int FirstDataRow, int TimeIndex)
{
    /// <summary>The data start at the first row that begins with a time and has a row of names above it.</summary>
    public static Layout? Find(Grid grid)
    {
        for (int row = 0, above = -1, twoAbove = -1, spoilt = -1, names = 0; row < grid.Rows; row++)
        {
            int first = grid.FirstFilled(row), filled = grid.Filled(row);
            // numpy writes its header as a comment, but a comment under a header is only that.
            bool remark = grid[row, 0] is ['#', ..] && above >= 0 && grid[above, 0] is not ['#', ..] && filled != names;
            if (IsTime(grid[row, first]))
            {
                if (above >= 0) return Under(grid, twoAbove, above, spoilt < 0 ? row : spoilt);
            }
            else if (above >= 0 && grid.Width(row) == grid.Width(above) && names >= filled && HoldsNumber(grid, row))
            {
                // A row of data whose time is mistyped, unless a header is still to come.
                if (spoilt < 0) spoilt = row;
            }
            else if ((filled > 1 || first > 0) && !remark) (twoAbove, above, spoilt, names) = (above, row, -1, filled);
        }
        return null;
    }

    public static bool IsTime(ReadOnlySpan<char> cell) => CellNumber.Marks(cell) != DecimalMarks.Neither || Timestamp.TryParse(cell, out _)
        || (cell.LastIndexOf(' ') is > 0 and int space && CellNumber.Marks(cell[..space]) != DecimalMarks.Neither
            && cell[space..] is " s" or " min" or " h" or " d");

    /// <summary>The rows that hold data: not comments, repeats of the header, or lines of text at the end.</summary>
    public int[] DataRows(Diagnostics diagnostics)
    {
        int end = Grid.Rows, count = 0, named = Grid.Width(HeaderRow), shortRow = -1, longRow = -1;
        while (end > FirstDataRow + 1 && IsFooter(end - 1)) end--;
        if (end < Grid.Rows && !IsComment(end))
            diagnostics.Warning(Grid.At(end, TimeIndex), "The rows from here on do not start with a time, and are left out.");
        while (named > 1 && Grid[HeaderRow, named - 1].IsEmpty) named--;
        int[] rows = new int[end - FirstDataRow];
        for (int row = FirstDataRow; row < end; row++)
        {
            if (IsComment(row) || Repeats(row, HeaderRow) || (UnitRow >= 0 && Repeats(row, UnitRow))) continue;
            rows[count++] = row;
            if (Grid.Width(row) < named && shortRow < 0) shortRow = row;
            int wider = Grid.Width(row) > Grid.Width(FirstDataRow) ? row : FirstDataRow;
            if (Grid.Width(row) != Grid.Width(FirstDataRow) && Grid.Width(wider) > Grid.Width(HeaderRow) && longRow < 0) longRow = wider;
            if (Surplus(row, named) is not { } column) continue;
            diagnostics.Error(Grid.At(row, column), $"This row has more cells than the {named} that the header names.", Grid.Separator == ','
                ? "If these are decimal commas or thousands, separate the cells by semicolons or put the numbers in quotes."
                : "Name every column, and put text that holds the separator in quotes.");
            break;
        }
        if (shortRow >= 0) diagnostics.Warning(Grid.At(shortRow, 0), "This row has fewer cells than the header. The last ones are taken as gaps.");
        if (longRow >= 0 && Grid.Separator == ',')
            diagnostics.Warning(Grid.At(longRow, 0),
                "This row has more commas than the header and some other rows. A decimal comma would shift its cells.");
        return count == rows.Length ? rows : rows[..count];
    }

    private static Layout Under(Grid grid, int twoAbove, int above, int row)
    {
        int time = grid.FirstFilled(row);
        bool units = twoAbove >= 0 && grid.Filled(twoAbove) >= grid.Filled(above) && HoldsUnits(grid, above, time);
        int header = units ? twoAbove : above;
        // pandas and R put a row number with no name before the first real column.
        bool numbered = grid[header, time].IsEmpty && grid[row, time] is "0" or "1" && IsTime(grid[row, time + 1]);
        return new(grid, header, units ? above : -1, row, numbered ? time + 1 : Math.Min(time, grid.FirstFilled(header)));
    }

    private static bool HoldsNumber(Grid grid, int row)
    {
        for (int column = 1; column < grid.Width(row); column++)
            if (CellNumber.Marks(grid[row, column]) != DecimalMarks.Neither) return true;
        return false;
    }

    private static bool HoldsUnits(Grid grid, int row, int time)
    {
        string first = Headers.Unbracketed(grid[row, time]);
        bool timeUnit = Measure.TryParse(first, out Measure? unit, out _) && (unit.Dimension == Dimension.Time || unit.Dimension.IsNone);
        if (!timeUnit && !first.Contains("yy", StringComparison.OrdinalIgnoreCase) && !first.Contains(":mm", StringComparison.OrdinalIgnoreCase))
            return false;
        for (int column = time + 1; column < grid.Width(row); column++)
        {
            ReadOnlySpan<char> cell = grid[row, column];
            if (cell is ['[', .., ']'] || (cell is not ("" or "1") && Measure.TryParse(Headers.Unbracketed(cell), out _, out _))) return true;
        }
        return false;
    }

    private bool IsComment(int row) => Grid[row, 0] is ['#', ..] or ['/', '/', ..] && Grid[row, 0] is not ['#', '#' or (>= 'A' and <= 'Z'), ..];

    // "Total" and "Exported on 3 May", but not a mistyped time such as "O.5" or "Mar 32 2024" beside a value.
    private bool IsFooter(int row)
    {
        ReadOnlySpan<char> cell = Grid[row, TimeIndex];
        return IsComment(row)
            || (!cell.IsEmpty && !IsTime(cell) && (!cell.ContainsAnyInRange('0', '9') || (Grid.Filled(row) == 1 && char.IsLetter(cell[0]))));
    }

    private bool Repeats(int row, int original)
    {
        for (int column = 0; column < Grid.Width(row); column++)
            if (!Grid[row, column].SequenceEqual(Grid[original, column])) return false;
        return true;
    }

    // A note beside the table does no harm, but an extra number, or any cell pushed past the header's end, means that cells have shifted.
    private int? Surplus(int row, int named)
    {
        for (int column = named; column < Grid.Width(row); column++)
        {
            ReadOnlySpan<char> cell = Grid[row, column];
            if (!cell.IsEmpty && (column >= Grid.Width(HeaderRow) || (Grid.Separator == ',' && char.IsAsciiDigit(cell[0])))) return column;
        }
        return null;
    }
}
