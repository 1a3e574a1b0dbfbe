using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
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
            // A run that fails has said so, and its last numbers may be the cause.
            if (result.Code == 3) return;
            string[] unexplained = [.. Nulls(result.Json, "").Where(place => !IsAnnounced(place, result.Error))];
            Assert.IsEmpty(unexplained, $"{unexplained.FirstOrDefault()} is not finite. Exit {result.Code}: {result.Error}");
        });
        Assert.IsGreaterThan(cases / 10, ran, "Too few mutations reach the solver.");
    }

    [TestMethod]
    public void ANumberThatIsNotFiniteWouldBeFound() =>
        Assert.AreEqual("/outputs/h/1", Assert.ContainsSingle(Nulls(JsonNode.Parse("""{"outputs": {"h": [1, null]}}"""), "")));

    /// <summary>A user's own output may be 0 / 0, if a warning says so. No other number may.</summary>
    private static bool IsAnnounced(string place, string messages) =>
        Regex.Match(place, "^/(?:outputs|summary)/(.*)/[^/]*$") is { Success: true } output
        && messages.Contains($"The output '{output.Groups[1].Value}' has no finite value", StringComparison.Ordinal);

    /// <summary>The paths of the numbers that are NaN or infinite, which JSON has to write as null.</summary>
    private static IEnumerable<string> Nulls(JsonNode node, string path) => node switch
    {
        null => [path],
        JsonObject members => members.SelectMany(member => Nulls(member.Value, $"{path}/{member.Key}")),
        JsonArray items => items.SelectMany((item, index) => Nulls(item, $"{path}/{index}")),
        _ => [],
    };
}
