namespace Flowsheet.Units.Measures;

/// <summary>
/// The single words that units are made of. Factors are the exact definitions of NIST SP 811, appendix B.
/// </summary>
internal static class UnitSymbols
{
    public const double Atmosphere = 101325;

    private const double Inch = 0.0254;
    private const double Foot = 0.3048;
    private const double Acre = 43560 * Foot * Foot;
    private const double Pound = 0.45359237;
    private const double Gallon = 3.785411784e-3;
    private const double Gravity = 9.80665;
    private const double Psi = Pound * Gravity / (Inch * Inch);
    private const double MillimetreOfMercury = 133.322387415;
    private const double MetreOfWater = 1e3 * Gravity;
    private const double Day = 86400;
    private const double Btu = 1055.05585262;

    private static readonly Dictionary<string, Symbol> Exact = [];

    static UnitSymbols()
    {
        Add(Dimension.None, 0.01, "% percent");
        Add(Dimension.None, 1e-3, "‰");
        Add(Dimension.None, 1e-6, "ppm");
        Add(Dimension.None, 1e-9, "ppb");
        AddFraction(FractionOf.Mass, 0.01, "wt% %wt mass%");
        AddFraction(FractionOf.Mass, 1e-6, "ppmw");
        AddFraction(FractionOf.Mass, 1e-9, "ppbw");
        AddFraction(FractionOf.Moles, 0.01, "mol% %mol mole%");
        AddFraction(FractionOf.Moles, 1e-6, "ppmv");
        AddFraction(FractionOf.Moles, 1e-9, "ppbv");
        Add(Dimension.Length, 1, "m", "pnumcdhkM");
        Add(Dimension.Length, Inch, "in");
        Add(Dimension.Length, Foot, "ft");
        Add(Dimension.Length, 3 * Foot, "yd");
        Add(Dimension.Area, 1e4, "ha");
        Add(Dimension.Area, Acre, "acre");
        Add(Dimension.Volume, 1e-3, "L l ℓ", "pnumcdhkMG");
        Add(Dimension.Volume, 1e-6, "cc");
        Add(Dimension.Volume, Gallon, "gal", "kM");
        Add(Dimension.Volume, 42 * Gallon, "bbl");
        Add(Dimension.Volume, Acre * Foot, "acre-ft");
        Add(Dimension.Mass, 1e-3, "g", "pnumkMG");
        Add(Dimension.Mass, 1e3, "tonne t");
        Add(Dimension.Mass, Pound, "lb lbs lbm");
        Add(Dimension.Time, 1, "s", "pnumkM");
        Add(Dimension.Time, 60, "min");
        Add(Dimension.Time, 3600, "h hr");
        Add(Dimension.Time, Day, "d day");
        Add(Dimension.Time, 7 * Day, "wk");
        Add(Dimension.Time, 365.25 * Day, "yr");
        Add(Dimension.Amount, 1, "mol", "pnumkM");
        Add(Dimension.Amount, 1, "gmol");
        Add(Dimension.Amount, 1e3, "kgmol");
        Add(Dimension.Amount, 1e3 * Pound, "lbmol");
        Add(Dimension.MolarConcentration, 1e3, "M", "pnum");
        Add(Dimension.Temperature, 1, "K", "m");
        Add(Dimension.Temperature, 1, "degK °K");
        Add(Dimension.Temperature, 1, "degC °C ℃ C", offset: 273.15);
        Add(Dimension.Temperature, 5.0 / 9, "degF °F ℉ F", offset: 459.67 * 5 / 9);
        Add(Dimension.Temperature, 5.0 / 9, "degR °R");
        Add(Dimension.Pressure, 1, "Pa", "umhkMG");
        Add(Dimension.Pressure, 1e5, "bar bara", "umk");
        Add(Dimension.Pressure, Atmosphere, "atm");
        Add(Dimension.Pressure, Psi, "psi psia");
        Add(Dimension.Pressure, MillimetreOfMercury, "mmHg");
        Add(Dimension.Pressure, MillimetreOfMercury * 10, "cmHg");
        Add(Dimension.Pressure, MillimetreOfMercury * 25.4, "inHg");
        Add(Dimension.Pressure, Atmosphere / 760, "Torr", "m");
        Add(Dimension.Pressure, MetreOfWater, "mH2O", "mc");
        Add(Dimension.Pressure, MetreOfWater * Inch, "inH2O");
        Add(Dimension.Pressure, MetreOfWater * Foot, "ftH2O");
        Add(Dimension.Pressure, 1e5, "barg", "m", Atmosphere);
        Add(Dimension.Pressure, 1e3, "kPag", offset: Atmosphere);
        Add(Dimension.Pressure, Psi, "psig", offset: Atmosphere);
        Add(Dimension.Energy, 1, "J", "numkMGT");
        Add(Dimension.Energy, 3600, "Wh", "mkMGT");
        Add(Dimension.Energy, 4.184, "cal", "kMG");
        Add(Dimension.Energy, Btu, "Btu", "k");
        Add(Dimension.Energy, 1e6 * Btu, "MMBtu");
        Add(Dimension.Power, 1, "W", "numkMGT");
        Add(Dimension.Power, 550 * Foot * Pound * Gravity, "hp");
        Add(Dimension.Energy / Dimension.Length, 1, "N", "umkM");
        Add(Dimension.Energy / Dimension.Length, Pound * Gravity, "lbf");
        Add(Dimension.Energy / Dimension.Length, Gravity, "kgf");
        Add(Dimension.Pressure * Dimension.Time, 1e-3, "cP");
        Add(Dimension.Area / Dimension.Time, 1e-6, "cSt");
        Add(Dimension.None / Dimension.Time, 1, "Hz", "mkM");
        Add(Dimension.None / Dimension.Time, 1.0 / 60, "rpm");
        Add(Dimension.VolumeFlow, Gallon / 60, "gpm");
        Add(Dimension.VolumeFlow, Gallon / 3600, "gph");
        Add(Dimension.VolumeFlow, Gallon / Day, "gpd");
        Add(Dimension.VolumeFlow, 1e6 * Gallon / Day, "MGD");
        Add(Dimension.VolumeFlow, 1e3 / Day, "MLD");
        Add(Dimension.VolumeFlow, 42 * Gallon / Day, "bpd");
        Add(Dimension.VolumeFlow, Foot * Foot * Foot, "cfs");
        Add(Dimension.VolumeFlow, Foot * Foot * Foot / 60, "cfm");
        Add(Dimension.VolumeFlow, 1e-3, "lps");
        Add(Dimension.VolumeFlow, 1e-3 / 60, "lpm");
        Add(Dimension.VolumeFlow, 1e-3 / 3600, "lph");
    }

    /// <summary>A symbol in its proper case, with or without a prefix.</summary>
    public static Measure? Find(string word)
    {
        if (Exact.TryGetValue(word, out Symbol? symbol)) return symbol.Measure;
        if (word.Length < 2 || !Exact.TryGetValue(word[1..], out symbol)) return null;
        char prefix = word[0] is '\u00B5' or '\u03BC' ? 'u' : word[0];
        if (!symbol.Prefixes.Contains(prefix)) return null;
        return symbol.Measure with { Text = word, Factor = symbol.Measure.Factor * Scale(prefix) };
    }

    /// <summary>Every symbol, with each of its prefixes.</summary>
    public static IEnumerable<(string Word, char Prefix)> All()
    {
        foreach ((string word, Symbol symbol) in Exact)
        {
            yield return (word, ' ');
            foreach (char prefix in symbol.Prefixes) yield return (prefix + word, prefix);
        }
    }

    private static double Scale(char prefix) => prefix switch
    {
        'p' => 1e-12,
        'n' => 1e-9,
        'u' => 1e-6,
        'm' => 1e-3,
        'c' => 1e-2,
        'd' => 1e-1,
        'h' => 1e2,
        'k' => 1e3,
        'M' => 1e6,
        'G' => 1e9,
        _ => 1e12,
    };

    private static void Add(Dimension dimension, double factor, string words, string prefixes = "", double offset = 0)
    {
        foreach (string word in words.Split(' ')) Exact.Add(word, new(new(word, dimension, factor, offset), prefixes));
    }

    private static void AddFraction(FractionOf whole, double factor, string words)
    {
        foreach (string word in words.Split(' '))
            Exact.Add(word, new(new(word, Dimension.None, factor) { FractionOf = whole }, ""));
    }

    // Each takes only the prefixes in use, so that names such as Ts, dg and kd are not mistaken for units.
    private sealed record Symbol(Measure Measure, string Prefixes);
}
