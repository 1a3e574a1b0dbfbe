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
}
