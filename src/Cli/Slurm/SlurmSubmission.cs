using System.Runtime.InteropServices;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Slurm;

/// <summary>Submits a sweep's shards as a job array, and a merge that waits for them.</summary>
/// <param name="sweep">The words that follow the program's name in both jobs.</param>
/// <param name="cases">The folder for the scripts and logs.</param>
/// <param name="sbatch">Takes the jobs.</param>
internal sealed class SlurmSubmission(IReadOnlyList<string> sweep, string cases, Sbatch sbatch)
{
    /// <summary>Slurm's MaxArraySize, unless the cluster sets another.</summary>
    private const int DefaultMaxArraySize = 1001;

    private const string CoresOfTask = "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}";

    private readonly string folder = Path.GetFullPath(cases);

    /// <summary>The words that start this program.</summary>
    public static string[] Program()
    {
        var own = typeof(SlurmSubmission).Assembly;
        bool isEntry = System.Reflection.Assembly.GetEntryAssembly() == own;
        bool hasOwnExecutable = isEntry && Path.GetFileNameWithoutExtension(Environment.ProcessPath) != "dotnet";
        if (hasOwnExecutable && Environment.ProcessPath is { } path) return [path];

        string dotnet = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        string installation = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
        return [Path.Join(installation, dotnet), own.Location];
    }

    /// <summary>
    /// The later of two options counts, so the user's may replace the defaults but not what is required.
    /// </summary>
    /// <exception cref="UsageException">A job was refused, or its number is not known.</exception>
    public (SlurmJob Array, SlurmJob Merge) Submit(int shards, int? cores, SbatchOptions users)
    {
        string shardScript = WriteScript(
            "shard.sh",
            $"--shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --jobs \"{CoresOfTask}\"");
        string mergeScript = WriteScript("merge.sh", "--merge");
        SlurmJob array = SubmitArray(shardScript, shards, cores, users);
        return (array, SubmitMerge(mergeScript, array, users));
    }

    private SlurmJob SubmitArray(string script, int shards, int? cores, SbatchOptions users)
    {
        List<string> options = ["--job-name=flowsheet-sweep", LogOption("shard-%a.log")];
        if (cores is not null) options.Add($"--cpus-per-task={cores}");
        options.AddRange(users.ForBothJobs);
        options.Add(users.ArrayOption(shards));

        SbatchReply reply = sbatch.Run([.. options, script]);
        if (reply.Job is { } job) return job;
        if (reply.WasAccepted)
        {
            throw new UsageException(
                "sbatch did not refuse the shards, but gave no job number, so their merge was not submitted",
                "Look with squeue before you submit again. When they have ended, run this sweep with --merge.");
        }

        bool mayBeTooLarge = shards > DefaultMaxArraySize
            || reply.Complaint.Contains("job array", StringComparison.OrdinalIgnoreCase);
        string advice = mayBeTooLarge
            ? $" {shards} shards may be over the cluster's MaxArraySize, which 'scontrol show config' gives. "
                + "A smaller --slurm runs the same cases."
            : "";
        throw new UsageException($"Slurm did not take the job: {reply.Complaint}", "Nothing was submitted." + advice);
    }

    private SlurmJob SubmitMerge(string script, SlurmJob array, SbatchOptions users)
    {
        List<string> options = ["--job-name=flowsheet-merge", LogOption("merge.log"), .. users.ForBothJobs];

        // After any end, not only a good one, so that the merge can say which shards are missing.
        options.Add("--dependency=afterany:" + array.Id);

        // A job's number means something only on its own cluster, and of several, sbatch might now choose another.
        if (array.Cluster is not null) options.Add("--clusters=" + array.Cluster);

        SbatchReply reply = sbatch.Run([.. options, script]);
        string trouble = reply.WasAccepted
            ? "sbatch gave no job number for the merge"
            : $"Slurm did not take the merge: {reply.Complaint}";
        string fix = $"The shards are job {array.Id}. When they have ended, run this sweep with --merge.";
        return reply.Job ?? throw new UsageException(trouble, fix);
    }

    /// <summary>In this option % starts a pattern, and a backslash anywhere turns patterns off and is dropped.</summary>
    private string LogOption(string name)
    {
        string path = folder.Contains('\\')
            ? Path.Join(folder.Replace(@"\", @"\\"), name.Replace("-%a", "s"))
            : Path.Join(folder.Replace("%", "%%"), name);
        return "--output=" + path;
    }

    private string WriteScript(string name, string task)
    {
        string command = string.Join(' ', Program().Concat(sweep).Select(Sbatch.Quoted));
        string path = Path.Join(folder, name);
        OutputFolder.WriteFile(path, to =>
        {
            to.WriteLine("#!/bin/sh");
            to.WriteLine($"cd {Sbatch.Quoted(Environment.CurrentDirectory)} || exit 2");
            to.WriteLine($"exec {command} {task}");
        });
        return path;
    }
}
