namespace Flowsheet.Tests.Cli;

[TestClass]
public class ExamplesCommandTests
{
    [TestMethod]
    public void TheListGivesEachExampleWithItsName()
    {
        string name = Plant.Parse(CommandLine.Run("examples", "three-tanks").Exits(0).Out).Name;
        Assert.MatchesRegex($"three-tanks +{name}\n", CommandLine.Run("examples").Exits(0).Out);
        Assert.Contains("Did you mean 'three-tanks'?", CommandLine.Run("examples", "three_tanks").Exits(2).Error);
    }

    [TestMethod]
    public void AnExampleWithATableSaysHowToGetIt()
    {
        using var space = new Workspace();
        var example = CommandLine.Run("examples", "storm-basin").Exits(0);
        Assert.Contains("flowsheet examples storm-basin.csv > storm-basin.csv", example.Error);
        space.Write(CommandLine.Run("examples", "storm-basin.csv").Exits(0).Out, "storm-basin.csv");
        CommandLine.Run("run", space.Write(example.Out)).Exits(0);
    }
}
