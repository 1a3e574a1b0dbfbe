using System.Globalization;

namespace Flowsheet.Cli.Writing;

/// <summary>Numbers as people read them, the same in every locale.</summary>
internal static class Figures
{
    /// <summary>A difference under this fraction of a value is round-off, which must not be shown as a trend.</summary>
    public const double RoundOff = 1e-9;

    public static bool AreSame(double value, double other) => Math.Abs(value - other) <= RoundOff * Math.Abs(value);

    /// <summary>To so many significant digits: 1.807, 2.5e-7, 1.2e9. What is not a number is a dash.</summary>
    public static string Short(double value, int digits = 6)
    {
        if (!double.IsFinite(value))
            return "-";
        if (value == 0)
            return "0";
        string scientific = value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        double rounded = double.Parse(scientific, CultureInfo.InvariantCulture);
        return Math.Abs(rounded) is >= 1e-4 and < 1e7
            ? rounded.ToString("0.####################", CultureInfo.InvariantCulture)
            : scientific;
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static void WriteExact(TextWriter to, double value)
    {
        Span<char> text = stackalloc char[32];
        (value == 0 ? 0 : value).TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        to.Write(text[..length]);
    }

    public static string Seconds(double seconds) =>
        seconds < 1 ? Short(seconds * 1000, 3) + " ms" : Short(seconds, 3) + " s";

    /// <summary>"1 step", "1,200 steps".</summary>
    public static string Count(long count, string noun) =>
        count.ToString("N0", CultureInfo.InvariantCulture) + " " + noun + (count == 1 ? "" : "s");

    /// <summary>"a, b, c and 12 more".</summary>
    public static string Some(IReadOnlyList<string> names, int maxNames)
    {
        string first = string.Join(", ", names.Take(maxNames));
        return names.Count > maxNames ? $"{first} and {names.Count - maxNames:N0} more" : first;
    }

    /// <summary>"level [m]", or the name alone for a pure number.</summary>
    public static string Titled(string name, string unit) => unit.Length == 0 ? name : $"{name} [{unit}]";
}
