using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>A fast lag follows a ramp exactly with any step, so only the totals can keep the steps short.</summary>
[TestClass]
public sealed class TotalTests
{
    private static readonly (string Flow, double Total)[] Laws =
    [
        ("sqrt(x.output)", 2 * Math.Pow(10, 1.5) / 3),
        ("max(0, x.output - 7.3)", 2.7 * 2.7 / 2),
        ("exp(-4 * (x.output - 6)^2)", Math.Sqrt(Math.PI) / 2),
        ("x.output^7", 1e8 / 8),
    ];

    [TestMethod]
    [DataRow("auto", 1e-6)]
    [DataRow("auto", 1e-9)]
    [DataRow("bdf", 1e-6)]
    [DataRow("bdf", 1e-9)]
    public void EachTotalHoldsToTheTolerance(string method, double tolerance)
    {
        foreach (var (flow, total) in Laws)
        {
            RunResult result = Run($$$"""
                units:
                  x: {type: lag, input: {linear: {0 s: 0, 10 s: 10}}, time: 1e-11 s}
                  feed: {type: source, flow: "1 m^3/s * {{{flow}}}"}
                  drain: {type: sink}
                streams: [feed -> drain]
                simulation: {end: 10 s, method: {{{method}}}, rtol: {{{tolerance}}}}
                outputs: [x.output]
                """).TakesAtMost(4000);
            IsNear(total, result.Account("volume").In, 20 * tolerance * total);
            Assert.IsEmpty(result.Warnings, flow);
        }
    }
}
