using System.Diagnostics;
using System.Text.Json.Nodes;
using static Flowsheet.Tests.Cli.SweepCommandTests;

namespace Flowsheet.Tests.Cli;

/// <summary>These submit jobs only to the private cluster of .ci/slurm, never to one that the machine belongs to.</summary>
[TestClass]
public class SlurmTests
{
    [TestInitialize]
    public void NeedsTheTestCluster()
    {
        const string Missing = "The test cluster is not running, so no sweep went through Slurm. Start it with: eval \"$(.ci/slurm start)\"";
        string config = Environment.GetEnvironmentVariable("SLURM_CONF");
        if (File.Exists(config) && File.ReadLines(config).Contains("ClusterName=flowsheet-test") && Output("scontrol", "ping").Contains("is UP"))
            return;
        if (Environment.GetEnvironmentVariable("FLOWSHEET_REQUIRE_ALL") is not null)
            Assert.Fail(Missing);
        Assert.Inconclusive(Missing);
    }

    [TestMethod]
    [DataRow("it's \"$HOME\" `true` $(true); * 5%a\n#SBATCH --hold", "shard-2.log")]
    [DataRow(@"back\slash %j", "shards.log")]
    public void ASweepThroughSlurmGivesTheSameResultsWhateverItsPathsHold(string name, string log)
    {
        using var folder = new Workspace();
        string[] words = [folder.Write(Grid, name + ".yaml"), "--set", "feed.flow=2 * 1 L/min", "--set", "reactions.decay.equation='A ->'", "--rtol", "1e-7"];
        var jobs = Sweep([.. words, "--out", folder[name], "--slurm", "3", "--sbatch=--comment=my own option"]).Exits(0).Json;
        Assert.Contains("my own option", Output("scontrol", "show", "job", (string)jobs["array_job"]));
        for (var clock = Stopwatch.StartNew(); Output("squeue", "--noheader", "--jobs", (string)jobs["merge_job"]).Length > 0; Thread.Sleep(200))
            Assert.IsLessThan(240, clock.Elapsed.TotalSeconds, "The merge did not end.");

        Assert.Contains("Shard 2/3: 4 cases", File.ReadAllText(folder[$"{name}/cases/{log}"]));
        Assert.Contains("12 cases: 8 done", File.ReadAllText(folder[$"{name}/cases/merge.log"]));
        AreSame(Sweep(words).Json, JsonNode.Parse(File.ReadAllText(folder[name + "/result.json"])));
    }

    [TestMethod]
    public void SlurmsRefusalIsPassedOn()
    {
        using var folder = new Workspace();
        var sweep = Sweep(folder.Write(Grid), "--out", folder["out"], "--slurm", "2", "--sbatch=--partition=none").Exits(2);
        Assert.Contains("nvalid partition", sweep.Error);
        Assert.Contains("Nothing was submitted", sweep.Error);
    }

    private static string Output(string program, params string[] words)
    {
        using var process = Process.Start(new ProcessStartInfo(program, words) { RedirectStandardOutput = true });
        return process.StandardOutput.ReadToEnd();
    }
}
