using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Syntax;

/// <summary>Either side may be empty. A component written twice on a side is listed once, with the sum of its coefficients.</summary>
internal sealed record ReactionSyntax(IReadOnlyList<ReactionTerm> Reactants, IReadOnlyList<ReactionTerm> Products, bool Reversible);

/// <summary>The offset is that of the component's name.</summary>
internal sealed record ReactionTerm(double Coefficient, string Component, int Offset);

/// <summary>Reads a chemical equation: <c>2 A + 1/2 B -> C</c>, <c>A &lt;=> B</c>, <c>W -></c>.</summary>
internal sealed class ReactionParser
{
    private const string Form = "Write it like 2 A + B -> C, or with <=> if it is reversible.";

    private readonly Scalar source;
    private readonly Diagnostics diagnostics;

    private ReactionParser(Scalar source, Diagnostics diagnostics) => (this.source, this.diagnostics) = (source, diagnostics);

    public static ReactionSyntax? Parse(Scalar text, Diagnostics diagnostics) => new ReactionParser(text, diagnostics).Read(Typography.Plain(text.Text));

    private ReactionSyntax? Read(string text)
    {
        Arrow? arrow = Arrow.Find(text, 0);
        if (arrow is null or { Kind: ArrowKind.Backward })
            Fail(arrow?.Start ?? Math.Max(0, text.IndexOf('=')), "A reaction needs the arrow -> or <=>.", Form);
        else if (Arrow.Find(text, arrow.End) is { } second) Fail(second.Start, "A reaction has one arrow.", "Write each step as a reaction of its own.");
        else if (Side(text[..arrow.Start], 0) is not { } reactants || Side(text, arrow.End) is not { } products) return null;
        else if (reactants.Count + products.Count == 0) Fail(arrow.Start, "The reaction has no components.", Form);
        else return new(reactants, products, arrow.Kind == ArrowKind.Both);
        return null;
    }

    private List<ReactionTerm>? Side(string text, int position)
    {
        List<ReactionTerm> terms = [];
        Dictionary<string, ReactionTerm> byName = [];
        if (text.AsSpan(position).Trim() is "" or "0" or "∅") return terms;
        while (true)
        {
            int start = position = SkipSpaces(text, position);
            double coefficient = Coefficient(text, ref position);
            if (text.AsSpan(position) is [',', >= '0' and <= '9', ..])
                return Fail(position, "A number cannot have a comma in it.", "Write a decimal point.");
            if (!(coefficient > 0 && double.IsFinite(coefficient))) return Fail(start, "A coefficient must be a number above zero.");
            position = SkipSpaces(text, position);
            if (position > start && position < text.Length && text[position] is '*' or '·' or '×') position = SkipSpaces(text, position + 1);
            if (!Names.IsStart(text, position)) return Fail(position, "The name of a component should come here.", Form);
            int end = Names.End(text, position);
            var term = new ReactionTerm(coefficient, Names.Normalize(text[position..end]), position);
            if (byName.TryGetValue(term.Component, out ReactionTerm? earlier)) term = earlier with { Coefficient = earlier.Coefficient + coefficient };
            else terms.Add(term);
            byName[term.Component] = term;
            position = SkipSpaces(text, end);
            if (position == text.Length) return terms.ConvertAll(first => byName[first.Component]);
            if (text[position++] != '+')
                return Fail(position - 1, "A '+' or the arrow should come here.",
                    "Names hold letters, digits and _. For a coefficient that is an expression, use stoichiometry.");
        }
    }

    private static double Coefficient(string text, ref int position)
    {
        if (position < text.Length && "¼½¾".IndexOf(text[position]) is >= 0 and int quarters)
        {
            position++;
            return (quarters + 1) / 4.0;
        }
        if (!Numbers.Starts(text, position)) return 1;
        // 2E1 is two of E1, unless a name follows it.
        int start = position;
        double value = Numbers.Read(text, ref position);
        int exponent = text.AsSpan(start, position - start).IndexOfAny('e', 'E');
        if (exponent > 0 && !(SkipSpaces(text, position) is var next && next > position && (Names.IsStart(text, next) || text.AsSpan(next) is ['*', ..])))
        {
            position = start;
            return Numbers.Read(text[..(start + exponent)], ref position);
        }
        if (position == text.Length || text[position] != '/' || !Numbers.Starts(text, position + 1)) return value;
        position++;
        return value / Numbers.Read(text, ref position);
    }

    private static int SkipSpaces(string text, int position) => text.Length - text.AsSpan(position).TrimStart().Length;

    private List<ReactionTerm>? Fail(int offset, string message, string? fix = null)
    {
        diagnostics.Error(source.At.Shifted(offset), message, fix);
        return null;
    }
}
