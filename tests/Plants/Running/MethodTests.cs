using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Each method, on problems with published answers.</summary>
[TestClass]
public sealed class MethodTests
{
    // Bequette, 'Process Dynamics', table 4.2: explicit Euler oscillates at a step of 6, implicit Euler does not.
    [TestMethod]
    public void EulersMethodsMatchThePrintedTable()
    {
        const string Yaml = """
            parameters: {tau: 5 s}
            units:
              model: {type: equations, variables: {x: 4 m}, equations: [der(x) = -x / tau]}
            simulation: {end: 24 s, every: 6 s}
            outputs: {x: model.x}
            """;
        Run(Yaml).Has("x", [4, 1.2048, 0.3629, 0.1093, 0.0329], within: 6e-5);
        Run(Yaml, "simulation.method=euler", "simulation.step=6 s").Has("x", [4, -0.8, 0.16, -0.032, 0.0064], within: 6e-5);
        Run(Yaml, "simulation.method=implicit-euler", "simulation.step=6 s").Has("x", [4, 1.8182, 0.8264, 0.3757, 0.1708], within: 6e-5);
    }

    // At z = -0.9. The closure stays at round-off, while the audit shows the error of the step.
    [TestMethod]
    [DataRow("euler", 0.1)]
    [DataRow("implicit-euler", 1 / 1.9)]
    [DataRow("midpoint", 0.505)]
    [DataRow("rk4", 0.4108375)]
    public void AFixedStepMultipliesByTheMethodsPolynomial(string method, double factor)
    {
        var run = Example("washout", $"simulation.method={method}", "simulation.step=900 min", "simulation.every=900 min").Attempt().Closes(1e-12)
            .Follows("c", t => 35 * Pow(factor, t / 900), within: 3.5e-8);
        if (method == "euler") Assert.IsGreaterThan(0.01, run.Balance.Audit);
    }

    [TestMethod]
    [DataRow("rk45", 2e-5)]
    [DataRow("rk23", 2e-5)]
    [DataRow("rosenbrock", 2e-5)]
    [DataRow("bdf", 2e-5)]
    [DataRow("rk4", 1e-3)]
    [DataRow("midpoint", 1e-3)]
    [DataRow("euler", 1e-3)]
    [DataRow("implicit-euler", 1e-3)]
    public void EveryMethodAdaptsThroughAnOverflowAndADryTank(string method, double within)
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: {steps: {0 s: 20 L/s, 200 s: 0}}, concentration: {dye: 1 g/L}}
              T: {type: tank, area: 1 m^2, height: 1 m, initial: {level: 1 m}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [feed -> T -> O -> drain, T.overflow -> drain]
            simulation: {end: 500 s, every: 50 s}
            outputs: {h: T.level, c: T.concentration.dye}
            """;
        Run(Yaml, $"simulation.method={method}")
            .Follows("h", t => Pow(Clamp(2 - t / 200, 0, 1), 2), within)
            .Follows("c", t => 1 - Exp(-Min(t, 200) / 50), within)
            .TakesAtMost(20000);
    }

    // The reference solution of ROBER in the Test Set for IVP Solvers (Bari).
    [TestMethod]
    [DataRow("auto")]
    [DataRow("rosenbrock")]
    [DataRow("bdf")]
    public void RobertsonsProblemMatchesTheTestSet(string method)
    {
        Example("robertson", $"simulation.method={method}").Attempt().Closes()
            .EndsAt("A", 2.08334015e-8, within: 2e-12).EndsAt("B", 8.33336077e-14, within: 8e-18).EndsAt("C", 0.99999997917);
    }

    // The reference solution of POLLU in the Test Set for IVP Solvers (Bari).
    [TestMethod]
    [DataRow("auto")]
    [DataRow("rosenbrock")]
    [DataRow("bdf")]
    public void AirPollutionMatchesTheTestSet(string method)
    {
        double[] published =
        [
            0.056462555, 0.13424841, 4.1397343e-9, 0.0055231402, 2.0189773e-7, 1.4645419e-7, 0.077842491, 0.32450754, 0.0074940134, 1.6222932e-8,
            1.1358638e-8, 0.002230506, 0.00020871629, 1.396921e-5, 0.0089648849, 4.3528464e-18, 0.0068992197, 0.0001007803, 1.7721465e-6, 5.6829433e-5,
        ];
        var run = Example("air-pollution", $"simulation.method={method}").Attempt().Closes();
        for (int i = 0; i < published.Length; i++) run.EndsAt(run.Outputs[i].Name, published[i], within: 1e-5 * published[i]);
    }
}
