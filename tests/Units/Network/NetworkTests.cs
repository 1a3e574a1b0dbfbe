using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Network;

/// <summary>Links in series, branches and loops.</summary>
[TestClass]
public sealed class NetworkTests
{
    // The link runs against its arrow and then with it; the dye goes with the liquid. Independent Radau run.
    [TestMethod]
    public void AReversedFlowCarriesWhatIsUpstream()
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: 5 L/s}
              T1: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              T2: {type: tank, area: 1 m^2, initial: {level: 3 m, concentration: {dye: 2 kg/m^3}}}
              O: {type: orifice, coefficient: 0.01 m^2/s, exponent: 1}
            streams: [feed -> T1 -> O -> T2]
            simulation: {end: 600 s, times: [50 s, 150 s, 600 s]}
            outputs: {q: O.flow, c1: T1.concentration.dye, c2: T2.concentration.dye}
            """;
        Run(Yaml)
            .Has("q", [-0.0057772874, 0.001379791, 0.002499862])
            .Has("c1", [0.6384448, 0.5858323, 0.2780604])
            .Has("c2", [2, 1.981011, 1.4791179]);
    }

    // Pump curve against a valve and 5 m of lift: 20 s^2 - 1e5 q^2 = 5 + (q/(kv x))^2 1 bar/(rho g). The valve shuts on the running pump,
    // reopens, and last the pump is too slow to lift.
    [TestMethod]
    public void APumpRunsAgainstAValveThatShuts()
    {
        const string Yaml = """
            units:
              well: {type: source, head: 0 m}
              P:
                type: pump
                head: 20 m - 1e5 s^2/m^5 * flow^2
                speed: {steps: {0 s: 1, 30 s: 0.8, 40 s: 0.4}}
              V: {type: valve, kv: 36 m^3/h, opening: {steps: {0 s: 1, 10 s: 0.5, 20 s: 0, 30 s: 1}}}
              tower: {type: sink, head: 5 m}
            streams: [well -> P -> V -> tower]
            simulation: {end: 50 s, times: [5 s, 15 s, 25 s, 35 s, 45 s]}
            outputs: {q: V.flow, head: P.head}
            """;
        var run = Run(Yaml).Has("q", [0.00861788, 0.005434534, 0, 0.006214442, 0]);
        IsNear(20, run["head"].Values[2], within: 0.002);
    }

    // The three-reservoir problem with Colebrook friction, solved by bracketing the junction's head.
    [TestMethod]
    public void ThreeReservoirsMeetAtAJunction()
    {
        const string Yaml = """
            units:
              high: {type: source, head: 100 m}
              middle: {type: sink, head: 85 m}
              low: {type: sink, head: 40 m}
              J: {type: junction}
              P1: {type: pipe, length: 1000 m, diameter: 30 cm, roughness: 0.3 mm}
              P2: {type: pipe, length: 500 m, diameter: 20 cm, roughness: 0.3 mm}
              P3: {type: pipe, length: 2 km, diameter: 25 cm, roughness: 0.3 mm}
            streams: [high -> P1 -> J -> P2 -> middle, J -> P3 -> low]
            simulation: {end: 1 h, times: [1 h]}
            outputs: {H: J.head, q1: P1.flow, q2: P2.flow}
            """;
        Run(Yaml).Has("H", [86.75895]).Has("q1", [0.1389996], within: 1.39e-5).Has("q2", [0.02428716], within: 2.43e-6);
    }
}
