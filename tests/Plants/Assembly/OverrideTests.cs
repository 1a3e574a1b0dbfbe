using Flowsheet.Tests.Cli;
using static Flowsheet.Tests.Plants.Binding.WrongFile;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Assembly;

[TestClass]
public class OverrideTests
{
    private static readonly string Yaml = Expanded(
        "parameters: {q: 1 L/s}|components: [Co, CO]|units: {TANK, feed: {type: source, flow: q, concentration: {Co: 1 mol/m^3}}}|streams: [feed -> T1]|"
        + "outputs: [T1.volume, feed.concentration.Co]");

    [TestMethod]
    [DataRow("q=2 L/s", "T1.volume", 1.02)]
    [DataRow("T1.AREA=2 m^2", "T1.volume", 2.01)]
    [DataRow("simulation.end=20 s", "T1.volume", 1.02)]
    [DataRow("feed.flow={steps: {0 s: 0, 5 s: 4 L/s}}", "T1.volume", 1.02)]
    [DataRow("feed.concentration.CO=5 mol/m^3", "feed.concentration.Co", 1)]
    [DataRow("components.CO.molar_mass=28 g/mol", "feed.concentration.Co", 1)]
    public void SetChangesWhatItNamesAndNothingElse(string set, string output, double value) => Run(Yaml, set).EndsAt(output, value, 1e-9);

    [TestMethod]
    [DataRow("qq=1", "Did you mean 'q'?")]
    [DataRow("Parameters.z=1", "no parameter 'z'")]
    [DataRow("T2.area=1", "Did you mean 'T1'?")]
    [DataRow("T1.aera=1 m^2", "Did you mean 'area'?")]
    [DataRow("T1=3", "is a unit, not a value")]
    [DataRow("T1..area=3", "is not a name")]
    [DataRow("end=1 h", "Did you mean 'simulation.end'?")]
    [DataRow("q=5", "q is given at --set q")]
    [DataRow("feed.flow=1,5 L/s", "decimal point")]
    public void AWrongSetIsNamed(string set, string words)
    {
        using var folder = new Workspace();
        string error = CommandLine.Run("run", folder.Write(Yaml), "--set", set).Exits(2).Error;
        Assert.Contains($"--set {set.Split('=')[0]}", error);
        Assert.Contains(words, error);
    }
}
