using System.Diagnostics.CodeAnalysis;

namespace Flowsheet.Units.Measures;

/// <summary>
/// A unit of measure: SI = number * Factor + Offset. Only degC, degF and gauge pressures, standing alone, have an
/// offset.
/// </summary>
internal sealed record Measure(string Text, Dimension Dimension, double Factor, double Offset = 0)
{
    private static readonly Dictionary<string, Measure> Literals = [];

    public FractionOf FractionOf { get; init; }

    public static Measure Si(Dimension dimension) => new(dimension.ToString(), dimension, 1);

    /// <summary>A unit written in the program's own source. Users' text goes to <see cref="TryParse"/>.</summary>
    public static Measure Parse(string text)
    {
        lock (Literals)
        {
            if (Literals.TryGetValue(text, out Measure? measure)) return measure;
            if (!TryParse(text, out measure, out string? advice)) throw new FormatException(advice);
            Literals[text] = measure;
            return measure;
        }
    }

    /// <summary>
    /// Reads text that is all unit, spaces allowed. "", "-" and "1" are a pure number. The advice is one or two whole
    /// sentences.
    /// </summary>
    public static bool TryParse(string text, [NotNullWhen(true)] out Measure? measure, [NotNullWhen(false)] out string? advice)
    {
        text = Typography.Plain(text).Trim();
        advice = null;
        measure = text is "" or "-" or "1" ? Si(Dimension.None) : MeasureReader.ReadAll(text, out advice);
        return measure is not null;
    }

    public double ToSi(double number) => number * Factor + Offset;

    public double FromSi(double value) => (value - Offset) / Factor;
}
