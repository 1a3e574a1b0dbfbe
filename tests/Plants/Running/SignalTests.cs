using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Signals, tables and switches in time.</summary>
[TestClass]
public sealed class SignalTests
{
    private const string Filling = """
        tables: {log: {file: log.csv}}
        units:
          feed: {type: source, flow: log.Q}
          T: {type: tank, area: 1 m^2}
        streams: [feed -> T]
        simulation: {end: 6 h, times: [0.5 h, 1 h, 2.5 h, 6 h]}
        outputs: {q: feed.flow in m^3/h, V: T.volume}
        """;

    private static readonly (string, string) Log = ("log.csv", "time [h],Q [m3/h],note\n0,2,a\n1,4,b\n2,1,c\n");

    // A 10 s triangle of 0.1 m^3 every 600 s, a hundred times.
    [TestMethod]
    public void NoRepeatedDoseIsMissed()
    {
        const string Yaml = """
            units:
              dose: {type: source, flow: {linear: {0 s: 0, 5 s: 20 L/s, 10 s: 0}, repeat: 600 s}}
              T: {type: tank, area: 1 m^2}
            streams: [dose -> T]
            simulation: {end: 60000 s, times: [60000 s]}
            outputs: {V: T.volume}
            """;
        Run(Yaml).Has("V", [10], within: 1e-6);
    }

    // One second of feed in a quiet run, written as a signal and as a test on t.
    [TestMethod]
    [DataRow("auto")]
    [DataRow("bdf")]
    public void AShortPulseIsNotSteppedOver(string method)
    {
        const string Yaml = """
            units:
              a: {type: source, flow: {steps: {0 s: 0, 5000 s: 0.1 m^3/s, 5001 s: 0}}}
              b:
                type: source
                flow: if(t > 7000 s and t < 7001 s, 0.2 m^3/s, 0)
              T: {type: tank, area: 1 m^2}
            streams: [a -> T, b -> T]
            simulation: {end: 10000 s, times: [6000 s, 10000 s]}
            outputs: {V: T.volume}
            """;
        Run(Yaml, $"simulation.method={method}").Has("V", [0.1, 0.3], within: 3e-9);
    }

    [TestMethod]
    [DataRow("steps: {10 s: 1 L/s, 20 s: 3 L/s}", new[] { 1.0, 1, 3, 3, 3 }, 140)]
    [DataRow("linear: {20 s: 3 L/s, 10 s: 1 L/s}", new[] { 1.0, 2, 3, 3, 3 }, 150)]
    [DataRow("steps: {0 s: 1 L/s, 20 s: 3 L/s}, repeat: 0.5 min", new[] { 1.0, 1, 3, 1, 1 }, 100)]
    [DataRow("linear: {0 s: 0, 30 s: 6 L/s}, repeat: 30 s", new[] { 1.0, 3, 4, 3, 0 }, 180)]
    public void ASignalHoldsItsNearestValueOrRepeats(string signal, double[] rows, double volume)
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: {SIGNAL}}
              T: {type: tank, area: 1 m^2}
            streams: [feed -> T]
            simulation: {end: 60 s, times: [5 s, 15 s, 20 s, 45 s, 60 s]}
            outputs: {q: feed.flow in L/s, V: T.volume in L}
            """;
        Run(Yaml.Replace("SIGNAL", signal)).Has("q", rows).EndsAt("V", volume, within: 1e-7);
    }

    [TestMethod]
    [DataRow("if(mod(t, 100 s) < 1 s, 1 L/s, 0)", 10)]
    [DataRow("floor(t / 250 s) * 1 L/s", 1500)]
    [DataRow("(1 + sign(t - 999 s)) * 1 L/s", 2)]
    [DataRow("max(0, 1 - abs(t - 700 s) / 1 s) * 1 L/s", 1)]
    [DataRow("if(sin(2 * pi * t / 100 s) > 0.5, 3 L/s, 0)", 1000)]
    [DataRow("if(abs(t - 700 s) < 0.5 s, 1 L/s, 0)", 1)]
    public void AnExpressionInTimeSwitchesExactly(string flow, double litres)
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: "FLOW"}
              T: {type: tank, area: 1 m^2}
            streams: [feed -> T]
            simulation: {end: 1000 s, times: [1000 s]}
            outputs: {V: T.volume in L}
            """;
        Run(Yaml.Replace("FLOW", flow)).EndsAt("V", litres);
    }

    [TestMethod]
    [DataRow("", new[] { 3.0, 4, 1, 1 }, 9.5)]
    [DataRow(", interpolate: step", new[] { 2.0, 4, 1, 1 }, 10)]
    [DataRow(", interpolate: step, repeat: 3 h", new[] { 2.0, 4, 1, 2 }, 14)]
    [DataRow(", repeat: 2 h", new[] { 3.0, 4, 3, 2 }, 16.5)]
    public void ATableIsLinearSteppedOrRepeated(string options, double[] rows, double volume)
    {
        RunBeside(Filling.Replace("log.csv", "log.csv" + options), Log).Has("q", rows).EndsAt("V", volume);
    }

    [TestMethod]
    public void TimestampsCountFromTheFirstRow()
    {
        RunBeside(Filling.Replace("log.csv", "log.csv, columns: {Q: m^3/h}"), ("log.csv", "when,Q\n2024-02-28 23:00,2\n2024-02-29 00:00,4\n2024-02-29 01:00,1\n"))
            .EndsAt("V", 9.5);
    }

    // The storm holds 63 m^3; the volumes by SciPy.
    [TestMethod]
    public void RainFromATableSpillsOverAWeir()
    {
        const string Yaml = """
            tables: {storm: {file: rain.csv}}
            units:
              runoff: {type: source, flow: storm.Q}
              basin: {type: tank, area: 20 m^2, height: 2 m, overflow: {weir_width: 1 m}}
              creek: {type: sink}
            streams: [runoff -> basin.top, basin.overflow -> creek]
            simulation: {end: 4 h, times: [1 h, 1.25 h, 1.5 h, 4 h]}
            outputs: {V: basin.volume}
            """;
        var run = RunBeside(Yaml, ("rain.csv", "time [h],Q [m3/h]\n0,0\n0.5,36\n1,72\n1.5,18\n2,0\n")).Has("V", [36, 40.729349, 40.410567, 40.000164]);
        IsNear(63, run.Account("volume").In, within: 6e-7);
    }
}
