using Flowsheet.Solver.Running;

namespace Flowsheet.Solver.Roots;

/// <summary>Looks among a problem's equations for one that is met only far along an <see cref="Asymptote"/>.</summary>
internal static class FadedRows
{
    /// <summary>Each look costs some hundreds of evaluations of the whole problem.</summary>
    private const int MostLooks = 20;

    /// <summary>The first of these rows that is met at x only because it has faded, or -1.</summary>
    public static int Find(RootProblem problem, double[] x, List<int> rows)
    {
        var f = new double[problem.Size];
        if (rows.Count == 0 || !problem.Evaluate(x, f)) return -1;
        problem.Linearize();
        ShiftedMatrix matrix = problem.Matrix;

        bool IsFlatZero(int row) =>
            Asymptote.IsRoundOff(f[row], problem.ResidualNominals[row])
            && matrix.EntriesOf(row).All(entry =>
                Asymptote.IsFlat(matrix.Entries[entry], problem.Nominals[matrix.Pattern.Columns[entry]], problem.ResidualNominals[row]));

        var suspects = rows.FindAll(IsFlatZero).SelectMany(row => matrix.EntriesOf(row).Select(entry => (row, entry)));
        foreach (var (row, entry) in suspects.Take(MostLooks))
        {
            int column = matrix.Pattern.Columns[entry];
            double size = Math.Abs(x[column]) + problem.Nominals[column];
            foreach (int direction in (int[])[-1, 1])
            {
                var line = new Line(problem, x, row, entry, direction);
                if (Asymptote.HasFadedToZero(line, size, problem.ResidualNominals[row])) return row;
            }
        }

        return -1;
    }

    /// <summary>One row, as the unknown of one of its entries moves.</summary>
    private sealed class Line(RootProblem problem, double[] from, int row, int entry, int direction) : IResidualLine
    {
        private readonly int column = problem.Matrix.Pattern.Columns[entry];
        private readonly double[] point = [.. from];
        private readonly double[] f = new double[from.Length];

        public double ResidualAt(double distance)
        {
            point[column] = from[column] + direction * distance;
            return problem.Evaluate(point, f) ? f[row] : double.NaN;
        }

        public double Slope()
        {
            problem.Linearize();
            return problem.Matrix.Entries[entry];
        }
    }
}
