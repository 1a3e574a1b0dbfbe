using Flowsheet.Reading.Text;
using Flowsheet.Solver;

namespace Flowsheet.Reading;

/// <summary>Collects what is wrong with the input, so that it can all be reported at once.</summary>
internal sealed class Diagnostics
{
    private const int MostListed = 50, MostKept = 1000;

    private readonly List<Diagnostic> errors = [];
    private readonly List<string> warnings = [];
    private readonly HashSet<string> seen = [];
    private readonly Dictionary<string, SourceText> sources = [];
    private readonly Dictionary<string, string> firstContexts = [];
    private int notKept;

    /// <summary>While set, it is added in brackets to each message.</summary>
    public string? Context { get; set; }

    /// <summary>Repeats count too, so a rise shows that a step failed.</summary>
    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    /// <summary>True once there are more errors than will be listed: a costly search for a fix is then wasted.</summary>
    public bool IsFull => ErrorCount >= 4 * MostListed;

    public IReadOnlyList<string> Warnings => warnings;

    public void AddSource(string file, string text) => sources[file] = new SourceText(text);

    public void Error(SourcePosition at, string message, string? fix = null)
    {
        ErrorCount++;
        if (errors.Count >= MostKept)
        {
            notKept++;
            return;
        }
        if (IsRepeatOfAnotherUse($"{at}: error") || !seen.Add($"{at}: error: {message}")) return;
        string? line = sources.TryGetValue(at.File, out SourceText? source) ? source.Locate(ref at) : null;
        errors.Add(new Diagnostic { File = at.File, Line = at.Line, Column = at.Column, Message = InContext(message), Fix = fix, SourceLine = line });
    }

    public void Warning(SourcePosition at, string message)
    {
        if (warnings.Count == MostListed) warnings.Add($"There are more warnings than these {MostListed}.");
        if (warnings.Count > MostListed) return;
        if (IsRepeatOfAnotherUse($"{at}") || !seen.Add($"{at}: {message}")) return;
        if (sources.TryGetValue(at.File, out SourceText? source)) source.Locate(ref at);
        warnings.Add(Diagnostic.Harmless($"{at}: {InContext(message)}"));
    }

    public void ThrowIfErrors()
    {
        if (HasErrors) Throw();
    }

    /// <summary>One error by itself, for a fault that shows only after reading. Nothing is added to this bag.</summary>
    public FlowsheetException Alone(SourcePosition at, string message, string? fix)
    {
        string? line;
        lock (sources) line = sources.TryGetValue(at.File, out SourceText? source) ? source.Locate(ref at) : null;
        return new FlowsheetException([new Diagnostic { File = at.File, Line = at.Line, Column = at.Column, Message = message, Fix = fix, SourceLine = line }]);
    }

    private void Throw()
    {
        List<string> files = [.. sources.Keys];
        Diagnostic[] listed = [.. errors.OrderBy(e => files.IndexOf(e.File)).ThenBy(e => e.Line).ThenBy(e => e.Column).Take(MostListed)];
        throw new FlowsheetException(listed, errors.Count - listed.Length + notKept);
    }

    /// <summary>A fault in a type's definition is told for the first use that shows it.</summary>
    private bool IsRepeatOfAnotherUse(string place) => Context is not null && !firstContexts.TryAdd(place, Context) && firstContexts[place] != Context;

    private string InContext(string message) =>
        Context is null ? message : message.EndsWith('.') ? $"{message[..^1]} ({Context})." : $"{message} ({Context})";
}
