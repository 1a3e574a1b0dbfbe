namespace Flowsheet;

/// <summary>One thing wrong with the input. Line and column count from 1, and are 0 for a whole file.</summary>
public sealed class Diagnostic
{
    internal Diagnostic()
    {
    }

    public string File { get; internal init; } = "";

    public int Line { get; internal init; }

    public int Column { get; internal init; }

    public string Message { get; internal init; } = "";

    /// <summary>The likely fix.</summary>
    public string? Fix { get; internal init; }

    internal string? SourceLine { get; init; }
}

/// <summary>The input cannot be used. The message lists every fault found.</summary>
public sealed class FlowsheetException : Exception
{
    internal FlowsheetException(IReadOnlyList<Diagnostic> errors)
        : base(string.Join('\n', errors)) => Errors = errors;

    public IReadOnlyList<Diagnostic> Errors { get; }
}
