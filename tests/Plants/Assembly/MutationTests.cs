using CsCheck;
using Flowsheet.Tests.Cli;

namespace Flowsheet.Tests.Plants.Assembly;

[TestClass]
public class MutationTests
{
    [TestMethod]
    public void MutatedExamplesOnlyEverExitWithZeroTwoThreeOrFour()
    {
        using var folder = new Workspace();
        foreach (string table in Directory.GetFiles(Plants.ExampleFolder, "*.csv")) File.Copy(table, folder[Path.GetFileName(table)]);
        // The wastewater benchmark is left out for its size.
        string[] examples = [.. Directory.GetFiles(Plants.ExampleFolder, "*.yaml")
            .Where(path => !Path.GetFileName(path).StartsWith("bsm1", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllText)];
        int cases = 0, ran = 0;
        Seeded.Check(Gen.Int.Select(seed => new Mutator(examples, seed).Mutate()), 500, text =>
        {
            string path = folder.Write(text);
            bool checks = ++cases % 8 == 0;
            CommandLine result = checks
                ? CommandLine.Run("check", path, "--json", "--equations")
                : CommandLine.Run("run", path, "--json", "--time-limit", "15ms");
            Assert.IsTrue(result.Code is 0 or 2 or 3 or 4, result.Error);
            if (result.Code == 2) Assert.MatchesRegex(@"^\S+\.(yaml|csv)(:\d+:\d+)?: error: ", result.Error);
            if (result.Code == 2 || checks) return;
            ran++;
            Assert.IsNotNull(result.Json["status"]);
            Assert.DoesNotContain("NaN", result.Out);
        });
        Assert.IsGreaterThan(cases / 10, ran, "Too few mutations reach the solver.");
    }
}
