using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Parts;

/// <summary>What an empty tank gives, takes and reports.</summary>
[TestClass]
public sealed class DryTankTests
{
    // sqrt(3 m + h) = 2 - t / 200 until the tank is empty, with 3 m of head still across the orifice.
    [TestMethod]
    public void ATankWithHeadToSpareStopsAtOnce()
    {
        Run("""
            components: [dye]
            units:
              T: {type: tank, area: 1 m^2, elevation: 3 m, initial: {level: 1 m, concentration: {dye: 2 g/L}}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s, elevation: 0}
              drain: {type: sink}
            streams: [T -> O -> drain]
            simulation: {end: 200 s, every: 10 s}
            outputs: {h: T.level, q: O.flow, c: T.concentration.dye}
            """)
            .Follows("h", t => Max(0, Pow(2 - t / 200, 2) - 3))
            .Follows("q", t => t < 53.6 ? 0.01 * (2 - t / 200) : 0)
            .Follows("c", _ => 2)
            .Fired("T.empty", [200 * (2 - Sqrt(3))])
            .TakesAtMost(500);
    }

    // The head between them is 3 m exp(-t / 50 s) until the high one is empty.
    [TestMethod]
    public void AHighTankEmptiesIntoALowOne()
    {
        Run("""
            components: [dye]
            units:
              high: {type: tank, area: 1 m^2, elevation: 2 m, initial: {level: 1 m, concentration: {dye: 2 g/L}}}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
              low: {type: tank, area: 1 m^2}
            streams: [low -> O -> high]
            simulation: {end: 200 s, every: 10 s}
            outputs: {h: low.level, c: low.concentration.dye}
            """)
            .Follows("h", t => Min(1, 1.5 - 1.5 * Exp(-t / 50)))
            .Follows("c", _ => 2)
            .Fired("high.empty", [50 * Log(3)]);
    }

    [TestMethod]
    public void ARefilledTankForgetsWhatItHeld()
    {
        Run("""
            components: [old, new]
            units:
              feed: {type: source, flow: {steps: {0 s: 0, 200 s: 20 L/s, 300 s: 0}}, concentration: {new: 3 g/L}}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m, concentration: {old: 2 g/L}}}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [feed -> T -> P -> drain]
            simulation: {end: 500 s, times: [50 s, 150 s, 200.001 s, 300 s, 500 s]}
            outputs: {V: T.volume, old: T.concentration.old, new: T.concentration.new, delivered: drain.total.new}
            """)
            .Has("V", [0.5, 0, 1e-5, 1, 0])
            .Has("old", [2, 2, 0, 0, 0])
            .Has("new", [0, 0, 3, 3, 3])
            .EndsAt("delivered", 6)
            .Fired("T.empty", [100, 400]);
    }

    [TestMethod]
    public void ADryTankPassesOnAChangingFeed()
    {
        Run("""
            components: [dye]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {dye: {linear: {0 s: 1 g/L, 100 s: 3 g/L}}}}
              T: {type: tank, area: 1 m^2}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [feed -> T -> P -> drain]
            simulation: {end: 100 s, times: [10 s, 50 s, 100 s]}
            outputs: {q: P.flow in L/s, c: T.concentration.dye, delivered: drain.total.dye}
            """)
            .Has("q", [1, 1, 1])
            .Has("c", [1.2, 2, 3])
            .EndsAt("delivered", 0.2)
            .Fired("T.empty", []);
    }

    [TestMethod]
    public void TwoPumpsShareWhatArrivesInProportion()
    {
        Run("""
            units:
              feed: {type: source, flow: 2 L/s}
              T: {type: tank, area: 1 m^2, initial: {level: 0.2 m}}
              small: {type: pump, flow: 1 L/s}
              large: {type: pump, flow: 3 L/s}
              drain: {type: sink}
            streams: [feed -> T, T -> small -> drain, T -> large -> drain]
            simulation: {end: 200 s, times: [50 s, 200 s]}
            outputs: {small: small.flow in L/s, large: large.flow in L/s}
            """)
            .Has("small", [1, 0.5])
            .Has("large", [3, 1.5]);
    }

    [TestMethod]
    public void APumpOnARaisedPortLeavesWhatIsBelowIt()
    {
        Run("""
            units:
              feed: {type: source, flow: {steps: {0 s: 2 L/s, 300 s: 0}}}
              T: {type: tank, area: 1 m^2, ports: {draw: 0.4 m}, initial: {level: 1.2 m}}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [feed -> T, T.draw -> P -> drain]
            simulation: {end: 400 s, times: [50 s, 200 s, 400 s]}
            outputs: {h: T.level, q: T.draw.flow in L/s}
            """)
            .Has("h", [0.8, 0.4, 0.4])
            .Has("q", [10, 2, 0])
            .Fired("T.empty", [])
            .TakesAtMost(500);
    }

    [TestMethod]
    public void AnInletAboveTheSurfaceHasItsOwnElevationAsHead()
    {
        Run("""
            units:
              lake: {type: source, head: 3 m}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
              T: {type: tank, area: 1 m^2, ports: {side: 1 m}}
            streams: [lake -> O -> T.side]
            simulation: {end: 300 s, every: 25 s}
            outputs: {h: T.level}
            """)
            .Follows("h", t => t < 50 ? t / 50 : 3 - 2 * Exp(-(t - 50) / 100));
    }

    [TestMethod]
    public void NothingFlowsBackFromATopPort()
    {
        Run("""
            units:
              low: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1, elevation: 0.4 m}
              high: {type: tank, area: 1 m^2, initial: {level: 5 m}}
            streams: [low -> O -> high.top]
            simulation: {end: 3000 s, every: 100 s}
            outputs: {h: low.level}
            """)
            .Follows("h", t => 0.4 + 0.6 * Exp(-t / 100));
    }

    [TestMethod]
    public void ARiverFlowsBackIntoAnEmptyTank()
    {
        Run("""
            components: [silt]
            units:
              T: {type: tank, area: 1 m^2}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              river: {type: sink, head: 1 m, concentration: {silt: 5 g/L}}
            streams: [T -> O -> river]
            simulation: {end: 400 s, every: 50 s}
            outputs: {h: T.level, c: T.concentration.silt, out: river.total.silt}
            """)
            .Follows("h", t => 1 - Pow(Max(0, 1 - t / 200), 2))
            .Follows("c", _ => 5)
            .EndsAt("out", -5);
    }

    [TestMethod]
    public void APumpBeyondAFullVesselStopsWhenItsTankIsDry()
    {
        Run("""
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              R: {type: cstr, volume: 1 m^3}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [T -> R -> P -> drain]
            simulation: {end: 200 s, times: [50 s, 200 s]}
            outputs: {h: T.level, q: P.flow in L/s}
            """)
            .Has("h", [0.5, 0])
            .Has("q", [10, 0]);
    }

    // The amount is q c (1 - exp(-k t)) / k, in a volume of q t.
    [TestMethod]
    public void AReactionRunsAsATankFillsFromEmpty()
    {
        Run("""
            components: [A]
            reactions: {decay: {equation: A ->, k: 0.02 1/s}}
            units:
              feed: {type: source, flow: 10 L/s, concentration: {A: 1 mol/m^3}}
              T: {type: tank, area: 1 m^2}
            streams: [feed -> T]
            simulation: {end: 200 s, every: 10 s}
            outputs: {c: T.concentration.A}
            """)
            .Follows("c", t => t == 0 ? 1 : (1 - Exp(-t / 50)) / (t / 50));
    }

    [TestMethod]
    public void AReactionRunsToTheLastDrop()
    {
        Run("""
            components: [A]
            reactions: {decay: {equation: A ->, k: 0.01 1/s}}
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 1 m, concentration: {A: 1 mol/m^3}}}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [T -> P -> drain]
            simulation: {end: 200 s, times: [50 s, 99.9 s]}
            outputs: {c: T.concentration.A, delivered: drain.total.A}
            """)
            .Follows("c", t => Exp(-t / 100))
            .EndsAt("delivered", 1 - Exp(-1));
    }
}
