using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>
/// Fewer points with the same peaks: the first row, the last, and the least and greatest of each stretch of rows.
/// </summary>
internal sealed class Thinning
{
    private readonly long rowCount;
    private readonly long stretchLength;
    private readonly List<long> keptRows = [];
    private readonly List<double> keptValues = [];

    // Of the stretch under way.
    private (long Row, double Value) least;
    private (long Row, double Value) greatest;
    private long leftInStretch;

    private Thinning(long rowCount, int maxPoints)
    {
        this.rowCount = rowCount;
        long stretches = (maxPoints - 2) / 2;
        stretchLength = rowCount <= maxPoints ? 1 : (rowCount + stretches - 1) / stretches;
    }

    /// <summary>At most <paramref name="maxPoints"/> true rows of a column, in order.</summary>
    public static Curve Of(RowStore rows, int column, int maxPoints)
    {
        var thinning = new Thinning(rows.Count, maxPoints);
        long row = 0;
        for (int piece = 0; piece < rows.Pieces; piece++)
        {
            foreach (double value in rows.Read(column, piece)) thinning.Add(row++, value);
        }

        return new Curve(TimesAt(rows, thinning.keptRows), [.. thinning.keptValues]);
    }

    private static double[] TimesAt(RowStore rows, List<long> wanted)
    {
        var times = new double[wanted.Count];
        long firstRow = 0;
        int next = 0;
        for (int piece = 0; piece < rows.Pieces; piece++)
        {
            ReadOnlySpan<double> part = rows.Read(RowStore.Time, piece);
            for (; next < wanted.Count && wanted[next] < firstRow + part.Length; next++)
                times[next] = part[(int)(wanted[next] - firstRow)];
            firstRow += part.Length;
        }

        return times;
    }

    private void Add(long row, double value)
    {
        bool beginsStretch = leftInStretch == 0;
        if (beginsStretch) leftInStretch = stretchLength;
        if (beginsStretch || value < least.Value || double.IsNaN(least.Value)) least = (row, value);
        if (beginsStretch || value > greatest.Value || double.IsNaN(greatest.Value)) greatest = (row, value);
        leftInStretch--;

        bool isLast = row == rowCount - 1;
        if (row == 0) Keep((row, value));
        if (leftInStretch == 0 || isLast) KeepExtremes();
        if (isLast) Keep((row, value));
    }

    private void KeepExtremes()
    {
        bool leastIsFirst = least.Row < greatest.Row;
        Keep(leastIsFirst ? least : greatest);
        Keep(leastIsFirst ? greatest : least);
    }

    private void Keep((long Row, double Value) point)
    {
        if (keptRows.Count > 0 && keptRows[^1] >= point.Row) return;
        keptRows.Add(point.Row);
        keptValues.Add(point.Value);
    }
}
