using System.Globalization;

namespace Flowsheet.Units.Measures;

/// <summary>
/// Reads compound units. <c>*</c> and <c>/</c> apply from the left; a raised dot binds tighter, as in W/m²·K.
/// Where the text is known to be all unit, so do a space, a full stop and a hyphen.
/// </summary>
internal sealed partial class MeasureReader
{
    // No real unit comes near these, and they bound the work on text that is none.
    private const int MostBrackets = 8;
    private const double GreatestPower = 1e3;

    private static readonly Measure One = new("", Dimension.None, 1);

    private readonly string text;
    private readonly bool isAllUnit;
    private readonly Func<string, bool>? isKnownName;
    private int position;

    private MeasureReader(string text, int start, bool isAllUnit, Func<string, bool>? isKnownName)
    {
        this.text = text;
        this.isAllUnit = isAllUnit;
        this.isKnownName = isKnownName;
        position = start;
    }

    private char Next => At(position);

    private ReadOnlySpan<char> Rest => text.AsSpan(position);

    /// <summary>Reads text that must be one unit from end to end.</summary>
    public static Measure? ReadAll(string text, out string? advice)
    {
        var reader = new MeasureReader(text[0] == '/' ? "1" + text : text, 0, isAllUnit: true, null);
        Measure? measure = reader.ReadUnit();
        return reader.Finish(reader.Rest.IsEmpty ? measure : null, text, out advice);
    }

    /// <summary>
    /// Reads the longest unit without spaces that starts here, in an expression: of <c>m/tau</c>, the <c>m</c>.
    /// After the first word, one in the wrong case counts only if <paramref name="isKnownName"/> is given and denies it.
    /// </summary>
    public static Measure? ReadStart(string text, int start, Func<string, bool>? isKnownName, out int end, out string? advice)
    {
        var reader = new MeasureReader(text, start, isAllUnit: false, isKnownName);
        Measure? measure = reader.ReadUnit();
        end = reader.position;
        string written = text[start..end];
        // A lone t after a number is more likely the time with its * forgotten than a tonne.
        return reader.Finish(written == "t" ? null : measure, written, out advice);
    }

    private static Measure Times(Measure a, Measure b) => new("", a.Dimension * b.Dimension, a.Factor * b.Factor);

    private static Measure Over(Measure a, Measure b) => new("", a.Dimension / b.Dimension, a.Factor / b.Factor);

    private Measure? Finish(Measure? measure, string written, out string? advice)
    {
        advice = FaultOf(measure, written);
        return advice is null ? measure! with { Text = written } : null;
    }

    private string? FaultOf(Measure? measure, string written)
    {
        if (UnitSpellings.IsConductivity(written)) return UnitSpellings.Siemens(written);
        if (measure is null && unknownWord is not null) return UnitSpellings.Advice(unknownWord);
        if (measure is null) return $"'{written}' cannot be read as a unit. Write it like m^3/h or J/(kg*K).";
        if (isInAnotherCase && megaWord is not null)
            return $"In '{written}', '{megaWord}' could be milli or mega. Write the whole unit in its proper letter case.";
        return double.IsNormal(measure.Factor) ? null : $"The powers in '{written}' are too large.";
    }

    /// <summary>A whole unit, with the mark of a gauge or absolute pressure if it has one.</summary>
    private Measure? ReadUnit()
    {
        Measure? unit = ReadQuotient(depth: 0);
        if (unit is not { Offset: 0 } || unit.Dimension != Dimension.Pressure) return unit;
        int end = position;
        SkipSpaces();
        if (PressureMark(afterPressure: true) is not { } mark)
        {
            position = end;
            return unit;
        }

        position += mark.Length;
        return mark.Contains('g', StringComparison.OrdinalIgnoreCase) ? unit with { Offset = UnitSymbols.Atmosphere } : unit;
    }

    /// <summary>The (g) of bar(g) or the like, if it comes next.</summary>
    private string? PressureMark(bool afterPressure)
    {
        if (afterPressure && isAllUnit && Rest is "g" or "G" or "a" or "abs" or "gauge") return Rest.ToString();
        if (Next != '(') return null;
        string bracketed = Rest[..(Rest.IndexOf(')') + 1)].ToString();
        return bracketed.ToLowerInvariant() is "(g)" or "(gauge)" or "(a)" or "(abs)" ? bracketed : null;
    }

    private Measure? ReadQuotient(int depth)
    {
        int start = position;
        Measure? result = Next == '1' ? ReadReciprocal(depth) : ReadProduct(depth);
        if (result is null) position = start;
        while (result is not null)
        {
            int end = position;
            SkipSpaces();
            bool divides = SkipDivision();
            bool multiplies = !divides && (Skip('*') || Skip('×'));
            SkipSpaces();
            if (!(divides || multiplies) || ReadProduct(depth) is not { } next)
            {
                position = end;
                break;
            }

            result = divides ? Over(result, next) : Times(result, next);
        }

        return result;
    }

    private Measure? ReadReciprocal(int depth)
    {
        position++;
        SkipSpaces();
        if (!SkipDivision()) return null;
        SkipSpaces();
        return ReadProduct(depth) is { } divisor ? Over(One, divisor) : null;
    }

    private bool SkipDivision()
    {
        const string Per = "per ";
        if (!isAllUnit || !Rest.StartsWith(Per, StringComparison.OrdinalIgnoreCase)) return Skip('/');
        position += Per.Length;
        return true;
    }

    private Measure? ReadProduct(int depth)
    {
        Measure? result = ReadPower(depth);
        while (result is not null)
        {
            int end = position;
            bool isJoined = SkipJoint() && PressureMark(result.Dimension == Dimension.Pressure) is null;
            if (!isJoined || ReadPower(depth) is not { } next)
            {
                position = end;
                break;
            }

            result = Times(result, next);
        }

        return result;
    }

    /// <summary>
    /// Moves past what joins two units tightly: W/m²·K, kJ/kg K, mPa.s, kJ/kg-K, or nothing as in W/m2K.
    /// </summary>
    private bool SkipJoint()
    {
        if (!isAllUnit) return Skip('·');
        if (Next is 'K' or '°') return true;
        if (Next == '-' && IsWordCharacter(At(position + 1))) return Skip('-');

        int start = position;
        SkipSpaces();
        if (Next is '·' or '.') position++;
        SkipSpaces();
        return position > start;
    }

    private Measure? ReadPower(int depth)
    {
        int start = position;
        Measure? unit = Next == '(' ? ReadGroup(depth) : ReadWord();
        if (unit is not null && ReadExponent() is { } power)
        {
            // Nm3 is often typed in lower case, and must never be taken for cubic nanometres.
            if (unit.Text == "nm" && power == 3) unknownWord = unit.Text;
            unit = unknownWord == "nm" ? null : new Measure("", unit.Dimension.Pow(power), Math.Pow(unit.Factor, power));
        }

        if (unit is not null && !GoesOnAsName()) return unit;
        position = start;
        return null;
    }

    /// <summary>What goes on as a name, a dotted name or a call was no unit after all.</summary>
    private bool GoesOnAsName()
    {
        if (isAllUnit) return char.IsLetterOrDigit(Next) && Next != 'K';
        bool isCall = Next == '(' && PressureMark(afterPressure: false) is null;
        bool isDotted = Next == '.' && char.IsLetter(At(position + 1));
        return char.IsLetterOrDigit(Next) || Next == '_' || isCall || isDotted;
    }

    private Measure? ReadGroup(int depth)
    {
        if (depth >= MostBrackets || (wordCount == 0 && !isAllUnit)) return null;
        position++;
        SkipSpaces();
        Measure? inner = ReadQuotient(depth + 1);
        SkipSpaces();
        return Skip(')') ? inner : null;
    }

    private double? ReadExponent()
    {
        if (Typography.TryReadSuperscript(text, ref position, out double raised)) return raised;
        if (IsAtBareExponent()) return text[position++] - '0';
        if (IsAtBareNegativeExponent())
        {
            position += 2;
            return -(text[position - 1] - '0');
        }

        int start = position;
        SkipSpaces();
        if (Skip('^') || (Skip('*') && Skip('*')))
        {
            SkipSpaces();
            if ((Next == '(' ? ReadFraction() : ReadNumber()) is { } power) return power;
        }

        position = start;
        return null;
    }

    // The 3 of m3, and the 2 of W/m2.K, but not of m2.5.
    private bool IsAtBareExponent() =>
        Next is >= '2' and <= '9' && (At(position + 1) != '.' || (isAllUnit && char.IsLetter(At(position + 2))));

    // h-1 is a power only where it cannot begin a subtraction of like quantities. 1D-3 is Fortran's 0.001.
    private bool IsAtBareNegativeExponent() =>
        Rest is ['-', >= '1' and <= '9', .. var after] && (isAllUnit || after.IsEmpty) && text[position - 1] != 'D';

    private double? ReadFraction()
    {
        position++;
        double? power = ReadNumber();
        if (Skip('/')) power /= ReadNumber();
        return Skip(')') && power is { } value && double.IsFinite(value) ? value : null;
    }

    private double? ReadNumber()
    {
        int start = position;
        if (Next is '-' or '+') position++;
        while (char.IsAsciiDigit(Next) || (Next == '.' && char.IsAsciiDigit(At(position + 1)))) position++;
        bool isNumber = double.TryParse(text.AsSpan(start..position), CultureInfo.InvariantCulture, out double value);
        return isNumber && Math.Abs(value) < GreatestPower ? value : null;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private bool Skip(char expected)
    {
        if (Next != expected) return false;
        position++;
        return true;
    }

    // In an expression a space ends the unit.
    private void SkipSpaces()
    {
        while (isAllUnit && char.IsWhiteSpace(Next)) position++;
    }
}
