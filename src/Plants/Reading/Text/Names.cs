using System.Globalization;
using System.Text;

namespace Flowsheet.Reading.Text;

/// <summary>What may be a name, in any script.</summary>
internal static class Names
{
    /// <summary>
    /// One spelling for names that look the same: accents are joined to their letters, and signs become letters.
    /// </summary>
    public static string Normalize(string name)
    {
        if (Ascii.IsValid(name)) return name;
        var normal = new StringBuilder(name.Length);
        foreach (char c in name)
        {
            if (normal.Length > 0 && Accents.Join(normal[^1], c) is { } joined) normal[^1] = joined;
            else normal.Append(AsLetter(c));
        }

        return normal.ToString();
    }

    /// <summary>A letter or underscore, then letters, digits and underscores; and not an operator's word.</summary>
    public static bool IsValid(string name) =>
        name.Length > 0 && IsStart(name, 0) && End(name, 0) == name.Length && !IsKeyword(name);

    public static bool IsKeyword(string word) => word.Length <= 3 && word.ToLowerInvariant() is "and" or "or" or "not";

    public static bool IsStart(string text, int index) =>
        index < text.Length && (text[index] == '_' || char.IsLetter(text, index));

    /// <summary>Where the run of name characters from here ends.</summary>
    public static int End(string text, int index)
    {
        while (index < text.Length && IsPart(text, index)) index += char.IsHighSurrogate(text[index]) ? 2 : 1;
        return index;
    }

    private static char AsLetter(char sign) => sign switch
    {
        '\u00B5' => '\u03BC', // micro
        '\u2126' => '\u03A9', // ohm
        '\u212A' => 'K', // kelvin
        '\u212B' => '\u00C5', // angstrom
        _ => sign,
    };

    private static bool IsPart(string text, int index)
    {
        char c = text[index];
        if (char.IsAscii(c)) return char.IsAsciiLetterOrDigit(c) || c == '_';

        bool isSubscript = c is >= '₀' and <= '₉';
        bool isJoiner = c is '\u200C' or '\u200D';
        UnicodeCategory category = char.GetUnicodeCategory(text, index);
        bool isAccent = category is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
        return char.IsLetterOrDigit(text, index) || isSubscript || isJoiner || isAccent;
    }
}
