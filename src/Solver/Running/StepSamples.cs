using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Running;

/// <summary>
/// The <see cref="CompiledSystem.Monitors"/> at the Lobatto points of the last step. The same samples serve the search
/// for events, the extremes and means of the outputs, and the audit. Times count from <see cref="LegStart"/>.
/// </summary>
internal sealed class StepSamples
{
    private static readonly double[] FourNodes = [0, 0.27639320225002106, 0.7236067977499789, 1];
    private static readonly double[] FourWeights = [1.0 / 12, 5.0 / 12, 5.0 / 12, 1.0 / 12];
    private static readonly double[] ThreeNodes = [0, 0.5, 1];
    private static readonly double[] ThreeWeights = [1.0 / 6, 4.0 / 6, 1.0 / 6];

    private readonly Workspace workspace;
    private readonly Probe monitors;

    /// <summary>The end of the step is always in the last of these, however many nodes there are.</summary>
    private readonly double[][] values;

    private readonly double[] interpolated;
    private double[] nodes = FourNodes;

    /// <summary>The slots of the loops' unknowns, and their values in the last step that stood.</summary>
    private readonly int[] guessSlots;
    private readonly double[] guesses;

    // The point at which the end was last sampled.
    private readonly double[] endState;
    private double endTime = double.NaN;
    private bool isEndSolved;

    public StepSamples(Workspace workspace)
    {
        this.workspace = workspace;
        Floors = new Floors(workspace);
        monitors = workspace.Probe(workspace.System.Monitors);
        values = Array.ConvertAll(FourNodes, _ => new double[monitors.Count]);
        interpolated = new double[workspace.State.Length];
        endState = new double[workspace.State.Length];
        guessSlots = [.. workspace.System.Loops.SelectMany(loop => Enumerable.Range(loop.FirstSlot, loop.Size))];
        guesses = new double[guessSlots.Length];
    }

    /// <summary>The time of the last restart.</summary>
    public double LegStart { get; private set; }

    public IStepper Stepper { get; set; } = null!;

    public double From { get; private set; }

    public double To { get; private set; }

    public int Count => nodes.Length;

    /// <summary>Of the quadrature rule, for a step of length 1.</summary>
    public double[] Weights { get; private set; } = FourWeights;

    public ReadOnlySpan<double> First => values[0];

    public ReadOnlySpan<double> Last => values[^1];

    /// <summary>The states at <see cref="To"/>.</summary>
    public ReadOnlySpan<double> EndState => endState;

    /// <summary>Whether any of those has its sign bit set: a quick test, which few steps pass.</summary>
    public bool HasNegativeState => AnySignBit(EndState);

    /// <summary>The time of the first sample at which a loop has no solution, if there is one.</summary>
    public double? FirstUnsolved { get; private set; }

    public Floors Floors { get; }

    public double[] this[int sample] => values[sample == Count - 1 ? values.Length - 1 : sample];

    public double TimeOf(int sample) => sample == Count - 1 ? To : From + nodes[sample] * (To - From);

    /// <summary>Begins again at the workspace's present point. False if a loop has no solution there.</summary>
    public bool Restart()
    {
        LegStart = workspace.Time;
        From = To = 0;
        endTime = double.NaN;
        bool isSolved = Read(values[0]);
        KeepGuesses();
        return isSolved;
    }

    /// <summary>Samples the end of a step. Error control asks first, so the work is not done twice.</summary>
    public ReadOnlySpan<double> TakeEnd(double time, ReadOnlySpan<double> y)
    {
        y = y[..endState.Length];
        if (time == endTime && y.SequenceEqual(endState)) return Last;

        y.CopyTo(endState);
        endTime = time;
        MoveTo(time, y);
        isEndSolved = Read(values[^1]);
        return Last;
    }

    /// <summary>Samples the last step as far as <paramref name="to"/>.</summary>
    public void Take(double to)
    {
        bool isShort = Stepper.IsMultistep;
        nodes = isShort ? ThreeNodes : FourNodes;
        Weights = isShort ? ThreeWeights : FourWeights;
        To = to;
        FirstUnsolved = null;
        for (int i = 1; i < Count - 1; i++)
        {
            MoveTo(TimeOf(i));
            if (!Read(values[i])) FirstUnsolved ??= TimeOf(i);
        }

        TakeEnd(to, StateAt(to));
        if (!isEndSolved) FirstUnsolved ??= to;
    }

    /// <summary>The end of this step is the beginning of the next.</summary>
    public void Advance()
    {
        (values[0], values[^1]) = (values[^1], values[0]);
        From = To;
        endTime = double.NaN;
        KeepGuesses();
    }

    /// <summary>A step that is taken back may have left a loop far off, as on the way to a pole.</summary>
    public void RestoreGuesses()
    {
        for (int i = 0; i < guesses.Length; i++) workspace.Inputs[guessSlots[i]] = guesses[i];
        workspace.HeldChanged();
    }

    /// <summary>Puts the workspace at a time within the step.</summary>
    public void MoveTo(double time) => MoveTo(time, StateAt(time));

    /// <summary>Puts the workspace at any point of the leg, as the equations are to see it.</summary>
    public void MoveTo(double time, ReadOnlySpan<double> y)
    {
        workspace.MoveTo(LegStart + time, y);
        Floors.Raise();
    }

    /// <summary>
    /// The minimum, or with sign -1 the maximum, of the polynomial through one monitor's samples, if it is inside the step.
    /// </summary>
    public (double Time, double Value)? TurningPoint(int monitor, double sign)
    {
        double y0 = sign * this[0][monitor];
        double y1 = sign * this[1][monitor];
        double y2 = sign * this[2][monitor];
        double x1 = nodes[1];
        double x2 = nodes[2];

        // Newton's divided differences, named by the nodes that they span.
        double d01 = (y1 - y0) / x1;
        double d12 = (y2 - y1) / (x2 - x1);
        double d012 = (d12 - d01) / x2;
        double cubic = 0;
        if (Count == 4)
        {
            double d23 = (sign * this[3][monitor] - y2) / (1 - x2);
            double d123 = (d23 - d12) / (1 - x1);
            cubic = d123 - d012;
        }

        // The polynomial is y0 + linear x + square x^2 + cubic x^3.
        double square = d012 - cubic * (x1 + x2);
        double linear = d01 - d012 * x1 + cubic * x1 * x2;

        // The root of the slope at which the curvature is positive, in the form that survives a vanishing cubic term.
        double root = Math.Sqrt(square * square - 3 * cubic * linear);
        double x = square >= 0 ? -linear / (square + root) : (root - square) / (3 * cubic);
        if (x is not (> 0 and < 1)) return null;
        return (From + x * (To - From), sign * (y0 + x * (linear + x * (square + x * cubic))));
    }

    public ReadOnlySpan<double> StateAt(double time)
    {
        if (time == Stepper.Time) return Stepper.State;
        Stepper.Interpolate(time, interpolated);
        return interpolated;
    }

    private void KeepGuesses()
    {
        for (int i = 0; i < guesses.Length; i++) guesses[i] = workspace.Inputs[guessSlots[i]];
    }

    /// <summary>Even a loop that nothing reads must have a solution, or its equations would be broken in silence.</summary>
    private bool Read(double[] into)
    {
        bool isSolved = true;
        foreach (LoopSolver loop in workspace.Loops) isSolved &= loop.Solve();
        return monitors.TryRead(into) && isSolved;
    }

    /// <summary>The framework's search is not precompiled for this type, and would run unoptimised through a short run.</summary>
    [MethodImpl(Jit.InnerLoop)]
    private static bool AnySignBit(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(values);
        long any = 0;
        int i = 0;
        for (; i + 4 <= bits.Length; i += 4) any |= bits[i] | bits[i + 1] | bits[i + 2] | bits[i + 3];
        for (; i < bits.Length; i++) any |= bits[i];
        return any < 0;
    }
}
