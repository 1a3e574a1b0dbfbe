using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Delimited text as rows of cells (RFC 4180), kept as offsets so that a message can point at any cell. Empty rows are left out.
/// A quote counts only at the start of a cell: the inch mark in a note must not swallow the rows after it.
/// </summary>
internal sealed class Grid
{
    private readonly string text, file;
    private readonly int[] cellEnds, rowStarts, firstCells, lines;

    private Grid(string text, char separator, string file, int rows, int cells)
    {
        (this.text, Separator, this.file) = (text, separator, file);
        (cellEnds, rowStarts, firstCells, lines) = (new int[cells], new int[rows], new int[rows + 1], new int[rows]);
    }

    public char Separator { get; }

    public int Rows { get; private set; }

    /// <summary>A cell without its quotes and the spaces round it; empty beyond the end of its row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            if (column >= Width(row)) return [];
            ReadOnlySpan<char> cell = text.AsSpan()[Start(row, column)..cellEnds[firstCells[row] + column]].Trim();
            return cell is ['"', .., '"'] ? cell[1..^1].Trim() : cell is ['=', '"', .., '"'] ? cell[2..^1].Trim() : cell;
        }
    }

    public static Grid? Split(string text, char separator, string file, Diagnostics diagnostics)
    {
        int rows = text.AsSpan().Count('\n') + 1, cells = text.AsSpan().Count(separator) + rows;
        if (rows > Limits.TableRows + 2 || cells > Limits.TableCells)
        {
            ReportTooLarge(file, diagnostics);
            return null;
        }
        var grid = new Grid(text, separator, file, rows, cells);
        return grid.Fill(diagnostics) ? grid : null;
    }

    public static void ReportTooLarge(string file, Diagnostics diagnostics) => diagnostics.Error(new(file, 0, 0),
        $"The table is over the limit of {Limits.TableRows:N0} rows, {Limits.TableColumns:N0} columns or {Limits.TableCells:N0} cells.",
        "Keep only the period and the columns that the run uses.");

    public int Width(int row) => firstCells[row + 1] - firstCells[row];

    /// <summary>The first column of a row that holds anything.</summary>
    public int FirstFilled(int row)
    {
        int column = 0;
        while (column < Width(row) - 1 && this[row, column].IsEmpty) column++;
        return column;
    }

    public int Filled(int row)
    {
        int count = 0;
        for (int column = 0; column < Width(row); column++)
            if (!this[row, column].IsEmpty) count++;
        return count;
    }

    public SourcePosition At(int row, int column) => new(file, lines[row], Start(row, Math.Min(column, Width(row) - 1)) - rowStarts[row] + 1);

    private int Start(int row, int column) => column == 0 ? rowStarts[row] : cellEnds[firstCells[row] + column - 1] + 1;

    private bool Fill(Diagnostics diagnostics)
    {
        for (int position = 0, line = 1, cells = 0; position < text.Length; line++)
        {
            (rowStarts[Rows], lines[Rows]) = (position, line);
            do
            {
                int quoted = QuotedEnd(position);
                for (int i = position; i < quoted; i++)
                {
                    if (text[i] != '\n') continue;
                    line++;
                    if (!char.IsAsciiDigit(text[i + 1]) || !text.AsSpan(i, quoted - i).Contains(Separator)) continue;
                    diagnostics.Error(new(file, lines[Rows], position - rowStarts[Rows] + 1), "This quote runs on over rows of data.",
                        "Close it on its own line, or remove it.");
                    return false;
                }
                int length = text.AsSpan(quoted).IndexOfAny(Separator, '\n');
                position = (cellEnds[cells++] = length < 0 ? text.Length : quoted + length) + 1;
            }
            while (position <= text.Length && text[position - 1] == Separator);
            firstCells[Rows + 1] = cells;
            if (Width(Rows) > Limits.TableColumns)
            {
                ReportTooLarge(file, diagnostics);
                return false;
            }
            if (this[Rows, FirstFilled(Rows)].IsEmpty) cells = firstCells[Rows];
            else Rows++;
        }
        return true;
    }

    /// <summary>The index after the closing quote, if the cell that starts here is properly quoted; otherwise its start.</summary>
    private int QuotedEnd(int start)
    {
        int i = start;
        while (i < text.Length && text[i] == ' ') i++;
        if (i == text.Length || text[i] != '"') return start;
        do
        {
            i = text.IndexOf('"', i + 1) + 1;
            if (i == 0) return start;
        }
        while (i < text.Length && text[i] == '"');
        return text.AsSpan(i).TrimStart(' ') is [var next, ..] && next != Separator && next != '\n' ? start : i;
    }
}
