using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Rows, summaries, units and default outputs.</summary>
[TestClass]
public sealed class ResultTests
{
    private const string Wave = """
        units:
          m: {type: equations, variables: {x: 0 m, v: 1 m/s}, equations: [der(x) = v, der(v) = -x / 1 s^2]}
        simulation: {end: 6 s}
        outputs: {x: m.x in cm, a: der(m.v), jump: "if(t < 2 s, t, 0 s)"}
        """;

    [TestMethod]
    public void TheSummaryCoversTheWholeRunNotOnlyTheRows()
    {
        var run = Run(Wave.Replace("end: 6 s", "end: 6 s, times: [1 s]")).Has("a", [-Sin(1)]);
        Output x = run["x"];
        AreNear([0, 100, -100, 100 * Sin(6), 100 * (1 - Cos(6)) / 6], [x.Initial, x.Max, x.Min, x.Final, x.Mean]);
        AreNear([PI / 2, 1.5 * PI], [x.TimeOfMax, x.TimeOfMin], within: 1e-3);
        AreNear([2, 2, 1 / 3.0], [run["jump"].Max, run["jump"].TimeOfMax, run["jump"].Mean]);
    }

    [TestMethod]
    public void RowsDefaultToATwoHundredthOfTheRun()
    {
        AreNear([.. Enumerable.Range(0, 201).Select(i => 0.03 * i)], Run(Wave).Time, within: 1e-12);
    }

    [TestMethod]
    public void ARunMayStartAtAnyTimeAndIsReportedInTheUnitOfItsEnd()
    {
        var run = Run(Wave, "simulation.start=-6 s", "simulation.end=0.1 min", "simulation.every=4 s").Follows("x", t => 100 * Sin(60 * t + 6));
        Assert.AreEqual("min", run.TimeUnit);
        AreNear([-0.1, -1 / 30.0, 1 / 30.0, 0.1], run.Time);
    }

    [TestMethod]
    public void WithoutOutputsEveryLevelFlowAndConcentrationIsReported()
    {
        Run("""
            components: [dye]
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            units:
              feed: {type: source, flow: 1 L/s, temperature: 20 degC, concentration: {dye: 2 g/L}}
              T: {type: tank, area: 1 m^2}
            streams: [feed -> T]
            simulation: {end: 100 s}
            """)
            .EndsAt("T.level", 0.1).EndsAt("feed.flow", 0.001).EndsAt("T.concentration.dye", 2).EndsAt("T.temperature", 293.15);
    }

    [TestMethod]
    public void AMillilitreIsResolvedAsWellAsALake()
    {
        Run("""
            components: [dye]
            units:
              river: {type: source, flow: 1e6 m^3/s, concentration: {dye: 1 kg/L}}
              drip: {type: source, flow: 0.1 mL/s}
              lake: {type: cstr, volume: 1e12 m^3}
              vial: {type: cstr, volume: 1 mL, initial: {concentration: {dye: 1 g/L}}}
              sea: {type: sink}
            streams: [river -> lake -> sea, drip -> vial -> sea]
            simulation: {end: 100 s, every: 10 s}
            outputs: {c: vial.concentration.dye}
            """)
            .Follows("c", t => Exp(-t / 10));
    }

    [TestMethod]
    public void APlantGivesTheSameBitsEveryRun()
    {
        var plant = Example("storm-basin");
        CollectionAssert.AreEqual(plant.Run()["level"].Values.ToArray(), plant.Run()["level"].Values.ToArray());
    }

    [TestMethod]
    public void ARunMayStartFromItsSteadyState()
    {
        Run("""
            units:
              feed: {type: source, flow: {steps: {0 s: 10 L/s, 100 s: 20 L/s}}}
              T: {type: tank, area: 1 m^2}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
              drain: {type: sink}
            streams: [feed -> T -> O -> drain]
            simulation: {end: 300 s, every: 50 s, initial: steady}
            outputs: {h: T.level}
            """)
            .Follows("h", t => Max(1, 2 - Exp(1 - t / 100)));
    }
}
