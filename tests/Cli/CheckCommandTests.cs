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
    public void CheckShowsHowEachTableWasRead()
    {
        using var space = new Workspace();
        space.Write("Q [L/min],stamp\n1,2024-03-01 08:01\n,2024-03-01 08:02\n2,2024-03-01 08:04\n3,2024-03-01 08:05\n", "log.csv");
        space.Write("stamp,c [g/L]\n2024-03-01 08:00,1\n2024-03-01 08:02,0.1\n", "lab.csv");
        string plant = space.Write(Samples.Washout.Replace("1 L/min", "pump.Q")
            + "\ntables: {pump: {file: log.csv, hold: true}}\nfit: {data: lab.csv, estimate: [R.volume]}");

        var tables = CommandLine.Run("check", plant, "--json").Exits(0).Json["tables"];
        Assert.AreEqual(
            """[{"name":"Q","measure":"L/min","time_column":"stamp","from":1,"to":5,"values":3,"gaps":1,"longest_interval":3}]""",
            tables[0]["columns"].ToJsonString());
        Assert.AreEqual(("fit", 2), ((string)tables[1]["name"], (int)tables[1]["columns"][0]["to"]));

        string text = CommandLine.Run("check", plant).Out;
        Assert.Contains("t = 0 is 2024-03-01 08:00", text);
        Assert.MatchesRegex(@"Q +L/min +stamp +1 +5 +3 +1 +3\n", text);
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
