using Flowsheet.Solver.Stability;
using MathNet.Numerics.LinearAlgebra;

namespace Flowsheet.Solver.Roots;

/// <summary>
/// Least squares on the residuals: (J'J + damping diag J'J) step = -J'f, with the damping raised tenfold when a step fails and
/// lowered when it succeeds. MathNet's minimiser maps bounded variables to others and does not give its iterates.
/// </summary>
internal static class LevenbergMarquardt
{
    /// <summary>The matrix is dense.</summary>
    public const int MostUnknowns = 300;

    public static Iteration Solve(RootProblem problem, Iteration iteration)
    {
        int n = problem.Size;
        double[] f = new double[n], trial = new double[n];
        double damping = 1e-3, last = double.PositiveInfinity;
        while (iteration.Count < 1000)
        {
            double[] x = iteration.X;
            if (!problem.Evaluate(x, f)) return iteration.Fail(Iteration.NoValue);
            problem.Linearize();
            if (problem.Factor() && problem.StepFor(f) is var newton)
            {
                if (problem.HasConverged(x, f, problem.Length(newton, x), last)) return iteration.Finish(problem, newton);
                last = problem.Length(newton, x);
            }

            var slopes = new DenseSlopes(problem.Matrix.Pattern, problem.Matrix.Entries, n, 1);
            var scaled = Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, n).Select(row =>
                slopes.Row(row) is var entries && problem.Matrix.Pinned[row] ? new double[n] : Arrays.Of(n, column => entries[column] * problem.Sizes[column] / problem.ResidualSizes[row])));
            var right = Vector<double>.Build.Dense(2 * n, row => row < n ? -f[row] / problem.ResidualSizes[row] : 0);
            var norms = scaled.ColumnNorms(2).Map(norm => norm > 0 ? norm : 1, Zeros.Include);
            for (; ; damping *= 10)
            {
                if (damping > 1e14) return problem.IsRoot(x, f, RootProblem.Tolerance) ? iteration.Finish(problem) : iteration.Fail("it has reached a least residual that is not zero");
                // Solved as a stacked least-squares problem, which does not square the condition number.
                var step = scaled.Stack(Matrix<double>.Build.DenseOfDiagonalVector(Math.Sqrt(damping) * norms)).QR().Solve(right);
                double[] next = problem.Along(x, 1, Arrays.Of(n, i => step[i] * problem.Sizes[i]));
                if (!problem.Evaluate(next, trial) || problem.ResidualNorm(trial) >= problem.ResidualNorm(f)) continue;
                iteration.MoveTo(next);
                damping = Math.Max(0.1 * damping, 1e-20);
                break;
            }
        }

        return iteration.GiveUp();
    }
}
