using System.Numerics;
using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Integration;

/// <summary>
/// A stepper's working vectors, pinned and aligned, and the loops over them. A loop runs on to the next whole
/// register, for which every vector has room, so that short ones need no scalar tail.
/// </summary>
internal sealed unsafe class Vectors(int length)
{
    /// <summary>The most that a loop can run past its length.</summary>
    public const int Slack = 8;

    /// <summary>In bytes: a cache line, and the widest register.</summary>
    private const int Alignment = 64;

    private readonly List<double[]> allocations = [];

    /// <summary>The distance between the vectors of one allocation.</summary>
    public int Stride { get; } = ((length / Slack) + 2) * Slack;

    public double* Allocate(int count = 1)
    {
        double[] memory = GC.AllocateArray<double>((count * Stride) + Slack, pinned: true);
        allocations.Add(memory);
        fixed (double* start = memory)
            return (double*)(((nint)start + Alignment - 1) & -Alignment);
    }

    public void Clear()
    {
        foreach (double[] memory in allocations) Array.Clear(memory);
    }

    public static void Copy(double* from, double* to, int length) =>
        new Span<double>(from, length).CopyTo(new Span<double>(to, length));

    /// <summary>result = scale * term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scale(double* result, double scale, double* term, int length) =>
        Combine(result, null, scale, [1], term, length);

    /// <summary>result = start + scale * term, where start may be null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double* result, double* start, double scale, double* term, int length) =>
        Combine(result, start, scale, [1], term, length);

    /// <summary>result = start + scale * sum of weights[j] * terms[j], where start may be null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(double* result, double* start, double scale, ReadOnlySpan<double> weights, double* terms, int length)
    {
        nint i = 0;
        nint lanes = Vector<double>.Count;
        nint stride = Stride;
        var factor = new Vector<double>(scale);

        // Four registers at a time, so that each addition need not wait for the one before.
        for (; i + (3 * lanes) < length; i += 4 * lanes)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            double* term = terms + i;
            foreach (double each in weights)
            {
                var weight = new Vector<double>(each);
                a = Vector.MultiplyAddEstimate(weight, Vector.Load(term), a);
                b = Vector.MultiplyAddEstimate(weight, Vector.Load(term + lanes), b);
                c = Vector.MultiplyAddEstimate(weight, Vector.Load(term + (2 * lanes)), c);
                d = Vector.MultiplyAddEstimate(weight, Vector.Load(term + (3 * lanes)), d);
                term += stride;
            }

            Finish(a, factor, result, start, i);
            Finish(b, factor, result, start, i + lanes);
            Finish(c, factor, result, start, i + (2 * lanes));
            Finish(d, factor, result, start, i + (3 * lanes));
        }

        for (; i < length; i += lanes)
        {
            Vector<double> sum = default;
            double* term = terms + i;
            foreach (double each in weights)
            {
                sum = Vector.MultiplyAddEstimate(new Vector<double>(each), Vector.Load(term), sum);
                term += stride;
            }

            Finish(sum, factor, result, start, i);
        }
    }

    /// <summary>
    /// Kahan's sum: to = from + change, where each of the two is followed by a vector of what rounding has dropped from it.
    /// Without it, balances drift by an ulp a step. False if the sum is not finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance(double* to, double* from, double* change, int length)
    {
        Vector<double> zeroIfFinite = default;
        for (nint i = 0, stride = Stride; i < length; i += Vector<double>.Count)
        {
            Vector<double> start = Vector.Load(from + i);
            Vector<double> step = Vector.Load(change + i) + Vector.Load(from + stride + i);
            Vector<double> end = start + step;
            Vector<double> dropped = step - (end - start);
            end.Store(to + i);
            dropped.Store(to + stride + i);
            zeroIfFinite += dropped * Vector<double>.Zero;
        }

        return zeroIfFinite == Vector<double>.Zero;
    }

    /// <summary>weights = 1 / (absolute + relative * max(|a|, |b|)). It writes no further than the tolerances go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weigh(double* weights, ReadOnlySpan<double> absolute, double relative, double* a, double* b)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= absolute.Length; i += Vector<double>.Count)
        {
            Vector<double> size = Vector.MaxNative(Vector.Abs(Vector.Load(a + i)), Vector.Abs(Vector.Load(b + i)));
            (Vector<double>.One / (Vector.LoadUnsafe(in absolute[i]) + (size * relative))).Store(weights + i);
        }

        for (; i < absolute.Length; i++)
            weights[i] = 1 / (absolute[i] + (double.MaxNative(Math.Abs(a[i]), Math.Abs(b[i])) * relative));
    }

    /// <summary>The largest |values * weights|, or NaN if one is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Norm(double* values, double* weights, int length)
    {
        Vector<double> most = default, sum = default;
        for (nint i = 0; i < length; i += Vector<double>.Count)
        {
            Vector<double> size = Vector.Abs(Vector.Load(values + i) * Vector.Load(weights + i));
            most = Vector.MaxNative(most, size);
            sum += size;
        }

        double norm = most[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++) norm = double.MaxNative(norm, most[lane]);
        return Vector.LessThanAll(sum, new Vector<double>(double.PositiveInfinity)) ? norm : double.NaN;
    }

    /// <summary>
    /// Where |after * weights| is largest, among the places where it exceeds a floor and is within 5% of before; or -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FindUnchanged(double* before, double* after, double* weights, double floor, int length)
    {
        int found = -1;
        for (int i = 0; i < length; i += Vector<double>.Count)
        {
            Vector<double> value = Vector.Load(after + i);
            Vector<double> size = Vector.Abs(value * Vector.Load(weights + i));
            Vector<double> change = Vector.Abs(value - Vector.Load(before + i));
            size = Vector.ConditionalSelect(Vector.LessThan(change * 20, Vector.Abs(value)), size, default);
            if (!Vector.GreaterThanAny(size, new Vector<double>(floor))) continue;
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                if (!(size[lane] > floor)) continue;
                found = i + lane;
                floor = size[lane];
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(Vector<double> sum, Vector<double> factor, double* result, double* start, nint i) =>
        Vector.MultiplyAddEstimate(sum, factor, start == null ? default : Vector.Load(start + i)).Store(result + i);
}
