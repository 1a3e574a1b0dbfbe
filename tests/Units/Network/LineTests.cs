using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Network;

/// <summary>Pressure and reverse flow through units in a line, and whether those are open.</summary>
[TestClass]
public sealed class LineTests
{
    private const string Water = "components: [A]\nfluid: {heat_capacity: 4 kJ/(kg*K)}\n";

    private const string Drop = """
        units:
          high: {type: source, head: 12 m, elevation: 10 m}
          O: {type: orifice, coefficient: 1 L/(s*m^0.5)}
          M: {type: mixer}
          low: {type: sink, head: 3 m}
        streams: [high -> O -> M -> low]
        simulation: {end: 1 s}
        outputs: {q: O.flow in L/s, p: M.pressure}
        """;

    // The valve takes the whole 4 bar: q = 36 m^3/h * opening * sqrt(4).
    [TestMethod]
    [DataRow("cstr, volume: 1 L, initial: {temperature: 300 K}")]
    [DataRow("pfr, volume: 1 L, cells: 3, initial: {temperature: 300 K}")]
    [DataRow("heater, heat: 1 kW")]
    [DataRow("mixer")]
    public void AValveThrottlesWhatPassesAUnitBeforeIt(string unit)
    {
        Run(Water + $$$"""
            units:
              main: {type: source, pressure: 4 barg, temperature: 300 K}
              U: {type: {{{unit}}} }
              V: {type: valve, kv: 36 m^3/h, opening: {steps: {0 s: 1, 1.5 s: 0.1} } }
              drain: {type: sink}
            streams: [main -> U -> V -> drain]
            simulation: {end: 2 s, every: 1 s}
            outputs: {q: V.flow in L/s, p: U.pressure, drop: V.pressure_drop}
            """)
            .Has("q", [20, 20, 2]).Follows("p", _ => 4e5 + Atmosphere).Follows("drop", _ => 4e5).HasNoWarning();
    }

    [TestMethod]
    public void EachSideOfAnExchangerHasItsOwnPressure()
    {
        Run(Water + """
            units:
              hot: {type: source, pressure: 4 barg, temperature: 350 K}
              cold: {type: source, pressure: 2 barg, temperature: 290 K}
              before: {type: valve, kv: 36 m^3/h}
              X: {type: exchanger, ua: 1 kW/K, volume: 1 L, cells: 2}
              V1: {type: valve, kv: 36 m^3/h}
              V2: {type: valve, kv: 36 m^3/h}
              drain: {type: sink}
            streams: [hot -> X -> V1 -> drain, cold -> before -> X.counter_in, X.counter_out -> V2 -> drain]
            simulation: {end: 1 s}
            outputs: {q1: V1.flow in L/s, q2: V2.flow in L/s, p: X.counter_pressure}
            """)
            .EndsAt("q1", 20).EndsAt("q2", 10).EndsAt("p", 1e5 + Atmosphere);
    }

    // The heads close from 10 m apart as exp(-t / 50 s), until the upper tank is dry. The reactor is washed out by what passes.
    [TestMethod]
    public void LiquidRunsDownThroughAReactorAgainstItsArrows()
    {
        static double Passed(double t) => 5 * (1 - Exp(-t / 50));
        Run("""
            components: [A]
            units:
              low: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
              R: {type: cstr, volume: 1 m^3}
              high: {type: tank, area: 1 m^2, elevation: 9 m, initial: {level: 2 m, concentration: {A: 1 mol/m^3}}}
            streams: [low -> O -> R -> high]
            simulation: {end: 25 s, every: 5 s}
            outputs: {h: low.level, c: R.concentration.A}
            """)
            .Follows("h", t => 1 + Passed(t)).Follows("c", t => 1 - Exp(-Passed(t))).HasNoWarning();
    }

    [TestMethod]
    public void AHeaterWarmsWhatFlowsBackThroughIt()
    {
        Run(Water + """
            units:
              low: {type: source, head: 1 m, temperature: 280 K}
              O: {type: orifice, coefficient: 1 L/(s*m^0.5)}
              H: {type: heater, heat: 80 kW}
              high: {type: sink, head: 5 m, temperature: 300 K}
            streams: [low -> O -> H -> high]
            simulation: {end: 1 s}
            outputs: {q: O.flow in L/s, T: O.temperature}
            """)
            .EndsAt("q", -2).EndsAt("T", 310);
    }

    // Open, the orifice has the 2 m over it. Closed, it has all 9 m, and the mixer is 7 m of water under the air's pressure.
    [TestMethod]
    public void AUnitAboveTheHeadThatItFeedsIsOpenAndAsksWhetherItIs()
    {
        Run(Drop).EndsAt("q", Sqrt(2)).Warns("'open: true' or 'open: false'");
        Run(Drop, "M.open=true").EndsAt("q", Sqrt(2)).EndsAt("p", Atmosphere).HasNoWarning();
        Run(Drop, "M.open=false").EndsAt("q", 3).EndsAt("p", Atmosphere - 7000 * Gravity).HasNoWarning();
    }

    [TestMethod]
    public void AUnitThatIsLevelWithTheHeadThatItFeedsIsClosed() => Run(Drop, "low.head=1000 cm").EndsAt("q", Sqrt(2)).HasNoWarning();

    [TestMethod]
    public void ARunWithValuesThatWouldOpenAUnitSaysThatItIsStillClosed()
    {
        var plant = Plant.Parse(Drop.Replace("head: 3 m", "head: 11 m"));
        plant.Run(new RunOptions { Set = { ["low.head"] = "3 m" } }).EndsAt("q", 3).Warns("M starts above the head in low");
        plant.Run(new RunOptions { Set = { ["low.head"] = "10.5 m" } }).EndsAt("q", Sqrt(1.5)).HasNoWarning();
    }

    // Of the 5 L/s that pass the first orifice, 2 are tapped: 25 + 9 = 34 m.
    [TestMethod]
    public void ASplitterHasThePressureOfItsRest()
    {
        Run("""
            units:
              main: {type: source, head: 34 m}
              O1: {type: orifice, coefficient: 1 L/(s*m^0.5)}
              S: {type: splitter, outlets: {tap: 2 L/s, on: rest}}
              O2: {type: orifice, coefficient: 1 L/(s*m^0.5)}
              drain: {type: sink}
            streams: [main -> O1 -> S, S.tap -> drain, S.on -> O2 -> drain]
            simulation: {end: 1 s}
            outputs: {q: O2.flow in L/s, p: S.pressure}
            """)
            .EndsAt("q", 3).EndsAt("p", Atmosphere + 9000 * Gravity);
    }

    [TestMethod]
    public void ASeparatorPassesAReverseFlowAsItIs()
    {
        Run("""
            components: [A]
            units:
              low: {type: source, head: 1 m}
              O: {type: orifice, coefficient: 1 L/(s*m^0.5)}
              S: {type: separator, outlets: {rich: {flow: 10 %, recovery: {A: 90 %}}, lean: rest}}
              high: {type: sink, head: 5 m, concentration: {A: 3 mol/m^3}}
              drain: {type: sink}
            streams: [low -> O -> S, S.rich -> drain, S.lean -> high]
            simulation: {end: 1 s}
            outputs: {q: O.flow in L/s, c: O.concentration.A, tapped: drain.flow}
            """)
            .EndsAt("q", -2).EndsAt("c", 3).EndsAt("tapped", 0);
    }

    [TestMethod]
    public void ASetFlowThatTurnsNegativeDrawsBackThroughAMixer()
    {
        Run("""
            units:
              feed: {type: source, flow: cos(t / 1 s) * 1 L/s}
              M: {type: mixer}
              T: {type: tank, area: 1 dm^2, initial: {volume: 5 L}}
            streams: [feed -> M -> T]
            simulation: {end: 6 s, every: 1 s}
            outputs: {v: T.volume in L}
            """)
            .Follows("v", t => 5 + Sin(t));
    }

    // With pressure through the reactor, the valve would set the flow that the constraint sets.
    [TestMethod]
    public void AFileThatIsOverSpecifiedWithItsLineClosedRunsWithItOpen()
    {
        const string Yaml = """
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 2 m}}
              R: {type: cstr, volume: 1 L}
              V: {type: valve, kv: 36 m^3/h}
              drain: {type: sink}
            streams: [T -> R -> V -> drain]
            constraints: [T.outflow = 1 L/s]
            simulation: {end: 1000 s}
            outputs: {h: T.level}
            """;
        Run(Yaml).EndsAt("h", 1).Warns("R is taken to be open");
        Refused(Yaml.Replace("volume: 1 L", "volume: 1 L, open: false"), "over-specified");
    }

    [TestMethod]
    public void ASplitterWithFractionsAloneCannotBeClosed() => Refused("""
        units:
          feed: {type: source, flow: 1 L/s}
          S: {type: splitter, outlets: {a: 30 %, b: 70 %}, open: false}
          drain: {type: sink}
        streams: [feed -> S, S.a -> drain, S.b -> drain]
        """, "nothing gives S a pressure", "'rest'");
}
