using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>What happens exactly at a limit: a full or empty tank, the joint of a law, the flat top of a pump's curve.</summary>
[TestClass]
public sealed class LimitTests
{
    [TestMethod]
    [DataRow("auto", "area: 3 m^2, height: 0.7 m", "T.level >= 70 cm", 2.1)]
    [DataRow("bdf", "shape: sphere, diameter: 1 m", "T.level >= 1 m", Math.PI / 6)]
    [DataRow("rk45", "area: 3 m^2, height: 0.7 m", "T.volume >= 2100 L", 2.1)]
    public void ATestForTheBrimComesTrueAsTheTankFills(string method, string shape, string test, double capacity)
    {
        RunResult result = Run($$"""
            units:
              feed: {type: source, flow: 7 L/s}
              T: {type: tank, {{shape}}}
            streams: [feed -> T]
            events: [{name: high, when: {{test}}, stop: true}]
            simulation: {end: 1000 s, method: {{method}}}
            """).Fired("high", [capacity / 0.007]).Fired("T.full", [capacity / 0.007]);
        Assert.IsFalse(result.Warnings.Any(warning => warning.Contains("spilled")));
    }

    [TestMethod]
    public void ATestForZeroComesTrueAsTheTankEmpties() => Run("""
        units:
          feed: {type: source, flow: 10 L/s}
          T: {type: tank, area: 1 m^2}
          P: {type: pump, flow: 30 L/s, speed: S.output}
          S: {type: switch, on_when: T.level > 1 m, off_when: T.level <= 0}
          drain: {type: sink}
        streams: [feed -> T -> P -> drain]
        simulation: {end: 390 s}
        """).Fired("S.on", [100, 250]).Fired("S.off", [150, 300]);

    [TestMethod]
    [DataRow("implicit-euler", "5 s")]
    [DataRow("rk4", "7 s")]
    public void AFixedStepKeepsTheContentOfATankThatRunsDry(string method, string step) => Run("""
        fluid: {heat_capacity: 4 kJ/(kg*K)}
        units:
          feed: {type: source, flow: {steps: {0 s: 30 L/s, 100 s: 0}, repeat: 300 s}, temperature: 300 K}
          T: {type: tank, area: 1 m^2, height: 1 m}
          P: {type: pump, flow: 10 L/s}
          drain: {type: sink}
        streams: [feed -> T.top, T -> P -> drain, T.overflow -> drain]
        simulation: {end: 1490 s, every: 10 s}
        outputs: {T: T.temperature}
        """, $"simulation.method={method}", $"simulation.step={step}").Follows("T", _ => 300).Fired("T.empty", [200, 500, 800, 1100, 1400]);

    [TestMethod]
    public void ImplicitEulerDrainsATankToTheEnd() => Run("""
        units:
          T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
          O: {type: orifice, coefficient: 0.02 m^2.5/s}
          drain: {type: sink}
        streams: [T -> O -> drain]
        simulation: {end: 200 s, method: implicit-euler, step: 2 s}
        outputs: {h: T.level}
        """).EndsAt("h", 0, within: 1e-9);

    [TestMethod]
    [DataRow("auto")]
    [DataRow("bdf")]
    public void AnImplicitLawPassesItsJoint(string method) => Run("""
        units:
          m:
            type: equations
            variables: {h: 9 m, q: 3 L/s}
            equations: [1 m^2 * der(h) = -q, "h = if(q > 2 L/s, 1 m * (q / 1 L/s)^2, 2 m * q / 1 L/s)"]
        simulation: {end: 5000 s, every: 250 s}
        outputs: {h: m.h}
        """, $"simulation.method={method}").Follows("h", t => t < 2000 ? Math.Pow(3 - t / 2000, 2) : 4 * Math.Exp(1 - t / 2000)).TakesAtMost(500);

    [TestMethod]
    public void ALevelRestsOnTheFlatTopOfAPumpCurve() => Run("""
        units:
          well: {type: source, head: 0}
          P: {type: pump, curve: {0 L/s: 12.5 m, 5 L/s: 12.5 m, 10 L/s: 10 m}}
          T: {type: tank, area: 1 m^2}
          O: {type: orifice, coefficient: 0.001 m^2.5/s}
          drain: {type: sink}
        streams: [well -> P -> T -> O -> drain]
        simulation: {end: 2 h}
        outputs: {h: T.level, q: P.flow}
        """).EndsAt("h", 12.5).EndsAt("q", 0.001 * Math.Sqrt(12.5)).TakesAtMost(500);

    [TestMethod]
    public void AnEvacuatedDrumShowsWhatEnters() => Run("""
        components: [N2, O2]
        fluid: {model: gas, temperature: 300 K}
        units:
          A: {type: drum, volume: 1 m^3, initial: {pressure: 4 bar, mole_fraction: {N2: 1}}}
          B: {type: drum, volume: 1 m^3, initial: {pressure: 0}}
          O: {type: orifice, coefficient: 0.001 mol/(s*Pa^0.5)}
        streams: [A -> O -> B]
        simulation: {end: 600 s}
        outputs: {y: B.mole_fraction.N2}
        """).Follows("y", _ => 1);

    [TestMethod]
    public void ASetFlowIntoAValveWithNoCapacityFails() => Attempt("""
        units:
          feed: {type: source, flow: 1 L/s}
          V: {type: valve, kv: 0 m^3/h}
          drain: {type: sink}
        streams: [feed -> V -> drain]
        simulation: {end: 10 s}
        """).Ends(RunStatus.Failed, "shut valve");

    [TestMethod]
    public void AVaryingFieldThatTurnsNegativeIsAWarning() => Run("""
        units:
          A: {type: tank, area: 1 m^2, initial: {level: 2 m}}
          B: {type: tank, area: 1 m^2, initial: {level: 1 m}}
          O: {type: orifice, area: 1 cm^2 * (1 - t / 4 s)}
        streams: [A -> O -> B]
        simulation: {end: 10 s}
        """).Warns("'O.area' falls below 0");

    [TestMethod]
    public void RampsFromZeroIntoAMixerBalanceUnderAnImplicitMethod() => Run("""
        components: [A]
        units:
          strong: {type: source, flow: {linear: {10 s: 0, 110 s: 1 L/s}}, concentration: {A: 4 mol/m^3}}
          clean: {type: source, flow: {linear: {10 s: 0, 110 s: 3 L/s}}}
          M: {type: mixer}
          R: {type: cstr, volume: 100 L}
          drain: {type: sink}
        streams: [strong -> M -> R -> drain, clean -> M]
        simulation: {end: 110 s, method: rosenbrock}
        outputs: {c: R.concentration.A}
        """).EndsAt("c", 1 - Math.Exp(-2));
}
