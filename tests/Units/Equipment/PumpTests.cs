using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Equipment;

/// <summary>Pumps whose curve has a hump, and pumps in a gas.</summary>
[TestClass]
public sealed class PumpTests
{
    // Both give 21 m at 14 L/s, which is more than at shut-off. Throttled, the pump is held at its peak, with a warning.
    [TestMethod]
    [DataRow("curve: {0 L/s: 20 m, 10 L/s: 23 m, 20 L/s: 18 m}")]
    [DataRow("head: 23 m - 125000 s^2/m^5 * (flow - 10 L/s)^2")]
    public void ACurveWithAHumpIsFollowedBeyondItsPeak(string pump)
    {
        const string Yaml = """
            units:
              well: {type: source, head: 0 m}
              P: {type: pump, PUMP}
              O: {type: orifice, coefficient: 0.014 m^2.5/s / sqrt(11)}
              tower: {type: sink, head: 10 m}
            streams: [well -> P -> O -> tower]
            simulation: {end: 1 s}
            outputs: {q: P.flow, head: P.head}
            """;
        Assert.IsEmpty(Run(Yaml.Replace("PUMP", pump)).EndsAt("q", 0.014).EndsAt("head", 21).Warnings);
        Run(Yaml.Replace("PUMP", pump), "O.coefficient=0.001 m^2.5/s").EndsAt("head", 23).Warns("surge");
    }

    [TestMethod]
    public void AVacuumPumpSweepsAVolumeAtItsInlet()
    {
        Run("""
            components: [air]
            fluid: {model: gas, temperature: 300 K}
            units:
              D: {type: drum, volume: 1 m^3, initial: {pressure: 1 bar}}
              P: {type: pump, flow: 10 L/s}
              vent: {type: sink}
            streams: [D -> P -> vent]
            simulation: {end: 500 s, every: 50 s}
            outputs: {p: D.pressure in bar}
            """)
            .Follows("p", t => Exp(-t / 100));
    }

    // The pump gets nothing until A is full; then 30 L/s circulate, and the feed fills B.
    [TestMethod]
    public void APumpMayDrawOnAnOverflowThatItFeeds()
    {
        Run("""
            units:
              feed: {type: source, flow: 10 L/s}
              A: {type: tank, area: 1 m^2, height: 1 m}
              B: {type: tank, area: 1 m^2, height: 1 m}
              P: {type: pump, flow: 30 L/s}
              drain: {type: sink}
            streams: [feed -> A, A.overflow -> B, B -> P -> A, B.overflow -> drain]
            simulation: {end: 400 s, times: [50 s, 150 s, 400 s]}
            outputs: {h: B.level, over: A.overflow.flow in L/s, out: drain.flow in L/s}
            """)
            .Has("h", [0, 0.5, 1]).Has("over", [0, 40, 40]).Has("out", [0, 0, 10]);
    }

    [TestMethod]
    public void APumpWithAFlatCurveGivesItsHead()
    {
        Run("""
            units:
              well: {type: source, head: 0 m}
              P: {type: pump, head: 20 m}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              tower: {type: sink, head: 11 m}
            streams: [well -> P -> O -> tower]
            simulation: {end: 1 s}
            outputs: {q: P.flow}
            """)
            .EndsAt("q", 0.03);
    }

    // Stopped, s^2 H(q / s) is -q^2 with q in L/s, which takes the 9 m at 3 L/s.
    [TestMethod]
    [DataRow("shut", 0)]
    [DataRow("open", 3)]
    public void AStoppedPumpIsShutOrALoss(string whenStopped, int flow)
    {
        Run($$"""
            units:
              high: {type: source, head: 9 m}
              P: {type: pump, head: 16 m - 1e6 s^2/m^5 * flow^2, speed: {steps: {0 s: 1, 0.5 s: 0} }, when_stopped: {{whenStopped}} }
              low: {type: sink, head: 0 m}
            streams: [high -> P -> low]
            simulation: {end: 1 s, every: 1 s}
            outputs: {q: P.flow in L/s}
            """)
            .Has("q", [5, flow]);
    }

    [TestMethod]
    public void PowerIsFlowTimesPressureOverEfficiency()
    {
        Run("""
            units:
              low: {type: source, head: 0 m}
              P: {type: pump, flow: 2 L/s, efficiency: 80 %}
              high: {type: sink, head: 10 m}
            streams: [low -> P -> high]
            simulation: {end: 1 s}
            outputs: {power: P.power}
            """)
            .EndsAt("power", 2 * Gravity * 10 / 0.8).HasNoWarning();
    }
}
