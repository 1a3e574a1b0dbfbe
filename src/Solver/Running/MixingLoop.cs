using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Kernels;

namespace Flowsheet.Solver.Running;

/// <summary>
/// What a network mixes, where its flows depend on that in turn. The loops inside are solved with the mixes held. The
/// mixes then take Newton's step with the potentials held, relaxed by Aitken's factor (Irons and Tuck, 1969).
/// </summary>
internal sealed class MixingLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    /// <summary>What a mix may be off by, as a fraction of what its node usually passes: a few hundred round-offs.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>The flows themselves may be no surer than this. An error under it is accepted once it has stopped falling.</summary>
    private const double NoiseOfFlows = 1e-10;

    // Aitken's factor is kept from stalling the iteration, and from throwing it far past the mixes that enter.
    private const double LeastFactor = 0.05;
    private const double GreatestFactor = 1.5;

    private readonly Evaluator weigher = loop.Weights!.Start(workspace.Functions);
    private readonly double[] weights = new double[loop.Size];
    private readonly double[] lastStep = new double[loop.Size];
    private LoopSolver[]? inner;

    protected override bool Iterate()
    {
        double factor = 1;
        double lastError = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (!SolveInnerLoops(haveMixesMoved: iteration > 0)) return false;
            Prepare();
            if (!Evaluate()) return false;

            double error = WeightedError();
            if (error <= Tolerance) return true;
            if (error <= NoiseOfFlows && error >= lastError) return true;
            lastError = error;

            if (!FindDirection()) return false;
            if (iteration > 0) factor = AitkensFactor(factor);
            Direction.CopyTo(lastStep, 0);
            for (int i = 0; i < Size; i++) Tears[i] += factor * Direction[i];
        }

        return false;
    }

    private bool SolveInnerLoops(bool haveMixesMoved)
    {
        int own = inner is null ? Array.IndexOf(Workspace.Loops, this) : 0;
        inner ??= Workspace.Loops[(own - Loop.Source.InnerLoops!.Value)..own];
        foreach (LoopSolver part in inner)
            if (!(haveMixesMoved ? part.SolveAgain() : part.Solve())) return false;
        return true;
    }

    /// <summary>Where a flow is about to reverse, the mix jumps between its two sides. But then it carries nothing, and weighs nothing.</summary>
    private double WeightedError()
    {
        weigher.Prepare(Workspace.Inputs);
        weigher.Evaluate(Workspace.Inputs, weights);
        double worst = 0;
        for (int i = 0; i < Size; i++)
        {
            weights[i] = Math.Min(1, weights[i]) / Loop.TearSizes[i];
            worst = Math.Max(worst, weights[i] * Math.Abs(Residuals[i]));
        }

        return worst;
    }

    private double AitkensFactor(double last)
    {
        double along = 0;
        double squared = 0;
        for (int i = 0; i < Size; i++)
        {
            double change = weights[i] * (Direction[i] - lastStep[i]);
            along += weights[i] * lastStep[i] * change;
            squared += change * change;
        }

        return squared > 0 ? Math.Clamp(-last * along / squared, LeastFactor, GreatestFactor) : last;
    }
}
