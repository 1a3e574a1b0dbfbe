using System.Runtime.Versioning;
using static Flowsheet.Tests.Cli.SweepCommandTests;

namespace Flowsheet.Tests.Cli;

/// <summary>Replies that sbatch's manual allows, from a mock. The mock's folder is the whole PATH, so no real one is reached.</summary>
[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
[UnsupportedOSPlatform("windows")]
public sealed class SbatchTests : IDisposable
{
    private readonly Workspace space = new();
    private readonly Dictionary<string, string> environment = [];

    private string[] Calls => File.Exists(space["calls"]) ? File.ReadAllLines(space["calls"]) : [];

    public void Dispose() => space.Dispose();

    [TestMethod]
    [DataRow("echo $job", null)]
    [DataRow("echo \"$job;north\"", "north")]
    [DataRow("echo 'Account: 12 hours left'; echo \"$job;north\"; echo 'Have a nice day'", "north")]
    [DataRow("echo \"Submitted batch job $job on cluster north\"", "north")]
    public void TheMergeWaitsForTheArrayOnItsCluster(string reply, string cluster)
    {
        var json = Submit(reply, "--sbatch=--clusters=south,north").Exits(0).Json;

        Assert.AreEqual(("71", "72", cluster), ((string)json["array_job"], (string)json["merge_job"], (string)json["cluster"]));
        Assert.Contains("--dependency=afterany:71 ", Calls[1]);
        Assert.AreEqual($"--clusters={cluster ?? "south,north"}", Calls[1].Split(' ').Last(word => word.Contains("--clusters")));
    }

    [TestMethod]
    [DataRow("--sbatch=--array=%2")]
    [DataRow("--sbatch=-a0-3%2")]
    [DataRow("--sbatch=-a --sbatch=0-3%2")]
    [DataRow("")]
    public void ALimitOnTheArrayIsKeptAndTheMergeIsNoArray(string options)
    {
        environment["SBATCH_ARRAY_INX"] = options.Length == 0 ? "0-3%2" : "0-3%3";
        Submit("echo $job", options.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Exits(0);

        Assert.Contains(" --array=0-3%2 ", Calls[0]);
        Assert.DoesNotMatchRegex(@" --array| -a|%2|INX=\S", Calls[1]);
    }

    [TestMethod]
    public void IndicesThatAreNotTheShardsAreRefused()
    {
        Assert.Contains("have the indices 0-3", Submit("echo $job", "--sbatch=--array=1-4%2").Exits(2).Error);
        Assert.IsEmpty(Calls);
    }

    [TestMethod]
    public void QuietCannotHideTheJobsNumber()
    {
        var json = Submit("case \" $* \" in *' --quiet '*|*' -Q '*) ;; *) echo $job;; esac", "--sbatch=--quiet", "--sbatch=-Q").Exits(0).Json;
        Assert.AreEqual("72", (string)json["merge_job"]);
    }

    [TestMethod]
    public void AJobWithNoNumberIsNotCalledUnsubmitted()
    {
        string error = Submit("exit 0").Exits(2).Error;
        Assert.Contains("gave no job number", error);
        Assert.DoesNotContain("Nothing was submitted", error);
        Assert.HasCount(1, Calls);
    }

    [TestMethod]
    [DataRow("Invalid job array specification", true)]
    [DataRow("Invalid partition name specified", false)]
    public void ARefusalIsPassedOnWithAdviceOnTheArraysSize(string reason, bool isOfSize)
    {
        string error = Submit($"echo 'sbatch: error: Batch job submission failed: {reason}' >&2; exit 1").Exits(2).Error;
        Assert.Contains(reason, error);
        Assert.Contains("Nothing was submitted", error);
        Assert.AreEqual(isOfSize, error.Contains("MaxArraySize"));
    }

    [TestMethod]
    public void ARefusedMergeNamesTheArrayThatIsRunning() =>
        Assert.Contains("The shards are job 71", Submit("[ $job = 71 ] && echo $job").Exits(2).Error);

    /// <summary>The mock notes its arguments, sets $job to 71 and then 72, and does what the reply says.</summary>
    private CommandLine Submit(string reply, params string[] options)
    {
        string mock = space.Write($"""
            #!/bin/sh
            job=71; [ -e '{space["calls"]}' ] && job=72
            echo "INX=$SBATCH_ARRAY_INX $*" >> '{space["calls"]}'
            {reply}

            """, "sbatch");
        File.SetUnixFileMode(mock, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        environment["PATH"] = space.Root;
        environment.TryAdd("SBATCH_ARRAY_INX", null);
        return CommandLine.RunProcess(environment, ["sweep", space.Write(Grid), "--json", "--out", space["out"], "--slurm", "4", .. options]);
    }
}
