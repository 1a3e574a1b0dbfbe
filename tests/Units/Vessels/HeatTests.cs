using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Vessels;

/// <summary>Energy balances.</summary>
[TestClass]
public sealed class HeatTests
{
    // An empty tank takes its feed's temperature at once. Two equal feeds at 300 and 360 K stop one after the other: a stopped inlet must not
    // disturb the mixer.
    [TestMethod]
    public void AnEmptyTankTakesItsFeedsTemperature()
    {
        const string Yaml = """
            fluid: {heat_capacity: 4184 J/(kg*K)}
            units:
              cold: {type: source, temperature: 300 K, flow: {steps: {0 s: 1 L/s, 200 s: 0}}}
              hot: {type: source, temperature: 360 K, flow: {steps: {0 s: 1 L/s, 100 s: 0}}}
              M: {type: mixer}
              T: {type: tank, area: 1 m^2}
            streams: [cold -> M -> T.top, hot -> M]
            simulation: {end: 300 s, times: [0.001 s, 150 s, 300 s]}
            outputs: {T: T.temperature, mixed: M.temperature}
            """;
        var run = Run(Yaml).Has("T", [330, 324, 320]);
        IsNear(300, run["mixed"].Values[1]);
        Assert.IsGreaterThanOrEqualTo(299.99, run["mixed"].Values[2]);
        Assert.IsLessThanOrEqualTo(360, run["mixed"].Values[2]);
    }
}
