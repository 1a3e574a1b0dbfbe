using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>An output over time, in a few characters.</summary>
internal static class Sparkline
{
    private const string Bars = "▁▂▃▄▅▆▇█";
    private const int Width = 20;

    public static string Draw(Curve curve)
    {
        var (times, values) = curve;
        if (times.Length < 2 || times[0] == times[^1]) return "";

        double[] finite = Array.FindAll(values, double.IsFinite);
        double low = finite.Length == 0 ? 0 : finite.Min();
        double high = finite.Length == 0 ? 0 : finite.Max();
        if (Figures.AreSame(high, low)) return new string('─', Width);

        double mean = finite.Sum(value => value / values.Length);
        double cellTime = (times[^1] - times[0]) / Width;
        var line = new char[Width];
        int next = 0;
        for (int cell = 0; cell < Width; cell++)
        {
            double middle = times[0] + (cell + 0.5) * cellTime;
            double end = cell == Width - 1 ? double.PositiveInfinity : middle + cellTime / 2;
            int first = next;
            while (next < times.Length && times[next] < end) next++;

            double value = next > first ? FurthestFrom(mean, values.AsSpan(first..next)) : Between(curve, next, middle);
            line[cell] = Bar((value - low) / (high - low));
        }

        return new string(line);
    }

    /// <summary>So that a brief pulse survives.</summary>
    private static double FurthestFrom(double mean, ReadOnlySpan<double> values)
    {
        double furthest = double.NaN;
        foreach (double value in values)
        {
            if (double.IsNaN(furthest) || Math.Abs(value - mean) > Math.Abs(furthest - mean)) furthest = value;
        }

        return furthest;
    }

    /// <summary>On the line from the point before <paramref name="next"/> to that point.</summary>
    private static double Between(Curve curve, int next, double time)
    {
        var (times, values) = curve;
        if (next == 0 || next == times.Length) return double.NaN;
        double slope = (values[next] - values[next - 1]) / (times[next] - times[next - 1]);
        return values[next - 1] + slope * (time - times[next - 1]);
    }

    private static char Bar(double fraction) =>
        double.IsFinite(fraction) ? Bars[Math.Clamp((int)(fraction * Bars.Length), 0, Bars.Length - 1)] : ' ';
}
