using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Cli.Commands;

/// <summary>Submits a sweep's shards as a job array, and a merge that waits for them. No shell reads the arguments of sbatch.</summary>
internal sealed class SlurmSubmission(Invocation call, CaseFolder cases, int shards)
{
    private string Folder => Path.GetFullPath(cases.Path);

    /// <summary>The words that start this program.</summary>
    public static string[] Program()
    {
        var own = typeof(App).Assembly;
        if (System.Reflection.Assembly.GetEntryAssembly() == own && Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) != "dotnet")
            return [path];
        string host = Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        return [Path.GetFullPath(host), own.Location];
    }

    /// <summary>Between single quotes a shell takes every character as text, but for the quote itself.</summary>
    public static string Quoted(string word) => $"'{word.Replace("'", @"'\''")}'";

    public ExitCode Submit(Plant plant, int count)
    {
        cases.Claim();
        string[] cores = call.Arguments.Text(SweepCommand.Jobs) is { } jobs ? ["--cpus-per-task=" + jobs] : [];
        string shardScript = Script("shard.sh", $"--shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --jobs \"${{SLURM_CPUS_PER_TASK:-${{SLURM_CPUS_ON_NODE:-1}}}}\"");
        string mergeScript = Script("merge.sh", "--merge");
        string array = Sbatch(["--job-name=flowsheet-sweep", Log("shard-%a.log"), .. cores], [$"--array=0-{shards - 1}", shardScript], "Nothing was submitted.");

        // After any end, not only a good one, so that the merge can say which shards are missing.
        string merge = Sbatch(
            ["--job-name=flowsheet-merge", Log("merge.log")], ["--dependency=afterany:" + array, mergeScript],
            $"The shards are job {array}. When they have ended, run this sweep with --merge.");
        if (call.WantsJson)
        {
            call.WriteJson(plant, "submitted", plant.Model.Warnings, json =>
                json.Number("shards", shards).Text("array_job", array).Text("merge_job", merge), toFile: false);
        }
        else
        {
            call.Terminal.Say($"Submitted {Figures.Count(count, "case")} in {Figures.Count(shards, "shard")} as job {array}, and their merge as job {merge}.");
            call.Terminal.Say($"The results will be in {call.Folder!.Path}, and the jobs' logs in {cases.Path}. To watch: squeue --jobs {array},{merge}", Ink.Faint);
        }

        return call.Finish(ExitCode.Done, plant.Model.Warnings);
    }

    // In this option % starts a pattern, and a backslash turns patterns off and is dropped.
    private string Log(string name) => "--output=" + (Folder.Contains('\\')
        ? Path.Join(Folder.Replace(@"\", @"\\"), name.Replace("-%a", "s"))
        : Path.Join(Folder.Replace("%", "%%"), name));

    private string Script(string name, string task)
    {
        List<string> words = [.. Program(), "sweep", Path.GetFullPath(call.File), "--out=" + Path.GetFullPath(call.Folder!.Path)];
        foreach (var option in (Option[])[Option.Set, .. Option.Simulation, SweepCommand.TimeLimit, Option.Verbose])
            words.AddRange(call.Arguments.All(option).Select(value => option.Value is null ? option.Name : $"{option.Name}={value}"));
        string path = Path.Join(Folder, name);
        OutputFolder.WriteFile(path, to =>
            to.Write($"#!/bin/sh\ncd {Quoted(Environment.CurrentDirectory)} || exit 2\nexec {string.Join(' ', words.Select(Quoted))} {task}\n"));
        return path;
    }

    /// <summary>Returns the job's number. The later option counts, so the user's may replace the defaults but not what is required.</summary>
    private string Sbatch(string[] defaults, string[] required, string consequence)
    {
        string[] arguments = ["--parsable", "--open-mode=append", .. defaults, .. call.Arguments.All(SweepCommand.Sbatch), .. required];
        call.Log?.Invoke("sbatch " + string.Join(' ', arguments.Select(Quoted)));
        try
        {
            using var sbatch = Process.Start(
                new ProcessStartInfo("sbatch", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
            sbatch.StandardInput.Close();
            var complaint = sbatch.StandardError.ReadToEndAsync();
            string job = sbatch.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
            sbatch.WaitForExit();
            if (job.Length == 0 || !job.All(char.IsAsciiDigit))
                throw new UsageException($"Slurm did not take the job: {complaint.Result.Trim()}", consequence);
            if (complaint.Result.Trim() is { Length: > 0 } remark)
                call.Terminal.Tell(remark);
            return job;
        }
        catch (Win32Exception)
        {
            throw new UsageException("--slurm needs sbatch, which is not on the PATH", "Run this on the cluster's login node, or leave out --slurm to run here.");
        }
    }
}
