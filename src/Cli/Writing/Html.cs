using System.Text;

namespace Flowsheet.Cli.Writing;

/// <summary>
/// Markup, for HTML and SVG alike. Every text that goes into a page passes through <see cref="Escape"/>.
/// </summary>
internal static class Html
{
    public static string Escape(string text) =>
        Plain.Lines(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    /// <summary>"m^3/s" as "m³/s". A fractional power stays as it is.</summary>
    public static string Unit(string unit)
    {
        if (unit.Contains('.') || unit.Contains("^(") || unit.Contains("**")) return unit;

        var text = new StringBuilder();
        bool raised = false;
        foreach (char c in unit.Replace("degC", "°C").Replace("degF", "°F"))
        {
            int digit = "0123456789-".IndexOf(c);
            raised = c == '^' || (raised && digit >= 0);
            if (c != '^')
                text.Append(raised ? "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"[digit] : c == '*' ? '·' : c);
        }

        return text.ToString();
    }

    /// <summary>Writes numbers to nine digits, which halves a page and is more than a chart shows.</summary>
    public static JsonWriter Rounded(this JsonWriter json, string? key, IEnumerable<double> values) =>
        json.Numbers(key, values.Select(ToNineDigits));

    private static double ToNineDigits(double value)
    {
        // Only these powers of ten are exact, and so give a short decimal.
        double scale = Math.Pow(10, 8 - Math.Floor(Math.Log10(Math.Abs(value))));
        return scale is >= 1 and <= 1e22 ? Math.Round(value * scale) / scale : value;
    }
}
