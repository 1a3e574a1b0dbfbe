using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Equipment;

/// <summary>Regulators, and the demands that they serve.</summary>
[TestClass]
public sealed class RegulatorTests
{
    // Wide open, the regulator passes 1 L/s under a metre, as the orifices do.
    private static readonly string Kv = FormattableString.Invariant($"kv: {Sqrt(100 / Gravity)} L/s");

    private static RunResult InLine(string setting, double supply, double basin = 0) => Run($$"""
        units:
          main: {type: source, head: {{supply}} m}
          O1: {type: orifice, coefficient: 1 L/(s*m^0.5)}
          before: {type: junction}
          V: {type: regulator, {{setting}}, {{Kv}} }
          after: {type: junction}
          O2: {type: orifice, coefficient: 1 L/(s*m^0.5)}
          basin: {type: sink, head: {{basin}} m}
        streams: [main -> O1 -> before -> V -> after -> O2 -> basin]
        simulation: {end: 1 s}
        outputs: {q: V.flow in L/s, opening: V.opening}
        """);

    [TestMethod]
    [DataRow("outlet_head: 16 m", 100, 0, 4, DisplayName = "reducing")]
    [DataRow("outlet_pressure: 1 atm + 16 * 9806.65 Pa", 100, 0, 4, DisplayName = "reducing, by pressure")]
    [DataRow("outlet_head: 16 m", 27, 0, 3, DisplayName = "reducing, wide open")]
    [DataRow("outlet_head: 16 m", 100, 20, 0, DisplayName = "reducing, shut")]
    [DataRow("inlet_head: 96 m", 100, 0, 2, DisplayName = "sustaining")]
    [DataRow("inlet_pressure: 1 atm + 96 * 9806.65 Pa", 100, 0, 2, DisplayName = "sustaining, by pressure")]
    [DataRow("inlet_head: 5 m", 27, 0, 3, DisplayName = "sustaining, wide open")]
    [DataRow("inlet_head: 96 m", 90, 0, 0, DisplayName = "sustaining, shut")]
    [DataRow("flow: 2 L/s", 100, 0, 2, DisplayName = "limiting")]
    [DataRow("flow: 5 kg/s", 27, 0, 3, DisplayName = "limiting, wide open")]
    [DataRow("flow: 5 L/s", 10, 20, 0, DisplayName = "never backwards")]
    public void ItHoldsItsSettingOrIsWideOpenOrShut(string setting, int supply, int basin, int flow) =>
        InLine(setting, supply, basin).EndsAt("q", flow, within: 1e-6).HasNoWarning();

    // It has 100 - 2 * 16 m across it.
    [TestMethod]
    public void ItsOpeningIsTheShareOfItsKv() => InLine("outlet_head: 16 m", 100).EndsAt("opening", 4 / Sqrt(68));

    [TestMethod]
    public void ItFillsATankToItsSettingAndHoldsThatUnderADraw()
    {
        Run($$"""
            units:
              main: {type: source, head: 9 m}
              V: {type: regulator, outlet_head: 5 m, {{Kv}} }
              T: {type: tank, area: 0.1 m^2}
              town: {type: sink, flow: {steps: {0 s: 0, 300 s: 1 L/s} } }
            streams: [main -> V -> T -> town]
            simulation: {end: 500 s, every: 100 s}
            outputs: {h: T.level, q: V.flow in L/s}
            """)
            .Follows("h", t => t < 200 ? 9 - Pow(3 - t / 200, 2) : 5).EndsAt("q", 1).TakesAtMost(1000);
    }

    [TestMethod]
    public void ItHoldsTheDrumOfAGas()
    {
        Run("""
            components: {air: {molar_mass: 29 g/mol}}
            fluid: {model: gas, temperature: 300 K}
            units:
              line: {type: source, pressure: 5 bar}
              V: {type: regulator, outlet_pressure: 4 bar, kv: 10 m^3/h}
              D: {type: drum, volume: 100 L, initial: {pressure: 3 bar}}
              tool: {type: sink, flow: 0.5 mol/s}
            streams: [line -> V -> D -> tool]
            simulation: {end: 100 s}
            outputs: {p: D.pressure, q: V.flow}
            """)
            .EndsAt("p", 4e5).EndsAt("q", 0.5).TakesAtMost(1000);
    }

    // 1 L/s sqrt(h / 1 m) of supply meets 8 L/s sqrt((p - 4 m) / 16 m), so p = 4 m + h / 4, until the demand is met in full.
    [TestMethod]
    [DataRow(3, 0)]
    [DataRow(24, 4)]
    [DataRow(200, 8)]
    public void ADemandFallsOffWithItsPressure(int supply, int flow)
    {
        Run($$"""
            units:
              main: {type: source, head: {{supply}} m}
              O: {type: orifice, coefficient: 1 L/(s*m^0.5)}
              town: {type: sink, flow: 8 L/s, min_pressure: 1 atm + 4 * 9806.65 Pa, full_pressure: 1 atm + 20 * 9806.65 Pa}
            streams: [main -> O -> town]
            simulation: {end: 1 s}
            outputs: {q: town.flow in L/s, p: town.pressure}
            """)
            .EndsAt("q", flow, within: 1e-6).EndsAt("p", Atmosphere + 1000 * Gravity * (supply - flow * flow));
    }

    [TestMethod]
    public void ADemandEndsWhenItsTowerIsDry()
    {
        Run("""
            units:
              tower: {type: tank, area: 1 m^2, elevation: 30 m, initial: {level: 1 m}}
              O: {type: orifice, coefficient: 5 L/(s*m^0.5)}
              town: {type: sink, flow: 10 L/s, elevation: 0 m}
            streams: [tower -> O -> town]
            simulation: {end: 200 s, every: 40 s}
            outputs: {drawn: town.total.volume}
            """)
            .Follows("drawn", t => Min(1, t / 100)).Fired("tower.empty", [100]);
    }

    [TestMethod]
    public void ADemandsPressuresMustRise() => Refused("""
        units:
          main: {type: source, head: 10 m}
          town: {type: sink, flow: 8 L/s, min_pressure: 3 bar, full_pressure: 2 bar}
        streams: [main -> town]
        """, "'full_pressure' must be above");

    [TestMethod]
    public void ADemandThatGetsNothingAtTheHeightOfItsTowerSaysSo()
    {
        const string Yaml = """
            units:
              tower: {type: tank, area: 100 m^2, elevation: 20 m, initial: {level: 2 m}}
              O: {type: orifice, diameter: 10 cm}
              town: {type: sink, flow: 1 L/s, min_pressure: 0.5 barg, full_pressure: 1.5 barg}
            streams: [tower -> O -> town]
            simulation: {end: 30 s}
            outputs: {q: town.flow in L/s}
            """;
        Run(Yaml).Warns("town gets nothing");
        Run(Yaml, "town.elevation=0 m").EndsAt("q", 1).HasNoWarning();
    }

    [TestMethod]
    public void ADemandBehindAShutValveGetsOneWarning()
    {
        RunResult run = Run("""
            units:
              main: {type: source, head: 10 m}
              V: {type: valve, kv: 10 m^3/h, opening: 0}
              town: {type: sink, flow: 1 L/s}
            streams: [main -> V -> town]
            simulation: {end: 30 s}
            """);
        Assert.Contains("cannot be met", run.Warnings.Single());
    }
}
