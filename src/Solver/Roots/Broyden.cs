namespace Flowsheet.Solver.Roots;

/// <summary>
/// Broyden's good method, from the exact Jacobian at the guess. The inverse is kept as the sparse factors and a list of
/// rank-one updates. It starts afresh where a step would raise the residual, or the list grows long.
/// </summary>
internal static class Broyden
{
    private const int MostSteps = 500;
    private const int MostUpdates = 40;

    public static Iteration Solve(RootProblem problem, Iteration iteration)
    {
        List<(double[] Correction, double[] Step)> updates = [];
        double[] f = new double[problem.Size];
        double[] weights = RootProblem.AreOfOneSize(problem.Nominals) ? Arrays.Of(problem.Size, _ => 1) : problem.Nominals;

        double[] StepFor(double[] residuals)
        {
            double[] step = problem.StepFor(residuals);
            foreach (var (correction, taken) in updates) Arrays.Add(step, Arrays.Dot(taken, step, weights), correction);
            return step;
        }

        double lastLength = double.PositiveInfinity;
        while (iteration.Count < MostSteps)
        {
            double[] x = iteration.X;
            bool isFresh = updates.Count == 0;
            if (isFresh)
            {
                if (!problem.Evaluate(x, f)) return iteration.Fail(Iteration.NoValue);
                problem.Linearize();
                if (!problem.Factor()) return iteration.Fail(Iteration.Singular);
            }

            double[] step = StepFor(f);
            double[] before = [.. f];
            double length = problem.Length(step, x);
            if (problem.HasConverged(x, f, length, lastLength)) return iteration.Finish(problem, step);
            lastLength = length;

            Damping damping = isFresh && length > Newton.ShortestDamped ? Damping.Natural : Damping.None;
            double[]? next = Newton.Advance(problem, x, f, step, damping);
            if (next is null && isFresh) return iteration.Fail(Iteration.Stalled);
            if (next is null || (!isFresh && problem.ResidualNorm(f) > problem.ResidualNorm(before)))
            {
                updates.Clear();
                continue;
            }

            iteration.MoveTo(next);
            double[] moved = Arrays.Difference(next, x);
            double[] implied = StepFor(Arrays.Difference(before, f));
            double overlap = Arrays.Dot(moved, implied, weights);
            if (overlap == 0 || updates.Count == MostUpdates) updates.Clear();
            else updates.Add((Arrays.Of(x.Length, i => (moved[i] - implied[i]) / overlap), moved));
        }

        return iteration.GiveUp();
    }
}
