using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>The problems in TestSet/. docs/validation.md gives the source of each reference solution.</summary>
[TestClass]
public sealed class TestSetTests
{
    /// <summary>Each output at the end of the run.</summary>
    private static readonly Dictionary<string, double[]> References = new()
    {
        ["hires"] =
        [
            0.0007371312573325668, 0.0001442485726316185, 5.888729740967575e-05, 0.001175651343283149,
            0.002386356198831331, 0.006238968252742796, 0.002849998395185769, 0.002850001604814231,
        ],
        ["akzo-nobel"] =
        [
            0.1150794920661702, 0.001203831471567715, 0.1611562887407974, 0.0003656156421249283,
            0.01708010885264404, 0.004873531310307455,
        ],
        ["van-der-pol"] =
        [
            1.706167732170469, -0.0008928097010248125,
        ],
        ["transistor"] =
        [
            -0.005562145012262709, 3.006522471903042, 2.849958788608128, 2.926422536206241, 2.704617865010554,
            2.761837778393145, 4.770927631616772, 1.236995868091548,
        ],
        ["pendulum"] =
        [
            0.27508746257611705, -0.961419205099125, -4.175598100951729, -1.1947490545604762, 28.29456720606725,
        ],
        ["e5"] =
        [
            7.481320822429222e-06, 2.3734781561205976e-12, 2.2123586689581663e-12, 1.6111948716243113e-13,
        ],
    };

    public static IEnumerable<(string, double)> Runs => References.Keys.SelectMany(name => new[] { (name, 1e-6), (name, 1e-9) });

    [TestMethod]
    [DynamicData(nameof(Runs))]
    public void EachFinalValueIsWithinTwentyTolerances(string name, double tolerance)
    {
        RunResult result = Run(Docs.Repository.Read($"tests/Plants/Running/TestSet/{name}.yaml"), $"simulation.rtol={tolerance}");
        Assert.HasCount(References[name].Length, result.Outputs);
        foreach (var (output, expected) in result.Outputs.Zip(References[name]))
            result.EndsAt(output.Name, expected, 20 * tolerance * Math.Abs(expected));
        Assert.IsEmpty(result.Warnings);
    }
}
