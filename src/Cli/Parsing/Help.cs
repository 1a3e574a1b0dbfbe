using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Parsing;

internal static class Help
{
    public static string Usage(CommandSyntax command) =>
        $"flowsheet {Synopsis(command)}{(command.Options.Length > 0 ? " [options]" : "")}";

    public static void WriteOverview(TextWriter to, IEnumerable<CommandSyntax> commands)
    {
        to.WriteLine("Flowsheet simulates tanks, reactors, pipes and their control over time, from a YAML file.");
        to.WriteLine();
        to.WriteLine("Usage: flowsheet COMMAND [options]");
        to.WriteLine();
        var table = new TextTable("<", "<");
        foreach (var command in commands)
            table.Add(Synopsis(command), command.Summary);
        table.Add("help COMMAND", "show a command's options");
        table.Add("--version", "show the version");
        table.Write(to);
        to.WriteLine();
        to.WriteLine("To start:");
        to.WriteLine("  flowsheet examples three-tanks > plant.yaml");
        to.WriteLine("  flowsheet run plant.yaml --out results --open");
        to.WriteLine();
        to.WriteLine("Exit codes: 0 done, 2 bad input, 3 the solver could not go on, 4 the result is not to be trusted,");
        to.WriteLine("1 a defect in the program, 130 interrupted.");
    }

    public static void Write(TextWriter to, CommandSyntax command)
    {
        to.WriteLine(Plain.Capitalised(command.Summary) + ".");
        to.WriteLine();
        to.WriteLine("Usage: " + Usage(command));
        if (command.Options.Length > 0)
        {
            to.WriteLine();
            var table = new TextTable("<", "<");
            foreach (var option in command.Options)
                table.Add(option.Usage, option.Help);
            table.Write(to);
        }

        if (command.Example is { } example)
        {
            to.WriteLine();
            to.WriteLine($"Example: flowsheet {command.Name} {example}");
        }
    }

    private static string Synopsis(CommandSyntax command) => $"{command.Name} {command.Operand}".TrimEnd();
}
