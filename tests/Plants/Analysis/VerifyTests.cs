using Flowsheet.Analysis;
using Flowsheet.Cli;
using Flowsheet.Cli.Reports;
using Flowsheet.Cli.Writing;
using Flowsheet.Solver.Modeling;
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
    public void ATimeLimitEndsARunThatWouldNotEnd() =>
        Assert.AreEqual("failed", (string)Try("verify", Samples.Endless, "--json", "--time-limit", "50ms").Exits(3).Json["status"]);

    [TestMethod]
    public void ATimeLimitCoversTheReferencesToo()
    {
        // Two steps make the run, but the references must follow 160,000 cycles.
        var result = Try("verify", Samples.Endless, "--set", "simulation.end=1e6 s", "--method", "implicit-euler", "--step", "5e5 s", "--time-limit", "0.2s").Exits(3);
        Assert.Contains("could not be checked in time", result.Out);
        Assert.Contains("the time limit came during the reference", result.Error);
    }

    [TestMethod]
    public void AFinalValueFarUnderItsPeakIsWarnedOfUntilItHolds()
    {
        string decayed = Equations("x: 1", "der(x) = -x", "simulation: {end: 25}\noutputs: {y: m.x}");
        double trueError = Math.Abs((double)Ask("run", decayed)["summary"]["y"]["final"] / Math.Exp(-25) - 1);

        var result = Ask("verify", decayed);
        Assert.IsTrue((bool)result["trusted"]);
        Assert.MatchesRegex(@"final value of 'y' is far less accurate.*reference has 1\.38\de-11", (string)result["warnings"][0]);
        Near([trueError], [(double)result["errors"]["y"]["final_relative"]], relative: 0.01);

        Assert.IsEmpty(Ask("verify", decayed, "--atol", "1e-18")["warnings"].AsArray());
        Assert.IsEmpty(Ask("verify", Decay)["warnings"].AsArray());
    }

    [TestMethod]
    public void AWarningOfThePhysicsIsRepeatedBesideTheVerdict()
    {
        // x = exp(-t) passes a limit of 0.5 at ln 2.
        const string Warning = @"At t = 0\.6931\d* s, x is under its limit\.";
        var plant = Plant.Parse(Decay);
        var model = plant.Source.Compile(extend: equations =>
            equations.Limits.Add(new Limit(0.5 - equations.Outputs[0].Value, new Origin("m", "limit", default), _ => "x is under its limit")));
        var report = new VerifyReport(plant, new Verification(model, new VerifyOptions()).Run(), accept: 1e-3);

        using StringWriter summary = new() { NewLine = "\n" }, page = new(), text = new();
        report.Summarise(new Terminal(summary, summary, () => default));
        report.Page().Write(page, "plant.yaml", new Dictionary<string, string>());
        using var json = new JsonWriter(text);
        report.WriteJson(json.Object());
        json.End();

        Assert.MatchesRegex($@"may not be physically possible\.\n  {Warning}", summary.ToString());
        Assert.Contains("not that they describe your plant", summary.ToString());
        Assert.MatchesRegex($"(?s)may not be physically possible.*{Warning}", page.ToString());
        Assert.MatchesRegex($"\"trusted\":true.*\"physics_warnings\":.\"{Warning}", text.ToString());
    }

    [TestMethod]
    public void TheErrorsAreWrittenAndDrawn()
    {
        using var folder = new Workspace();
        CommandLine.Run("verify", folder.Write(Washout), "--out", folder["out"]).Exits(0);
        Assert.AreEqual("errors.csv report.html result.json", folder.List("out"));
        Assert.Contains("Error of y", File.ReadAllText(folder["out/report.html"]));
    }
}
