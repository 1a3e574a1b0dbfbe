namespace Flowsheet.Solver.Integration;

/// <summary>The arithmetic of choosing a step.</summary>
internal static class StepControl
{
    /// <summary>A new step is this fraction of the one that would just meet the tolerance.</summary>
    public const double Safety = 0.85;

    /// <summary>Added to an error, so that one of 0 has a logarithm.</summary>
    public const double LeastError = 1e-30;

    /// <summary>Beyond this an error is a failure, and says nothing of the step that would do.</summary>
    private const double MeaninglessError = 1e100;

    /// <summary>
    /// x^p for x above 0, to about 1%, in a tenth of the time of Math.Pow, which would show in a small system's step.
    /// </summary>
    public static double Power(double x, double p) => Exp2(p * Log2(x));

    /// <summary>The exponent, and a parabola through the mantissa.</summary>
    public static double Log2(double x)
    {
        const double Unit = 1.0 / (1L << 52);
        long bits = BitConverter.DoubleToInt64Bits(x);
        double mantissa = (bits & ((1L << 52) - 1)) * Unit;
        return (bits * Unit) - 1023 + (0.3466 * mantissa * (1 - mantissa));
    }

    /// <summary>The inverse of <see cref="Log2"/>, by a parabola of its own.</summary>
    public static double Exp2(double x)
    {
        double fraction = x - Math.Floor(x);
        return BitConverter.Int64BitsToDouble((long)((x + 1023 - (0.3431 * fraction * (1 - fraction))) * (1L << 52)));
    }

    /// <summary>
    /// What to multiply a rejected step by. Repeated failures mean that the error does not follow its order, as at a kink
    /// or before a very fast transient, so the cuts get deeper.
    /// </summary>
    public static double Shrink(double error, int order, int failures)
    {
        double factor = error < MeaninglessError ? Safety * Power(error, -1.0 / order) : 0.25;
        return failures switch
        {
            0 => Math.Max(factor, 0.1),
            1 => Math.Clamp(factor, 0.05, 0.5),
            2 or 3 => Math.Clamp(factor, 0.02, 0.25),
            _ => Math.Clamp(factor, 0.01, 0.1),
        };
    }
}
