using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Kernels;

namespace Flowsheet.Solver.Running;

/// <summary>
/// The heads of a pipe network. Every flow rises with the head across it, so the net outflows are the gradient
/// of a convex function of the heads. Newton's method with a search for the least value along each step then
/// converges from any start, through square roots, check valves and shut-off heads alike.
/// </summary>
internal sealed class NetworkLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    private const double FarthestHead = 1e8;

    private readonly Evaluator corrections = loop.Corrections!.Start(workspace.Functions);

    protected override bool Iterate()
    {
        if (!Evaluate()) return false;
        for (int iteration = 0; !IsBalanced(); iteration++)
        {
            if (!FindDirection(Residuals)) return false;
            if (IsShort(1, 8 * RoundOff, iteration < 30 ? 1e-12 : 1e-9)) break;
            if (iteration == 3 * MostIterations || !Descend()) return false;
        }

        // Only the grounding takes the flow: it is being forced into a section that has no way out.
        for (int i = 0; i < Size; i++)
            if (Math.Abs(Tears[i]) > FarthestHead * Loop.TearSizes[i]) return false;
        if (!FindDirection(UngroundedResiduals)) return false;
        double[] inputs = Workspace.Inputs;
        Direction.CopyTo(inputs, Loop.FirstSlot + Size);
        corrections.Prepare(inputs);
        corrections.Evaluate(inputs, inputs.AsSpan(Loop.FirstSlot + 2 * Size, Loop.Source.Corrections.Count));
        return true;
    }

    /// <summary>Whether each residual is within what the round-off of the heads can cause.</summary>
    private bool IsBalanced()
    {
        for (int row = 0; row < Size; row++)
        {
            double noise = 0;
            for (int entry = Loop.RowStarts[row]; entry < Loop.RowStarts[row + 1]; entry++) noise += Math.Abs(Slopes[entry] * Tears[Loop.Columns[entry]]);
            if (!(Math.Abs(Residuals[row]) <= 2 * RoundOff * noise)) return false;
        }

        return true;
    }

    /// <summary>Moves along the direction to about where the convex function stops falling.</summary>
    private bool Descend()
    {
        double start = SlopeHere();
        if (!(start < 0)) return EvaluateAlong(0.5);
        double low = 0, lowSlope = start, high = 1, highSlope;
        while ((highSlope = SlopeAt(high)) < 0.3 * start && high < 1e30) (low, lowSlope, high) = (high, highSlope, 4 * high);
        if (highSlope <= -0.3 * start) return true;

        for (int trial = 0; trial < 3 * MostIterations && !IsShort(high - low, 2 * RoundOff, 1e-15); trial++)
        {
            double fraction = trial % 2 == 0 && double.IsFinite(highSlope) ? Math.Clamp(lowSlope / (lowSlope - highSlope), 0.01, 0.99) : 0.5;
            double length = low + fraction * (high - low), slope = SlopeAt(length);
            if (Math.Abs(slope) <= -0.3 * start) return true;
            if (slope < 0) (low, lowSlope) = (length, slope);
            else (high, highSlope) = (length, slope);
        }

        // At a kink, stop just past it, so that the next Jacobian sees the link that has opened.
        return EvaluateAlong(high);
    }

    private double SlopeAt(double length) => EvaluateAlong(length) ? SlopeHere() : double.PositiveInfinity;

    private double SlopeHere()
    {
        double sum = 0;
        for (int i = 0; i < Size; i++) sum += Residuals[i] * Direction[i];
        return sum;
    }
}
