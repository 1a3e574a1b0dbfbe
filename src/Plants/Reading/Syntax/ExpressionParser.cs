using Flowsheet.Reading.Yaml;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>Reads fields, equations and outputs. Each method reports its error and then returns null.</summary>
internal static class ExpressionParser
{
    /// <summary>An expression; or, where that fails or leaves an unknown name, one loosely written quantity such as <c>5 L / min</c>.</summary>
    public static Term? Parse(Scalar text, Diagnostics diagnostics, Func<string, bool> isKnownName)
    {
        string plain = Typography.Plain(text.Text);
        var reader = new TermReader(plain, isKnownName);
        Term? term = reader.ReadExpression();
        if (term is not null && reader.UnknownName is null) return term;
        if (LooseQuantity(plain, isKnownName, out string? advice) is { } quantity) return quantity;
        // In 1 L/mni the stray word is written as part of the unit, so that is what it was meant to be.
        if (advice is not null && term is Chain { First: Quantity { Unit: not null }, Links: [var link] } && link.Operand is Name { Text: var word } name
            && name.Offset == link.Offset + 1 && !word.Contains('.'))
        {
            diagnostics.Error(text.At.Shifted(name.Offset), advice, $"Nor is '{word}' the name of a parameter or a variable.");
            return null;
        }
        Report(reader, text, diagnostics);
        return term;
    }

    public static (Term Left, Term Right)? ParseEquation(Scalar text, Diagnostics diagnostics)
    {
        var reader = new TermReader(Typography.Plain(text.Text), null);
        (Term Left, Term Right)? sides = reader.ReadEquation();
        Report(reader, text, diagnostics);
        return sides;
    }

    /// <summary><c>EXPR</c> or <c>EXPR in UNIT</c>. The label is the text of EXPR.</summary>
    public static (Term Value, Measure? Unit, string Label)? ParseOutput(Scalar text, Diagnostics diagnostics)
    {
        string plain = Typography.Plain(text.Text);
        int split = FindIn(plain), end = split < 0 ? plain.Length : split;
        var reader = new TermReader(plain[..end], null);
        Term? value = reader.ReadExpression();
        Report(reader, text, diagnostics);
        Measure? unit = null;
        if (split >= 0 && !Measure.TryParse(plain[(split + 3)..], out unit, out string? advice))
        {
            diagnostics.Error(text.At.Shifted(split + 4), advice);
            return null;
        }
        return value is null ? null : (value, unit, text.Text[..end].Trim());
    }

    // The last "in" that a unit could follow. Any other is inches, as in: T.level - 3 in in cm.
    private static int FindIn(string text)
    {
        for (int i = text.Length - 5; i > 0; i--)
        {
            if (!char.IsWhiteSpace(text[i]) || text[i + 1] is not ('i' or 'I') || text[i + 2] is not ('n' or 'N') || !char.IsWhiteSpace(text[i + 3]))
                continue;
            ReadOnlySpan<char> rest = text.AsSpan(i + 3).Trim();
            bool logic = rest.StartsWith("and ", StringComparison.OrdinalIgnoreCase) || rest.StartsWith("or ", StringComparison.OrdinalIgnoreCase);
            if (rest is "-" || (rest is [var first, ..] && !logic && (MeasureReader.IsWordCharacter(first) || first is '1' or '('))) return i;
        }
        return -1;
    }

    private static Quantity? LooseQuantity(string text, Func<string, bool> isKnownName, out string? advice)
    {
        advice = null;
        int start = text.Length - text.AsSpan().TrimStart().Length, position = start;
        if (position < text.Length && text[position] is '-' or '+') position++;
        if (!Numbers.Starts(text, position)) return null;
        double number = Numbers.Read(text, ref position) * (text[start] == '-' ? -1 : 1);
        string written = text[position..].Trim();
        if (written is ['[', .. var inner, ']']) written = inner;
        // "2 C" with a component C lacks its *, and "1 / N" lacks its parameter: neither is a quantity.
        if (written is "" or "-" or "1" || isKnownName(written.Trim('(', ')'))) return null;
        if (!Measure.TryParse(written, out Measure? unit, out advice) || !double.IsFinite(unit.ToSi(number))) return null;
        if (written[0] == '/' && (unit.Dimension.Second >= 0 || char.IsUpper(written.AsSpan(1).TrimStart()[0]))) return null;
        return new Quantity(number, written[0] == '/' ? unit with { Text = "1" + written.Replace("/ ", "/") } : unit, start);
    }

    private static void Report(TermReader reader, Scalar text, Diagnostics diagnostics)
    {
        if (reader.Fault is { } fault) diagnostics.Error(text.At.Shifted(fault.Offset), fault.Message, fault.Fix);
    }
}
