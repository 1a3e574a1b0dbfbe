namespace Flowsheet.Tests.Plants.Networks;

/// <summary>FLOWSHEET_EFFORT=25 runs 1,000 seeds of each kind.</summary>
[TestClass]
public sealed class RandomNetworkTests
{
    private const int Seeds = 40;

    [TestMethod]
    public void WetNetworksCloseAndDoNotDependOnTheOrderOfTheFile()
    {
        foreach (int seed in Enumerable.Range(0, Seeds * Seeded.Effort)) Check(new WetPlant(seed), seed, Trial.Wet);
    }

    [TestMethod]
    public void HarshNetworksRunCloseAndAgreeWithATighterRun()
    {
        foreach (int seed in Enumerable.Range(0, Seeds * Seeded.Effort)) Check(new HarshPlant(seed), seed, Trial.Harsh);
    }

    [TestMethod]
    [DataRow(74, DisplayName = "a dead end beside a stalled pump")]
    [DataRow(75, DisplayName = "a valve that opens from zero into a shut section")]
    [DataRow(108, DisplayName = "round-off flows in an idle branch")]
    [DataRow(136, DisplayName = "levels that meet at the brim")]
    [DataRow(169, DisplayName = "a pump behind a pipe on a dry port")]
    [DataRow(224, DisplayName = "a pump between shut links")]
    [DataRow(225, DisplayName = "a circuit whose feed dies away")]
    [DataRow(228, DisplayName = "a pipe with cells between two heads")]
    [DataRow(237, DisplayName = "a dry tank before a network")]
    [DataRow(265, DisplayName = "a check valve between levels that have met")]
    [DataRow(330, DisplayName = "a trickle through a tiny dry tank")]
    [DataRow(337, DisplayName = "a stalled head")]
    [DataRow(412, DisplayName = "links in series whose flow dies away")]
    [DataRow(458, DisplayName = "a valve that barely opens behind an idle pump")]
    [DataRow(513, DisplayName = "a reaction in a tank a hair below empty")]
    [DataRow(564, DisplayName = "heads that are settled but for round-off")]
    [DataRow(781, DisplayName = "a sphere that stops overflowing")]
    [DataRow(905, DisplayName = "a reactant that is fed as fast as it is used")]
    public void HarshNetworksOfKindsThatAreHardToGetRight(int seed) => Check(new HarshPlant(seed), seed, Trial.Harsh);

    private static void Check<T>(T plant, int seed, Func<T, string> trial)
        where T : RandomPlant
    {
        string fault = trial(plant);
        Assert.IsNull(fault, $"Seed {seed}: {fault}\n{plant.Yaml()}");
    }
}
