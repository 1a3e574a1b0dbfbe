using System.Text.RegularExpressions;
using Flowsheet.Tests.Docs;

namespace Flowsheet.Tests.Solver;

[TestClass]
public sealed class LayerTests
{
    /// <summary>The folders of src/Solver. Each may use only those before it.</summary>
    private static readonly string[] Order =
    [
        "Symbolic", "Linear", "Kernels", "Functions", "Modeling", "Sensitivity", "Structure",
        "Integration", "Compiling", "Running", "Roots", "Stability", "Steady",
    ];

    [TestMethod]
    public void FoldersDependOneWay()
    {
        List<string> faults = [];
        foreach (string folder in Directory.GetDirectories(Repository.PathOf("src/Solver")))
        {
            string name = Path.GetFileName(folder);
            if (name is "bin" or "obj") continue;
            int place = Array.IndexOf(Order, name);
            Assert.IsGreaterThanOrEqualTo(0, place, $"{name} has no place in the order.");

            // Another folder's type needs a using directive or a qualified name.
            string later = string.Join('|', Order[(place + 1)..].Append("Units").Append("Plants"));
            var use = new Regex($@"\bFlowsheet(\.Solver)?\.({later})\b|(?<![.\w])({later})\.(?!(Add|Count|Exists)\b)[A-Z]\w*");
            foreach (string file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
                faults.AddRange(use.Matches(File.ReadAllText(file)).Select(found => $"{name}/{Path.GetFileName(file)}: {found}"));
        }

        Assert.IsEmpty(faults, string.Join('\n', faults));
    }
}
