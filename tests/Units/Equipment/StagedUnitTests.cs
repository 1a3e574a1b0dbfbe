using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Equipment;

/// <summary>Tubes, contactors, settlers and gas transfer.</summary>
[TestClass]
public sealed class StagedUnitTests
{
    private const string Clarifier = """
        components: [sand, silt, salt]
        units:
          feed: {type: source, flow: 3 L/s, concentration: {sand: 2 g/L, silt: 1 g/L, salt: 1 g/L}}
          S:
            type: settler
            area: 1 m^2
            height: 2 m
            layers: 2
            feed_layer: 1
            solids: {sand: 1, silt: 1}
            velocity: {max: 1 mm/s, vesilind: 1 m/s, hindered: 0, flocculant: 1e3 m^3/kg, unsettleable: 0}
            threshold: 3 g/L
            initial: {concentration: {sand: 1 g/L}}
          P: {type: pump, flow: 1 L/s}
          drain: {type: sink}
        streams: [feed -> S, S.effluent -> drain, S.underflow -> P -> drain]
        simulation: {end: 10 h}
        outputs: {top: S.layer1.solids, sand: S.underflow.concentration.sand, salt: S.layer2.concentration.salt, q: S.effluent.flow in L/s}
        """;

    // A step through 5000 stirred cells: the gamma distribution's integral.
    [TestMethod]
    public void ALongTubeGivesTheGammaDistribution()
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {dye: 1 mol/m^3}}
              tube: {type: pfr, volume: 1 m^3, cells: 5000}
              drain: {type: sink}
            streams: [feed -> tube -> drain]
            simulation: {end: 1020 s, times: [980 s, 1000 s, 1020 s]}
            outputs: {c: drain.concentration.dye}
            """;
        Run(Yaml).Has("c", [0.077945, 0.501881, 0.920671], within: 0.000184);
    }

    [TestMethod]
    public void EachCellOfATubeConvertsItsShare()
    {
        Run("""
            components: [A]
            reactions: {r: {equation: A ->, k: 0.02 1/s}}
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 mol/m^3}}
              tube: {type: pfr, volume: 100 L, cells: 8, initial: {concentration: {A: 2 mol/m^3}}}
              drain: {type: sink}
            streams: [feed -> tube -> drain]
            simulation: {end: 1000 s, times: [0 s, 1000 s]}
            outputs: {third: tube.cell3.concentration.A, last: tube.concentration.A, q: tube.flow in L/s}
            """)
            .Has("third", [2, Pow(0.8, 3)])
            .EndsAt("last", Pow(0.8, 8))
            .EndsAt("q", 1);
    }

    // With a stripping factor S = m G / L, (S - 1) / (S^(N+1) - 1) stays. C has no partition, so it passes by.
    [TestMethod]
    public void AContactorFollowsKremser()
    {
        Run("""
            components: [A, B, C]
            units:
              water: {type: source, flow: 1 L/s, concentration: {A: 1 g/L, B: 1 g/L}}
              solvent: {type: source, flow: 0.5 L/s, concentration: {C: 3 g/L}}
              X: {type: contactor, stages: 4, holdup: 1 L, partition: {A: 4, B: 2}}
              raffinate: {type: sink}
              extract: {type: sink}
            streams: [water -> X -> raffinate, solvent -> X.counter_in, X.counter_out -> extract]
            simulation: {end: 200 s}
            outputs: {A: raffinate.concentration.A, B: X.stage4.concentration.B, taken: X.counter_out.concentration.A, C: extract.concentration.C}
            """)
            .EndsAt("A", 1 / 31.0).EndsAt("B", 0.2).EndsAt("taken", 60 / 31.0).EndsAt("C", 3);
    }

    // The top layer loses 3 L/s by flow and 1 L/s by settling, so it holds 3/4 of the feed's solids; the underflow has twice that.
    [TestMethod]
    [DataRow("tracked")]
    [DataRow("as_feed")]
    public void ASettlerAtAConstantVelocityThickensItsUnderflow(string particulates)
    {
        Run(Clarifier, $"S.particulates={particulates}").EndsAt("top", 2.25).EndsAt("sand", 3).EndsAt("salt", 1).EndsAt("q", 2);
    }

    [TestMethod]
    public void TheBenchmarksSettlerConservesOnlyTheSumOfItsSolids()
    {
        var run = Run(Clarifier, "S.particulates=as_feed", "feed.concentration.silt={steps: {0 h: 1 g/L, 5 h: 4 g/L}}").Warns("as_feed");
        Assert.IsGreaterThan(0.1, Abs(run.Account("sand").Error));
        IsNear(0, run.Account("sand").Error + run.Account("silt").Error, within: 1e-3);
    }

    // kla (8 - c) = 24 g/(m^3 h) at 6 g/m^3. The air is counted as coming in.
    [TestMethod]
    public void GasTransferRacesTheUptake()
    {
        var run = Run("""
            components: [O2]
            reactions: {uptake: {equation: O2 ->, rate: 24 g/(m^3*h)}}
            units:
              T: {type: tank, area: 2 m^2, transfer: {O2: {kla: 12 1/h, saturation: 8 g/m^3}}, initial: {level: 1 m, concentration: {O2: 0 g/m^3}}}
            simulation: {end: 1 h, every: 0.1 h}
            outputs: {c: T.concentration.O2 in g/m^3}
            """)
            .Follows("c", t => 6 - 6 * Exp(-12 * t));
        IsNear(0.048 + 0.012 * (1 - Exp(-12)), run.Account("O2").In);
    }

    // 1 L/s carries 4 kW/K. With the jacket, each of the four cells closes a fifth of the gap.
    [TestMethod]
    [DataRow("heat: 40 kW", 310)]
    [DataRow("temperature: 320 K", 320)]
    [DataRow("jacket: {ua: 4 kW/K, temperature: 400 K}", 359.04)]
    [DataRow("jacket: {ua: 4 kW/K, heat_capacity: 1 kJ/K, heat: 40 kW, initial: {temperature: 300 K}}", 310)]
    public void ATubesCellsShareItsHeat(string heating, double outlet)
    {
        const string Yaml = """
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            units:
              feed: {type: source, flow: 1 L/s, temperature: 300 K}
              tube: {type: pfr, volume: 4 L, cells: 4, initial: {temperature: 320 K}, HEATING}
              drain: {type: sink}
            streams: [feed -> tube -> drain]
            simulation: {end: 200 s}
            outputs: {T: drain.temperature, heat: tube.heat in kW}
            """;
        Run(Yaml.Replace("HEATING", heating)).EndsAt("T", outlet).EndsAt("heat", 4 * (outlet - 300));
    }

    // At 300 K the rate constant is 1 / s, as is kla; each cell holds 1 s.
    [TestMethod]
    public void ATubeMayBeIsothermalAndAerated()
    {
        Run("""
            components: [A, O2]
            reactions: {r: {equation: A ->, k: exp(10) * 1 1/s, activation_energy: 3000 K * gas_constant}}
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 mol/m^3}}
              tube: {type: pfr, volume: 3 L, cells: 3, temperature: 300 K, transfer: {O2: {kla: 1 1/s, saturation: 8 g/m^3}}}
              drain: {type: sink}
            streams: [feed -> tube -> drain]
            simulation: {end: 100 s}
            outputs: {A: drain.concentration.A, O2: drain.concentration.O2 in g/m^3, T: tube.temperature}
            """)
            .EndsAt("A", 0.125).EndsAt("O2", 7).EndsAt("T", 300);
    }
}
