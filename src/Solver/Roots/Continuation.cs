namespace Flowsheet.Solver.Roots;

/// <summary>A solution of f(x, p) = 0, and the direction of its curve, of length 1 in the scales beside it.</summary>
internal sealed record CurvePoint(double[] X, double P, double[] Dx, double Dp, double[] Scales, double ScaleOfP)
{
    /// <summary>The inner product of two changes of (x, p), in this point's scales.</summary>
    public double Dot(double[] dx, double dp, double[] otherDx, double otherDp) =>
        Arrays.Dot(dx, otherDx, Scales) + dp * otherDp / (ScaleOfP * ScaleOfP);
}

/// <summary>
/// Follows a curve f(x, p) = 0 by pseudo-arclength continuation (Keller), so that it passes round folds.
/// Lengths are in scales in which the whole range of p is about 1.
/// </summary>
/// <param name="problem">Gives the Jacobian, bounds and sizes.</param>
/// <param name="evaluate">Writes f(x, p), through the problem, given whether to settle the modes.</param>
/// <param name="low">The least value of p.</param>
/// <param name="high">The greatest.</param>
internal sealed class Continuation(RootProblem problem, Func<double[], double, double[], bool, bool> evaluate, double low, double high)
{
    private const double LongestStep = 0.02;
    private const double FirstStep = 0.25 * LongestStep;
    private const double Growth = 1.5;

    /// <summary>If even this step turns too sharply, the curve has a corner.</summary>
    private const double ShortestStep = 1e-7;

    // How far beyond a corner its new direction is taken, and the step that then leaves it.
    private const double CornerLook = 1e-5;
    private const double CornerStep = 10 * CornerLook;

    /// <summary>
    /// The cosine of the sharpest turn in one step, about 6 degrees, so that it does not jump to another curve.
    /// </summary>
    private const double Straight = 0.995;

    /// <summary>The cosine of a turn that only leads back the way that it came.</summary>
    private const double Reversed = -0.9999;

    /// <summary>A curve has run off to infinity once an unknown is this many times its nominal value.</summary>
    private const double Unbounded = 1e9;

    private const int MostPoints = 5000;
    private const int MostCorrections = 15;

    /// <summary>A correction this small that has stopped shrinking is round-off.</summary>
    private const double NoisyCorrection = 1e-7;

    /// <summary>The relative change of p for a forward difference: about the square root of round-off.</summary>
    private const double Perturbation = 1e-7;

    private readonly double[] f = new double[problem.Size];

    public static double Separation(CurvePoint a, CurvePoint b)
    {
        double[] gap = Arrays.Difference(b.X, a.X);
        return Math.Sqrt(Arrays.Dot(gap, gap, a.Scales) + Math.Pow((b.P - a.P) / a.ScaleOfP, 2));
    }

    /// <summary>
    /// The point, heading to greater p if <paramref name="direction"/> is positive; null if the curve has no direction there.
    /// </summary>
    public CurvePoint? Begin(double[] x, double p, int direction) => WithDirection(x, p, new double[x.Length], direction);

    /// <summary>
    /// The points after the first, until p leaves its range, the curve closes, or it can be followed no further.
    /// With each is the step that led to it, or 0 if it lies beyond a corner.
    /// </summary>
    public IEnumerable<(CurvePoint Point, double Step)> Follow(CurvePoint first)
    {
        CurvePoint at = first;
        double step = FirstStep;
        for (int count = 0; count < MostPoints;)
        {
            double end = at.Dp > 0 ? high : low;
            double room = at.Dp == 0 ? double.PositiveInfinity : (end - at.P) / at.Dp;
            if (room <= 0) yield break;

            bool lands = room <= step;
            double taken = lands ? room : step;
            CurvePoint? next = Step(at, taken, lands ? end : null);
            if (next is null || Cosine(at, next) < Straight)
            {
                step = 0.5 * taken;
                if (step >= ShortestStep) continue;
                next = RoundCorner(at);
                if (next is null) yield break;
                taken = 0;
                step = CornerStep;
            }

            yield return (next, taken);
            count++;
            if (HasClosed(first, next, count, taken) || problem.IsFarOff(next.X, Unbounded)) yield break;
            at = next;
            step = Math.Min(LongestStep, Growth * step);
        }
    }

    /// <summary>The point of the curve on the plane that lies so far ahead, or the one at <paramref name="landing"/>.</summary>
    public CurvePoint? Step(CurvePoint from, double length, double? landing = null)
    {
        double[] x = problem.Along(from.X, length, from.Dx);
        double p = landing ?? from.P + length * from.Dp;
        double lastSize = double.PositiveInfinity;
        for (int count = 0; count < MostCorrections; count++)
        {
            // Newton's step at fixed p, and then along dx/dp to the plane.
            if (SlopeByParameter(x, p) is not { } slope) return null;
            double[] step = problem.StepFor(f);
            double ahead = from.Dot(from.Dx, from.Dp, Arrays.Difference(Arrays.Sum(x, 1, step), from.X), p - from.P);
            double change = landing is null ? (length - ahead) / from.Dot(from.Dx, from.Dp, slope, 1) : 0;
            Arrays.Add(step, change, slope);

            double size = Math.Max(problem.Length(step, x), Math.Abs(change) / from.ScaleOfP);
            if (!double.IsFinite(size)) return null;
            x = problem.Along(x, 1, step);
            p += change;
            bool hasConverged = size <= 10 * RootProblem.Tolerance || (size < NoisyCorrection && size > 0.5 * lastSize);
            if (hasConverged) return IfNear(from, length, x, p);
            lastSize = size;
        }

        return null;
    }

    private static double Cosine(CurvePoint a, CurvePoint b)
    {
        double Product(CurvePoint u, CurvePoint v) => a.Dot(u.Dx, u.Dp, v.Dx, v.Dp);
        return Product(a, b) / Math.Sqrt(Product(a, a) * Product(b, b));
    }

    /// <summary>Whether it is well under way, and now within a step of its first point and heading the same way.</summary>
    private static bool HasClosed(CurvePoint first, CurvePoint last, int count, double step) =>
        count > 20 && Separation(last, first) < 0.6 * step && Cosine(last, first) > 0.9;

    /// <summary>A correction that has led several steps away has found another curve.</summary>
    private CurvePoint? IfNear(CurvePoint from, double length, double[] x, double p)
    {
        if (!(p >= low && p <= high) || WithDirection(x, p, from.Dx, from.Dp) is not { } point) return null;
        return Separation(from, point) < 3 * length + CornerLook ? point : null;
    }

    /// <summary>
    /// Where a tank fills or a controller saturates, the curve turns by any angle. It leaves along the direction that holds
    /// just beyond. Straight ahead may be the very edge of a second kink, as an overflow's surplus is 0 there, so it also
    /// looks to either side.
    /// </summary>
    private CurvePoint? RoundCorner(CurvePoint at) =>
        RoundCorner(at, leadOfP: 1) ?? RoundCorner(at, leadOfP: 2) ?? RoundCorner(at, leadOfP: 0.5);

    private CurvePoint? RoundCorner(CurvePoint at, double leadOfP)
    {
        double[] x = problem.Along(at.X, CornerLook, at.Dx);
        if (WithDirection(x, at.P + leadOfP * CornerLook * at.Dp, at.Dx, at.Dp) is not { } beyond) return null;
        foreach (int sign in (int[])[1, -1])
        {
            CurvePoint turned = beyond with { Dx = Arrays.Scaled(sign, beyond.Dx), Dp = sign * beyond.Dp };
            if (Step(turned, CornerStep) is not { } next) continue;
            if (Cosine(turned, next) > Straight && Cosine(at, next) > Reversed) return next;
        }

        return null;
    }

    /// <summary>dx/dp, with f evaluated and J factored.</summary>
    private double[]? SlopeByParameter(double[] x, double p)
    {
        if (!evaluate(x, p, f, true)) return null;
        problem.Linearize();
        double inward = p < 0.5 * (low + high) ? Perturbation : -Perturbation;
        double nudge = inward * Math.Max(ScaleOf(p), 0.01 * Math.Abs(p));
        var beside = new double[f.Length];
        if (!problem.Factor() || !evaluate(x, p + nudge, beside, false)) return null;
        return problem.Matrix.Solve(Arrays.Difference(beside, f), -1 / nudge);
    }

    /// <summary>A range that spans decades is crossed in steps that grow with p. One that holds 0 has a least step.</summary>
    private double ScaleOf(double p)
    {
        double range = high - low;
        double least = low * high > 0 ? 0 : 0.02 * range;
        return Math.Min(range, Math.Max(4 * Math.Abs(p), least));
    }

    /// <summary>The point with the tangent of the curve there, turned to go on as the last one did.</summary>
    private CurvePoint? WithDirection(double[] x, double p, double[] lastDx, double lastDp)
    {
        if (SlopeByParameter(x, p) is not { } slope) return null;

        // Between the largest change of an unknown and their mean square, so that neither one nor many set the step alone.
        double spread = Math.Pow(x.Length, 0.25);
        double[] scales = Arrays.Of(x.Length, i => spread * (Math.Abs(x[i]) + 0.3 * problem.Nominals[i]));
        var point = new CurvePoint(x, p, slope, 1, scales, ScaleOf(p));

        double dp = 1 / Math.Sqrt(point.Dot(slope, 1, slope, 1));
        if (point.Dot(slope, 1, lastDx, lastDp) < 0) dp = -dp;
        return Math.Abs(dp) > 0 ? point with { Dx = Arrays.Scaled(dp, slope), Dp = dp } : null;
    }
}
