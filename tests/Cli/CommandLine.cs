using System.Diagnostics;
using System.Text.Json.Nodes;
using Flowsheet.Cli;
using Flowsheet.Cli.Slurm;

namespace Flowsheet.Tests.Cli;

/// <summary>What a command line gave, run in this process.</summary>
internal sealed record CommandLine(int Code, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out);

    public static CommandLine Run(params string[] args) => Run(CancellationToken.None, args);

    public static CommandLine Run(CancellationToken interrupt, params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        return new CommandLine(App.Run(args, output, error, interrupt), output.ToString(), error.ToString());
    }

    /// <summary>Runs it in a process of its own, with these variables set, or removed where they are null.</summary>
    public static CommandLine RunProcess(Dictionary<string, string> environment, params string[] args)
    {
        using Process process = Start(environment, args);
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new CommandLine(process.ExitCode, output, error.Result);
    }

    public static Process Start(Dictionary<string, string> environment, params string[] args)
    {
        string[] words = [.. SlurmSubmission.Program(), .. args];
        var start = new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            if (value is null) start.Environment.Remove(name);
            else start.Environment[name] = value;
        }

        return Process.Start(start);
    }

    /// <summary>Asserts the exit code, showing the messages if it is another.</summary>
    public CommandLine Exits(int code)
    {
        Assert.AreEqual(code, Code, Error);
        return this;
    }
}

/// <summary>A temporary folder.</summary>
internal sealed class Workspace : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("flowsheet").FullName;

    /// <summary>The path of a file or folder in it.</summary>
    public string this[string name] => Path.Join(Root, name);

    /// <summary>Writes a file and gives its path.</summary>
    public string Write(string text, string name = "plant.yaml")
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>The names in a folder, hidden ones too, in order and with spaces between.</summary>
    public string List(string folder = "") => string.Join(' ', Directory.GetFileSystemEntries(this[folder]).Select(Path.GetFileName).Order(StringComparer.Ordinal));

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
