using System.Text.RegularExpressions;

namespace Flowsheet.Tests.Docs;

/// <summary>docs/library.md. Its whole program is built against the package by .ci/packages.</summary>
[TestClass]
public sealed class LibraryTests
{
    private static readonly Block[] Blocks = [.. new Page("docs/library.md").Blocks];

    [TestMethod]
    public void ThePageShowsTheTypeThatIsCompiledHere()
    {
        string compiled = Repository.Read("tests/Docs/Strainer.cs").Replace("namespace Flowsheet.Tests.Docs;\n\n", "");
        Assert.AreEqual(compiled, Blocks.Single(block => block.Text.Contains("class Strainer")).Text);
    }

    [TestMethod]
    public void ATypeInCSharpFollowsItsEquationsAndBalances()
    {
        RunResult result = Plant.Parse(Strained("capacity: 2 kg"), new LoadOptions { Types = { new Strainer() } }).Run();

        // d(cake)/dt = 0.9 (1 - cake / 2 kg) * 1 g/s.
        double cake = 2 * (1 - Math.Exp(-0.9 * 3.6 / 2));
        Assert.AreEqual(RunStatus.Done, result.Status, result.Problem);
        Assert.AreEqual(cake, result["S.cake.silt"].Final, 1e-5);
        Assert.AreEqual(3.6 - cake, result.Balance.Plant.Single(line => line.Quantity == "silt").Out, 1e-5);
        Assert.IsLessThan(1e-12, result.Balance.Closure);
    }

    [TestMethod]
    [DataRow("capacity: 2 L", "must be a mass")]
    [DataRow("capacity: 2 kg, efficiency: 2", "from 0 to 1")]
    [DataRow("capacty: 2 kg", "Did you mean 'capacity'?")]
    [DataRow("efficiency: 50 %", "needs 'capacity'")]
    public void ItsFieldsAreCheckedLikeAnyOthers(string fields, string message)
    {
        var fault = Assert.Throws<FlowsheetException>(() => Plant.Parse(Strained(fields), new LoadOptions { Types = { new Strainer() } }));
        Assert.Contains(message, fault.Message);
        Assert.AreEqual(4, fault.Errors[0].Line);
    }

    [TestMethod]
    public void ThePageNamesEveryPublicType()
    {
        string page = string.Concat(Repository.Files("docs", "li*.md").Select(Repository.Read));
        string[] missing = [.. typeof(Plant).Assembly.GetExportedTypes()
            .Concat(typeof(Flowsheet.Units.UnitType).Assembly.GetExportedTypes())
            .Concat(typeof(Flowsheet.Solver.Symbolic.Expr).Assembly.GetExportedTypes())
            .Select(type => type.Name).Where(name => !Regex.IsMatch(page, $@"`{name}\b"))];
        Assert.IsEmpty(missing, string.Join(", ", missing));
    }

    private static string Strained(string fields) => $$$"""
        components: [silt]
        units:
          river: {type: source, flow: 1 L/s, concentration: {silt: 1 g/L}}
          S: {type: strainer, {{{fields}}}}
          works: {type: sink}
        streams: [river -> S -> works]
        simulation: {end: 1 h}
        outputs: [S.cake.silt]
        """;
}
