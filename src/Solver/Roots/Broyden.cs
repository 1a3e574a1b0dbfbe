namespace Flowsheet.Solver.Roots;

/// <summary>
/// Broyden's good method, from the exact Jacobian at the guess. The inverse is kept as the sparse factors and a list of
/// rank-one updates. It starts afresh where a step would raise the residual, or the list grows long.
/// </summary>
internal static class Broyden
{
    private const int MostUpdates = 40;

    public static Iteration Solve(RootProblem problem, Iteration iteration)
    {
        List<(double[] Correction, double[] Step)> updates = [];
        double[] f = new double[problem.Size], weights = problem.Sizes;
        if (weights.Length > 0 && weights.Max() <= 1e3 * weights.Min()) weights = Arrays.Of(problem.Size, _ => 1);

        double[] StepFor(double[] residuals)
        {
            double[] step = problem.StepFor(residuals);
            foreach (var (correction, taken) in updates) Arrays.Add(step, Arrays.Dot(taken, step, weights), correction);
            return step;
        }

        double last = double.PositiveInfinity;
        while (iteration.Count < 500)
        {
            double[] x = iteration.X;
            if (updates.Count == 0)
            {
                if (!problem.Evaluate(x, f)) return iteration.Fail(Iteration.NoValue);
                problem.Linearize();
                if (!problem.Factor()) return iteration.Fail(Iteration.Singular);
            }

            double[] step = StepFor(f), before = [.. f];
            double length = problem.Length(step, x);
            if (problem.HasConverged(x, f, length, last)) return iteration.Finish(problem, step);
            last = length;
            double[]? next = Newton.Advance(problem, x, f, step, updates.Count == 0 && length > 1e-7 ? Damping.Natural : Damping.None);
            if (next is null && updates.Count == 0) return iteration.Fail(Iteration.Stalled);
            if (next is null || (updates.Count > 0 && problem.ResidualNorm(f) > problem.ResidualNorm(before)))
            {
                updates.Clear();
                continue;
            }

            iteration.MoveTo(next);
            double[] moved = Arrays.Sum(next, -1, x), implied = StepFor(Arrays.Sum(before, -1, f));
            double overlap = Arrays.Dot(moved, implied, weights);
            if (overlap == 0 || updates.Count == MostUpdates) updates.Clear();
            else updates.Add((Arrays.Of(x.Length, i => (moved[i] - implied[i]) / overlap), moved));
        }

        return iteration.GiveUp();
    }
}
