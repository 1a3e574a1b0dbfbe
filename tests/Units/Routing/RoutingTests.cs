using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Routing;

/// <summary>Sources, sinks, mixers, splitters and separators.</summary>
[TestClass]
public sealed class RoutingTests
{
    // Two recycles, one pumped and one a fraction, so the flows form an algebraic loop: 2.5 L/s reach the splitter and 5.5 L/s pass through
    // R1. Independent Radau run.
    [TestMethod]
    public void TwoRecyclesFormALoopOfFlows()
    {
        const string Yaml = """
            components: [A, B]
            reactions:
              r: {equation: A -> B, k: 0.1 1/s}
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 mol/m^3}}
              M: {type: mixer}
              R1: {type: cstr, volume: 10 L}
              R2: {type: cstr, volume: 20 L}
              P: {type: pump, flow: 3 L/s}
              S: {type: splitter, outlets: {back: 60 %, product: rest}}
              store: {type: sink}
            streams:
              - feed -> M -> R1 -> R2 -> S
              - R2 -> P -> R1
              - S.back -> M
              - S.product -> store
            simulation: {end: 100 s, times: [1 s, 10 s, 100 s]}
            outputs: {q: R1.flow in L/s, a1: R1.concentration.A, a2: store.concentration.A}
            """;
        Run(Yaml)
            .Has("q", [5.5, 5.5, 5.5], within: 5.5e-9)
            .Has("a1", [0.07490632, 0.25121704, 0.31249967])
            .Has("a2", [0.00995304, 0.15902218, 0.2291663]);
    }
}
