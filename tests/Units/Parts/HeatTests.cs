using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Parts;

/// <summary>Energy balances.</summary>
[TestClass]
public sealed class HeatTests
{
    private const string Water = "fluid: {heat_capacity: 4 kJ/(kg*K)}\n";

    // An empty tank takes its feed's temperature at once. Two equal feeds at 300 and 360 K stop one after the other: a stopped inlet must not
    // disturb the mixer.
    [TestMethod]
    public void AnEmptyTankTakesItsFeedsTemperature()
    {
        const string Yaml = """
            fluid: {heat_capacity: 4184 J/(kg*K)}
            units:
              cold: {type: source, temperature: 300 K, flow: {steps: {0 s: 1 L/s, 200 s: 0}}}
              hot: {type: source, temperature: 360 K, flow: {steps: {0 s: 1 L/s, 100 s: 0}}}
              M: {type: mixer}
              T: {type: tank, area: 1 m^2}
            streams: [cold -> M -> T.top, hot -> M]
            simulation: {end: 300 s, times: [0.001 s, 150 s, 300 s]}
            outputs: {T: T.temperature, mixed: M.temperature}
            """;
        var run = Run(Yaml).Has("T", [330, 324, 320]);
        IsNear(300, run["mixed"].Values[1]);
        Assert.IsGreaterThanOrEqualTo(299.99, run["mixed"].Values[2]);
        Assert.IsLessThanOrEqualTo(360, run["mixed"].Values[2]);
    }

    [TestMethod]
    public void ADutyWarmsAStirredTank()
    {
        Run(Water + """
            units:
              feed: {type: source, flow: 1 L/s, temperature: 20 degC}
              R: {type: cstr, volume: 100 L, heat: 40 kW, initial: {temperature: 68 degF}}
              drain: {type: sink}
            streams: [feed -> R -> drain]
            simulation: {end: 400 s, every: 50 s}
            outputs: {T: drain.temperature in degC}
            """)
            .Follows("T", t => 30 - 10 * Exp(-t / 100));
    }

    // The excess temperature goes as V^(UA / q rho cp), here V^2.
    [TestMethod]
    public void AJacketCoolsADrainingTankEverFaster()
    {
        Run(Water + """
            units:
              T: {type: tank, area: 1 m^2, jacket: {ua: 80 kW/K, temperature: 300 K}, initial: {level: 1 m, temperature: 350 K}}
              P: {type: pump, flow: 10 L/s}
              drain: {type: sink}
            streams: [T -> P -> drain]
            simulation: {end: 150 s, every: 15 s}
            outputs: {T: T.temperature, heat: T.heat in kW}
            """)
            .Follows("T", t => 300 + 50 * Pow(Max(0, 1 - t / 100), 2))
            .Follows("heat", t => -4000 * Pow(Max(0, 1 - t / 100), 2));
    }

    // The gap closes at UA (1 / C + 1 / Cj) = 1 / 75 s, about a mean of 310 K.
    [TestMethod]
    public void AJacketWithACapacitySharesItsHeat()
    {
        var run = Run(Water + """
            units:
              R: {type: cstr, volume: 75 L, jacket: {ua: 1 kW/K, heat_capacity: 100 kJ/K, initial: {temperature: 340 K}}, initial: {temperature: 300 K}}
            simulation: {end: 300 s, every: 50 s}
            outputs: {T: R.temperature, jacket: R.jacket.temperature}
            """)
            .Follows("T", t => 310 - 10 * Exp(-t / 75), within: 1e-3)
            .Follows("jacket", t => 310 + 30 * Exp(-t / 75), within: 1e-3);
        IsNear(0, run.Account("energy").In);
    }

    // 40 kW warm the feed, less 50 kJ/mol of the 1 mol/s that reacts at steady state.
    [TestMethod]
    public void AHeldTemperatureGivesTheDuty()
    {
        Run(Water + """
            components: [A]
            reactions: {r: {equation: A ->, k: 0.01 1/s, enthalpy: -50 kJ/mol}}
            units:
              feed: {type: source, flow: 1 L/s, temperature: 300 K, concentration: {A: 2 mol/L}}
              R: {type: cstr, volume: 100 L, temperature: 310 K}
              drain: {type: sink}
            streams: [feed -> R -> drain]
            simulation: {end: 300 s, every: 50 s}
            outputs: {heat: R.heat in kW}
            """)
            .Follows("heat", t => 40 - 50 * (1 - Exp(-t / 50)));
    }

    // Either way the 100 kg take 4 MJ.
    [TestMethod]
    [DataRow("linear", 40)]
    [DataRow("steps", 0)]
    public void AHeldTemperatureMayRampOrStep(string signal, double heat)
    {
        var run = Run(Water + """
            units:
              R: {type: cstr, volume: 100 L, temperature: {SIGNAL: {0 s: 300 K, 100 s: 310 K}}}
            simulation: {end: 200 s, times: [50 s, 200 s]}
            outputs: {heat: R.heat in kW, T: R.temperature}
            """.Replace("SIGNAL", signal))
            .Has("heat", [heat, 0]).EndsAt("T", 310);
        IsNear(4e6, run.Account("energy").In);
    }

    [TestMethod]
    public void AHeldTankWarmsItsFeedAsItFillsAndOverflows()
    {
        Run(Water + """
            units:
              feed: {type: source, flow: 10 L/s, temperature: 300 K}
              T: {type: tank, area: 1 m^2, height: 1 m, temperature: 310 K}
              drain: {type: sink}
            streams: [feed -> T, T.overflow -> drain]
            simulation: {end: 200 s, times: [50 s, 200 s]}
            outputs: {heat: T.heat in kW, T: drain.temperature}
            """)
            .Has("heat", [400, 400]).EndsAt("T", 310);
    }

    [TestMethod]
    public void AnAdiabaticBatchRisesByItsHeatOfReaction()
    {
        Run(Water + """
            components: [A]
            reactions: {r: {equation: A ->, k: 1e12 1/s, activation_energy: 90 kJ/mol, enthalpy: -200 kJ/mol}}
            units:
              R: {type: cstr, volume: 1 L, initial: {temperature: 300 K, concentration: {A: 4 mol/L}}}
            simulation: {end: 1 d}
            outputs: {T: R.temperature}
            """)
            .EndsAt("T", 500).TakesAtMost(1000);
    }

    [TestMethod]
    public void AHeaterGivesADutyOrATemperature()
    {
        var run = Run(Water + """
            units:
              feed: {type: source, flow: {steps: {0 s: 2 L/s, 10 s: 0}}, temperature: 300 K}
              H: {type: heater, heat: 160 kW}
              C: {type: heater, temperature: 305 K}
              drain: {type: sink}
            streams: [feed -> H -> C -> drain]
            simulation: {end: 20 s, times: [5 s, 15 s]}
            outputs: {T: H.temperature, cooling: C.heat in kW}
            """)
            .Has("T", [320, 300]).Has("cooling", [-120, 0]);
        IsNear(4e5, run.Account("energy").In - 20 * 4000 * 300);
    }

    // N cells in series have the counter-current formula, with ((1 + Cr NTU / N) / (1 + NTU / N))^N for its exponential.
    // That differs from the continuous formula by up to 0.42 / N here.
    [TestMethod]
    [DataRow(1, 2)]
    [DataRow(10, 4)]
    [DataRow(100, 2)]
    public void AnExchangerApproachesTheEffectivenessNtuFormula(int cells, double hotFlow)
    {
        const double Ntu = 2;
        double ratio = 1 / hotFlow;
        double Effectiveness(double decay) => (1 - decay) / (1 - ratio * decay);
        double ofCells = Effectiveness(Pow((1 + ratio * Ntu / cells) / (1 + Ntu / cells), cells));
        var run = Run(Water + """
            units:
              cold: {type: source, flow: 1 L/s, temperature: 300 K}
              hot: {type: source, flow: 1 L/s, temperature: 360 K}
              X: {type: exchanger, ua: 8 kW/K, volume: 10 L, cells: 1}
              drain: {type: sink}
            streams: [cold -> X -> drain, hot -> X.counter_in, X.counter_out -> drain]
            simulation: {end: 300 s}
            outputs: {cold: X.out.temperature, hot: X.counter_out.temperature, heat: X.heat in kW}
            """, $"X.cells={cells}", $"hot.flow={hotFlow} L/s")
            .EndsAt("heat", 240 * ofCells).EndsAt("cold", 300 + 60 * ofCells).EndsAt("hot", 360 - 60 * ratio * ofCells);
        IsNear(Effectiveness(Exp(-Ntu * (1 - ratio))), run["heat"].Final / 240, within: 0.5 / cells);
    }

    // Balanced flows through 4 cells at NTU = 4 recover 2/3, so the 10 K of the heater become 30 K.
    [TestMethod]
    public void AnExchangerMayPreheatItsOwnFeed()
    {
        Run(Water + """
            units:
              feed: {type: source, flow: 1 L/s, temperature: 300 K}
              X: {type: exchanger, ua: 16 kW/K, volume: 10 L, cells: 4}
              H: {type: heater, heat: 40 kW}
              drain: {type: sink}
            streams: [feed -> X -> H -> X.counter_in, X.counter_out -> drain]
            simulation: {end: 1 h}
            outputs: {hottest: H.temperature, leaving: drain.temperature}
            """)
            .EndsAt("hottest", 330).EndsAt("leaving", 310);
    }

    [TestMethod]
    public void AMissingTemperatureIsRefused()
    {
        Refused(Water + "units: {R: {type: cstr, volume: 1 L}}\nsimulation: {end: 1 s}", "R", "temperature");
        Refused(Water + "units: {feed: {type: source, flow: 1 L/s}, drain: {type: sink}}\nstreams: [feed -> drain]\nsimulation: {end: 1 s}", "feed", "temperature");
    }
}
