using System.Text;

namespace Flowsheet.Units.Measures;

/// <summary>The characters that come with text pasted from a paper or a word processor.</summary>
internal static class Typography
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>Replaces typographic spaces and operators one for one, so that columns stay true.</summary>
    public static string Plain(string text)
    {
        if (Ascii.IsValid(text)) return text;
        char[] plain = text.ToCharArray();
        for (int i = 0; i < plain.Length; i++)
        {
            plain[i] = plain[i] switch
            {
                '\u2212' or '\u2010' or '\u2011' or '\u2012' or '\u2013' => '-',
                '\u2217' => '*',
                '÷' or '\u2215' or '\u2044' => '/',
                '\u22C5' or '\u2219' or '\u2022' => '·',
                'º' or '˚' => '°',
                >= '\uFF01' and <= '\uFF5E' => (char)(plain[i] - 0xFEE0), // full-width ASCII
                var other => IsOddSpace(other) ? ' ' : other,
            };
        }
        return new string(plain);
    }

    public static bool IsOddSpace(char c) =>
        c is '\u00A0' or (>= '\u2000' and <= '\u200A') or '\u202F' or '\u205F' or '\u3000';

    /// <summary>Reads a raised whole number such as ⁻¹, and moves past it.</summary>
    public static bool TryReadSuperscript(string text, ref int position, out double power)
    {
        power = 0;
        if (position >= text.Length || text[position] < '²') return false;
        int first = text[position] is '⁻' or '⁺' ? position + 1 : position;
        int end = first;
        while (end < text.Length && Superscripts.Contains(text[end])) power = 10 * power + Superscripts.IndexOf(text[end++]);
        if (end == first) return false;
        if (text[position] == '⁻') power = -power;
        position = end;
        return true;
    }
}
