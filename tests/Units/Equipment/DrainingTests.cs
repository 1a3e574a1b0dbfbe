using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Equipment;

/// <summary>Tanks that drain, run dry and come to rest.</summary>
[TestClass]
public sealed class DrainingTests
{
    // Bequette, 'Process Dynamics', example 4.4: its printed midpoint step, and an independent Radau run.
    [TestMethod]
    public void TwoTanksInFeetMatchThePrintedMidpointStep()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 5 ft^3/min}
              T1: {type: tank, area: 5 ft^2, initial: {level: 12 ft}}
              T2: {type: tank, area: 10 ft^2, initial: {level: 7 ft}}
              O1: {type: orifice, coefficient: 2.5 ft^2.5/min}
              O2: {type: orifice, coefficient: 5 ft^2.5/min / sqrt(6)}
              drain: {type: sink}
            streams:
              - feed -> T1 -> O1 -> T2 -> O2 -> drain
            simulation: {end: 100 min, times: [0.2 min, 10 min, 100 min]}
            outputs: {h1: T1.level in ft, h2: T2.level in ft}
            """;
        Run(Yaml).Has("h1", [11.976696, 11.2963, 10.128176]).Has("h2", [7.003625, 6.950006, 6.102015]);
        var run = Run(Yaml, "simulation.method=midpoint", "simulation.step=0.2 min");
        IsNear(11.9767, run["h1"].Values[0], within: 1e-6);
        IsNear(7.003623, run["h2"].Values[0], within: 1e-6);
    }

    // Bequette, 'Process Dynamics', example 4.2: h = (2 - 0.4 t)^2 until empty at 5 s, and then it stays empty.
    [TestMethod]
    [DataRow("auto")]
    [DataRow("rk45")]
    [DataRow("bdf")]
    public void ADrainedTankStaysEmpty(string method)
    {
        const string Yaml = """
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 4 m}}
              O: {type: orifice, coefficient: 0.8 m^2.5/s}
              drain: {type: sink}
            streams: [T -> O -> drain]
            simulation: {end: 100 s, times: [0 s, 2 s, 4 s, 6 s, 100 s]}
            outputs: {h: T.level, q: O.flow}
            """;
        var run = Run(Yaml, $"simulation.method={method}")
            .Has("h", [4, 1.44, 0.16, 0, 0])
            .Fired("T.empty", [5], within: 0.03)
            .TakesAtMost(2000);
        IsNear(1.6, run["q"].Values[0], within: 1.6e-9);
        Assert.IsGreaterThanOrEqualTo(-1e-9, run["h"].Min);
    }

    // A full sphere has no area at its top or bottom. Time left = pi (4/3 R h^1.5 - 2/5 h^2.5) / (Cd a sqrt(2 g)).
    [TestMethod]
    public void AFullSphereDrains()
    {
        const string Yaml = """
            units:
              T: {type: tank, shape: sphere, diameter: 2 m, initial: {level: 2 m}}
              O: {type: orifice, diameter: 5 cm}
              drain: {type: sink}
            streams: [T -> O -> drain]
            simulation: {end: 1000 s, times: [100 s, 500 s, 800 s]}
            outputs: {h: T.level}
            """;
        var run = Run(Yaml).Has("h", [1.4877646, 0.743634, 0.2540764]).Fired("T.empty", [893.426], within: 0.2);
        IsNear(4.18879, run.Account("volume").Out);
    }

    // sqrt(dh) = sqrt(2) - 0.01 t, so the levels meet at 141.42 s and must then rest, with no chatter.
    [TestMethod]
    public void LevelsMeetAndRestWithoutChatter()
    {
        const string Yaml = """
            units:
              T1: {type: tank, area: 1 m^2, initial: {level: 3 m}}
              T2: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
            streams: [T1 -> O -> T2]
            simulation: {end: 1e6 s, times: [100 s, 200 s, 1e6 s]}
            outputs: {h1: T1.level, q: O.flow}
            """;
        var run = Run(Yaml).Has("h1", [2.0857864, 2, 2]).TakesAtMost(1000);
        IsNear(0, run["q"].Values[2], within: 1e-7);
    }

    // 1 m^3, 1 L/s in, 3 L/s asked: dry at 500 s, then the pump gets what arrives, at the feed's concentration. Before that c = 2 (1 -
    // sqrt(V)). From 1500 s the feed is 5 L/s and the tank refills.
    [TestMethod]
    public void APumpOnADryTankGetsWhatArrives()
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: {steps: {0 s: 1 L/s, 1500 s: 5 L/s}}, concentration: {dye: 2 kg/m^3}}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              P: {type: pump, flow: 3 L/s}
              user: {type: sink}
            streams: [feed -> T -> P -> user]
            simulation: {end: 2000 s, times: [250 s, 1000 s, 2000 s]}
            outputs: {V: T.volume, q: P.flow in L/s, delivered: user.total.volume, c: user.concentration.dye}
            """;
        var run = Run(Yaml)
            .Has("V", [0.5, 0, 1])
            .Has("q", [3, 1, 3])
            .Has("delivered", [0.75, 2, 4])
            .Has("c", [0.5857864, 2, 2])
            .Fired("T.empty", [500], within: 0.05)
            .TakesAtMost(2000);
        Assert.IsGreaterThanOrEqualTo(-1e-9, run["V"].Min);
    }

    // An outlet above the surface passes nothing either way until the level reaches it at 50 s. Independent Radau run.
    [TestMethod]
    public void APortAboveTheSurfacePassesNothing()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, area: 1 m^2, ports: {side: 1 m}, initial: {level: 0.5 m}}
              O: {type: orifice, coefficient: 0.02 m^2.5/s}
              drain: {type: sink}
            streams: [feed -> T.top, T.side -> O -> drain]
            simulation: {end: 1000 s, times: [25 s, 100 s, 1000 s]}
            outputs: {h: T.level, q: O.flow}
            """;
        var run = Run(Yaml).Has("h", [0.75, 1.1769909, 1.25]).Has("q", [0, 0.008414057, 0.01], within: 1e-6);
        Assert.IsGreaterThanOrEqualTo(-1e-12, run["q"].Min);
    }
}
