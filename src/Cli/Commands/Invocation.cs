using System.ComponentModel;
using System.Diagnostics;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

/// <summary>One use of a command, with the steps that commands share: load the plant, write the JSON, finish.</summary>
internal sealed class Invocation : IDisposable
{
    public const string ReportFile = "report.html";

    private readonly Journal? journal;
    private OutputFolder? folder;

    public Invocation(Arguments arguments, Terminal terminal)
    {
        Arguments = arguments;
        Terminal = terminal;
        if (arguments.Has(Option.Open) && !arguments.Has(Option.Out))
            throw new UsageException("--open needs a report to open", "Add --out DIR.");
        if (arguments.Has(Option.Verbose) || arguments.Has(Option.Log))
        {
            journal = new Journal(arguments.Has(Option.Verbose) ? terminal.Error : null, OutputPath(Option.Log));
            Log = journal.Note;
        }
    }

    public Arguments Arguments { get; }

    public Terminal Terminal { get; }

    /// <summary>The flowsheet's path.</summary>
    public string File => Arguments.Operand!;

    /// <summary>If so, standard output takes the JSON and nothing else.</summary>
    public bool WantsJson => Arguments.Has(Option.Json);

    /// <summary>Null without <c>--verbose</c> or <c>--log</c>.</summary>
    public Action<string>? Log { get; }

    /// <summary>Null without <c>--out</c>. Ask before the long work: that makes the folder and proves that it can be written.</summary>
    public OutputFolder? Folder => folder ??= Arguments.Text(Option.Out) is { } path ? OutputFolder.Open(path) : null;

    /// <summary>The file that an option names, which must not be the flowsheet.</summary>
    public string? OutputPath(Option option) => Arguments.Text(option) switch
    {
        { } path when Path.GetFullPath(path) == Path.GetFullPath(File) =>
            throw new UsageException($"{option.Name} would write into the flowsheet itself", "Name another file."),
        var path => path,
    };

    /// <summary>What <c>--set</c> and the options of <see cref="Option.Simulation"/> replace in the file.</summary>
    public LoadOptions LoadOptions()
    {
        var options = new LoadOptions();
        foreach (string setting in Arguments.All(Option.Set))
        {
            int equals = setting.IndexOf('=');
            if (equals < 0 || string.IsNullOrWhiteSpace(setting[..equals]) || string.IsNullOrWhiteSpace(setting[(equals + 1)..]))
                throw new UsageException($"--set needs NAME=VALUE, not '{setting}'", "For example: --set \"feed.flow=2 L/s\"");
            options.Set[setting[..equals].Trim()] = setting[(equals + 1)..].Trim();
        }

        foreach (var option in Option.Simulation)
        {
            if (Arguments.Text(option) is { } value)
                options.Set["simulation." + option.Name[2..]] = value;
        }

        return options;
    }

    public Plant LoadPlant()
    {
        var options = LoadOptions();
        if (Directory.Exists(File))
            throw new UsageException($"'{File}' is a folder, not a flowsheet", $"Name a file in it, such as {Path.Join(File, "plant.yaml")}.");
        Log?.Invoke($"flowsheet {App.Version} is reading {File}");
        return Plant.Load(File, options);
    }

    /// <summary>A bar that shows on a terminal once the work has lasted a while. Dispose of it before printing.</summary>
    public ProgressBar Progress(string label) => new(Arguments.Has(Option.Verbose) ? null : Terminal, label);

    /// <summary>Prints the result if <c>--json</c> asks for it, and writes result.json if <c>--out</c> does.</summary>
    /// <param name="plant">Gives the <c>measures</c>.</param>
    /// <param name="status">"done", "failed", "unbalanced", "untrusted" or "interrupted".</param>
    /// <param name="warnings">As <see cref="Finish"/> is given them.</param>
    /// <param name="body">Adds the command's own keys. It may be called twice.</param>
    /// <param name="toFile">False for a part of the work, which must leave the folder's result.json alone.</param>
    public void WriteJson(Plant plant, string status, IReadOnlyList<string> warnings, Action<JsonWriter> body, bool toFile = true)
    {
        void Write(TextWriter to)
        {
            var json = new JsonWriter(to);
            json.Object().Number("format", 1).Text("status", status).Text("name", plant.Name).Texts("warnings", warnings);
            json.Object("measures").Text("time", plant.TimeUnit);
            foreach (var column in plant.Columns)
            {
                if (column.Name != "time")
                    json.Text(column.Name, column.Unit);
            }

            json.End();
            body(json);
            json.End();
        }

        if (WantsJson)
            Write(Terminal.Out);
        if (toFile && Folder is { } files)
            Write(files.Create("result.json"));
    }

    /// <summary>Every command's last step: tells of warnings and the problem, puts the files of <c>--out</c> in place, and obeys <c>--open</c>.</summary>
    public ExitCode Finish(ExitCode code, IReadOnlyList<string> warnings, string? problem = null)
    {
        foreach (string warning in warnings)
            Tell("warning: " + warning);
        if (problem is not null)
            Tell(code == ExitCode.Interrupted ? problem : "error: " + problem);
        if (folder?.Commit() is { Count: > 0 } written)
        {
            Tell($"Wrote {string.Join(", ", written)} in {folder.Path}");
            if (Arguments.Has(Option.Open) && written.Contains(ReportFile))
                OpenInBrowser(Path.GetFullPath(Path.Join(folder.Path, ReportFile)));
        }

        return code;
    }

    public void LogFault(Exception fault) => journal?.Record(fault is FlowsheetException or UsageException ? fault.Message : fault.ToString());

    public void Dispose()
    {
        folder?.Dispose();
        journal?.Dispose();
    }

    private void Tell(string message)
    {
        Terminal.Tell(message);
        journal?.Record(message);
    }

    private void OpenInBrowser(string report)
    {
        try
        {
            Process.Start(new ProcessStartInfo(report) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Tell($"warning: no browser could be started. Open {report} yourself.");
        }
    }
}
