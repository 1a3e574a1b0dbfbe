using System.Text.Json.Nodes;
using Flowsheet.Tests.Cli;

namespace Flowsheet.Tests.Plants.Analysis;

[TestClass]
public class BranchTests : AnalysisTest
{
    [TestMethod]
    public void AReactorHasTwoFoldsAndAHopfPoint()
    {
        var result = Vary(Exothermic, "coolant", "46.85 degC", "290 K");
        Near([298.08045728172 - 273.15, 303.22927203809 - 273.15], Numbers(result["folds"]), absolute: 1e-6);
        Near([306.21986893523 - 273.15], Numbers(result["hopf"]), absolute: 1e-6);
        Near([46.85, 16.85], [Parameters(result)[0], Parameters(result)[^1]]);
    }

    [TestMethod]
    public void ACurveThatLeavesTheRangeIsPickedUpAgain()
    {
        var result = Vary(Exothermic, "coolant", "300 K", "310 K");
        Near([303.22927203809, 306.21986893523], [.. Numbers(result["folds"]), .. Numbers(result["hopf"])], absolute: 1e-6);
    }

    [TestMethod]
    [DataRow("x^2 + b^2 = 1", new[] { -1.0, 1 })]
    [DataRow("der(x) = b - x^2", new[] { 0.0 })]
    [DataRow("der(x) = b * x - x^3", new double[0])]
    [DataRow("der(x) = b * x - x^2", new double[0])]
    public void FoldsAreFoundOnClosedCurvesButNotWhereCurvesCross(string equation, double[] folds) =>
        Near(folds, Numbers(Vary(Equations("x: 1", equation, "parameters: {b: 1}"), "b", "-2", "2")["folds"]), absolute: 1e-8);

    [TestMethod]
    public void TheBrusselatorStartsToOscillateAtTwo() =>
        Near([2], Numbers(Vary(Equations("x: 1, y: 1", "der(x) = 1 - (b + 1) * x + x^2 * y; der(y) = b * x - x^2 * y", "parameters: {b: 1}"), "b", "1", "3")["hopf"]), 1e-8);

    [TestMethod]
    [DataRow("q")]
    [DataRow("{steps: {0 s: q, 1 s: 2 * q}}")]
    public void ABranchTurnsTheCornerWhereATankOverflows(string flow)
    {
        var result = Vary(DrainedTank.Replace("flow: q", $"flow: {flow}"), "q", "0", "20 L/s");
        double[] flows = Parameters(result);
        Near([0, 20], [flows[0], flows[^1]]);
        Near([.. flows.Select(q => Math.Min(1, q * q / 100))], Numbers(result["branch"], point => point["outputs"]["h"]), absolute: 1e-6);
        Assert.IsEmpty(Numbers(result["folds"]));
    }

    [TestMethod]
    public void AClosedVesselHoldsWhatItStartsWithAlongTheBranch()
    {
        var byRate = Vary(ClosedBatch, "k", "1 1/s", "9 1/s");
        Near([.. Parameters(byRate).Select(k => 2 / (k + 1))], Numbers(byRate["branch"], point => point["outputs"]["A"]));
        var byStart = Vary(ClosedBatch, "start", "1 mol/m^3", "9 mol/m^3");
        Near([.. Parameters(byStart).Select(start => start / 4)], Numbers(byStart["branch"], point => point["outputs"]["A"]));
    }

    [TestMethod]
    public void ABadRangeIsRefused()
    {
        Assert.Contains("go together", Try("steady", Exothermic, "--vary", "coolant").Exits(2).Error);
        Assert.Contains("'coolant'", Try("steady", Exothermic, "--vary", "colant", "--from", "1 K", "--to", "2 K").Exits(2).Error);
        Assert.Contains("temperature", Try("steady", Exothermic, "--vary", "coolant", "--from", "290 K", "--to", "2 m").Exits(2).Error);
        Assert.Contains("the same", Try("steady", Exothermic, "--vary", "coolant", "--from", "290 K", "--to", "290 K").Exits(2).Error);
    }

    [TestMethod]
    public void TheBranchIsWrittenAndDrawn()
    {
        using var folder = new Workspace();
        CommandLine.Run("steady", folder.Write(Exothermic), "--vary", "coolant", "--from", "290 K", "--to", "320 K", "--out", folder["out"]).Exits(0);
        Assert.AreEqual("branch.csv report.html result.json states.csv", folder.List("out"));
        Assert.AreEqual("coolant [K],T [K],stable,piece", File.ReadLines(folder["out/branch.csv"]).First());
        Assert.Contains("2 folds and 1 Hopf point", File.ReadAllText(folder["out/report.html"]));
    }

    private static JsonNode Vary(string yaml, string name, string from, string to) => Ask("steady", yaml, "--vary", name, "--from", from, "--to", to);

    private static double[] Parameters(JsonNode result) => Numbers(result["branch"], point => point["parameter"]);
}
