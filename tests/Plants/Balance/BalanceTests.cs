using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Balance;

/// <summary>The accounts of the plant and of each unit, and that they can fail.</summary>
[TestClass]
public sealed class BalanceTests
{
    private const string Homemade = """
        parameters: {kept: 1}
        components: [dye]
        units:
          feed: {type: source, flow: 1 L/s, concentration: {dye: 1 mol/m^3}}
          homemade:
            type: equations
            inlets: [in]
            outlets: [out]
            variables: {n: 0 mol}
            holds: {volume: 10 L, dye: n}
            equations:
              - der(n) = kept * in.flow * in.concentration.dye - out.flow * out.concentration.dye
              - out.flow = in.flow
              - out.concentration.dye = n / 10 L
          drain: {type: sink}
        streams: [feed -> homemade -> drain]
        simulation: {end: 100 s, times: [10 s]}
        outputs: {c: drain.concentration.dye}
        """;

    private static double[] Terms(BalanceLine line) => [line.Initial, line.In, line.Generated, line.Out, line.Spilled, line.Final];

    [TestMethod]
    public void ASoundUnitOfTheUsersOwnCloses()
    {
        Run(Homemade).Has("c", [1 - Exp(-1)]);
    }

    // A tenth of the 0.1 mol that enters vanishes.
    [TestMethod]
    public void AUnitThatLeaksFailsTheBalanceAndIsNamed()
    {
        var run = Attempt(Homemade, "kept=0.9").Ends(RunStatus.Unbalanced, "homemade", "dye");
        IsNear(0.01, run.Account("dye").Error);
        IsNear(0.01, run.Account("dye", "homemade").Error);
        IsNear(0.1, run.Balance.Closure);
    }

    [TestMethod]
    public void ALeakOfVolumeOrAnUndeclaredHoldupFailsToo()
    {
        Attempt(Homemade.Replace("out.flow = in.flow", "out.flow = 0.999 * in.flow")).Ends(RunStatus.Unbalanced, "homemade", "volume");
        Attempt(Homemade.Replace(", dye: n", "")).Ends(RunStatus.Unbalanced, "homemade", "dye");
    }

    [TestMethod]
    public void ASmallUnitsLeakIsNotHiddenByALargePlant()
    {
        string lake = Homemade.Replace("units:", "units:\n  lake: {type: cstr, volume: 1e9 m^3, initial: {concentration: {dye: 1 mol/L}}}");
        Attempt(lake, "kept=0.9").Ends(RunStatus.Unbalanced, "homemade");
    }

    // R rests at half the feed's concentration. T holds 0.5 m^3 of what follows, and spills the rest.
    [TestMethod]
    public void EachUnitHasItsOwnAccount()
    {
        const string Yaml = """
            components: [A, B]
            reactions: {r: {equation: A -> B, k: 0.01 1/s}}
            units:
              feed: {type: source, flow: 10 L/s, concentration: {A: 4 mol/m^3}}
              R: {type: cstr, volume: 1 m^3, initial: {concentration: {A: 2 mol/m^3, B: 2 mol/m^3}}}
              S: {type: splitter, outlets: {kept: 75 %, sold: rest}}
              T: {type: tank, area: 1 m^2, height: 0.5 m, reactions: []}
              market: {type: sink}
            streams: [feed -> R -> S, S.kept -> T.top, S.sold -> market]
            simulation: {end: 200 s}
            """;
        var run = Run(Yaml);
        AreNear([2, 8, -4, 4, 0, 2], Terms(run.Account("A", "R")));
        AreNear([2, 0, 4, 4, 0, 2], Terms(run.Account("B", "R")));
        AreNear([0, 4, 0, 4, 0, 0], Terms(run.Account("A", "S")));
        AreNear([0, 3, 0, 0, 2, 1], Terms(run.Account("A", "T")));
        AreNear([2, 8, -4, 1, 2, 3], Terms(run.Account("A")));
        AreNear([1, 2, 0, 0.5, 1, 1.5], Terms(run.Account("volume")));
    }

    [TestMethod]
    public void AMixtureIsAccountedByMass()
    {
        var run = Example("variable-density").Attempt().Closes();
        Assert.AreEqual("mass water alcohol", string.Join(' ', run.Balance.Plant.Select(line => line.Quantity)));
        AreNear([1996, 7880, 0, 1996 + 7880 - 1581.55233, 0, 1581.55233], Terms(run.Account("mass")));
    }

    // All 2 mol react, and the jacket takes their 100 kJ away again.
    [TestMethod]
    public void HeatOfReactionIsGeneratedAndAJacketsHeatComesIn()
    {
        const string Yaml = """
            components: [A]
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            reactions: {r: {equation: A ->, k: 1 1/s, enthalpy: -50 kJ/mol}}
            units:
              R: {type: cstr, volume: 1 L, jacket: {ua: 1 kW/K, temperature: 300 K}, initial: {temperature: 300 K, concentration: {A: 2 mol/L}}}
            simulation: {end: 200 s}
            """;
        AreNear([1.2e6, -1e5, 1e5, 0, 0, 1.2e6], Terms(Run(Yaml).Account("energy")), within: 2);
    }

    [TestMethod]
    public void TheAuditShrinksWithTheTolerance()
    {
        double Audit(string rtol) => Example("bioreactor", $"simulation.rtol={rtol}").Attempt().Closes().Balance.Audit;
        Assert.IsGreaterThan(1e-8, Audit("1e-3"));
        Assert.IsLessThan(1e-8, Audit("1e-9"));
    }
}
