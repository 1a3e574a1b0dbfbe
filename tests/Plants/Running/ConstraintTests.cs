using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Assumptions that take the place of a flow law or a field.</summary>
[TestClass]
public sealed class ConstraintTests
{
    // Equal levels imposed, so the flow between the tanks has no law: 4 dh/dt = 0.02 - 0.01 sqrt(h), and T1 passes on 0.02 - dh/dt.
    [TestMethod]
    public void EqualLevelsSetTheFlowBetweenTwoTanks()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 20 L/s}
              T1: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              T2: {type: tank, area: 3 m^2}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams:
              - feed -> T1 -> T2 -> O -> drain
            constraints:
              - T1.level = T2.level
            simulation: {end: 400 s, times: [0 s, 100 s, 400 s]}
            outputs: {h: T2.level, between: T1.outflow}
            """;
        Run(Yaml).Has("h", [1, 1.2355366, 1.8073997]).Has("between", [0.0175, 0.017778867, 0.01836099]);
    }

    // The dose is left free and the concentration fixed, so the dose is what the constraint needs: 10 x = 2 (x + q), x = q/4.
    [TestMethod]
    public void AFreeDoseHoldsAConcentration()
    {
        const string Yaml = """
            components: [acid]
            units:
              water: {type: source, flow: {steps: {0 s: 4 L/s, 50 s: 8 L/s}}}
              dose: {type: source, flow: free, concentration: {acid: 10 mol/L}}
              R: {type: cstr, volume: 1 m^3}
              drain: {type: sink}
            streams: [water -> R -> drain, dose -> R]
            constraints: [R.concentration.acid = 2 mol/L]
            simulation: {end: 100 s, times: [25 s, 100 s]}
            outputs: {dose: dose.flow in L/s, total: R.flow in L/s}
            """;
        Run(Yaml).Has("dose", [1, 2]).Has("total", [5, 10]);
    }

    [TestMethod]
    public void AHeldLevelGivesTheValvesOpening()
    {
        Run("""
            units:
              feed: {type: source, flow: {linear: {0 s: 2 L/s, 100 s: 8 L/s}}}
              T: {type: tank, area: 1 m^2}
              V: {type: valve, kv: 100 L/s, opening: free}
              drain: {type: sink}
            streams: [feed -> T -> V -> drain]
            constraints: [T.level = 1 m]
            simulation: {end: 100 s, every: 25 s}
            outputs: {opening: V.opening}
            """)
            .Follows("opening", t => (2 + 0.06 * t) / (10 * Sqrt(Gravity)));
    }

    // A cone of area pi h^2 / 4 rises at 1 cm/s.
    [TestMethod]
    public void ALevelMayFollowATrajectory()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: free}
              T: {type: tank, shape: cone, bottom_diameter: 0, top_diameter: 4 m, height: 4 m}
            streams: [feed -> T]
            constraints: [T.level = 1 m + t * 1 cm/s]
            simulation: {end: 100 s, every: 25 s}
            outputs: {q: feed.flow}
            """;
        Attempt(Yaml).Closes(1e-4).Follows("q", t => PI * Pow(1 + t / 100, 2) / 400);
    }

    // Each vessel is a lag of 10 s, so the feed is c + 20 c' + 100 c''.
    [TestMethod]
    public void AConcentrationTwoVesselsAwayIsDifferentiatedTwice()
    {
        const string Yaml = """
            components: [A]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: free}}
              R1: {type: cstr, volume: 10 L}
              R2: {type: cstr, volume: 10 L}
              drain: {type: sink}
            streams: [feed -> R1 -> R2 -> drain]
            constraints: [R2.concentration.A = (2 + sin(t / 10 s) / 2) * 1 mol/m^3]
            simulation: {end: 100 s, every: 10 s}
            outputs: {c: feed.concentration.A}
            """;
        Attempt(Yaml).Closes(1e-4).Follows("c", t => 2 + Cos(t / 10));
    }

    // The feed brings 40 kW too much, which 2 kW/K take away over 20 K.
    [TestMethod]
    public void AHeldTemperatureGivesTheCoolant()
    {
        Run("""
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            units:
              feed: {type: source, flow: 1 L/s, temperature: 350 K}
              R: {type: cstr, volume: 100 L, jacket: {ua: 2 kW/K, temperature: free}}
              drain: {type: sink}
            streams: [feed -> R -> drain]
            constraints: [R.temperature = 340 K]
            simulation: {end: 100 s}
            outputs: {coolant: R.jacket.temperature}
            """)
            .EndsAt("coolant", 320);
    }

    // 20 s^2 - 10 = 5.
    [TestMethod]
    public void AWantedFlowGivesThePumpsSpeed()
    {
        Run("""
            units:
              well: {type: source, head: 0 m}
              P: {type: pump, head: 20 m - 1e5 s^2/m^5 * flow^2, speed: free}
              tower: {type: sink, head: 5 m}
            streams: [well -> P -> tower]
            constraints: [P.flow = 10 L/s]
            simulation: {end: 1 s}
            outputs: {speed: P.speed}
            """)
            .EndsAt("speed", Sqrt(0.75));
    }

    [TestMethod]
    public void ARatioSetsAStreamWithNoLaw()
    {
        Run("""
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              drain: {type: sink}
            streams: [feed -> T -> drain]
            constraints: [drain.flow = 0.4 * feed.flow]
            simulation: {end: 100 s}
            outputs: {h: T.level}
            """)
            .EndsAt("h", 1.6);
    }

    // At a constant number of moles n, y' = -k y (1 + y), and k y n leave.
    [TestMethod]
    public void AHeldPressureVentsWhatAReactionMakes()
    {
        Run("""
            components: [A, B]
            fluid: {model: gas, temperature: 300 K}
            reactions: {r: {equation: A -> 2 B, k: 0.01 1/s}}
            units:
              D: {type: drum, volume: 1 m^3, initial: {mole_fraction: {A: 1}}}
              vent: {type: sink}
            streams: [D -> vent]
            constraints: [D.pressure = 2 bar]
            simulation: {end: 200 s, every: 50 s}
            outputs: {q: vent.flow}
            """)
            .Follows("q", t => 2e3 / (GasConstant * 300) / (2 * Exp(t / 100) - 1));
    }

    // Together they hold h + h^2 / 2.
    [TestMethod]
    public void TanksOfDifferentShapesMayShareALevel()
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: 10 L/s, concentration: {dye: 1 g/L}}
              T1: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              T2: {type: tank, area: level * 1 m}
            streams: [feed -> T1 -> T2]
            constraints: [T1.level = T2.level]
            simulation: {end: 600 s, every: 100 s}
            outputs: {h: T2.level}
            """;
        Attempt(Yaml).Closes(1e-4).Follows("h", t => Sqrt(4 + t / 50) - 1);
    }

    [TestMethod]
    public void AnInitialValueThatContradictsAConstraintNamesBoth()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 1 L/s}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              drain: {type: sink}
            streams: [feed -> T -> drain]
            constraints: [T.volume = 2 m^3]
            simulation: {end: 1 s}
            """;
        Refused(Yaml, "T", "3", "6");
    }

    // q = k V c / (1 - c).
    [TestMethod]
    public void AWantedConversionGivesTheFeed()
    {
        Run("""
            components: [A]
            reactions: {r: {equation: A ->, k: 0.01 1/s}}
            units:
              f: {type: source, flow: free, concentration: {A: 1 mol/L}}
              R: {type: cstr, volume: 1 m^3}
              d: {type: sink}
            streams: [f -> R -> d]
            constraints: [R.concentration.A = 0.25 mol/L]
            simulation: {end: 10 s}
            outputs: {q: f.flow}
            """)
            .EndsAt("q", 0.01 / 3);
    }

    // kla (8 - 6) = 24 / h.
    [TestMethod]
    public void AWantedOxygenLevelGivesTheAeration()
    {
        Run("""
            components: [O2]
            reactions: {uptake: {equation: O2 ->, rate: 24 g/(m^3*h)}}
            units:
              T: {type: cstr, volume: 2 m^3, transfer: {O2: {kla: free, saturation: 8 g/m^3}}}
            constraints: [T.concentration.O2 = 6 g/m^3]
            simulation: {end: 1 h}
            outputs: {c: T.concentration.O2, kla: T.transfer.O2.kla in 1/h}
            """)
            .EndsAt("kla", 12);
    }

    [TestMethod]
    public void TwoDrumsAtOnePressureShareTheirFeed()
    {
        Run("""
            components: [A, B]
            fluid: {model: gas, temperature: 300 K}
            units:
              f: {type: source, flow: 1 mol/s, mole_fraction: {A: 1}}
              D1: {type: drum, volume: 1 m^3, initial: {pressure: 1 bar, mole_fraction: {B: 1}}}
              D2: {type: drum, volume: 3 m^3, initial: {mole_fraction: {B: 1}}}
            streams: [f -> D1 -> D2]
            constraints: [D1.pressure = D2.pressure]
            simulation: {end: 100 s}
            outputs: {q: D1.outflow, p: D2.pressure}
            """)
            .EndsAt("q", 0.75)
            .EndsAt("p", 1e5 + 25 * GasConstant * 300);
    }

    [TestMethod]
    public void TanksAtOneLevelFillFromEmptyAndRunDryTogether()
    {
        Run("""
            units:
              feed: {type: source, flow: {steps: {0 s: 20 L/s, 100 s: 0}}}
              T1: {type: tank, area: 1 m^2}
              T2: {type: tank, area: 3 m^2}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [feed -> T1 -> T2 -> O -> drain]
            constraints: [T1.level = T2.level]
            simulation: {end: 2000 s}
            outputs: {h: T2.level, v: drain.total.volume}
            """)
            .EndsAt("h", 0, within: 1e-9)
            .EndsAt("v", 2);
    }
}
