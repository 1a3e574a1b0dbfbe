using static Flowsheet.Tests.Plants.Binding.WrongFile;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Binding;

/// <summary>One slip gives one message, at its place, with the likely fix.</summary>
[TestClass]
public class MessageTests
{
    [TestMethod]
    [DataRow("»5", "'feed.flow' has no unit", "L/s")]
    [DataRow("»5 m", "is a length (m), but must be a volume flow")]
    [DataRow("1»,5 L/s", "decimal point")]
    [DataRow("»1 L/s / 0", "not a finite number")]
    [DataRow("1 L/s * »sine(1)", "Did you mean 'sin'?")]
    [DataRow("1 L/s * »log(2)", "ln or log10")]
    [DataRow("1 L/s * exp(»t)", "must be a pure number")]
    [DataRow("1 L/s * »time / 1 s + 2", "Time is written t.")]
    [DataRow("1 L/s »+ 2", "A number needs its unit")]
    [DataRow("»T1", "such as T1.level")]
    [DataRow("T1.»volumn / 1 s", "Did you mean 'volume'?")]
    [DataRow("»t1.volume / 1 s", "Did you mean 'T1'?")]
    [DataRow("{steps: {0: »1, 5 s: 2 L/s}}", "has no unit")]
    [DataRow("{steps: {0: 1 L/s, »5: 2 L/s}}", "This key of 'feed.flow.steps'", "a time")]
    [DataRow("{steps: {60 s: 1 L/s, »1 min: 2 L/s}}", "same time as '60 s'")]
    [DataRow("{»step: {0 s: 1 L/s}}", "Did you mean 'steps'?")]
    [DataRow("{linear: {0 s: 1 L/s, 9 s: 0}, repeat: »5 s}", "span more than this period")]
    public void AWrongValue(string flow, params string[] words) =>
        HasOneError($"units:|  feed: {{type: source, flow: {flow}}}|  TANK|streams: [feed -> T1]", words);

    [TestMethod]
    [DataRow("area: »-1 m^2", "'T1.area' must be above 0")]
    [DataRow("»aera: 1 m^2", "Did you mean 'area'?")]
    [DataRow("area: 1 m^2, »Area: 2 m^2", "given twice")]
    [DataRow("area: 1 m^2, »level: 1 m", "inside 'initial'")]
    [DataRow("area: 1 m^2, initial: »1 m", "initial: {level: 1 m}")]
    [DataRow("area: 1 m^2, »length: 1 m", "no effect")]
    [DataRow("area: 1 m^2, »height: ", "has no value")]
    [DataRow("area: 1 m^2, height: »T1.level", "must be constant")]
    [DataRow("area: »free", "cannot be left free")]
    [DataRow("shape: »spere, diameter: 1 m", "Did you mean 'sphere'?")]
    [DataRow("area: 1 m^2, initial: {concentration: {»A: 1 M}}", "Declare it under 'components'")]
    public void AWrongField(string fields, params string[] words) => HasOneError($"units:|  T1: {{type: tank, {fields}}}", words);

    [TestMethod]
    [DataRow("parameters: {alpha: »2 * beta, beta: alpha}|units: {T1: {type: tank, area: alpha}}", "alpha -> beta -> alpha")]
    [DataRow("parameters: {a: 2 * »typo, b: a - 1}|units: {T1: {type: tank, area: b + 1}}", "Nothing is called 'typo'")]
    [DataRow("parameters: {A: 5}|units: {T1: {type: tank, area: »A}}", "A is given at flowsheet.yaml:1:17")]
    [DataRow("parameters: {»pi: 3}|units: {TANK}", "meaning of its own")]
    [DataRow("»params: {A: 1 m^2}|units: {T1: {type: tank, area: A}}", "Did you mean 'parameters'?")]
    [DataRow("»unit: {FEED, TANK}|streams: [feed -> T1]|outputs: [T1.level]", "Did you mean 'units'?")]
    [DataRow("units: {FEED, TANK}|»stream: [feed -> T1]", "Did you mean 'streams'?")]
    [DataRow("units:|  FEED|»TANK|streams: [feed -> T1]|outputs: [T1.level]", "indent it under 'units'")]
    [DataRow("»units:|  - {name: T1, type: tank}|outputs: [T1.level]", "with no dash")]
    [DataRow("units:|  TANK|  »TANK", "given twice")]
    [DataRow("units: {»T-101: {type: tank, area: 1 m^2}}", "T_101")]
    [DataRow("units: {FEED, R: {type: »reactor}}|streams: [feed -> R]|outputs: [R.flow]", "Did you mean 'cstr'?")]
    [DataRow("components: »A, B|units: {R: {type: cstr, volume: 1 L, initial: {concentration: {B: 1 M}}}}", "[A, B]")]
    [DataRow("format: »2|units: {a: b}", "format 1 only")]
    [DataRow("tables: {rain: {file: »nowhere.csv}}|units: {l: {type: lag, time: 1 s, input: rain.Q}}", "does not exist")]
    [DataRow("units: {m: {type: equations, variables: {x: {guess: 1, min: 2, max: »0}}, equations: [x = 1]}}", "above 'min'")]
    public void AWrongDeclaration(string file, params string[] words) => HasOneError(file, words);

    [TestMethod]
    [DataRow("»fead -> T1 -> o -> drain", "Did you mean 'feed'?")]
    [DataRow("feed -> »T1.tpo, T1 -> o -> drain", "Did you mean 'top'?")]
    [DataRow("feed -> T1, feed -> »T1 -> o -> drain", "written twice")]
    [DataRow("feed -> T1 -> o -> drain, »drain -> T1", "direction of the arrow")]
    [DataRow("feed -> drain, T1 -> »o.top", "o has no inlet 'top'")]
    [DataRow("feed -> T1 -> o -> drain, »{from: feed, to: T1}", "feed -> T1 -> drain")]
    public void AWrongStream(string streams, params string[] words) => HasOneError($"units: {{FEED, TANK, HOLE, DRAIN}}|streams: [{streams}]", words);

    [TestMethod]
    [DataRow("outputs: [T1.»A]", "Did you mean 'concentration.A'?")]
    [DataRow("outputs: [»level]", "T1.level")]
    [DataRow("outputs: [»T1.level in L]", "cannot be shown in L")]
    [DataRow("outputs: [»T1.concentration.A in g/L]", "'molar_mass'")]
    [DataRow("outputs: [T1.»temperature]", "'heat_capacity'")]
    [DataRow("events: [{at: 1 s, set: {»feed.flwo: 0}}]", "Did you mean 'flow'?")]
    [DataRow("events: [{at: 1 s, set: {»T1.level: 0}}]", "Set a flow")]
    [DataRow("events: [{at: 1 s, set: {feed.flow: »3}}]", "The new value of feed.flow has no unit")]
    [DataRow("events: [{when: »T1.level, stop: true}]", "condition")]
    [DataRow("events: [»{stop: true}]", "needs 'at' or 'when'")]
    [DataRow("reactions: {r: {equation: A -> »C, k: 1 1/s}}", "no component 'C'")]
    [DataRow("reactions: {r: {equation: 2 A ->, k: »1 1/s}}", "m^3/(mol*s)")]
    [DataRow("reactions: {»r: {equation: A ->}}", "'rate' or 'k'")]
    [DataRow("simulation: {end: 1 s, »dt: 1 s}", "Did you mean 'every'?")]
    [DataRow("simulation: {end: 1 s, method: »ode45}", "Did you mean 'rk45'?")]
    [DataRow("simulation: {end: 1 s, times: [»2 s]}", "outside the run")]
    [DataRow("simulation: {end: 1 s, »times: []}", "no time")]
    [DataRow("simulation: {end: »0 s}", "after its start")]
    public void AWrongSection(string section, params string[] words) =>
        HasOneError($"components: [A]|units: {{FEED, TANK}}|streams: [feed -> T1]|{section}", words);

    [TestMethod]
    [DataRow("20 degC »+ 5 degC", "20 degC + 5 K")]
    [DataRow("20 degC »+ 5 degC * sin(t / 1 h)", "20 degC + 5 K")]
    [DataRow("»25 degC - 5 degC", "25 degC - 5 K")]
    [DataRow("»-300 degC", "absolute zero")]
    public void ATemperatureTakenForADifference(string temperature, string words) => HasOneError(
        $"fluid: {{heat_capacity: 4 kJ/(kg*K)}}|units: {{DRAIN, f: {{type: source, flow: 1 L/s, temperature: {temperature}}}}}|streams: [f -> drain]", words);

    [TestMethod]
    [DataRow("components: [A]|fluid: {model: gas, temperature: 300 K}|units: {»TANK}|outputs: [T1.level]", "cannot handle a gas")]
    [DataRow("units: {»d: {type: drum, volume: 1 L}}", "cannot handle a dilute")]
    [DataRow("units: {FEED, DRAIN, »h: {type: heater, heat: 1 kW}}|streams: [feed -> h -> drain]", "'heat_capacity'")]
    [DataRow("components: [A]|fluid: {model: »gaz, temperature: 300 K}|units: {d: {type: drum, volume: 1 L, initial: {pressure: 1 bar}}}", "'gas'")]
    public void AUnitWithTheWrongFluid(string file, string words) => HasOneError(file, words);

    [TestMethod]
    public void AllErrorsComeAtOnceAndInOrder()
    {
        string yaml = Expanded("outputs: [T1.volumn]|units:|  FEED|  T1: {type: tank, aera: 1 m^2}|streams: [fead -> T1]");
        var errors = Assert.ThrowsExactly<FlowsheetException>(() => Plant.Parse(yaml)).Errors;
        Assert.AreEqual("1 Did you mean 'volume'?|4 Did you mean 'area'?|5 Did you mean 'feed'?",
            string.Join('|', errors.Select(error => $"{error.Line} {error.Fix}")));
    }

    [TestMethod]
    [DataRow("units: {TANK}|outputs: [5 W/K * 10 degC]", "counts in this product as 283.15 K")]
    [DataRow("parameters: {level: 1 m}|units: {T1: {type: tank, area: 1 m^2 + level * 1 m}}", "not the parameter")]
    [DataRow("components: {A: {density: 1 kg/L}}|units: {TANK}", "has no effect")]
    public void WhatIsLikelyASlipIsAWarning(string file, string words) => Run(Expanded(file)).Warns(words);
}
