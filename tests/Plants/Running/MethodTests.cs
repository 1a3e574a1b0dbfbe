using static Flowsheet.Tests.Plants.Plants;
using static System.Math;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Each method, on problems with published answers.</summary>
[TestClass]
public sealed class MethodTests
{
    private static readonly string[] Species = "NO2 NO O3P O3 HO2 OH HCHO CO ALD MEO2 C2O3 CO2 PAN CH3O HNO3 O1D SO2 SO4 NO3 N2O5".Split();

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
        const string Yaml = """
            check_dimensions: false
            components: [A, B, C]
            reactions:
              r1: {equation: A -> B, k: 0.04}
              r2: {equation: 2 B -> B + C, k: 3e7}
              r3: {equation: B + C -> A + C, k: 1e4}
            units:
              pot: {type: cstr, volume: 1, initial: {concentration: {A: 1}}}
            simulation: {end: 1e11, times: [1e11], rtol: 1e-9, atol: 1e-20}
            outputs:
              A: pot.concentration.A
              B: pot.concentration.B
              C: pot.concentration.C
            """;
        Run(Yaml, $"simulation.method={method}").EndsAt("A", 2.08334015e-8, within: 2e-12).EndsAt("B", 8.33336077e-14, within: 8e-18).EndsAt("C", 0.99999997917);
    }

    // The reference solution of POLLU in the Test Set for IVP Solvers (Bari).
    [TestMethod]
    [DataRow("auto")]
    [DataRow("rosenbrock")]
    [DataRow("bdf")]
    public void AirPollutionMatchesTheTestSet(string method)
    {
        const string Yaml = """
            check_dimensions: false
            components: [NO2, NO, O3P, O3, HO2, OH, HCHO, CO, ALD, MEO2, C2O3, CO2, PAN, CH3O, HNO3, O1D, SO2, SO4, NO3, N2O5]
            reactions:
              r1: {equation: NO2 -> NO + O3P, k: 0.35}
              r2: {equation: NO + O3 -> NO2, k: 26.6}
              r3: {equation: HO2 + NO -> NO2 + OH, k: 12300}
              r4: {equation: HCHO -> 2 HO2 + CO, k: 0.00086}
              r5: {equation: HCHO -> CO, k: 0.00082}
              r6: {equation: HCHO + OH -> HO2 + CO, k: 15000}
              r7: {equation: ALD -> MEO2 + HO2 + CO, k: 0.00013}
              r8: {equation: ALD + OH -> C2O3, k: 24000}
              r9: {equation: C2O3 + NO -> NO2 + MEO2 + CO2, k: 16500}
              r10: {equation: C2O3 + NO2 -> PAN, k: 9000}
              r11: {equation: PAN -> C2O3 + NO2, k: 0.022}
              r12: {equation: MEO2 + NO -> CH3O + NO2, k: 12000}
              r13: {equation: CH3O -> HCHO + HO2, k: 1.88}
              r14: {equation: NO2 + OH -> HNO3, k: 16300}
              r15: {equation: O3P -> O3, k: 4.8e6}
              r16: {equation: O3 -> O1D, k: 0.00035}
              r17: {equation: O3 -> O3P, k: 0.0175}
              r18: {equation: O1D -> 2 OH, k: 1e8}
              r19: {equation: O1D -> O3P, k: 4.44e11}
              r20: {equation: SO2 + OH -> SO4 + HO2, k: 1240}
              r21: {equation: NO3 -> NO, k: 2.1}
              r22: {equation: NO3 -> NO2 + O3P, k: 5.78}
              r23: {equation: NO2 + O3 -> NO3, k: 0.0474}
              r24: {equation: NO3 + NO2 -> N2O5, k: 1780}
              r25: {equation: N2O5 -> NO3 + NO2, k: 3.12}
            units:
              pot: {type: cstr, volume: 1, initial: {concentration: {NO: 0.2, O3: 0.04, HCHO: 0.1, CO: 0.3, ALD: 0.01, SO2: 0.007}}}
            simulation: {end: 60, times: [60], rtol: 1e-9, atol: 1e-20}
            """;
        double[] published =
        [
            0.056462555, 0.13424841, 4.1397343e-9, 0.0055231402, 2.0189773e-7, 1.4645419e-7, 0.077842491, 0.32450754, 0.0074940134, 1.6222932e-8,
            1.1358638e-8, 0.002230506, 0.00020871629, 1.396921e-5, 0.0089648849, 4.3528464e-18, 0.0068992197, 0.0001007803, 1.7721465e-6, 5.6829433e-5,
        ];
        var run = Run(Yaml, $"simulation.method={method}");
        foreach (var (name, value) in Species.Zip(published)) run.EndsAt($"pot.concentration.{name}", value, within: 1e-5 * value);
    }
}
