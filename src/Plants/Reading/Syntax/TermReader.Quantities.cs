using Flowsheet.Reading.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

// Numbers with their units, and advice on characters that are out of place.
internal sealed partial class TermReader
{
    private const string PlainNumbers = "Write numbers with a decimal point and no thousands separator.";

    private bool StartsNumber() => Numbers.Starts(text, position);

    private bool IsCommaInNumber() => Next == ',' && position > 0 && char.IsAsciiDigit(text[position - 1]) && char.IsAsciiDigit(At(position + 1));

    private Term? ReadQuantity()
    {
        int start = position;
        double number = Numbers.Read(text, ref position);
        if (!double.IsFinite(number)) return Fail(start, "This number is too large.");
        int afterNumber = position;
        SkipSpaces();
        bool reciprocal = position > afterNumber && Next == '1' && At(position + 1) == '/';
        if (!reciprocal && (!MeasureReader.IsWordCharacter(Next) || IsWord("and") || IsWord("or")))
        {
            position = afterNumber;
            return new Quantity(number, null, start);
        }
        if (MeasureReader.ReadStart(text, position, isKnownName, out int end, out string? advice) is { } unit)
        {
            position = end;
            var quantity = new Quantity(number, unit, start);
            return double.IsFinite(unit.ToSi(number)) ? quantity : Fail(start, "This quantity is too large.");
        }
        string word = text[position..Math.Max(DottedEnd(position), position + 1)];
        string product = $"{text[start..afterNumber]} * {word}";
        if (word == "t" || word.Contains('.') || At(position + word.Length) == '(' || isKnownName?.Invoke(word) == true)
            return Fail(position, $"An operator is missing before '{word}'.",
                $"To multiply, write {product}." + (word == "t" ? " For a mass, write tonne." : ""));
        return Fail(position, advice!, reciprocal || advice!.Contains(". ", StringComparison.Ordinal) ? null : $"If it is a name, write {product}.");
    }

    private Term? Unexpected(bool afterValue)
    {
        if (position == text.Length)
            return Fail(position, string.IsNullOrWhiteSpace(text) ? "A value is missing." : "The expression ends where a value should follow.");
        char before = text.AsSpan(0, position).TrimEnd() is [.., var last] ? last : '\0';
        if (IsCommaInNumber()) return Fail(position, "A number cannot have a comma in it.", PlainNumbers);
        if (afterValue && char.IsAsciiDigit(before) && (StartsNumber() || (Next is '_' or '\'' or '’' && char.IsAsciiDigit(At(position + 1)))))
            return Fail(position, "The number is broken here, or an operator is missing.", PlainNumbers);
        if (afterValue && (StartsNumber() || Names.IsStart(text, position) || Next == '('))
            return Fail(position, $"An operator is missing before '{text[position..Math.Max(DottedEnd(position), position + 1)]}'.",
                "Write * to multiply. In an expression, a unit follows a number and has no spaces inside.");
        string? fix = Next switch
        {
            ')' when afterValue => "It closes nothing: remove it, or add the '('.",
            '[' or ']' or '{' or '}' => "Group with round brackets, and write a unit without any: 5 L/s.",
            '%' => "For a remainder, write mod(a, b).",
            '!' or '&' or '|' => "Logic is written with and, or, not.",
            '?' => "Write if(test, a, b).",
            ';' => "Separate arguments by commas.",
            ':' => "Write a time as a quantity, such as 1.5 h.",
            '=' when stopAtEquals => "An equation has one '='.",
            '"' or '\'' or '“' or '”' or '‘' or '’' => "Quotes go round the whole value, and must be straight. For a derivative write der(x).",
            '√' => "Write sqrt(x).",
            _ => afterValue ? null : "A number, a name or '(' should come here.",
        };
        bool visible = Next is > ' ' and < '\u007F' || char.IsSymbol(Next) || char.IsPunctuation(Next);
        return Fail(position, (visible ? $"'{Next}'" : $"The character U+{(int)Next:X4}") + " is not expected here.", fix);
    }
}
