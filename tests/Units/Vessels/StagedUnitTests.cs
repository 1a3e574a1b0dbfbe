using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Vessels;

/// <summary>Tubes, contactors, settlers and gas transfer.</summary>
[TestClass]
public sealed class StagedUnitTests
{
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
}
