using System.Globalization;

namespace Flowsheet.Reading.Tables;

/// <summary>The decimal marks under which a cell is a number. 12 fits either; so does 1,234, but with two meanings.</summary>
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
    private const int Longest = 400;

    public static DecimalMarks Marks(ReadOnlySpan<char> cell) =>
        (IsNumber(cell, '.') ? DecimalMarks.Point : 0) | (IsNumber(cell, ',') ? DecimalMarks.Comma : 0);

    public static bool IsGap(ReadOnlySpan<char> cell) => cell.IsEmpty || (cell.Length <= 7 && !char.IsAsciiDigit(cell[^1])
        && cell.ToString().ToLowerInvariant() is "-" or "--" or "---" or "–" or "—" or "na" or "n/a" or "n.a." or "#n/a" or "#nv" or "nan" or "null"
            or "none" or "missing");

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

    private static bool IsMinus(char c) => c is '-' or '\u2212' or '\u2013';

    private static bool IsNumber(ReadOnlySpan<char> cell, char mark)
    {
        if (cell.Length is 0 or > Longest) return false;
        int first = IsMinus(cell[0]) || cell[0] == '+' ? 1 : 0, i = first, digits = SkipDigits(cell, ref i);
        if (i < cell.Length && cell[i] != mark && cell[i] is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
        {
            if (digits is 0 or > 3 || cell[first] == '0') return false;
            for (char group = cell[i]; i < cell.Length && cell[i] == group;)
            {
                i++;
                if (SkipDigits(cell, ref i) != 3) return false;
            }
            if (i < cell.Length && cell[i] != mark) return false;
        }
        if (i < cell.Length && cell[i] == mark)
        {
            i++;
            int decimals = SkipDigits(cell, ref i);
            if (decimals == 0 && mark == ',') return false;
            digits += decimals;
        }
        if (digits > 0 && i + 1 < cell.Length && cell[i] is 'e' or 'E')
        {
            i += IsMinus(cell[i + 1]) || cell[i + 1] == '+' ? 2 : 1;
            if (SkipDigits(cell, ref i) == 0) return false;
        }
        return digits > 0 && i == cell.Length;
    }

    private static int SkipDigits(ReadOnlySpan<char> cell, ref int i)
    {
        int start = i;
        while (i < cell.Length && char.IsAsciiDigit(cell[i])) i++;
        return i - start;
    }
}
