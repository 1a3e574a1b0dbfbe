namespace Flowsheet.Solver.Roots;

internal enum Damping
{
    None,

    /// <summary>The step is halved until the residual falls.</summary>
    Residual,

    /// <summary>It is halved until the next step would be shorter (Deuflhard's natural monotonicity), which no scaling of the equations affects.</summary>
    Natural,
}

/// <summary>Newton's method: x becomes x - J⁻¹ f.</summary>
internal static class Newton
{
    /// <param name="problem">The equations.</param>
    /// <param name="iteration">Holds the guess.</param>
    /// <param name="damping">How a step is shortened.</param>
    /// <param name="most">The limit on steps.</param>
    /// <param name="deflated">Roots to stay away from.</param>
    public static Iteration Solve(RootProblem problem, Iteration iteration, Damping damping, int most = 200, List<double[]>? deflated = null)
    {
        var f = new double[problem.Size];
        if (!problem.Evaluate(iteration.X, f)) return iteration.Fail(Iteration.NoValue);
        double last = double.PositiveInfinity;
        for (int count = 0; count < most; count++)
        {
            double[] x = iteration.X;
            problem.Linearize();
            if (!problem.Factor()) return last < 1e-4 && problem.IsRoot(x, f, 1e-14) ? iteration.Finish(problem) : iteration.Fail(Iteration.Singular);
            double[] step = problem.StepFor(f);
            double length = problem.Length(step, x);
            if (problem.HasConverged(x, f, length, last)) return iteration.Finish(problem, step);
            if (!double.IsFinite(last = length)) return iteration.Fail(Iteration.Singular);
            if (deflated is not null) step = Arrays.Sum(new double[x.Length], Deflation(problem, x, step, deflated), step);
            if (Advance(problem, x, f, step, length < 1e-7 ? Damping.None : damping) is not { } next) return iteration.Fail(damping == Damping.None ? Iteration.NoValue : Iteration.Stalled);
            iteration.MoveTo(next);
        }

        return iteration.GiveUp();
    }

    /// <summary>The next point, with f left at it. Even an undamped step is halved where the equations have no value.</summary>
    public static double[]? Advance(RootProblem problem, double[] x, double[] f, double[] step, Damping damping)
    {
        double[] weights = Arrays.Of(x.Length, i => Math.Abs(x[i]) + 0.01 * problem.Sizes[i]);
        double Merit(double[] correction) => damping == Damping.Natural ? Math.Sqrt(Arrays.Dot(correction, correction, weights)) : problem.ResidualNorm(f);
        double before = Merit(step);
        for (double length = 1; length > 1e-9; length *= 0.5)
        {
            double[] next = problem.Along(x, length, step);
            if (!problem.Evaluate(next, f)) continue;
            if (damping == Damping.None || Merit(damping == Damping.Natural ? problem.StepFor(f) : f) <= (1 - 1e-4 * length) * before) return next;
        }

        return null;
    }

    /// <summary>
    /// Newton's step for f times the product of 1 + 1 / distance² to each known root is a multiple of the step for f
    /// (the deflation of Farrell, Birkisson and Funke). This is that multiple.
    /// </summary>
    private static double Deflation(RootProblem problem, double[] x, double[] step, List<double[]> roots)
    {
        double slope = 0;
        foreach (double[] root in roots)
        {
            double[] away = Arrays.Sum(x, -1, root);
            double squared = Arrays.Dot(away, away, problem.Sizes);
            slope -= 2 * Arrays.Dot(away, step, problem.Sizes) / (squared * (1 + squared));
        }

        return 1 / (1 - slope);
    }
}
