using Flowsheet.Reading.Yaml;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>Reads fields, equations and outputs. Each method reports its error and then returns null.</summary>
internal static class ExpressionParser
{
    private const string In = " in ";

    /// <summary>
    /// An expression; or, where that fails or leaves an unknown name, one loosely written quantity such as <c>5 L / min</c>.
    /// </summary>
    public static Term? Parse(Scalar text, Diagnostics diagnostics, Func<string, bool> isKnownName)
    {
        string plain = Typography.Plain(text.Text);
        var reader = new TermReader(plain, isKnownName);
        Term? term = reader.ReadExpression();
        if (term is not null && !reader.MayBeLooseQuantity) return term;
        if (ReadLooseQuantity(plain, isKnownName, out string? unitAdvice) is { } quantity) return quantity;

        if (unitAdvice is not null && WordJoinedToUnit(term) is { } word)
        {
            diagnostics.Error(text.At.Shifted(word.Offset), unitAdvice,
                $"Nor is '{word.Text}' the name of a parameter or a variable.");
            return null;
        }

        reader.Fault?.Report(text, diagnostics);
        return term;
    }

    public static (Term Left, Term Right)? ParseEquation(Scalar text, Diagnostics diagnostics)
    {
        var reader = new TermReader(Typography.Plain(text.Text), isKnownName: null);
        (Term Left, Term Right)? sides = reader.ReadEquation();
        reader.Fault?.Report(text, diagnostics);
        return sides;
    }

    /// <summary><c>EXPR</c> or <c>EXPR in UNIT</c>. The label is the text of EXPR.</summary>
    public static (Term Value, Measure? Unit, string Label)? ParseOutput(Scalar text, Diagnostics diagnostics)
    {
        string plain = Typography.Plain(text.Text);
        int end = FindIn(plain) ?? plain.Length;
        var reader = new TermReader(plain[..end], isKnownName: null);
        Term? value = reader.ReadExpression();
        reader.Fault?.Report(text, diagnostics);

        Measure? unit = null;
        if (end < plain.Length)
        {
            int unitStart = end + In.Length;
            if (Measure.TryParse(plain[unitStart..], out unit, out string? advice) && value is Name variable)
                advice = Fractions.Mismatch(variable.Text, unit);
            if (advice is not null)
            {
                diagnostics.Error(text.At.Shifted(unitStart), advice);
                return null;
            }
        }

        return value is null ? null : (value, unit, text.Text[..end].Trim());
    }

    /// <summary>
    /// The mni of <c>1 L/mni</c>: it is written as part of the unit, so that is what it was meant to be.
    /// </summary>
    private static Name? WordJoinedToUnit(Term? term)
    {
        if (term is not Operation { First: Quantity { Unit: not null }, Rest: [{ Operand: Name word } only] }) return null;
        bool touchesOperator = word.Offset == only.Offset + 1;
        return touchesOperator && !word.Text.Contains('.') ? word : null;
    }

    /// <summary>The last " in " that a unit could follow. Any other is inches, as in: T.level - 3 in in cm.</summary>
    private static int? FindIn(string text)
    {
        for (int i = text.Length - In.Length - 1; i > 0; i--)
        {
            bool isIn = text.AsSpan(i, In.Length) is [var before, 'i' or 'I', 'n' or 'N', var after]
                && char.IsWhiteSpace(before)
                && char.IsWhiteSpace(after);
            if (isIn && CouldStartUnit(text.AsSpan(i + In.Length).Trim())) return i;
        }

        return null;
    }

    private static bool CouldStartUnit(ReadOnlySpan<char> text)
    {
        bool isLogic = text.StartsWith("and ", StringComparison.OrdinalIgnoreCase)
            || text.StartsWith("or ", StringComparison.OrdinalIgnoreCase);
        bool followsInches = MeasureReader.LiquidAtStart(text) is not null;
        if (text.IsEmpty || isLogic || followsInches) return false;
        return text is "-" || text[0] is '1' or '(' || MeasureReader.IsWordCharacter(text[0]);
    }

    /// <summary>A number, and then nothing but a unit in any of its spellings.</summary>
    private static Quantity? ReadLooseQuantity(string text, Func<string, bool> isKnownName, out string? unitAdvice)
    {
        unitAdvice = null;
        int start = text.Length - text.AsSpan().TrimStart().Length;
        int position = text.AsSpan(start) is ['-' or '+', ..] ? start + 1 : start;
        if (!Numbers.Starts(text, position)) return null;
        double number = Numbers.Read(text, ref position);
        if (text[start] == '-') number = -number;

        string written = text[position..].Trim();
        if (written is ['[', .. var inner, ']']) written = inner;
        // "2 C" with a component C lacks its *.
        if (written is "" or "-" or "1" || isKnownName(written.Trim('(', ')'))) return null;
        if (!Measure.TryParse(written, out Measure? unit, out unitAdvice)) return null;
        if (!double.IsFinite(unit.ToSi(number))) return null;
        if (written[0] != '/') return new Quantity(number, unit, start);

        // "0.1/d" is a rate, but "1 / N" lacks its parameter.
        bool isRate = unit.Dimension.Second < 0 && !char.IsUpper(written.AsSpan(1).TrimStart()[0]);
        return isRate ? new Quantity(number, unit with { Text = "1" + written.Replace("/ ", "/") }, start) : null;
    }
}
