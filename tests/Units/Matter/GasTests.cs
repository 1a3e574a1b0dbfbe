using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Matter;

/// <summary>Drums, and the links between them.</summary>
[TestClass]
public sealed class GasTests
{
    // Bequette, 'Process Dynamics', chapter 4, exercise 4 (b and c); independent Radau run.
    [TestMethod]
    public void AnOrificeMayPassAMassFlow()
    {
        const string Yaml = """
            components:
              H2: {molar_mass: 2.016 g/mol}
              CH4: {molar_mass: 16.04 g/mol}
            fluid: {model: gas, temperature: 31.5 degC}
            units:
              feed: {type: source, flow: 3 mol/min, mole_fraction: {H2: 0.5, CH4: 0.5}}
              D: {type: drum, volume: 100 L, initial: {pressure: 5 atm, mole_fraction: {H2: 0.75, CH4: 0.25}}}
              O: {type: orifice, coefficient: 11.044 g/min / sqrt(3 atm)}
              header: {type: sink, pressure: 2 atm}
            streams: [feed -> D -> O -> header]
            simulation: {end: 60 min, times: [5 min, 20 min, 60 min]}
            outputs: {p: D.pressure in atm, y: D.mole_fraction.CH4}
            """;
        Run(Yaml).Has("p", [6.396012, 10.214765, 15.905952]).Has("y", [0.37117916, 0.4670612, 0.4965618]);
    }

    // Bequette, 'Process Dynamics', chapter 3, exercise 1: van der Waals air at 50 atm and -100 degC; the cubic's real root.
    [TestMethod]
    public void VanDerWaalsAirIsDenserThanIdeal()
    {
        const string Yaml = """
            components: {air: {molar_mass: 29 g/mol}}
            fluid: {model: gas, temperature: -100 degC, van_der_waals: {a: 1.33 atm*L^2/mol^2, b: 0.0366 L/mol}}
            units:
              D: {type: drum, volume: 1 L, initial: {pressure: 50 atm, mole_fraction: {air: 1}}}
            simulation: {end: 1 s, times: [1 s]}
            outputs: {n: D.amount.air}
            """;
        Run(Yaml).Has("n", [4.546419]);
    }
}
