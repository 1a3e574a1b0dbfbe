using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Matter;

/// <summary>Rates and stoichiometry.</summary>
[TestClass]
public sealed class ReactionTests
{
    // Bequette, 'Process Dynamics', chapter 4, exercise 2; independent Radau run.
    [TestMethod]
    public void ASecondOrderReactorFollowsAStep()
    {
        const string Yaml = """
            components: [A]
            reactions:
              loss: {equation: A ->, rate: 0.32 ft^3/(lbmol*min) * A^2}
            units:
              feed: {type: source, flow: 1 ft^3/min, concentration: {A: 1.75 lbmol/ft^3}}
              R: {type: cstr, volume: 5 ft^3, initial: {concentration: {A: 0.625 lbmol/ft^3}}}
              drain: {type: sink}
            streams:
              - feed -> R -> drain
            simulation: {end: 20 min, times: [0 min, 2 min, 5 min, 20 min]}
            outputs: {c: R.concentration.A in lbmol/ft^3}
            """;
        Run(Yaml).Has("c", [0.625, 0.7387909, 0.7739874, 0.7790154]);
    }

    // The rate ignores B, which is gone at 100 ln 2 s; the reaction must stop there.
    [TestMethod]
    public void ARateStopsWhenAReactantRunsOut()
    {
        const string Yaml = """
            components: [A, B, C]
            reactions:
              r: {equation: A + B -> C, rate: 0.01 1/s * A}
            units:
              pot: {type: cstr, volume: 1 m^3, initial: {concentration: {A: 1 mol/m^3, B: 0.5 mol/m^3}}}
            simulation: {end: 500 s, times: [50 s, 500 s]}
            outputs: {A: pot.concentration.A, B: pot.concentration.B}
            """;
        var run = Run(Yaml).Has("A", [0.6065307, 0.5]).TakesAtMost(1000);
        Assert.IsGreaterThanOrEqualTo(-1e-8, run["B"].Min);
    }
}
