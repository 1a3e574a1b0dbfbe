using Flowsheet.Reading;
using static Flowsheet.Tests.Plants.Binding.WrongFile;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Assembly;

/// <summary>What is over a limit is refused before it is built, and what is large but within them works.</summary>
[TestClass]
public class LimitTests
{
    private const int Many = 10_000;

    private static string Each(int count, Func<int, string> item, string between = "\n") => string.Join(between, Enumerable.Range(0, count).Select(item));

    private static string Chain(int length) =>
        $"parameters:\n{Each(length, i => $"  p{i}: p{i + 1} + 1")}\n  p{length}: 0\n" + Expanded("units: {TANK}|outputs: [p0]");

    private static string Nested(int depth, string units) =>
        $"types:\n  t0: {{units: {{R: {{type: cstr, volume: 1 L}}}}}}\n{Each(depth, i => $"  t{i + 1}: {{units: {{{units.Replace("#", $"t{i}")}}}}}")}\n"
        + $"units: {{u: {{type: t{depth}}}}}";

    private static void RefusedCheaply(string yaml, string words)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused(yaml, words);
        Assert.IsLessThan(20 << 20, GC.GetAllocatedBytesForCurrentThread() - before, "bytes allocated");
    }

    [TestMethod]
    public void TypesThatDoubleAreCountedWithoutBeingExpanded() => RefusedCheaply(Nested(30, "a: {type: #}, b: {type: #}"), "limit of 250,000 units");

    [TestMethod]
    public void SoAreTheirStates() =>
        RefusedCheaply($"components: [{Each(17, i => $"c{i}", ", ")}]\n" + Nested(16, "a: {type: #}, b: {type: #}"), "limit of 1,000,000 states");

    [TestMethod]
    public void TypesNestedTooDeep() => RefusedCheaply(Nested(40, "a: {type: #}"), "limit of 32");

    [TestMethod]
    public void TooManyCells() => RefusedCheaply("units: {p: {type: pfr, volume: 1 L, cells: 1e9}}", "limit of 200,000");

    [TestMethod]
    public void TooManyStates() =>
        RefusedCheaply($"components: [A]\nunits:\n{Each(6, i => $"  p{i}: {{type: pfr, volume: 1 L, cells: 200000}}")}",
            "With p5 the plant is over the limit of 1,000,000 states");

    [TestMethod]
    public void TooManyRows() => RefusedCheaply(Expanded("units: {TANK}|simulation: {end: 1 yr, every: 1 ms}"), "limit of 50,000,000 values");

    [TestMethod]
    public void AliasesThatMultiply() => RefusedCheaply($"a0: &a0 [x, x]\n{Each(40, i => $"a{i + 1}: &a{i + 1} [*a{i}, *a{i}, *a{i}]")}", "limit of 5,000,000");

    [TestMethod]
    public void ALineWithNoEnd()
    {
        string yaml = "units: {}\nname: é" + new string('a', Limits.ValueLength);
        RefusedCheaply(yaml, "Line 2 has a value over the limit");
    }

    [TestMethod]
    public void TooLongAChainOfParameters() => Refused(Chain(Limits.Dependencies + 1), "limit of 20,000");

    [TestMethod]
    public void TenThousandParametersInTheWorstOrder() => Run(Chain(Many)).EndsAt("p0", Many, 0);

    [TestMethod]
    public void ASumOfTenThousandTerms() =>
        Run(Expanded($"units: {{TANK}}|outputs:|  s: {Each(Many, i => $"{i + 1} * T1.level", " + ")}")).EndsAt("s", Many * (Many + 1.0) / 2);

    [TestMethod]
    public void ASignalOfTenThousandPoints() => Run($$$"""
        units:
          feed: {type: source, flow: {steps: { {{{Each(Many, i => $"{i} s: {i % 2} L/s", ", ")}}} }} }
          T: {type: tank, area: 2 m^2}
        streams: [feed -> T]
        simulation: {end: 10000 s}
        """).EndsAt("T.level", 2.5);

    [TestMethod]
    public void AStrappingTableOfTenThousandPoints() => Run($$$"""
        units:
          feed: {type: source, flow: 1 L/s}
          T: {type: tank, strapping: { {{{Each(Many, i => $"{i} mm: {2 * i} L", ", ")}}} }}
        streams: [feed -> T]
        simulation: {end: 5000 s}
        """).EndsAt("T.level", 2.5);

    [TestMethod]
    public void AThousandComponents() => Run($$$"""
        components: [{{{Each(1000, i => $"c{i}", ", ")}}}]
        reactions:
        {{{Each(999, i => $"  r{i}: {{equation: c{i} -> c{i + 1}, k: 1 1/s}}")}}}
        units: {R: {type: cstr, volume: 1 L, initial: {concentration: {c0: 1 mol/m^3}} }}
        simulation: {end: 2 s}
        outputs: {c: R.concentration.c2}
        """).EndsAt("c", 2 * Math.Exp(-2));

    [TestMethod]
    public void ADimensionPassesDownALongChainOfLags()
    {
        string lags = Each(3000, i => $"  l{i}: {{type: lag, time: 1 s, input: l{i + 1}.output}}");
        RunResult result = Run($"units:\n{lags}\n  l3000: {{type: lag, time: 1 s, input: 2 m}}\nsimulation: {{end: 1 s}}\noutputs: {{x: l0.output}}");
        Assert.AreEqual("m", result.EndsAt("x", 2)["x"].Unit);
    }

    [TestMethod]
    [DataRow("variables: {x: 1}, equations: [der(x) = -sign(x)]}}", "events pile up")]
    [DataRow("variables: {h: 1, v: 0}, equations: [der(h) = v, der(v) = -9.8]}}|events: [{when: m.h < 0, set: {m.v: -0.5 * m.v}}]", "events pile up")]
    [DataRow("variables: {x: 1, v: 0}, equations: [der(x) = v, der(v) = -1e20 * x]}}", "too small ever to finish")]
    public void ARunThatCannotEndStopsWithItsCause(string model, string cause) =>
        Attempt(Expanded("check_dimensions: false|units: {m: {type: equations, " + model)).Ends(RunStatus.Failed, cause);
}
