using Flowsheet.Solver.Compiling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// The potentials of a network, by Newton's method with a line search on the sum of the nodes' imbalances.
/// </summary>
/// <remarks>
/// A flow rises with the potential before it and falls with the one after it, so every Jacobian is an M-matrix, on
/// both sides of any kink. Newton's direction then shrinks all the imbalances together. Where a link opens or shuts on
/// the way, the search stops just past that point, and the next Jacobian sees it. No symmetry is needed, so a link may
/// follow the potential at one end alone, and other unknowns may be solved beside the potentials.
/// </remarks>
internal sealed class NetworkLoop(CompiledLoop loop, Workspace workspace) : LoopSolver(loop, workspace)
{
    /// <summary>Each link that opens or shuts on the way may take an iteration of its own.</summary>
    private const int MaxIterations = 300;

    /// <summary>
    /// While iterating, each potential is drawn to its first guess by about this fraction of its node's nominal flow.
    /// That gives a section between shut links a potential. The correction of the flows takes the leak out again.
    /// </summary>
    private const double Grounding = 1e-12;

    /// <summary>
    /// Beyond this many nominal potentials the grounding grows only as a logarithm, so that a node which is forced far
    /// away leaks no more than another.
    /// </summary>
    private const double GroundingReach = 10;

    /// <summary>The fraction of a nominal flow that the grounding draws at 1e-7 of a nominal potential, which no result shows.</summary>
    private const double NoImbalance = 1e-7 * Grounding / GroundingReach;

    /// <summary>Flows that hardly follow the potentials cancel no better than this fraction of a nominal one. Under it, to stop falling is to converge.</summary>
    private const double RoundOffOfFlows = 1e-14;

    /// <summary>A step under this fraction of a tear's nominal size is left to the correction, which is linear.</summary>
    private const double Resolution = 1e-12;

    /// <summary>Where every link is flat, Newton's step is enormous. It is cut to this many nominal sizes, plus the value itself.</summary>
    private const double LongestStep = 100;

    /// <summary>A potential beyond this many nominal sizes means that a flow is forced into a section with no way out.</summary>
    private const double FarthestPotential = 1e10;

    /// <summary>The share of the decrease that is in sight which a point past the least imbalance must keep.</summary>
    private const double SufficientDecrease = 0.3;

    /// <summary>An imbalance that grows by less than this fraction is level, as it is on the long way to a shut link.</summary>
    private const double Level = 1e-6;

    /// <summary>A correction may shut a one-way link that only the grounding held open, and then another beside it.</summary>
    private const int MaxCorrections = 3;

    /// <summary>Nor is it made again for less than this fraction of a nominal flow.</summary>
    private const double NegligibleLeak = 0.01 * Grounding;

    /// <summary>Or for a step over this fraction of a nominal potential, which the grounding alone cannot have caused.</summary>
    private const double LongestRepeatedCorrection = 1e-9;

    /// <summary>A network with more unknowns beside its potentials is tried with other guesses for these first few only.</summary>
    private const int MostVaried = 8;

    /// <summary>Far enough each way to reach the other branch of a constraint such as min(a, b) = 0.</summary>
    private static readonly double[] GuessFactors = [10, 0.1];

    private readonly NetworkFlows flows = new(loop, workspace);
    private readonly int potentials = loop.Source.Potentials;
    private readonly double[] grounds = new double[loop.Source.Potentials];

    // Each node's net outflow and its derivative by its own potential, without the grounding.
    private readonly double[] outflows = new double[loop.Source.Potentials];
    private readonly double[] conductances = new double[loop.Source.Potentials];

    private readonly double[] guesses = new double[loop.Size];

    /// <summary>While true, the unknowns beside the potentials stay as they are, and their equations are ignored.</summary>
    private bool holdsOthers;

    public override ReadOnlySpan<double> Reset(ReadOnlySpan<double> settings)
    {
        settings = base.Reset(settings);
        Tears[..potentials].CopyTo(grounds);
        return settings;
    }

    protected override bool Iterate()
    {
        if (Size == potentials) return Descend() && CorrectFlows();

        Tears.CopyTo(guesses);
        return (Descend() || TryOtherGuesses()) && CorrectFlows();
    }

    protected override bool Evaluate()
    {
        bool isFinite = base.Evaluate();
        Span<double> residuals = Residuals;
        Span<double> jacobian = Jacobian;
        for (int node = 0; node < potentials; node++)
        {
            outflows[node] = residuals[node];
            conductances[node] = jacobian[Diagonal[node]];

            double leak = Grounding * Loop.ResidualSizes[node];
            double reach = GroundingReach * Loop.TearSizes[node];
            double offset = Tears[node] - grounds[node];
            double distance = Math.Abs(offset) / reach;
            residuals[node] += leak * Math.CopySign(distance < 1 ? distance : 1 + Math.Log(distance), offset);

            // The last term keeps the matrix regular where the grounding is lost in the round-off of an open link.
            jacobian[Diagonal[node]] += leak / (reach * Math.Max(1, distance)) + 4 * RoundOff * Math.Abs(conductances[node]);
        }

        if (holdsOthers) HoldOthers();
        return isFinite;
    }

    private bool Descend()
    {
        if (!Evaluate()) return false;
        double last = double.PositiveInfinity;
        for (int iteration = 0; MeasureImbalance().Sum is > 0 and var imbalance; iteration++)
        {
            if (imbalance <= RoundOffOfFlows && imbalance >= last) break;
            last = imbalance;
            if (iteration == MaxIterations) return false;
            if (!FindDirection()) return false;
            if (IsResolved(1)) return EvaluateAlong(1);
            if (!LineSearch(imbalance)) return false;
            if (PotentialsDiverge()) return false;
        }

        return true;
    }

    /// <summary>
    /// With other unknowns the Jacobian is no M-matrix, and the descent may stall. It begins again from a network that is
    /// in balance, first with those unknowns as guessed, and then with each in turn much greater and much less.
    /// </summary>
    private bool TryOtherGuesses()
    {
        if (DescendFromBalance(potentials, 1)) return true;
        for (int varied = potentials; varied < Math.Min(Size, potentials + MostVaried); varied++)
        {
            foreach (double factor in GuessFactors)
                if (DescendFromBalance(varied, factor)) return true;
        }

        return false;
    }

    private bool DescendFromBalance(int varied, double factor)
    {
        guesses.CopyTo(Tears);
        Tears[varied] = Math.Min(Math.Max(factor * guesses[varied], Least[varied]), Greatest[varied]);
        holdsOthers = true;
        bool isBalanced = Descend();
        holdsOthers = false;
        return isBalanced && Descend();
    }

    /// <summary>Replaces each equation beyond the nodes' by one that its own tear already meets.</summary>
    private void HoldOthers()
    {
        Residuals[potentials..].Clear();
        Jacobian[Loop.RowStarts[potentials]..].Clear();
        for (int row = potentials; row < Size; row++) Jacobian[Diagonal[row]] = Loop.ResidualSizes[row] / Loop.TearSizes[row];
    }

    private Imbalance MeasureImbalance()
    {
        ReadOnlySpan<double> jacobian = Jacobian;
        ReadOnlySpan<double> tears = Tears;
        double sum = 0;
        double trend = 0;
        double allNoise = 0;
        for (int row = 0; row < Size; row++)
        {
            double noise = NoImbalance * Loop.ResidualSizes[row];
            double change = 0;
            for (int entry = Loop.RowStarts[row]; entry < Loop.RowStarts[row + 1]; entry++)
            {
                if (!double.IsFinite(jacobian[entry])) continue;
                int column = Loop.Columns[entry];
                double ground = column < potentials ? grounds[column] : 0;
                noise += 2 * RoundOff * Math.Abs(jacobian[entry]) * (Math.Abs(tears[column]) + Math.Abs(ground));
                change += jacobian[entry] * Direction[column];
            }

            allNoise += noise / Loop.ResidualSizes[row];
            double excess = Math.Abs(Residuals[row]) - noise;
            if (excess <= 0) continue;
            sum += excess / Loop.ResidualSizes[row];
            trend += Math.Sign(Residuals[row]) * change / Loop.ResidualSizes[row];
        }

        return new Imbalance(sum, trend, allNoise);
    }

    /// <summary>Moves along the direction until the imbalance is halved, or else to just past where it stops falling.</summary>
    private bool LineSearch(double start)
    {
        double falling = 0;
        double least = start;
        double rising = LongestLength();
        for (double length = rising; ; length = 0.5 * (falling + rising))
        {
            var (imbalance, trend, noise) = EvaluateAlong(length) ? MeasureImbalance() : Imbalance.Undefined;
            if (imbalance <= 0.5 * start) return true;

            bool stillFalls = trend < 0 && imbalance <= (1 + Level) * least + noise;
            if (stillFalls && length == rising) return true;

            double decreaseInSight = falling > 0 ? start - least : length * start;
            if (!stillFalls && start - imbalance > SufficientDecrease * decreaseInSight) return true;

            if (stillFalls)
            {
                falling = length;
                least = Math.Min(least, imbalance);
            }
            else rising = length;

            // The two ends are one point but for round-off, with a kink between them.
            if (IsShort(rising - falling, 2 * RoundOff, RoundOff) || rising - falling <= RoundOff * rising) return EvaluateAlong(rising);
        }
    }

    private double LongestLength()
    {
        double length = 1;
        for (int i = 0; i < Size; i++)
            length = Math.Min(length, (Math.Abs(From[i]) + LongestStep * Loop.TearSizes[i]) / Math.Abs(Direction[i]));
        return length;
    }

    private bool IsResolved(double length) => IsShort(length, 8 * RoundOff, Resolution);

    private bool PotentialsDiverge()
    {
        for (int node = 0; node < potentials; node++)
            if (!(Math.Abs(Tears[node]) <= FarthestPotential * Loop.TearSizes[node])) return true;
        return false;
    }

    /// <summary>Takes one more Newton step, without the grounding, and applies it to the flows.</summary>
    private bool CorrectFlows()
    {
        for (int round = 1; ; round++)
        {
            flows.Evaluate();
            RemoveGrounding();
            if (!FindDirection()) return false;

            double leak = flows.Correct(Direction);
            if (leak <= NegligibleLeak || round == MaxCorrections || !IsShort(1, 8 * RoundOff, LongestRepeatedCorrection)) break;
            if (!EvaluateAlong(1)) return false;
        }

        for (int i = potentials; i < Size; i++) Tears[i] += Direction[i];
        return true;
    }

    /// <summary>A section that floats between shut links keeps just enough of a diagonal to stay where it is.</summary>
    private void RemoveGrounding()
    {
        const double Anchor = 1e3 * NetworkFlows.WeakestTie;
        for (int node = 0; node < potentials; node++)
        {
            Residuals[node] = outflows[node];
            Jacobian[Diagonal[node]] = flows.IsTied(node) ? conductances[node]
                : conductances[node] > 0 ? conductances[node] * (1 + Anchor)
                : Loop.ResidualSizes[node] / Loop.TearSizes[node];
        }
    }

    /// <param name="Sum">Of the residuals, each less its noise and over its nominal size.</param>
    /// <param name="Trend">The rate at which that sum changes along the direction.</param>
    /// <param name="Noise">What the round-off of the tears can cause in all.</param>
    private readonly record struct Imbalance(double Sum, double Trend, double Noise)
    {
        public static Imbalance Undefined => new(double.PositiveInfinity, 0, 0);
    }
}
