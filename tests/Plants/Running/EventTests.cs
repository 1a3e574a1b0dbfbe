using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Events, and runs that end early.</summary>
[TestClass]
public sealed class EventTests
{
    private const string Filling = """
        parameters: {rate: 10 L/s}
        units:
          feed: {type: source, flow: rate}
          T: {type: tank, area: 1 m^2}
        streams: [feed -> T]
        simulation: {end: 100 s, every: 25 s}
        outputs: {h: T.level, q: feed.flow in L/s}
        events:

        """;

    // h = 1 + 0.01 t - 5e-5 t^2 is above 1.499 m only for 100 +- sqrt(20) s. A solver is exact on it and takes one long step.
    [TestMethod]
    public void ACrossingInsideOneStepIsFound()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: {linear: {0 s: 20 L/s, 200 s: 0}}}
              T: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [feed -> T -> P -> drain]
            events:
              - {name: alarm, when: T.level > 1.499 m}
            simulation: {end: 200 s, times: [200 s]}
            outputs: {h: T.level}
            """;
        var run = Run(Yaml).Fired("alarm", [95.52786], within: 0.01);
        IsNear(1.5, run["h"].Max);
    }

    [TestMethod]
    [DataRow("feed.flow")]
    [DataRow("rate")]
    public void ARowAtAnEventShowsTheValueAfterIt(string target)
    {
        Run(Filling + $"- {{name: dose, at: 50 s, set: {{{target}: 2 L/s}}}}").Has("q", [10, 10, 2, 2, 2]).EndsAt("h", 0.6).Fired("dose", [50], within: 0);
    }

    [TestMethod]
    public void EventsMayFallOnTheStartAndTheEnd()
    {
        Run(Filling + "- {name: first, at: 0 s, set: {feed.flow: 2 L/s}}\n- {name: last, at: 100 s, set: {feed.flow: 7 L/s}}")
            .Has("q", [2, 2, 2, 2, 7]).Fired("first", [0]).Fired("last", [100]);
    }

    [TestMethod]
    public void ANewValueIsWorkedOutAtThatInstant()
    {
        Run(Filling + "- {name: hold, when: T.level > 0.4 m, set: {feed.flow: T.level * 0.05 m^2/s}}").EndsAt("q", 20).EndsAt("h", 1.6);
    }

    [TestMethod]
    public void AStopEndsWithARowAtThatInstant()
    {
        var run = Run(Filling + "- {name: done, when: T.level > 0.6 m and t > 10 s, stop: true}").Has("h", [0, 0.25, 0.5, 0.6]);
        AreNear([0, 25, 50, 60], run.Time);
        IsNear(0.3, run["h"].Mean);
        IsNear(0.6, run.Account("volume").In);
    }

    [TestMethod]
    public void AStopOnARowGivesThatRowOnce()
    {
        AreNear([0, 25, 50], Run(Filling + "- {name: done, at: 50 s, stop: true}").Time);
    }

    [TestMethod]
    public void OneEventMayTriggerAnother()
    {
        Run(Filling + "- {name: surge, at: 30 s, set: {feed.flow: 50 L/s}}\n- {name: trip, when: feed.flow > 20 L/s, set: {feed.flow: 0}}")
            .Fired("trip", [30]).EndsAt("h", 0.3);
    }

    [TestMethod]
    public void AConditionFiresEachTimeThatItBecomesTrue()
    {
        Run(Filling + "- {name: crest, when: sin(2 * pi * T.level / 0.24 m) > 0.5}").Fired("crest", [2, 26, 50, 74, 98]);
    }

    // It lands at 1 s, and each flight is half as long as the one before, so they end at 3 s.
    [TestMethod]
    public void ABouncingBallsEventsPileUp()
    {
        const string Yaml = """
            units:
              ball: {type: equations, variables: {y: 5 m, v: 0 m/s}, equations: [der(y) = v, der(v) = -10 m/s^2]}
            events: [{name: bounce, when: ball.y < 0 m, set: {ball.v: -ball.v / 2}}]
            simulation: {end: 2.8 s}
            outputs: {y: ball.y}
            """;
        Run(Yaml).Fired("bounce", [1, 2, 2.5, 2.75]);
        Attempt(Yaml, "simulation.end=4 s").Ends(RunStatus.Failed, "bounce");
    }

    [TestMethod]
    public void ASwitchWithNoDeadBandIsNamed()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 4 L/s}
              T: {type: tank, area: 1 m^2}
              float: {type: switch, on_when: T.level > 1 m, off_when: T.level < 1 m}
              P: {type: pump, flow: 10 L/s, speed: float.output}
              drain: {type: sink}
            streams: [feed -> T -> P -> drain]
            simulation: {end: 1000 s}
            """;
        Attempt(Yaml).Ends(RunStatus.Failed, "float", "t = 250");
    }

    [TestMethod]
    public void AnEventMaySetAFieldInsideAnother()
    {
        Run("""
            components: [A]
            units:
              f: {type: source, flow: 1 L/s, concentration: {A: 0 g/L}}
              S: {type: splitter, outlets: {a: 50 %, b: rest}}
              d: {type: sink}
            streams: [f -> S, S.a -> d, S.b -> d]
            events: [{name: e, at: 5 s, set: {f.concentration.A: 2 g/L, S.outlets.a: 20 %}}]
            simulation: {end: 10 s}
            outputs: {m: d.total.A, a: S.a.flow}
            """)
            .EndsAt("m", 0.01).EndsAt("a", 2e-4);
    }
}
