namespace Flowsheet.Solver.Roots;

/// <summary>
/// Far along an asymptote a residual underflows, or is rounded away, to exactly 0. Such a stretch of zeros differs from
/// a true one, as of max(0, x), at its edge: there Newton's step is still long.
/// </summary>
internal static class Fading
{
    /// <summary>Each look costs some hundreds of evaluations of the whole problem.</summary>
    private const int MostLooks = 20;

    /// <summary>The first of these rows that is met at x only because it has faded, or -1.</summary>
    public static int FindRow(RootProblem problem, double[] x, List<int> rows)
    {
        var f = new double[problem.Size];
        if (rows.Count == 0 || !problem.Evaluate(x, f)) return -1;
        problem.Linearize();
        var pattern = problem.Matrix.Pattern;
        IEnumerable<int> Entries(int row) => Enumerable.Range(pattern.RowStarts[row], pattern.RowStarts[row + 1] - pattern.RowStarts[row]);
        bool IsFlat(int row) => Entries(row).All(entry => Math.Abs(problem.Matrix.Entries[entry]) * problem.Sizes[pattern.Columns[entry]] <= 1e-10 * problem.ResidualSizes[row]);
        foreach (var (row, entry) in rows.FindAll(row => IsRoundOff(problem, f, row) && IsFlat(row)).SelectMany(row => Entries(row).Select(entry => (row, entry))).Take(MostLooks))
            if (FadesAlong(problem, x, row, entry, -1) || FadesAlong(problem, x, row, entry, 1)) return row;
        return -1;
    }

    private static bool IsRoundOff(RootProblem problem, double[] f, int row) => Math.Abs(f[row]) <= 1e-14 * problem.ResidualSizes[row];

    /// <summary>Whether the row is 0 for a long way on one side of x, and the edge of those zeros, toward <paramref name="side"/>, is an asymptote.</summary>
    private static bool FadesAlong(RootProblem problem, double[] x, int row, int entry, int side)
    {
        int column = problem.Matrix.Pattern.Columns[entry];
        double[] point = [.. x], f = new double[x.Length];
        bool IsZero(double distance)
        {
            point[column] = x[column] + side * distance;
            return problem.Evaluate(point, f) && f[row] == 0;
        }

        double size = Math.Abs(x[column]) + problem.Sizes[column], inside = -0.1 * size, outside = 1e-12 * size;
        // Round-off hides a multiple root too, but over a short stretch.
        if (!IsZero(inside) || !IsZero(-size)) return false;
        for (; IsZero(outside); (inside, outside) = (outside, 1.5 * outside))
            if (outside > 10 * size) return false;
        for (int halvings = 0; halvings < 40; halvings++)
        {
            double middle = 0.5 * (inside + outside);
            (inside, outside) = IsZero(middle) ? (middle, outside) : (inside, middle);
        }

        IsZero(outside);
        if (!IsRoundOff(problem, f, row)) return false;
        problem.Linearize();
        return Math.Abs(f[row]) > 1e-9 * size * Math.Abs(problem.Matrix.Entries[entry]);
    }
}
