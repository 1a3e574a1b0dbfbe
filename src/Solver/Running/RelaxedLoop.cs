using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// A network whose flows depend on the densities that they mix to. The loops inside are solved with the copies
/// held, and the copies then move toward their originals, by Aitken's factor (Irons and Tuck, 1969).
/// </summary>
internal sealed class RelaxedLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    private readonly double[] previous = new double[loop.Size];
    private LoopSolver[]? inner;

    protected override bool Iterate()
    {
        inner ??= Workspace.Loops[..Array.IndexOf(Workspace.Loops, this)][^Loop.Source.InnerLoops!.Value..];
        double factor = 1;
        for (int iteration = 0; ; iteration++)
        {
            foreach (LoopSolver part in inner)
                if (!(iteration == 0 ? part.Solve() : part.SolveAgain())) return false;
            Prepare();
            if (!Evaluate()) return false;

            double worst = 0, along = 0, change = 0;
            for (int i = 0; i < Size; i++)
            {
                double residual = Residuals[i] / Loop.TearSizes[i], difference = residual - previous[i];
                (worst, along, change, previous[i]) = (Math.Max(worst, Math.Abs(residual)), along + previous[i] * difference, change + difference * difference, residual);
            }

            // Where a flow is about to reverse, the mix jumps between its two sides; but then it carries nothing.
            if (worst < 1e-13 || iteration == MostIterations) return true;
            if (iteration > 0 && change > 0) factor = Math.Clamp(-factor * along / change, 0.05, 1.5);
            for (int i = 0; i < Size; i++) Tears[i] -= factor * Residuals[i];
        }
    }
}
