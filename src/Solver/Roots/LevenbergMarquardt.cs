using MathNet.Numerics.LinearAlgebra;

namespace Flowsheet.Solver.Roots;

/// <summary>
/// Least squares on the residuals: (J'J + damping diag J'J) step = -J'f, with the damping raised tenfold when a step fails
/// and lowered when it succeeds. MathNet's minimiser maps bounded variables to others and does not give its iterates.
/// </summary>
internal static class LevenbergMarquardt
{
    /// <summary>The matrix is dense.</summary>
    public const int MostUnknowns = 300;

    private const int MostSteps = 1000;
    private const double FirstDamping = 1e-3;
    private const double LeastDamping = 1e-20;

    /// <summary>With more damping a step is lost in round-off.</summary>
    private const double MostDamping = 1e14;

    public static Iteration Solve(RootProblem problem, Iteration iteration)
    {
        var f = new double[problem.Size];
        double damping = FirstDamping;
        double lastLength = double.PositiveInfinity;
        while (iteration.Count < MostSteps)
        {
            double[] x = iteration.X;
            if (!problem.Evaluate(x, f)) return iteration.Fail(Iteration.NoValue);
            problem.Linearize();
            if (problem.Factor())
            {
                double[] newton = problem.StepFor(f);
                double length = problem.Length(newton, x);
                if (problem.HasConverged(x, f, length, lastLength)) return iteration.Finish(problem, newton);
                lastLength = length;
            }

            if (Descend(problem, x, f, ref damping) is { } next) iteration.MoveTo(next);
            else if (problem.IsRoot(x, f, RootProblem.Tolerance)) return iteration.Finish(problem);
            else return iteration.Fail("it has reached a least residual that is not zero");
        }

        return iteration.GiveUp();
    }

    /// <summary>A point with a smaller residual, or null if no damping gives one.</summary>
    private static double[]? Descend(RootProblem problem, double[] x, double[] f, ref double damping)
    {
        int n = problem.Size;
        Matrix<double> jacobian = ScaledJacobian(problem);
        var right = Vector<double>.Build.Dense(2 * n, row => row < n ? -f[row] / problem.ResidualNominals[row] : 0);
        var norms = jacobian.ColumnNorms(2).Map(norm => norm > 0 ? norm : 1, Zeros.Include);
        var trial = new double[n];
        for (; damping <= MostDamping; damping *= 10)
        {
            // Solved as a stacked least-squares problem, which does not square the condition number.
            var damper = Matrix<double>.Build.DenseOfDiagonalVector(Math.Sqrt(damping) * norms);
            var step = jacobian.Stack(damper).QR().Solve(right);
            double[] next = problem.Along(x, 1, Arrays.Of(n, i => step[i] * problem.Nominals[i]));
            if (!problem.Evaluate(next, trial) || problem.ResidualNorm(trial) >= problem.ResidualNorm(f)) continue;
            damping = Math.Max(0.1 * damping, LeastDamping);
            return next;
        }

        return null;
    }

    private static Matrix<double> ScaledJacobian(RootProblem problem)
    {
        int n = problem.Size;
        var dense = new DenseJacobian(problem.Matrix.Pattern, problem.Matrix.Entries, leading: n, trailingColumns: 1);

        double[] ScaledRow(int row)
        {
            if (problem.Matrix.Pinned[row]) return new double[n];
            double[] entries = dense.Row(row);
            return Arrays.Of(n, column => entries[column] * problem.Nominals[column] / problem.ResidualNominals[row]);
        }

        return Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, n).Select(ScaledRow));
    }
}
