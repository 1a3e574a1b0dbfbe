namespace Flowsheet.Reading.Tables;

/// <summary>Where the header and the data stand among titles, comments and totals.</summary>
/// <param name="Grid">The file.</param>
/// <param name="Header">The rows that head the data.</param>
/// <param name="FirstDataRow">The first row under them that is not a comment.</param>
/// <param name="FirstColumn">Those before it are empty.</param>
/// <param name="KeyColumn">The first that could be time. A row with something else there is no row of data.</param>
internal sealed record Layout(Grid Grid, HeaderBlock Header, int FirstDataRow, int FirstColumn, int KeyColumn)
{
    private readonly int[] headerRows = [.. Header.Rows];

    /// <summary>The cells of the header's longest row, empty ones too.</summary>
    public int HeaderWidth => headerRows.Max(Grid.Width);

    /// <summary>The rows that hold data: not comments, repeats of the header, or lines of text at the end.</summary>
    public int[] DataRows(Diagnostics diagnostics)
    {
        int end = Grid.Rows;
        while (end > FirstDataRow + 1 && IsFooter(end - 1)) end--;
        int firstText = Enumerable.Range(end, Grid.Rows - end).FirstOrDefault(row => !IsComment(row), -1);
        if (firstText >= 0)
            diagnostics.Warning(Grid.At(firstText, KeyColumn), "The rows from here on have no time, and are left out.");
        WarnOfRowsAbove(diagnostics);

        List<int> rows = new(end - FirstDataRow);
        for (int row = FirstDataRow; row < end; row++)
            if (!IsComment(row) && !RepeatsHeader(row)) rows.Add(row);
        CheckWidths(rows, diagnostics);
        return [.. rows];
    }

    /// <summary>A row such as "Span" or "Scale" may say something about the values.</summary>
    private void WarnOfRowsAbove(Diagnostics diagnostics)
    {
        for (int row = Header.NameRow + 1; row < FirstDataRow; row++)
        {
            if (IsComment(row) || headerRows.Contains(row) || Grid.Find(row, CellNumber.IsNumber) is null) continue;
            diagnostics.Warning(Grid.At(row, FirstColumn),
                $"The row '{Grid[row, Grid.FirstFilled(row)]}' has no time, and is left out.");
        }
    }

    private void CheckWidths(List<int> rows, Diagnostics diagnostics)
    {
        int width = HeaderWidth;
        int named = width;
        while (named > 1 && Array.TrueForAll(headerRows, row => Grid[row, named - 1].IsEmpty)) named--;

        foreach (int row in rows)
        {
            if (ShiftedCell(row, named, width) is not { } column) continue;
            string fix = Grid.Separator == ','
                ? "If these are decimal commas or thousands, separate the cells by semicolons or put the numbers in quotes."
                : "Name every column, and put text that holds the separator in quotes.";
            diagnostics.Error(Grid.At(row, column), $"This row has more cells than the {named} that the header names.", fix);
            return;
        }

        int shorter = rows.FindIndex(row => Grid.Width(row) < named);
        if (shorter >= 0)
        {
            diagnostics.Warning(Grid.At(rows[shorter], 0),
                "This row has fewer cells than the header. The last ones are taken as gaps.");
        }

        bool widthsDiffer = rows.Exists(row => Grid.Width(row) != Grid.Width(FirstDataRow));
        int longer = widthsDiffer && Grid.Separator == ',' ? rows.FindIndex(row => Grid.Width(row) > width) : -1;
        if (longer < 0) return;
        diagnostics.Warning(Grid.At(rows[longer], 0),
            "This row has more commas than the header and some other rows. A decimal comma would shift its cells.");
    }

    // A note beside the table does no harm, but an extra number, or any cell past the header's end, means that
    // cells have shifted.
    private int? ShiftedCell(int row, int named, int width)
    {
        for (int column = named; column < Grid.Width(row); column++)
        {
            ReadOnlySpan<char> cell = Grid[row, column];
            if (cell.IsEmpty) continue;
            if (column >= width || (Grid.Separator == ',' && char.IsAsciiDigit(cell[0]))) return column;
        }

        return null;
    }

    private bool IsComment(int row) => Cells.IsComment(Grid[row, 0]);

    // "Total" and "Exported on 3 May", but not a mistyped time such as "O.5" or "Mar 32 2024" beside a value.
    private bool IsFooter(int row)
    {
        if (IsComment(row)) return true;
        ReadOnlySpan<char> cell = Grid[row, KeyColumn];
        if (cell.IsEmpty) cell = Grid[row, FirstColumn];
        if (cell.IsEmpty || Cells.CouldBeTime(cell) || Cells.IsFormula(cell)) return false;
        return !cell.ContainsAnyInRange('0', '9') || (Grid.Filled(row) == 1 && char.IsLetter(cell[0]));
    }

    private bool RepeatsHeader(int row)
    {
        foreach (int original in headerRows)
        {
            int column = 0;
            while (column < Grid.Width(row) && Grid[row, column].SequenceEqual(Grid[original, column])) column++;
            if (column == Grid.Width(row)) return true;
        }

        return false;
    }
}
