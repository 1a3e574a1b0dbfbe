using System.Globalization;
using System.Text.RegularExpressions;

namespace Flowsheet.Tests.Plants.Networks;

/// <summary>FLOWSHEET_EFFORT=25 runs 25 times as many seeds of each kind.</summary>
[TestClass]
public sealed class RandomNetworkTests
{
    private const int Seeds = 40;

    public static IEnumerable<string> HardPlants => Docs.Repository.Files("tests/Plants/Networks/Hard", "*.yaml");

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
    public void PassivePlantsObeyPhysics()
    {
        foreach (int seed in Enumerable.Range(0, Seeds / 2 * Seeded.Effort)) Check(new PassivePlant(seed), seed, _ => Physics.All(seed));
    }

    // Otherwise the test of hydrostatics would test nothing.
    [TestMethod]
    public void MostPassivePlantsComeToRest()
    {
        PassivePlant[] plants = [.. Enumerable.Range(0, 10).Select(seed => new PassivePlant(seed))];
        Assert.IsGreaterThan(5, plants.Count(plant => Physics.IsAtRest(plant, Trial.Run(plant.Yaml()))));
    }

    [TestMethod]
    [DynamicData(nameof(HardPlants))]
    public void PlantsOfKindsThatAreHardToGetRight(string file)
    {
        string yaml = Docs.Repository.Read(file);
        var volumes = Regex.Matches(yaml, @"(tank\d+)=(\S+)")
            .ToDictionary(found => found.Groups[1].Value, found => double.Parse(found.Groups[2].Value, CultureInfo.InvariantCulture));
        var typical = Regex.Matches(yaml, @"(tank\d+)\.(volume|amount\.A)")
            .DistinctBy(found => found.Value)
            .ToDictionary(found => found.Value, found => volumes[found.Groups[1].Value]);
        Assert.IsNotEmpty(typical);
        Assert.IsNull(Trial.Harsh(yaml, typical));
    }

    private static void Check<T>(T plant, int seed, Func<T, string> trial)
        where T : RandomPlant
    {
        string fault = trial(plant);
        Assert.IsNull(fault, $"Seed {seed}: {fault}\n{plant.Yaml()}");
    }
}
