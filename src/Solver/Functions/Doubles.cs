namespace Flowsheet.Solver.Functions;

internal static class Doubles
{
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>
    /// The middle one of the doubles between two that are not negative, so that any bisection ends within 63 steps.
    /// </summary>
    public static double Halfway(double low, double high)
    {
        long first = BitConverter.DoubleToInt64Bits(low);
        return BitConverter.Int64BitsToDouble(first + (BitConverter.DoubleToInt64Bits(high) - first) / 2);
    }

    /// <summary>Whether two lists are the same bit for bit.</summary>
    public static bool Same(double[] known, ReadOnlySpan<double> given)
    {
        for (int i = 0; i < known.Length; i++)
            if (BitConverter.DoubleToInt64Bits(known[i]) != BitConverter.DoubleToInt64Bits(given[i])) return false;
        return true;
    }
}
