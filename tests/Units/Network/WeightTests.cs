using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Network;

/// <summary>What drives a flow between liquids of unequal density, and under a blanket of gas.</summary>
[TestClass]
public sealed class WeightTests
{
    private const string OilAndBrine = """
        components: {oil: {density: 800 kg/m^3}, brine: {density: 1200 kg/m^3}}
        fluid: {model: mixture}

        """;

    // The brine is upstream: q = 36 m^3/h * sqrt(dp / 1 bar / 1.2), where the line holds the mean density of 1000 kg/m^3.
    [TestMethod]
    [DataRow(0)]
    [DataRow(5)]
    [DataRow(-20)]
    public void FlowFollowsThePressureAndNotTheHead(double brineHeight)
    {
        const string Yaml = OilAndBrine + """
            units:
              a: {type: source, pressure: 5 bar, mass_fraction: {oil: 1}}
              V: {type: valve, kv: 36 m^3/h}
              b: {type: sink, pressure: 6 bar, elevation: 0 m, mass_fraction: {brine: 1}}
            streams: [a -> V -> b]
            simulation: {end: 1 s}
            outputs: {q: V.flow in L/s, drop: V.pressure_drop}
            """;
        double drop = -1e5 - 1000 * Gravity * brineHeight;
        double upstream = drop < 0 ? 1.2 : 0.8;
        Run(Yaml, $"b.elevation={brineHeight} m").EndsAt("drop", drop).EndsAt("q", 10 * Sign(drop) * Sqrt(Abs(drop) / 1e5 / upstream));
    }

    // Oil at a head of 11.2 m rises to 1.2 m over the floor. A line half full of brine would keep it out.
    [TestMethod]
    public void TheTraceInAnEmptyTankWeighsNothing()
    {
        Run(OilAndBrine + """
            units:
              main: {type: source, head: 11.2 m, mass_fraction: {oil: 1}}
              V: {type: valve, kv: 36 m^3/h}
              T: {type: tank, area: 1 dm^2, elevation: 10 m, initial: {level: 0 m, mass_fraction: {brine: 1}}}
            streams: [main -> V -> T]
            simulation: {end: 100 s}
            outputs: {h: T.level}
            """)
            .EndsAt("h", 1.2).TakesAtMost(1000);
    }

    [TestMethod]
    public void ADeadEndHasTheWeightOfWhatFillsItWhicheverWayItsArrowPoints()
    {
        const string Yaml = OilAndBrine + """
            units:
              T: {type: tank, area: 1 m^2, elevation: 3 m, initial: {level: 2 m, mass_fraction: {brine: 1}}}
              V: {type: valve, kv: 36 m^3/h}
              J: {type: junction}
            simulation: {end: 1 s}
            outputs: {p: J.pressure}

            """;
        Run(Yaml + "streams: [T -> V -> J]").EndsAt("p", Atmosphere + 1200 * Gravity * 5);
        Run(Yaml + "streams: [J -> V -> T]").EndsAt("p", Atmosphere + 1200 * Gravity * 5);
    }

    // With H = h + 5 m of blanket, sqrt(H) falls by 0.005 a second.
    [TestMethod]
    public void ABlanketPushesATankOut()
    {
        static double Level(double t) => Max(0, Pow(3 - 0.005 * t, 2) - 5);
        Run("""
            units:
              T: {type: tank, area: 1 m^2, top_pressure: 1 atm + 49033.25 Pa, initial: {level: 4 m}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [T -> O -> drain]
            simulation: {end: 200 s, every: 50 s}
            outputs: {h: T.level, p: T.pressure}
            """)
            .Follows("h", Level).Follows("p", t => Atmosphere + 1000 * Gravity * (5 + Level(t))).Fired("T.empty", [(3 - Sqrt(5)) / 0.005]);
    }

    // Boyle's law: 1 atm * 2 m / (2 m - h) + rho g h = 3 bar.
    [TestMethod]
    public void AnAirCushionStopsATankFromFilling()
    {
        double level = Zero(h => Atmosphere * 2 / (2 - h) + 1000 * Gravity * h - 3e5, 0, 1.9);
        Run("""
            units:
              main: {type: source, pressure: 3 bar}
              V: {type: valve, kv: 36 m^3/h}
              T: {type: tank, area: 1 m^2, top_pressure: 1 atm * 2 m / (2 m - T.level)}
            streams: [main -> V -> T]
            simulation: {end: 1000 s}
            outputs: {h: T.level}
            """)
            .EndsAt("h", level);
    }

    [TestMethod]
    public void AFreeDischargeMeetsTheBlanket()
    {
        Run("""
            units:
              main: {type: source, pressure: 6 bar}
              V: {type: valve, kv: 36 m^3/h}
              T: {type: tank, area: 1 m^2, top_pressure: 2 bar}
            streams: [main -> V -> T.top]
            simulation: {end: 10 s}
            outputs: {q: V.flow in L/s}
            """)
            .Follows("q", _ => 20);
    }

    // 0.1 W / (3 g/h * 4.18 J/(g K)).
    [TestMethod]
    public void ALaboratoryFlowIsHeatedBesideARiver()
    {
        Run("""
            fluid: {heat_capacity: 4.18 kJ/(kg*K)}
            units:
              syringe: {type: source, flow: 3 mL/h, temperature: 300 K}
              H: {type: heater, heat: 0.1 W}
              vial: {type: sink}
              river: {type: source, flow: 5000 m^3/s, temperature: 280 K}
              sea: {type: sink}
            streams: [syringe -> H -> vial, river -> sea]
            simulation: {end: 1 h}
            outputs: {rise: vial.temperature - 300 K}
            """)
            .EndsAt("rise", 0.1 * 3600 / (3 * 4.18));
    }

    [TestMethod]
    public void ATraceKeepsItsAccuracyBeforeAStrongStream()
    {
        Run("""
            components: [A]
            units:
              rinse: {type: source, flow: 1 mL/s}
              vial: {type: cstr, volume: 10 mL, initial: {concentration: {A: 1e-9 mol/m^3}}}
              brine: {type: source, flow: 100 m^3/s, concentration: {A: 5000 mol/m^3}}
              M: {type: mixer}
              sea: {type: sink}
            streams: [rinse -> vial -> M -> sea, brine -> M]
            simulation: {end: 50 s, every: 10 s}
            outputs: {c: vial.concentration.A}
            """)
            .Follows("c", t => 1e-9 * Exp(-t / 10));
    }

    // The estimate of stiffness misses this plant, and an explicit method would need 400,000 steps.
    [TestMethod]
    public void AMixtureThatHasComeToRestCostsFewSteps() => Run("""
        components: {A: {density: 1000 kg/m^3}, B: {density: 663 kg/m^3}}
        fluid: {model: mixture, heat_capacity: 4 kJ/(kg*K)}
        units:
          tank0: {type: tank, elevation: 0.72 m, area: 0.5914 m^2, initial: {level: 3.715 m, mass_fraction: {A: 0.18, B: 0.82}, temperature: 327 K}}
          tank1: {type: tank, elevation: 0.07 m, area: 0.03682 m^2, initial: {level: 3.698 m, mass_fraction: {A: 1, B: 0}, temperature: 335.6 K}}
          junction2: {type: junction, elevation: 0 m}
          link0_0: {type: orifice, diameter: 5.755 cm}
          link1_0: {type: pipe, length: 25.78 m, diameter: 7.775 cm, friction_factor: 0.02}
          link2_0: {type: pipe, length: 18.7 m, diameter: 8.122 cm, hazen_williams: 120}
          link3_0: {type: orifice, diameter: 4.701 cm}
        streams:
          - tank1 -> link0_0 -> tank0
          - junction2 -> link1_0 -> tank1
          - junction2 -> link2_0 -> tank1
          - tank0 -> link3_0 -> tank1
        simulation: {end: 1000 s, every: 125 s}
        """).TakesAtMost(3000);

    // What stands in a junction is renewed on a scale that grows with the heights, and must be too small to show.
    [TestMethod]
    public void RaisingAPlantWhoseJunctionReversesChangesNothing()
    {
        const string Yaml = """
            parameters: {z: 0 m}
            components: {A: {density: 1000 kg/m^3}, B: {density: 860 kg/m^3}}
            fluid: {model: mixture, heat_capacity: 4 kJ/(kg*K)}
            units:
              tank0: {type: tank, elevation: z + 1.12 m, area: 0.04049 m^2, initial: {level: 2.74 m, mass_fraction: {A: 0.95, B: 0.05}, temperature: 302.7 K}}
              tank1: {type: tank, elevation: z + 0 m, area: 0.1303 m^2, initial: {level: 0.7941 m, mass_fraction: {A: 0, B: 1}, temperature: 316.3 K}}
              tank2: {type: tank, elevation: z + 0.72 m, area: 0.8953 m^2, initial: {level: 1.692 m, mass_fraction: {A: 0.3, B: 0.7}, temperature: 340.8 K}}
              junction3: {type: junction, elevation: z + 0.52 m}
              junction4: {type: junction, elevation: z + 0.63 m}
              link0_0: {type: valve, kv: 54.91 m^3/h}
              link1_0: {type: valve, kv: 25.53 m^3/h}
              link2_0: {type: orifice, coefficient: 6.079 L/(s*m), exponent: 1}
              link3_0: {type: pipe, length: 9.179 m, diameter: 9.451 cm, roughness: 0.1 mm}
              link3_1: {type: valve, kv: 47.72 m^3/h}
              link4_0: {type: orifice, coefficient: 6.036 L/(s*m), exponent: 1}
              link4_1: {type: pipe, length: 19.16 m, diameter: 7.426 cm, friction_factor: 0.02}
              sink5: {type: sink, elevation: z + 0.3 m, pressure: 1.321 bar, mass_fraction: {A: 1, B: 0}, temperature: 339.3 K}
              link5_0: {type: valve, kv: 96.49 m^3/h}
            streams:
              - tank1 -> link0_0 -> tank0
              - tank2 -> link1_0 -> tank1
              - junction3 -> link2_0 -> tank2
              - junction4 -> link3_0 -> link3_1 -> junction3
              - junction3 -> link4_0 -> link4_1 -> tank0
              - tank0 -> link5_0 -> sink5
            simulation: {end: 1000 s, every: 125 s}
            outputs: {h0: tank0.level, h1: tank1.level}
            """;
        RunResult low = Run(Yaml);
        Run(Yaml, "z=100 m").Has("h0", [.. low["h0"].Values]).Has("h1", [.. low["h1"].Values]);
    }
}
