using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>A file whose header and rows have been found: what the readers of its times and values share.</summary>
/// <param name="Grid">Its cells.</param>
/// <param name="Headers">Its columns.</param>
/// <param name="Rows">The rows of data that count, in the file's order.</param>
/// <param name="Options">What the flowsheet says about it.</param>
/// <param name="NamedAt">Where the flowsheet names it.</param>
internal sealed record TableSource(Grid Grid, Headers Headers, int[] Rows, TableOptions Options, SourcePosition NamedAt)
{
    /// <summary>Whole sentences on what was decided in reading it, for a user who wants to check.</summary>
    public List<string> Notes { get; } = [];

    public ReadOnlySpan<char> this[int row, Header column] => Grid[row, column.Index];

    public SourcePosition At(int row, Header column) => Grid.At(row, column.Index);

    /// <summary>The first cell of a column that is not a gap, or nothing.</summary>
    public ReadOnlySpan<char> FirstValue(Header column)
    {
        foreach (int row in Rows)
            if (!CellNumber.IsGap(this[row, column])) return this[row, column];
        return [];
    }

    /// <summary>The first row whose cell in a column passes a test.</summary>
    public int? FindRow(Header column, Func<ReadOnlySpan<char>, bool> test)
    {
        foreach (int row in Rows)
            if (test(this[row, column])) return row;
        return null;
    }

    /// <summary>Whether two rows in turn have the same cell in a column.</summary>
    public bool Repeats(Header column)
    {
        for (int i = 1; i < Rows.Length; i++)
            if (this[Rows[i], column].SequenceEqual(this[Rows[i - 1], column])) return true;
        return false;
    }

    /// <summary>The different cells of a column, in order, as far as a number of them.</summary>
    public List<string> Distinct(Header column, int most)
    {
        List<string> found = [];
        foreach (int row in Rows)
        {
            if (found.Count == most) break;
            bool isNew = !this[row, column].IsEmpty;
            foreach (string known in found) isNew &= !this[row, column].SequenceEqual(known);
            if (isNew) found.Add(this[row, column].ToString());
        }

        return found;
    }
}
