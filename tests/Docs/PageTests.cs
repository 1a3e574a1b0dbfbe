using System.Globalization;
using System.Text.RegularExpressions;
using Flowsheet.Cli;
using Flowsheet.Cli.Parsing;
using Flowsheet.Tests.Cli;

namespace Flowsheet.Tests.Docs;

/// <summary>Does what each page of the manual shows, from top to bottom. docs/architecture.md lists the marks that a block may carry.</summary>
[TestClass]
[DoNotParallelize] // The commands need a current directory.
public sealed class PageTests
{
    private CommandLine last;

    public static IEnumerable<string> Pages => Page.All;

    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void ItsFlowsheetsAndCommandsRun(string page)
    {
        using var folder = new Workspace();
        foreach (string example in Repository.Files("flowsheets", "*"))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder[example]));
            File.Copy(Repository.PathOf(example), folder[example]);
        }

        string before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = folder.Root;
        try
        {
            foreach (Block block in new Page(page).Blocks) Follow(block);
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }

    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void ItsLinksLeadSomewhere(string page)
    {
        List<string> broken = [.. new Page(page).Links.Where(link =>
        {
            string[] parts = link.Split('#');
            string target = parts[0].Length == 0 ? page : Path.Join(Path.GetDirectoryName(page), parts[0]);
            return !Path.Exists(Repository.PathOf(target)) || (parts.Length > 1 && !new Page(target).Anchors.Contains(parts[1]));
        })];
        Assert.IsEmpty(broken, string.Join(", ", broken));
    }

    [TestMethod]
    public void TheReadmeListsEveryPage()
    {
        string[] missing = [.. Page.All.Skip(1).Except(new Page("README.md").Links)];
        Assert.IsEmpty(missing, string.Join(", ", missing));
    }

    private void Follow(Block block)
    {
        switch (block.Language, block.Mark)
        {
            case ("yaml", "fragment"):
                Editor.Read(block.Text);
                break;
            case ("yaml", var name):
                File.WriteAllText(name = name.Length > 0 ? name : "plant.yaml", block.Text);
                Assert.AreEqual("", Editor.Fault(block.Text), $"{block.Place} does not fit the schema.");
                Run(block, [Editor.Read(block.Text)["simulation"]?["end"] is null ? "check" : "run", name], 0);
                break;
            case ("csv", { Length: > 0 } name):
                File.WriteAllText(name, block.Text);
                break;
            case ("sh", _):
                foreach (string line in block.Text.Replace("\\\n", " ").Split('\n')) Type(block, line);
                break;
            case ("text", "output"):
                FindInOutput(block);
                break;
        }
    }

    private void FindInOutput(Block block)
    {
        string[] printed = (last.Out + last.Error).Split('\n');
        int at = 0;
        foreach (string line in block.Text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            string pattern = Regex.Replace(Regex.Escape(line), @"(\\ )+", @"\s+").Replace(@"\.\.\.", ".*");
            at = Array.FindIndex(printed, at, text => Regex.IsMatch($" {text} ", $@"\s{pattern}\s"));
            Assert.IsGreaterThanOrEqualTo(0, at, $"{block.Place}: '{line}' is not in:\n{last.Out}{last.Error}");
        }
    }

    private void Type(Block block, string line)
    {
        Match command = Regex.Match(line, @"^(?:flowsheet|dotnet run --project src/Cli --) (.*?)(?: > (\S+))?(?: +# (?:exit (\d+))?.*)?$");
        if (!command.Success) return;
        string[] words = [.. Regex.Matches(command.Groups[1].Value, """(?:"[^"]*"|'[^']*'|[^\s"'])+""").Select(word => Regex.Replace(word.Value, """(["'])(.*?)\1""", "$2"))];
        if (block.Mark == "skip")
        {
            Arguments.Parse(App.Commands.Single(known => known.Name == words[0]), words);
            return;
        }

        Run(block, words, command.Groups[3].Success ? int.Parse(command.Groups[3].Value, CultureInfo.InvariantCulture) : 0);
        if (command.Groups[2].Success) File.WriteAllText(command.Groups[2].Value, last.Out);
    }

    private void Run(Block block, string[] words, int code)
    {
        last = CommandLine.Run(words);
        Assert.AreEqual(code, last.Code, $"{block.Place}: flowsheet {string.Join(' ', words)}\n{last.Error}");
    }
}
