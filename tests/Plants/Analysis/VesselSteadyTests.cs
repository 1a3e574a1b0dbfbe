namespace Flowsheet.Tests.Plants.Analysis;

[TestClass]
public class VesselSteadyTests : AnalysisTest
{
    /// <summary>h = (q / 0.01)², V = pi h³ / 3, and a = q / (q + k V).</summary>
    private const string EmptyCone = """
        parameters: {q: 10 L/s}
        components: [A]
        reactions: {r: {equation: A ->, k: 0.01 1/s}}
        units:
          feed: {type: source, flow: q, concentration: {A: 1 mol/m^3}}
          T: {type: tank, shape: cone, bottom_diameter: 0, top_diameter: 4 m, height: 2 m}
          O: {type: orifice, coefficient: 0.01 m^2.5/s}
          drain: {type: sink}
        streams: [feed -> T -> O -> drain, T.overflow -> drain]
        outputs: {h: T.level, a: T.concentration.A}
        """;

    [TestMethod]
    [DataRow("newton")]
    [DataRow("damped-newton")]
    [DataRow("broyden")]
    [DataRow("pseudo-transient")]
    public void NamedMethodsFillAnEmptyCone(string method)
    {
        var result = Ask("steady", EmptyCone, "--method", method);
        Near([1, 1 / (1 + Math.PI / 3)], [.. Outputs(result, "h"), .. Outputs(result, "a")]);
    }

    [TestMethod]
    public void ABranchFromAnEmptyConeIsOneCurve()
    {
        var branch = Ask("steady", EmptyCone, "--vary", "q", "--from", "0 L/s", "--to", "20 L/s")["branch"];
        double[] flows = Numbers(branch, point => point["parameter"]);
        Assert.AreEqual(0, Numbers(branch, point => point["piece"]).Max());
        Assert.IsLessThan(400, flows.Length);
        Near([0, 20], [flows[0], flows[^1]]);
        Near([.. flows.Select(q => Math.Min(2, q * q / 100))], Numbers(branch, point => point["outputs"]["h"]), absolute: 1e-6);
    }

    [TestMethod]
    [DataRow("steady")]
    [DataRow("linearize")]
    public void APumpThatEndsBelowItsPeakIsWarnedOf(string command)
    {
        // The curve peaks at 5 L/s and 12.5 m, where the orifice passes 3.5 L/s, or 7 L/s if twice as wide.
        const string Humped = """
            units:
              well: {type: source, head: 0}
              P: {type: pump, head: 10 m + 1000 s/m^2 * flow - 1e5 s^2/m^5 * flow^2}
              T: {type: tank, area: 1 m^2}
              O: {type: orifice, coefficient: 0.001 m^2.5/s}
              drain: {type: sink}
            streams: [well -> P -> T -> O -> drain]
            """;
        Assert.Contains("P runs below the flow at which its curve peaks", Try(command, Humped).Exits(0).Error);
        Assert.DoesNotContain("peaks", Try(command, Humped, "--set", "O.coefficient=0.002 m^2.5/s").Exits(0).Error);
    }

    [TestMethod]
    public void ASpillIsWarnedOfOnlyIfItLasts()
    {
        const string Spilling = """
            parameters: {q: 5 L/s}
            units:
              feed: {type: source, flow: q}
              upper: {type: tank, area: 10 m^2, initial: {level: 9 m}}
              O1: {type: orifice, coefficient: 0.02 m^2.5/s}
              lower: {type: tank, area: 1 m^2, height: 1 m}
              O2: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [feed -> upper -> O1 -> lower.top, lower -> O2 -> drain]
            simulation: {end: 1 h}
            """;
        Assert.Contains("lower overflows", Try("run", Spilling).Exits(0).Error);
        Assert.DoesNotContain("overflows", Try("steady", Spilling).Exits(0).Error);
        Assert.Contains("At steady state, lower overflows", Try("steady", Spilling, "--set", "q=15 L/s").Exits(0).Error);
    }
}
