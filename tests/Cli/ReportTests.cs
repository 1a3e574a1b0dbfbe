using Flowsheet.Cli.Reports.Pages;
using Microsoft.Playwright;

namespace Flowsheet.Tests.Cli;

[TestClass]
public sealed class ReportTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [TestMethod]
    public async Task TheSliderMovesLevelsFlowsAndChartValues()
    {
        await using var report = await Open(Samples.Filling);
        await report.Shows(".level", "2 m");
        await report.Page.FillAsync("#slider", "50");
        await report.Shows("#now", "t = 25 s");
        await report.Shows(".level", "1.25 m");
        await report.Shows(".flow", "10 L/s");
        await report.Shows(".legend b", "125", "10");
        Assert.AreEqual(1.25 / 4, await report.Page.Locator(".liquid").EvaluateAsync<double>("liquid => liquid.height.baseVal.value / liquid.dataset.depth"), 1e-6);
    }

    [TestMethod]
    public async Task DraggingZoomsEveryChartAndTheCursorReadsValuesAndEvents()
    {
        await using var report = await Open(Samples.Filling);
        Task<double[]> Range() => report.Page.EvaluateAsync<double[]>("[charts[1].plot.scales.x.min, charts[1].plot.scales.x.max]");
        await report.PointAt(0, 0.5);
        await report.Page.Mouse.DownAsync();
        await report.PointAt(0, 0.6);
        await report.Page.Mouse.UpAsync();
        double[] zoomed = await Range();
        Assert.AreEqual(50, zoomed[0], 0.5);
        Assert.AreEqual(60, zoomed[1], 0.5);

        await report.PointAt(0, (55 - zoomed[0]) / (zoomed[1] - zoomed[0]));
        await Assertions.Expect(report.Page.Locator(".where").First).ToContainTextAsync("halfway");
        Assert.AreEqual(155, await report.Page.Locator(".legend b").First.EvaluateAsync<double>("value => Number(value.textContent)"), 0.1);
        await report.Page.GetByText("Reset").First.ClickAsync();
        CollectionAssert.AreEqual(new[] { 0.0, 100 }, await Range());
    }

    [TestMethod]
    public async Task NamesStayTextAndThePageFitsAPhone()
    {
        await using var report = await Open(Samples.OddNames, width: 360);
        await report.Shows("h1", Samples.Markup);
        await report.Shows(".description", "<b>bold</b>");
        await report.Shows(".legend span", "h", "=SUM(A1,<u>)");
        await report.Shows("pre", Samples.OddNames);
        Assert.AreEqual(0, await report.Page.Locator("img, u, header b, td i").CountAsync());
        Assert.IsLessThanOrEqualTo(360, await report.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [TestMethod]
    public async Task AFailedRunSaysSoFirst()
    {
        await using var report = await Open(Samples.BlowUp, exit: 3);
        await Assertions.Expect(report.Page.Locator("main > :first-child.bad")).ToContainTextAsync("runaway");
    }

    [TestMethod]
    public async Task BranchesBandsHistogramsAndRankingsAreDrawn()
    {
        double[] s = [.. Enumerable.Range(-20, 41).Select(i => i / 10.0)], squares = [.. s.Select(x => x * x)];
        var page = new ReportPage(Plant.Parse(Samples.Filling), "Blocks").Ranking("Effects", [("up", 3), ("down", -1)]).Charts(
            new Chart("Branch", "p", "x").Line("stable", squares[20..], s[20..]).Line("unstable", squares[..21], s[..21], dashed: true, colour: 0)
                .MarkPoint(0, 0, "fold"),
            new Chart("Errors", "t", "error") { LogY = true }.Line("error", s, squares).MarkY(1e-3, "limit"),
            new Chart("Band", "t", "y").Band("spread", [0, 1], [1, 1], [3, 3]).Points("data", [0, 0.5, 1], [2, double.NaN, 2]),
            new Chart("Histogram", "y", "cases").Histogram("cases", [0, 1.2, 1.4, 1.5, 1.6, 1.7, 3.5, 4]),
            new Chart("Empty", "x", "y").Line("nothing", [], []));
        using (var file = File.CreateText(space["blocks.html"]))
            page.Write(file, "plant.yaml", new Dictionary<string, string>());

        await using var report = await Browser.Open(space["blocks.html"]);
        await report.PointAt(0, 0.97, 0.95);
        await report.Shows(".chart:nth-child(1) .legend b", "", "-2");
        await report.PointAt(2, 0.1);
        await report.Shows(".chart:nth-child(3) .legend b", "1 to 3", "2");
        await report.PointAt(3, 0.4);
        await report.Shows(".chart:nth-child(4) .legend b", "5");
        Assert.AreEqual("margin-left:25%;width:75%", await report.Page.Locator(".ranking i").First.GetAttributeAsync("style"));
    }

    private Task<Browser> Open(string yaml, int width = 1200, int exit = 0)
    {
        CommandLine.Run("run", space.Write(yaml), "--out", space["out"]).Exits(exit);
        return Browser.Open(space["out/report.html"], width);
    }
}
