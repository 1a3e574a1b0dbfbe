using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Events, and runs that end early.</summary>
[TestClass]
public sealed class EventTests
{
    // h = 1 + 0.01 t - 5e-5 t^2 is above 1.499 m only for 100 +- sqrt(20) s. A solver is exact on it and takes one long step.
    [TestMethod]
    public void ACrossingInsideOneStepIsFound()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: {linear: {0 s: 20 L/s, 200 s: 0}}}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [feed -> T -> P -> drain]
            events:
              - {name: alarm, when: T.level > 1.499 m}
            simulation: {end: 200 s, times: [200 s]}
            outputs: {h: T.level}
            """;
        var run = Run(Yaml).Fired("alarm", [95.52786], within: 0.01);
        IsNear(1.5, run["h"].Max);
    }
}
