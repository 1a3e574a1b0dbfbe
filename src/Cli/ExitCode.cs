namespace Flowsheet.Cli;

internal enum ExitCode
{
    Done = 0,
    Defect = 1,
    BadInput = 2,
    SolverFailed = 3,

    /// <summary>It ran, but a balance did not close or the result is not trusted.</summary>
    Untrusted = 4,

    /// <summary>As a shell reports Ctrl-C, so that a script's loop ends too.</summary>
    Interrupted = 130,
}

/// <summary>The command cannot be carried out as it was typed. It ends with <see cref="ExitCode.BadInput"/>.</summary>
internal sealed class UsageException(string message, string? fix = null) : Exception(message)
{
    public string? Fix => fix;
}
