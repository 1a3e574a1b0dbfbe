namespace Flowsheet.Tests.Cli;

[TestClass]
public class CheckCommandTests
{
    [TestMethod]
    public void CheckExplainsFlowsAndPrintsEquationsIfAsked()
    {
        using var space = new Workspace();
        string plant = space.Write(Samples.Washout), text = CommandLine.Run("check", plant).Exits(0).Out;
        Assert.Contains("No errors: 3 units, 2 streams", text);
        Assert.Contains("R -> drain", text);
        Assert.DoesNotContain("Equations", text);

        var json = CommandLine.Run("check", plant, "--json", "--equations").Exits(0).Json;
        Assert.HasCount(2, json["flows"].AsArray());
        Assert.HasCount(1, json["reductions"].AsArray());
        Assert.Contains("salt", json["equations"].ToJsonString());
    }

    [TestMethod]
    [DataRow("plant.svg", "feed → R")]
    [DataRow("plant.dot", "u0 -> u1;")]
    [DataRow("plant.mmd", "u1 --> u2")]
    public void TheDiagramsKindFollowsItsEnding(string name, string stream)
    {
        using var space = new Workspace();
        CommandLine.Run("check", space.Write(Samples.Washout), "--diagram", space[name]).Exits(0);
        Assert.Contains(stream, File.ReadAllText(space[name]));
    }
}
