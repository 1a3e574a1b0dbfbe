using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Network;

/// <summary>Rigid columns: (L / (g A)) dq/dt = head - losses.</summary>
[TestClass]
public sealed class InertiaTests
{
    private const double Area = PI / 4 * 0.1 * 0.1;

    /// <summary>L / (g A) of 100 m of the pipe below.</summary>
    private const double Inertance = 100 / (Gravity * Area);

    /// <summary>Its loss over q^2.</summary>
    private const double Resistance = 0.02 * 1000 / (2 * Gravity * Area * Area);

    private const string Bore = "type: pipe, diameter: 10 cm, friction_factor: 0.02, inertia: true";
    private const string Smooth = "type: pipe, diameter: 10 cm, friction_factor: 1e-12, inertia: true";

    private static double StartUp(double time, double head, double resistance) =>
        Sqrt(head / resistance) * Tanh(time * Sqrt(head * resistance) / Inertance);

    private static RunResult BetweenHeads(string units, string line, string outputs = "q: main.flow") => Run($$"""
        units:
          main: {type: source, head: 10 m}
          basin: {type: sink, head: 0 m}
          {{units}}
        streams: [main -> {{line}} -> basin]
        simulation: {end: 12 s, every: 2 s}
        outputs: { {{outputs}} }
        """);

    [TestMethod]
    public void AColumnStartsAsAHyperbolicTangent() =>
        BetweenHeads($"L: {{{Bore}, length: 100 m}}", "L").Follows("q", t => StartUp(t, 10, Resistance)).HasNoWarning();

    // Inertia and friction both go with the length, so the joint stays at 7 m.
    [TestMethod]
    public void PipesInSeriesShareOneFlow() =>
        BetweenHeads($"A: {{{Bore}, length: 30 m}}\n  J: {{type: junction}}\n  B: {{{Bore}, length: 70 m}}", "A -> J -> B", "q: main.flow, h: J.head")
            .Follows("q", t => StartUp(t, 10, Resistance)).Follows("h", _ => 7);

    [TestMethod]
    public void ALinkWithNoInertiaAddsItsLoss() =>
        BetweenHeads($"L: {{{Bore}, length: 100 m}}\n  O: {{type: orifice, coefficient: 0.01 m^2.5/s}}", "L -> O")
            .Follows("q", t => StartUp(t, 10, Resistance + 1e4));

    [TestMethod]
    public void InitialFlowsInSeriesMustAgree() => Refused($$$"""
        units:
          main: {type: source, head: 10 m}
          A: { {{{Bore}}}, length: 30 m, initial: {flow: 1 L/s} }
          B: { {{{Bore}}}, length: 70 m, initial: {flow: 2 L/s} }
          drain: {type: sink}
        streams: [main -> A -> B -> drain]
        """, "share one flow");

    [TestMethod]
    public void AUTubeSwingsAtItsNaturalFrequency()
    {
        double frequency = Sqrt(2 / (Inertance * 0.01));
        Run($$$"""
            units:
              T1: {type: tank, area: 1 dm^2, initial: {level: 3 m} }
              L: { {{{Smooth}}}, length: 100 m}
              T2: {type: tank, area: 1 dm^2, initial: {level: 1 m} }
            streams: [T1 -> L -> T2]
            simulation: {end: 40 s, every: 4 s}
            outputs: {h: T1.level}
            """)
            .Follows("h", t => 2 + Cos(frequency * t)).TakesAtMost(500).HasNoWarning();
    }

    [TestMethod]
    public void ASetFlowThatVariesTakesAHeadToAccelerate()
    {
        Run($$$"""
            units:
              feed: {type: source, flow: (10 + 5 * sin(t / 1 s)) * 1 L/s}
              J: {type: junction}
              L: { {{{Smooth}}}, length: 100 m}
              basin: {type: sink, head: 20 m}
            streams: [feed -> J -> L -> basin]
            simulation: {end: 6 s, every: 1 s}
            outputs: {h: J.head}
            """)
            .Follows("h", t => 20 + Inertance * 0.005 * Cos(t));
    }

    // Two pipes in parallel are as one of half their length: 50 + 100 / 2 m in all.
    [TestMethod]
    public void ColumnsThatMeetKeepTheirFlowsInBalance()
    {
        Run($$$"""
            units:
              main: {type: source, head: 10 m}
              A: { {{{Smooth}}}, length: 50 m}
              J: {type: junction}
              B: { {{{Smooth}}}, length: 100 m}
              C: { {{{Smooth}}}, length: 100 m}
              basin: {type: sink, head: 0 m}
            streams: [main -> A -> J -> B -> basin, J -> C -> basin]
            simulation: {end: 4 s, every: 1 s}
            outputs: {q: A.flow, branch: B.flow, h: J.head}
            """)
            .Follows("q", t => 10 * t / Inertance).Follows("branch", t => 5 * t / Inertance).Follows("h", _ => 5);
    }

    [TestMethod]
    public void AValveThatSlamsOnAColumnIsWarnedOf()
    {
        string units = $"L: {{{Bore}, length: 100 m}}\n  V: {{type: valve, kv: 500 m^3/h, opening: {{steps: {{0 s: 1, 5 s: 0}}}}}}";
        BetweenHeads(units, "L -> V").EndsAt("q", 0, within: 1e-12).Warns("Water hammer is not modelled");
    }

    // The level falls as cos(w t), so it is dry after a quarter of a period, with the column at full speed.
    [TestMethod]
    public void AColumnCannotDrawATankBelowEmpty()
    {
        Run($$$"""
            units:
              T: {type: tank, area: 1 dm^2, initial: {level: 2 m} }
              L: { {{{Smooth}}}, length: 100 m}
              drain: {type: sink}
            streams: [T -> L -> drain]
            simulation: {end: 20 s}
            outputs: {out: drain.total.volume in L}
            """)
            .EndsAt("out", 20).Fired("T.empty", [PI / 2 * Sqrt(Inertance * 0.01)]);
    }

    [TestMethod]
    public void AnInitialFlowNeedsInertia() => Refused("""
        units:
          main: {type: source, head: 10 m}
          L: {type: pipe, length: 1 m, diameter: 1 cm, friction_factor: 0.02, initial: {flow: 1 L/s}}
          drain: {type: sink}
        streams: [main -> L -> drain]
        """, "no effect", "'inertia: true'");

    // A wave crosses the kilometre in under a second. The valve bites only at the end of its stroke.
    [TestMethod]
    [DataRow(15, true)]
    [DataRow(5000, false)]
    public void AClosureIsWarnedOfOnlyIfItIsQuickerThanAWave(int seconds, bool isWarnedOf)
    {
        RunResult run = Run($$$"""
            units:
              main: {type: source, head: 10 m}
              L: { {{{Bore}}}, length: 1 km, initial: {flow: 7.7 L/s} }
              V: {type: valve, kv: 360 m^3/h, opening: {linear: {20 s: 1, {{{20 + seconds}}} s: 0} } }
              drain: {type: sink}
            streams: [main -> L -> V -> drain]
            simulation: {end: 6000 s}
            """);
        Assert.AreEqual(isWarnedOf, run.Warnings.Any(warning => warning.Contains("Water hammer")));
    }
}
