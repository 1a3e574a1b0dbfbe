namespace Flowsheet.Solver.Roots;

/// <summary>
/// Linearly implicit Euler steps that grow until they are Newton's: (J - shift M) change = -f, where the shift is 1 / step.
/// </summary>
internal static class PseudoTransient
{
    private const int MostSteps = 2000;
    private const int MostRetries = 60;
    private const int MostPolishingSteps = 60;

    /// <summary>
    /// A step is retried shorter if it moves an unknown by more than this part of its value plus its usual size.
    /// </summary>
    private const double LargestMove = 0.5;

    // Polishing starts with steps of this many times the time run so far, and may lengthen them to this many.
    private const double FirstShift = 1e-3;
    private const double LeastShift = 1e-12;

    /// <summary>Beyond a change of mode only the run can say what happens, so a root there must be this near.</summary>
    private const double ReachBeyondSwitch = 1e-6;

    /// <summary>If a step is more than this fraction of the one before, the shift is holding it back.</summary>
    private const double SlowRate = 0.3;

    /// <summary>From any point. It follows the plant roughly, so it tends to stable states.</summary>
    public static Iteration Solve(RootProblem problem, Iteration iteration)
    {
        var f = new double[problem.Size];
        double shift = 0;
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
                if (length < Newton.NearRoot) return Newton.Solve(problem, iteration, Damping.Natural);
                lastLength = length;
            }

            if (iteration.Count == 0) shift = problem is RateProblem ? problem.Matrix.Rates().Greatest : 1;
            if (!TakeStep(problem, iteration, f, ref shift)) return iteration.Fail(Iteration.Stalled);
        }

        return iteration.GiveUp();
    }

    /// <summary>
    /// The root that lies within <paramref name="reach"/> of a point that the plant has come to after this much time, or null.
    /// The steps stay finite, so that what is conserved is kept. Rates at round-off count as a root only if the plant
    /// <paramref name="isStill"/>, since a very slow change can hide in the round-off of a very fast one.
    /// </summary>
    public static double[]? Polish(RateProblem problem, double[] from, double elapsed, double reach, bool isStill)
    {
        double[] x = problem.Clamped(from);
        var f = new double[problem.Size];
        double shift = FirstShift / elapsed;
        double lastLength = double.PositiveInfinity;
        for (int count = 0; count < MostPolishingSteps; count++)
        {
            if (!problem.Evaluate(x, f)) return null;
            double allowed = problem.HasSwitched ? Math.Min(reach, ReachBeyondSwitch) : reach;
            if (!(problem.DistanceFromRun(from, x) <= allowed)) return null;

            problem.Linearize();
            if (!problem.Matrix.Factor(shift, RootProblem.RoundOff)) return null;
            double[] step = problem.StepFor(f);
            double length = problem.Length(step, x);
            if (length <= RootProblem.Tolerance && problem.HasConverged(x, f, length, lastLength)) return problem.LastStep(x, step);

            bool leadsNowhere = length > Math.Min(reach, RootProblem.StalledRate * lastLength);
            if (isStill && leadsNowhere && problem.IsRoot(x, f, RootProblem.RoundOff)) return x;
            if (length > SlowRate * lastLength) shift = Math.Max(0.1 * shift, LeastShift / elapsed);
            x = problem.Along(x, 1, step);
            lastLength = length;
        }

        return null;
    }

    /// <summary>Shortens the step until it will do, and then sets the next to move the unknowns by about a tenth.</summary>
    private static bool TakeStep(RootProblem problem, Iteration iteration, double[] f, ref double shift)
    {
        double[] x = iteration.X;
        for (int tries = 0; tries < MostRetries; tries++, shift *= 4)
        {
            if (!problem.Matrix.Factor(shift, RootProblem.RoundOff)) continue;
            double[] step = problem.StepFor(f);
            double[] next = problem.Along(x, 1, step);
            double move = 0;
            for (int i = 0; i < x.Length; i++) move = Math.Max(move, Math.Abs(step[i]) / (Math.Abs(x[i]) + problem.Nominals[i]));
            if (!(move <= LargestMove) || !problem.Evaluate(next, new double[x.Length])) continue;

            iteration.MoveTo(next);
            shift = Math.Max(problem.ShiftHere(), shift * Math.Clamp(10 * move, 0.25, 2));
            return true;
        }

        return false;
    }
}
