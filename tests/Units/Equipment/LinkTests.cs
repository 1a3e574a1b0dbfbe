using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Equipment;

/// <summary>The flow law of each link.</summary>
[TestClass]
public sealed class LinkTests
{
    private const string BetweenLakes = """
        fluid: {density: 1000 kg/m^3, viscosity: 1 mPa*s}
        units:
          upper: {type: source, head: 4 m}
          L: {LINK}
          lower: {type: sink, head: 0 m}
        streams: [upper -> L -> lower]
        simulation: {end: 1 s}
        outputs: {q: L.flow, loss: upper.head - lower.head}
        """;

    /// <summary>Asserts the flow at a head of 4 m, and its negative with the heads swapped.</summary>
    private static void Passes(string link, double flow, params string[] set)
    {
        Run(BetweenLakes.Replace("LINK", link), set).EndsAt("q", flow, within: 1e-8 * flow);
        Run(BetweenLakes.Replace("LINK", link), [.. set, "lower.head=8 m"]).EndsAt("q", -flow, within: 1e-8 * flow);
    }

    // Kv 10 at 2 bar over the air passes 10 sqrt(2) m^3/h; 2 bar absolute is only 0.98675 bar over it.
    [TestMethod]
    public void GaugeAndAbsolutePressuresDiffer()
    {
        const string Yaml = """
            parameters: {supply: 2 barg}
            units:
              main: {type: source, pressure: supply}
              V: {type: valve, kv: 10 m^3/h}
              air: {type: sink}
            streams: [main -> V -> air]
            simulation: {end: 1 h, times: [1 h]}
            outputs: {q: V.flow in m^3/h}
            """;
        Run(Yaml).Has("q", [14.142136]);
        Run(Yaml, "supply=2 bar").Has("q", [9.933529]);
    }

    [TestMethod]
    public void AnOrificeFollowsTorricelliOrAPowerLaw()
    {
        Passes("type: orifice, diameter: 10 cm", 0.61 * PI * 0.0025 * Sqrt(8 * Gravity));
        Passes("type: orifice, area: 20 cm^2, discharge_coefficient: 0.8", 0.0016 * Sqrt(8 * Gravity));
        Passes("type: orifice, coefficient: 0.01 m^1.5/s, exponent: 1.5", 0.08);
        Passes("type: orifice, coefficient: 0.01 m^2.75/s, exponent: 0.25", 0.01 * Sqrt(2));
    }

    // Equal percentage has a rangeability of 50.
    [TestMethod]
    [DataRow("linear", 0.25, 0.25)]
    [DataRow("quick_opening", 0.25, 0.5)]
    [DataRow("equal_percentage", 0.5, 0.1414213562373095)]
    [DataRow("equal_percentage", 1, 1)]
    [DataRow("equal_percentage", 0, 0)]
    [DataRow("quick_opening", 0, 0)]
    public void AValveFollowsItsCharacteristic(string characteristic, double opening, double share)
    {
        Passes($"type: valve, kv: 36 m^3/h, opening: {opening}, characteristic: {characteristic}", 0.01 * share * Sqrt(0.04 * Gravity));
    }

    [TestMethod]
    [DataRow("10")]
    [DataRow("10 gpm")]
    public void CvIsGallonsAMinuteAtOnePsi(string cv)
    {
        const string Yaml = """
            units:
              main: {type: source, pressure: 4 psig}
              V: {type: valve, cv: 1}
              air: {type: sink}
            streams: [main -> V -> air]
            simulation: {end: 1 s}
            outputs: {q: V.flow in gpm}
            """;
        Run(Yaml, $"V.cv={cv}").EndsAt("q", 20);
    }

    [TestMethod]
    public void ADenserLiquidPassesAValveMoreSlowly()
    {
        Run("""
            fluid: {density: 1600 kg/m^3}
            units:
              main: {type: source, pressure: 3 barg}
              V: {type: valve, kv: 10 m^3/h}
              vessel: {type: sink, pressure: 2 barg}
            streams: [main -> V -> vessel]
            simulation: {end: 1 s}
            outputs: {q: V.flow in m^3/h, loss: V.head_loss}
            """)
            .EndsAt("q", 10 / Sqrt(1.6))
            .EndsAt("loss", 1e5 / (1600 * Gravity));
    }

    // sqrt(dh) falls at c / 2A, with c = kv sqrt(1000 g / 1 bar).
    [TestMethod]
    public void ACheckValveKeepsTheHighestTide()
    {
        var run = Run("""
            units:
              sea: {type: source, head: {steps: {0 s: 1 m, 100 s: 0 m, 200 s: 4 m, 2000 s: 1 m}}}
              V: {type: valve, kv: 360 m^3/h, check: true}
              T: {type: tank, area: 1 m^2}
            streams: [sea -> V -> T]
            simulation: {end: 3000 s, times: [30 s, 150 s, 3000 s]}
            outputs: {h: T.level, q: V.flow}
            """)
            .Has("h", [1 - Pow(1 - 1.5 * Sqrt(Gravity / 100), 2), 1, 4]);
        Assert.IsGreaterThanOrEqualTo(0, run["q"].Min);
    }

    [TestMethod]
    public void ALinkEndsInAirAtItsElevation()
    {
        const string Yaml = """
            units:
              main: {type: source, head: 10 m}
              O: {type: orifice, coefficient: 0.01 m^2.5/s, elevation: 6 m}
              T: {type: tank, area: 1 m^2, elevation: 2 m}
              outlet: {type: orifice, coefficient: 0.02 m^2.5/s}
              drain: {type: sink}
            streams: [main -> O -> T.top, T -> outlet -> drain]
            simulation: {end: 1 h}
            outputs: {q: O.flow, h: T.level}
            """;
        Run(Yaml).EndsAt("q", 0.02).EndsAt("h", 1);
        Run(Yaml, "O.elevation=11 m").EndsAt("q", 0);
    }

    [TestMethod]
    public void APipeWithADarcyFactorAddsItsMinorLoss()
    {
        Passes("type: pipe, length: 100 m, diameter: 10 cm, friction_factor: 0.02, minor_loss: 5", PI * 0.0025 * Sqrt(8 * Gravity / 25));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(5)]
    public void APipeFollowsHazenWilliams(double minor)
    {
        double Loss(double q) => 10.67 * 100 * Pow(q / 120, 1.852) / Pow(0.1, 4.8704) + minor * Pow(q / (PI * 0.0025), 2) / (2 * Gravity);
        Passes($"type: pipe, length: 100 m, diameter: 10 cm, hazen_williams: 120, minor_loss: {minor}", Zero(q => Loss(q) - 4, 0, 1));
    }

    [TestMethod]
    [DataRow(0, 0)]
    [DataRow(1e-4, 5)]
    [DataRow(2e-3, 500)]
    public void ATurbulentPipeFollowsColebrook(double roughness, double minor)
    {
        double Darcy(double v) => Zero(f => 1 / Sqrt(f) + 2 * Log10(roughness / 0.37 + 2.51 / (1e5 * v * Sqrt(f))), 1e-3, 1);
        double velocity = Zero(v => (1000 * Darcy(v) + minor) * v * v / (2 * Gravity) - 4, 0.1, 10);
        Passes($"type: pipe, length: 100 m, diameter: 10 cm, roughness: {roughness} m, minor_loss: {minor}", PI * 0.0025 * velocity);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(20)]
    public void ALaminarPipeFollowsPoiseuille(double minor)
    {
        double velocity = Zero(v => 32 * 1e-6 * 100 * v / (Gravity * 4e-6) + minor * v * v / (2 * Gravity) - 4, 0, 1);
        Passes($"type: pipe, length: 100 m, diameter: 2 mm, roughness: 0.01 mm, minor_loss: {minor}", PI * 1e-6 * velocity);
    }

    [TestMethod]
    public void AViscousTankDrainsExponentially()
    {
        Run("""
            fluid: {density: 900 kg/m^3, viscosity: 500 cP}
            units:
              T: {type: tank, area: 0.1 m^2, initial: {level: 1 m}}
              L: {type: pipe, length: 2 m, diameter: 2 cm, roughness: 0}
              drain: {type: sink}
            streams: [T -> L -> drain]
            simulation: {end: 10000 s, every: 1000 s}
            outputs: {h: T.level}
            """)
            .Follows("h", t => Exp(-t * PI * 900 * Gravity * Pow(0.02, 4) / (128 * 0.5 * 2 * 0.1)));
    }

    // Three cells of 10 s each.
    [TestMethod]
    [DataRow("[feed -> L -> lake]")]
    [DataRow("[feed -> J, lake -> L -> J]")]
    public void APipeWithCellsDelaysAStepInEitherDirection(string streams)
    {
        string ends = streams.Contains('J') ? "J: {type: junction}, lake: {type: source, head: 0 m}" : "lake: {type: sink, head: 0 m}";
        const string Yaml = """
            components: [dye]
            units: {ENDS, feed: {type: source, flow: pi * 2.5 L/s, concentration: {dye: 1 g/L}},
              L: {type: pipe, length: 30 m, diameter: 10 cm, friction_factor: 0.02, cells: 3}}
            simulation: {end: 100 s, every: 10 s}
            outputs: {held: L.amount.dye / L.volume, loss: abs(L.head_loss)}
            streams:
            """;
        Run(Yaml.Replace("ENDS", ends) + " " + streams)
            .Follows("held", t => 1 - Exp(-t / 10) * (3 + t / 5 + t * t / 200) / 3)
            .EndsAt("loss", 3 / Gravity);
    }

    // At half speed the 4 m of lift are 16 m on the curve.
    [TestMethod]
    [DataRow(1, 22)]
    [DataRow(0.5, 5.5)]
    [DataRow(0.4, 0)]
    [DataRow(0, 0)]
    public void APumpCurveScalesWithSpeed(double speed, double litres)
    {
        string pump = $"type: pump, speed: {speed}, curve: {{0 L/s: 20 m, 10 L/s: 17 m, 20 L/s: 7 m, 24 L/s: 1 m}}";
        Run(BetweenLakes.Replace("LINK", pump), "lower.head=8 m").EndsAt("q", litres / 1000, within: 1e-8);
    }

    // q = sqrt((4 m - h) / 1e4), so sqrt(4 m - h) falls at 1 / 200.
    [TestMethod]
    public void APumpFillsATankToItsShutOffHead()
    {
        Run("""
            units:
              well: {type: source, head: 0 m}
              P: {type: pump, head: 4 m - 1e4 s^2/m^5 * flow^2}
              T: {type: tank, area: 1 m^2}
            streams: [well -> P -> T]
            simulation: {end: 1000 s, every: 50 s}
            outputs: {h: T.level, head: P.head}
            """)
            .Follows("h", t => 4 - Pow(Max(0, 2 - t / 200), 2))
            .EndsAt("head", 4)
            .TakesAtMost(1000);
    }

    // It lifts to 5 m: q = (5 m + h) / 500, so 5 m + h = 6 m exp(-t / 500 s).
    [TestMethod]
    public void APumpWithACurveRunsItsTankDry()
    {
        Run("""
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              P: {type: pump, curve: {0: 10 m, 20 L/s: 0 m}, elevation: 5 m}
              drain: {type: sink}
            streams: [T -> P -> drain]
            simulation: {end: 200 s, every: 20 s}
            outputs: {h: T.level}
            """)
            .Follows("h", t => Max(0, 6 * Exp(-t / 500) - 5))
            .Fired("T.empty", [500 * Log(1.2)]);
    }
}
