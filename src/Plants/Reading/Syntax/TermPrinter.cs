using System.Globalization;
using System.Text;

namespace Flowsheet.Reading.Syntax;

/// <summary>Writes a term so that parsing it gives the same term, with no more brackets than that needs.</summary>
internal static class TermPrinter
{
    private const int Sign = 7, Power = 8, Atom = 9;

    public static string Print(Term term)
    {
        var text = new StringBuilder();
        Write(term, 0, text);
        return text.ToString();
    }

    private static (string Symbol, int Precedence) Spelling(Operator op) => op switch
    {
        Operator.Or => (" or ", 1),
        Operator.And => (" and ", 2),
        Operator.Not => ("not ", 3),
        Operator.Less => (" < ", 4),
        Operator.AtMost => (" <= ", 4),
        Operator.Greater => (" > ", 4),
        Operator.AtLeast => (" >= ", 4),
        Operator.Equal => (" == ", 4),
        Operator.NotEqual => (" != ", 4),
        Operator.Add => (" + ", 5),
        Operator.Subtract => (" - ", 5),
        Operator.Multiply => (" * ", 6),
        Operator.Divide => (" / ", 6),
        Operator.Negate => ("-", Sign),
        _ => ("^", Power),
    };

    private static int Precedence(Term term) => term switch
    {
        Chain chain => Spelling(chain.Links[0].Operator).Precedence,
        Prefix prefix => Spelling(prefix.Operator).Precedence,
        Quantity quantity when quantity.Unit is not null || double.IsNegative(quantity.Number) => Sign,
        _ => Atom,
    };

    private static void Write(Term term, int least, StringBuilder text)
    {
        int own = Precedence(term);
        if (own < least) text.Append('(');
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
                for (int i = 0; i < call.Arguments.Count; i++) Write(call.Arguments[i], 0, text.Append(i > 0 ? ", " : ""));
                text.Append(')');
                break;
            case Prefix prefix:
                // Without brackets, the sign would become part of the number.
                Write(prefix.Operand, prefix is { Operator: Operator.Negate, Operand: Quantity } ? Atom + 1
                    : own, text.Append(Spelling(prefix.Operator).Symbol));
                break;
            case Chain chain:
                Write(chain.First, own + 1, text);
                foreach (ChainLink link in chain.Links) Write(link.Operand, own == Power ? Sign : own + 1, text.Append(Spelling(link.Operator).Symbol));
                break;
        }
        if (own < least) text.Append(')');
    }
}
