namespace Flowsheet.Solver.Roots;

internal enum Damping
{
    None,

    /// <summary>The step is halved until the residual falls.</summary>
    Residual,

    /// <summary>
    /// It is halved until the next step would be shorter (Deuflhard's natural monotonicity), which no scaling of the
    /// equations affects.
    /// </summary>
    Natural,
}

/// <summary>Newton's method: x becomes x - J⁻¹ f.</summary>
internal static class Newton
{
    /// <summary>From a relative step this short, Newton's method converges by itself.</summary>
    public const double NearRoot = 1e-4;

    /// <summary>A shorter step is never damped, since round-off could hide its gain.</summary>
    public const double ShortestDamped = 1e-7;

    private const int MostSteps = 200;
    private const double LeastFraction = 1e-9;

    /// <summary>Armijo's condition: the fraction of the promised decrease that a step must give.</summary>
    private const double SufficientDecrease = 1e-4;

    /// <param name="problem">The equations.</param>
    /// <param name="iteration">Holds the guess.</param>
    /// <param name="damping">How a step is shortened.</param>
    /// <param name="most">The limit on steps.</param>
    /// <param name="deflated">Roots to stay away from.</param>
    public static Iteration Solve(
        RootProblem problem,
        Iteration iteration,
        Damping damping,
        int most = MostSteps,
        List<double[]>? deflated = null)
    {
        var f = new double[problem.Size];
        if (!problem.Evaluate(iteration.X, f)) return iteration.Fail(Iteration.NoValue);
        double lastLength = double.PositiveInfinity;
        for (int count = 0; count < most; count++)
        {
            double[] x = iteration.X;
            problem.Linearize();
            if (!problem.Factor())
            {
                bool isMultipleRoot = lastLength < NearRoot && problem.IsRoot(x, f, RootProblem.RoundOff);
                return isMultipleRoot ? iteration.Finish(problem) : iteration.Fail(Iteration.Singular);
            }

            double[] step = problem.StepFor(f);
            double length = problem.Length(step, x);
            if (problem.HasConverged(x, f, length, lastLength)) return iteration.Finish(problem, step);
            if (!double.IsFinite(length)) return iteration.Fail(Iteration.Singular);
            lastLength = length;

            if (deflated is not null) step = Arrays.Scaled(Deflation(problem, x, step, deflated), step);
            double[]? next = Advance(problem, x, f, step, length < ShortestDamped ? Damping.None : damping);
            if (next is null) return iteration.Fail(damping == Damping.None ? Iteration.NoValue : Iteration.Stalled);
            iteration.MoveTo(next);
        }

        return iteration.GiveUp();
    }

    /// <summary>The next point, with f left at it. Even an undamped step is halved where the equations have no value.</summary>
    public static double[]? Advance(RootProblem problem, double[] x, double[] f, double[] step, Damping damping)
    {
        double[] weights = Arrays.Of(x.Length, i => Math.Abs(x[i]) + 0.01 * problem.Nominals[i]);
        double CorrectionNorm(double[] correction) => Math.Sqrt(Arrays.Dot(correction, correction, weights));

        bool isNatural = damping == Damping.Natural;
        double before = isNatural ? CorrectionNorm(step) : problem.ResidualNorm(f);
        for (double fraction = 1; fraction > LeastFraction; fraction *= 0.5)
        {
            double[] next = problem.Along(x, fraction, step);
            if (!problem.Evaluate(next, f)) continue;
            if (damping == Damping.None) return next;

            double after = isNatural ? CorrectionNorm(problem.StepFor(f)) : problem.ResidualNorm(f);
            if (after <= (1 - SufficientDecrease * fraction) * before) return next;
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
            double[] away = Arrays.Difference(x, root);
            double squared = Arrays.Dot(away, away, problem.Nominals);
            slope -= 2 * Arrays.Dot(away, step, problem.Nominals) / (squared * (1 + squared));
        }

        return 1 / (1 - slope);
    }
}
