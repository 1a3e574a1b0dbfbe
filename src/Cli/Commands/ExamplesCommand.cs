using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Writing;
using YamlDotNet.RepresentationModel;

namespace Flowsheet.Cli.Commands;

/// <summary>The files of flowsheets/, which the build embeds.</summary>
internal sealed class ExamplesCommand : Command
{
    private const string Prefix = "examples/";
    private const string Ending = ".yaml";

    public override string Name => "examples";

    public override string Summary => "list the bundled flowsheets, or print one";

    public override string Operand => "[NAME]";

    public override string Example => "three-tanks > plant.yaml";

    public override ExitCode Execute(Invocation call)
    {
        string[] files = [.. Resources.NamesUnder(Prefix)];
        string[] names = [.. files.Where(IsFlowsheet).Select(file => file[..^Ending.Length])];
        if (call.Arguments.Operand is not { } wanted) List(call.Terminal, names);
        else if (files.Contains(wanted + Ending)) Print(call.Terminal, wanted + Ending, files);
        else if (files.Contains(wanted)) Print(call.Terminal, wanted, files);
        else throw Unknown(wanted, names);
        return ExitCode.Done;
    }

    private static UsageException Unknown(string wanted, string[] names)
    {
        string fix = Arguments.Meant(wanted, names) is { } meant
            ? $"Did you mean '{meant}'?"
            : "'flowsheet examples' lists them.";
        return new UsageException($"there is no example '{wanted}'", fix);
    }

    private static void Print(Terminal terminal, string file, string[] files)
    {
        string text = Resources.Read(Prefix + file);
        terminal.Out.Write(text);

        bool IsRead(string other) =>
            other != file && (text.Contains("file: " + other) || text.Contains("data: " + other));
        foreach (string other in files.Where(IsRead))
            terminal.Tell($"This example reads {other}. Put that beside it with: flowsheet examples {other} > {other}");
    }

    private static bool IsFlowsheet(string file) => file.EndsWith(Ending, StringComparison.Ordinal);

    private static void List(Terminal terminal, string[] names)
    {
        var table = new TextTable("<", "<");
        foreach (string name in names)
        {
            var yaml = new YamlStream();
            yaml.Load(new StringReader(Resources.Read(Prefix + name + Ending)));
            var keys = ((YamlMappingNode)yaml.Documents[0].RootNode).Children;
            table.Add(name, keys.TryGetValue("name", out var title) ? title.ToString() : "");
            if (keys.TryGetValue("description", out var description))
            {
                foreach (string line in Plain.Wrap(description.ToString(), 76))
                    table.Add("", "  " + line);
            }
        }

        table.Write(terminal.Out);
        terminal.Say();
        terminal.Say("To start from one: flowsheet examples NAME > plant.yaml", Ink.Faint);
    }
}
