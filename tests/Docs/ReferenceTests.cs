using Flowsheet.Reference;
using Flowsheet.Tests.Cli;
using Flowsheet.Units;

namespace Flowsheet.Tests.Docs;

/// <summary>The files that are made from the field declarations.</summary>
[TestClass]
public sealed class ReferenceTests
{
    public static IEnumerable<string> Examples => Repository.Files("flowsheets", "*.yaml");

    [TestMethod]
    public void TheCommittedSchemaIsWhatTheCommandPrints() => IsCurrent("flowsheet.schema.json", CommandLine.Run("schema").Exits(0).Out);

    [TestMethod]
    [DataRow("docs/units.md")]
    [DataRow("docs/format.md")]
    [DataRow("docs/input.md")]
    public void TheTablesOfFieldsAreCurrent(string page) => IsCurrent(page, FieldTables.Refresh(Repository.Read(page)));

    [TestMethod]
    public void EveryUnitTypeHasItsSection()
    {
        string page = Repository.Read("docs/units.md");
        foreach (UnitType type in BuiltInTypes.All)
            Assert.IsTrue(page.Contains($"### {type.Name}\n\n<!-- fields: {type.Name} -->", StringComparison.Ordinal), $"docs/units.md has no section on {type.Name}.");
    }

    [TestMethod]
    public void ATableGivesEachFieldsUnitRangeAndDefault()
    {
        string page = FieldTables.Refresh("before\n<!-- fields: valve -->\nstale\n<!-- end -->\nafter");
        Assert.Contains("| `opening` | number, 0 to 1, may vary | `1` |", page);
        Assert.Contains("| `kv` | `m^3/s`, ≥ 0, may vary |  |", page);
        Assert.DoesNotContain("stale", page);
        Assert.EndsWith("<!-- end -->\nafter", page);
    }

    [TestMethod]
    [DynamicData(nameof(Examples))]
    public void EveryExampleFitsTheSchema(string example) => Assert.AreEqual("", Editor.Fault(Repository.Read(example)));

    [TestMethod]
    [DataRow("units: {T: {type: tank, area: 1 m^2, elevation: 0, height: 1 m, overflow: ideal, initial: }}")]
    [DataRow("{check_dimensions: false, components: A, units: {R: {type: cstr, volume: 2.5, reactions: []}}, outputs: R.volume}")]
    [DataRow("{components: {A: , NO: {basis: mass}}, units: {R: {type: cstr, volume: 1 L}}, outputs: {v: R.volume in L}}")]
    [DataRow("units: {T: {type: cstr, volume: 1 L, temperature: {linear: {0: 300 K, 1 h: 320 K}, repeat: 2 h}}}")]
    [DataRow("units: {S: {type: switch, on_when: t > 1 s, off_when: t < 0, initial: on}}")]
    [DataRow("units: {A: &a {type: cstr, volume: 1 L}, B: {<<: *a, volume: 2 L}}")]
    [DataRow("{units: {F: {type: source, flow: free}, D: {type: sink}}, streams: F -> D, constraints: D.flow = 2 L/s}")]
    [DataRow("{types: {mine: {parameters: {k: }, variables: {x: {initial: 1}}, equations: der(x) = k}}, units: {M: {type: mine, k: {steps: {0 s: 1 1/s}}}}}")]
    public void WhatTheReaderTakesFitsTheSchema(string yaml)
    {
        Assert.AreEqual("", Editor.Fault(yaml));
        Plant.Parse(yaml);
    }

    [TestMethod]
    [DataRow("name: no units", "/")]
    [DataRow("{units: {R: {type: cstr, volume: 1 L}}, stream: []}", "/stream")]
    [DataRow("units: {R: {volume: 1 L}}", "/units/R")]
    [DataRow("units: {R: {type: cstrr, volume: 1 L}}", "/units/R/type")]
    [DataRow("units: {R: {type: cstr, volumen: 1 L}}", "/units/R/volumen")]
    [DataRow("units: {R: {type: cstr, volume: 1 L, area: 1 m^2}}", "/units/R/area")]
    [DataRow("units: {R: {type: cstr, volume: free}}", "/units/R/volume")]
    [DataRow("units: {R: {type: cstr, volume: {steps: {0 s: 1 L}}}}", "/units/R/volume")]
    [DataRow("units: {R: {type: cstr, volume: 1 L, initial: {level: 1 m}}}", "/units/R/initial/level")]
    [DataRow("units: {T: {type: tank, shape: cube}}", "/units/T/shape")]
    [DataRow("units: {V: {type: valve, kv: 1 m^3/h, opening: 50}}", "/units/V/opening")]
    [DataRow("units: {P: {type: pfr, volume: 1 L, cells: 2.5}}", "/units/P/cells")]
    [DataRow("units: {L: {type: lag, time: 1 s, input: {step: {0 s: 1}}}}", "/units/L/input/step")]
    [DataRow("units: {L: {type: lag, time: 1 s, input: {repeat: 1 h}}}", "/units/L/input")]
    [DataRow("{units: {R: {type: cstr, volume: 1 L}}, simulation: {method: rk5}}", "/simulation/method")]
    [DataRow("{units: {R: {type: cstr, volume: 1 L}}, events: [{at: 1 s, halt: true}]}", "/events/0/halt")]
    [DataRow("{types: {mine: {units: {R: {type: cstr, size: 1 L}}}}, units: {M: {type: mine}}}", "/types/mine/units/R/size")]
    public void TheSchemaAndTheReaderBothRefuseATypicalMistake(string yaml, string place)
    {
        Assert.AreEqual(place, Editor.Fault(yaml));
        Assert.Throws<FlowsheetException>(() => Plant.Parse(yaml));
    }

    private static void IsCurrent(string file, string text)
    {
        if (Environment.GetEnvironmentVariable("FLOWSHEET_REFRESH") == "1") File.WriteAllText(Repository.PathOf(file), text);
        Assert.IsTrue(text.Equals(Repository.Read(file), StringComparison.Ordinal), $"{file} is out of date. Run: FLOWSHEET_REFRESH=1 dotnet test tests --filter Docs.Reference");
    }
}
