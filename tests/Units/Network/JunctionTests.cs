using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Network;

/// <summary>Closed nodes, with shut valves and dead ends among them.</summary>
[TestClass]
public sealed class JunctionTests
{
    // Linear laws, as in Wheatstone's bridge: 4 a - b = 14 and 4 b - a = 7.
    [TestMethod]
    public void ABridgeCarriesTheDifferenceOfItsArms()
    {
        Run("""
            units:
              upper: {type: source, head: 7 m}
              A: {type: junction}
              B: {type: junction}
              toA: &wide {type: orifice, coefficient: 2 m^2/s, exponent: 1}
              toB: &narrow {type: orifice, coefficient: 1 m^2/s, exponent: 1}
              fromA: *narrow
              fromB: *wide
              bridge: *narrow
              lower: {type: sink, head: 0 m}
            streams: [upper -> toA -> A -> fromA -> lower, upper -> toB -> B -> fromB -> lower, B -> bridge -> A]
            simulation: {end: 1 s}
            outputs: {a: A.head, b: B.head, q: bridge.flow}
            """)
            .EndsAt("a", 4.2).EndsAt("b", 2.8).EndsAt("q", -1.4);
    }

    [TestMethod]
    public void ABalancedBridgeOfPipesCarriesNothing()
    {
        Run("""
            components: [dye]
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 4 m, concentration: {dye: 1 g/L}}}
              A: {type: junction}
              B: {type: junction}
              toA: &arm {type: orifice, coefficient: 0.01 m^2.5/s}
              toB: *arm
              fromA: *arm
              fromB: *arm
              bridge: {type: pipe, length: 10 m, diameter: 5 cm, roughness: 0.1 mm}
              drain: {type: sink}
            streams: [T -> toA -> A -> fromA -> drain, T -> toB -> B -> fromB -> drain, A -> bridge -> B]
            simulation: {end: 400 s, every: 50 s}
            outputs: {h: T.level, q: bridge.flow, out: drain.total.dye}
            """)
            .Follows("h", t => Pow(Max(0, 2 - t / (100 * Sqrt(2))), 2))
            .Follows("q", _ => 0, within: 1e-9)
            .EndsAt("out", 4);
    }

    [TestMethod]
    public void ADeadEndTakesTheHeadOfItsNeighbour()
    {
        Run("""
            components: [dye]
            units:
              upper: {type: source, head: 10 m, concentration: {dye: 1 g/L}}
              first: &hole {type: orifice, coefficient: 0.01 m^2.5/s}
              second: *hole
              J: {type: junction}
              stub: {type: pipe, length: 10 m, diameter: 5 cm, hazen_williams: 100}
              cap: {type: junction}
              lower: {type: sink, head: 2 m}
            streams: [upper -> first -> J -> second -> lower, J -> stub -> cap]
            simulation: {end: 1 s}
            outputs: {head: cap.head, q: stub.flow, c: lower.concentration.dye}
            """)
            .EndsAt("head", 6).EndsAt("q", 0, within: 1e-12).EndsAt("c", 1);
    }

    [TestMethod]
    public void LiquidMayBeTrappedBetweenTwoShutValves()
    {
        Run("""
            components: [dye]
            units:
              upper: {type: source, pressure: 2 barg, concentration: {dye: 1 g/L}}
              V1: {type: valve, kv: 10 m^3/h, opening: {steps: {0 s: 0, 10 s: 1, 30 s: 0, 50 s: 1}}}
              L: {type: pipe, length: 1 mm, diameter: 1 m, friction_factor: 0.01}
              V2: {type: valve, kv: 10 m^3/h, opening: {steps: {0 s: 0, 20 s: 1, 40 s: 0, 50 s: 1}}}
              drain: {type: sink}
            streams: [upper -> V1 -> L -> V2 -> drain]
            simulation: {end: 55 s, times: [5 s, 15 s, 25 s, 35 s, 45 s, 55 s]}
            outputs: {q: drain.flow in m^3/h}
            """)
            .Has("q", [0, 0, 10, 0, 0, 10]);
    }

    [TestMethod]
    public void TwoCheckValvesInSeriesShutAndReopen()
    {
        Run("""
            units:
              upper: {type: source, pressure: {linear: {0 s: 3 barg, 10 s: 0 barg, 20 s: 3 barg}}}
              V1: &check {type: valve, kv: 10 m^3/h, check: true}
              V2: *check
              lower: {type: sink, pressure: 1 barg}
            streams: [upper -> V1 -> V2 -> lower]
            simulation: {end: 20 s, every: 2 s}
            outputs: {q: V2.flow in m^3/h}
            """)
            .Follows("q", t => 10 * Sqrt(Max(0, 0.3 * Abs(t - 10) - 1) / 2));
    }

    // The main needs 1e5 q^2. With both running, q = 2 sqrt((20 m - H) / 1e5) and H = 16 m.
    [TestMethod]
    public void AWeakPumpInParallelIsShutOut()
    {
        Run("""
            units:
              well: {type: source, head: 0 m}
              P1: {type: pump, head: 20 m - 1e5 s^2/m^5 * flow^2}
              P2: {type: pump, head: 20 m - 1e5 s^2/m^5 * flow^2, speed: {steps: {0 s: 1, 10 s: 0.5, 20 s: 0}}}
              J: {type: junction}
              main: {type: orifice, coefficient: 1 m^2.5/s / sqrt(1e5)}
              town: {type: sink}
            streams: [well -> P1 -> J, well -> P2 -> J, J -> main -> town]
            simulation: {end: 30 s, times: [5 s, 15 s, 25 s]}
            outputs: {head: J.head, q2: P2.flow}
            """)
            .Has("head", [16, 10, 10])
            .Has("q2", [Sqrt(4e-5), 0, 0]);
    }

    [TestMethod]
    public void PumpsInSeriesAddTheirHeads()
    {
        Run("""
            units:
              well: {type: source, head: 0 m}
              P1: &pump {type: pump, head: 20 m - 1e5 s^2/m^5 * flow^2}
              P2: *pump
              tower: {type: sink, head: {steps: {0 s: 20 m, 10 s: 50 m, 20 s: 35 m}}}
            streams: [well -> P1 -> P2 -> tower]
            simulation: {end: 30 s, times: [5 s, 15 s, 25 s]}
            outputs: {q: P2.flow}
            """)
            .Has("q", [0.01, 0, 0.005]);
    }

    [TestMethod]
    public void ASetFlowGivesThePumpTheHeadThatItNeeds()
    {
        Run("""
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              suction: &loss {type: orifice, coefficient: 0.01 m^2.5/s}
              P: {type: pump, flow: 10 L/s}
              delivery: *loss
              tower: {type: sink, head: 10 m}
            streams: [T -> suction -> P -> delivery -> tower]
            simulation: {end: 200 s, times: [0 s, 50 s]}
            outputs: {head: P.head, h: T.level, q: P.flow}
            """)
            .Has("head", [11, 11.5])
            .EndsAt("h", 0, within: 1e-7)
            .EndsAt("q", 0, within: 1e-9);
    }

    // The junction is at (3 m + h) / 3, so the middle lake gives while h > 1.5 m and takes after.
    [TestMethod]
    public void AJunctionMixesWhateverEntersIt()
    {
        Run("""
            components: [dye]
            units:
              upper: {type: source, head: 3 m, concentration: {dye: 6 g/L}}
              middle: {type: sink, head: {steps: {0 s: 2.4 m, 10 s: 0.6 m}}, concentration: {dye: 1 g/L}}
              lower: {type: sink, head: 0 m}
              J: {type: junction}
              a: &line {type: orifice, coefficient: 1 m^2/s, exponent: 1}
              b: *line
              c: *line
            streams: [upper -> a -> J -> b -> middle, J -> c -> lower]
            simulation: {end: 20 s, times: [5 s, 15 s]}
            outputs: {q: b.flow, branch: b.concentration.dye, mixed: J.concentration.dye, out: lower.concentration.dye}
            """)
            .Has("q", [-0.6, 0.6])
            .Has("branch", [1, 6])
            .Has("mixed", [7.8 / 1.8, 6])
            .Has("out", [7.8 / 1.8, 6]);
    }

    // sqrt(H - 2 m) + sqrt(H - 5 m) = 3 at H = 6 m. At a third of the flow, the higher outlet is dry.
    [TestMethod]
    public void ASetFlowDividesBetweenOutletsAtDifferentHeights()
    {
        Run("""
            units:
              feed: {type: source, flow: {steps: {0 s: 30 L/s, 10 s: 10 L/s}}}
              J: {type: junction, elevation: 2 m}
              low: {type: orifice, coefficient: 0.01 m^2.5/s}
              high: {type: orifice, coefficient: 0.01 m^2.5/s, elevation: 5 m}
              drain: {type: sink}
            streams: [feed -> J, J -> low -> drain, J -> high -> drain]
            simulation: {end: 20 s, times: [5 s, 15 s]}
            outputs: {head: J.head, q: high.flow in L/s}
            """)
            .Has("head", [6, 3])
            .Has("q", [10, 0]);
    }

    [TestMethod]
    public void ThreeTanksComeToOneLevelThroughAJunction()
    {
        Run("""
            components: [dye]
            units:
              T1: {type: tank, area: 1 m^2, initial: {level: 6 m, concentration: {dye: 1 g/L}}}
              T2: {type: tank, area: 2 m^2}
              T3: {type: tank, area: 3 m^2}
              J: {type: junction}
              a: {type: pipe, length: 10 m, diameter: 10 cm, roughness: 0.1 mm}
              b: {type: valve, kv: 100 m^3/h}
              c: {type: orifice, diameter: 5 cm}
            streams: [T1 -> a -> J -> b -> T2, T3 -> c -> J]
            simulation: {end: 1 d}
            outputs: {h1: T1.level, h2: T2.level, h3: T3.level, c3: T3.concentration.dye}
            """)
            .EndsAt("h1", 1).EndsAt("h2", 1).EndsAt("h3", 1).EndsAt("c3", 1)
            .TakesAtMost(2000);
    }

    // 20 m - 1e5 q^2 = 1e5 q^2, and the expansion tank fixes the heads.
    [TestMethod]
    public void APumpCirculatesRoundAClosedLoop()
    {
        Run("""
            units:
              expansion: {type: tank, area: 0.1 m^2, initial: {level: 1 m}}
              riser: {type: orifice, diameter: 2 cm}
              J: {type: junction}
              P: {type: pump, head: 20 m - 1e5 s^2/m^5 * flow^2}
              K: {type: junction}
              coil: {type: orifice, coefficient: 1 m^2.5/s / sqrt(1e5)}
            streams: [J -> P -> K -> coil -> J, expansion -> riser -> J]
            simulation: {end: 1 h}
            outputs: {q: P.flow, head: K.head, h: expansion.level}
            """)
            .EndsAt("q", 0.01).EndsAt("head", 11).EndsAt("h", 1);
    }

    [TestMethod]
    public void DemandsAtJunctionsLoadASymmetricLoopEqually()
    {
        Run("""
            units:
              R: {type: source, head: 50 m}
              A: {type: junction}
              B: {type: junction}
              C: {type: junction}
              p0: &p {type: pipe, length: 100 m, diameter: 20 cm, hazen_williams: 120}
              p1: *p
              p2: *p
              p3: *p
              dB: {type: pump, flow: 30 L/s}
              dC: {type: source, flow: -30 L/s}
              d: {type: sink}
            streams: [R -> p0 -> A -> p1 -> B, A -> p2 -> C, B -> p3 -> C, B -> dB -> d, dC -> C]
            simulation: {end: 1 h}
            outputs: {q: p1.flow, z: p3.flow, h: B.head}
            """)
            .EndsAt("q", 0.03).EndsAt("z", 0, within: 1e-9)
            .EndsAt("h", 50 - 1067 * (Pow(0.06 / 120, 1.852) + Pow(0.03 / 120, 1.852)) / Pow(0.2, 4.8704));
    }

    [TestMethod]
    public void TanksRunDryInTurnThroughAJunction()
    {
        Run("""
            components: [A]
            units:
              T1: {type: tank, area: 1 m^2, elevation: 5 m, initial: {level: 1 m, concentration: {A: 1 g/L}}}
              T2: {type: tank, area: 1 m^2, elevation: 1 m, initial: {level: 2 m}}
              a: {type: orifice, diameter: 5 cm}
              b: {type: pipe, length: 10 m, diameter: 10 cm, hazen_williams: 120}
              J: {type: junction}
              V: {type: valve, kv: 50 m^3/h}
              d: {type: sink}
            streams: [T1 -> a -> J, T2 -> b -> J, J -> V -> d]
            simulation: {end: 1 h}
            outputs: {v: d.total.volume, a: d.total.A}
            """)
            .EndsAt("v", 3).EndsAt("a", 1);
    }
}
