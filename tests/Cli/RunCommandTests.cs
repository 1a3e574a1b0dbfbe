using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Flowsheet.Tests.Cli;

[TestClass]
public sealed class RunCommandTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [TestMethod]
    public void JsonHasTheRowsSummaryEventsAndBalance()
    {
        var json = Run(Samples.Filling, "--json").Exits(0).Json;
        Assert.AreEqual((1, "done"), ((int)json["format"], (string)json["status"]));
        Assert.AreEqual("""{"time":"s","h":"cm","inflow":"L/s"}""", json["measures"].ToJsonString());
        Assert.AreEqual("[0,25,50,75,100]", json["time"].ToJsonString());
        Assert.AreEqual(175, (double)json["outputs"]["h"][3], 1e-9);
        Assert.AreEqual(150, (double)json["summary"]["h"]["mean"], 1e-9);
        Assert.AreEqual(55, (double)json["events"][0]["time"], 1e-6);
        Assert.AreEqual(1, (double)json["balance"]["plant"]["volume"]["in"], 1e-12);
        Assert.AreEqual(2, (double)json["balance"]["units"]["T"]["volume"]["final"], 1e-12);
        Assert.AreEqual("plant.yaml", space.List());
    }

    [TestMethod]
    public void SetReplacesParametersAndFields()
    {
        var json = Run(Samples.Filling, "--json", "--set", "q = 20 L/s", "--set=T.area=4 m^2", "--repeat", "3").Exits(0).Json;
        Assert.HasCount(5, json["time"].AsArray());
        Assert.AreEqual(150, (double)json["summary"]["h"]["final"], 1e-9);
    }

    [TestMethod]
    public void AnOutputThatOverflowsInItsOwnUnitIsWarnedOf() =>
        Assert.Contains("The output 'h' has no finite value", Run(Samples.Filling.Replace("T.level in cm", "1e307 * T.level in mm")).Error);

    [TestMethod]
    public void MethodAndStepReachTheSolver() =>
        Assert.AreEqual(0.0625, (double)Run(Samples.Washout, "--json", "--method", "euler", "--step", "30 s").Exits(0).Json["outputs"]["c"][2], 1e-12);

    [TestMethod]
    public void TheSummaryShowsOutputsEventsAndAVerdict()
    {
        string text = Run(Samples.Filling).Exits(0).Out;
        Assert.MatchesRegex(@"h +cm +100 +100 +200 +200 +▁.*█\n", text);
        Assert.MatchesRegex(@"halfway +1 +55\n", text);
        Assert.Contains("The balance closes.", text);
    }

    [TestMethod]
    public void AFileWithOneRowStillGetsItsChart() =>
        Assert.MatchesRegex("▁+▂+▃+▄+▅+▆+▇+█+\n", Run(Samples.Filling.Replace("every: 25 s", "times: [100 s]")).Exits(0).Out);

    [TestMethod]
    public void TheSummaryOfAThousandOutputsFitsAScreenOrTwo()
    {
        string text = Run(Samples.Filling + string.Concat(Enumerable.Range(0, 998).Select(i => $"\n  v{i}: T.volume"))).Exits(0).Out;
        Assert.IsLessThan(70, text.Count(c => c == '\n'));
        Assert.Contains("and 960 more", text);
    }

    [TestMethod]
    public void OutWritesFourFiles()
    {
        var result = Run(Samples.Washout, "--json", "--out", space["new/out"]).Exits(0);
        Assert.AreEqual("balance.csv report.html result.json results.csv", space.List("new/out"));
        Assert.AreEqual(result.Out, File.ReadAllText(space["new/out/result.json"]));
        string[] rows = File.ReadAllLines(space["new/out/results.csv"]);
        Assert.AreEqual(("time [min],c [g/L]", 4), (rows[0], rows.Length));
        Assert.AreEqual(Math.Exp(-2), Cell(rows[3], 1), 1e-5);
        string salt = File.ReadLines(space["new/out/balance.csv"]).Single(line => line.StartsWith("R,salt,kg,", StringComparison.Ordinal));
        Assert.AreEqual(1e-3 * (1 - Math.Exp(-2)), Cell(salt, 6), 1e-8);
    }

    [TestMethod]
    public void AFailedRunExitsWithThreeAndKeepsItsRows()
    {
        var result = Run(Samples.BlowUp, "--json", "--out", space["out"]).Exits(3);
        Assert.Contains("runaway", result.Error);
        Assert.AreEqual("failed", (string)result.Json["status"]);
        Assert.AreEqual(2, (double)result.Json["outputs"]["x"][2], 1e-4);
        Assert.AreEqual(4, Cell(File.ReadAllLines(space["out/results.csv"])[4], 1), 1e-3);
    }

    [TestMethod]
    public void ALeakExitsWithFourAndIsNamedEverywhere()
    {
        var result = Run(Samples.Leaking, "--out", space["out"]).Exits(4);
        foreach (string text in new[] { result.Out, File.ReadAllText(space["out/report.html"]) })
            Assert.Contains("The balance does not close in sieve.", text);
        var json = JsonNode.Parse(File.ReadAllText(space["out/result.json"]));
        Assert.AreEqual("unbalanced", (string)json["status"]);
        Assert.AreEqual(0.05, (double)json["balance"]["units"]["sieve"]["volume"]["error"], 1e-12);
    }

    [TestMethod]
    [DataRow("de_DE.UTF-8")]
    [DataRow("tr_TR.ISO-8859-9")]
    public void NeitherTheLocaleNorAClosedPipeChangesTheFiles(string locale)
    {
        string program = Path.Join(AppContext.BaseDirectory, "flowsheet.dll"), plant = space.Write(Samples.Filling.Replace("every: 25 s", "every: 0.0078125 s"));
        using var process = Process.Start(new ProcessStartInfo("dotnet", [program, "run", plant, "--json", "--out", space["out"]])
        {
            Environment = { ["LC_ALL"] = locale },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        process.StandardOutput.Close();
        string messages = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.AreEqual(0, process.ExitCode, messages);
        Assert.StartsWith("0.0078125,100.00781", File.ReadLines(space["out/results.csv"]).ElementAt(2));
    }

    [TestMethod]
    public void ATimeLimitEndsARunWithThree() =>
        Assert.AreEqual(1, (double)Run(Samples.Endless, "--json", "--time-limit", "50ms").Exits(3).Json["outputs"]["x"][0]);

    [TestMethod]
    public void AnInterruptedRunKeepsItsRows()
    {
        CommandLine.Run(new CancellationToken(canceled: true), "run", space.Write(Samples.Endless), "--out", space["out"]).Exits(130);
        Assert.AreEqual("0,1", File.ReadAllLines(space["out/results.csv"])[1]);
        Assert.AreEqual("interrupted", (string)JsonNode.Parse(File.ReadAllText(space["out/result.json"]))["status"]);
    }

    [TestMethod]
    public void AnUnwritableFolderIsRefusedBeforeALongRun()
    {
        Assert.Contains("it is a file", Run(Samples.Endless, "--out", space["plant.yaml"]).Exits(2).Error);
        Assert.Contains("cannot write in", Run(Samples.Endless, "--out", space["plant.yaml/out"]).Exits(2).Error);
    }

    [TestMethod]
    public void AFaultWhileWritingLeavesEarlierResultsAlone()
    {
        Directory.CreateDirectory(space["out/report.html"]);
        string earlier = space.Write("earlier", "out/results.csv");
        Run(Samples.Filling, "--out", space["out"]).Exits(2);
        Assert.AreEqual("earlier", File.ReadAllText(earlier));
        Assert.AreEqual("report.html results.csv", space.List("out"));
    }

    [TestMethod]
    public void BadInputNamesItsLineAndWritesNothing()
    {
        var result = Run(Samples.Filling.Replace("area:", "aera:"), "--json", "--out", space["out"]).Exits(2);
        Assert.Contains("plant.yaml:5:", result.Error);
        Assert.AreEqual(("", "plant.yaml"), (result.Out, space.List()));
    }

    [TestMethod]
    public void NamesStayTextInTheTerminalAndTheCsv()
    {
        var result = Run(Samples.OddNames, "--out", space["out"]).Exits(0);
        Assert.Contains("<i>\ufffd[31mred", result.Out);
        Assert.AreEqual("time [s],h [cm],\"'=SUM(A1,<u>) [L/s]\"", File.ReadLines(space["out/results.csv"]).First());
    }

    [TestMethod]
    public void TheLogGoesToItsFileAndVerboseToStandardError()
    {
        Assert.AreEqual("", Run(Samples.Filling, "--log", space["run.log"]).Exits(0).Error);
        Assert.Contains("is reading", File.ReadAllText(space["run.log"]));
        var verbose = Run(Samples.Filling, "--json", "--verbose").Exits(0);
        Assert.Contains("is reading", verbose.Error);
        Assert.AreEqual("done", (string)verbose.Json["status"]);
    }

    private static double Cell(string row, int column) => double.Parse(row.Split(',')[column], CultureInfo.InvariantCulture);

    private CommandLine Run(string yaml, params string[] options) => CommandLine.Run(["run", space.Write(yaml), .. options]);
}
