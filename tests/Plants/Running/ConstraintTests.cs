using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Assumptions that take the place of a flow law or a field.</summary>
[TestClass]
public sealed class ConstraintTests
{
    // Equal levels imposed, so the flow between the tanks has no law: 4 dh/dt = 0.02 - 0.01 sqrt(h), and T1 passes on 0.02 - dh/dt.
    [TestMethod]
    public void EqualLevelsSetTheFlowBetweenTwoTanks()
    {
        const string Yaml = """
            units:
              feed: {type: source, flow: 20 L/s}
              T1: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              T2: {type: tank, area: 3 m^2}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams:
              - feed -> T1 -> T2 -> O -> drain
            constraints:
              - T1.level = T2.level
            simulation: {end: 400 s, times: [0 s, 100 s, 400 s]}
            outputs: {h: T2.level, between: T1.outflow}
            """;
        Run(Yaml).Has("h", [1, 1.2355366, 1.8073997]).Has("between", [0.0175, 0.017778867, 0.01836099]);
    }

    // The dose is left free and the concentration fixed, so the dose is what the constraint needs: 10 x = 2 (x + q), x = q/4.
    [TestMethod]
    public void AFreeDoseHoldsAConcentration()
    {
        const string Yaml = """
            components: [acid]
            units:
              water: {type: source, flow: {steps: {0 s: 4 L/s, 50 s: 8 L/s}}}
              dose: {type: source, flow: free, concentration: {acid: 10 mol/L}}
              R: {type: cstr, volume: 1 m^3}
              drain: {type: sink}
            streams: [water -> R -> drain, dose -> R]
            constraints: [R.concentration.acid = 2 mol/L]
            simulation: {end: 100 s, times: [25 s, 100 s]}
            outputs: {dose: dose.flow in L/s, total: R.flow in L/s}
            """;
        Run(Yaml).Has("dose", [1, 2]).Has("total", [5, 10]);
    }
}
