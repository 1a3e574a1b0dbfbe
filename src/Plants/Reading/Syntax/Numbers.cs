using System.Globalization;
using Flowsheet.Reading.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>Unsigned numbers in a flowsheet: 12, .5, 1e-3, and powers of ten as papers print them.</summary>
internal static class Numbers
{
    public static bool Starts(string text, int index) => IsDigit(text, index) || (index < text.Length && text[index] == '.' && IsDigit(text, index + 1));

    public static double Read(string text, ref int position)
    {
        int start = position;
        position = SkipDigits(text, position);
        if (position < text.Length && text[position] == '.') position = SkipDigits(text, position + 1);
        if (position < text.Length && text[position] is 'e' or 'E' && IsDigit(text, SkipSign(text, position + 1)))
            position = SkipDigits(text, SkipSign(text, position + 1));
        ReadOnlySpan<char> digits = text.AsSpan(start, position - start);
        if (digits is "10" && PowerOfTen(text, ref position, always: false) is { } power) return Parse("1e" + power);
        // 2×10⁻³ is one number, also after a division sign.
        if (text.AsSpan(position).TrimStart(' ') is ['×' or '·', .. var rest] && rest.TrimStart(' ') is ['1', '0', .. var raised]
            && !digits.ContainsAny('e', 'E'))
        {
            int end = text.Length - raised.Length;
            if (PowerOfTen(text, ref end, always: true) is not { } exponent) return Parse(digits);
            position = end;
            return Parse($"{digits}e{exponent}");
        }
        return Parse(digits);
    }

    // In 10^-3 m the unit belongs to the power of ten, not to its exponent.
    private static string? PowerOfTen(string text, ref int position, bool always)
    {
        if (Typography.TryReadSuperscript(text, ref position, out double raised))
            return Math.Clamp(raised, -999, 999).ToString(CultureInfo.InvariantCulture);
        if (position == text.Length || text[position] != '^' || !IsDigit(text, SkipSign(text, position + 1))) return null;
        int start = position + 1, end = SkipDigits(text, SkipSign(text, start));
        ReadOnlySpan<char> after = text.AsSpan(end);
        bool unitFollows = after is [' ', var next, ..] && (MeasureReader.IsWordCharacter(next) || next == '1')
            && !Names.IsKeyword(text[(end + 1)..Names.End(text, end + 1)]);
        if (always ? after is ['.' or '^' or 'e' or 'E', ..] : !unitFollows) return null;
        position = end;
        return text[start..end];
    }

    private static double Parse(ReadOnlySpan<char> digits) => double.Parse(digits, NumberStyles.Float, CultureInfo.InvariantCulture);

    private static bool IsDigit(string text, int index) => index < text.Length && char.IsAsciiDigit(text[index]);

    private static int SkipSign(string text, int index) => index < text.Length && text[index] is '+' or '-' ? index + 1 : index;

    private static int SkipDigits(string text, int index)
    {
        while (IsDigit(text, index)) index++;
        return index;
    }
}
