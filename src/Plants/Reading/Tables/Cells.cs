namespace Flowsheet.Reading.Tables;

/// <summary>What one cell looks like, before it is known which column it belongs to.</summary>
internal static class Cells
{
    /// <summary>A shorter word, such as O or lO, may be a mistyped number.</summary>
    private const int ShortestLabel = 3;

    public static bool IsTimestamp(ReadOnlySpan<char> cell) => Timestamp.TryParse(cell, out _);

    /// <summary>A number, a timestamp, or a number with a unit of time.</summary>
    public static bool CouldBeTime(ReadOnlySpan<char> cell)
    {
        if (CellNumber.IsNumber(cell) || IsTimestamp(cell)) return true;
        int space = cell.LastIndexOf(' ');
        return space > 0 && cell[space..] is " s" or " min" or " h" or " d" && CellNumber.IsNumber(cell[..space]);
    }

    /// <summary>A word such as "Span" or "Total", which no slip of a time would give.</summary>
    public static bool IsLabel(ReadOnlySpan<char> cell) =>
        cell.Length >= ShortestLabel && !cell.ContainsAnyInRange('0', '9') && !CellNumber.IsGap(cell) && !IsFormula(cell);

    /// <summary>A spreadsheet's formula, in the place of its result.</summary>
    public static bool IsFormula(ReadOnlySpan<char> cell) => cell is ['=', _, ..];

    /// <summary>A spreadsheet's #DIV/0!, #NAME? or the like.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> cell) => cell is ['#', >= 'A' and <= 'Z', .., '!' or '?'];

    /// <summary>Whether it starts a comment. A spreadsheet's #N/A and ##### do not.</summary>
    public static bool IsComment(ReadOnlySpan<char> cell) =>
        cell is ['#', ..] or ['/', '/', ..] or ['*' or '%' or ';' or '!', ' ', ..]
        && cell is not ['#', '#' or (>= 'A' and <= 'Z'), ..];
}
