using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Parts;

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

    // The rate is k A^2, and A falls at twice that.
    [TestMethod]
    public void MassActionCountsEachMolecule()
    {
        Run("""
            components: [A, B]
            reactions: {dimer: {equation: 2 A -> B, k: 0.3 L/(mol*min)}}
            units:
              pot: {type: cstr, volume: 2 L, initial: {concentration: {A: 1 mol/L}}}
            simulation: {end: 10 min, every: 1 min}
            outputs: {A: pot.concentration.A in mol/L, B: pot.amount.B}
            """)
            .Follows("A", t => 1 / (1 + 0.6 * t))
            .Follows("B", t => 1 - 1 / (1 + 0.6 * t));
    }

    // C = 2 A^2 with A = 1 - C.
    [TestMethod]
    public void AReversibleReactionReachesItsEquilibrium()
    {
        Run("""
            components: [A, B, C]
            reactions: {bind: {equation: A + B <=> C, k: 2e6 m^3/(mol*s), k_reverse: 1e6 1/s}}
            units:
              pot: {type: cstr, volume: 1 L, initial: {concentration: {C: 1 mol/m^3}}}
            simulation: {end: 1 h}
            outputs: {A: pot.concentration.A}
            """)
            .EndsAt("A", 0.5)
            .TakesAtMost(300);
    }

    [TestMethod]
    public void AUnitMayChooseItsReactions()
    {
        Run("""
            components: [A]
            reactions:
              slow: {equation: A ->, k: 1 1/h}
              fast: {equation: A ->, k: 2 1/h}
            units:
              all: &pot {type: cstr, volume: 1 L, initial: {concentration: {A: 1 mol/m^3}}}
              one: {<<: *pot, reactions: [fast]}
              none: {<<: *pot, reactions: []}
            simulation: {end: 1 h}
            outputs: {all: all.concentration.A, one: one.concentration.A, none: none.concentration.A}
            """)
            .EndsAt("all", Exp(-3)).EndsAt("one", Exp(-2)).EndsAt("none", 1);
    }

    // It could take 20 mmol/s. From 100 s the feed brings 40, and the rest builds up.
    [TestMethod]
    public void AZeroOrderRateTakesOnlyWhatArrives()
    {
        Run("""
            components: [A, B]
            reactions: {r: {equation: A -> B, rate: 0.02 mol/(m^3*s)}}
            units:
              feed: {type: source, flow: 10 L/s, concentration: {A: {steps: {0 s: 1 mol/m^3, 100 s: 4 mol/m^3}}}}
              R: {type: cstr, volume: 1 m^3}
              drain: {type: sink}
            streams: [feed -> R -> drain]
            simulation: {end: 300 s, every: 25 s}
            outputs: {A: R.concentration.A, B: R.concentration.B}
            """)
            .Follows("A", t => Max(0, 2 - 2 * Exp(1 - t / 100)))
            .Has("B", [1 - Exp(-1)], at: [100])
            .TakesAtMost(500);
    }

    [TestMethod]
    public void AHalfOrderRateEndsInAFiniteTime()
    {
        Run("""
            components: [A]
            reactions: {r: {equation: A ->, rate: 0.02 1/s * sqrt(A * 1 mol/m^3)}}
            units:
              pot: {type: cstr, volume: 1 L, initial: {concentration: {A: 1 mol/m^3}}}
            simulation: {end: 200 s, every: 20 s}
            outputs: {A: pot.concentration.A}
            """)
            .Follows("A", t => Pow(Max(0, 1 - t / 100), 2))
            .TakesAtMost(500);
    }

    [TestMethod]
    public void ACoefficientMayJoinMassToMoles()
    {
        var run = Run("""
            components: {N: {basis: mass}, acid: {basis: mole}}
            reactions: {r: {stoichiometry: {N: -1, acid: 2 / 14 g/mol}, rate: 1 1/h * N}}
            units:
              pot: {type: cstr, volume: 1 m^3, initial: {concentration: {N: 28 g/m^3}}}
            simulation: {end: 1 h}
            outputs: {acid: pot.amount.acid}
            """)
            .EndsAt("acid", 4 * (1 - Exp(-1)));
        Assert.AreEqual("kg", run.Account("N").Unit);
        Assert.AreEqual("mol", run.Account("acid").Unit);
    }

    // Each mole of A, 60 g, gives two of B.
    [TestMethod]
    public void MolarMassesJoinAnEquationToConcentrationsByMass()
    {
        Run("""
            components: {A: {molar_mass: 60 g/mol}, B: {molar_mass: 30 g/mol}}
            reactions: {r: {equation: A -> 2 B, k: 1 1/h}}
            units:
              pot: {type: cstr, volume: 1 L, initial: {concentration: {A: 60 g/L}}}
            simulation: {end: 1 h}
            outputs: {moles: pot.concentration.B in mol/L, grams: pot.concentration.B in g/L}
            """)
            .EndsAt("moles", 2 * (1 - Exp(-1)))
            .EndsAt("grams", 60 * (1 - Exp(-1)));
    }

    [TestMethod]
    public void AReactionThatLosesMassIsAWarningOrAnError()
    {
        const string Yaml = """
            components: {A: {molar_mass: 60 g/mol}, B: {molar_mass: 30 g/mol}}
            reactions: {split: {equation: A -> B, k: 1 1/h}}
            units:
              pot: {type: cstr, volume: 1 L, initial: {concentration: {A: 1 mol/L}}}
            simulation: {end: 1 h}
            """;
        Run(Yaml).Warns("split");
        Refused("fluid: {model: mixture, density: 1 kg/L}\n" + Yaml.Replace("concentration: {A: 1 mol/L}", "mass_fraction: {A: 1}"), "split", "mass");
    }

    [TestMethod]
    public void AnArrheniusRateUsesAHeldTemperatureWithNoEnergyBalance()
    {
        Run("""
            components: [A]
            reactions: {r: {equation: A ->, k: 1e6 1/s, activation_energy: 50 kJ/mol}}
            units:
              pot: {type: cstr, volume: 1 L, temperature: 50 degC, initial: {concentration: {A: 1 mol/m^3}}}
            simulation: {end: 100 s}
            outputs: {A: pot.concentration.A}
            """)
            .EndsAt("A", Exp(-1e8 * Exp(-5e4 / (GasConstant * 323.15))));
    }

    [TestMethod]
    public void ZeroOrderRatesShareAReactantInProportion()
    {
        Run("""
            components: [A, B, C]
            reactions: {a: {equation: A -> B, rate: 0.01 mol/(m^3*s)}, b: {equation: A -> C, rate: 0.02 mol/(m^3*s)}, c: {equation: C ->, rate: 0.05 mol/(m^3*s)}}
            units:
              R: {type: cstr, volume: 1 L, initial: {concentration: {A: 1 mol/m^3}}}
            simulation: {end: 1 h}
            outputs: {B: R.concentration.B, C: R.concentration.C}
            """)
            .EndsAt("B", 1 / 3.0).EndsAt("C", 0, within: 1e-9);
    }

    // The logistic curve.
    [TestMethod]
    public void ATinySeedGrowsOnTime()
    {
        Run("""
            check_dimensions: false
            components: [S, X]
            reactions: {g: {equation: S + X -> 2 X, k: 1}}
            units:
              R: {type: cstr, volume: 1, initial: {concentration: {S: 1, X: 1e-9}}}
            simulation: {end: 20}
            outputs: {x: R.concentration.X}
            """)
            .Follows("x", t => 1 / (1 + 1e9 * Exp(-t)));
    }
}
