using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Media;

/// <summary>Liquids that are made of their components.</summary>
[TestClass]
public sealed class MixtureTests
{
    private const string Alcohol = """
        components:
          water: {molar_mass: 18 g/mol, density: 1000 kg/m^3}
          alcohol: {molar_mass: 46 g/mol, density: 800 kg/m^3}
        fluid: {model: mixture}

        """;

    // 100 mol/s hold 1.35 kg of water and 1.15 kg of alcohol, in 1.35 + 1.4375 L.
    [TestMethod]
    public void FractionsAndFlowsConvertBetweenBases()
    {
        Run(Alcohol + """
            units:
              feed: {type: source, flow: 100 mol/s, mole_fraction: {water: 0.75, alcohol: 0.25}}
              T: {type: tank, area: 1 m^2}
            streams: [feed -> T]
            simulation: {end: 10 s}
            outputs: {w: T.mass_fraction.alcohol, x: T.mole_fraction.alcohol, V: T.volume in L, n: T.amount.alcohol, m: T.mass, c: T.concentration.water in g/L}
            """)
            .EndsAt("w", 0.46).EndsAt("x", 0.25).EndsAt("V", 27.875).EndsAt("n", 250).EndsAt("m", 25).EndsAt("c", 1350 / 2.7875);
    }

    [TestMethod]
    [DataRow("type: cstr", 1)]
    [DataRow("type: pfr, cells: 2", 2)]
    public void WhereVolumesAddTheOutflowIsTheInflow(string vessel, int cells)
    {
        double Share(double t) => cells == 1 ? 1 - Exp(-t / 100) : 1 - Exp(-t / 50) * (1 + t / 50);
        Run(Alcohol + """
            units:
              feed: {type: source, flow: 10 L/s, mass_fraction: {alcohol: 1}}
              R: {VESSEL, volume: 1 m^3, initial: {mass_fraction: {water: 1}}}
              drain: {type: sink}
            streams: [feed -> R -> drain]
            simulation: {end: 400 s, every: 50 s}
            outputs: {q: R.flow in L/s, density: drain.density, volume: drain.total.volume}
            """.Replace("VESSEL", vessel))
            .Follows("q", _ => 10).Follows("density", t => 1000 - 200 * Share(t)).EndsAt("volume", 4);
    }

    [TestMethod]
    public void AJunctionBlendsTwoLiquids()
    {
        Run(Alcohol + """
            units:
              a: {type: source, flow: 6 L/s, mass_fraction: {water: 1}}
              b: {type: source, flow: 5 L/s, mass_fraction: {alcohol: 1}}
              J: {type: junction}
              V: {type: valve, kv: 11 L/s}
              drain: {type: sink}
            streams: [a -> J, b -> J, J -> V -> drain]
            simulation: {end: 1 s}
            outputs: {w: drain.mass_fraction.alcohol, q: V.flow in L/s, head: J.head}
            """)
            .EndsAt("w", 0.4).EndsAt("q", 11).EndsAt("head", 100 / Gravity);
    }

    // The weights on the floors drive it: the mass flow is 0.01 (m2 - m1), from 2400 - 1000 kg at the start.
    [TestMethod]
    public void AReversedFlowCarriesTheOtherLiquid()
    {
        Run(Alcohol + """
            units:
              T1: {type: tank, area: 1 m^2, initial: {level: 1 m, mass_fraction: {water: 1}}}
              T2: {type: tank, area: 1 m^2, initial: {level: 3 m, mass_fraction: {alcohol: 1}}}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
            streams: [T1 -> O -> T2]
            simulation: {end: 2000 s, every: 50 s}
            outputs: {mass: T1.mass, q: O.flow}
            """)
            .Follows("mass", t => 1700 - 700 * Exp(-t / 50)).Follows("q", t => -14.0 / 800 * Exp(-t / 50));
    }

    [TestMethod]
    public void AMixtureRunsDryAndRefills()
    {
        Run(Alcohol + """
            units:
              feed: {type: source, flow: {steps: {0 s: 0, 300 s: 10 L/s}}, mass_fraction: {alcohol: 1}}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m, mass_fraction: {water: 1}}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [feed -> T -> O -> drain]
            simulation: {end: 5000 s, times: [100 s, 250 s, 301 s, 5000 s]}
            outputs: {density: T.density, h: T.level}
            """)
            .Has("density", [1000, 1000, 800, 800]).Has("h", [0.25, 0, 1], at: [100, 250, 5000]).Fired("T.empty", [200], within: 0.1);
    }

    // A first-order rate gives exp(-k t) of the mass of A, whatever the volume.
    [TestMethod]
    public void AReactionChangesTheVolume()
    {
        Run("""
            components:
              A: {molar_mass: 50 g/mol, density: 800 kg/m^3}
              B: {molar_mass: 100 g/mol, density: 1000 kg/m^3}
            fluid: {model: mixture}
            reactions: {dimer: {equation: 2 A -> B, rate: 0.005 1/s * A}}
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 1 m, mass_fraction: {A: 1}}}
              pot: {type: cstr, volume: 1 m^3, initial: {mass_fraction: {A: 1}}}
            simulation: {end: 300 s, every: 50 s}
            outputs: {h: T.level, w: T.mass_fraction.A, batch: pot.mass_fraction.A}
            """)
            .Follows("h", t => 0.8 + 0.2 * Exp(-t / 100))
            .Follows("w", t => Exp(-t / 100))
            .Follows("batch", t => Exp(-t / 100));
    }

    // With c the share of the volume that is A: dc/dt = -k c - k c^2 / 4, and k c V / 4 leaves.
    [TestMethod]
    [DataRow("type: cstr, volume: 1 m^3, initial: {", "R -> drain")]
    [DataRow("type: tank, area: 1 m^2, height: 1 m, initial: {level: 1 m, ", "R.overflow -> drain")]
    public void AReactionThatSwellsPushesLiquidOut(string vessel, string streams)
    {
        const string Yaml = """
            components:
              A: {molar_mass: 50 g/mol, density: 1000 kg/m^3}
              B: {molar_mass: 50 g/mol, density: 800 kg/m^3}
            fluid: {model: mixture}
            reactions: {swell: {equation: A -> B, k: 0.01 1/s}}
            units:
              R: {VESSEL mass_fraction: {A: 1}}}
              drain: {type: sink}
            streams: [STREAMS]
            simulation: {end: 300 s, every: 50 s}
            outputs: {q: drain.flow in L/s}
            """;
        Run(Yaml.Replace("VESSEL", vessel).Replace("STREAMS", streams)).Follows("q", t => 10 / (5 * Exp(t / 100) - 1));
    }

    [TestMethod]
    public void ARateMayUseLocalFractionsAndDensity()
    {
        Run("""
            components: {A: {basis: mass}, B: {basis: mass}}
            fluid: {model: mixture, density: 900 kg/m^3, heat_capacity: 2 kJ/(kg*K)}
            reactions: {r: {equation: A -> B, rate: 0.01 1/s * density * mass_fraction.A^2, enthalpy: -100 kJ/kg}}
            units:
              pot: {type: cstr, volume: 1 L, initial: {mass_fraction: {A: 1}, temperature: 300 K}}
            simulation: {end: 300 s, every: 50 s}
            outputs: {w: pot.mass_fraction.A, rise: pot.temperature - 300 K}
            """)
            .Follows("w", t => 100 / (100 + t))
            .Follows("rise", t => 50 * t / (100 + t));
    }

    // The values of flowsheets/variable-density.yaml, by SciPy.
    [TestMethod]
    [DataRow("50 %")]
    [DataRow("30 L/s")]
    public void ARecycleRoundAFullVesselChangesNothing(string back)
    {
        const string Yaml = """
            components: [A, B]
            fluid: {model: mixture, density: (998 - 120 * mass_fraction.B - 90 * mass_fraction.B^2) * 1 kg/m^3}
            units:
              feed: {type: source, flow: 10 L/s, mass_fraction: {B: 1}}
              M: {type: mixer}
              R: {type: cstr, volume: 2 m^3, initial: {mass_fraction: {A: 1}}}
              S: {type: splitter, outlets: {back: 0, out: rest}}
              drain: {type: sink}
            streams: [feed -> M -> R -> S, S.back -> M, S.out -> drain]
            simulation: {end: 300 s, times: [0 s, 100 s, 300 s]}
            outputs: {w: R.mass_fraction.B, q: drain.flow in L/s}
            """;
        Run(Yaml, $"S.outlets.back={back}").Has("w", [0, 0.3329771, 0.721413]).Has("q", [8.845185, 9.363901, 9.847892]);
    }

    // Equal floors at one pressure bear equal masses: a third each of 998 + 3 * 788 kg.
    [TestMethod]
    public void ThreeTanksOfDifferentLiquidsComeToOnePressure()
    {
        const string Yaml = """
            components: [A, B]
            fluid: {model: mixture, density: (998 - 120 * mass_fraction.B - 90 * mass_fraction.B^2) * 1 kg/m^3}
            units:
              T1: {type: tank, area: 1 m^2, initial: {level: 1 m, mass_fraction: {A: 1}}}
              T2: {type: tank, area: 1 m^2, initial: {level: 3 m, mass_fraction: {B: 1}}}
              T3: {type: tank, area: 1 m^2}
              L: {type: pipe, length: 10 m, diameter: 10 cm, roughness: 0.1 mm}
              V: {type: valve, kv: 100 m^3/h}
              O: {type: orifice, diameter: 5 cm}
              J: {type: junction}
            streams: [T1 -> L -> J -> V -> T2, J -> O -> T3]
            simulation: {end: 3000 s}
            outputs: {a: T1.mass, b: T2.mass, c: T3.mass}
            """;
        const double Third = (998 + 3 * 788) / 3.0;
        Run(Yaml).EndsAt("a", Third).EndsAt("b", Third).EndsAt("c", Third).TakesAtMost(2000);
    }
}
