using System.Globalization;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// The decimal marks under which a cell is a number. 12 fits either; so does 1,234, but with two meanings.
/// </summary>
[Flags]
internal enum DecimalMarks
{
    Neither = 0,
    Point = 1,
    Comma = 2,
    Either = Point | Comma,
}

/// <summary>Numbers as spreadsheets print them: 1234.5, 1234,5, 1,234.5, 1.234,5, 1 234,5, 1'234.5, 1.2E+03.</summary>
internal static class CellNumber
{
    /// <summary>Enough for the greatest double written in full, and little enough to copy on the stack.</summary>
    private const int LongestNumber = 400;

    private const int LongestGapWord = 7;
    private const int DigitsInGroup = 3;

    public static DecimalMarks Marks(ReadOnlySpan<char> cell)
    {
        DecimalMarks marks = DecimalMarks.Neither;
        if (Fits(cell, '.')) marks |= DecimalMarks.Point;
        if (Fits(cell, ',')) marks |= DecimalMarks.Comma;
        return marks;
    }

    public static bool IsNumber(ReadOnlySpan<char> cell) => Fits(cell, '.') || Fits(cell, ',');

    public static bool IsGap(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty) return true;
        if (cell.Length > LongestGapWord || char.IsAsciiDigit(cell[^1])) return false;
        return cell.ToString().ToLowerInvariant() is "-" or "--" or "---" or "–" or "—"
            or "na" or "n/a" or "n.a." or "#n/a" or "#nv" or "nan" or "null" or "none" or "missing";
    }

    /// <summary>The value of a cell that fits this mark.</summary>
    public static double Value(ReadOnlySpan<char> cell, char mark)
    {
        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        foreach (char c in cell)
        {
            if (c == mark) plain[length++] = '.';
            else if (IsMinus(c)) plain[length++] = '-';
            else if (char.IsAsciiLetterOrDigit(c)) plain[length++] = c;
        }

        return double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The value of a cell by itself, with a decimal point if it could have either mark; null if it is no number.
    /// </summary>
    public static double? LikelyValue(ReadOnlySpan<char> cell)
    {
        if (Fits(cell, '.')) return Value(cell, '.');
        return Fits(cell, ',') ? Value(cell, ',') : null;
    }

    private static bool IsMinus(char c) => c is '-' or '\u2212' or '\u2013';

    private static bool IsGroupSeparator(char c) => c is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’';

    private static bool Fits(ReadOnlySpan<char> rest, char mark)
    {
        if (rest.Length is 0 or > LongestNumber) return false;
        SkipSign(ref rest);
        bool startsWithZero = rest is ['0', ..];
        int digits = SkipDigits(ref rest);
        if (rest is [var separator, ..] && separator != mark && IsGroupSeparator(separator))
        {
            if (digits is 0 or > DigitsInGroup || startsWithZero || !SkipGroups(ref rest, separator)) return false;
            if (!rest.IsEmpty && rest[0] != mark) return false;
        }

        if (rest.StartsWith(mark))
        {
            rest = rest[1..];
            int decimals = SkipDigits(ref rest);
            if (decimals == 0 && mark == ',') return false;
            digits += decimals;
        }

        if (digits == 0) return false;
        if (rest is not ['e' or 'E', .. var exponent]) return rest.IsEmpty;
        SkipSign(ref exponent);
        return SkipDigits(ref exponent) > 0 && exponent.IsEmpty;
    }

    private static bool SkipGroups(ref ReadOnlySpan<char> rest, char separator)
    {
        while (rest.StartsWith(separator))
        {
            rest = rest[1..];
            if (SkipDigits(ref rest) != DigitsInGroup) return false;
        }

        return true;
    }

    private static void SkipSign(ref ReadOnlySpan<char> rest)
    {
        if (!rest.IsEmpty && (rest[0] == '+' || IsMinus(rest[0]))) rest = rest[1..];
    }

    private static int SkipDigits(ref ReadOnlySpan<char> rest)
    {
        int count = 0;
        while (count < rest.Length && char.IsAsciiDigit(rest[count])) count++;
        rest = rest[count..];
        return count;
    }
}
