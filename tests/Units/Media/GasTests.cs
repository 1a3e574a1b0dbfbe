using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Media;

/// <summary>Drums, and the links between them.</summary>
[TestClass]
public sealed class GasTests
{
    private const string Air = """
        components: {air: {molar_mass: 29 g/mol}}
        fluid: {model: gas, temperature: 300 K}

        """;

    private const double RT = GasConstant * 300;

    // Bequette, 'Process Dynamics', chapter 4, exercise 4 (b and c); independent Radau run.
    [TestMethod]
    public void AnOrificeMayPassAMassFlow()
    {
        const string Yaml = """
            components:
              H2: {molar_mass: 2.016 g/mol}
              CH4: {molar_mass: 16.04 g/mol}
            fluid: {model: gas, temperature: 31.5 degC}
            units:
              feed: {type: source, flow: 3 mol/min, mole_fraction: {H2: 0.5, CH4: 0.5}}
              D: {type: drum, volume: 100 L, initial: {pressure: 5 atm, mole_fraction: {H2: 0.75, CH4: 0.25}}}
              O: {type: orifice, coefficient: 11.044 g/min / sqrt(3 atm)}
              header: {type: sink, pressure: 2 atm}
            streams: [feed -> D -> O -> header]
            simulation: {end: 60 min, times: [5 min, 20 min, 60 min]}
            outputs: {p: D.pressure in atm, y: D.mole_fraction.CH4}
            """;
        Run(Yaml).Has("p", [6.396012, 10.214765, 15.905952]).Has("y", [0.37117916, 0.4670612, 0.4965618]);
    }

    // Bequette, 'Process Dynamics', chapter 3, exercise 1: van der Waals air at 50 atm and -100 degC; the cubic's real root.
    [TestMethod]
    public void VanDerWaalsAirIsDenserThanIdeal()
    {
        const string Yaml = """
            components: {air: {molar_mass: 29 g/mol}}
            fluid: {model: gas, temperature: -100 degC, van_der_waals: {a: 1.33 atm*L^2/mol^2, b: 0.0366 L/mol}}
            units:
              D: {type: drum, volume: 1 L, initial: {pressure: 50 atm, mole_fraction: {air: 1}}}
            simulation: {end: 1 s, times: [1 s]}
            outputs: {n: D.amount.air}
            """;
        Run(Yaml).Has("n", [4.546419]);
    }

    // At a drop of 1 bar a valve passes kv sqrt(1000 / density), an orifice Cd A sqrt(2 dp / density), a pipe A sqrt(2 dp D / (f L density)).
    [TestMethod]
    [DataRow("type: valve, kv: 1 L/s, opening: 0.5", 0.0158113883)]
    [DataRow("type: orifice, area: 1 cm^2", 0.0272800293)]
    [DataRow("type: pipe, length: 100 m, diameter: 10 cm, friction_factor: 0.02", 0.7853981634)]
    public void AGasLinkUsesTheUpstreamDensity(string link, double volumeFlowAtUnitDensity)
    {
        double density = 5e5 * 0.029 / RT, moles = volumeFlowAtUnitDensity * Sqrt(density) / 0.029;
        Run(Air + """
            units:
              left: {type: source, pressure: {steps: {0 s: 5 bar, 1 s: 4 bar}}}
              L: {LINK}
              right: {type: sink, pressure: {steps: {0 s: 4 bar, 1 s: 5 bar}}}
            streams: [left -> L -> right]
            simulation: {end: 2 s, times: [0 s, 2 s]}
            outputs: {q: L.flow, loss: L.head_loss in bar}
            """.Replace("LINK", link))
            .Has("q", [moles, -moles]).Has("loss", [1, -1]);
    }

    // sqrt(p - 1 atm) falls at c R T / 2V.
    [TestMethod]
    public void ADrumVentsToTheAirAndRests()
    {
        Run(Air + """
            units:
              D: {type: drum, volume: 1 m^3, initial: {pressure: 4 barg}}
              O: {type: orifice, coefficient: 1 mol/s / sqrt(1 bar)}
              vent: {type: sink}
            streams: [D -> O -> vent]
            simulation: {end: 1000 s, every: 50 s}
            outputs: {p: D.pressure in barg, out: vent.total.air}
            """)
            .Follows("p", t => Pow(Max(0, 2 - RT * t / 2e5), 2)).EndsAt("out", 4e5 / RT).TakesAtMost(500);
    }

    [TestMethod]
    public void ADrumFillsThroughTwoResistancesAtAJunction()
    {
        Run(Air + """
            units:
              main: {type: source, pressure: 5 bar}
              first: &line {type: orifice, coefficient: 1 mol/(s*bar), exponent: 1}
              J: {type: junction}
              second: *line
              D: {type: drum, volume: 1 m^3, initial: {pressure: 0}}
            streams: [main -> first -> J -> second -> D]
            simulation: {end: 300 s, every: 50 s}
            outputs: {p: D.pressure in bar, between: J.head in bar, density: D.density}
            """)
            .Follows("p", t => 5 - 5 * Exp(-RT * t / 2e5))
            .Follows("between", t => 5 - 2.5 * Exp(-RT * t / 2e5))
            .Follows("density", t => (5 - 5 * Exp(-RT * t / 2e5)) * 2900 / RT);
    }

    [TestMethod]
    public void APumpEmptiesADrumAndThenGetsNothing()
    {
        Run(Air + """
            units:
              D: {type: drum, volume: 1 m^3, initial: {pressure: 1 bar}}
              P: {type: pump, flow: 29 g/s}
              vent: {type: sink}
            streams: [D -> P -> vent]
            simulation: {end: 100 s, every: 10 s}
            outputs: {p: D.pressure}
            """)
            .Follows("p", t => Max(0, 1e5 - RT * t));
    }

    // The second gives 1 bar of its helium to the first.
    [TestMethod]
    public void TwoDrumsComeToOnePressure()
    {
        Run("""
            components: {N2: {molar_mass: 28 g/mol}, He: {molar_mass: 4 g/mol}}
            fluid: {model: gas, temperature: 300 K}
            units:
              D1: {type: drum, volume: 1 m^3, initial: {pressure: 1 bar, mole_fraction: {N2: 1}}}
              D2: {type: drum, volume: 1 m^3, initial: {pressure: 3 bar, mass_fraction: {He: 1}}}
              V1: {type: valve, kv: 5 m^3/h}
              V2: {type: valve, kv: 10 m^3/h}
            streams: [D1 -> V1 -> V2 -> D2]
            simulation: {end: 1 h}
            outputs: {p: D1.pressure in bar, y: D1.mole_fraction.He, w: D1.mass_fraction.He, pure: D2.mole_fraction.He}
            """)
            .EndsAt("p", 2).EndsAt("y", 0.5).EndsAt("w", 0.125).EndsAt("pure", 1)
            .TakesAtMost(1000);
    }

    [TestMethod]
    public void AReactionThatMakesMolesRaisesThePressure()
    {
        Run("""
            components: {A: {molar_mass: 92 g/mol}, B: {molar_mass: 46 g/mol}}
            fluid: {model: gas, temperature: 300 K}
            reactions: {r: {equation: A -> 2 B, k: 0.01 1/s * temperature / 300 K}}
            units:
              D: {type: drum, volume: 50 L, initial: {pressure: 1 bar, mole_fraction: {A: 1}}}
            simulation: {end: 300 s, every: 50 s}
            outputs: {p: D.pressure in bar, A: D.concentration.A}
            """)
            .Follows("p", t => 2 - Exp(-t / 100))
            .Follows("A", t => 1e5 / RT * Exp(-t / 100));
    }

    [TestMethod]
    public void GasesMixAndSplitByMoles()
    {
        Run("""
            components: {N2: {molar_mass: 28 g/mol}, He: {molar_mass: 4 g/mol}}
            fluid: {model: gas, temperature: 300 K}
            units:
              a: {type: source, flow: 84 g/s, mole_fraction: {N2: 1}}
              b: {type: source, flow: 2 mol/s, mass_fraction: {N2: 0.875, He: 0.125}}
              M: {type: mixer}
              S: {type: splitter, outlets: {purge: 1 mol/s, main: rest}}
              vent: {type: sink}
            streams: [a -> M, b -> M, M -> S, S.purge -> vent, S.main -> vent]
            simulation: {end: 1 s}
            outputs: {q: S.main.flow, y: S.main.mole_fraction.He}
            """)
            .EndsAt("q", 4).EndsAt("y", 0.2);
    }

    [TestMethod]
    public void ARealGasFollowsVanDerWaalsAsItIsCharged()
    {
        Run("""
            components: [CO2]
            fluid: {model: gas, temperature: 320 K, van_der_waals: {a: 3.64 bar*L^2/mol^2, b: 0.0427 L/mol}}
            units:
              feed: {type: source, flow: 1 mol/s}
              D: {type: drum, volume: 1 L, initial: {pressure: 0}}
            streams: [feed -> D]
            simulation: {end: 10 s, every: 2 s}
            outputs: {p: D.pressure in bar}
            """)
            .Follows("p", n => n * GasConstant * 3.2 / (1 - 0.0427 * n) - 3.64 * n * n);
    }

    [TestMethod]
    public void AUnitThatCannotHandleTheFluidIsRefusedAtItsLine()
    {
        Refused(Air + "units:\n  T: {type: tank, area: 1 m^2}\nsimulation: {end: 1 s}", ":4:", "cannot handle a gas");
        Refused("units:\n  D: {type: drum, volume: 1 L}\nsimulation: {end: 1 s}", ":2:", "cannot handle a dilute");
    }

    // 88 g/s of a gas of 22 g/mol: (mass flow)^2 = kv^2 1000 density dp / 1 bar.
    [TestMethod]
    public void TwoGasesMeetAtAJunction()
    {
        Run("""
            components: {N2: {molar_mass: 28 g/mol}, He: {molar_mass: 4 g/mol}}
            fluid: {model: gas, temperature: 300 K}
            units:
              a: {type: source, flow: 3 mol/s, mole_fraction: {N2: 1}}
              b: {type: source, flow: 1 mol/s, mole_fraction: {He: 1}}
              J: {type: junction}
              V: {type: valve, kv: 2 L/s}
              vent: {type: sink}
            streams: [a -> J, b -> J, J -> V -> vent]
            simulation: {end: 1 s}
            outputs: {y: vent.mole_fraction.He, p: J.head}
            """)
            .EndsAt("y", 0.25)
            .EndsAt("p", Zero(p => 4e-6 * 1000 * (p * 0.022 / RT) * (p - 101325) / 1e5 - 0.088 * 0.088, 101325, 1e7));
    }
}
