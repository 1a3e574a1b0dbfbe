using Flowsheet.Reading.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>
/// The strict grammar of expressions, by recursive descent through each <see cref="Precedence"/>.
/// Each method returns null once there is a <see cref="Fault"/>.
/// </summary>
internal sealed partial class TermReader(string text, Func<string, bool>? isKnownName)
{
    private int position;
    private int depth;
    private int termCount;
    private bool isEquation;

    public SyntaxFault? Fault { get; private set; }

    /// <summary>
    /// The text starts with a number and has a name that the caller does not know, as <c>5 L / min</c> does.
    /// </summary>
    public bool MayBeLooseQuantity { get; private set; }

    private char Next => At(position);

    private bool AtEnd => position == text.Length;

    public Term? ReadExpression() => Finished(Read(Precedence.Or));

    public (Term Left, Term Right)? ReadEquation()
    {
        isEquation = true;
        if (Read(Precedence.Sum) is not { } left) return null;
        if (Next != '=')
        {
            bool lacksEquals = AtEnd || Next is '<' or '>' or '≤' or '≥';
            if (lacksEquals) Fail(position, "An equation needs an '='.", "Write it as left = right.");
            else FailAtUnexpected(afterValue: true);
            return null;
        }

        position += At(position + 1) == '=' ? 2 : 1;
        return ReadExpression() is { } right ? (left, right) : null;
    }

    // An array that grows, since a List<Applied> would have to be compiled at every start of the program.
    private static Applied[] Resized(Applied[]? items, int length)
    {
        if (items?.Length == length) return items;
        var resized = new Applied[length];
        if (items is not null) Array.Copy(items, resized, Math.Min(length, items.Length));
        return resized;
    }

    private static Operation PowerOf(Term first, Term exponent, int offset) =>
        new(first, new Applied[] { new(Operator.Power, exponent, offset) }, first.Offset);

    /// <summary>A term that has no operator looser than this.</summary>
    private Term? Read(Precedence loosest) => loosest switch
    {
        Precedence.Not => ReadNegation(),
        Precedence.Sign => ReadSigned(),
        _ => ReadOperation(loosest),
    };

    /// <summary>A term inside another, which counts against the limit on depth.</summary>
    private Term? ReadNested(Precedence loosest)
    {
        if (++depth > Limits.ExpressionDepth)
        {
            return Fail(position, $"The expression is nested deeper than the limit of {Limits.ExpressionDepth} levels.",
                "Give its inner parts names of their own.");
        }

        Term? term = Read(loosest);
        depth--;
        return term;
    }

    private Term? ReadOperation(Precedence precedence)
    {
        if (Read(precedence + 1) is not { } first) return null;
        Applied[]? rest = null;
        int count = 0;
        while (true)
        {
            SkipSpaces();
            int offset = position;
            if (ReadOperator(precedence) is not { } op) break;
            if (precedence == Precedence.Comparison && count > 0)
                return Fail(offset, "Comparisons cannot be chained.", "Write a < b and b < c.");
            if (Read(precedence + 1) is not { } operand) return null;
            if (rest is null || count == rest.Length) rest = Resized(rest, 2 * count + 1);
            rest[count++] = new Applied(op, operand, offset);
        }

        return count == 0 ? first : new Operation(first, Resized(rest, count), first.Offset);
    }

    private Operator? ReadOperator(Precedence precedence)
    {
        bool equalsCompares = depth > 0 || !isEquation;
        return (precedence, Next, At(position + 1)) switch
        {
            (Precedence.Sum, '+', _) => Take(1, Operator.Add),
            (Precedence.Sum, '-', not '>') => Take(1, Operator.Subtract),
            (Precedence.Product, '*' or '·' or '×', _) => Take(1, Operator.Multiply),
            (Precedence.Product, '/', _) => Take(1, Operator.Divide),
            (Precedence.Comparison, '<', '=') => Take(2, Operator.AtMost),
            (Precedence.Comparison, '>', '=') => Take(2, Operator.AtLeast),
            (Precedence.Comparison, '!', '=') => Take(2, Operator.NotEqual),
            (Precedence.Comparison, '<', '>') => Take(2, Operator.NotEqual),
            (Precedence.Comparison, '<', _) => Take(1, Operator.Less),
            (Precedence.Comparison, '>', _) => Take(1, Operator.Greater),
            (Precedence.Comparison, '≤', _) => Take(1, Operator.AtMost),
            (Precedence.Comparison, '≥', _) => Take(1, Operator.AtLeast),
            (Precedence.Comparison, '≠', _) => Take(1, Operator.NotEqual),
            (Precedence.Comparison, '=', '=') when equalsCompares => Take(2, Operator.Equal),
            (Precedence.Comparison, '=', _) when equalsCompares => Take(1, Operator.Equal),
            (Precedence.And, '&', '&') => Take(2, Operator.And),
            (Precedence.Or, '|', '|') => Take(2, Operator.Or),
            (Precedence.And, _, _) when IsAtWord("and") => Take(3, Operator.And),
            (Precedence.Or, _, _) when IsAtWord("or") => Take(2, Operator.Or),
            _ => null,
        };
    }

    private Operator Take(int length, Operator op)
    {
        position += length;
        return op;
    }

    private Term? ReadNegation()
    {
        SkipSpaces();
        if (!IsAtWord("not")) return Read(Precedence.Comparison);
        int offset = position;
        position += "not".Length;
        return ReadNested(Precedence.Not) is { } operand ? new Prefix(Operator.Not, operand, offset) : null;
    }

    private Term? ReadSigned()
    {
        SkipSpaces();
        char sign = Next;
        if (sign is not ('-' or '+')) return ReadPower();
        int offset = position++;
        SkipSpaces();
        bool isBeforeNumber = IsAtNumber;
        if (ReadNested(Precedence.Sign) is not { } operand) return null;
        if (sign == '+') return operand;

        // The sign of -100 degC belongs to its number; that of -2^2 and -(100 degC) does not.
        if (isBeforeNumber && operand is Quantity quantity) return new Quantity(-quantity.Number, quantity.Unit, offset);
        return new Prefix(Operator.Negate, operand, offset);
    }

    private Term? ReadPower()
    {
        bool startsWithNumber = IsAtNumber;
        if (ReadAtom() is not { } first) return null;
        int offset = position;
        if (Typography.TryReadSuperscript(text, ref position, out double raised))
            return PowerOf(first, new Quantity(raised, null, offset), offset);

        SkipSpaces();
        offset = position;
        if (text.AsSpan(position) is not (['^', ..] or ['*', '*', ..])) return first;
        if (startsWithNumber && first is Quantity { Unit: { } unit })
        {
            return Fail(offset, $"This power could apply to '{unit.Text}' or to the whole quantity.",
                "Write 2 m^2 with a number and no spaces, or (2 m)^n.");
        }

        position += Next == '^' ? 1 : 2;
        if (ReadNested(Precedence.Sign) is not { } exponent) return null;
        if (exponent is Quantity { Unit.Dimension.IsNone: false })
            return Fail(exponent.Offset, "A power cannot have a unit.", "Write x^2 * 1 m.");
        return PowerOf(first, exponent, offset);
    }

    private Term? ReadAtom()
    {
        if (++termCount > Limits.ExpressionTerms)
            return Fail(position, $"The expression has more than the limit of {Limits.ExpressionTerms:N0} terms.");
        if (IsAtNumber) return ReadQuantity();
        if (Names.IsStart(text, position)) return ReadNameOrCall();
        if (Next != '(') return FailAtUnexpected(afterValue: false);

        int open = position++;
        return ReadNested(Precedence.Or) is { } inner ? Closed(inner, open) : null;
    }

    private Term? ReadNameOrCall()
    {
        int start = position;
        string word = text[start..EndOfDottedName(start)];
        if (Names.IsKeyword(word))
            return Fail(start, $"A value is missing before '{word}'.", "Brackets may be needed, as in a * (not b).");

        position += word.Length;
        SkipSpaces();
        if (Next == '(') return ReadCall(word.ToLowerInvariant(), start);

        position = start + word.Length;
        var name = new Name(Names.Normalize(word), start);
        bool startsLikeNumber = text[0] is (>= '0' and <= '9') or '.' or '-' or '+' or ' ';
        if (startsLikeNumber && !MayBeLooseQuantity) MayBeLooseQuantity = isKnownName?.Invoke(name.Text) == false;
        return name;
    }

    private Term? ReadCall(string function, int start)
    {
        int open = position++;
        List<Term> arguments = [];
        List<int> commasBetweenDigits = [];
        SkipSpaces();
        while (Next != ')' || arguments.Count > 0)
        {
            if (ReadNested(Precedence.Or) is not { } argument) return null;
            arguments.Add(argument);
            if (Next != ',') break;
            if (IsAtCommaBetweenDigits) commasBetweenDigits.Add(position);
            position++;
        }

        // min and max take any number of arguments, so nothing later would notice that max(0,5, x) has one too many.
        bool commasDiffer = commasBetweenDigits.Count > 0 && commasBetweenDigits.Count < arguments.Count - 1;
        if (function is "min" or "max" && commasDiffer)
        {
            return Fail(commasBetweenDigits[0], "This could be a decimal comma.",
                "Write a decimal point, or put a space after the comma.");
        }

        return Closed(new Call(function, arguments, start), open);
    }

    private Term? Closed(Term inner, int open)
    {
        if (AtEnd) return Fail(open, "This '(' is never closed.", "Add the missing ')'.");
        if (Next != ')') return FailAtUnexpected(afterValue: true);
        position++;
        return inner;
    }

    private Term? Finished(Term? term) => term is null || AtEnd ? term : FailAtUnexpected(afterValue: true);

    private Term? Fail(int offset, string message, string? fix = null)
    {
        Fault ??= new SyntaxFault(offset, message, fix);
        return null;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private void SkipSpaces()
    {
        while (char.IsWhiteSpace(Next)) position++;
    }

    private bool IsAtWord(string word) =>
        text.AsSpan(position).StartsWith(word, StringComparison.OrdinalIgnoreCase)
        && EndOfDottedName(position) == position + word.Length;

    private int EndOfDottedName(int start)
    {
        int end = Names.End(text, start);
        while (At(end) == '.' && Names.End(text, end + 1) > end + 1) end = Names.End(text, end + 1);
        return end;
    }
}
