using System.Globalization;
using System.Text;

namespace Flowsheet.Reading.Syntax;

/// <summary>Writes a term so that parsing it gives the same term, with no more brackets than that needs.</summary>
internal static class TermPrinter
{
    public static string Print(Term term)
    {
        var text = new StringBuilder();
        Write(term, Precedence.Or, text);
        return text.ToString();
    }

    private static (string Symbol, Precedence Precedence) Spelling(Operator op) => op switch
    {
        Operator.Or => (" or ", Precedence.Or),
        Operator.And => (" and ", Precedence.And),
        Operator.Not => ("not ", Precedence.Not),
        Operator.Less => (" < ", Precedence.Comparison),
        Operator.AtMost => (" <= ", Precedence.Comparison),
        Operator.Greater => (" > ", Precedence.Comparison),
        Operator.AtLeast => (" >= ", Precedence.Comparison),
        Operator.Equal => (" == ", Precedence.Comparison),
        Operator.NotEqual => (" != ", Precedence.Comparison),
        Operator.Add => (" + ", Precedence.Sum),
        Operator.Subtract => (" - ", Precedence.Sum),
        Operator.Multiply => (" * ", Precedence.Product),
        Operator.Divide => (" / ", Precedence.Product),
        Operator.Negate => ("-", Precedence.Sign),
        _ => ("^", Precedence.Power),
    };

    private static Precedence PrecedenceOf(Term term) => term switch
    {
        Operation operation => Spelling(operation.Rest[0].Operator).Precedence,
        Prefix prefix => Spelling(prefix.Operator).Precedence,
        Quantity quantity when quantity.Unit is not null || double.IsNegative(quantity.Number) => Precedence.Sign,
        _ => Precedence.Atom,
    };

    /// <summary>In brackets, if it binds less tightly than its place needs.</summary>
    private static void Write(Term term, Precedence needed, StringBuilder text)
    {
        Precedence own = PrecedenceOf(term);
        if (own < needed) text.Append('(');
        switch (term)
        {
            case Quantity quantity:
                text.Append(quantity.Number.ToString("R", CultureInfo.InvariantCulture));
                if (quantity.Unit is { Text.Length: > 0 } unit) text.Append(' ').Append(unit.Text);
                break;
            case Name name:
                text.Append(name.Text);
                break;
            case Call call:
                text.Append(call.Function).Append('(');
                for (int i = 0; i < call.Arguments.Count; i++)
                {
                    if (i > 0) text.Append(", ");
                    Write(call.Arguments[i], Precedence.Or, text);
                }

                text.Append(')');
                break;
            case Prefix { Operator: Operator.Negate, Operand: Quantity number }:
                // Without brackets, the sign would become part of the number.
                text.Append("-(");
                Write(number, Precedence.Or, text);
                text.Append(')');
                break;
            case Prefix prefix:
                text.Append(Spelling(prefix.Operator).Symbol);
                Write(prefix.Operand, own, text);
                break;
            case Operation operation:
                Write(operation.First, own + 1, text);
                foreach (Applied next in operation.Rest)
                {
                    text.Append(Spelling(next.Operator).Symbol);
                    Write(next.Operand, own == Precedence.Power ? Precedence.Sign : own + 1, text);
                }

                break;
        }

        if (own < needed) text.Append(')');
    }
}
