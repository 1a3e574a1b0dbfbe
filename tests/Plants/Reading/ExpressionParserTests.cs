using CsCheck;
using Flowsheet.Reading;
using Flowsheet.Reading.Syntax;
using Flowsheet.Units.Measures;

namespace Flowsheet.Tests.Plants.Reading;

[TestClass]
public class ExpressionParserTests : ReadingTest
{
    private static readonly string[] Known = ["x", "y", "h", "t", "S", "C", "Km", "tau", "in.flow", "L1.level", "größe"];

    private Term Parse(string text) => ExpressionParser.Parse(Field(text), Diagnostics, Known.Contains);

    /// <summary>The tree with all its brackets, written without the printer under test.</summary>
    private static string Tree(Term term) => term switch
    {
        Quantity { Unit: null } bare => FormattableString.Invariant($"{bare.Number}"),
        Quantity quantity => FormattableString.Invariant($"<{quantity.Number} {quantity.Unit.Text}>"),
        Name name => name.Text,
        Call call => $"{call.Function}[{string.Join(",", call.Arguments.Select(Tree))}]",
        Prefix prefix => $"({prefix.Operator} {Tree(prefix.Operand)})",
        Operation chain => $"({Tree(chain.First)}{string.Concat(chain.Rest.Select(link => $" {link.Operator} {Tree(link.Operand)}"))})",
        _ => "null",
    };

    [TestMethod]
    [DataRow("1 - x + 2 * y / 3", "(1 Subtract x Add (2 Multiply y Divide 3))")]
    [DataRow("-x^2", "(Negate (x Power 2))")]
    [DataRow("-2**2", "(Negate (2 Power 2))")]
    [DataRow("2^-x^y", "(2 Power (Negate (x Power y)))")]
    [DataRow("x² − 1", "((x Power 2) Subtract 1)")]
    [DataRow("NOT x < 1 and y ≥ 2 or x = y", "(((Not (x Less 1)) And (y AtLeast 2)) Or (x Equal y))")]
    [DataRow("-100 degC", "<-100 degC>")]
    [DataRow("x -100 degC", "(x Subtract <100 degC>)")]
    [DataRow("x / 10 L", "(x Divide <10 L>)")]
    [DataRow("2 m * h", "(<2 m> Multiply h)")]
    [DataRow("2 m*h", "<2 m*h>")]
    [DataRow("3 m/tau", "(<3 m> Divide tau)")]
    [DataRow("3 g/S", "(<3 g> Divide S)")]
    [DataRow("1 1/h*Km", "(<1 1/h> Multiply Km)")]
    [DataRow("1 L/s*t", "(<1 L/s> Multiply t)")]
    [DataRow("2 m/L1.level", "(<2 m> Divide L1.level)")]
    [DataRow("2 m*min(x,1)", "(<2 m> Multiply min[x,1])")]
    [DataRow("1 m/(h*x)", "(<1 m> Divide (h Multiply x))")]
    [DataRow("2 m-1 m", "(<2 m> Subtract <1 m>)")]
    [DataRow("1.5 L/(mol*h) * x^2", "(<1.5 L/(mol*h)> Multiply (x Power 2))")]
    [DataRow("5 ft^2.5/min / SQRT(6)", "(<5 ft^2.5/min> Divide sqrt[6])")]
    [DataRow("x / 2×10⁻³ m", "(x Divide <0.002 m>)")]
    [DataRow("10^-3 m^3/s", "<0.001 m^3/s>")]
    [DataRow("10^-3 * x", "((10 Power -3) Multiply x)")]
    [DataRow("10^2 or x", "((10 Power 2) Or x)")]
    [DataRow("2 / h", "(2 Divide h)")]
    [DataRow("1 / N", "(1 Divide N)")]
    public void AnExpressionHasTheTreeThatTheFormatGivesIt(string text, string tree) => Assert.AreEqual(tree, Tree(Parse(text)));

    [TestMethod]
    [DataRow("1E-3 m3/s")]
    [DataRow("3.6m3/hr")]
    [DataRow("3.6 M3/H")]
    [DataRow("3.6 t/h * 1 m^3/Mg")]
    [DataRow("60 L / min")]
    [DataRow("60\u00A0L/MIN")]
    [DataRow("60 litres per minute")]
    [DataRow(".001 m**3/s")]
    [DataRow("1 L·s⁻¹")]
    [DataRow("1 L s-1")]
    [DataRow("1 [L/s]")]
    [DataRow("1 × 10^-3 m ^ 3 / s")]
    public void ALitreASecondIsReadHoweverItIsTyped(string text)
    {
        Term term = Parse(text);
        Quantity[] factors = term is Operation { Rest: [{ Operator: Operator.Multiply } link] } chain ? [(Quantity)chain.First, (Quantity)link.Operand]
            : [(Quantity)term];
        Assert.AreEqual(1e-3, factors.Aggregate(1.0, (product, q) => product * q.Unit.ToSi(q.Number)), 1e-17);
        Assert.AreEqual(Dimension.VolumeFlow, factors.Aggregate(Dimension.None, (product, q) => product * q.Unit.Dimension));
    }

    [TestMethod]
    [DataRow("1,5 L/s", 2, "decimal point")]
    [DataRow("1 000 L", 3, "thousands")]
    [DataRow("max(0,5, x)", 6, "decimal comma")]
    [DataRow("2 x", 3, "2 * x")]
    [DataRow("2 C", 3, "2 * C")]
    [DataRow("2 t", 3, "2 * t")]
    [DataRow("2 Km", 3, "2 * Km")]
    [DataRow("1 L/mni", 5, "'min'")]
    [DataRow("5 mpa", 3, "milli")]
    [DataRow("2 m^x", 4, "(2 m)^n")]
    [DataRow("x^2 m", 3, "cannot have a unit")]
    [DataRow("1 < x < 2", 7, "and")]
    [DataRow("2 * (1 + x", 5, "never closed")]
    [DataRow("x)", 2, "closes nothing")]
    [DataRow("x % 2", 3, "mod(")]
    [DataRow("x +", 4, "ends")]
    [DataRow("1e999", 1, "too large")]
    [DataRow("", 1, "missing")]
    public void AFaultIsReportedAtItsColumn(string text, int column, string cause)
    {
        Assert.IsNull(Parse(text));
        AssertError($"1:{column}", cause);
    }

    [TestMethod]
    [DataRow("x in L/s", "x", "L/s")]
    [DataRow("in.flow in L / s", "in.flow", "L / s")]
    [DataRow("x in in", "x", "in")]
    [DataRow("x - 3 in in cm", "x - 3 in", "cm")]
    [DataRow("x / 2 in m", "x / 2", "m")]
    [DataRow("x - 3 in + y", "x - 3 in + y", null)]
    public void AnOutputsInIsToldFromInches(string text, string label, string unit)
    {
        var output = ExpressionParser.ParseOutput(Field(text), Diagnostics).Value;
        Assert.AreEqual((label, unit), (output.Label, output.Unit?.Text));
    }

    [TestMethod]
    public void AnEquationSplitsAtItsOwnEqualsSign()
    {
        (Term left, Term right) = ExpressionParser.ParseEquation(Field("der(x) = if(y = 1, 2, 3)"), Diagnostics).Value;
        Assert.AreEqual(("der[x]", "if[(y Equal 1),2,3]"), (Tree(left), Tree(right)));
        foreach (string wrong in new[] { "x + 1", "x = y = 1", "x <= 1", "x =", "x = -2 k" })
            Assert.IsNull(ExpressionParser.ParseEquation(Field(wrong), Diagnostics), wrong);
        Assert.AreEqual(5, Diagnostics.ErrorCount);
    }

    [TestMethod]
    public void ALongSumIsFlatButDeepNestingIsRefused()
    {
        Assert.HasCount(9999, ((Operation)Parse(string.Join(" + ", Enumerable.Repeat("(x)", 10_000)))).Rest);
        Assert.IsNotNull(Parse(new string('(', Limits.ExpressionDepth) + "x" + new string(')', Limits.ExpressionDepth)));
        foreach (string opening in new[] { "(", "-", "x^", "abs(", "not " })
        {
            Diagnostics = new();
            Assert.IsNull(Parse(string.Concat(Enumerable.Repeat(opening, 100_000)) + "x"));
            Assert.Contains("nested deeper", Errors);
        }
    }

    private static Gen<Term> Terms(int depth)
    {
        Gen<Measure> units = Seeded.Pick([null, null, .. "m 1/d L/(mol*h) ft^2.5/min degC % in m^(1/3) m³/h".Split(' ').Select(Measure.Parse)]);
        Gen<Term> leaf = Gen.OneOf(
            Gen.Select(Gen.OneOf(Gen.Double[-1e30, 1e30], Seeded.Pick(0.0, 1, 10, -2, 1e-7)), units, Term (number, unit) => new Quantity(number, unit, 0)),
            Seeded.Pick(Known).Select(Term (name) => new Name(name, 0)));
        if (depth == 0) return leaf;
        Gen<Term> inner = Terms(depth - 1), exponent = inner.Where(term => term is not Quantity { Unit: not null });
        return Gen.OneOf(
            leaf,
            inner.Array[0, 3].Select(Term (arguments) => new Call("max", arguments, 0)),
            Gen.Select(Seeded.Pick(Operator.Not, Operator.Negate), inner, Term (op, operand) => new Prefix(op, operand, 0)),
            Chains(inner, 3, Operator.Add, Operator.Subtract), Chains(inner, 3, Operator.Multiply, Operator.Divide), Chains(exponent, 1, Operator.Power),
            Chains(inner, 1, Operator.Less, Operator.AtLeast, Operator.Equal, Operator.NotEqual), Chains(inner, 2, Operator.And),
                Chains(inner, 2, Operator.Or));

        Gen<Term> Chains(Gen<Term> operands, int most, params Operator[] operators) => Gen.Select(
            inner, Gen.Select(Seeded.Pick(operators), operands, (op, operand) => new Applied(op, operand, 0)).Array[1, most], Term (first, links) =>
                new Operation(first, links, 0));
    }

    [TestMethod]
    public void APrintedTermReadsBack() =>
        Seeded.Check(Terms(3), 2000, term => Assert.AreEqual(Tree(term), Tree(Parse(TermPrinter.Print(term))), TermPrinter.Print(term)));

    [TestMethod]
    public void MutatedTextIsReadOrExplainedByEveryParser()
    {
        string[] texts = ["if(t > 7e3 s and x < 1, 0.2 m^3/s, -y)", "1.5 L/(mol*h) * x^2 in kJ/kg K", "5×10⁻³ L / min", "der(x) = 10^-3 m³",
            "2 A + 1/2 B <=> C", "a -> b.top → c"];
        string[] scraps = [.. "()^*/-+=<>.,e1 0·²⁻°%K\0\uD800".Select(c => c.ToString()), " in ", "deg ", "per ", "-mol", "->", "1e400", "H2O"];
        Seeded.Check(Seeded.Mutations(texts, scraps), 2000, text =>
        {
            Func<object>[] parsers =
            [
                () => Parse(text), () => ExpressionParser.ParseEquation(Field(text), Diagnostics), () =>
                    ExpressionParser.ParseOutput(Field(text), Diagnostics),
                () => ReactionParser.Parse(Field(text), Diagnostics), () => ChainParser.Parse(Field(text), Diagnostics),
            ];
            foreach (Func<object> parser in parsers)
            {
                Diagnostics = new();
                Assert.AreEqual(parser() is null, Diagnostics.HasErrors);
            }
        });
    }
}
