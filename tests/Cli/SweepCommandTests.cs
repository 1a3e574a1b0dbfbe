using System.Text.Json.Nodes;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Cli;

[TestClass]
public class SweepCommandTests
{
    public const string Reactor = """
        parameters: {size: 1 L, k: 1 1/min}
        components: [A]
        reactions: {decay: {equation: A ->, k: k}}
        units:
          feed: {type: source, flow: 1 L/min, concentration: {A: 1 mol/L}}
          R: {type: cstr, volume: size}
          drain: {type: sink}
        streams: [feed -> R -> drain]
        simulation: {end: 60 min}
        outputs: {c: R.concentration.A in mol/L}

        """;

    public const string Grid = Reactor + "sweep: {vary: {size: [1 L, -1 L, 2 L], k: {from: 1 1/min, to: 4 1/min, count: 4}}}\n";

    [TestMethod]
    public void TheExampleSettlesWhereAnalysisSays()
    {
        var cases = Sweep(Path.Join(ExampleFolder, "sweep-reactor.yaml")).Exits(0).Json["cases"].AsArray();
        Assert.HasCount(400, cases);
        foreach (var one in cases)
        {
            double dilution = (double)one["parameters"]["feed.flow"] / (double)one["parameters"]["size"], rate = dilution + (double)one["parameters"]["k"];
            IsNear(dilution / rate * (1 - Math.Exp(-8 * rate)), (double)one["summary"]["left"]["final"]);
        }
    }

    [TestMethod]
    public void AFailedCaseIsRecordedAndTheOthersGoOn()
    {
        using var folder = new Workspace();
        var sweep = CommandLine.Run("sweep", folder.Write(Grid), "--out", folder["out"]).Exits(0);
        Assert.Contains("12 cases: 8 done, 4 failed", sweep.Out);
        Assert.Contains("4 cases failed", sweep.Error);
        string[][] rows = [.. File.ReadLines(folder["out/results.csv"]).Select(line => line.Split(','))];
        Assert.AreEqual("case,size [L],k [1/min],status", string.Join(',', rows[0][..4]));
        Assert.AreEqual("4,-1,1,failed", string.Join(',', rows[5][..4]));
        Assert.Contains("'R.volume' must be above 0", rows[5][^1]);
        int final = Array.IndexOf(rows[0], "c final [mol/L]");
        AreNear([1 / 2.0, 1 / 3.0, 1 / 4.0, 1 / 5.0, 1 / 3.0, 1 / 5.0, 1 / 7.0, 1 / 9.0],
            [.. rows.Where(row => row[3] == "done").Select(row => double.Parse(row[final], null))]);
    }

    [TestMethod]
    public void ItFailsIfEveryCaseDoes()
    {
        using var folder = new Workspace();
        Assert.AreEqual("failed", (string)Sweep(folder.Write(Reactor + "sweep: {vary: {size: [0 L, -1 L]}}")).Exits(3).Json["status"]);
    }

    [TestMethod]
    public void SettingWhatTheSweepVariesIsWarnedOf()
    {
        using var folder = new Workspace();
        Assert.Contains("the value from --set is not used", Sweep(folder.Write(Grid), "--set", "size=3 L").Exits(0).Error);
    }

    [TestMethod]
    public void ALeakInOneCaseIsFound()
    {
        using var folder = new Workspace();
        var sweep = Sweep(folder.Write("""
            parameters: {kept: 1}
            units:
              feed: {type: source, flow: 1 L/s}
              pipe: {type: equations, inlets: [in], outlets: [out], equations: [out.flow = kept * in.flow]}
              drain: {type: sink}
            streams: [feed -> pipe -> drain]
            simulation: {end: 1 s}
            sweep: {vary: {kept: [1, 0.9]}}
            """)).Exits(4);
        Assert.AreEqual("done unbalanced", string.Join(' ', sweep.Json["cases"].AsArray().Select(one => (string)one["status"])));
        Assert.Contains("In pipe", sweep.Error);
    }

    [TestMethod]
    public void ResultsDoNotDependOnTheNumberOfJobs()
    {
        string[] words = [Path.Join(ExampleFolder, "three-tanks.yaml"), "--set", "sweep.vary={opening: {uniform: {min: 0.001 m^2, max: 0.2 m^2}}}",
            "--set", "sweep.samples=60"];
        AreSame(Sweep([.. words, "--jobs", "1"]).Exits(0).Json, Sweep([.. words, "--jobs", "5"]).Json);
    }

    [TestMethod]
    public void AKilledSweepResumesWithNoCaseLostOrRepeated()
    {
        const int Count = 4000;
        using var folder = new Workspace();
        string plant = folder.Write(Reactor + $"sweep: {{vary: {{k: {{uniform: {{min: 1 1/min, max: 3 1/min}}}}}}, samples: {Count}}}");
        string[] words = ["sweep", plant, "--out", folder["out"], "--jobs", "1", "--verbose"];

        // It tells of each case once that is stored, and must wait when nobody reads on. So the kill always comes part of the way through.
        int told = 0;
        using (var process = CommandLine.Start([], words))
        {
            while (told < 100 && process.StandardError.ReadLine() is { } line)
                told += line.EndsWith(": done", StringComparison.Ordinal) ? 1 : 0;
            Assert.Contains("still using", Sweep(plant, "--out", folder["out"]).Exits(2).Error);
            process.Kill();
            process.WaitForExit();
            told += process.StandardError.ReadToEnd().Split(": done").Length - 1;
        }

        var resumed = Sweep(plant, "--out", folder["out"]).Exits(0).Json;
        int found = (int)resumed["work"]["resumed"];
        Assert.IsInRange(Math.Max(told, 100), Math.Min(told + 1, Count - 1), found);
        Assert.AreEqual(Count - found, (int)resumed["work"]["ran"]);
        AreSame(Sweep(plant).Json, resumed);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void TwoSweepsOfOneFolderDamageNothingWhereLocksAreIgnored()
    {
        using var folder = new Workspace();
        string plant = folder.Write(Reactor + "sweep: {vary: {k: {uniform: {min: 1 1/min, max: 3 1/min}}}, samples: 4000}");
        string[] words = ["sweep", plant, "--out", folder["out"], "--shard", "0/1"];
        Dictionary<string, string> noLocks = new() { ["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1" };

        // The first waits part of the way through until its log is read on. Meanwhile the second runs to the end.
        using var first = CommandLine.Start(noLocks, [.. words, "--jobs", "1", "--verbose"]);
        while (first.StandardError.ReadLine() is { } line && !line.Contains("case 100 ")) continue;
        CommandLine.RunProcess(noLocks, [.. words, "--jobs", "3"]).Exits(0);
        first.StandardError.ReadToEnd();
        first.WaitForExit();

        Assert.AreEqual(0, first.ExitCode);
        Assert.AreEqual("manifest.txt shard-0-of-1.2.cases shard-0-of-1.cases", folder.List("out/cases"));
        AreSame(Sweep(plant).Json, Sweep(plant, "--out", folder["out"], "--merge").Exits(0).Json);
    }

    [TestMethod]
    public void ATornOrDamagedRecordIsRunAgain()
    {
        using var folder = new Workspace();
        string[] words = [folder.Write(Grid), "--out", folder["out"], "--jobs", "1"];
        var whole = Sweep(words).Json;
        string file = folder["out/cases/shard-0-of-1.cases"];
        byte[] bytes = File.ReadAllBytes(file), damaged = [.. bytes];
        damaged[^20] ^= 1;
        foreach (var (content, ran) in new[] { (bytes, 0), (bytes[..^3], 1), (damaged, 1), (bytes[..10], 12) })
        {
            File.Delete(folder["out/cases/shard-0-of-1.2.cases"]);
            File.WriteAllBytes(file, content);
            var again = Sweep(words).Exits(0).Json;
            Assert.AreEqual(ran, (int)again["work"]["ran"]);
            AreSame(whole, again);
            CollectionAssert.AreEqual(content, File.ReadAllBytes(file));
            Assert.AreEqual(0, (int)Sweep(words).Json["work"]["ran"]);
        }
    }

    [TestMethod]
    public void ResumingIsRefusedAfterAChangeButNotAfterAComment()
    {
        using var folder = new Workspace();
        string text = Grid.Replace("1 L/min", "feeds.Q") + "tables: {feeds: {file: feeds.csv}}\n", plant = folder.Write(text);
        folder.Write("time [min],Q [L/min]\n0,1\n9,2\n", "feeds.csv");
        CommandLine Again(params string[] more) => Sweep([plant, "--out", folder["out"], .. more]);
        Again().Exits(0);
        folder.Write("# A comment\n" + text);
        Assert.AreEqual(0, (int)Again().Json["work"]["ran"]);

        Assert.MatchesRegex("(?s)has changed.*--fresh", Again("--rtol", "1e-8").Exits(2).Error);
        folder.Write(text.Replace("60 min", "61 min"));
        Again().Exits(2);
        folder.Write(text);
        folder.Write("time [min],Q [L/min]\n0,1\n9,3\n", "feeds.csv");
        Again().Exits(2);
        Assert.AreEqual(12, (int)Again("--fresh").Exits(0).Json["work"]["ran"]);

        folder.Write(File.ReadAllText(folder["out/cases/manifest.txt"]).Replace("format 1", "format 2"), "out/cases/manifest.txt");
        Assert.Contains("not in format 1", Again().Exits(2).Error);
    }

    [TestMethod]
    public void ResumingIsRefusedIfTheFitsDataMoveTheTablesClock()
    {
        using var folder = new Workspace();
        string plant = folder.Write(Grid.Replace("1 L/min", "feeds.Q") + "tables: {feeds: {file: feeds.csv}}\nfit: {data: lab.csv, estimate: [k]}");
        folder.Write("stamp,Q [L/min]\n2024-03-01 08:00,1\n2024-03-01 09:00,2\n", "feeds.csv");
        CommandLine WithDataFrom(string time)
        {
            folder.Write($"stamp,c [mol/L]\n2024-03-01 {time},0.5\n2024-03-01 08:50,0.5\n", "lab.csv");
            return Sweep(plant, "--out", folder["out"]);
        }

        WithDataFrom("08:10").Exits(0);
        WithDataFrom("08:20").Exits(0);
        Assert.Contains("has changed", WithDataFrom("07:50").Exits(2).Error);
    }

    [TestMethod]
    public void AnInterruptedSweepSaysHowToGoOn()
    {
        using var folder = new Workspace();
        var sweep = CommandLine.Run(new CancellationToken(true), "sweep", folder.Write(Grid), "--out", folder["out"]).Exits(130);
        Assert.Contains("12 cases to go. The same command resumes it", sweep.Error);
    }

    [TestMethod]
    public void AMergeNamesTheMissingShardsAndThenGivesTheSameResults()
    {
        using var folder = new Workspace();
        string plant = folder.Write(Grid);
        CommandLine Step(params string[] more) => Sweep([plant, "--out", folder["out"], .. more]);
        Assert.Contains("no shard", Step("--merge").Exits(2).Error);
        Step("--shard", "1/3").Exits(0);
        CommandLine.Run(new CancellationToken(true), "sweep", plant, "--out", folder["out"], "--shard", "2/3").Exits(130);
        Assert.AreEqual("cases", folder.List("out"));
        Assert.Contains("shard 0/3 is missing, shard 2/3 lacks 4 cases", Step("--merge").Exits(2).Error);
        Step("--shard", "2/3").Exits(0);
        Step("--shard", "0/3").Exits(0);
        AreSame(Sweep(plant).Json, Step("--merge").Exits(0).Json);
        Assert.AreEqual("cases report.html result.json results.csv", folder.List("out"));
    }

    [TestMethod]
    [DataRow("--shard 3/3 --out x", "from 0 to N-1")]
    [DataRow("--shard 0/3", "Add --out")]
    [DataRow("--merge --slurm 2 --out x", "cannot be used together")]
    [DataRow("--merge --fresh --out x", "cannot be used together")]
    [DataRow("--sbatch=--time=1", "without --slurm")]
    [DataRow("--jobs 0", "at least 1")]
    public void BadOptionsAreRefused(string options, string words) => Assert.Contains(words, Sweep(["plant.yaml", .. options.Split(' ')]).Exits(2).Error);

    [TestMethod]
    public async Task TheReportHasBandsAHistogramAndARanking()
    {
        using var folder = new Workspace();
        Sweep(folder.Write(Grid), "--out", folder["out"]).Exits(0);
        await using var browser = await Browser.Open(folder["out/report.html"]);
        await browser.Shows("main > .chart figcaption, main > .charts figcaption", "c", "c, final");
        await browser.Shows("main > .ranking > div > span:nth-child(3n+1)", "k", "size");
        Assert.Contains("5 to 95 %", await browser.Page.Locator(".legend").First.InnerTextAsync());
    }

    internal static CommandLine Sweep(params string[] words) => CommandLine.Run(["sweep", "--json", .. words]);

    internal static void AreSame(JsonNode expected, JsonNode actual)
    {
        foreach (string key in new[] { "cases", "counts", "statistics" })
            Assert.AreEqual(expected[key].ToJsonString(), actual[key].ToJsonString());
    }
}
