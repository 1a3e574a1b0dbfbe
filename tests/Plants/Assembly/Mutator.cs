using System.Text.RegularExpressions;

namespace Flowsheet.Tests.Plants.Assembly;

/// <summary>Spoils a flowsheet in one to three ways. Most keep the YAML sound, so that they reach the model and the solver.</summary>
internal sealed partial class Mutator(string[] examples, int seed)
{
    private static readonly string[] Numbers =
        ["0", "-0", "-1", "1", "2", "0.5", "1e-9", "1e9", "1e-30", "1e30", "1e-300", "1e300", "5e-324", "1.7e308", "1e999"];
    private static readonly string[] Measures =
        ["m", "mm", "m^2", "m^3", "L/s", "kg/s", "mol/s", "mol/L", "g/L", "s", "d", "1/s", "degC", "K", "barg", "kW", "%", ""];
    private static readonly string[] Ports = ["top", "bottom", "overflow", "in", "out", "counter_in", "counter_out", "underflow", "a"];
    private static readonly string[] Scraps =
        [":", ",", "{", "}", "[", "]", "\"", "'", "#", "&a ", "*a", "- ", "\t", "\n", " ", "->", "(", ")", "^", "=", ".", "é", "\0"];
    private static readonly string[] Values = ["free", "rest", "", "[]", "{}", "t", "true", "0", "[a, b]", "{a: 1}", "0/0"];

    private static readonly string[] Types =
    [
        "source", "sink", "tank", "cstr", "drum", "pfr", "exchanger", "contactor", "settler", "orifice", "valve", "pipe", "pump", "regulator", "junction",
        "mixer", "splitter", "separator", "heater", "pid", "switch", "lag", "delay", "equations", "inlet", "outlet",
    ];

    // @ stands for a quantity of the example, and $ for one of its variables.
    private static readonly string[] Formulas =
    [
        "-@", "@ * 0", "@ * sin(t / 1 s)", "@ * (1 - t / 10 s)", "@ / (t / 1 s)", "@ * exp(t / 1 s)", "@ * $ / $", "@ * sign(der($))", "@ * sqrt(-1)",
        "@ * (t > 5 s)", "@ * floor(t / 1 ms)", "@ + 0 * $", "{steps: {0 s: @, 1 s: 0}}", "{linear: {0 s: 0, 1 s: @}, repeat: 2 s}",
    ];

    // $ stands for a variable, and % for a unit.
    private static readonly string[] Additions =
    [
        "constraints: [$ = $]", "constraints: [der($) = 0]", "constraints: [$ = 0]", "events: [{when: der($) < 0, stop: true}]", "check_dimensions: false",
        "events: [{at: 1 s, set: {%.flow: 0}}]", "events: [{when: $ > 0, set: {$: 0}}]", "gravity: 1e-9 m/s^2", "fluid: {heat_capacity: 4 kJ/(kg*K)}",
        "fluid: {model: mixture, density: 1 kg/L}", "fluid: {model: gas, temperature: 300 K}", "components: [A, B]",
    ];

    private static readonly string[] Links =
    [
        "mixer", "junction", "tank, area: 1 m^2", "tank, shape: sphere, diameter: 1 m", "cstr, volume: 1 L", "pfr, volume: 1 L, cells: 2", "pump, flow: 1 L/s",
        "pump, head: 5 m", "orifice, area: 1 cm^2", "valve, kv: 1 m^3/h, check: true", "pipe, length: 1 m, diameter: 1 cm, roughness: 0, cells: 2",
        "heater, heat: 1 kW", "drum, volume: 1 L",
    ];

    private static readonly string[] Runs =
        ["method: bdf", "method: rk45", "method: rosenbrock", "method: euler", "method: implicit-euler", "start: -1 s", "rtol: 0.1", "rtol: 1e-14",
            "initial: steady"];

    private readonly Random random = new(seed);

    public string Mutate()
    {
        string text = Comment().Replace(Pick(examples), "");
        for (int edits = Pick([1, 1, 1, 1, 2, 2, 3]); edits > 0; edits--) text = Edit(text);
        return text;
    }

    [GeneratedRegex(@"(^ *#.*\n| +#.*)", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<![\w.^/])\d+(\.\d+)?(e-?\d+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<=\d )[a-zA-Z%][\w^/*()]*")]
    private static partial Regex Measure();

    [GeneratedRegex(@"(?<=: )[\d.e-]+( [\w%^/*()]+)?(?=[,}\n])")]
    private static partial Regex Quantity();

    [GeneratedRegex(@"\w+: ([^,{}\[\]\n]+|\{[^{}\n]*\})")]
    private static partial Regex Pair();

    [GeneratedRegex(@"(?<=type: )\w+")]
    private static partial Regex Type();

    [GeneratedRegex(@"(?<=-> )[\w.]+|[\w.]+(?= ->)")]
    private static partial Regex End();

    [GeneratedRegex(@"\b[A-Za-z]\w*(\.[A-Za-z]\w*)+")]
    private static partial Regex Variable();

    [GeneratedRegex(@"[A-Za-z_]\w*")]
    private static partial Regex Word();

    [GeneratedRegex(@".*\n")]
    private static partial Regex Line();

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private string Any(Regex pattern, string text) => pattern.Matches(text) is { Count: > 0 } found ? Pick(found).Value : "x";

    private string Replace(Regex pattern, string text, Func<string, string> change) =>
        pattern.Matches(text) is { Count: > 0 } found && Pick(found) is var old
            ? text.Remove(old.Index, old.Length).Insert(old.Index, change(old.Value))
            : text;

    private string WithNames(string pattern, string text) =>
        string.Concat(pattern.Select(c => c == '$' ? Any(Variable(), text) : c == '%' ? Any(End(), text) : $"{c}"));

    private string Edit(string text) => random.Next(28) switch
    {
        0 => text.Insert(random.Next(text.Length), Pick(Scraps)),
        1 => text.Remove(random.Next(text.Length - 3), random.Next(1, 4)),
        2 => Replace(Line(), text, _ => ""),
        3 => Replace(Line(), text, line => line + Pick([line, Any(Line(), Pick(examples))])),
        4 or 5 or 6 or 19 or 20 or 21 or 22 => Replace(Number(), text, _ => Pick(Numbers)),
        7 => Replace(Measure(), text, _ => Pick(Measures)),
        8 => Replace(Type(), text, _ => Pick(Types)),
        9 => Replace(End(), text, end => $"{end.Split('.')[0]}.{Pick(Ports)}"),
        10 => Replace(End(), text, end => Pick(["", $"{end} -> "]) + Any(End(), text)),
        11 => Replace(Word(), text, _ => Any(Word(), text)),
        12 => Replace(Pair(), text, pair => Pick(["description: none", $"{pair.Split(':')[0]}: {Pick(Values)}", $"{pair}, {Any(Pair(), Pick(examples))}"])),
        13 or 14 or 23 or 24 => Replace(Quantity(), text, quantity => WithNames(Pick(Formulas), text).Replace("@", quantity)),
        15 => Replace(Variable(), text, variable => Pick([Any(Variable(), text), $"der({variable})", $"{variable} / {variable}"])),
        16 => Replace(Quantity(), text, quantity => Pick([quantity, "free"])) + WithNames(Pick(Additions), text) + "\n",
        17 or 18 or 25 => Replace(End(), text, end => $"{end} -> extra").Replace("\nunits:\n", $"\nunits:\n  extra: {{type: {Pick(Links)}}}\n"),
        _ => text.Replace("simulation: {", $"simulation: {{{Pick(Runs)}, ").Replace("simulation:\n", $"simulation:\n  {Pick(Runs)}\n"),
    };
}
