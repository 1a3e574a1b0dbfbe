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

    /// <summary>Runs a command line in this process. <paramref name="interrupt"/> stands for Ctrl-C.</summary>
    public static int Run(string[] args, TextWriter stdout, TextWriter stderr, CancellationToken interrupt = default) =>
        Run(args, new Terminal(stdout, stderr, () => interrupt));

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            ExitCode code = Dispatch(args, terminal);
            terminal.Out.Flush();
            return (int)code;
        }
        catch (Exception fault)
        {
            var (code, message) = Explain(fault, args);
            TryToTell(terminal, message);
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
                terminal.Say("flowsheet " + Product.Version);
                return ExitCode.Done;
            case [var name, ..] when args.Contains("--help") || args.Contains("-h"):
                Help.Write(terminal.Out, Find(name));
                return ExitCode.Done;
            default:
                return Execute(Find(args[0]), args, terminal);
        }
    }

    private static ExitCode Execute(Command command, string[] args, Terminal terminal)
    {
        using var call = new Invocation(Arguments.Parse(command, args), terminal);
        try
        {
            return command.Execute(call);
        }
        catch (OptionException refusal)
        {
            UsageException usage = InOwnWords(refusal, command);
            call.LogFault(usage);
            throw usage;
        }
        catch (Exception fault)
        {
            call.LogFault(fault);
            throw;
        }
    }

    /// <summary>The library names the property that it refuses, and the user typed a flag.</summary>
    private static UsageException InOwnWords(OptionException refusal, Command command)
    {
        Option? option = Array.Find(command.Options, option => option.Property == refusal.ParamName);
        return new UsageException($"{option?.Name ?? refusal.ParamName} {refusal.Reason}", refusal.Fix);
    }

    private static Command Find(string name) =>
        Array.Find(Commands, command => command.Name == name)
        ?? throw new UsageException($"there is no command '{name}'", FixForUnknownCommand(name));

    private static string FixForUnknownCommand(string word)
    {
        string[] names = Array.ConvertAll(Commands, command => command.Name);
        if (Arguments.Meant(word, names) is { } meant) return $"Did you mean '{meant}'?";
        if (word.StartsWith('-')) return "The command comes first, as in: flowsheet run FILE " + word;
        if (Path.HasExtension(word)) return "Did you mean: flowsheet run " + word;
        return $"The commands are {string.Join(", ", names)}.";
    }

    private static (ExitCode Code, string Message) Explain(Exception fault, string[] args) => fault switch
    {
        AggregateException { InnerException: { } first } => Explain(first, args),
        FlowsheetException => (ExitCode.BadInput, fault.Message),
        UsageException usage => (ExitCode.BadInput, Error(usage.Message, usage.Fix)),
        OperationCanceledException => (ExitCode.Interrupted, "flowsheet: interrupted"),
        _ when WriteFaults.Is(fault) => (ExitCode.BadInput, DescribeWriteFault(fault, args)),
        _ => (ExitCode.Defect, DescribeDefect(fault, args)),
    };

    private static string Error(string message, string? fix) =>
        fix is null ? $"flowsheet: error: {message}" : $"flowsheet: error: {message}\n  {fix}";

    private static string DescribeWriteFault(Exception fault, string[] args)
    {
        bool hasFolder = args.Contains(Option.Out.Name);
        string? fix = hasFolder ? "Nothing in the folder of --out was replaced. Make room, or choose another." : null;
        return Error($"cannot write the results: {WriteFaults.Reason(fault)}", fix);
    }

    private static string DescribeDefect(Exception fault, string[] args)
    {
        string detail = args.Contains(Option.Verbose.Name)
            ? fault.ToString()
            : $"  {fault.GetType().Name}: {fault.Message}\n  Please report it with the flowsheet and what --verbose prints.";
        return "flowsheet: sorry, this is a defect in the program, not in your file.\n" + detail;
    }

    private static void TryToTell(Terminal terminal, string message)
    {
        try
        {
            terminal.Error.WriteLine(Plain.Lines(message));
            terminal.Out.Flush();
        }
        catch (Exception unwritable) when (WriteFaults.Is(unwritable))
        {
            // Nowhere is left to say so; the exit code still does.
        }
    }
}
