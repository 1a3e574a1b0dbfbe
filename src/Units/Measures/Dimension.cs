using System.Globalization;

namespace Flowsheet.Units.Measures;

/// <summary>Powers of the base quantities, which may be fractional.</summary>
internal readonly record struct Dimension(double Metre, double Kilogram, double Second, double Mole, double Kelvin)
{
    private const double Tolerance = 1e-7;

    public static Dimension None => default;
    public static Dimension Length => new(1, 0, 0, 0, 0);
    public static Dimension Area => new(2, 0, 0, 0, 0);
    public static Dimension Volume => new(3, 0, 0, 0, 0);
    public static Dimension Mass => new(0, 1, 0, 0, 0);
    public static Dimension Time => new(0, 0, 1, 0, 0);
    public static Dimension Amount => new(0, 0, 0, 1, 0);
    public static Dimension Temperature => new(0, 0, 0, 0, 1);
    public static Dimension Pressure => new(-1, 1, -2, 0, 0);
    public static Dimension Energy => new(2, 1, -2, 0, 0);
    public static Dimension Power => new(2, 1, -3, 0, 0);
    public static Dimension VolumeFlow => new(3, 0, -1, 0, 0);
    public static Dimension MassFlow => new(0, 1, -1, 0, 0);
    public static Dimension MolarFlow => new(0, 0, -1, 1, 0);
    public static Dimension Density => new(-3, 1, 0, 0, 0);
    public static Dimension MolarConcentration => new(-3, 0, 0, 1, 0);
    public static Dimension MolarMass => new(0, 1, 0, -1, 0);

    public bool IsNone => Equals(None);

    /// <summary>What it measures, with no article: "volume flow". The SI unit where there is no common word.</summary>
    public string Kind => DimensionName.Of(this)?.Kind ?? ToString();

    /// <summary>A likely unit or two, for advice.</summary>
    public string Example => DimensionName.Of(this)?.Example ?? ToString();

    public static Dimension operator *(Dimension a, Dimension b) =>
        new(a.Metre + b.Metre, a.Kilogram + b.Kilogram, a.Second + b.Second, a.Mole + b.Mole, a.Kelvin + b.Kelvin);

    public static Dimension operator /(Dimension a, Dimension b) =>
        new(a.Metre - b.Metre, a.Kilogram - b.Kilogram, a.Second - b.Second, a.Mole - b.Mole, a.Kelvin - b.Kelvin);

    public Dimension Pow(double power) =>
        IsNone ? None : new(Metre * power, Kilogram * power, Second * power, Mole * power, Kelvin * power);

    /// <summary>Whether one counts in mass what the other counts in moles.</summary>
    public bool DiffersByMolarMass(Dimension other) => this / other == MolarMass || other / this == MolarMass;

    /// <summary>Equal but for round-off, so that the cube of a cube root is what it began as.</summary>
    public bool Equals(Dimension other) =>
        Near(Metre, other.Metre)
        && Near(Kilogram, other.Kilogram)
        && Near(Second, other.Second)
        && Near(Mole, other.Mole)
        && Near(Kelvin, other.Kelvin);

    // The irrational shift keeps the steps of the floor away from every power that people write.
    public override int GetHashCode() =>
        (int)Math.Floor(Metre + 7 * Kilogram + 49 * Second + 343 * Mole + 2401 * Kelvin + 1 / Math.PI);

    /// <summary>The SI unit, as <see cref="Measure.Parse"/> reads it. Empty for a pure number.</summary>
    public override string ToString()
    {
        if (DimensionName.Of(this) is { } named) return named.Unit;
        List<string> above = [];
        List<string> below = [];
        Place("kg", Kilogram);
        Place("mol", Mole);
        Place("m", Metre);
        Place("s", Second);
        Place("K", Kelvin);
        string top = above.Count == 0 ? "1" : string.Join('*', above);
        return below.Count == 0 ? top : below.Count == 1 ? $"{top}/{below[0]}" : $"{top}/({string.Join('*', below)})";

        void Place(string symbol, double power)
        {
            if (!Near(power, 0)) (power > 0 ? above : below).Add(symbol + Exponent(Math.Abs(power)));
        }
    }

    private static bool Near(double a, double b) => a == b || Math.Abs(a - b) < Tolerance;

    private static string Exponent(double power)
    {
        if (Near(power, 1)) return "";
        if (!Near(power, Math.Round(power, 4)))
        {
            for (int denominator = 3; denominator < 100; denominator++)
                if (Near(power * denominator, Math.Round(power * denominator)))
                    return $"^({(long)Math.Round(power * denominator)}/{denominator})";
        }
        return "^" + power.ToString("0.#########", CultureInfo.InvariantCulture);
    }
}
