namespace Flowsheet.Solver.Roots;

/// <summary>Linearly implicit Euler steps that grow until they are Newton's: (J - M / step) change = -f.</summary>
internal static class PseudoTransient
{
    /// <summary>A step is retried shorter if it moves an unknown by more than this part of its value plus its usual size.</summary>
    private const double LargestMove = 0.5;

    /// <summary>From any point. It follows the plant roughly, so it tends to stable states.</summary>
    public static Iteration Solve(RootProblem problem, Iteration iteration)
    {
        double[] f = new double[problem.Size];
        double shift = 0, last = double.PositiveInfinity;
        while (iteration.Count < 2000)
        {
            double[] x = iteration.X;
            if (!problem.Evaluate(x, f)) return iteration.Fail(Iteration.NoValue);
            problem.Linearize();
            if (problem.Factor() && problem.StepFor(f) is var newton)
            {
                double length = problem.Length(newton, x);
                if (problem.HasConverged(x, f, length, last)) return iteration.Finish(problem, newton);
                if ((last = length) < 1e-4) return Newton.Solve(problem, iteration, Damping.Natural);
            }

            if (iteration.Count == 0) shift = problem is RateProblem ? problem.Matrix.Rates().Greatest : 1;
            for (int tries = 0; ; tries++, shift *= 4)
            {
                if (tries == 60) return iteration.Fail(Iteration.Stalled);
                if (!problem.Matrix.Factor(shift, 1e-14)) continue;
                double[] step = problem.StepFor(f), next = problem.Along(x, 1, step);
                double move = 0;
                for (int i = 0; i < x.Length; i++) move = Math.Max(move, Math.Abs(step[i]) / (Math.Abs(x[i]) + problem.Sizes[i]));
                if (!(move <= LargestMove) || !problem.Evaluate(next, new double[x.Length])) continue;
                iteration.MoveTo(next);
                shift = Math.Max(problem.ShiftHere(), shift * Math.Clamp(10 * move, 0.25, 2));
                break;
            }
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
        double[] x = problem.Clamped(from), f = new double[problem.Size];
        double shift = 1e-3 / elapsed, last = double.PositiveInfinity;
        for (int count = 0; count < 60; count++)
        {
            // Beyond a change of mode, only the run can say what happens.
            if (!problem.Evaluate(x, f) || !(problem.DistanceFromRun(from, x) <= (problem.HasSwitched ? Math.Min(reach, 1e-6) : reach))) return null;
            problem.Linearize();
            if (!problem.Matrix.Factor(shift, 1e-14)) return null;
            double[] step = problem.StepFor(f);
            double length = problem.Length(step, x);
            if (length <= RootProblem.Tolerance && problem.HasConverged(x, f, length, last)) return problem.LastStep(x, step);
            if (isStill && length > Math.Min(reach, 0.9 * last) && problem.IsRoot(x, f, 1e-14)) return x;
            if (length > 0.3 * last) shift = Math.Max(0.1 * shift, 1e-12 / elapsed);
            (x, last) = (problem.Along(x, 1, step), length);
        }

        return null;
    }
}
