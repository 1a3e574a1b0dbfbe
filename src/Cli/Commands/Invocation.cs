using System.ComponentModel;
using System.Diagnostics;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

/// <summary>
/// One use of a command, with the steps that commands share: load the plant, write the JSON and the page, finish.
/// </summary>
internal sealed class Invocation : IDisposable
{
    public const string JsonFile = "result.json";
    public const string PageFile = "report.html";

    private const int JsonFormat = 1;

    private readonly Journal? journal;
    private OutputFolder? folder;

    public Invocation(Arguments arguments, Terminal terminal)
    {
        Arguments = arguments;
        Terminal = terminal;
        if (arguments.Has(Option.Open) && !arguments.Has(Option.Out))
            throw new UsageException("--open needs a report to open", "Add --out DIR.");

        bool isVerbose = arguments.Has(Option.Verbose);
        if (!isVerbose && !arguments.Has(Option.Log)) return;
        journal = new Journal(isVerbose ? terminal.Error : null, OutputPath(Option.Log));
        Log = journal.Note;
    }

    public Arguments Arguments { get; }

    public Terminal Terminal { get; }

    public string FlowsheetPath => Arguments.Operand!;

    /// <summary>If so, standard output takes the JSON and nothing else.</summary>
    public bool WantsJson => Arguments.Has(Option.Json);

    /// <summary>Null without <c>--verbose</c> or <c>--log</c>.</summary>
    public Action<string>? Log { get; }

    /// <summary>
    /// Null without <c>--out</c>. Call it before the long work: it makes the folder and proves that it can be written.
    /// </summary>
    public OutputFolder? OpenFolder() =>
        folder ??= Arguments.Text(Option.Out) is { } path ? OutputFolder.Open(path) : null;

    /// <summary>The file that an option names, which must not be the flowsheet.</summary>
    public string? OutputPath(Option option)
    {
        string? path = Arguments.Text(option);
        if (path is not null && Path.GetFullPath(path) == Path.GetFullPath(FlowsheetPath))
            throw new UsageException($"{option.Name} would write into the flowsheet itself", "Name another file.");
        return path;
    }

    public Plant LoadPlant()
    {
        LoadOptions options = ReadChanges();
        if (Directory.Exists(FlowsheetPath))
        {
            throw new UsageException(
                $"'{FlowsheetPath}' is a folder, not a flowsheet",
                $"Name a file in it, such as {Path.Join(FlowsheetPath, "plant.yaml")}.");
        }

        Log?.Invoke($"flowsheet {Product.Version} is reading {FlowsheetPath}");
        return Plant.Load(FlowsheetPath, options);
    }

    /// <summary>A bar that shows on a terminal once the work has lasted a while. Dispose of it before printing.</summary>
    public ProgressBar ShowProgress(string label) => new(Arguments.Has(Option.Verbose) ? null : Terminal, label);

    /// <summary>Half an analysis is no result, so Ctrl-C during <paramref name="work"/> leaves only the status.</summary>
    public ExitCode Interruptibly(Plant plant, Func<ExitCode> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException)
        {
            WriteJson(plant, Outcome.Interrupted, [], _ => { });
            return Finish(Outcome.Interrupted, [], "Interrupted.");
        }
    }

    /// <summary>Prints the result if <c>--json</c> asks for it, and drafts result.json if <c>--out</c> does.</summary>
    /// <param name="plant">Gives the name and the units.</param>
    /// <param name="outcome">Gives the status.</param>
    /// <param name="warnings">As <see cref="Finish"/> is given them.</param>
    /// <param name="body">Adds the command's own keys. It may be called twice.</param>
    public void WriteJson(Plant plant, Outcome outcome, IReadOnlyList<string> warnings, Action<JsonWriter> body)
    {
        if (WantsJson) WriteJson(Terminal.Out, plant, outcome, warnings, body);
        if (OpenFolder() is { } files) WriteJson(files.Create(JsonFile), plant, outcome, warnings, body);
    }

    /// <summary>The keys that every command has, and then its own.</summary>
    public static void WriteJson(
        TextWriter to,
        Plant plant,
        Outcome outcome,
        IReadOnlyList<string> warnings,
        Action<JsonWriter> body)
    {
        using var json = new JsonWriter(to);
        json.Object()
            .Number("format", JsonFormat)
            .Text("status", outcome.Status)
            .Text("name", plant.Name)
            .Texts("warnings", warnings);

        json.Object("measures").Text("time", plant.TimeUnit);
        foreach (OutputColumn column in plant.Columns)
        {
            if (column.Name != "time") json.Text(column.Name, column.Unit);
        }

        json.End();
        body(json);
        json.End();
    }

    /// <summary>Drafts report.html in the folder of <c>--out</c>.</summary>
    public void WritePage(ReportPage page) =>
        page.Write(OpenFolder()!.Create(PageFile), Path.GetFileName(FlowsheetPath), ReadChanges().Set);

    /// <summary>
    /// Every command's last step: tells of warnings and the problem, puts the drafts in place, and obeys <c>--open</c>.
    /// </summary>
    public ExitCode Finish(Outcome outcome, IReadOnlyList<string> warnings, string? problem = null)
    {
        foreach (string warning in warnings) Tell("warning: " + warning);
        if (problem is not null) Tell(outcome == Outcome.Interrupted ? problem : "error: " + problem);

        if (folder?.Commit() is { Count: > 0 } written)
        {
            Tell($"Wrote {string.Join(", ", written)} in {folder.Path}");
            if (Arguments.Has(Option.Open) && written.Contains(PageFile)) OpenInBrowser(Path.Join(folder.Path, PageFile));
        }

        return outcome.ExitCode;
    }

    /// <summary>A message for standard error and the log.</summary>
    public void Tell(string message)
    {
        Terminal.Tell(message);
        journal?.Record(message);
    }

    public void LogFault(Exception fault)
    {
        bool isUsersFault = fault is FlowsheetException or UsageException;
        journal?.Record(isUsersFault ? fault.Message : fault.ToString());
    }

    public void Dispose()
    {
        folder?.Dispose();
        journal?.Dispose();
    }

    /// <summary>What <c>--set</c> and the options of <see cref="Option.Simulation"/> replace in the file.</summary>
    private LoadOptions ReadChanges()
    {
        var options = new LoadOptions { SetLabel = Option.Set.Name };
        foreach (string setting in Arguments.All(Option.Set))
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
            {
                throw new UsageException(
                    $"--set needs NAME=VALUE, not '{setting}'",
                    "For example: --set \"feed.flow=2 L/s\"");
            }

            options.Set[name] = value;
        }

        foreach (Option option in Option.Simulation)
        {
            if (Arguments.Text(option) is { } value) options.Set["simulation." + option.Name.TrimStart('-')] = value;
        }

        return options;
    }

    private void OpenInBrowser(string page)
    {
        page = Path.GetFullPath(page);
        try
        {
            Process.Start(new ProcessStartInfo(page) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Tell($"warning: no browser could be started. Open {page} yourself.");
        }
    }
}
