using System.Globalization;
using Flowsheet.Reading.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>Unsigned numbers in a flowsheet: 12, .5, 1e-3, and powers of ten as papers print them.</summary>
internal static class Numbers
{
    /// <summary>Beyond the range of a double either way, and still printed without an exponent of its own.</summary>
    private const int GreatestExponent = 999;

    public static bool Starts(string text, int index) =>
        IsDigit(text, index) || (At(text, index) == '.' && IsDigit(text, index + 1));

    public static double Read(string text, ref int position)
    {
        int start = position;
        position = EndOfDigits(text, start);
        ReadOnlySpan<char> digits = text.AsSpan(start..position);

        // In 10^-3 m the unit belongs to the power of ten, not to its exponent.
        if (digits is "10" && ExponentAt(text, position) is { } own && (own.IsRaised || UnitFollows(text, own.End)))
        {
            position = own.End;
            return Parse("1e" + own.Text);
        }

        // 2×10⁻³ is one number, also after a division sign.
        if (!digits.ContainsAny('e', 'E') && TimesTenToThe(text, position) is { } exponent)
        {
            position = exponent.End;
            return Parse($"{digits}e{exponent.Text}");
        }

        return Parse(digits);
    }

    private static int EndOfDigits(string text, int start)
    {
        int end = SkipDigits(text, start);
        if (At(text, end) == '.') end = SkipDigits(text, end + 1);
        if (At(text, end) is not ('e' or 'E')) return end;
        int exponent = SkipSign(text, end + 1);
        return IsDigit(text, exponent) ? SkipDigits(text, exponent) : end;
    }

    private static Exponent? TimesTenToThe(string text, int position)
    {
        if (text.AsSpan(position).TrimStart(' ') is not ['×' or '·', .. var factor]) return null;
        if (factor.TrimStart(' ') is not ['1', '0', .. var rest]) return null;
        if (ExponentAt(text, text.Length - rest.Length) is not { } exponent) return null;
        bool goesOn = !exponent.IsRaised && At(text, exponent.End) is '.' or '^' or 'e' or 'E';
        return goesOn ? null : exponent;
    }

    /// <summary>A whole number, raised or after a ^.</summary>
    private static Exponent? ExponentAt(string text, int position)
    {
        if (Typography.TryReadSuperscript(text, ref position, out double raised))
        {
            double bounded = Math.Clamp(raised, -GreatestExponent, GreatestExponent);
            return new Exponent(bounded.ToString(CultureInfo.InvariantCulture), position, IsRaised: true);
        }

        if (At(text, position) != '^') return null;
        int firstDigit = SkipSign(text, position + 1);
        int end = SkipDigits(text, firstDigit);
        return end > firstDigit ? new Exponent(text[(position + 1)..end], end, IsRaised: false) : null;
    }

    private static bool UnitFollows(string text, int position)
    {
        if (At(text, position) != ' ') return false;
        int start = position + 1;
        bool startsUnit = MeasureReader.IsWordCharacter(At(text, start)) || At(text, start) == '1';
        return startsUnit && !Names.IsKeyword(text[start..Names.End(text, start)]);
    }

    private static double Parse(ReadOnlySpan<char> digits) =>
        double.Parse(digits, NumberStyles.Float, CultureInfo.InvariantCulture);

    private static char At(string text, int index) => index < text.Length ? text[index] : '\0';

    private static bool IsDigit(string text, int index) => char.IsAsciiDigit(At(text, index));

    private static int SkipSign(string text, int index) => At(text, index) is '+' or '-' ? index + 1 : index;

    private static int SkipDigits(string text, int index)
    {
        while (IsDigit(text, index)) index++;
        return index;
    }

    private sealed record Exponent(string Text, int End, bool IsRaised);
}
