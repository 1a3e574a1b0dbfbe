using static Flowsheet.Tests.Plants.Plants;
using static Flowsheet.Tests.Plants.Running.EquationFaultTests;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>States far under their absolute tolerance, which an error of a step can make negative.</summary>
[TestClass]
public sealed class TraceTests
{
    private const string Robertson =
        "der(a) = -0.04 * a + 1e4 * b * c; der(b) = 0.04 * a - 1e4 * b * c - 3e7 * b^2; der(c) = 3e7 * b^2";

    /// <summary>Once the initiator is gone, the radical is 1 / (k t).</summary>
    [TestMethod]
    [DataRow("auto")]
    [DataRow("bdf")]
    public void ARadicalThatRecombinesDoesNotRunAway(string method)
    {
        string yaml = Model("i: 1e-3, r: 0", "der(i) = -1e-9 * i; der(r) = 1e-9 * i - 1e9 * r^2", end: 1e13);
        Run(yaml, $"simulation.method={method}").EndsAt("m.r", 0, within: 1e-12).Warns("lower 'atol'");

        RunResult followed = Run(yaml, $"simulation.method={method}", "simulation.atol=1e-24");
        Assert.IsEmpty(followed.EndsAt("m.r", 1e-22, within: 1e-24).Warnings);
    }

    /// <summary>Here no state drives itself down: a negative b feeds a, and a feeds b. Unchecked, c passes 1e14.</summary>
    [TestMethod]
    [DataRow("simulation.method=bdf")]
    [DataRow("simulation.rtol=1e-4")]
    public void NorDoTracesThatFeedEachOther(string set)
    {
        RunResult result = Run(Model("a: 1, b: 0, c: 0", Robertson, end: 1e18), set).EndsAt("m.c", 1, within: 1e-5);
        result.Warns("lower 'atol'").EndsAt("m.a", 0, within: 1e-12).EndsAt("m.b", 0, within: 1e-12);
    }

    /// <summary>Hairer and Wanner's E5, as reactions. Everything has reacted away by the end.</summary>
    [TestMethod]
    public void TheBalanceOfSuchAPlantCloses() => Run("""
        components: [I, P, Q, W]
        reactions:
          r1: {equation: I -> P + Q, k: 7.89e-10 1/s}
          r2: {equation: I + Q -> W, k: 1.1e7 m^3/(mol*s)}
          r3: {equation: W -> Q, k: 1.13e3 1/s}
          r4: {equation: P + Q ->, k: 1.13e9 m^3/(mol*s)}
        units:
          R: {type: cstr, volume: 1 m^3, initial: {concentration: {I: 1.76e-3 mol/m^3}}}
        simulation: {end: 1e13 s}
        """).Closes(1e-13).EndsAt("R.concentration.P", 0, within: 1e-11).EndsAt("R.concentration.Q", 0, within: 1e-11);

    /// <summary>After the radical has been held at 0, a drain that does not depend on it takes it truly below.</summary>
    [TestMethod]
    public void AStateThatItsEquationMakesNegativeIsLetGo() =>
        Run(Model("i: 1e-3, r: 0", "der(i) = -1e-9 * i; der(r) = 1e-9 * i + if(t < 1e12, -1e9 * r^2, -1e-12)", end: 2e12))
            .Warns("lower 'atol'")
            .EndsAt("m.r", -1);

    [TestMethod]
    public void ASmallNegativeStartMayGrow() =>
        Assert.IsEmpty(Run(Model("x: -1e-12", "der(x) = x", end: 20)).EndsAt("m.x", -1e-12 * Math.Exp(20)).Warnings);
}
