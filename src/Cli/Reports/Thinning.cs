using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>Fewer points with the same peaks: the first row, the last, and the least and greatest of each stretch of rows.</summary>
internal static class Thinning
{
    /// <summary>At most <paramref name="most"/> true rows of a column, in order.</summary>
    public static Curve Of(RowStore rows, int column, int most)
    {
        int size = (int)Math.Min(rows.Count, most), kept = 0;
        var places = new long[size];
        var values = new double[size];
        void Keep(long place, double value)
        {
            if (kept > 0 && places[kept - 1] >= place)
                return;
            places[kept] = place;
            values[kept++] = value;
        }

        long stretches = (most - 2) / 2, stride = rows.Count <= most ? 1 : (rows.Count + stretches - 1) / stretches;
        long row = 0, lowAt = 0, highAt = 0, left = 0;
        double low = double.NaN, high = double.NaN;
        for (int piece = 0; piece < rows.Pieces; piece++)
        {
            foreach (double value in rows.Read(column, piece))
            {
                if (row == 0)
                    Keep(row, value);
                if (left == 0)
                    (low, high, left) = (double.NaN, double.NaN, stride);
                if (value < low || double.IsNaN(low))
                    (low, lowAt) = (value, row);
                if (value > high || double.IsNaN(high))
                    (high, highAt) = (value, row);
                if (--left == 0 || row == rows.Count - 1)
                {
                    Keep(Math.Min(lowAt, highAt), lowAt < highAt ? low : high);
                    Keep(Math.Max(lowAt, highAt), lowAt < highAt ? high : low);
                }

                if (++row == rows.Count)
                    Keep(row - 1, value);
            }
        }

        Array.Resize(ref values, kept);
        return new Curve(TimesAt(rows, places, kept), values);
    }

    private static double[] TimesAt(RowStore rows, long[] places, int count)
    {
        var times = new double[count];
        long start = 0;
        for (int piece = 0, next = 0; piece < rows.Pieces; piece++)
        {
            var part = rows.Read(RowStore.Time, piece);
            for (; next < count && places[next] < start + part.Length; next++)
                times[next] = part[(int)(places[next] - start)];
            start += part.Length;
        }

        return times;
    }
}
