using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Network;

/// <summary>Results that balance but are not possible, and fields that change nothing.</summary>
[TestClass]
public sealed class AuditTests
{
    // Half way along, the head is 5 m. At 40 m that is 101.325 - 35 * 9.80665 = -241.9 kPa.
    private const string Ridge = """
        units:
          main: {type: source, head: 10 m}
          up: {type: orifice, diameter: 5 cm}
          ridge: {type: junction, elevation: 40 m}
          down: {type: orifice, diameter: 5 cm}
          basin: {type: sink, head: 0 m}
        streams: [main -> up -> ridge -> down -> basin]
        simulation: {end: 10 s}
        """;

    private static string TwoTanks(string heading, string valve) => $$$"""
        {{{heading}}}
        units:
          T1: {type: tank, area: 1 m^2, initial: {level: 2 m} }
          V: {type: valve, kv: 10 m^3/h, {{{valve}}} }
          T2: {type: tank, area: 1 m^2}
        streams: [T1 -> V -> T2]
        simulation: {end: 10 s}
        """;

    [TestMethod]
    public void APressureUnderZeroIsWarnedOfWithItsPlaceAndSize() => Run(Ridge).Warns("in ridge falls below zero, to -241.9 kPa");

    [TestMethod]
    public void ASiphonThatHoldsIsNot() => Run(Ridge, "ridge.elevation=15 m").HasNoWarning();

    [TestMethod]
    public void VerifyRepeatsAWarningOnThePhysicsAndSaysWhatItDoesNotTest()
    {
        using var folder = new Cli.Workspace();
        string text = Cli.CommandLine.Run("verify", folder.Write(Ridge)).Out;
        Assert.Contains("in ridge falls below zero", text);
        Assert.Contains("not that they describe your plant", text);
    }

    // The tank's head is 11 m over the reactor: 107.9 kPa.
    [TestMethod]
    public void AnOpenUnitThatDeliversUphillIsWarnedOf() => Run("""
        units:
          low: {type: source, head: 1 m}
          O: {type: orifice, diameter: 1 cm}
          R: {type: cstr, volume: 1 L, open: true}
          high: {type: sink, head: 11 m}
        streams: [low -> O -> R -> high]
        simulation: {end: 10 s}
        """).Warns("R delivers to high at up to 108 kPa more");

    [TestMethod]
    public void ADischargeUnderTheFloorOfItsTankIsWarnedOf() => Run("""
        units:
          low: {type: tank, area: 1 m^2, initial: {level: 1 m}}
          O: {type: orifice, diameter: 1 cm}
          high: {type: tank, area: 1 m^2, elevation: 10 m}
        streams: [low -> O -> high.top]
        simulation: {end: 10 s}
        """).Warns("10 m below the floor of high");

    [TestMethod]
    public void AGasThatWouldChokeIsWarnedOf() => Run("""
        components: {air: {molar_mass: 29 g/mol}}
        fluid: {model: gas, temperature: 300 K}
        units:
          line: {type: source, pressure: 10 atm}
          O: {type: orifice, diameter: 1 mm}
          vent: {type: sink}
        streams: [line -> O -> vent]
        simulation: {end: 1 s}
        """).Warns("falls to 10 % of that before it");

    [TestMethod]
    public void ALevelBeyondAStrappingTableIsWarnedOf() => Run("""
        units:
          feed: {type: source, flow: 1 m^3/s}
          T: {type: tank, strapping: {1 m: 1 m^3, 2 m: 3 m^3}}
        streams: [feed -> T]
        simulation: {end: 4 s}
        """).Warns("strapping table, by up to 0.5 m");

    // 2 mol are there, and 3 are taken.
    [TestMethod]
    public void ANegativeAmountIsWarnedOf() => Attempt("""
        components: [A]
        units:
          thief: {type: equations, outlets: [out], equations: [out.flow = 1 L/s, out.concentration.A = -1 mol/L]}
          T: {type: tank, area: 1 m^2, initial: {level: 1 m, concentration: {A: 2 mol/m^3}}}
        streams: [thief -> T]
        simulation: {end: 3 s}
        """).Warns("T.amount.A turns negative, which is not possible. It falls to -1 mol");

    [TestMethod]
    public void AnElevationBetweenTwoTanksHasNoEffect() => Run(TwoTanks("", "elevation: 5 m")).Warns("elevation has no effect");

    [TestMethod]
    public void AViscosityWithNoPipeHasNoEffect() => Run(TwoTanks("fluid: {viscosity: 5 mPa*s}", "")).Warns("viscosity has no effect");

    [TestMethod]
    [DataRow("gravity: 1.6 m/s^2\nunits: {R: {type: cstr, volume: 1 L}}", "gravity has no effect")]
    [DataRow("units: {R: {type: cstr, volume: 1 L, open: true}}", "'open' has no effect")]
    [DataRow("units: {T: {type: tank, area: 1 m^2, ports: {side: 1 m}}}", "'side' has no effect")]
    [DataRow("units: {C: {type: pid, measure: t, setpoint: 1 s, gain: 1 1/s, integral_time: 1 s, tracking_time: 1 s}}", "tracking time has no effect")]
    public void AFieldWithNoEffectIsWarnedOf(string yaml, string words) => Run(yaml + "\nsimulation: {end: 1 s}").Warns(words);
}
