using static Flowsheet.Tests.Plants.Binding.WrongFile;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Assembly;

/// <summary>A plant with too much or too little set names the few streams and units at fault.</summary>
[TestClass]
public class StructureFaultTests
{
    private const string Reactors = "R: {type: cstr, volume: 1 L}, R2: {type: cstr, volume: 1 L}", Pump = "P: {type: pump, flow: 2 L/s}";

    [TestMethod]
    [DataRow("units: {FEED, TANK, DRAIN}|streams: [feed -> T1 -> »drain]", "Nothing sets the flow from T1 to drain.")]
    [DataRow("units: {TANK, T2: {type: tank, area: 1 m^2}, HOLE, DRAIN}|streams: [T1 -> »T2 -> o -> drain]", "'T1.level = T2.level'")]
    [DataRow("units: {FEED, " + Reactors + ", DRAIN}|streams: [feed -> R -> R2 -> »drain, R2 -> R]", "set: the flow from R2 to drain or the flow from R2 to R.")]
    [DataRow("units: {f: {type: source, flow: »free}, " + Reactors + ", DRAIN}|streams: [f -> R -> R2 -> drain]", "Nothing sets f.flow.")]
    [DataRow("units: {m: {type: equations, variables: {x: 1, y: »2}, equations: [x = 1]}}", "Nothing sets m.y.")]
    [DataRow("units: {FEED, DRAIN, m: {type: equations, inlets: [in], outlets: [out], equations: []}}|streams: [feed -> m -> »drain]", "out.flow = in.flow")]
    public void TooLittleIsSet(string file, string words) => HasOneError(file, words);

    [TestMethod]
    [DataRow("units: {FEED, " + Pump + ", DRAIN}|streams: [feed -> P -> drain]", "the set flow of feed", "the set flow of P", "cannot both hold")]
    [DataRow("units: {FEED, R: {type: cstr, volume: 1 L}}|streams: [feed -> R]", "the set flow of feed", "the constant volume of R", "use a 'tank'")]
    [DataRow("units: {FEED, TANK, HOLE, DRAIN}|streams: [feed -> T1 -> o -> drain]|constraints: [T1.level = 1 m]", "'T1.level = 1 m'", "flow law of o", "'free'")]
    [DataRow("units: {FEED, TANK, DRAIN}|streams: [feed -> T1 -> drain]|constraints: [T1.level = 1 m, T1.volume = 1 m^3]", "'T1.level", "'T1.volume", "both")]
    [DataRow("units: {m: {type: equations, variables: {x: 1}, equations: [der(x) = -x / 1 s, x = 2]}}", "'x = 2'", "one equation for each variable")]
    [DataRow("parameters: {a: 1}|units: {TANK}|constraints: [a = 2]", "nothing left to determine")]
    public void TooMuchIsSet(string file, params string[] words) => Assert.DoesNotContain("\n", Refused(Expanded(file), words));

    [TestMethod]
    public void PumpsInSeriesAreBlamedWithoutThePlantBeforeThem()
    {
        string message = Refused(Expanded(
            $"units: {{FEED, TANK, HOLE, T2: {{type: tank, area: 1 m^2}}, {Pump}, Q: {{type: pump, flow: 1 L/s}}, DRAIN}}|"
            + "streams: [feed -> T1 -> o -> T2 -> P -> Q -> drain]"));
        Assert.MatchesRegex("over-specified: the set flow of [PQ] and the set flow of [PQ] cannot both hold", message);
    }

    [TestMethod]
    public void BothEndsOfALongChainAreNamedAndLittleOfItsMiddle()
    {
        int[] all = [.. Enumerable.Range(0, 300)];
        string message = Refused(
            Expanded($"units:|  FEED|  {Pump}|  DRAIN|{string.Concat(all.Select(i => $"  R{i}: {{type: cstr, volume: 1 L}}|"))}"
                + $"streams:|  - feed -> {string.Concat(all.Select(i => $"R{i} -> "))}P -> drain"),
            "the set flow of feed", "the set flow of P");
        Assert.HasCount(3, message.Split("constant volume"));
    }

    [TestMethod]
    public void EachOpenStreamBetweenTanksIsToldByItself()
    {
        string message = Refused(Expanded("units: {FEED, TANK, T2: {type: tank, area: 1 m^2}, DRAIN}|streams: [feed -> T1 -> T2 -> drain]"));
        Assert.MatchesRegex(@"^.*Nothing sets the flow from T1 to T2\..*\n.*Nothing sets the flow from T2 to drain\..*$", message);
    }

    [TestMethod]
    public void AConflictInsideATypeNamesItsUse() => Refused(
        Expanded($"types: {{a: {{units: {{in: {{type: inlet}}, {Pump}, out: {{type: outlet}}}}, streams: [in -> P -> out]}}}}|"
            + "units: {FEED, DRAIN, u: {type: a}}|streams: [feed -> u -> drain]"),
        "the set flow of u.P", "the set flow of feed", "used by u at");

    [TestMethod]
    public void AnInitialValueThatContradictsAConstraintIsNamedWithIt() =>
        HasOneError("units: {FEED, TANK, DRAIN}|streams: [feed -> T1 -> drain]|constraints: [»T1.volume = 2 m^3]", "T1.level (line 1)", "'T1.volume = 2 m^3'");
}
