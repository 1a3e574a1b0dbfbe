using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>The value, or a derivative, of a delay's input at the earlier time that is its first argument.</summary>
internal sealed class PastValue(PastValue? source = null, int order = 0) : Function("past")
{
    private PastValue? derivative;

    public override IFunctionInstance Start(FunctionInstances others) => source is null ? new History() : new Slope((History)others[source], order);

    public override Expr Partial(Expr call, Expr[] arguments, int index) =>
        index == 0 ? call.Graph!.Call(derivative ??= new PastValue(source ?? this, order + 1), arguments) : 0;

    /// <summary>The second argument is the input's usual size.</summary>
    public override double Nominal(ReadOnlySpan<double> arguments) => arguments[1];

    private sealed class Slope(History history, int order) : IFunctionInstance
    {
        public double Evaluate(ReadOnlySpan<double> arguments) => history.At(arguments[0], order);
    }
}

/// <summary>
/// A polynomial for each step taken. It is read one stretch at a time, from one break to the next, so
/// that a jump is seen from the same side throughout a step.
/// </summary>
internal sealed class History : IFunctionInstance
{
    public const int Points = 6;
    private const int Stride = Points + 2;

    /// <summary>Where in a step the input is sampled: the Chebyshev-Lobatto points.</summary>
    public static readonly double[] Nodes = [0, 0.09549150281252627, 0.3454915028125263, 0.6545084971874737, 0.9045084971874737, 1];

    private readonly Queue<(double Time, long Piece, int Age)> breaks = new();

    // A ring of pieces: start, length, then the coefficients of Newton's form.
    private double[] pieces = new double[64 * Stride];
    private long first;
    private long end;

    /// <summary>The time of the input at which the stretch being read ends.</summary>
    public double NextBreak => breaks.TryPeek(out var next) ? next.Time : double.PositiveInfinity;

    public double Latest { get; private set; }

    public void Begin(double time, double before)
    {
        breaks.Clear();
        first = end = 0;
        Span<double> flat = stackalloc double[Points];
        flat.Fill(before);
        Append(time - 1, 1, flat);
    }

    public void Append(double start, double length, ReadOnlySpan<double> samples)
    {
        if (end - first == pieces.Length / Stride) Grow();
        Span<double> piece = Piece(end++);
        Span<double> terms = piece[2..];
        piece[0] = start;
        piece[1] = length;
        Latest = samples[^1];
        samples.CopyTo(terms);
        for (int level = 1; level < Points; level++)
            for (int i = Points - 1; i >= level; i--)
                terms[i] = (terms[i] - terms[i - 1]) / (Nodes[i] - Nodes[i - level]);
    }

    /// <summary>Marks the present end as a break. Its age is the number of times that it has been delayed.</summary>
    public void Break(double time, int age) => breaks.Enqueue((time, end, age));

    /// <summary>Moves on to the next stretch, and gives the age of the break.</summary>
    public int PassBreak()
    {
        (_, first, int age) = breaks.Dequeue();
        return age;
    }

    public void Forget(double before) => first = Find(before);

    public double Evaluate(ReadOnlySpan<double> arguments) => At(arguments[0], 0);

    public double At(double time, int order)
    {
        if (end == 0 || order >= Points) return 0;
        ReadOnlySpan<double> piece = Piece(Find(time));
        double x = Math.Clamp((time - piece[0]) / piece[1], 0, 1);
        Span<double> derivatives = stackalloc double[Points];
        for (int i = Points - 1; i >= 0; i--)
        {
            for (int k = order; k > 0; k--) derivatives[k] = derivatives[k] * (x - Nodes[i]) + k * derivatives[k - 1];
            derivatives[0] = derivatives[0] * (x - Nodes[i]) + piece[2 + i];
        }

        return order == 0 ? derivatives[0] : derivatives[order] / Math.Pow(piece[1], order);
    }

    private long Find(double time)
    {
        long high = (breaks.TryPeek(out var next) ? next.Piece : end) - 1, low = Math.Min(first, high);
        while (low < high)
        {
            long middle = (low + high + 1) / 2;
            if (Piece(middle)[0] <= time) low = middle;
            else high = middle - 1;
        }

        return low;
    }

    private Span<double> Piece(long index) => pieces.AsSpan((int)(index % (pieces.Length / Stride)) * Stride, Stride);

    private void Grow()
    {
        // Doubling by repetition keeps every piece at its index modulo the new size.
        int size = pieces.Length;
        Array.Resize(ref pieces, 2 * size);
        Array.Copy(pieces, 0, pieces, size, size);
    }
}
