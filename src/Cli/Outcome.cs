namespace Flowsheet.Cli;

/// <summary>How a command ended: the <c>status</c> of its JSON, and its exit code.</summary>
internal sealed record Outcome(string Status, ExitCode ExitCode)
{
    public static readonly Outcome Done = new("done", ExitCode.Done);
    public static readonly Outcome Submitted = new("submitted", ExitCode.Done);
    public static readonly Outcome Failed = new("failed", ExitCode.SolverFailed);
    public static readonly Outcome Unbalanced = new("unbalanced", ExitCode.Untrusted);
    public static readonly Outcome Untrusted = new("untrusted", ExitCode.Untrusted);
    public static readonly Outcome Interrupted = new("interrupted", ExitCode.Interrupted);

    public static Outcome Of(RunStatus status) => status switch
    {
        RunStatus.Done => Done,
        RunStatus.Unbalanced => Unbalanced,
        RunStatus.Interrupted => Interrupted,
        _ => Failed,
    };
}
