using CsCheck;
using Flowsheet.Reading.Syntax;

namespace Flowsheet.Tests.Plants.Reading;

[TestClass]
public class ArrowParserTests : ReadingTest
{
    private static readonly Gen<string> Spaces = Seeded.Pick("", " ", "  ", "\u00A0");

    private static string Show(IEnumerable<ReactionTerm> side) =>
        string.Join(" ", side.Select(term => FormattableString.Invariant($"{term.Coefficient}*{term.Component}")));

    [TestMethod]
    [DataRow("2 A + B -> C", "2*A 1*B", "1*C")]
    [DataRow("2H2+O2→2H2O", "2*H2 1*O2", "2*H2O")]
    [DataRow("1/2 A + ½ B --> 1e-3 C", "0.5*A 0.5*B", "0.001*C")]
    [DataRow("2E1 + 2E2 + A -> 2e1 B", "2*E1 2*E2 1*A", "20*B")]
    [DataRow("A + A -> A", "2*A", "1*A")]
    [DataRow("W ->", "1*W", "")]
    [DataRow("0 -> NO", "", "1*NO")]
    public void AReactionHasItsCoefficients(string text, string reactants, string products)
    {
        ReactionSyntax reaction = ReactionParser.Parse(Field(text), Diagnostics);
        Assert.AreEqual((reactants, products, false), (Show(reaction.Reactants), Show(reaction.Products), reaction.Reversible));
    }

    [TestMethod]
    [DataRow("A = B", 3, "arrow")]
    [DataRow("A <- B", 3, "arrow")]
    [DataRow("A -> B -> C", 8, "one arrow")]
    [DataRow("0,5 A -> B", 2, "decimal")]
    [DataRow("1,5 A -> B", 2, "decimal")]
    [DataRow("0 A -> B", 1, "above zero")]
    [DataRow("A B -> C", 3, "'+'")]
    [DataRow("A + -> C", 5, "component")]
    [DataRow("->", 1, "no components")]
    public void AFaultyReactionIsExplained(string text, int column, string cause)
    {
        Assert.IsNull(ReactionParser.Parse(Field(text), Diagnostics));
        AssertError($"1:{column}", cause);
    }

    [TestMethod]
    [DataRow("a", 1, "two ends")]
    [DataRow("a -> ", 6, "missing")]
    [DataRow("a <- b", 3, "right")]
    [DataRow("a - > b", 2, "arrow")]
    [DataRow("a -> b, c", 7, "branch")]
    [DataRow("a. -> b", 1, "dot")]
    public void AFaultyChainIsExplained(string text, int column, string cause)
    {
        Assert.IsNull(ChainParser.Parse(Field(text), Diagnostics));
        AssertError($"1:{column}", cause);
    }

    [TestMethod]
    public void APrintedReactionReadsBack()
    {
        Gen<ReactionTerm[]> sides = Gen.Select(Seeded.Pick(1, 2, 0.5, 12.25, 1e-7), Seeded.Pick("A", "E1", "e", "NO2", "水"),
            (n, name) => new ReactionTerm(n, name, 0))
            .Array[1, 4].Select(terms => terms.DistinctBy(term => term.Component).ToArray());
        Seeded.Check(Gen.Select(sides, sides, Seeded.Pick("->", "→", "=>", "–>", "<=>", "<->", "⇌"), Spaces), 500, written =>
        {
            (ReactionTerm[] left, ReactionTerm[] right, string arrow, string space) = written;
            string Print(ReactionTerm[] side) => string.Join($"{space}+{space}", side.Select(term =>
                term.Coefficient == 1 ? term.Component
                    : FormattableString.Invariant($"{term.Coefficient}{(term.Coefficient < 0.1 ? " " : space)}{term.Component}")));
            ReactionSyntax read = ReactionParser.Parse(Field(Print(left) + space + arrow + space + Print(right)), Diagnostics);
            Assert.AreEqual((Show(left), Show(right), arrow[0] is '<' or '⇌'), (Show(read.Reactants), Show(read.Products), read.Reversible));
        });
    }

    [TestMethod]
    public void APrintedChainReadsBackWithEachNameInItsPlace() =>
        Seeded.Check(Gen.Select(Seeded.Pick("a", "T1.top", "in", "бак.верх").Array[2, 6], Seeded.Pick("->", "→", "-->", "—>", "⟶"), Spaces), 500,
            written =>
        {
            (string[] names, string arrow, string space) = written;
            string text = string.Join(space + arrow + space, names);
            IReadOnlyList<Name> read = ChainParser.Parse(Field(text), Diagnostics);
            CollectionAssert.AreEqual(names, read.Select(name => name.Text).ToArray());
            CollectionAssert.AreEqual(names, read.Select(name => text.Substring(name.Offset, name.Text.Length)).ToArray());
        });
}
