using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Network;

/// <summary>Circuits that nothing enters or leaves.</summary>
[TestClass]
public sealed class RingTests
{
    // 20 m - q^2 = 4 q^2 with q in L/s: 2 L/s, at a head of 16 m.
    private const string PumpAndLoss = """
        units:
          P: {type: pump, head: 20 m - 1e6 s^2/m^5 * flow^2}
          O: {type: orifice, coefficient: 0.5 L/(s*m^0.5)}

        """;

    [TestMethod]
    public void APumpAndALossAloneFindTheirFlow() =>
        Run(PumpAndLoss + "streams: [P -> O -> P]\nsimulation: {end: 1 s}\noutputs: {q: O.flow in L/s}").EndsAt("q", 2).HasNoWarning();

    // At 20 m up, the top has less than the suction, although it has the pump's 16 m.
    [TestMethod]
    [DataRow(0, "suction", 0, 16)]
    [DataRow(20, "top", 4, 0)]
    public void ThePointOfLowestPressureIsAtOneAtmosphere(double height, string lowest, double suctionHead, double topHead)
    {
        string yaml = PumpAndLoss + $$"""
              top: {type: junction, elevation: {{height}} m}
              suction: {type: junction}
            streams: [suction -> P -> top -> O -> suction]
            simulation: {end: 1 s}
            outputs: {low: suction.pressure, high: top.pressure}
            """;
        Run(yaml).EndsAt("low", Atmosphere + 1000 * Gravity * suctionHead).EndsAt("high", Atmosphere + 1000 * Gravity * topHead);
        Assert.Contains($"{lowest} is kept at 1 atm", string.Concat(Plant.Parse(yaml).Check().Pressures));
    }

    [TestMethod]
    [DataRow("false")]
    [DataRow("true")]
    public void AClosedCircuitWarmsByItsHeat(string open)
    {
        Run($$$"""
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            {{{PumpAndLoss}}}
              H: {type: heater, heat: 8 kW}
              R: {type: cstr, volume: 100 L, open: {{{open}}}, initial: {temperature: 300 K} }
            streams: [R -> P -> H -> O -> R]
            simulation: {end: 1000 s, every: 250 s}
            outputs: {q: O.flow in L/s, T: R.temperature, rise: H.temperature - R.temperature, p: R.pressure}
            """)
            .Follows("q", _ => 2).Follows("T", t => 300 + t / 50).Follows("rise", _ => 1).Follows("p", _ => Atmosphere).HasNoWarning();
    }

    // Two equal vessels trade 2 L/s, so their difference in density dies as exp(-t / 25 s).
    [TestMethod]
    public void AMixtureGoesRoundARing()
    {
        Run($$$"""
            components: {oil: {density: 800 kg/m^3}, brine: {density: 1200 kg/m^3} }
            fluid: {model: mixture}
            units:
              P: {type: pump, flow: 2 L/s}
              R1: {type: cstr, volume: 100 L, initial: {mass_fraction: {oil: 1} } }
              R2: {type: cstr, volume: 100 L, initial: {mass_fraction: {brine: 1} } }
            streams: [R1 -> P -> R2 -> R1]
            simulation: {end: 100 s, every: 25 s}
            outputs: {density: R1.density}
            """)
            .Follows("density", t => 1000 - 200 * Exp(-t / 25));
    }

    [TestMethod]
    [DataRow("P -> top -> O -> suction -> P")]
    [DataRow("top -> O -> suction -> P -> top")]
    [DataRow("O -> suction -> P -> top -> O")]
    public void ARingThatStartsAtRestIsHeldAtItsSuctionHoweverItIsWritten(string chain)
    {
        Run(PumpAndLoss.Replace("flow^2", "flow^2, speed: {steps: {0 s: 0, 1 s: 1}}") + $$"""
              top: {type: junction}
              suction: {type: junction}
            streams: [{{chain}}]
            simulation: {end: 2 s}
            outputs: {high: top.pressure}
            """)
            .EndsAt("high", Atmosphere + 16000 * Gravity).HasNoWarning();
    }
}
