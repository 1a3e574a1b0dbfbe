using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Control;

/// <summary>Controllers, switches, lags and delays.</summary>
[TestClass]
public sealed class ControlTests
{
    // An unreachable set point saturates the controller for 1000 s; it must leave its limit at once afterwards. Independent Radau run.
    [TestMethod]
    public void ASaturatedControllerDoesNotWindUp()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: LC.output}
              T: {type: tank, area: 1 m^2, initial: {level: 2 m}}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
              drain: {type: sink}
              LC:
                type: pid
                measure: T.level
                setpoint: {steps: {0 s: 3 m, 1000 s: 1 m}}
                gain: 0.02 m^2/s
                integral_time: 100 s
                bias: 10 L/s
                min: 0
                max: 20 L/s
            streams: [feed -> T -> O -> drain]
            simulation: {end: 2000 s, times: [900 s, 1010 s, 1100 s, 1300 s, 2000 s]}
            outputs: {h: T.level}
            """;
        var run = Run(Yaml).Has("h", [2, 1.8187268, 1.1353247, 1.0024766, 1]);
        IsNear(29.499977, run.Account("volume").In);
    }

    // x' = -x(t - 1) with x = 1 before the start, by the method of steps: 0, -1/2, -1/6 at t = 1, 2, 3.
    [TestMethod]
    public void ADelayInALoopFollowsTheMethodOfSteps()
    {
        const string Yaml = """
            check_dimensions: false
            units:
              m: {type: equations, variables: {x: 1}, equations: [der(x) = -late.output]}
              late: {type: delay, input: m.x, time: 1}
            simulation: {end: 3, every: 1}
            outputs: {x: m.x}
            """;
        Run(Yaml).Has("x", [1, 0, -0.5, -0.1666667]);
    }

    // Rises at 4 mm/s to 2 m, falls at 6 mm/s to 0.5 m: on at 250 s, and every 625 s after. The run stops itself.
    [TestMethod]
    public void AFloatSwitchCyclesAPump()
    {
        const string Yaml = """
            units:
              seep: {type: source, flow: 4 L/s}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              float: {type: switch, on_when: T.level > 2 m, off_when: T.level < 0.5 m}
              P: {type: pump, flow: 10 L/s, speed: float.output}
              sewer: {type: sink}
            streams: [seep -> T -> P -> sewer]
            events:
              - {name: enough, when: sewer.total.volume > 6 m^3, stop: true}
            simulation: {end: 3600 s, every: 600 s}
            outputs: {h: T.level}
            """;
        var run = Run(Yaml).Fired("float.on", [250, 875, 1500], within: 0.001).Fired("float.off", [500, 1125], within: 0.001);
        AreNear([0, 600, 1200, 1600], run.Time, within: 0.001);
        IsNear(1.4, run["h"].Values[3]);
    }

    [TestMethod]
    public void ProportionalControlLeavesAnOffset()
    {
        Run("""
            units:
              feed: {type: source, flow: LC.output}
              T: {type: tank, area: 1 m^2}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
              drain: {type: sink}
              LC: {type: pid, measure: T.level, setpoint: 2 m, gain: 0.03 m^2/s}
            streams: [feed -> T -> O -> drain]
            simulation: {end: 200 s, every: 20 s}
            outputs: {h: T.level}
            """)
            .Follows("h", t => 1.5 - 1.5 * Exp(-t / 25));
    }

    // A ramp of 1 m/s: P = -2 t, I = -t^2 / 10, and D = -10 (1 - exp(-t / 0.5 s)). The set point steps by 1 m at 3 s.
    [TestMethod]
    public void DerivativeActionSeesTheMeasureButNotTheSetPoint()
    {
        Run("""
            units:
              C: {type: pid, measure: 5 m + t * 1 m/s, setpoint: {steps: {0 s: 5 m, 3 s: 6 m}}, gain: 2 1/m, integral_time: 10 s, derivative_time: 5 s, bias: 1}
            simulation: {end: 6 s, every: 0.5 s}
            outputs: {u: C.output}
            """)
            .Follows("u", t => 1 - 2 * t - t * t / 10 - 10 * (1 - Exp(-2 * t)) + (t < 3 ? 0 : 2 + (t - 3) / 5));
    }

    // At the limit, I settles where e / 10 s = (e + I - 1) / 2 s, at -0.6. It shows when the error drops to 1.
    [TestMethod]
    public void TheTrackingTimeSetsHowFarTheIntegralWinds()
    {
        Run("""
            units:
              C: {type: pid, measure: 0, setpoint: {steps: {0 s: 2, 100 s: 1}}, gain: 1, integral_time: 10 s, tracking_time: 2 s, max: 1}
            simulation: {end: 103 s, times: [50 s, 100 s, 103 s]}
            outputs: {u: C.output}
            """)
            .Has("u", [1, 0.4, 0.7]);
    }

    // q = 10 L/s u and u = 0.1 (5 - q) + I form an algebraic loop: q = 5 - 2.5 exp(-t / 20 s).
    [TestMethod]
    public void AControllerMayActOnAFlowWithNoLagBetween()
    {
        Run("""
            units:
              main: {type: source, pressure: 1 barg}
              V: {type: valve, kv: 10 L/s, opening: FC.output}
              drain: {type: sink}
              FC: {type: pid, measure: V.flow, setpoint: 5 L/s, gain: 0.1 s/L, integral_time: 10 s, min: 0, max: 1}
            streams: [main -> V -> drain]
            simulation: {end: 100 s, every: 10 s}
            outputs: {q: V.flow in L/s}
            """)
            .Follows("q", t => 5 - 2.5 * Exp(-t / 20));
    }

    [TestMethod]
    public void ALagStartsAtItsInputUnlessToldOtherwise()
    {
        Run("""
            units:
              ramp: {type: lag, input: 300 K + t * 1 K/s, time: 10 s}
              step: {type: lag, input: 2 m, time: 10 s, initial: 5 m}
            simulation: {end: 50 s, every: 5 s}
            outputs: {ramp: ramp.output - 300 K, step: step.output}
            """)
            .Follows("ramp", t => t - 10 + 10 * Exp(-t / 10))
            .Follows("step", t => 2 + 3 * Exp(-t / 10));
    }

    [TestMethod]
    public void ADelayPassesOnJumpsAndShortPulses()
    {
        Run("""
            units:
              dose: {type: source, flow: {steps: {0 s: 0, 100 s: 1 m^3/s, 101 s: 0}}}
              drain: {type: sink}
              late: {type: delay, input: dose.flow, time: 500 s, initial: 2 L/s}
              later: {type: delay, input: late.output, time: 1000 s}
              echo: {type: source, flow: later.output}
              T: {type: tank, area: 1 m^2}
            streams: [dose -> drain, echo -> T]
            simulation: {end: 5000 s, times: [499 s, 500 s, 600 s, 601 s, 5000 s]}
            outputs: {late: late.output, V: T.volume}
            """)
            .Has("late", [0.002, 0, 1, 0, 0])
            .EndsAt("V", 4);
    }

    [TestMethod]
    [DataRow("2 s", 2)]
    [DataRow("0.01 s", 0.01)]
    [DataRow("0 s", 0)]
    public void ADelayFollowsASmoothInput(string time, double seconds)
    {
        const string Yaml = """
            units:
              late: {type: delay, input: sin(t / 1 s), time: 1 s}
            simulation: {end: 20 s, every: 0.7 s}
            outputs: {y: late.output}
            """;
        Run(Yaml, $"late.time={time}").Follows("y", t => Sin(Max(0, t - seconds)));
    }

    // It warms at 0.1 K/s and cools at 0.1 K/s.
    [TestMethod]
    public void AThermostatMayStartOn()
    {
        var run = Run("""
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            units:
              R: {type: cstr, volume: 10 L, heat: 8 kW * stat.output - 4 kW, initial: {temperature: 50 degC}}
              stat: {type: switch, on_when: R.temperature < 48 degC, off_when: R.temperature > 52 degC, initial: on}
            simulation: {end: 150 s}
            outputs: {on: stat.output}
            """)
            .Fired("stat.off", [20, 100])
            .Fired("stat.on", [60, 140]);
        IsNear(70 / 150.0, run["on"].Mean);
    }

    // The jacket must pass the 80 kW that warm the feed, over 20 K.
    [TestMethod]
    public void ATemperatureLoopMayBeWrittenInCelsius()
    {
        Run("""
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            units:
              f: {type: source, flow: 1 L/s, temperature: 20 degC}
              R: {type: cstr, volume: 100 L, jacket: {ua: 4 kW/K, temperature: TC.output}, initial: {temperature: 20 degC}}
              d: {type: sink}
              TC: {type: pid, measure: R.temperature, setpoint: 40 degC, gain: 3, integral_time: 50 s, derivative_time: 5 s, bias: 20 degC, min: 5 degC, max: 90 degC}
            streams: [f -> R -> d]
            simulation: {end: 1 h}
            outputs: {T: R.temperature in degC, u: TC.output in degC}
            """)
            .EndsAt("T", 40).EndsAt("u", 60);
    }

    // The level moves at 1 cm/s, and goes on for 10 s past each limit.
    [TestMethod]
    public void ASwitchOnADelayedLevelOvershootsItsBand()
    {
        Run("""
            units:
              sw: {type: switch, on_when: late.output < 1 m, off_when: late.output > 1.2 m}
              f: {type: source, flow: sw.output * 20 L/s}
              T: {type: tank, area: 1 m^2, initial: {level: 1.1 m}}
              P: {type: pump, flow: 10 L/s}
              d: {type: sink}
              late: {type: delay, input: T.level, time: 10 s}
            streams: [f -> T -> P -> d]
            simulation: {end: 200 s}
            outputs: {h: T.level}
            """)
            .Fired("sw.on", [20, 100, 180])
            .Fired("sw.off", [60, 140]);
    }
}
