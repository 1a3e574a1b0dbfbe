using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Cli;

[TestClass]
public class FitCommandTests
{
    private const string Growth = """
        parameters: {k: 1 1/s}
        units: {m: {type: equations, variables: {x: 1}, equations: ["der(x) = k * x^2"]}}
        simulation: {end: 4 s}
        outputs: {x: m.x}
        fit: {data: results.csv, estimate: [k]}
        """;

    private static string Oxygen => Path.Join(ExampleFolder, "fit-oxygen-demand.yaml");

    [TestMethod]
    public void TheJsonAndFilesHaveNistsCertifiedValues()
    {
        using var folder = new Workspace();
        var json = CommandLine.Run("fit", Oxygen, "--json", "--out", folder.Root).Exits(0).Json;
        IsNear(213.80940889, (double)json["estimates"]["L0"]["value"], 1e-5);
        IsNear(0.10455993237, (double)json["estimates"]["k"]["standard_error"], 1e-7);
        IsNear(17.088072423, (double)json["residual_standard_deviation"], 1e-6);
        Assert.AreEqual("sensitivities", (string)json["work"]["derivatives"]);
        Assert.AreEqual("balance.csv estimates.csv report.html result.json results.csv", folder.List());
        string[] first = File.ReadLines(folder["results.csv"]).ElementAt(1).Split(',');
        Assert.AreEqual("1,demand,g/m^3,109", string.Join(',', first[..4]));
        IsNear(109 - (213.80940889 * (1 - Math.Exp(-0.54723748542))), double.Parse(first[5], null), 1e-5);
    }

    [TestMethod]
    public async Task TheReportShowsDataFitAndResiduals()
    {
        using var folder = new Workspace();
        Assert.Contains("179.51 to 248.11", CommandLine.Run("fit", Oxygen, "--out", folder.Root).Exits(0).Out);
        await using var browser = await Browser.Open(folder["report.html"]);
        await browser.Shows(".chart figcaption", "demand", "demand, residuals");
        await browser.Shows(".verdict strong", "The fit converged.", "The balance closes.");
    }

    [TestMethod]
    public void AStartThatCannotBeRunIsExplainedAndTheDataAreNeverReplaced()
    {
        using var folder = new Workspace();
        string plant = folder.Write(Growth);
        folder.Write("time [s],x\n1,1.25\n4,5\n", "results.csv");
        Assert.Contains("A fit must start from values that run", CommandLine.Run("fit", plant).Exits(3).Error);
        Assert.Contains("would replace the data", CommandLine.Run("fit", plant, "--out", folder.Root).Exits(2).Error);
        // x = 1 / (1 - k t), and steps towards k = 0.2 overshoot into values at which it blows up.
        IsNear(0.2, (double)CommandLine.Run("fit", plant, "--json", "--set", "k=0.01 1/s").Exits(0).Json["estimates"]["k"]["value"], 1e-7);
    }

    [TestMethod]
    public void CheckReadsTheData()
    {
        using var folder = new Workspace();
        Assert.Contains("results.csv", CommandLine.Run("check", folder.Write(Growth)).Exits(2).Error);
    }

    [TestMethod]
    public void AFitCanBeInterrupted() => CommandLine.Run(new CancellationToken(true), "fit", Oxygen).Exits(130);
}
