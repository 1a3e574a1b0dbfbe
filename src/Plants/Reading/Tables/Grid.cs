using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Delimited text as rows of cells (RFC 4180), kept as offsets so that a message can point at any cell. Empty rows are
/// left out. A quote counts only at the start of a cell: the inch mark in a note must not swallow the rows after it.
/// </summary>
internal sealed class Grid
{
    private readonly string text;

    /// <summary>For each cell of each row in turn, the index in the text of the separator or line end after it.</summary>
    private readonly int[] cellEnds;

    // For each row: where it starts in the text, where in cellEnds, and on which line.
    private readonly int[] rowStarts;
    private readonly int[] firstCells;
    private readonly int[] lines;

    private Grid(string text, char separator, string file, int mostRows, int mostCells)
    {
        this.text = text;
        Separator = separator;
        File = file;
        cellEnds = new int[mostCells];
        rowStarts = new int[mostRows];
        firstCells = new int[mostRows + 1];
        lines = new int[mostRows];
    }

    public string File { get; }

    public char Separator { get; }

    public int Rows { get; private set; }

    /// <summary>A cell without its quotes and the spaces round it; empty beyond the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            if (column >= Width(row)) return [];
            ReadOnlySpan<char> cell = text.AsSpan(Start(row, column)..cellEnds[firstCells[row] + column]).Trim();
            // ="007" is how an export tells a spreadsheet that a cell is text.
            return cell switch
            {
                ['"', .. var quoted, '"'] => quoted.Trim(),
                ['=', '"', .. var quoted, '"'] => quoted.Trim(),
                _ => cell,
            };
        }
    }

    public static Grid? Split(string text, char separator, string file, Diagnostics diagnostics)
    {
        const int HeaderAndLastLine = 2;
        int mostRows = text.AsSpan().Count('\n') + 1;
        int mostCells = text.AsSpan().Count(separator) + mostRows;
        if (mostRows > Limits.TableRows + HeaderAndLastLine || mostCells > Limits.TableCells)
        {
            ReportTooLarge(file, diagnostics);
            return null;
        }

        var grid = new Grid(text, separator, file, mostRows, mostCells);
        return grid.Fill(diagnostics) ? grid : null;
    }

    public static void ReportTooLarge(string file, Diagnostics diagnostics) => diagnostics.Error(new(file, 0, 0),
        $"The table is over the limit of {Limits.TableRows:N0} rows, {Limits.TableColumns:N0} columns "
        + $"or {Limits.TableCells:N0} cells.",
        "Keep only the period and the columns that the run uses.");

    public int Width(int row) => firstCells[row + 1] - firstCells[row];

    /// <summary>The first column of a row that holds anything.</summary>
    public int FirstFilled(int row)
    {
        int column = 0;
        while (column < Width(row) - 1 && this[row, column].IsEmpty) column++;
        return column;
    }

    /// <summary>How many cells of a row pass a test.</summary>
    public int Count(int row, Func<ReadOnlySpan<char>, bool> test)
    {
        int count = 0;
        for (int column = 0; column < Width(row); column++)
            if (test(this[row, column])) count++;
        return count;
    }

    /// <summary>The first column of a row whose cell passes a test.</summary>
    public int? Find(int row, Func<ReadOnlySpan<char>, bool> test)
    {
        for (int column = 0; column < Width(row); column++)
            if (test(this[row, column])) return column;
        return null;
    }

    public int Filled(int row) => Count(row, cell => !cell.IsEmpty);

    public SourcePosition At(int row, int column) =>
        new(File, lines[row], Start(row, Math.Min(column, Width(row) - 1)) - rowStarts[row] + 1);

    private int Start(int row, int column) => column == 0 ? rowStarts[row] : cellEnds[firstCells[row] + column - 1] + 1;

    private bool Fill(Diagnostics diagnostics)
    {
        int position = 0;
        int line = 1;
        while (position < text.Length)
        {
            if (!ReadRow(ref position, ref line, diagnostics)) return false;
            if (Width(Rows) > Limits.TableColumns)
            {
                ReportTooLarge(File, diagnostics);
                return false;
            }

            // The next row takes the place of an empty one.
            if (!this[Rows, FirstFilled(Rows)].IsEmpty) Rows++;
        }

        return true;
    }

    private bool ReadRow(ref int position, ref int line, Diagnostics diagnostics)
    {
        rowStarts[Rows] = position;
        lines[Rows] = line++;
        int cell = firstCells[Rows];
        int end;
        do
        {
            int quoteEnd = EndOfQuotes(position);
            ReadOnlySpan<char> quoted = text.AsSpan(position..quoteEnd);
            if (HoldsRowOfData(quoted))
            {
                diagnostics.Error(new(File, lines[Rows], position - rowStarts[Rows] + 1),
                    "This quote runs on over rows of data.", "Close it on its own line, or remove it.");
                return false;
            }

            line += quoted.Count('\n');
            int length = text.AsSpan(quoteEnd).IndexOfAny(Separator, '\n');
            end = length < 0 ? text.Length : quoteEnd + length;
            cellEnds[cell++] = end;
            position = end + 1;
        }
        while (end < text.Length && text[end] == Separator);

        firstCells[Rows + 1] = cell;
        return true;
    }

    /// <summary>Whether a line of it starts with a digit, and a separator follows.</summary>
    private bool HoldsRowOfData(ReadOnlySpan<char> quoted)
    {
        for (int i = 1; i < quoted.Length; i++)
            if (quoted[i - 1] == '\n' && char.IsAsciiDigit(quoted[i])) return quoted[i..].Contains(Separator);
        return false;
    }

    /// <summary>
    /// The index after the closing quote, if the cell that starts here is properly quoted; otherwise its start.
    /// </summary>
    private int EndOfQuotes(int start)
    {
        int end = start;
        while (end < text.Length && text[end] == ' ') end++;
        if (end == text.Length || text[end] != '"') return start;

        // A doubled quote stands for one, and does not close the cell.
        while (end < text.Length && text[end] == '"')
        {
            int closing = text.IndexOf('"', end + 1);
            if (closing < 0) return start;
            end = closing + 1;
        }

        bool textFollows = text.AsSpan(end).TrimStart(' ') is [var next, ..] && next != Separator && next != '\n';
        return textFollows ? start : end;
    }
}
