using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Parts;

/// <summary>The level of each shape of tank.</summary>
[TestClass]
public sealed class TankShapeTests
{
    [TestMethod]
    public void AHorizontalCylinderFillsByItsSegmentArea()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, shape: horizontal_cylinder, diameter: 2 m, length: 3 m}
            streams: [feed -> T.top]
            simulation: {end: 1000 s, every: 50 s}
            outputs: {h: T.level}
            """;
        static double Volume(double h) => 3 * (Acos(1 - h) - (1 - h) * Sqrt(h * (2 - h)));
        Run(Yaml).Follows("h", t => t == 0 ? 0 : t > 300 * PI ? 2 : Zero(h => Volume(h) - t / 100, 0, 2)).Fired("T.full", [300 * PI]);
    }

    // (D - h)^1.5 = 3 c t / (4 L).
    [TestMethod]
    public void AFullHorizontalCylinderDrains()
    {
        Run("""
            units:
              T: {type: tank, shape: horizontal_cylinder, diameter: 2 m, length: 3 m, initial: {level: 2 m}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [T -> O -> drain]
            simulation: {end: 1500 s, every: 100 s}
            outputs: {h: T.level}
            """)
            .Follows("h", t => Max(0, 2 - Pow(t / 400, 2 / 3.0)))
            .Fired("T.empty", [400 * Pow(2, 1.5)])
            .Fired("T.full", []);
    }

    // h^2.5 falls at 10 c / pi.
    [TestMethod]
    public void APointedConeDrains()
    {
        Run("""
            units:
              T: {type: tank, shape: cone, bottom_diameter: 0, top_diameter: 2 m, height: 2 m, initial: {level: 2 m}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [T -> O -> drain]
            simulation: {end: 300 s, every: 25 s}
            outputs: {h: T.level}
            """)
            .Follows("h", t => Pow(Max(0, Pow(2, 2.5) - 0.1 * t / PI), 0.4))
            .Fired("T.empty", [10 * PI * Pow(2, 2.5)]);
    }

    // It settles where c sqrt(h) is the feed.
    [TestMethod]
    public void APointedConeFillsFromEmptyWhileItDrains()
    {
        Run("""
            components: [dye]
            units:
              feed: {type: source, flow: 10 L/s, concentration: {dye: 2 g/L}}
              T: {type: tank, shape: cone, bottom_diameter: 0, top_diameter: 2 m, height: 2 m}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [feed -> T -> O -> drain]
            simulation: {end: 1 h}
            outputs: {h: T.level, c: T.concentration.dye}
            """)
            .EndsAt("h", 1)
            .Follows("c", _ => 2);
    }

    // V = pi (2^3 - (2 - h)^3) / 12.
    [TestMethod]
    public void AConeMayNarrowUpwards()
    {
        Run("""
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, shape: cone, bottom_diameter: 2 m, top_diameter: 1 m, height: 1 m}
            streams: [feed -> T]
            simulation: {end: 200 s, every: 20 s}
            outputs: {h: T.level}
            """)
            .Follows("h", t => Min(1, 2 - Cbrt(8 - 0.12 * t / PI)))
            .Fired("T.full", [700 * PI / 12]);
    }

    [TestMethod]
    public void ASphereFillsAndOverflowsAtItsTop()
    {
        Run("""
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, shape: sphere, diameter: 2 m}
              drain: {type: sink}
            streams: [feed -> T, T.overflow -> drain]
            simulation: {end: 600 s, every: 100 s}
            outputs: {h: T.level, over: drain.total.volume}
            """)
            .Follows("h", t => t == 0 ? 0 : t > 419 ? 2 : Zero(h => PI * h * h * (1 - h / 3) - t / 100, 0, 2))
            .Follows("over", t => Max(0, t / 100 - 4 * PI / 3));
    }

    [TestMethod]
    public void AStrappingTableIsLinearBetweenItsPointsAndBeyond()
    {
        Run("""
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, strapping: {0 m: 0, 1 m: 1 m^3, 2 m: 4000 L}, initial: {level: 50 cm}}
            streams: [feed -> T]
            simulation: {end: 650 s, times: [0 s, 25 s, 200 s, 650 s]}
            outputs: {h: T.level, slope: der(T.level) in mm/s}
            """)
            .Has("h", [0.5, 0.75, 1.5, 3])
            .Has("slope", [10, 10, 10 / 3.0, 10 / 3.0]);
    }

    [TestMethod]
    [DataRow("1 m^2 + level * 1 m", 4)]
    [DataRow("'if(level < 1 m, 1 m^2, 3 m^2)'", 4)]
    [DataRow("sqrt(level * 2 m^3)", 8 / 3.0)]
    [DataRow("'max(1 m^2, level^2)'", 10 / 3.0)]
    public void AnAreaMayFollowTheLevel(string area, double volumeAtTwoMetres)
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 10 L/s}
              T: {type: tank, area: AREA}
            streams: [feed -> T]
            events: [{name: reached, when: T.level > 2 m}]
            simulation: {end: 500 s}
            """;
        Run(Yaml.Replace("AREA", area)).Fired("reached", [100 * volumeAtTwoMetres]);
    }

    [TestMethod]
    public void AnUprightCylinderReportsItsInventory()
    {
        Run("""
            components: {salt: {molar_mass: 58.44 g/mol}}
            fluid: {density: 1200 kg/m^3}
            units:
              T: {type: tank, diameter: 2 m, elevation: 5 m, initial: {volume: 3 m^3, concentration: {salt: 2 mol/L}}}
            simulation: {end: 1 s}
            outputs: {h: T.level, mass: T.mass, moles: T.amount.salt, kilograms: T.amount.salt in kg, w: T.mass_fraction.salt, density: T.density}
            """)
            .EndsAt("h", 3 / PI).EndsAt("mass", 3600).EndsAt("density", 1200)
            .EndsAt("moles", 6000).EndsAt("kilograms", 350.64).EndsAt("w", 350.64 / 3600);
    }
}
