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
        string[] files = [.. typeof(App).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal)];
        string[] names = [.. files.Where(IsFlowsheet).Select(file => file[..^Ending.Length])];
        if (call.Arguments.Operand is not { } wanted)
        {
            List(call.Terminal, names);
            return ExitCode.Done;
        }

        string found = Array.Find(files, file => file == wanted + Ending) ?? Array.Find(files, file => file == wanted) ?? throw new UsageException(
            $"there is no example '{wanted}'", Suggestion.Nearest(wanted, names) is { } near ? $"Did you mean '{near}'?" : "'flowsheet examples' lists them.");
        string text = Resources.Read(Prefix + found);
        call.Terminal.Out.Write(text);
        foreach (string other in files.Where(file => file != found && (text.Contains("file: " + file) || text.Contains("data: " + file))))
            call.Terminal.Tell($"This example reads {other}. Put that beside it with: flowsheet examples {other} > {other}");
        return ExitCode.Done;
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
