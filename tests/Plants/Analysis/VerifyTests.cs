using Flowsheet.Tests.Cli;
using static System.FormattableString;

namespace Flowsheet.Tests.Plants.Analysis;

[TestClass]
public class VerifyTests : AnalysisTest
{
    private const string Washout = """
        components: [salt]
        units:
          water: {type: source, flow: 1 L/min}
          R: {type: cstr, volume: 1000 L, initial: {concentration: {salt: 35 g/L}}}
          sampler: {type: cstr, volume: 1 L}
          drain: {type: sink}
        streams: [water -> R -> sampler -> drain]
        simulation: {end: 4500 min, every: 100 min}
        outputs: {y: sampler.concentration.salt in g/L}
        """;

    private const string Draining = """
        units:
          T: {type: tank, area: 1 m^2, initial: {level: 4 m}}
          O: {type: orifice, coefficient: 0.01 m^2.5/s}
          drain: {type: sink}
        streams: [T -> O -> drain]
        simulation: {end: 390 s}
        outputs: {y: T.level}
        """;

    private static readonly string Decay = Equations("x: 1", "der(x) = -x", "simulation: {end: 4.5, every: 0.9}\noutputs: {y: m.x}");

    private static readonly string Lorenz = Equations(
        "x: 1, y: 1, z: 1", "der(x) = 10 * (y - x); der(y) = x * (28 - z) - y; der(z) = x * y - 8 / 3 * z", "simulation: {end: 60}");

    private static readonly (string Yaml, Func<double, double> Exact)[] Analytic =
    [
        (Washout, t => 35 / 0.999 * (Math.Exp(-t / 1000) - Math.Exp(-t))),
        (Draining, t => Math.Pow(2 - 0.005 * t, 2)),
        (Decay, t => Math.Exp(-t)),
        (Equations("x: 1, v: 0", "der(x) = v; der(v) = -x", "simulation: {end: 100}\noutputs: {y: der(m.x)}"), t => -Math.Sin(t)),
        (Equations("x: 0.01", "der(x) = x * (1 - x)", "simulation: {end: 20}\noutputs: {y: m.x}"), t => 1 / (1 + 99 * Math.Exp(-t))),
        (Equations("x: 1", "der(x) = -1e5 * (x - cos(t)) - sin(t)", "simulation: {end: 10}\noutputs: {y: m.x}"), Math.Cos),
        (Equations("x: 0", "der(x) = if(x < 1, 2 - x, 3 - x)", "simulation: {end: 5}\noutputs: {y: m.x}"), t => t < Math.Log(2) ? 2 - 2 * Math.Exp(-t) : 3 - 4 * Math.Exp(-t)),
    ];

    [TestMethod]
    [DataRow("1e-3", "auto")]
    [DataRow("1e-6", "auto")]
    [DataRow("1e-3", "bdf")]
    [DataRow("1e-6", "rosenbrock")]
    public void TheEstimateIsWithinAFactorOfTwoOfTheTrueError(string tolerance, string method)
    {
        foreach (var (yaml, exact) in Analytic)
        {
            var run = Ask("run", yaml, "--rtol", tolerance, "--method", method);
            double error = Numbers(run["time"]).Zip(Numbers(run["outputs"]["y"]), (time, value) => Math.Abs(value - exact(time))).Max();
            double estimate = (double)Try("verify", yaml, "--json", "--rtol", tolerance, "--method", method).Json["errors"]["y"]["absolute"];
            Assert.IsTrue(estimate <= 2 * error + 1e-13 && error <= 2 * estimate + 1e-13, $"{estimate} for {error} in\n{yaml}");
        }
    }

    [TestMethod]
    public void ACoarseStepIsNotTrustedAndTheAdviceWorks()
    {
        var result = Try("verify", Decay, "--json", "--method", "euler", "--step", "0.9").Exits(4).Json;
        Near([Math.Exp(-0.9) - 0.1, 0.9], [(double)result["errors"]["y"]["absolute"], (double)result["errors"]["y"]["time"]]);
        // Euler's greatest error here is about step / 2e.
        double step = (double)result["enough"]["step"];
        Assert.IsInRange(1e-3, 2 * Math.E * 1e-3, step);
        Try("verify", Decay, "--method", "euler", "--step", Invariant($"{step}")).Exits(0);
    }

    [TestMethod]
    public void ATighterDemandIsMetByTheToleranceAdvised()
    {
        var result = Try("verify", Washout, "--json", "--rtol", "1e-2", "--accept", "1e-8").Exits(4).Json;
        Try("verify", Washout, "--rtol", Invariant($"{(double)result["enough"]["rtol"]}"), "--accept", "1e-8").Exits(0);
        Near([1000], [(double)result["stiffness_ratio"]]);
    }

    [TestMethod]
    public void ChaosIsTrustedOnlyForAWhile()
    {
        Assert.Contains("references disagree", Try("verify", Lorenz).Exits(4).Error);
        Assert.IsTrue((bool)Ask("verify", Lorenz, "--set", "simulation.end=5")["trusted"]);
    }

    [TestMethod]
    public void ASlopeAtRestAndARunThatStopsAreTrusted()
    {
        Ask("verify", Exothermic.Replace("T: R.temperature", "slope: der(R.temperature)") + "\nsimulation: {end: 10 min, initial: steady}");
        Ask("verify", Draining + "\nevents: [{when: T.level < 1 m, stop: true}]");
    }

    [TestMethod]
    public void ARunThatFailsIsReportedAsThat() =>
        Assert.IsFalse((bool)Try("verify", Equations("x: 1", "der(x) = x^2", "simulation: {end: 2}"), "--json").Exits(3).Json["trusted"]);

    [TestMethod]
    public void TheErrorsAreWrittenAndDrawn()
    {
        using var folder = new Workspace();
        CommandLine.Run("verify", folder.Write(Washout), "--out", folder["out"]).Exits(0);
        Assert.AreEqual("errors.csv report.html result.json", folder.List("out"));
        Assert.Contains("Error of y", File.ReadAllText(folder["out/report.html"]));
    }
}
