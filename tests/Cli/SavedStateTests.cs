using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Cli;

/// <summary><c>run --save-state</c> and <c>--from-state</c>.</summary>
[TestClass]
public sealed class SavedStateTests : IDisposable
{
    private readonly Workspace space = new();

    private string State => space["state.json"];

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void ARunInThreeLegsFollowsTheExactSolution()
    {
        Assert.Contains("Saved the state at 2 min", Run(Samples.Washout, "--save-state", State).Exits(0).Error);
        Run(Samples.Washout, "--from-state", State, "--save-state", State, "--set", "simulation.end=3 min").Exits(0);
        var json = Run(Samples.Washout, "--from-state", State, "--set", "simulation.end=5 min", "--json", "--repeat", "2").Exits(0).Json;

        Assert.AreEqual("[3,4,5]", json["time"].ToJsonString());
        AreNear([Math.Exp(-3), Math.Exp(-4), Math.Exp(-5)], [.. json["outputs"]["c"].AsArray().GetValues<double>()]);
        var salt = json["balance"]["plant"]["salt"];
        IsNear(1e-3 * Math.Exp(-3), (double)salt["initial"]);
        IsNear(1e-3 * (Math.Exp(-3) - Math.Exp(-5)), (double)salt["out"]);
        Assert.AreEqual("plant.yaml state.json", space.List());
    }

    [TestMethod]
    public void AnInterruptedRunIsCarriedOnToItsEnd()
    {
        CommandLine.Run(new CancellationToken(true), "run", space.Write(Samples.Filling), "--save-state", State).Exits(130);
        IsNear(200, (double)Run(Samples.Filling, "--from-state", State, "--json").Exits(0).Json["summary"]["h"]["final"]);
    }

    [TestMethod]
    public void AStateThatDoesNotFitIsRefusedWithTheNamesThatDiffer()
    {
        Run(Samples.Washout, "--save-state", State).Exits(0);
        string error = Run(Samples.Washout.Replace("salt", "sugar"), "--from-state", State, "--set", "simulation.end=3 min").Exits(2).Error;
        Assert.MatchesRegex(@"R\.\S*salt", error);
        Assert.MatchesRegex(@"R\.\S*sugar", error);
    }

    [TestMethod]
    public void AStateFromTheEndNeedsALaterEnd()
    {
        Run(Samples.Washout, "--save-state", State).Exits(0);
        Assert.Contains("a later time", Run(Samples.Washout, "--from-state", State).Exits(2).Error);
    }

    [TestMethod]
    public void AFailedRunLeavesTheEarlierStateAlone()
    {
        space.Write("earlier", "state.json");
        Assert.Contains("was not written", Run(Samples.BlowUp, "--save-state", State).Exits(3).Error);
        Assert.AreEqual("earlier", File.ReadAllText(State));
        Assert.AreEqual("plant.yaml state.json", space.List());
    }

    [TestMethod]
    [DataRow("--save-state", "plant.yaml", "the flowsheet itself")]
    [DataRow("--save-state", "flows.csv", "which the flowsheet reads")]
    [DataRow("--save-state", "out/result.json", "which --out writes")]
    [DataRow("--save-state", "flows.csv/state.json", "not a folder")]
    [DataRow("--from-state", "missing.json", "missing.json")]
    [DataRow("--from-state", "flows.csv", "flows.csv")]
    public void ABadPathIsRefusedBeforeTheRun(string option, string file, string words)
    {
        space.Write("time [min],Q [L/min]\n0,1\n9,2\n", "flows.csv");
        string plant = Samples.Washout.Replace("1 L/min", "flows.Q") + "\ntables: {flows: {file: flows.csv}}";
        CommandLine refused = Run(plant, option, space[file], "--out", space["out"]).Exits(2);
        Assert.Contains(words, refused.Error);
        Assert.AreEqual("", refused.Out);
    }

    private CommandLine Run(string yaml, params string[] options) => CommandLine.Run(["run", space.Write(yaml), .. options]);
}
