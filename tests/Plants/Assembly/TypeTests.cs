using Flowsheet.Tests.Cli;
using static Flowsheet.Tests.Plants.Binding.WrongFile;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Assembly;

[TestClass]
public class TypeTests
{
    private const string Stage = "units: {in: {type: inlet}, R: {type: cstr, volume: V}, out: {type: outlet}}, streams: [in -> R -> out]";

    [TestMethod]
    [DataRow("types:|  a: {units: {x: {type: b}}}|  b: {units: {»y: {type: a}}}|units: {u: {type: a}}", "contains itself: a -> b -> a")]
    [DataRow("types: {a: {units: {»x: {type: a}}}}|units: {TANK}", "contains itself: a -> a")]
    [DataRow("types: {a: {file: »nowhere.yaml}}|units: {u: {type: a}, v: {type: a}}|outputs: [u.x]", "does not exist")]
    [DataRow("types: {unused: {»untis: {}}}|units: {TANK}", "Did you mean 'units'?")]
    [DataRow("types: {a: {type: »tank}}|units: {u: {type: a}}", "based on another type")]
    [DataRow("types: {a: {parameters: {p: »q, q: p}, variables: {x: p}, equations: [x = p]}}|units: {u: {type: a}}", "p -> q -> p")]
    [DataRow("types: {a: {parameters: {»t: 1}, variables: {x: 1}, equations: [x = t]}}|units: {u: {type: a}}", "meaning of its own")]
    [DataRow("types: {a: {parameters: {p: }, variables: {x: 1}, equations: [x = p]}}|units: {»u: {type: a}}", "u needs 'p'")]
    [DataRow("units: {i: {type: »inlet}}", "belongs inside a type")]
    public void AWrongType(string file, string words) => HasOneError(file, words);

    [TestMethod]
    [DataRow("V: »2 m", "feed -> u -> drain", "'u.V' is a length")]
    [DataRow("»W: 2 L", "feed -> u -> drain", "'W' is not a key of u")]
    [DataRow("V: 2 L", "feed -> »u.side -> drain", "u has no outlet 'side'")]
    public void AWrongUse(string fields, string streams, string words) =>
        HasOneError($"types: {{a: {{parameters: {{V: 1 L}}, {Stage}}}}}|units: {{FEED, DRAIN, u: {{type: a, {fields}}}}}|streams: [{streams}]", words);

    [TestMethod]
    public void AFaultInADefinitionIsToldOnceWithItsFirstUse() => HasOneError(
        $"types: {{a: {{{Stage.Replace("V", "»5")}}}}}|units:|  FEED|  DRAIN|  u: {{type: a}}|  v: {{type: a}}|streams: [feed -> u -> v -> drain]",
        "'u.R.volume' has no unit", "in the type 'a', used by u at flowsheet.yaml:5:3");

    [TestMethod]
    [DataRow("file: own.yaml", "own.yaml:1:7: error: This file leads back to itself")]
    [DataRow("types: {x: {file: own.yaml}}\nunits: {y: {type: x}}", "own.yaml:2:9: error: The type 'x' contains itself")]
    [DataRow("variables: {x: 1}\nequations: [x = y]", "own.yaml:2:17: error: Nothing is called 'y' (in the type 'a', used by u at ")]
    public void AFaultInATypesFileIsPlacedThere(string own, string words)
    {
        using var folder = new Workspace();
        folder.Write(own, "own.yaml");
        Assert.Contains(words, CommandLine.Run("check", folder.Write("types: {a: {file: own.yaml}}\nunits: {u: {type: a}}")).Exits(2).Error);
    }

    [TestMethod]
    public void ParametersThatDifferInCaseAreTwo()
    {
        string yaml = Expanded("types: {a: {parameters: {k: 1, K: 2}, variables: {x: 0}, equations: [x = 10 * k + K]}}|units: {u: {type: a, k: 3}}");
        Run(yaml).EndsAt("u.x", 32);
        Run(yaml, "u.K=7").EndsAt("u.x", 37);
    }

    [TestMethod]
    public void ATypeSeesTheTypesAroundItsDefinitionAndNotThoseAroundItsUse() => Run(Expanded(
        "types:|  one: {variables: {x: 0}, equations: [x = 1]}|  wrap: {units: {m: {type: one}}}|"
        + "  outer: {types: {one: {variables: {x: 0}, equations: [x = 2]}}, units: {w: {type: wrap}, n: {type: one}}}|units: {u: {type: outer}}"))
        .EndsAt("u.w.m.x", 1).EndsAt("u.n.x", 2);

    [TestMethod]
    public void AFilesOwnTypeWinsOverABuiltInOne() =>
        Run(Expanded("types: {heater: {variables: {x: 0}, equations: [x = 4]}}|units: {u: {type: heater}}")).EndsAt("u.x", 4);
}
