using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Equipment;

/// <summary>Sources, sinks, mixers, splitters and separators.</summary>
[TestClass]
public sealed class RoutingTests
{
    // Two recycles, one pumped and one a fraction, so the flows form an algebraic loop: 2.5 L/s reach the splitter and 5.5 L/s pass through
    // R1. Independent Radau run.
    [TestMethod]
    public void TwoRecyclesFormALoopOfFlows()
    {
        const string Yaml = """
            components: [A, B]
            reactions:
              r: {equation: A -> B, k: 0.1 1/s}
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 mol/m^3}}
              M: {type: mixer}
              R1: {type: cstr, volume: 10 L}
              R2: {type: cstr, volume: 20 L}
              P: {type: pump, flow: 3 L/s}
              S: {type: splitter, outlets: {back: 60 %, product: rest}}
              store: {type: sink}
            streams:
              - feed -> M -> R1 -> R2 -> S
              - R2 -> P -> R1
              - S.back -> M
              - S.product -> store
            simulation: {end: 100 s, times: [1 s, 10 s, 100 s]}
            outputs: {q: R1.flow in L/s, a1: R1.concentration.A, a2: store.concentration.A}
            """;
        Run(Yaml)
            .Has("q", [5.5, 5.5, 5.5], within: 5.5e-9)
            .Has("a1", [0.07490632, 0.25121704, 0.31249967])
            .Has("a2", [0.00995304, 0.15902218, 0.2291663]);
    }

    [TestMethod]
    public void AFlowMayBeWrittenByMass()
    {
        Run("""
            fluid: {density: 800 kg/m^3}
            units:
              feed: {type: source, flow: 8 kg/s}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              P: {type: pump, flow: 4 kg/s, speed: 50 %}
              drain: {type: sink}
            streams: [feed -> T -> P -> drain]
            simulation: {end: 100 s}
            outputs: {in: T.inflow in L/s, out: T.outflow in L/s, h: T.level}
            """)
            .EndsAt("in", 10).EndsAt("out", 2.5).EndsAt("h", 1.75);
    }

    [TestMethod]
    public void AMixerWithNoFlowReportsThePlainMean()
    {
        Run("""
            components: [dye]
            units:
              a: {type: source, flow: {steps: {0 s: 1 L/s, 10 s: 0}}, concentration: {dye: 8 g/L}}
              b: {type: source, flow: {steps: {0 s: 3 L/s, 20 s: 0}}, concentration: {dye: 4 g/L}}
              M: {type: mixer}
              drain: {type: sink}
            streams: [a -> M -> drain, b -> M]
            simulation: {end: 30 s, times: [5 s, 15 s, 25 s]}
            outputs: {c: M.concentration.dye, q: M.flow in L/s, total: drain.total.dye}
            """)
            .Has("c", [5, 4, 6])
            .Has("q", [4, 3, 0])
            .EndsAt("total", 0.32);
    }

    [TestMethod]
    public void ASplittersSetFlowGivesWayWhenTooLittleArrives()
    {
        Run("""
            units:
              feed: {type: source, flow: {steps: {0 s: 10 L/s, 10 s: 2 L/s}}}
              S: {type: splitter, outlets: {a: 30 %, b: 2 L/s, c: rest}}
              drain: {type: sink}
            streams: [feed -> S, S.a -> drain, S.b -> drain, S.c -> drain]
            simulation: {end: 20 s, times: [5 s, 15 s]}
            outputs: {a: S.a.flow in L/s, b: S.b.flow in L/s, c: S.c.flow in L/s}
            """)
            .Has("a", [3, 0.6]).Has("b", [2, 1.4]).Has("c", [5, 0]);
    }

    [TestMethod]
    public void ASplittersFractionMayVary()
    {
        Run("""
            units:
              feed: {type: source, flow: 10 L/s}
              S: {type: splitter, outlets: {a: {linear: {0 s: 0, 100 s: 1}}, b: rest}}
              A: {type: tank, area: 1 m^2}
              B: {type: tank, area: 1 m^2}
            streams: [feed -> S, S.a -> A, S.b -> B]
            simulation: {end: 100 s, every: 25 s}
            outputs: {a: A.volume}
            """)
            .Follows("a", t => t * t / 20000);
    }

    // The separator's bottom takes half the flow and 90 % of A. Half of that returns, so A leaves as 0.1 : 0.45.
    [TestMethod]
    public void ARecycleThatHoldsNothingIsSolvedAtOnce()
    {
        Run("""
            components: [A, B]
            units:
              feed: {type: source, flow: 3 L/s, concentration: {A: 11 g/L, B: 1 g/L}}
              M: {type: mixer}
              S: {type: separator, outlets: {bottom: {flow: 50 %, recovery: {A: 90 %}}, top: rest}}
              tee: {type: splitter, outlets: {back: 50 %, out: 50 %}}
              light: {type: sink}
              heavy: {type: sink}
            streams: [feed -> M -> S, S.top -> light, S.bottom -> tee, tee.back -> M, tee.out -> heavy]
            simulation: {end: 1 s}
            outputs: {q: M.flow in L/s, light: light.concentration.A, heavy: heavy.concentration.A, B: heavy.concentration.B}
            """)
            .EndsAt("q", 4).EndsAt("light", 3).EndsAt("heavy", 27).EndsAt("B", 1);
    }

    [TestMethod]
    public void ASeparatorWithThreeOutletsRecoversEachComponent()
    {
        Run("""
            components: [A, B]
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            units:
              feed: {type: source, flow: 10 L/s, temperature: 300 K, concentration: {A: 1 g/L, B: 2 g/L}}
              S: {type: separator, outlets: {a: {flow: 20 %, recovery: {A: 90 %}}, b: {flow: 4 L/s, recovery: {A: 0, B: 60 %}}, c: rest}}
              drain: {type: sink}
            streams: [feed -> S, S.a -> drain, S.b -> drain, S.c -> drain]
            simulation: {end: 1 s}
            outputs: {aA: S.a.concentration.A, aB: S.a.concentration.B, bB: S.b.concentration.B, cA: S.c.concentration.A, cB: S.c.concentration.B, T: S.c.temperature}
            """)
            .EndsAt("aA", 4.5).EndsAt("aB", 2).EndsAt("bB", 3).EndsAt("cA", 0.25).EndsAt("cB", 1).EndsAt("T", 300);
    }

    // Only the bleed of 1 L/s carries cells away, at 5 times the reactor's concentration over 4 L/s of retentate.
    [TestMethod]
    public void AMembraneRetainsCellsInAReactor()
    {
        Run("""
            components: [X]
            units:
              feed: {type: source, flow: 17 L/s}
              R: {type: cstr, volume: 1 m^3, initial: {concentration: {X: 1 g/L}}}
              S: {type: separator, outlets: {retentate: {flow: 20 %, recovery: {X: 1}}, permeate: rest}}
              tee: {type: splitter, outlets: {bleed: 1 L/s, back: rest}}
              drain: {type: sink}
            streams: [feed -> R -> S, S.permeate -> drain, S.retentate -> tee, tee.bleed -> drain, tee.back -> R]
            simulation: {end: 400 s, every: 100 s}
            outputs: {X: R.concentration.X}
            """)
            .Follows("X", t => Exp(-t / 200));
    }

    [TestMethod]
    public void ASeparatorDividesAMixtureByMass()
    {
        Run("""
            components: [oil, water]
            fluid: {model: mixture, density: 1000 kg/m^3}
            units:
              feed: {type: source, flow: 10 kg/s, mass_fraction: {oil: 0.2, water: 0.8}}
              S: {type: separator, outlets: {top: {flow: 25 %, recovery: {oil: 90 %}}, bottom: rest}}
              drain: {type: sink}
            streams: [feed -> S, S.top -> drain, S.bottom -> drain]
            simulation: {end: 1 s}
            outputs: {top: S.top.mass_fraction.oil, bottom: S.bottom.mass_fraction.oil}
            """)
            .EndsAt("top", 1.8 / 2.5).EndsAt("bottom", 0.2 / 7.5);
    }

    [TestMethod]
    public void RecoveriesOverTheWholeEndTheRun()
    {
        const string Yaml = """
            components: [A]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 g/L}}
              S: {type: separator, outlets: {a: {flow: 20 %, recovery: {A: 90 %}}, b: {flow: 20 %, recovery: {A: {steps: {0 s: 0, 5 s: 0.5}}}}, c: rest}}
              drain: {type: sink}
            streams: [feed -> S, S.a -> drain, S.b -> drain, S.c -> drain]
            simulation: {end: 10 s}
            """;
        Attempt(Yaml).Ends(RunStatus.Failed, "t = 5 s", "recoveries of S");
    }

    [TestMethod]
    public void AFullVesselMayHaveSeveralOutflows()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 10 L/s}
              R: {type: cstr, volume: 1 m^3}
              P: {type: pump, flow: {steps: {0 s: 4 L/s, 10 s: 12 L/s}}}
              user: {type: sink}
              drain: {type: sink}
            streams: [feed -> R -> drain, R -> P -> user]
            simulation: {end: 5 s}
            outputs: {rest: drain.flow in L/s, all: R.flow in L/s}
            """;
        Run(Yaml).EndsAt("rest", 6).EndsAt("all", 10);
        Attempt(Yaml, "simulation.end=20 s").Ends(RunStatus.Failed, "t = 10 s", "backwards");
    }
}
