namespace Flowsheet.Solver.Roots;

/// <summary>The Newton homotopy: follows f(x) = p f(guess) from p = 1 to p = 0, round any folds.</summary>
internal static class Homotopy
{
    /// <summary>How far the residual may grow on the way round a fold.</summary>
    private const double MostGrowth = 1e3;

    /// <summary>From a residual this much smaller than the first, Newton's method finishes.</summary>
    private const double NearEnd = 1e-4;

    public static Iteration Solve(RootProblem problem, Iteration iteration)
    {
        double[] guess = iteration.X;
        double[] first = new double[problem.Size];
        if (!problem.Evaluate(guess, first)) return iteration.Fail(Iteration.NoValue);

        bool Residual(double[] x, double p, double[] f, bool settle)
        {
            bool hasValue = problem.Evaluate(x, f, settle);
            Arrays.Add(f, -p, first);
            return hasValue;
        }

        var curve = new Continuation(problem, Residual, 0, MostGrowth);
        foreach (int direction in (int[])[-1, 1])
        {
            if (curve.Begin(guess, 1, direction) is not { } start) return iteration.Fail(Iteration.Singular);
            List<CurvePoint> path = [.. curve.Follow(start).Select(step => step.Point)];
            if (path is not [.., { P: < NearEnd }]) continue;
            foreach (CurvePoint point in path) iteration.MoveTo(point.X);
            return Newton.Solve(problem, iteration, Damping.Natural);
        }

        return iteration.Fail("the path from the guess leads to no root within the bounds");
    }
}
