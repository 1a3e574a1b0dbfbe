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
    /// <summary>
    /// While iterating, each head is drawn to its elevation by up to about this fraction of the node's usual flow.
    /// That gives a section between shut valves a head; the correction of the flows takes the leak out again.
    /// </summary>
    private const double Grounding = 1e-12;

    /// <summary>A link that is weaker than this, beside the others at its node, is lost in their round-off.</summary>
    private const double WeakestTie = 1e-14;
    private const double FarthestHead = 1e8;

    private readonly Evaluator corrections = loop.Corrections!.Start(workspace.Functions);
    private readonly double[] corrected = new double[2 * loop.Source.Network!.Flows.Count + 1];
    private readonly double[] elevations = new double[loop.Size];
    private readonly double[] outflows = new double[loop.Size];
    private readonly double[] conductances = new double[loop.Size];
    private readonly int[] pending = new int[loop.Size];

    public override ReadOnlySpan<double> Reset(ReadOnlySpan<double> settings)
    {
        settings = base.Reset(settings);
        Tears.CopyTo(elevations);
        return settings;
    }

    protected override bool Iterate()
    {
        if (!Evaluate()) return false;
        for (int iteration = 0; !IsBalanced(); iteration++)
        {
            if (!FindDirection()) return false;
            // A head that is never moved goes stale beside a flow that dies away, which is then lost in its correction.
            if (IsShort(1, 8 * RoundOff, iteration < 30 ? 1e-12 : 1e-9)) return (iteration > 0 || EvaluateAlong(1)) && Correct();
            // A section between shut links creeps toward its elevation; once nothing flows there, its heads no longer matter.
            if (iteration >= 20 && IsAllButBalanced(10 * Math.Pow(iteration / 20.0, 3))) break;
            if (iteration == 3 * MostIterations || !Descend(halved: iteration > 8 && iteration % 3 == 0) || IsBeyondReach()) return false;
        }

        return Correct();
    }

    protected override bool Evaluate()
    {
        bool isFinite = base.Evaluate();
        Span<double> residuals = Residuals, slopes = Slopes, heads = Tears;
        for (int i = 0; i < Size; i++)
        {
            // The pull grows only as the logarithm of a great distance, so that a stalled pump's head leaks no more than another.
            double ground = Grounding * Loop.ResidualSizes[i], offset = heads[i] - elevations[i], reach = 10 * Loop.TearSizes[i];
            (outflows[i], conductances[i]) = (residuals[i], slopes[Diagonal[i]]);
            residuals[i] += ground * (Math.Abs(offset) < reach ? offset / reach : Math.CopySign(1 + Math.Log(Math.Abs(offset) / reach), offset));
            slopes[Diagonal[i]] += ground / Math.Max(reach, Math.Abs(offset)) + 4 * RoundOff * conductances[i];
        }

        return isFinite;
    }

    /// <summary>Takes one more Newton step, without grounding, and applies it to the flows.</summary>
    private bool Correct(int retries = 2)
    {
        double[] inputs = Workspace.Inputs;
        Span<double> ties = inputs.AsSpan(Loop.FirstSlot + 2 * Size, Size), slopes = Slopes;
        outflows.CopyTo(Residuals);
        for (int i = 0; i < Size; i++) slopes[Diagonal[i]] = conductances[i];
        MarkTied(ties);
        for (int i = 0; i < Size; i++)
            if (ties[i] == 0) slopes[Diagonal[i]] = conductances[i] > 0 ? conductances[i] * (1 + 1e3 * WeakestTie) : Loop.ResidualSizes[i] / Loop.TearSizes[i];
        if (!FindDirection()) return false;
        Direction.CopyTo(inputs, Loop.FirstSlot + Size);
        corrections.Prepare(inputs);
        corrections.Evaluate(inputs, corrected);
        corrected.AsSpan(..^1).CopyTo(inputs.AsSpan(Loop.FirstSlot + 3 * Size));

        // The step has shut a check valve that only the grounding held open, so the other flows are corrected again from beyond it.
        bool again = retries > 0 && corrected[^1] > 0.01 * Grounding && IsShort(1, 8 * RoundOff, 1e-9);
        return !again || (EvaluateAlong(1) && Correct(retries - 1));
    }

    /// <summary>A head whose column sums to more than nothing has an open link to a known head, and ties its neighbours in turn.</summary>
    private void MarkTied(Span<double> ties)
    {
        ReadOnlySpan<double> slopes = Slopes;
        int count = 0;
        ties.Clear();
        for (int entry = 0; entry < slopes.Length; entry++) ties[Loop.Columns[entry]] += slopes[entry];
        for (int head = 0; head < Size; head++)
        {
            ties[head] = ties[head] > WeakestTie * conductances[head] ? 1 : 0;
            if (ties[head] == 1) pending[count++] = head;
        }

        while (count > 0)
        {
            int row = pending[--count];
            for (int entry = Loop.RowStarts[row]; entry < Loop.RowStarts[row + 1]; entry++)
                if (Loop.Columns[entry] is var other && ties[other] == 0 && -slopes[entry] > WeakestTie * conductances[other]) (ties[other], pending[count++]) = (1, other);
        }
    }

    /// <summary>A flow is being forced into a section that has no way out.</summary>
    private bool IsBeyondReach()
    {
        for (int i = 0; i < Size; i++)
            if (Math.Abs(Tears[i]) > FarthestHead * Loop.TearSizes[i]) return true;
        return false;
    }

    /// <summary>Whether no net outflow is over this many times what the grounding draws. The correction of the flows removes that much.</summary>
    private bool IsAllButBalanced(double groundings)
    {
        double reach = 0;
        for (int i = 0; i < Size; i++) reach += Grounding * Loop.ResidualSizes[i];
        for (int i = 0; i < Size; i++)
            if (Math.Abs(outflows[i]) > groundings * reach + 8 * RoundOff * conductances[i] * Math.Abs(Tears[i])) return false;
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
    private bool Descend(bool halved)
    {
        double start = SlopeHere();
        if (!(start < 0)) return EvaluateAlong(0.5);
        // Where every link is flat the step is enormous, and out there the heads have no digits left for small differences.
        double low = 0, lowSlope = start, high = 1, highSlope;
        for (int i = 0; i < Size; i++) high = Math.Min(high, (Math.Abs(From[i]) + 100 * Loop.TearSizes[i]) / Math.Abs(Direction[i]));

        // A small flow can flip from side to side of its square root unseen beside a larger term; half a step ends that.
        if (halved && SlopeAt(high /= 2) <= 0) return true;
        while ((highSlope = SlopeAt(high)) < 0.3 * start && high < 1e30 && !IsBeyondReach()) (low, lowSlope, high) = (high, highSlope, 4 * high);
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
