namespace Flowsheet.Solver.Functions;

/// <summary>Series in the Chebyshev polynomials T_k(t) on -1 &lt;= t &lt;= 1.</summary>
internal static class Chebyshev
{
    public const int Degree = 20;

    private static readonly double[] Cosines = MakeCosines();

    /// <summary>The points at which <see cref="Fit"/> needs samples, from -1 up to 1.</summary>
    public static double Point(int index) => -Cosines[index];

    /// <summary>The series through the samples, by the discrete cosine transform.</summary>
    public static void Fit(double[] samples, double[] series)
    {
        for (int k = 0; k <= Degree; k++)
        {
            // T_k is even or odd, so samples at t and -t share a term.
            double parity = k % 2 == 0 ? 1 : -1;
            double sum = 0.5 * (samples[Degree] + parity * samples[0]);
            int angle = k;
            for (int j = 1; j < Degree / 2; j++, angle += angle + k < 2 * Degree ? k : k - 2 * Degree)
                sum += (samples[Degree - j] + parity * samples[j]) * Cosines[angle];
            sum += samples[Degree / 2] * Cosines[angle];
            series[k] = sum * (k is 0 or Degree ? 1 : 2) / Degree;
        }
    }

    /// <summary>Writes the series, one term longer, of the integral from -1 times a factor. Returns its value at 1.</summary>
    public static double Integrate(double[] series, double factor, Span<double> integral)
    {
        double even = 0;
        double odd = 0;
        for (int k = Degree + 1; k > 0; k--)
        {
            double below = k == 1 ? 2 * series[0] : series[k - 1];
            double above = k < Degree ? series[k + 1] : 0;
            integral[k] = factor * (below - above) / (2 * k);
            if (k % 2 == 0) even += integral[k];
            else odd += integral[k];
        }

        integral[0] = odd - even;
        return 2 * odd;
    }

    /// <summary>Clenshaw's recurrence, and its derivative.</summary>
    public static double Sum(ReadOnlySpan<double> series, double t, out double slope)
    {
        double b1 = 0;
        double b2 = 0;
        double d1 = 0;
        double d2 = 0;
        double twice = 2 * t;
        for (int k = series.Length - 1; k > 0; k--)
        {
            (d1, d2) = (2 * b1 - d2 + twice * d1, d1);
            (b1, b2) = (series[k] - b2 + twice * b1, b1);
        }

        slope = b1 - d2 + t * d1;
        return series[0] - b2 + t * b1;
    }

    private static double[] MakeCosines()
    {
        var cosines = new double[2 * Degree];
        for (int i = 0; i < cosines.Length; i++) cosines[i] = double.CosPi((double)i / Degree);
        return cosines;
    }
}
