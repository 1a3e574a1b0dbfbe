using Flowsheet.Reading.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

// Numbers with their units, and advice on characters that are out of place.
internal sealed partial class TermReader
{
    private const string PlainNumbers = "Write numbers with a decimal point and no thousands separator.";

    private bool IsAtNumber => Numbers.Starts(text, position);

    private bool IsAtCommaBetweenDigits =>
        Next == ',' && position > 0 && char.IsAsciiDigit(text[position - 1]) && char.IsAsciiDigit(At(position + 1));

    /// <summary>The dotted name that starts here, or else the next character.</summary>
    private string NextWord => text[position..Math.Max(EndOfDottedName(position), position + 1)];

    private Term? ReadQuantity()
    {
        int start = position;
        double number = Numbers.Read(text, ref position);
        if (!double.IsFinite(number)) return Fail(start, "This number is too large.");

        int numberEnd = position;
        SkipSpaces();
        bool isAtReciprocal = position > numberEnd && text.AsSpan(position) is ['1', '/', ..];
        bool isAtUnit = MeasureReader.IsWordCharacter(Next) && !IsAtWord("and") && !IsAtWord("or");
        if (!isAtReciprocal && !isAtUnit)
        {
            position = numberEnd;
            return new Quantity(number, null, start);
        }

        if (MeasureReader.ReadStart(text, position, isKnownName, out int unitEnd, out string? advice) is not { } unit)
            return FailAtUnknownUnit(text[start..numberEnd], advice!, isAtReciprocal);
        position = unitEnd;
        if (!double.IsFinite(unit.ToSi(number))) return Fail(start, "This quantity is too large.");
        return new Quantity(number, unit, start);
    }

    private Term? FailAtUnknownUnit(string number, string advice, bool isReciprocal)
    {
        string word = NextWord;
        string product = $"{number} * {word}";
        bool isCall = At(position + word.Length) == '(';
        if (word == "t" || word.Contains('.') || isCall || isKnownName?.Invoke(word) == true)
        {
            string fix = $"To multiply, write {product}." + (word == "t" ? " For a mass, write tonne." : "");
            return Fail(position, $"An operator is missing before '{word}'.", fix);
        }

        bool adviceHasItsFix = advice.Contains(". ", StringComparison.Ordinal);
        return Fail(position, advice, isReciprocal || adviceHasItsFix ? null : $"If it is a name, write {product}.");
    }

    private Term? FailAtUnexpected(bool afterValue)
    {
        if (string.IsNullOrWhiteSpace(text)) return Fail(position, "A value is missing.");
        if (AtEnd) return Fail(position, "The expression ends where a value should follow.");
        if (IsAtCommaBetweenDigits) return Fail(position, "A number cannot have a comma in it.", PlainNumbers);
        if (afterValue && IsAtNextGroupOfDigits())
            return Fail(position, "The number is broken here, or an operator is missing.", PlainNumbers);
        if (afterValue && (IsAtNumber || Names.IsStart(text, position) || Next == '('))
        {
            return Fail(position, $"An operator is missing before '{NextWord}'.",
                "Write * to multiply. In an expression, a unit follows a number and has no spaces inside.");
        }

        bool isVisible = Next is > ' ' and < '\u007F' || char.IsSymbol(Next) || char.IsPunctuation(Next);
        string shown = isVisible ? $"'{Next}'" : $"The character U+{(int)Next:X4}";
        return Fail(position, $"{shown} is not expected here.", FixForCharacter(afterValue));
    }

    // As in 1 000, 1_000 and 1'000.
    private bool IsAtNextGroupOfDigits()
    {
        bool followsDigit = text.AsSpan(0, position).TrimEnd() is [.., >= '0' and <= '9'];
        bool isAtSeparator = Next is '_' or '\'' or '’' && char.IsAsciiDigit(At(position + 1));
        return followsDigit && (IsAtNumber || isAtSeparator);
    }

    private string? FixForCharacter(bool afterValue) => Next switch
    {
        ')' when afterValue => "It closes nothing: remove it, or add the '('.",
        '[' or ']' or '{' or '}' => "Group with round brackets, and write a unit without any: 5 L/s.",
        '%' => "For a remainder, write mod(a, b).",
        '!' or '&' or '|' => "Logic is written with and, or, not.",
        '?' => "Write if(test, a, b).",
        ';' => "Separate arguments by commas.",
        ':' => "Write a time as a quantity, such as 1.5 h.",
        '=' when isEquation => "An equation has one '='.",
        '"' or '\'' or '“' or '”' or '‘' or '’' =>
            "Quotes go round the whole value, and must be straight. For a derivative write der(x).",
        '√' => "Write sqrt(x).",
        _ => afterValue ? null : "A number, a name or '(' should come here.",
    };
}
