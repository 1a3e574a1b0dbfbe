namespace Flowsheet.Cli.Reports;

/// <summary>An output over time, in a few characters.</summary>
internal static class Sparkline
{
    private const string Bars = "▁▂▃▄▅▆▇█";
    private const int Width = 20;

    public static string Draw(Curve curve)
    {
        var (times, values) = curve;
        if (times.Length < 2 || times[0] == times[^1])
            return "";
        double low = double.PositiveInfinity, high = double.NegativeInfinity, mean = 0;
        foreach (double value in values)
        {
            if (double.IsFinite(value))
                (low, high, mean) = (Math.Min(low, value), Math.Max(high, value), mean + (value / values.Length));
        }

        // Round-off must not look like a trend.
        if (!(high - low > 1e-9 * Math.Max(Math.Abs(low), Math.Abs(high))))
            return new string('─', Width);

        var line = new char[Width];
        double span = (times[^1] - times[0]) / Width;
        for (int cell = 0, next = 0; cell < Width; cell++)
        {
            // A cell shows its row furthest from the mean, so that a pulse survives; with no row, the line between its neighbours.
            double shown = double.NaN, middle = times[0] + ((cell + 0.5) * span);
            int first = next;
            for (; next < times.Length && (cell == Width - 1 || times[next] < middle + (span / 2)); next++)
            {
                if (double.IsNaN(shown) || Math.Abs(values[next] - mean) > Math.Abs(shown - mean))
                    shown = values[next];
            }

            if (next == first && next > 0 && next < times.Length)
                shown = values[next - 1] + ((values[next] - values[next - 1]) * (middle - times[next - 1]) / (times[next] - times[next - 1]));
            line[cell] = double.IsFinite(shown) ? Bars[Math.Clamp((int)((shown - low) / (high - low) * Bars.Length), 0, Bars.Length - 1)] : ' ';
        }

        return new string(line);
    }
}
