using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units;

/// <summary>Unit types that the user declares.</summary>
[TestClass]
public sealed class OwnTypeTests
{
    // A stage type used twice with different volumes, k = 0.1/s, 1 L/s: the outlet settles at 1/((1+1)(1+3)).
    [TestMethod]
    public void ATypeIsUsedTwiceWithDifferentSizes()
    {
        const string Yaml = """
            components: [A, B]
            reactions:
              r: {equation: A -> B, k: 0.1 1/s}
            types:
              stage:
                parameters: {size: 10 L}
                units:
                  in: {type: inlet}
                  R: {type: cstr, volume: size}
                  out: {type: outlet}
                streams: [in -> R -> out]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 mol/m^3}}
              first: {type: stage}
              second: {type: stage, size: 30 L}
              drain: {type: sink}
            streams: [feed -> first -> second -> drain]
            simulation: {end: 500 s, times: [500 s]}
            outputs: {a1: first.R.concentration.A, a2: drain.concentration.A}
            """;
        Run(Yaml).Has("a1", [0.5]).Has("a2", [0.125]);
    }
}
