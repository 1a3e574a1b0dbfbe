using System.Globalization;

namespace Flowsheet.Units.Measures;

/// <summary>
/// Reads compound units. <c>*</c> and <c>/</c> apply from the left; a raised dot binds tighter, as in W/m²·K,
/// and so do a space and a full stop where the text is known to be all unit.
/// </summary>
internal sealed class MeasureReader
{
    private const int MaxDepth = 8, MaxWord = 24;

    private readonly string text;
    private readonly bool loose;
    private readonly Func<string, bool>? isName;
    private int position, words;
    private bool recased;
    private string? unknown, mega;

    private MeasureReader(string text, int start, bool loose, Func<string, bool>? isName) =>
        (this.text, position, this.loose, this.isName) = (text, start, loose, isName);

    private char Next => At(position);

    /// <summary>Reads text that must be one unit from end to end.</summary>
    public static Measure? ReadAll(string text, out string? advice)
    {
        var reader = new MeasureReader(text[0] == '/' ? "1" + text : text, 0, loose: true, null);
        Measure? measure = reader.Quotient(0);
        return reader.Finish(reader.position == reader.text.Length ? measure : null, text, out advice);
    }

    /// <summary>
    /// Reads the longest unit without spaces that starts here, in an expression: of <c>m/tau</c>, the <c>m</c>.
    /// After the first word, one in the wrong case counts only if <paramref name="isName"/> is given and denies it.
    /// </summary>
    public static Measure? ReadStart(string text, int start, Func<string, bool>? isName, out int end, out string? advice)
    {
        var reader = new MeasureReader(text, start, loose: false, isName);
        Measure? measure = reader.Quotient(0);
        end = reader.position;
        // A lone t after a number is more likely the time with its * forgotten than a tonne.
        return reader.Finish(end == start + 1 && text[start] == 't' ? null : measure, text[start..end], out advice);
    }

    public static bool IsWordCharacter(char c) => char.IsLetter(c) || c is '%' or '‰' or '°' or '℃' or '℉';

    private Measure? Finish(Measure? measure, string written, out string? advice)
    {
        if (measure is null)
            advice = unknown is null ? $"'{written}' cannot be read as a unit. Write it like m^3/h or J/(kg*K)." : UnitSpellings.Advice(unknown);
        else if (recased && mega is not null)
            advice = $"In '{written}', '{mega}' could be milli or mega. Write the whole unit in its proper letter case.";
        else
            advice = double.IsNormal(measure.Factor) ? null : $"The powers in '{written}' are too large.";
        return advice is null ? measure! with { Text = written } : null;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private void SkipSpaces()
    {
        while (loose && char.IsWhiteSpace(Next)) position++;
    }

    private Measure? Quotient(int depth)
    {
        int start = position;
        bool reciprocal = Next == '1';
        if (reciprocal) position++;
        Measure? result = reciprocal ? new("", Dimension.None, 1) : Product(depth);
        while (result is not null)
        {
            int before = position;
            SkipSpaces();
            bool per = loose && text.AsSpan(position).StartsWith("per ", StringComparison.OrdinalIgnoreCase), divide = per || Next == '/';
            Measure? next = null;
            if (divide || (Next is '*' or '×' && !reciprocal))
            {
                position += per ? 3 : 1;
                SkipSpaces();
                next = Product(depth);
            }
            if (next is null)
            {
                position = reciprocal ? start : before;
                return reciprocal ? null : result;
            }
            result = divide ? new("", result.Dimension / next.Dimension, result.Factor / next.Factor) : Times(result, next);
            reciprocal = false;
        }
        return null;
    }

    private Measure? Product(int depth)
    {
        Measure? result = Power(depth);
        while (result is not null)
        {
            int before = position;
            SkipSpaces();
            if (Next == '·' || (loose && Next == '.')) position++;
            SkipSpaces();
            if ((position > before || (loose && Next is 'K' or '°')) && Power(depth) is { } next)
            {
                result = Times(result, next);
                continue;
            }
            position = before;
            break;
        }
        return result;
    }

    private static Measure Times(Measure a, Measure b) => new("", a.Dimension * b.Dimension, a.Factor * b.Factor);

    private Measure? Power(int depth)
    {
        int start = position;
        Measure? unit = Next == '(' ? Group(depth) : Word();
        if (unit is not null && Exponent() is { } power) unit = new("", unit.Dimension.Pow(power), Math.Pow(unit.Factor, power));
        // What goes on as a name, a dotted name or a call was no unit after all.
        bool goesOn = loose ? char.IsLetterOrDigit(Next) && Next != 'K' // W/m2K
            : char.IsLetterOrDigit(Next) || Next is '_' or '(' || (Next == '.' && char.IsLetter(At(position + 1)));
        if (unit is not null && !goesOn) return unit;
        position = start;
        return null;
    }

    private Measure? Group(int depth)
    {
        if (depth >= MaxDepth || (words == 0 && !loose)) return null;
        position++;
        SkipSpaces();
        Measure? inner = Quotient(depth + 1);
        SkipSpaces();
        if (Next != ')') return null;
        position++;
        return inner;
    }

    private Measure? Word()
    {
        int start = position;
        while (IsWordCharacter(Next) && position - start < MaxWord && (Next != '°' || position == start)) position++;
        if (position == start) return null;
        if (text[position - 1] == 'H' && Next == '2' && At(position + 1) == 'O') position += 2;
        string word = text[start..position];
        if (word is "deg" or "°" or "degrees" && Next == ' ' && At(position + 1) is 'C' or 'F' or 'K' or 'R' && !char.IsLetter(At(position + 2)))
        {
            word = "deg" + text[position + 1];
            position += 2;
        }
        if (word is "g" or "kg" or "lb" && text.AsSpan(position).StartsWith("-mol"))
        {
            position += At(position + 4) == 'e' ? 5 : 4;
            word += "mol";
        }
        bool first = words++ == 0;
        if (!loose && (word is "C" or "F" || (word == "t" && !first))) return null;
        if (word == "M" && Next is '2' or '3' or '²' or '³') word = "m"; // M3/H, from a control system that has only capitals
        Measure? unit = UnitSymbols.Find(word) ?? UnitSpellings.FindSpelt(word);
        if (unit is not null && word is "ML" or "MW" or "MJ" or "MN") mega = word;
        // In an expression, "2 k" and "1/h*Km" more likely hold a name than a unit in the wrong case.
        if (unit is null && (loose || (first ? word.Length > 1 && isName?.Invoke(word) != true : isName is null ? recased : !isName(word))))
        {
            unit = UnitSpellings.FindInAnyCase(word);
            recased |= unit is not null;
        }
        if (unit is not null && word.Length > 1 && word != unit.Text && !word.AsSpan().ContainsAnyInRange('a', 'z')) recased = true;
        if (unit is null && word != "per") unknown = word;
        return unit;
    }

    private double? Exponent()
    {
        if (Typography.TryReadSuperscript(text, ref position, out double raised)) return raised;
        if (Next is >= '2' and <= '9' && At(position + 1) != '.') return text[position++] - '0';
        if (Next is >= '2' and <= '9' && char.IsLetter(At(position + 2)) && loose) return text[position++] - '0';
        // h-1 is a power only where it cannot begin a subtraction of like quantities. 1D-3 is Fortran's 0.001, not per day cubed.
        if (Next == '-' && At(position + 1) is >= '1' and <= '9' && (loose || position + 2 == text.Length) && text[position - 1] != 'D')
        {
            position += 2;
            return '0' - text[position - 1];
        }
        int before = position;
        SkipSpaces();
        int mark = Next == '^' ? 1 : Next == '*' && At(position + 1) == '*' ? 2 : 0;
        position += mark;
        SkipSpaces();
        double? power = mark == 0 ? null : Next == '(' ? Fraction() : Number();
        if (power is null) position = before;
        return power;
    }

    private double? Fraction()
    {
        position++;
        double? power = Number();
        if (Next == '/')
        {
            position++;
            power /= Number();
        }
        if (Next != ')') return null;
        position++;
        return power is { } value && double.IsFinite(value) ? value : null;
    }

    private double? Number()
    {
        int start = position;
        if (Next is '-' or '+') position++;
        while (char.IsAsciiDigit(Next) || (Next == '.' && char.IsAsciiDigit(At(position + 1)))) position++;
        bool read = double.TryParse(text.AsSpan(start, position - start), NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return read && Math.Abs(value) < 1e3 ? value : null;
    }
}
