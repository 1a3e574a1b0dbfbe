using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// The solution at the Lobatto points of the last step. The same samples serve the search for events, the
/// extremes and means of the outputs, and the audit. Times count from <see cref="Origin"/>.
/// </summary>
internal sealed class StepSamples
{
    private static readonly double[] FourNodes = [0, 0.27639320225002106, 0.7236067977499789, 1];
    private static readonly double[] FourWeights = [1.0 / 12, 5.0 / 12, 5.0 / 12, 1.0 / 12];
    private static readonly double[] ThreeNodes = [0, 0.5, 1];
    private static readonly double[] ThreeWeights = [1.0 / 6, 4.0 / 6, 1.0 / 6];

    private readonly Workspace workspace;
    private readonly Probe probe;
    private readonly double[][] values;
    private readonly double[] state;
    private readonly double[] endState;
    private double endTime = double.NaN;
    private double[] nodes = FourNodes;

    public StepSamples(Workspace workspace)
    {
        this.workspace = workspace;
        probe = workspace.Probe(workspace.System.Sample);
        values = Array.ConvertAll(FourNodes, _ => new double[probe.Count]);
        (state, endState) = (new double[workspace.State.Length], new double[workspace.State.Length]);
    }

    /// <summary>The time of the last restart.</summary>
    public double Origin { get; private set; }

    public IStepper Stepper { get; set; } = null!;

    public double From { get; private set; }

    public double To { get; private set; }

    public int Count => nodes.Length;

    public double[] Weights { get; private set; } = FourWeights;

    public ReadOnlySpan<double> First => values[0];

    public ReadOnlySpan<double> Last => values[^1];

    public double[] this[int sample] => values[sample == Count - 1 ? values.Length - 1 : sample];

    public double TimeOf(int sample) => sample == Count - 1 ? To : From + nodes[sample] * (To - From);

    /// <summary>Begins again at the workspace's present point. False if a loop has no solution there.</summary>
    public bool Restart()
    {
        (Origin, From, To, endTime) = (workspace.Time, 0, 0, double.NaN);
        bool solved = true;
        // Even a loop that nothing reads must have a solution, or its equations would be broken in silence.
        foreach (LoopSolver loop in workspace.Loops) solved &= loop.Solve();
        return probe.TryRead(values[0]) && solved;
    }

    /// <summary>Samples the end of a step. The judge asks first, so the work is not done twice.</summary>
    public ReadOnlySpan<double> TakeEnd(double time, ReadOnlySpan<double> y)
    {
        if (time == endTime && y[..endState.Length].SequenceEqual(endState)) return Last;
        y[..endState.Length].CopyTo(endState);
        workspace.MoveTo(Origin + (endTime = time), y);
        probe.TryRead(values[^1]);
        return Last;
    }

    /// <summary>Samples the last step as far as <paramref name="to"/>.</summary>
    public void Take(double to)
    {
        (nodes, Weights, To) = Stepper.IsMultistep ? (ThreeNodes, ThreeWeights, to) : (FourNodes, FourWeights, to);
        for (int i = 1; i < Count - 1; i++)
        {
            MoveTo(TimeOf(i));
            probe.TryRead(values[i]);
        }

        TakeEnd(to, StateAt(to));
    }

    /// <summary>The end of this step is the beginning of the next.</summary>
    public void Advance() => (values[0], values[^1], From, endTime) = (values[^1], values[0], To, double.NaN);

    /// <summary>Puts the workspace at a time within the step.</summary>
    public void MoveTo(double time) => workspace.MoveTo(Origin + time, StateAt(time));

    /// <summary>The time and value of a turning point of the polynomial through one value's samples: the least, or with sign -1 the greatest.</summary>
    public (double Time, double Value)? Dip(int index, double sign)
    {
        double y0 = sign * this[0][index], y1 = sign * this[1][index], y2 = sign * this[2][index];
        double x1 = nodes[1], x2 = nodes[2], d1 = (y1 - y0) / x1, e1 = (y2 - y1) / (x2 - x1), d2 = (e1 - d1) / x2;
        double cubic = Count == 3 ? 0 : ((sign * this[3][index] - y2) / (1 - x2) - e1) / (1 - x1) - d2;
        double square = d2 - cubic * (x1 + x2), linear = d1 - d2 * x1 + cubic * x1 * x2;

        // The root of the slope at which the curvature is positive, in the form that survives a vanishing cubic term.
        double root = Math.Sqrt(square * square - 3 * cubic * linear);
        double x = square >= 0 ? -linear / (square + root) : (root - square) / (3 * cubic);
        return x is > 0 and < 1 ? (From + x * (To - From), sign * (y0 + x * (linear + x * (square + x * cubic)))) : null;
    }

    private ReadOnlySpan<double> StateAt(double time)
    {
        if (time == Stepper.Time) return Stepper.State;
        Stepper.Interpolate(time, state);
        return state;
    }
}
