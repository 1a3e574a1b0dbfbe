using System.Reflection;
using Flowsheet.Cli.Commands;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli;

/// <summary>Finds the command, runs it, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class App
{
    /// <summary>In the order that help lists them.</summary>
    public static readonly Command[] Commands =
    [
        new RunCommand(),
        new CheckCommand(),
        new SteadyCommand(),
        new LinearizeCommand(),
        new VerifyCommand(),
        new SweepCommand(),
        new FitCommand(),
        new ExamplesCommand(),
        new SchemaCommand(),
    ];

    public static string Version => typeof(App).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>Runs a command line in this process. <paramref name="interrupt"/> stands for Ctrl-C.</summary>
    public static int Run(string[] args, TextWriter stdout, TextWriter stderr, CancellationToken interrupt = default) =>
        Run(args, new Terminal(stdout, stderr, () => interrupt));

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            var code = Dispatch(args, terminal);
            terminal.Out.Flush();
            return (int)code;
        }
        catch (Exception fault)
        {
            var (code, message) = Explain(fault, args);
            try
            {
                terminal.Error.WriteLine(Plain.Lines(message));
                terminal.Out.Flush();
            }
            catch (Exception unwritable) when (OutputFolder.IsWriteFault(unwritable))
            {
                // Nowhere is left to say so; the exit code still does.
            }

            return (int)code;
        }
    }

    private static ExitCode Dispatch(string[] args, Terminal terminal)
    {
        switch (args)
        {
            case []:
                Help.WriteOverview(terminal.Error, Commands);
                return ExitCode.BadInput;
            case ["--help" or "-h" or "-?" or "help"]:
                Help.WriteOverview(terminal.Out, Commands);
                return ExitCode.Done;
            case ["--help" or "-h" or "help", var name, ..]:
                Help.Write(terminal.Out, Find(name));
                return ExitCode.Done;
            case ["--version", ..]:
                terminal.Say("flowsheet " + Version);
                return ExitCode.Done;
        }

        var command = Find(args[0]);
        if (Array.IndexOf(args, "--help") > 0 || Array.IndexOf(args, "-h") > 0)
        {
            Help.Write(terminal.Out, command);
            return ExitCode.Done;
        }

        using var call = new Invocation(Arguments.Parse(command, args), terminal);
        try
        {
            return command.Execute(call);
        }
        catch (Exception fault)
        {
            call.LogFault(fault);
            throw;
        }
    }

    private static Command Find(string name) => Array.Find(Commands, command => command.Name == name) ?? throw UnknownCommand(name);

    private static UsageException UnknownCommand(string name)
    {
        string fix = Suggestion.Nearest(name, Commands.Select(command => command.Name)) is { } near ? $"Did you mean '{near}'?"
            : name.StartsWith('-') ? "The command comes first, as in: flowsheet run FILE " + name
            : Path.HasExtension(name) ? "Did you mean: flowsheet run " + name
            : $"The commands are {string.Join(", ", Commands.Select(command => command.Name))}.";
        return new UsageException($"there is no command '{name}'", fix);
    }

    private static (ExitCode Code, string Message) Explain(Exception fault, string[] args) => fault switch
    {
        AggregateException { InnerException: { } first } => Explain(first, args),
        FlowsheetException => (ExitCode.BadInput, fault.Message),
        UsageException usage => (ExitCode.BadInput, $"flowsheet: error: {usage.Message}{(usage.Fix is null ? "" : "\n  " + usage.Fix)}"),
        OperationCanceledException => (ExitCode.Interrupted, "flowsheet: interrupted"),
        _ when OutputFolder.IsWriteFault(fault) => (ExitCode.BadInput, $"flowsheet: error: cannot write the results: {OutputFolder.Reason(fault)}"
            + (args.Contains("--out") ? "\n  Nothing in the folder of --out was replaced. Make room, or choose another." : "")),
        _ => (ExitCode.Defect, "flowsheet: sorry, this is a defect in the program, not in your file.\n" + (args.Contains("--verbose")
            ? fault.ToString()
            : $"  {fault.GetType().Name}: {fault.Message}\n  Please report it with the flowsheet and what --verbose prints.")),
    };
}
