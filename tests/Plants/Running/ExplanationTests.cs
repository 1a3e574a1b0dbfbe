using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>What 'check' says of a sound plant, and of one whose flows are set too seldom or too often.</summary>
[TestClass]
public sealed class ExplanationTests
{
    [TestMethod]
    public void AFullVesselsVolumeIsDifferentiatedToFindItsOutflow()
    {
        var explained = Example("washout").Explain();
        Assert.AreEqual("R's constant volume was differentiated once to find the flow from R to drain.", explained.Reductions.Single());
        Assert.AreEqual("the constant volume of R", explained.Flows.Single(flow => flow.Stream == "R -> drain").SetBy);
        Assert.AreEqual("R.amount.salt", explained.States.Single(state => !state.Contains("total")));
    }

    [TestMethod]
    [DataRow("three-tanks", "T1 -> O1", "O1")]
    [DataRow("three-tanks", "O3 -> drain", "O3")]
    [DataRow("three-tanks", "feed2 -> T2", "feed2")]
    [DataRow("sump", "sump -> P", "set flow of P")]
    [DataRow("overflow-cascade", "T1.overflow -> T2.top", "overflow of T1")]
    [DataRow("overflow-constant-volume", "T1 -> T2.top", "constraint")]
    public void EachFlowIsTracedToWhatSetsIt(string example, string stream, string setter)
    {
        Assert.Contains(setter, Example(example).Explain().Flows.Single(flow => flow.Stream == stream).SetBy);
    }

    [TestMethod]
    public void ARecycleIsListedByItsUnits()
    {
        CollectionAssert.AreEquivalent("reactor loop line filter tee".Split(), Example("sampling-network").Explain().Recycles.Single().ToArray());
    }

    [TestMethod]
    public void APlantOfPlainRatesNeedsNoReduction()
    {
        var explained = Example("three-tanks").Explain();
        Assert.AreEqual("T1.volume T2.volume T3.volume", string.Join(' ', explained.States));
        Assert.IsEmpty(explained.Loops);
        Assert.IsEmpty(explained.Reductions);
    }

    [TestMethod]
    public void AMissingFlowLawNamesOnlyItsStream()
    {
        int[] numbers = [.. Enumerable.Range(1, 20)];
        string units = string.Concat(numbers.Select(i => $"  T{i}: {{type: tank, area: 1 m^2}}\n" + (i == 13 ? "" : $"  O{i}: {{type: orifice, diameter: 2 cm}}\n")));
        string chain = string.Concat(numbers.Select(i => i == 13 ? "T13 -> " : $"T{i} -> O{i} -> "));
        string message = Refused($"units:\n{units}  drain: {{type: sink}}\nstreams: [{chain}drain]\nsimulation: {{end: 1 h}}", "T13 to T14");
        Assert.DoesNotContain("T5", message);
    }

    [TestMethod]
    public void AFullVesselCannotHaveBothItsFlowsSet()
    {
        const string Yaml = """
            units:
              supply: {type: source, flow: 2 L/s}
              vessel: {type: cstr, volume: 1 m^3}
              draw: {type: pump, flow: 3 L/s}
              drain: {type: sink}
            streams: [supply -> vessel -> draw -> drain]
            simulation: {end: 1 h}
            """;
        Refused(Yaml, "vessel", "draw");
    }
}
