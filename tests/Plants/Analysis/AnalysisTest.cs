using System.Text.Json.Nodes;
using Flowsheet.Tests.Cli;

namespace Flowsheet.Tests.Plants.Analysis;

/// <summary>Plants with known answers, and ways to ask the commands about them.</summary>
public abstract class AnalysisTest
{
    /// <summary>The Henson-Seborg reactor. Its steady states, folds and Hopf point are from SciPy's brentq on the two balances.</summary>
    protected const string Exothermic = """
        parameters: {coolant: 300 K}
        components: [A]
        fluid: {density: 1000 g/L, heat_capacity: 0.239 J/(g*K)}
        reactions:
          r: {equation: A ->, k: 7.2e10 1/min, activation_energy: 8750 K * gas_constant, enthalpy: -50 kJ/mol}
        units:
          feed: {type: source, flow: 100 L/min, temperature: 350 K, concentration: {A: 1 mol/L}}
          R: {type: cstr, volume: 100 L, jacket: {ua: 5e4 J/(min*K), temperature: coolant}, initial: {temperature: 330 K, concentration: {A: 0.8 mol/L}}}
          product: {type: sink}
        streams: [feed -> R -> product]
        outputs: {T: R.temperature}
        """;

    /// <summary>It settles at h = (q / 0.01)², or overflows above 10 L/s.</summary>
    protected const string DrainedTank = """
        parameters: {q: 5 L/s}
        components: [A]
        units:
          feed: {type: source, flow: q, concentration: {A: 1 mol/m^3}}
          T: {type: tank, area: 2 m^2, height: 1 m}
          O: {type: orifice, coefficient: 0.01 m^2.5/s}
          drain: {type: sink}
        streams: [feed -> T -> O -> drain, T.overflow -> drain]
        outputs: {h: T.level, over: T.overflow.flow, c: T.concentration.A}
        """;

    /// <summary>A keeps k_reverse / (k + k_reverse) of what there is.</summary>
    protected const string ClosedBatch = """
        parameters: {k: 3 1/s, start: 2 mol/m^3}
        components: [A, B]
        reactions:
          r: {equation: A <=> B, k: k, k_reverse: 1 1/s}
        units:
          pot: {type: cstr, volume: 1 L, initial: {concentration: {A: start}}}
        outputs: {A: pot.concentration.A}
        """;

    protected static string Equations(string variables, string equations, string rest = "") =>
        $"check_dimensions: false\nunits:\n  m: {{type: equations, variables: {{{variables}}}, equations: [\"{equations.Replace("; ", "\", \"")}\"]}}\n{rest}";

    protected static JsonNode Ask(string command, string yaml, params string[] options) => Try(command, yaml, ["--json", .. options]).Exits(0).Json;

    protected static double[] Numbers(JsonNode list, Func<JsonNode, JsonNode> pick = null) => [.. list.AsArray().Select(item => (double)(pick?.Invoke(item) ?? item))];

    protected static double[] Outputs(JsonNode result, string name) => Numbers(result["states"], state => state["outputs"][name]);

    protected static bool[] Stable(JsonNode result) => [.. result["states"].AsArray().Select(state => (bool)state["stable"])];

    protected static void Near(double[] expected, double[] actual, double relative = 1e-9, double absolute = 1e-14)
    {
        Assert.HasCount(expected.Length, actual, string.Join(", ", actual));
        for (int i = 0; i < expected.Length; i++) Assert.AreEqual(expected[i], actual[i], absolute + relative * Math.Abs(expected[i]), $"entry {i}");
    }

    private protected static CommandLine Try(string command, string yaml, params string[] options)
    {
        using var folder = new Workspace();
        return CommandLine.Run([command, folder.Write(yaml), .. options]);
    }
}
