using Flowsheet.Cli;
using Flowsheet.Cli.Parsing;

namespace Flowsheet.Tests.Cli;

[TestClass]
public class UsageTests
{
    [TestMethod]
    [DataRow("rnu a.yaml", "Did you mean 'run'?")]
    [DataRow("plant.yaml", "flowsheet run plant.yaml")]
    [DataRow("--json run a.yaml", "The command comes first")]
    [DataRow("run", "needs a flowsheet file")]
    [DataRow("run a.yaml --jsno", "Did you mean '--json'?")]
    [DataRow("run a.yaml --output x", "Did you mean '--out'?")]
    [DataRow("run a.yaml --out --json", "--out needs a value")]
    [DataRow("run --jsno a.yaml", "Did you mean '--json'?")]
    [DataRow("run a.yaml -json", "Did you mean '--json'?")]
    [DataRow("run a.yaml --out --jsno", "--out needs a value")]
    [DataRow("run --out= a.yaml", "--out needs a value")]
    [DataRow("run a.yaml --set", "--set needs a value")]
    [DataRow("run a.yaml b.yaml", "did not expect 'b.yaml'")]
    [DataRow("examples three-tank", "Did you mean 'three-tanks'?")]
    [DataRow("run a.yaml --json=yes", "takes no value")]
    [DataRow("run a.yaml --rtol 1 --rtol 2", "given twice")]
    [DataRow("run a.yaml --set q=2 L/s", "\"q=2 L/s\"")]
    [DataRow("run a.yaml --set q", "NAME=VALUE")]
    [DataRow("run a.yaml --repeat 0", "at least 1")]
    [DataRow("run a.yaml --time-limit soon", "30s")]
    [DataRow("run a.yaml --open", "Add --out")]
    [DataRow("run a.yaml --log a.yaml", "the flowsheet itself")]
    [DataRow("run .", "is a folder")]
    [DataRow("check a.yaml --diagram a.png", ".svg")]
    [DataRow("examples nothing-like-it", "lists them")]
    public void AWrongCommandLineExitsWithTwoAndTheFix(string line, string advice)
    {
        var result = CommandLine.Run(line.Split(' ')).Exits(2);
        Assert.Contains(advice, result.Error);
        Assert.AreEqual("", result.Out);
    }

    [TestMethod]
    [DataRow("sweep sweep --out out", "sweep", "--out", "out")]
    [DataRow("sweep @a.yaml --out @b", "@a.yaml", "--out", "@b")]
    [DataRow("sweep [a] --out=C:\\x=1", "[a]", "--out", "C:\\x=1")]
    [DataRow("sweep --json true --json --jobs -2", "true", "--jobs", "-2")]
    [DataRow("sweep --out x -- --json", "--json", "--out", "x")]
    [DataRow("sweep --set a=1 a.yaml --set=b=2:3", "a.yaml", "--set", "a=1|b=2:3")]
    [DataRow("sweep a.yaml --sbatch=--json --sbatch -Q --sbatch=--out=x", "a.yaml", "--sbatch", "--json|-Q|--out=x")]
    public void AWordMeansOnlyWhatItsPlaceSays(string line, string operand, string option, string values)
    {
        var sweep = App.Commands.Single(command => command.Name == "sweep");
        var arguments = Arguments.Parse(sweep, line.Split(' '));
        Assert.AreEqual(operand, arguments.Operand);
        Assert.AreEqual(values, string.Join('|', arguments.All(sweep.Options.Single(known => known.Name == option))));
    }

    [TestMethod]
    [DataRow("steady --method nwton", "--method cannot take 'nwton'", "Did you mean 'newton'?")]
    [DataRow("steady --all --trace", "--trace is for finding one steady state", "Leave it out")]
    [DataRow("steady --vary q --from 0 --to 0", "--to and the start of the range are the same", "two ends")]
    [DataRow("linearize --inputs Q", "--inputs cannot take 'Q'", "Did you mean 'q'?")]
    [DataRow("linearize --at 5", "--at needs a time with its unit", "10 s")]
    public void TheLibrarysRefusalIsToldWithTheFlag(string line, string message, string fix)
    {
        using var space = new Workspace();
        string error = CommandLine.Run([.. line.Split(' '), space.Write(Samples.Filling)]).Exits(2).Error;
        Assert.Contains("flowsheet: error: " + message, error);
        Assert.Contains(fix, error);
    }

    [TestMethod]
    public void HelpAndTheManualNameEveryCommandAndOption()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Join(folder, "Flowsheet.sln")))
            folder = Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("The tests are not inside the repository.");
        string manual = string.Concat(Directory.GetFiles(Path.Join(folder, "docs"), "*.md").Select(File.ReadAllText));
        string overview = CommandLine.Run("--help").Exits(0).Out;
        foreach (var command in App.Commands)
        {
            Assert.Contains(command.Summary, overview);
            string help = CommandLine.Run(command.Name, "--help").Exits(0).Out;
            foreach (var option in command.Options)
            {
                Assert.Contains(option.Usage, help);
                Assert.IsTrue(manual.Contains(option.Name, StringComparison.Ordinal), $"docs/ does not mention {command.Name} {option.Name}");
            }
        }
    }

    [TestMethod]
    public void VersionIsThatOfThePackage() =>
        Assert.AreEqual($"flowsheet {typeof(App).Assembly.GetName().Version.ToString(3)}\n", CommandLine.Run("--version").Exits(0).Out);

    [TestMethod]
    public void ADefectApologisesAndShowsItsStackOnlyIfAsked()
    {
        using StringWriter brief = new(), verbose = new();
        using var broken = new BrokenWriter(new InvalidOperationException("out of order"));
        Assert.AreEqual(1, App.Run(["--version"], broken, brief));
        Assert.AreEqual(1, App.Run(["--version", "--verbose"], broken, verbose));
        Assert.Contains("sorry", brief.ToString());
        Assert.DoesNotContain("   at ", brief.ToString());
        Assert.Contains("   at ", verbose.ToString());
    }

    [TestMethod]
    public void AFullStandardOutputIsNotADefect()
    {
        using var error = new StringWriter();
        using var full = new BrokenWriter(new IOException("No space left on device"));
        Assert.AreEqual(2, App.Run(["--help"], full, error));
        Assert.Contains("No space left", error.ToString());
        Assert.AreEqual(2, App.Run(["--help"], full, full));
    }

    private sealed class BrokenWriter(Exception fault) : TextWriter
    {
        public override System.Text.Encoding Encoding => System.Text.Encoding.UTF8;

        public override void Write(char value) => throw fault;
    }
}
