using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Functions;

/// <summary>The inverse of an integral as one polynomial, over the values that share their leading bits.</summary>
internal sealed class InverseCell
{
    private const int Terms = 8;
    private const double Tolerance = 1e-14;

    private static readonly double[] Points = MakePoints();

    private double centre, scale, c0, c1, c2, c3, c4, c5, c6, c7;

    /// <summary>The leading bits.</summary>
    public long Key { get; private set; }

    public bool Fits { get; private set; }

    /// <summary>The parts of a cell that does not fit.</summary>
    public InverseCell?[]? Finer { get; private set; }

    public static void Forget(InverseCell?[] cells)
    {
        foreach (InverseCell? cell in cells) cell?.Key = long.MinValue;
    }

    // Estrin's scheme, whose chain of dependent operations is half as long as Horner's.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double value)
    {
        double t = (value - centre) * scale;
        double t2 = t * t;
        return c0 + c1 * t + t2 * (c2 + c3 * t) + t2 * t2 * (c4 + c5 * t + t2 * (c6 + c7 * t));
    }

    public void Fit(Antiderivative exact, long key, int shift, int parts)
    {
        double low = BitConverter.Int64BitsToDouble(key << shift);
        double high = BitConverter.Int64BitsToDouble(key + 1 << shift);
        double half = 0.5 * (high - low);
        Key = key;
        centre = low + half;
        scale = 1 / half;

        // Newton's divided differences at the Chebyshev points, then multiplied out into powers of t.
        Span<double> c = stackalloc double[Terms];
        for (int i = 0; i < Terms; i++) c[i] = exact.Solve(centre + half * Points[i]);
        for (int order = 1; order < Terms; order++)
            for (int i = Terms - 1; i >= order; i--) c[i] = (c[i] - c[i - 1]) / (Points[i] - Points[i - order]);
        for (int order = Terms - 2; order >= 0; order--)
            for (int i = order; i < Terms - 1; i++) c[i] -= Points[order] * c[i + 1];
        c0 = c[0];
        c1 = c[1];
        c2 = c[2];
        c3 = c[3];
        c4 = c[4];
        c5 = c[5];
        c6 = c[6];
        c7 = c[7];

        // The error of such a fit peaks at the ends and the middle.
        Fits = Agrees(exact, low) && Agrees(exact, centre) && Agrees(exact, high);
        if (!Fits) Forget(Finer ??= new InverseCell?[parts]);
    }

    private bool Agrees(Antiderivative exact, double value) => Math.Abs(At(value) - exact.Solve(value)) <= Tolerance * c0;

    private static double[] MakePoints()
    {
        var points = new double[Terms];
        for (int i = 0; i < Terms; i++) points[i] = -double.CosPi((i + 0.5) / Terms);
        return points;
    }
}
