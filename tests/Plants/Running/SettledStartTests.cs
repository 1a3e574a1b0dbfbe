using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>An initial value that a constraint settles may be left out, whatever its default would be.</summary>
[TestClass]
public sealed class SettledStartTests
{
    [TestMethod]
    public void OfALag() => Run("""
        units:
          feed: {type: source, flow: free}
          T: {type: tank, area: 1 m^2}
          L: {type: lag, input: T.level, time: 10 s}
        streams: [feed -> T]
        constraints: [L.output = 1 m + t * 1 cm/s]
        simulation: {end: 40 s}
        outputs: {h: T.level}
        """).Follows("h", t => 1.1 + 0.01 * t);

    [TestMethod]
    public void OfAJacket() => Run("""
        fluid: {heat_capacity: 4 kJ/(kg*K)}
        units:
          R: {type: cstr, volume: 1 m^3, jacket: {ua: 2 kW/K, heat_capacity: 100 kJ/K, heat: free}}
        constraints: [R.temperature = 300 K + 10 K * sin(t / 1000 s)]
        simulation: {end: 3000 s}
        outputs: {T: R.jacket.temperature}
        """).Follows("T", t => 300 + 10 * Math.Sin(t / 1000) + 20 * Math.Cos(t / 1000));

    [TestMethod]
    public void OfAnExchanger() => Run("""
        fluid: {heat_capacity: 4 kJ/(kg*K)}
        units:
          cold: {type: source, flow: 1 L/s, temperature: 300 K}
          hot: {type: source, flow: free, temperature: 360 K}
          X: {type: exchanger, ua: 8 kW/K, volume: 10 L, cells: 1}
          drain: {type: sink}
        streams: [cold -> X -> drain, hot -> X.counter_in, X.counter_out -> drain]
        constraints: [X.temperature = 320 K]
        simulation: {end: 100 s}
        outputs: {q: hot.flow in L/s}
        """).Follows("q", _ => 2.0 / 3);

    [TestMethod]
    public void OfATanksLevelAndTemperatureAtOnce() => Run("""
        fluid: {heat_capacity: 4 kJ/(kg*K)}
        units:
          cold: {type: source, flow: free, temperature: 280 K}
          hot: {type: source, flow: free, temperature: 360 K}
          T: {type: tank, area: 1 m^2}
          P: {type: pump, flow: 4 L/s}
          drain: {type: sink}
        streams: [cold -> T -> P -> drain, hot -> T]
        constraints: [T.level = 1 m, T.temperature = 300 K]
        simulation: {end: 500 s}
        outputs: {q: hot.flow in L/s}
        """).Follows("q", _ => 1);

    [TestMethod]
    public void OfAProductThatAFreeRateHoldsAtEquilibrium() => Run("""
        components: [A, B]
        reactions: {r: {equation: A -> B, rate: free}}
        units:
          feed: {type: source, flow: 1 L/s, concentration: {A: 3 mol/m^3}}
          R: {type: cstr, volume: 10 L, initial: {concentration: {A: 0}}}
          drain: {type: sink}
        streams: [feed -> R -> drain]
        constraints: [R.concentration.B = 2 * R.concentration.A]
        simulation: {end: 40 s}
        outputs: {a: R.concentration.A}
        """).Follows("a", t => 1 - Math.Exp(-t / 10));

    [TestMethod]
    public void OfATemperatureThatHoldsAConversionAndItsHeatStillBalances() => Attempt("""
        components: [A]
        fluid: {heat_capacity: 4 kJ/(kg*K)}
        reactions: {r: {equation: A ->, k: 1e6 1/s, activation_energy: 50 kJ/mol, enthalpy: -40 kJ/mol}}
        units:
          feed: {type: source, flow: 1 L/s, concentration: {A: {linear: {0 s: 1 mol/L, 100 s: 2 mol/L}}}, temperature: 300 K}
          R: {type: cstr, volume: 100 L, heat: free}
          drain: {type: sink}
        streams: [feed -> R -> drain]
        constraints: [R.concentration.A = 0.5 mol/L]
        simulation: {end: 200 s, method: bdf}
        outputs: {T: R.temperature}
        """).Closes(within: 1e-4).Follows("T", t => 50e3 / GasConstant / Math.Log(1e6 / (0.02 * (0.5 + Math.Min(t, 100) / 100))));
}
