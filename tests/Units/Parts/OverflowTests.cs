using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Parts;

/// <summary>Tanks that are full.</summary>
[TestClass]
public sealed class OverflowTests
{
    // Fills at 100 s, overflows until 300 s, is drawn down from 400 s. While full, c = 1 - 0.5 exp(-(t - 100)/200).
    [TestMethod]
    public void AnIdealOverflowStartsAndStops()
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: {steps: {0 s: 10 L/s, 300 s: 0}}, concentration: {dye: 1 kg/m^3}}
              T: {type: tank, area: 1 m^2, height: 2 m, initial: {level: 1 m}}
              P: {type: pump, flow: {steps: {0 s: 0, 400 s: 5 L/s}}}
              user: {type: sink}
              bund: {type: sink}
            streams:
              - feed -> T.top
              - T -> P -> user
              - T.overflow -> bund
            simulation: {end: 600 s, times: [50 s, 200 s, 350 s, 600 s]}
            outputs: {h: T.level, over: T.overflow.flow in L/s, c: T.concentration.dye}
            """;
        var run = Run(Yaml)
            .Has("h", [1.5, 2, 2, 1])
            .Has("over", [0, 10, 0, 0])
            .Has("c", [0.3333333, 0.6967347, 0.8160603, 0.8160603])
            .Fired("T.full", [100], within: 0.01)
            .TakesAtMost(2000);
        Assert.IsLessThanOrEqualTo(2.000001, run["h"].Max);
        IsNear(3, run.Account("volume").Out);
        IsNear(0, run.Account("volume").Spilled, within: 0);
    }

    // The same plant with nothing on the overflow: 2 m^3 are booked as spilled.
    [TestMethod]
    public void AnOverflowWithNoStreamIsBookedAsSpilled()
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: {steps: {0 s: 10 L/s, 300 s: 0}}, concentration: {dye: 1 kg/m^3}}
              T: {type: tank, area: 1 m^2, height: 2 m, initial: {level: 1 m}}
              P: {type: pump, flow: {steps: {0 s: 0, 400 s: 5 L/s}}}
              user: {type: sink}
            streams:
              - feed -> T.top
              - T -> P -> user
            simulation: {end: 600 s, times: [50 s, 200 s, 350 s, 600 s]}
            outputs: {h: T.level, over: T.overflow.flow in L/s, c: T.concentration.dye}
            """;
        var run = Run(Yaml)
            .Has("h", [1.5, 2, 2, 1])
            .Has("over", [0, 10, 0, 0])
            .Has("c", [0.3333333, 0.6967347, 0.8160603, 0.8160603])
            .Fired("T.full", [100], within: 0.01)
            .TakesAtMost(2000)
            .Warns("spilled");
        Assert.IsLessThanOrEqualTo(2.000001, run["h"].Max);
        IsNear(2, run.Account("volume").Spilled);
        IsNear(1.3678794, run.Account("dye").Spilled);
    }

    // It settles at H = (q / 1.84 b)^(2/3). With no feed, 1 / sqrt(H) then grows at 0.92 b / A.
    [TestMethod]
    public void AWeirFollowsFrancis()
    {
        Run("""
            units:
              feed: {type: source, flow: {steps: {0 s: 100 L/s, 1000 s: 0}}}
              T: {type: tank, area: 10 m^2, height: 1 m, overflow: {weir_width: 0.5 m}}
              drain: {type: sink}
            streams: [feed -> T, T.overflow -> drain]
            simulation: {end: 1200 s, times: [1000 s, 1050 s, 1200 s]}
            outputs: {over: T.level - 1 m}
            """)
            .Follows("over", t => Pow(Pow(0.1 / 0.92, -1 / 3.0) + 0.046 * (t - 1000), -2))
            .Fired("T.full", [100]);
    }

    [TestMethod]
    public void FullFiresEachTimeButNotAtTheStart()
    {
        var run = Run("""
            units:
              feed: {type: source, flow: {steps: {0 s: 20 L/s, 100 s: 0}, repeat: 130 s}}
              T: {type: tank, area: 1 m^2, height: 1 m, initial: {level: 1 m}}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [feed -> T -> P -> drain, T.overflow -> drain]
            simulation: {end: 350 s}
            outputs: {h: T.level}
            """)
            .Fired("T.full", [160, 290]);
        IsNear(0.7, run["h"].Min);
    }

    [TestMethod]
    public void TheOverflowIsWhatTheOutletLeaves()
    {
        Run("""
            units:
              feed: {type: source, flow: {linear: {0 s: 30 L/s, 300 s: 0}}}
              T: {type: tank, area: 1 m^2, height: 1 m, initial: {level: 1 m}}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
              drain: {type: sink}
            streams: [feed -> T -> O -> drain, T.overflow -> drain]
            simulation: {end: 300 s, every: 25 s}
            outputs: {h: T.level, over: T.overflow.flow in L/s}
            """)
            .Follows("over", t => Max(0, 20 - t / 10))
            .Follows("h", t => t < 200 ? 1 : 4 - t / 100 - Exp(2 - t / 100));
    }

    // Once the header is full, two equal volumes exchange 10 L/s.
    [TestMethod]
    public void AnOverflowMayReturnToTheTankThatFeedsIt()
    {
        Run("""
            components: [dye]
            units:
              sump: {type: tank, area: 1 m^2, initial: {level: 1.5 m, concentration: {dye: 4 g/L}}}
              P: {type: pump, flow: 10 L/s}
              header: {type: tank, area: 1 m^2, height: 1 m, elevation: 5 m, initial: {level: 0.5 m}}
            streams: [sump -> P -> header.top, header.overflow -> sump.top]
            simulation: {end: 200 s, every: 25 s}
            outputs: {h: sump.level, c: header.concentration.dye}
            """)
            .Follows("h", t => Max(1, 1.5 - t / 100))
            .Follows("c", t => t < 50 ? 4 * t / (50 + t) : 3 - Exp(-(t - 50) / 50));
    }

    // Half of the overflow comes back, so it is twice the feed.
    [TestMethod]
    public void AnOverflowMayBeRecycledThroughASplitter()
    {
        Run("""
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, area: 1 m^2, height: 1 m}
              S: {type: splitter, outlets: {back: 50 %, on: rest}}
              drain: {type: sink}
            streams: [feed -> T.top, T.overflow -> S, S.back -> T.top, S.on -> drain]
            simulation: {end: 200 s, times: [50 s, 200 s]}
            outputs: {over: T.overflow.flow in L/s, h: T.level}
            """)
            .Has("over", [0, 20])
            .Has("h", [0.5, 1]);
    }

    [TestMethod]
    public void ALowTankSpillsWhatAHighOneGives()
    {
        var run = Run("""
            units:
              high: {type: tank, area: 1 m^2, initial: {level: 5 m}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              low: {type: tank, area: 1 m^2, height: 1 m}
            streams: [high -> O -> low]
            simulation: {end: 3600 s}
            outputs: {high: high.level, low: low.level}
            """)
            .EndsAt("high", 1).EndsAt("low", 1)
            .Fired("low.full", [100 * (Sqrt(5) - Sqrt(3))])
            .TakesAtMost(1000);
        IsNear(3, run.Account("volume").Spilled);
    }

    // The values of flowsheets/variable-density.yaml, by SciPy.
    [TestMethod]
    public void AShrinkingMixtureOverflowsAsAFullVesselWould()
    {
        Run("""
            components: [A, B]
            fluid: {model: mixture, density: (998 - 120 * mass_fraction.B - 90 * mass_fraction.B^2) * 1 kg/m^3}
            units:
              feed: {type: source, flow: 10 L/s, mass_fraction: {B: 1}}
              T: {type: tank, area: 1 m^2, height: 2 m, initial: {level: 2 m, mass_fraction: {A: 1}}}
              drain: {type: sink}
            streams: [feed -> T.top, T.overflow -> drain]
            simulation: {end: 1000 s, times: [0 s, 100 s, 300 s, 1000 s]}
            outputs: {w: T.mass_fraction.B, over: T.overflow.flow in L/s, h: T.level}
            """)
            .Has("w", [0, 0.3329771, 0.721413, 0.9907203])
            .Has("over", [8.845185, 9.363901, 9.847892, 9.999779])
            .Follows("h", _ => 2);
    }

    [TestMethod]
    public void TwoConnectedTanksRestAtOneBrim()
    {
        Run("""
            components: [A]
            units:
              f: {type: source, flow: 10 L/s, concentration: {A: 1 g/L}}
              T1: {type: tank, area: 1 m^2, height: 1 m}
              O: {type: orifice, coefficient: 0.1 m^2.5/s}
              T2: {type: tank, area: 1 m^2, height: 1 m}
              d: {type: sink}
            streams: [f -> T1 -> O -> T2, T1.overflow -> d, T2.overflow -> d]
            simulation: {end: 1 h}
            outputs: {a: T1.level, b: T2.level, q: d.flow}
            """)
            .EndsAt("a", 1).EndsAt("b", 1).EndsAt("q", 0.01)
            .TakesAtMost(1000);
    }
}
