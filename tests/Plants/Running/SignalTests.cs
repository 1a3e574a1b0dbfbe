using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Signals, tables and switches in time.</summary>
[TestClass]
public sealed class SignalTests
{
    // A 10 s triangle of 0.1 m^3 every 600 s, a hundred times.
    [TestMethod]
    public void NoRepeatedDoseIsMissed()
    {
        const string Yaml = """
            units:
              dose: {type: source, flow: {linear: {0 s: 0, 5 s: 20 L/s, 10 s: 0}, repeat: 600 s}}
              T: {type: tank, area: 1 m^2}
            streams: [dose -> T]
            simulation: {end: 60000 s, times: [60000 s]}
            outputs: {V: T.volume}
            """;
        Run(Yaml).Has("V", [10], within: 1e-6);
    }

    // One second of feed in a quiet run, written as a signal and as a test on t.
    [TestMethod]
    [DataRow("auto")]
    [DataRow("bdf")]
    public void AShortPulseIsNotSteppedOver(string method)
    {
        const string Yaml = """
            units:
              a: {type: source, flow: {steps: {0 s: 0, 5000 s: 0.1 m^3/s, 5001 s: 0}}}
              b:
                type: source
                flow: if(t > 7000 s and t < 7001 s, 0.2 m^3/s, 0)
              T: {type: tank, area: 1 m^2}
            streams: [a -> T, b -> T]
            simulation: {end: 10000 s, times: [6000 s, 10000 s]}
            outputs: {V: T.volume}
            """;
        Run(Yaml, $"simulation.method={method}").Has("V", [0.1, 0.3], within: 3e-9);
    }
}
