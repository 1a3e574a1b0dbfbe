using Flowsheet.Reading.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>What stopped a parser, and where in its text.</summary>
internal sealed record SyntaxFault(int Offset, string Message, string? Fix);

/// <summary>
/// The strict grammar of expressions, by recursive descent. From loosest to tightest: or, and, not, comparisons,
/// + and -, * and /, signs, powers. Each method returns null once there is a <see cref="Fault"/>.
/// </summary>
internal sealed partial class TermReader(string text, Func<string, bool>? isKnownName)
{
    private int position, depth, terms;
    private bool stopAtEquals;

    private enum Level { Or, And, Comparison, Sum, Product }

    public SyntaxFault? Fault { get; private set; }

    /// <summary>The first name that the caller does not know, if the text starts with a quantity or a number.</summary>
    public Name? UnknownName { get; private set; }

    private char Next => At(position);

    public Term? ReadExpression() => Finished(Operators(Level.Or));

    public (Term Left, Term Right)? ReadEquation()
    {
        stopAtEquals = true;
        if (Operators(Level.Sum) is not { } left) return null;
        if (Next != '=')
        {
            if (position == text.Length || Next is '<' or '>' or '≤' or '≥') Fail(position, "An equation needs an '='.", "Write it as left = right.");
            else Finished(left);
            return null;
        }
        position += At(position + 1) == '=' ? 2 : 1;
        return Finished(Operators(Level.Or)) is { } right ? (left, right) : null;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private void SkipSpaces()
    {
        while (char.IsWhiteSpace(Next)) position++;
    }

    private Term? Fail(int offset, string message, string? fix = null)
    {
        Fault ??= new(offset, message, fix);
        return null;
    }

    private Term? Finished(Term? term) => term is null || position == text.Length ? term : Unexpected(afterValue: true);

    private Term? Operators(Level level)
    {
        Term? first = Operand(level);
        ChainLink[]? links = null; // not a list: List<ChainLink> would have to be compiled at start-up
        int count = 0;
        while (first is not null)
        {
            SkipSpaces();
            int offset = position;
            if (ReadOperator(level) is not { } op) return links is null ? first : new Chain(first, Resized(links, count), first.Offset);
            if (level == Level.Comparison && links is not null) return Fail(offset, "Comparisons cannot be chained.", "Write a < b and b < c.");
            if (Operand(level) is not { } operand) break;
            if (links is null || count == links.Length) links = Resized(links, 2 * count + 1);
            links[count++] = new(op, operand, offset);
        }
        return null;
    }

    private static ChainLink[] Resized(ChainLink[]? links, int length)
    {
        if (links?.Length == length) return links;
        var resized = new ChainLink[length];
        if (links is not null) Array.Copy(links, resized, Math.Min(length, links.Length));
        return resized;
    }

    private Term? Operand(Level level) => level switch
    {
        Level.And => Negation(),
        Level.Product => Signed(),
        _ => Operators(level + 1),
    };

    private Operator? ReadOperator(Level level)
    {
        (Operator op, int length) = (level, Next, At(position + 1)) switch
        {
            (Level.Sum, '+', _) => (Operator.Add, 1),
            (Level.Sum, '-', not '>') => (Operator.Subtract, 1),
            (Level.Product, '*' or '·' or '×', _) => (Operator.Multiply, 1),
            (Level.Product, '/', _) => (Operator.Divide, 1),
            (Level.Comparison, '<', '=') => (Operator.AtMost, 2),
            (Level.Comparison, '>', '=') => (Operator.AtLeast, 2),
            (Level.Comparison, '!', '=') or (Level.Comparison, '<', '>') => (Operator.NotEqual, 2),
            (Level.Comparison, '<', _) => (Operator.Less, 1),
            (Level.Comparison, '>', _) => (Operator.Greater, 1),
            (Level.Comparison, '≤', _) => (Operator.AtMost, 1),
            (Level.Comparison, '≥', _) => (Operator.AtLeast, 1),
            (Level.Comparison, '≠', _) => (Operator.NotEqual, 1),
            (Level.Comparison, '=', var second) when depth > 0 || !stopAtEquals => (Operator.Equal, second == '=' ? 2 : 1),
            (Level.And, '&', '&') => (Operator.And, 2),
            (Level.Or, '|', '|') => (Operator.Or, 2),
            (Level.And, _, _) when IsWord("and") => (Operator.And, 3),
            (Level.Or, _, _) when IsWord("or") => (Operator.Or, 2),
            _ => (Operator.Add, 0),
        };
        position += length;
        return length > 0 ? op : null;
    }

    private bool IsWord(string word) =>
        text.AsSpan(position).StartsWith(word, StringComparison.OrdinalIgnoreCase) && DottedEnd(position) == position + word.Length;

    private int DottedEnd(int start)
    {
        int end = Names.End(text, start);
        while (At(end) == '.' && Names.End(text, end + 1) is var next && next > end + 1) end = next;
        return end;
    }

    private bool Descend()
    {
        if (++depth > Limits.ExpressionDepth)
            Fail(position, $"The expression is nested deeper than the limit of {Limits.ExpressionDepth} levels.",
                "Give its inner parts names of their own.");
        return Fault is null;
    }

    private Term? Ascend(Term? term)
    {
        depth--;
        return term;
    }

    private Term? Negation()
    {
        SkipSpaces();
        int offset = position;
        if (!IsWord("not")) return Operators(Level.Comparison);
        position += 3;
        return Descend() && Ascend(Negation()) is { } operand ? new Prefix(Operator.Not, operand, offset) : null;
    }

    private Term? Signed()
    {
        SkipSpaces();
        int offset = position;
        char sign = Next;
        if (sign is not ('-' or '+')) return Power();
        position++;
        SkipSpaces();
        bool literal = StartsNumber();
        if (!Descend() || Ascend(Signed()) is not { } operand) return null;
        if (sign == '+') return operand;
        // The sign of -100 degC belongs to its number; that of -2^2 and -(100 degC) does not.
        return literal && operand is Quantity quantity ? new Quantity(-quantity.Number, quantity.Unit, offset)
            : new Prefix(Operator.Negate, operand, offset);
    }

    private Term? Power()
    {
        bool literal = StartsNumber();
        if (Primary() is not { } first) return null;
        int offset = position;
        if (Typography.TryReadSuperscript(text, ref position, out double raised))
            return new Chain(first, new ChainLink[] { new(Operator.Power, new Quantity(raised, null, offset), offset) }, first.Offset);
        SkipSpaces();
        offset = position;
        if (Next != '^' && !(Next == '*' && At(position + 1) == '*')) return first;
        if (literal && first is Quantity { Unit: { } unit })
            return Fail(offset, $"This power could apply to '{unit.Text}' or to the whole quantity.",
                "Write 2 m^2 with a number and no spaces, or (2 m)^n.");
        position += Next == '^' ? 1 : 2;
        if (!Descend() || Ascend(Signed()) is not { } exponent) return null;
        if (exponent is Quantity { Unit.Dimension.IsNone: false }) return Fail(exponent.Offset, "A power cannot have a unit.", "Write x^2 * 1 m.");
        return new Chain(first, new ChainLink[] { new(Operator.Power, exponent, offset) }, first.Offset);
    }

    private Term? Primary()
    {
        int start = position;
        if (++terms > Limits.ExpressionTerms) return Fail(start, $"The expression has more than the limit of {Limits.ExpressionTerms:N0} terms.");
        if (StartsNumber()) return ReadQuantity();
        if (Next == '(')
        {
            position++;
            return Descend() && Ascend(Operators(Level.Or)) is { } inner ? Closed(inner, start) : null;
        }
        if (!Names.IsStart(text, start)) return Unexpected(afterValue: false);
        string word = text[start..DottedEnd(start)];
        if (Names.IsKeyword(word)) return Fail(start, $"A value is missing before '{word}'.", "Brackets may be needed, as in a * (not b).");
        position += word.Length;
        SkipSpaces();
        if (Next == '(') return ReadCall(word.ToLowerInvariant(), start);
        position = start + word.Length;
        var name = new Name(Names.Normalize(word), start);
        if (UnknownName is null && isKnownName is not null && text[0] is (>= '0' and <= '9') or '.' or '-' or '+' or ' ' && !isKnownName(name.Text))
            UnknownName = name;
        return name;
    }

    private Term? ReadCall(string function, int start)
    {
        int open = position++, tightCommas = 0, firstTight = 0;
        List<Term> arguments = [];
        if (!Descend()) return null;
        SkipSpaces();
        while (Next != ')' || arguments.Count > 0)
        {
            if (Operators(Level.Or) is not { } argument) return null;
            arguments.Add(argument);
            if (Next != ',') break;
            if (IsCommaInNumber() && tightCommas++ == 0) firstTight = position;
            position++;
        }
        // min and max take any number of arguments, so nothing later would notice that max(0,5, x) has one too many.
        if (function is "min" or "max" && arguments.Count > 2 && tightCommas > 0 && tightCommas < arguments.Count - 1)
            return Fail(firstTight, "This could be a decimal comma.", "Write a decimal point, or put a space after the comma.");
        return Closed(Ascend(new Call(function, arguments, start))!, open);
    }

    private Term? Closed(Term inner, int open)
    {
        if (position == text.Length) return Fail(open, "This '(' is never closed.", "Add the missing ')'.");
        if (Next != ')') return Unexpected(afterValue: true);
        position++;
        return inner;
    }
}
