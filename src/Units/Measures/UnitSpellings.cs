namespace Flowsheet.Units.Measures;

/// <summary>Units that are spelt out or typed in another letter case, and advice on words that are no unit.</summary>
internal static class UnitSpellings
{
    private static readonly (string Name, string Symbol)[] Prefixes =
    [
        ("nano", "n"), ("micro", "u"), ("milli", "m"), ("centi", "c"), ("deci", "d"),
        ("hecto", "h"), ("kilo", "k"), ("mega", "M"), ("giga", "G"),
    ];

    /// <summary>A spelt-out name, singular or plural, in any case.</summary>
    public static Measure? FindSpelt(string word)
    {
        word = word.ToLowerInvariant();
        if (SymbolOf(word) is { } symbol) return UnitSymbols.Find(symbol);
        foreach (var prefix in Prefixes)
        {
            if (word.StartsWith(prefix.Name, StringComparison.Ordinal) && SymbolOf(word[prefix.Name.Length..]) is { } stem)
                return UnitSymbols.Find(prefix.Symbol + stem);
        }

        return null;
    }

    /// <summary>
    /// The one unit that these letters can mean in another case. Milli and mega are never chosen, since case is all
    /// that parts them.
    /// </summary>
    public static Measure? FindInAnyCase(string word)
    {
        if (IsGasVolume(word) || IsSiemens(word) || word == "US") return null;
        Measure? found = null;
        foreach ((string symbol, char prefix) in UnitSymbols.All())
        {
            if (!symbol.Equals(word, StringComparison.OrdinalIgnoreCase)) continue;
            Measure measure = UnitSymbols.Find(symbol)!;
            if (prefix is 'm' or 'M' || symbol is "t" or "C" or "F") return null;
            if (found is not null && (found.Factor != measure.Factor || found.Dimension != measure.Dimension)) return null;
            found = measure;
        }
        return found;
    }

    public static string Advice(string word)
    {
        if (IsSiemens(word)) return Siemens(word);
        if (IsGasVolume(word))
        {
            return $"'{word}' stands for a volume of gas, which depends on the standard conditions meant. "
                + "Give moles or mass; 1 Nm^3 at 0 degC and 1 atm is 44.615 mol.";
        }

        if (word.AsSpan().ContainsAny('Â', 'Î'))
            return $"'{word}' is garbled: the file mixes two encodings, or was converted twice. Retype it and save as UTF-8.";
        string? special = word.ToLowerInvariant() switch
        {
            "ton" or "tons" => "Write tonne for 1000 kg, or use lb.",
            "month" or "months" or "mo" => "Months differ in length: use d.",
            "deg" or "°" or "degree" or "degrees" => "Write degC, degF or K.",
            "mbtu" => "Write kBtu for a thousand Btu, or MMBtu for a million.",
            "wt" or "vol" or "vol%" or "%vol" => "Write wt% for mass, mol% for moles, or a plain %.",
            "us" => "Write gal for US gallons, or us for microseconds.",
            _ => null,
        };
        if (special is not null) return $"'{word}' could mean more than one thing. {special}";

        List<string> cased = [];
        List<string> near = [];
        foreach ((string symbol, char prefix) in UnitSymbols.All())
        {
            if (symbol.Equals(word, StringComparison.OrdinalIgnoreCase))
                cased.Add($"'{symbol}'" + (prefix == 'm' ? " (milli)" : prefix == 'M' ? " (mega)" : ""));
            else if (prefix is ' ' or 'k' && symbol.Length > 2 && EditDistance.Between(word, symbol, bound: 1) == 1)
                near.Add($"'{symbol}'");
        }
        if (cased.Count > 0) return $"Letter case matters in the unit '{word}'. Write {string.Join(" or ", cased)}.";
        return $"'{word}' is not a known unit." + (near.Count is 1 or 2 ? $" Did you mean {string.Join(" or ", near)}?" : "");
    }

    /// <summary>Instruments write uS/cm in every letter case, and nobody measures time by the centimetre.</summary>
    public static bool IsConductivity(string unit) =>
        unit is "S/m" or "S/cm"
        || (unit is ['u' or 'U' or '\u00B5' or '\u03BC' or 'm' or 'M', .. var rest]
            && rest.Equals("S/cm", StringComparison.OrdinalIgnoreCase));

    public static string Siemens(string unit) =>
        $"'{unit}' is in siemens, and there are no electrical units. Give the value as a pure number.";

    private static bool IsSiemens(string word) => word is ['p' or 'n' or 'u' or '\u00B5' or '\u03BC' or 'm' or 'd', 'S'];

    // Normal and standard volumes. Nm3 must never be taken for cubic nanometres.
    private static bool IsGasVolume(string word) =>
        word.ToLowerInvariant() is "nm" or "nl" or "sm" or "scf" or "scfm" or "scfh" or "slpm" or "sccm";

    private static string? SymbolOf(string name) => Singular(name) ?? (name.EndsWith('s') ? Singular(name[..^1]) : null);

    private static string? Singular(string name) => name switch
    {
        "metre" or "meter" => "m",
        "micron" => "um",
        "inch" or "inches" => "in",
        "foot" or "feet" => "ft",
        "yard" => "yd",
        "hectare" => "ha",
        "litre" or "liter" or "ltr" => "L",
        "gallon" or "gal" or "usgal" => "gal",
        "barrel" or "bbl" => "bbl",
        "gram" or "gramme" => "g",
        "kgs" => "kg",
        "pound" => "lb",
        "second" or "sec" => "s",
        "minute" or "min" => "min",
        "hour" or "hr" => "h",
        "week" => "wk",
        "year" or "yr" => "yr",
        "mole" or "mol" or "gmole" => "mol",
        "kmole" or "kgmole" => "kmol",
        "lbmole" => "lbmol",
        "molar" => "M",
        "kelvin" => "K",
        "celsius" => "degC",
        "fahrenheit" => "degF",
        "rankine" => "degR",
        "pascal" => "Pa",
        "atmosphere" => "atm",
        "joule" => "J",
        "calorie" => "cal",
        "watt" => "W",
        "newton" => "N",
        "centipoise" => "cP",
        "acre" or "tonne" or "day" or "bar" => name,
        _ => null,
    };
}
