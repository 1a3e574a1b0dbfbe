using Flowsheet.Solver;

namespace Flowsheet.Reading;

/// <summary>Collects what is wrong with the input, so that it can all be reported at once.</summary>
internal sealed class Diagnostics
{
    /// <summary>Of errors, and of warnings. Nobody reads more.</summary>
    private const int MostListed = 50;

    /// <summary>Errors are not found in the file's order, so more are kept than listed, and then sorted.</summary>
    private const int MostKept = 1000;

    /// <summary>An error found after so many others is unlikely to be among those listed.</summary>
    private const int MostAdvised = 4 * MostListed;

    private readonly List<Diagnostic> errors = [];
    private readonly List<string> warnings = [];
    private readonly HashSet<string> reported = [];
    private readonly Dictionary<string, SourceText> sources = [];
    private readonly Dictionary<string, string> firstContextByPlace = [];
    private int errorsNotKept;

    /// <summary>While set, it is added in brackets to each message.</summary>
    public string? Context { get; set; }

    /// <summary>Repeats count too, so a rise shows that a step failed.</summary>
    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    /// <summary>True once there are more errors than will be listed: a costly search for a fix is then wasted.</summary>
    public bool IsFull => ErrorCount >= MostAdvised;

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>
    /// A bag that goes on from here by itself, so that a loaded plant can be compiled again and stay as it is.
    /// </summary>
    public Diagnostics Copy()
    {
        var copy = new Diagnostics { Context = Context, ErrorCount = ErrorCount, errorsNotKept = errorsNotKept };
        copy.errors.AddRange(errors);
        copy.warnings.AddRange(warnings);
        copy.reported.UnionWith(reported);
        foreach (var (file, source) in sources) copy.AddSource(file, source.Text);
        foreach (var (place, context) in firstContextByPlace) copy.firstContextByPlace[place] = context;
        return copy;
    }

    public void AddSource(string file, string text) => sources[file] = new SourceText(text);

    public void Error(SourcePosition at, string message, string? fix = null)
    {
        ErrorCount++;
        if (errors.Count >= MostKept) errorsNotKept++;
        else if (IsNew($"{at}: error", message)) errors.Add(Quoting(at, InContext(message), fix));
    }

    public void Warning(SourcePosition at, string message)
    {
        if (warnings.Count == MostListed) warnings.Add($"There are more warnings than these {MostListed}.");
        if (warnings.Count > MostListed || !IsNew($"{at}", message)) return;
        sources.GetValueOrDefault(at.File)?.Locate(ref at);
        warnings.Add(Diagnostic.Harmless($"{at}: {InContext(message)}"));
    }

    public void ThrowIfErrors()
    {
        if (HasErrors) throw AllErrors();
    }

    /// <summary>One error by itself, for a fault that shows only after reading. Nothing is added to this bag.</summary>
    public FlowsheetException Alone(SourcePosition at, string message, string? fix)
    {
        // Runs on several threads share the sources, which remember their last line.
        lock (sources) return new FlowsheetException([Quoting(at, message, fix)]);
    }

    private Diagnostic Quoting(SourcePosition at, string message, string? fix)
    {
        string? line = sources.GetValueOrDefault(at.File)?.Locate(ref at);
        return new Diagnostic
        {
            File = at.File,
            Line = at.Line,
            Column = at.Column,
            Message = message,
            Fix = fix,
            SourceLine = line,
        };
    }

    private FlowsheetException AllErrors()
    {
        List<string> files = [.. sources.Keys];
        Diagnostic[] listed = errors
            .OrderBy(error => files.IndexOf(error.File))
            .ThenBy(error => error.Line)
            .ThenBy(error => error.Column)
            .Take(MostListed)
            .ToArray();
        return new FlowsheetException(listed, errors.Count - listed.Length + errorsNotKept);
    }

    /// <summary>
    /// A message is told once, and a fault in a type's definition only for the first use that shows it.
    /// </summary>
    private bool IsNew(string place, string message)
    {
        if (Context is not null)
        {
            firstContextByPlace.TryAdd(place, Context);
            if (firstContextByPlace[place] != Context) return false;
        }

        return reported.Add($"{place}: {message}");
    }

    private string InContext(string message)
    {
        if (Context is null) return message;
        return message.EndsWith('.') ? $"{message[..^1]} ({Context})." : $"{message} ({Context})";
    }
}
