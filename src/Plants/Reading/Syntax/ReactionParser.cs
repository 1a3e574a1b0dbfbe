using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>
/// Either side may be empty. A component written twice on a side is listed once, with the sum of its coefficients.
/// </summary>
internal sealed record ReactionSyntax(IReadOnlyList<ReactionTerm> Reactants, IReadOnlyList<ReactionTerm> Products, bool Reversible);

/// <summary>The offset is that of the component's name.</summary>
internal sealed record ReactionTerm(double Coefficient, string Component, int Offset);

/// <summary>Reads a chemical equation: <c>2 A + 1/2 B -> C</c>, <c>A &lt;=> B</c>, <c>W -></c>.</summary>
internal static class ReactionParser
{
    private const string Form = "Write it like 2 A + B -> C, or with <=> if it is reversible.";

    /// <summary>Null after an error.</summary>
    public static ReactionSyntax? Parse(Scalar text, Diagnostics diagnostics)
    {
        string plain = Typography.Plain(text.Text);
        Arrow? arrow = Arrow.Find(plain, 0);
        if (arrow is null or { Kind: ArrowKind.Backward })
            return Fail(new(arrow?.Start ?? Math.Max(0, plain.IndexOf('=')), "A reaction needs the arrow -> or <=>.", Form));
        if (Arrow.Find(plain, arrow.End) is { } second)
            return Fail(new(second.Start, "A reaction has one arrow.", "Write each step as a reaction of its own."));

        var reactants = new Side(plain[..arrow.Start], 0);
        var products = new Side(plain, arrow.End);
        if ((reactants.Read() ?? products.Read()) is { } fault) return Fail(fault);
        if (reactants.Terms.Count + products.Terms.Count == 0)
            return Fail(new(arrow.Start, "The reaction has no components.", Form));
        return new ReactionSyntax([.. reactants.Terms.Values], [.. products.Terms.Values], arrow.Kind == ArrowKind.Both);

        ReactionSyntax? Fail(SyntaxFault found)
        {
            found.Report(text, diagnostics);
            return null;
        }
    }

    /// <summary>The terms from a position to the end of the text.</summary>
    private sealed class Side(string text, int start)
    {
        private int position = start;

        public OrderedDictionary<string, ReactionTerm> Terms { get; } = [];

        private char Next => position < text.Length ? text[position] : '\0';

        public SyntaxFault? Read()
        {
            if (text.AsSpan(position).Trim() is "" or "0" or "∅") return null;
            while (true)
            {
                if (ReadTerm() is { } fault) return fault;
                SkipSpaces();
                if (position == text.Length) return null;
                if (Next != '+')
                {
                    return new(position, "A '+' or the arrow should come here.",
                        "Names hold letters, digits and _. For a coefficient that is an expression, use stoichiometry.");
                }

                position++;
            }
        }

        private SyntaxFault? ReadTerm()
        {
            SkipSpaces();
            int termStart = position;
            double coefficient = ReadCoefficient();
            if (text.AsSpan(position) is [',', >= '0' and <= '9', ..])
                return new(position, "A number cannot have a comma in it.", "Write a decimal point.");
            if (!(coefficient > 0 && double.IsFinite(coefficient)))
                return new(termStart, "A coefficient must be a number above zero.");

            SkipSpaces();
            if (position > termStart && Next is '*' or '·' or '×') position++;
            SkipSpaces();
            if (!Names.IsStart(text, position)) return new(position, "The name of a component should come here.", Form);

            int nameStart = position;
            position = Names.End(text, nameStart);
            string component = Names.Normalize(text[nameStart..position]);
            Terms[component] = Terms.TryGetValue(component, out ReactionTerm? earlier)
                ? earlier with { Coefficient = earlier.Coefficient + coefficient }
                : new ReactionTerm(coefficient, component, nameStart);
            return null;
        }

        private double ReadCoefficient()
        {
            int quarters = "¼½¾".IndexOf(Next) + 1;
            if (quarters > 0)
            {
                position++;
                return quarters / 4.0;
            }

            if (!Numbers.Starts(text, position)) return 1;
            int numberStart = position;
            double value = Numbers.Read(text, ref position);

            // 2E1 is two of E1, unless a name follows it.
            int exponent = text.AsSpan(numberStart..position).IndexOfAny('e', 'E');
            if (exponent > 0 && !NameFollowsSpace())
            {
                position = numberStart;
                return Numbers.Read(text[..(numberStart + exponent)], ref position);
            }

            if (Next != '/' || !Numbers.Starts(text, position + 1)) return value;
            position++;
            return value / Numbers.Read(text, ref position);
        }

        private bool NameFollowsSpace()
        {
            int next = text.Length - text.AsSpan(position).TrimStart().Length;
            return next > position && (Names.IsStart(text, next) || text.AsSpan(next) is ['*', ..]);
        }

        private void SkipSpaces()
        {
            while (char.IsWhiteSpace(Next)) position++;
        }
    }
}
