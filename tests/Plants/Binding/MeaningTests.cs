using System.Globalization;
using System.Text;
using Flowsheet.Tests.Cli;
using static Flowsheet.Tests.Plants.Binding.WrongFile;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Binding;

/// <summary>Files as people write and save them give what they say.</summary>
[TestClass]
public class MeaningTests
{
    private const string Filling = """
        name: Décanteur n°2
        units:
          feed: {type: source, flow: 3.6 m³/h}
          Becken_ü: {type: tank, area: 1 m²}
        streams:
          - feed -> Becken_ü
        simulation: {end: 10 min}
        outputs: {V: Becken_ü.volume}
        """;

    private static string FedBy(string table) => $"tables: {{log: {table}}}\n" + Filling.Replace("3.6 m³/h", "log.Q");

    [TestMethod]
    [DataRow("60 l/min")]
    [DataRow("60 L / min")]
    [DataRow("60L/min")]
    [DataRow("3.6 m3/hr")]
    [DataRow("1 litres/sec")]
    [DataRow("1 L·s⁻¹")]
    [DataRow("1\u00A0L/s")]
    [DataRow("1e6 µL/s")]
    [DataRow("2 L/s − 1 L/s")]
    [DataRow("15.850323141 GPM")]
    [DataRow("1 kg/s")]
    public void ALitreASecondHoweverItIsSpelt(string flow) => Run(Filling.Replace("3.6 m³/h", flow).Replace("->", "→")).EndsAt("V", 0.6, 1e-9);

    [TestMethod]
    [DataRow(65001, "\r\n")]
    [DataRow(1200, "\r\n")]
    [DataRow(1201, "\n")]
    [DataRow(1252, "\r")]
    public void AnyEncodingAndLineEnd(int codePage, string lineEnd)
    {
        using var folder = new Workspace();
        File.WriteAllText(folder["p.yaml"], Filling.ReplaceLineEndings(lineEnd),
            CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage));
        Plant plant = Plant.Load(folder["p.yaml"]);
        Assert.AreEqual("Décanteur n°2", plant.Name);
        plant.Run().EndsAt("V", 0.6, 1e-9);
    }

    [TestMethod]
    public void ASpreadsheetsExportFeedsThePlant()
    {
        const string Export = "Zulauf;;\r\n\r\nZeit;Q [m³/h];Bemerkung\r\n20.03.2024 08:00;3,6;\r\n20.03.2024 08:05;;Lücke\r\n20.03.2024 08:10; 7,2 ;Regen\r\n;;\r\n";
        RunBeside(FedBy("{file: log.csv}"), ("log.csv", Export)).EndsAt("V", 0.9);
    }

    [TestMethod]
    [DataRow("t [min],Q [L/s],A [mol/L]\n0,1,1\n5,1,1\n4,1,1\n", "log.csv:4:1")]
    [DataRow("t [min],Q [L/s],A [mol/L]\n0,1,1\n5,1,-999\n", "must be 0 or more, but its table has -999 mol/L")]
    public void AWrongTableIsRefused(string table, string words)
    {
        string yaml = "components: [A]\n" + FedBy("{file: log.csv}").Replace("log.Q", "log.Q, concentration: {A: log.A}");
        Assert.Contains(words, Assert.ThrowsExactly<FlowsheetException>(() => RunBeside(yaml, ("log.csv", table))).Message);
    }

    [TestMethod]
    [DataRow("1.2 mPa.s", "cP", 1.2)]
    [DataRow("4.18 kJ/kg.K", "J/(g*K)", 4.18)]
    [DataRow("4.18 kJ/kg-K", "J/(g*K)", 4.18)]
    [DataRow("500 W/m2.K", "W/(m^2*K)", 500)]
    [DataRow("2 bar(g) + 1 bar", "bar", 4.01325)]
    [DataRow("25.4 mm Hg", "in Hg", 1)]
    [DataRow("2 * 1 acre-ft", "ft^3", 87120)]
    [DataRow("1500 rpm", "Hz", 25)]
    [DataRow("400 ppmv", "mol%", 0.04)]
    public void AQuantityAsEngineersWriteIt(string quantity, string unit, double value) =>
        Run(Expanded($"parameters: {{x: {quantity}}}|units: {{TANK}}|outputs: {{x: x in {unit}}}")).EndsAt("x", value, 1e-9 * value);

    [TestMethod]
    public void AUnitsVariableIsNoUnitOfMeasure() => Run("""
        units:
          s: {type: equations, variables: {m: {initial: 4 s}}, equations: der(m) = 0}
          feed: {type: source, flow: 8 m^3/s.m}
          drain: {type: sink}
        streams: feed -> drain
        simulation: {end: 1 s}
        outputs: {q: feed.flow}
        """).EndsAt("q", 2);

    [TestMethod]
    [DataRow("mass_fraction: {A: 100 mol%}", "R.volume")]
    [DataRow("mole_fraction: {A: 100 wt%}", "R.volume")]
    [DataRow("mass_fraction: {A: 100 wt%}", "R.mass_fraction.A in ppmv")]
    public void AFractionOfMassIsNotOneOfMoles(string initial, string output) => Refused($$$"""
        components: {A: {molar_mass: 18 g/mol}}
        fluid: {model: mixture, density: 1 kg/L}
        units:
          R: {type: cstr, volume: 1 L, initial: { {{{initial}}} }}
        simulation: {end: 1 s}
        outputs: [{{{output}}}]
        """, "counts mass", "counts moles");

    [TestMethod]
    public void AFlowsheetThatAScriptWrote() => Run("""
        {"name":null,"parameters":null,"components":{"A":null},"reactions":null,"events":null,"streams":null,
        "types":{"box":{"parameters":{"size":null},"units":{"R":{"type":"cstr","volume":"size","initial":null}}}},
        "units":{"b":{"type":"box","size":"2 m^3"}},"simulation":{"end":"5 s","times":[0,"5 s"]},"outputs":{"V":"b.R.volume"}}
        """).Has("V", [2, 2]);

    [TestMethod]
    public void WordsOfYamlAreNames() => Run("""
        components: [NO, Y, on]
        Reactions:
          null: {equation: NO -> Y + on, k: 1e-2 1/s}
        units:
          N: {Type: CSTR, VOLUME: 1 L, initial: {concentration: {NO: 1 mol/L}}}
        simulation: {end: 1.0e2 s}
        outputs: {NO: N.concentration.NO in mol/L}
        """).EndsAt("NO", Math.Exp(-1));

    [TestMethod]
    [DataRow("20 °C + 5 K in degF", 77)]
    [DataRow("25 degC - 20 degC in degF", 9)]
    [DataRow("0.25 * 20 degC + 0.75 * 40 degC in degC", 35)]
    [DataRow("-2^2 + mod(7, 4) + clamp(5, 0, 2)", 1)]
    [DataRow("1 barg in bar", 2.01325)]
    public void AnExpression(string output, double value) => Run(Expanded($"units: {{TANK}}|outputs: {{x: \"{output}\"}}")).EndsAt("x", value, 1e-12);

    [TestMethod]
    public void ALooseUnitGivesWayToAParameterOnlyWhereThatIsKnown() => Run(Expanded(
        "parameters: {k: 6/d}|types: {own: {parameters: {d: 3, r: 6/d}, variables: {x: 0}, equations: [x = r]}}|units: {u: {type: own}}|outputs: [u.x, k in 1/d]"))
        .EndsAt("u.x", 2).EndsAt("k", 6);

    [TestMethod]
    public void ARateConstantMayBeASignalOfAUnitsVariable() => Run(Expanded(
        "components: [A]|reactions: {r: {equation: A ->, k: {steps: {0 s: T1.level / 10 m / 1 s}}}}|"
        + "units: {TANK, R: {type: cstr, volume: 1 L, initial: {concentration: {A: 1 mol/m^3}}}}")).EndsAt("R.concentration.A", Math.Exp(-1));

    [TestMethod]
    [DataRow("outputs: [o.area in cm^2]", 10)]
    [DataRow("", 1e-3)]
    public void WhatIsFoundForAFreeFieldCanBeRead(string outputs, double scale) => Run(Expanded(
        "units: {FEED, TANK, DRAIN, o: {type: orifice, area: free}}|streams: [feed -> T1 -> o -> drain]|constraints: [T1.level = 1 m]|" + outputs))
        .EndsAt("o.area", scale / (0.61 * Math.Sqrt(2 * Gravity)));

    [TestMethod]
    public void AnEventThatTakesAFieldOutOfItsRangeEndsTheRun() => Attempt(Expanded(
        "parameters: {x: 0.5}|units: {TANK, DRAIN, v: {type: valve, kv: 1 m^3/h, opening: x}}|streams: [T1 -> v -> drain]|events: [{at: 1 s, set: {x: 50}}]"))
        .Ends(RunStatus.Failed, "t = 1 s", "'v.opening' must be from 0 to 1");

    [TestMethod]
    public void TheCallersCultureChangesNoResultOrMessage()
    {
        var (own, german) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        try
        {
            Run(Filling).EndsAt("V", 0.6, 1e-9);
            Refused(Filling.Replace("1 m²", "1 m², height: 1 m - 2.5 m"), "-1.5 m");
        }
        finally
        {
            CultureInfo.CurrentCulture = own;
        }
    }
}
