namespace Flowsheet.Solver.Roots;

/// <summary>A solution of f(x, p) = 0, and the direction of its curve, of length 1 in the scales beside it.</summary>
internal sealed record CurvePoint(double[] X, double P, double[] Dx, double Dp, double[] Scales, double ScaleOfP);

/// <summary>Follows a curve f(x, p) = 0 by pseudo-arclength continuation (Keller), so that it passes round folds.</summary>
/// <param name="problem">Gives the Jacobian, bounds and sizes.</param>
/// <param name="evaluate">Writes f(x, p), through the problem, given whether to settle the modes.</param>
/// <param name="low">The least value of p.</param>
/// <param name="high">The greatest.</param>
internal sealed class Continuation(RootProblem problem, Func<double[], double, double[], bool, bool> evaluate, double low, double high)
{
    private const double LongestStep = 0.02, ShortestStep = 1e-7, CornerStep = 1e-5, Straight = 0.995;
    private const int MostPoints = 5000;

    private readonly double[] f = new double[problem.Size];

    /// <summary>The point, heading to greater p if <paramref name="direction"/> is positive; null if the curve has no direction there.</summary>
    public CurvePoint? Begin(double[] x, double p, int direction) => Heading(x, p, new double[x.Length], direction);

    /// <summary>
    /// The points after the first, until p leaves its range, the curve closes, or it can be followed no further.
    /// With each is the step that led to it, or 0 if it lies beyond a corner.
    /// </summary>
    public IEnumerable<(CurvePoint Point, double Step)> Follow(CurvePoint first)
    {
        CurvePoint at = first;
        double step = 0.25 * LongestStep;
        for (int count = 0; count < MostPoints;)
        {
            double end = at.Dp > 0 ? high : low, room = at.Dp == 0 ? double.PositiveInfinity : (end - at.P) / at.Dp;
            if (room <= 0) yield break;
            bool lands = room <= step;
            double taken = lands ? room : step;
            CurvePoint? next = Step(at, taken, lands ? end : null);
            if (next is null || Cosine(at, next) < Straight)
            {
                if ((step = 0.5 * taken) >= ShortestStep) continue;
                if ((next = RoundCorner(at)) is null) yield break;
                (taken, step) = (0, 10 * CornerStep);
            }

            yield return (next, taken);
            if (++count > 20 && taken > 0 && Separation(next, first) < 0.6 * taken && Cosine(next, first) > 0.9) yield break;
            if (next.X.Where((x, i) => Math.Abs(x) > 1e9 * problem.Sizes[i]).Any()) yield break;
            (at, step) = (next, Math.Min(LongestStep, 1.5 * step));
        }
    }

    /// <summary>The point of the curve on the plane that lies so far ahead, or the one at <paramref name="landing"/>.</summary>
    public CurvePoint? Step(CurvePoint from, double length, double? landing = null)
    {
        double[] x = problem.Along(from.X, length, from.Dx);
        double p = landing ?? from.P + length * from.Dp, last = double.PositiveInfinity;
        for (int count = 0; count < 15; count++)
        {
            if (SlopeByParameter(x, p) is not { } slope) return null;
            double[] step = problem.StepFor(f);
            double along = Arrays.Dot(from.Dx, Arrays.Sum(Arrays.Sum(x, 1, step), -1, from.X), from.Scales) + from.Dp * (p - from.P) / (from.ScaleOfP * from.ScaleOfP);
            double change = landing is null ? (length - along) / (Arrays.Dot(from.Dx, slope, from.Scales) + from.Dp / (from.ScaleOfP * from.ScaleOfP)) : 0;
            Arrays.Add(step, change, slope);
            double size = Math.Max(problem.Length(step, x), Math.Abs(change) / from.ScaleOfP);
            if (!double.IsFinite(size)) return null;
            (x, p) = (problem.Along(x, 1, step), p + change);
            if (size <= 10 * RootProblem.Tolerance || (size < 1e-7 && size > 0.5 * last))
                return p >= low && p <= high && Heading(x, p, from.Dx, from.Dp) is { } point && Separation(from, point) < 3 * length + CornerStep ? point : null;
            last = size;
        }

        return null;
    }

    private static double Cosine(CurvePoint a, CurvePoint b)
    {
        double Product(CurvePoint u, CurvePoint v) => Arrays.Dot(u.Dx, v.Dx, a.Scales) + u.Dp * v.Dp / (a.ScaleOfP * a.ScaleOfP);
        return Product(a, b) / Math.Sqrt(Product(a, a) * Product(b, b));
    }

    public static double Separation(CurvePoint a, CurvePoint b)
    {
        double[] gap = Arrays.Sum(b.X, -1, a.X);
        return Math.Sqrt(Arrays.Dot(gap, gap, a.Scales) + Math.Pow((b.P - a.P) / a.ScaleOfP, 2));
    }

    /// <summary>Where a tank fills or a controller saturates, the curve turns by any angle. It leaves along the direction that holds just beyond.</summary>
    /// <remarks>Straight ahead may be the very edge of a second kink, as an overflow's surplus is 0 there. So it also looks to either side.</remarks>
    private CurvePoint? RoundCorner(CurvePoint at) => RoundCorner(at, 1) ?? RoundCorner(at, 2) ?? RoundCorner(at, 0.5);

    private CurvePoint? RoundCorner(CurvePoint at, double lead)
    {
        if (Heading(problem.Along(at.X, CornerStep, at.Dx), at.P + lead * CornerStep * at.Dp, at.Dx, at.Dp) is not { } beyond) return null;
        foreach (int sign in (int[])[1, -1])
        {
            CurvePoint turned = beyond with { Dx = Arrays.Sum(new double[at.X.Length], sign, beyond.Dx), Dp = sign * beyond.Dp };
            if (Step(turned, 10 * CornerStep) is { } next && Cosine(turned, next) > Straight && Cosine(at, next) > -0.9999) return next;
        }

        return null;
    }

    /// <summary>dx/dp, with f evaluated and J factored.</summary>
    private double[]? SlopeByParameter(double[] x, double p)
    {
        if (!evaluate(x, p, f, true)) return null;
        problem.Linearize();
        double nudge = (p < 0.5 * (low + high) ? 1e-7 : -1e-7) * Math.Max(ScaleOf(p), 0.01 * Math.Abs(p));
        var beside = new double[f.Length];
        return problem.Factor() && evaluate(x, p + nudge, beside, false) ? problem.Matrix.Solve(Arrays.Sum(beside, -1, f), -1 / nudge) : null;
    }

    /// <summary>A range that spans decades is crossed in steps that grow with p.</summary>
    private double ScaleOf(double p) => Math.Min(high - low, Math.Max(4 * Math.Abs(p), low * high > 0 ? 0 : 0.02 * (high - low)));

    private CurvePoint? Heading(double[] x, double p, double[] lastDx, double lastDp)
    {
        if (SlopeByParameter(x, p) is not { } slope) return null;
        double scaleOfP = ScaleOf(p), spread = Math.Pow(x.Length, 0.25);
        double[] scales = Arrays.Of(x.Length, i => spread * (Math.Abs(x[i]) + 0.3 * problem.Sizes[i]));
        double dp = 1 / Math.Sqrt(Arrays.Dot(slope, slope, scales) + 1 / (scaleOfP * scaleOfP));
        if (Arrays.Dot(slope, lastDx, scales) + lastDp / (scaleOfP * scaleOfP) < 0) dp = -dp;
        return Math.Abs(dp) > 0 ? new CurvePoint(x, p, Arrays.Sum(new double[x.Length], dp, slope), dp, scales, scaleOfP) : null;
    }
}
