namespace Flowsheet.Solver.Functions;

/// <summary>
/// The integral of a body from 0, as Chebyshev series on panels. They are laid an octave at a time, always upwards from the same
/// tiny start and only as far as is asked for, so small integrals are as exact as large ones and the order of calls does not matter.
/// </summary>
/// <param name="integrand">What is integrated.</param>
/// <param name="side">1, or -1 to integrate body(-x).</param>
internal sealed class Antiderivative(Integrand integrand, int side)
{
    // Below Bottom (2^-80) the body is taken to be a power of x. Nothing is integrated beyond Top.
    private const double Bottom = 1.0 / (1L << 40) / (1L << 40), Top = 1 / Bottom;
    private const double Tolerance = 2e-15, Tiny = 1e-300, Undefined = double.MinValue;
    private const int MostTrials = 50_000, MostGrowth = 16;

    // The fields of a panel. Before and After are the integral at its ends.
    private const int Left = 0;
    private const int Right = 1;
    private const int Before = 2;
    private const int After = 3;
    private const int Series = 4;
    private const int Terms = Chebyshev.Degree + 2;
    private const int Stride = Series + Terms;

    private readonly BodyEvaluator probe = integrand.StartWithBranch();
    private readonly double[] arguments = new double[integrand.Body.ArgumentCount];
    private readonly double[] samples = new double[Chebyshev.Degree + 1], series = new double[Chebyshev.Degree + 1];
    private double[] panels = new double[96 * Stride];
    private double[] switches = new double[8];
    private BodyEvaluator? noise;
    private int count, switchCount, trials;
    private double reach, total, size, power, atBottom;
    private bool ended;

    public void Reset(ReadOnlySpan<double> given)
    {
        given.CopyTo(arguments);
        probe.Load(given);
        noise?.Load(given);
        double value = Sample(Bottom, out double branch);
        double ratio = value / Sample(Bottom / 2, out _);
        power = ratio > 0 && double.IsFinite(ratio) ? 1 + Math.Log2(ratio) : 1;
        ended = branch == Undefined || power <= 0;
        total = atBottom = ended ? double.NaN : value * Bottom / power;
        count = 0;
        switchCount = 0;
        trials = 0;
        reach = Bottom;
        size = Math.Abs(total);
    }

    /// <summary>The integral up to x &gt; 0.</summary>
    public double At(double x)
    {
        if (x <= Bottom) return atBottom * Math.Pow(x / Bottom, power);
        if (!Reach(x)) return double.NaN;
        int at = Find(Right, x);
        if (at == count * Stride) return total;
        double left = panels[at + Left];
        double before = panels[at + Before];
        if (x <= left) return before;
        double part = Chebyshev.Sum(SeriesAt(at), 2 * (x - left) / (panels[at + Right] - left) - 1, out _);
        return integrand.IsArea ? Math.Max(before, Math.Min(before + part, panels[at + After])) : before + part;
    }

    /// <summary>The least x at which the integral of an area reaches a value above 0.</summary>
    public double Solve(double value)
    {
        if (value <= atBottom) return Bottom * Math.Pow(value / atBottom, 1 / power);
        while (total < value && !ended) AddOctave();
        // A closed vessel's volume, worked out another way, may exceed ours by a rounding.
        if (!(value <= total * (1 + 8 * Tolerance)) || count == 0) return double.NaN;
        value = Math.Min(value, total);
        int at = Find(After, value);
        double wanted = value - panels[at + Before];
        double low = -1;
        double high = 1;
        double t = 2 * wanted / (panels[at + After] - panels[at + Before]) - 1;
        for (int i = 0; i < 100 && high - low > Doubles.Epsilon; i++)
        {
            double excess = Chebyshev.Sum(SeriesAt(at), t, out double slope) - wanted;
            if (excess == 0) break;
            if (excess < 0) low = t;
            else high = t;
            double step = excess / slope;
            double next = t - step;
            bool inside = next >= low && next <= high;
            t = inside ? next : 0.5 * (low + high);
            if (inside && Math.Abs(step) < 1e-10) break;
        }

        return Place(panels[at + Left], panels[at + Right], t);
    }

    /// <summary>The sum of a weight over the points below x at which the body jumps.</summary>
    public double SumOverJumps(double x, BodyEvaluator weight)
    {
        if (!Reach(x)) return double.NaN;
        double sum = 0;
        for (int i = 0; i < switchCount && switches[i] < x; i++)
            if (Sample(switches[i], out _) != Sample(Math.BitIncrement(switches[i]), out _)) sum += weight.At(side * switches[i]);
        return sum;
    }

    private static double Place(double left, double right, double t) => t >= 1 ? right : left + 0.5 * (right - left) * (1 + t);

    private static bool IsPoint(double left, double right) => right - left <= 8 * Doubles.Epsilon * left;

    private Span<double> SeriesAt(int at) => new(panels, at + Series, Terms);

    private bool Reach(double x)
    {
        while (reach < x && !ended) AddOctave();
        return x <= reach;
    }

    /// <summary>The first panel with the field at or above the value.</summary>
    private int Find(int field, double value)
    {
        int low = 0;
        int high = count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (panels[middle * Stride + field] < value) low = middle + 1;
            else high = middle;
        }

        return low * Stride;
    }

    private double Sample(double x, out double branch)
    {
        double value = probe.At(side * x);
        branch = !double.IsFinite(value) || (value < 0 && integrand.IsArea) ? Undefined : double.IsNaN(probe.Second) ? 0 : probe.Second;
        return value;
    }

    private void AddOctave()
    {
        Cover(reach, 2 * reach);
        ended |= reach >= Top;
    }

    /// <summary>
    /// Lays panels from left to right, cut at each switch and halved until they are exact. Recurses only on narrower
    /// ranges.
    /// </summary>
    private void Cover(double left, double right)
    {
        while (!ended)
        {
            if (left == right)
            {
                reach = right;
                return;
            }

            double last = SampleBranch(left, right, out bool defined);
            if (++trials > MostTrials)
            {
                ended = true;
            }
            else if (last < right)
            {
                Cover(left, last);
                if (switchCount == switches.Length) switches = Grown(switches);
                switches[switchCount++] = last;
                left = Math.BitIncrement(last);
            }
            else if (!defined)
            {
                // A lone point without a value, as in sin(x - 1) / (x - 1), does not end the integral.
                ended = !IsPoint(left, right);
                return;
            }
            else if (TryAdd(left, right))
            {
                left = right;
            }
            else
            {
                double middle = Place(left, right, 0);
                Cover(left, middle);
                left = middle;
            }
        }
    }

    /// <summary>Samples the range, and returns the last point of it that takes the same branch as its left end.</summary>
    private double SampleBranch(double left, double right, out bool defined)
    {
        samples[0] = Sample(left, out double first);
        defined = first != Undefined;
        double same = left;
        for (int i = 1; i <= Chebyshev.Degree; i++)
        {
            double x = Place(left, right, Chebyshev.Point(i));
            samples[i] = Sample(x, out double branch);
            if (branch != first) return LastOnBranch(first, same, x);
            same = x;
        }

        return right;
    }

    private double LastOnBranch(double first, double same, double other)
    {
        for (double x; (x = Doubles.Halfway(same, other)) != same;)
        {
            Sample(x, out double branch);
            if (branch == first) same = x;
            else other = x;
        }

        return same;
    }

    private bool TryAdd(double left, double right)
    {
        int at = count * Stride;
        if (at == panels.Length) panels = Grown(panels);
        Chebyshev.Fit(samples, series);
        double half = 0.5 * (right - left);
        double part = Chebyshev.Integrate(series, half, SeriesAt(at));
        double tail = Math.Abs(series[^1]) + Math.Abs(series[^2]) + Math.Abs(series[^3]);
        double partSize = Math.Max(Math.Abs(part), half * Math.Abs(series[1]));
        if (!IsPoint(left, right))
        {
            // A series is exact relative to its whole panel, so a panel may not dwarf all that lies below it.
            if (!(partSize <= MostGrowth * size + Tiny)) return false;
            if (!(half * tail <= Tolerance * (size + partSize) + Tiny || IsNoise(tail, left + half))) return false;
        }

        double after = total + (integrand.IsArea ? Math.Max(0, part) : part);
        if (!double.IsFinite(after)) return ended = true;
        panels[at + Left] = left;
        panels[at + Right] = right;
        panels[at + Before] = total;
        panels[at + After] = after;
        total = after;
        size = size + partSize;
        count = count + 1;
        return true;
    }

    // Halving cannot help a formula that cancels, such as R^2 - (R - x)^2 near 0.
    private bool IsNoise(double error, double x)
    {
        if (noise is null) (noise = integrand.StartWithNoise()).Load(arguments);
        noise.At(side * x);
        return error <= 2 * Doubles.Epsilon * noise.Second && double.IsFinite(noise.Second);
    }

    private static double[] Grown(double[] array)
    {
        var larger = new double[2 * array.Length];
        array.CopyTo(larger, 0);
        return larger;
    }
}
