using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Flowsheet.Cli.Slurm;

/// <param name="Id">Its number.</param>
/// <param name="Cluster">Null unless sbatch names it.</param>
internal sealed record SlurmJob(string Id, string? Cluster);

/// <param name="Job">Null if no number was printed.</param>
/// <param name="WasAccepted">Whether sbatch exited with 0.</param>
/// <param name="Complaint">What it said, if it gave no number.</param>
internal sealed record SbatchReply(SlurmJob? Job, bool WasAccepted, string Complaint);

/// <summary>Runs sbatch and reads its reply. No shell sees its arguments.</summary>
/// <param name="tell">Passes on whatever else it prints.</param>
/// <param name="log">Told each command.</param>
internal sealed partial class Sbatch(Action<string> tell, Action<string>? log)
{
    /// <summary>Between single quotes a shell takes every character as text, but for the quote itself.</summary>
    public static string Quoted(string word) => $"'{word.Replace("'", @"'\''")}'";

    public SbatchReply Run(string[] options)
    {
        string[] arguments = ["--parsable", "--open-mode=append", .. options];
        log?.Invoke("sbatch " + string.Join(' ', arguments.Select(Quoted)));

        using Process process = Start(arguments);
        process.StandardInput.Close();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        List<string> lines = [.. Lines(process.StandardOutput.ReadToEnd())];
        process.WaitForExit();

        // A site's plug-in or wrapper may print lines of its own, before the job's or after it.
        int place = lines.FindLastIndex(JobLine().IsMatch);
        SlurmJob? job = place < 0 ? null : ReadJob(lines[place]);
        if (place >= 0) lines.RemoveAt(place);

        string remarks = string.Join('\n', [.. lines, .. Lines(errors.Result)]);
        bool wasAccepted = process.ExitCode == 0;
        if (remarks.Length > 0 && (job is not null || wasAccepted)) tell(remarks);
        return new SbatchReply(job, wasAccepted, remarks.Length > 0 ? remarks : $"sbatch exited with {process.ExitCode}");
    }

    /// <summary>
    /// "ID" or "ID;CLUSTER", as --parsable gives it, or the usual sentence from a wrapper that drops that option.
    /// </summary>
    [GeneratedRegex(@"^(?:(?<id>[0-9]+)(?:;(?<cluster>\S+))?"
        + @"|Submitted batch job (?<id>[0-9]+)(?: on cluster (?<cluster>\S+))?)$")]
    private static partial Regex JobLine();

    private static SlurmJob ReadJob(string line)
    {
        GroupCollection parts = JobLine().Match(line).Groups;
        return new SlurmJob(parts["id"].Value, parts["cluster"].Success ? parts["cluster"].Value : null);
    }

    private static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static Process Start(string[] arguments)
    {
        var start = new ProcessStartInfo("sbatch", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // It would make an array of the merge too.
        start.Environment.Remove(SbatchOptions.ArrayVariable);
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new UsageException(
                "--slurm needs sbatch, which is not on the PATH",
                "Run this on the cluster's login node, or leave out --slurm to run here.");
        }
    }
}
