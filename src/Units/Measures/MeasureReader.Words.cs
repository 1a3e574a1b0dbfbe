namespace Flowsheet.Units.Measures;

// The single words of a unit, in the spellings and letter cases that people and instruments use.
internal sealed partial class MeasureReader
{
    private const int LongestWord = 24;

    /// <summary>
    /// Symbols that are written in several parts, each with its one word. A longer spelling comes first.
    /// </summary>
    private static readonly (string Written, string Word)[] Phrases =
    [
        ("g-mole", "gmol"), ("g-mol", "gmol"),
        ("kg-mole", "kgmol"), ("kg-mol", "kgmol"),
        ("lb-mole", "lbmol"), ("lb-mol", "lbmol"),
        ("acre-feet", "acre-ft"), ("acre-foot", "acre-ft"), ("acre-ft", "acre-ft"), ("ac-ft", "acre-ft"),
        ("wt %", "wt%"), ("wt.%", "wt%"), ("wt. %", "wt%"), ("wt-%", "wt%"), ("% wt", "wt%"),
        ("%w/w", "wt%"), ("% w/w", "wt%"),
        ("mol %", "mol%"), ("mol.%", "mol%"), ("mol-%", "mol%"), ("% mol", "mol%"),
    ];

    private int wordCount;
    private bool isInAnotherCase;
    private string? unknownWord;

    /// <summary>A word such as ML, which is mega only if the rest of the unit shows that letter case was kept.</summary>
    private string? megaWord;

    public static bool IsWordCharacter(char c) => char.IsLetter(c) || c is '%' or '‰' or '°' or '℃' or '℉';

    /// <summary>The liquid whose head measures a pressure, as in mm Hg, if the text starts with one.</summary>
    public static string? LiquidAtStart(ReadOnlySpan<char> text) => text switch
    {
        ['H', 'g' or 'G', ..] when !StartsWithLetter(text[2..]) => "Hg",
        ['H', '2' or '₂', 'O', ..] when !StartsWithLetter(text[3..]) => "H2O",
        _ => null,
    };

    private static bool StartsWithLetter(ReadOnlySpan<char> text) => text is [var first, ..] && char.IsLetter(first);

    private Measure? ReadWord()
    {
        if ((ReadPhrase() ?? ReadLetters()) is not { } word) return null;
        bool isFirst = wordCount++ == 0;
        bool isLikelierName = word is "C" or "F" || (word == "t" && !isFirst);
        if (isLikelierName && !isAllUnit) return null;

        // M3/H, from a control system that has only capitals.
        if (word == "M" && Next is '2' or '3' or '²' or '³') word = "m";

        Measure? unit = UnitSymbols.Find(word) ?? UnitSpellings.FindSpelt(word);
        if (unit is not null && word is "ML" or "MW" or "MJ" or "MN") megaWord = word;
        if (unit is null && MayBeInAnotherCase(word, isFirst))
        {
            unit = UnitSpellings.FindInAnyCase(word);
            isInAnotherCase |= unit is not null;
        }

        bool isInCapitals = word.Length > 1 && !word.AsSpan().ContainsAnyInRange('a', 'z');
        if (unit is not null && isInCapitals && word != unit.Text) isInAnotherCase = true;
        if (unit is null && word != "per") unknownWord = word;
        return unit;
    }

    // In an expression, "2 k" and "1/h*Km" more likely hold a name than a unit in the wrong case.
    private bool MayBeInAnotherCase(string word, bool isFirst)
    {
        if (isAllUnit) return true;
        if (isFirst) return word.Length > 1 && isKnownName?.Invoke(word) != true;
        return isKnownName is null ? isInAnotherCase : !isKnownName(word);
    }

    private string? ReadPhrase()
    {
        foreach (var (written, word) in Phrases)
        {
            if (!Rest.StartsWith(written)) continue;
            position += written.Length;
            return word;
        }

        return null;
    }

    private string? ReadLetters()
    {
        if (!IsWordCharacter(Next)) return null;
        int start = position++;
        while (IsWordCharacter(Next) && Next != '°' && position - start < LongestWord) position++;
        string word = text[start..position];

        if (word.EndsWith('H') && Rest is ['2' or '₂', 'O', ..])
        {
            position += 2;
            return word + "2O";
        }

        if (Next != ' ') return word;
        if (word is "mm" or "cm" or "m" or "in" or "ft" && LiquidAtStart(Rest[1..]) is { } liquid)
        {
            position += 1 + liquid.Length;
            return word + liquid;
        }

        bool isDegree = word is "deg" or "Deg" or "DEG" or "°" or "degrees";
        if (!isDegree || Rest is not [_, 'C' or 'F' or 'K' or 'R', .. var after] || StartsWithLetter(after)) return word;
        position += 2;
        return "deg" + text[position - 1];
    }
}
