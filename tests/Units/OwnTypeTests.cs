using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units;

/// <summary>Unit types that the user declares.</summary>
[TestClass]
public sealed class OwnTypeTests
{
    private const string Stage = """
        parameters: {size: 10 L}
        units: {in: {type: inlet}, R: {type: cstr, volume: size}, out: {type: outlet}}
        streams: [in -> R -> out]
        """;

    private const string UsesAFile = """
        components: [dye]
        types: {stage: {file: stage.yaml}}
        units:
          feed: {type: source, flow: 1 L/s, concentration: {dye: 1 g/L}}
          one: {type: stage, size: 20 L}
          drain: {type: sink}
        streams: [feed -> one -> drain]
        simulation: {end: 100 s, every: 20 s}
        outputs: {c: one.R.concentration.dye}
        """;

    /// <summary>A stirred tank, written against the public surface alone.</summary>
    private sealed class Blender() : UnitType("blender", "A stirred vessel of constant volume.")
    {
        private static readonly Field Volume = new("volume", "m^3", "The volume.") { Range = FieldRange.Positive };

        public override IReadOnlyList<Field> Fields => [Volume];

        public override void Write(Unit unit)
        {
            Port inlet = unit.Inlet(), outlet = unit.Outlet();
            Expr volume = unit.Read(Volume);
            unit.Equate(outlet.Flow, inlet.Flow);
            unit.Holds("volume", volume);
            unit.Expose("residence_time", "s", volume / inlet.Flow);
            foreach (string name in unit.Components)
            {
                Expr amount = unit.State($"held_{name}", "mol", 0, volume);
                unit.Equate(Formula.Der(amount), inlet.Flow * inlet.Concentration(name) - outlet.Flow * outlet.Concentration(name));
                unit.Equate(outlet.Concentration(name), amount / volume);
                unit.Holds(name, amount);
            }
        }
    }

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

    [TestMethod]
    public void TypesNestAndPassOnTheirParameters()
    {
        Run("""
            components: [A]
            parameters: {whole: 40 L}
            reactions: {r: {equation: A ->, k: 0.1 1/s}}
            types:
              train:
                parameters: {total: 1 L, share: 0.25}
                units: {in: {type: inlet}, a: {type: stage, size: share * total}, b: {type: stage, size: (1 - share) * total}, out: {type: outlet}}
                streams: [in -> a -> b -> out]
              stage:
                parameters: {size: 10 L}
                units: {in: {type: inlet}, R: {type: cstr, volume: size}, out: {type: outlet}}
                streams: [in -> R -> out]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 mol/m^3}}
              plant: {type: train, total: whole}
              drain: {type: sink}
            streams: [feed -> plant -> drain]
            simulation: {end: 500 s}
            outputs: {first: plant.a.R.concentration.A, last: drain.concentration.A}
            """)
            .EndsAt("first", 0.5).EndsAt("last", 0.125);
    }

    // Two valves in series inside the type, opened by a signal from outside.
    [TestMethod]
    public void HeadsAndControlPassThroughATypesPorts()
    {
        Run("""
            types:
              station:
                parameters: {open: 1}
                units:
                  in: {type: inlet}
                  V1: &valve {type: valve, kv: 10 m^3/h, opening: open}
                  V2: *valve
                  out: {type: outlet}
                streams: [in -> V1 -> V2 -> out]
            units:
              main: {type: source, pressure: 3 barg}
              S: {type: station, open: {steps: {0 s: 1, 10 s: 0.5}}}
              vessel: {type: sink, pressure: {steps: {0 s: 1 barg, 20 s: 5 barg}}}
            streams: [main -> S -> vessel]
            simulation: {end: 30 s, times: [5 s, 15 s, 25 s]}
            outputs: {q: S.V1.flow in m^3/h}
            """)
            .Has("q", [10, 5, -5]);
    }

    [TestMethod]
    public void ATypeMayHaveSeveralNamedPorts()
    {
        Run("""
            types:
              tee:
                units: {a: {type: inlet}, b: {type: inlet}, S: {type: splitter, outlets: {x: 25 %, y: rest}}, small: {type: outlet}, large: {type: outlet}}
                streams: [a -> S, b -> S, S.x -> small, S.y -> large]
            units:
              one: {type: source, flow: 1 L/s}
              three: {type: source, flow: 3 L/s}
              T: {type: tee}
              first: {type: sink}
              second: {type: sink}
            streams: [one -> T.a, three -> T.b, T.small -> first, T.large -> second]
            simulation: {end: 1 s}
            outputs: {first: first.flow in L/s, large: T.large.flow in L/s}
            """)
            .EndsAt("first", 1).EndsAt("large", 3);
    }

    [TestMethod]
    public void ATypeOfEquationsTakesAVariableAsAParameter()
    {
        Run("""
            types:
              meter:
                parameters: {rate: 0 m/s, start: 0 m}
                variables: {sum: start}
                equations: [der(sum) = rate]
            units:
              first: {type: meter, rate: 2 m/s, start: 1 m}
              second: {type: meter, rate: first.sum / 1 s}
            simulation: {end: 3 s}
            outputs: {x: second.sum}
            """)
            .EndsAt("x", 12);
    }

    [TestMethod]
    public void ATypeMayLiveInAFile()
    {
        RunBeside(UsesAFile, ("stage.yaml", Stage)).Follows("c", t => 1 - Exp(-t / 20));
        Refused(UsesAFile, ":2:", "stage.yaml");
    }

    [TestMethod]
    public void ATypeThatContainsItselfIsRefused()
    {
        const string Yaml = """
            types:
              doll: {units: {inner: {type: doll}}}
            units: {outer: {type: doll}}
            simulation: {end: 1 s}
            """;
        Refused(Yaml, ":2:", "doll", "itself");
    }

    [TestMethod]
    public void AFaultInsideATypeGivesTheUseAndTheDefinition()
    {
        const string Yaml = """
            types:
              pot:
                parameters: {size: 1 L}
                units: {R: {type: cstr, volume: size - 2 L}}
            units:
              small: {type: pot}
            simulation: {end: 1 s}
            """;
        Refused(Yaml, ":4:", "small", "6");
    }

    [TestMethod]
    public void ATypeMayBeWrittenInCSharp()
    {
        const string Yaml = """
            components: [dye]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {dye: 1 mol/m^3}}
              B: {type: blender, volume: 20 L}
              drain: {type: sink}
            streams: [feed -> B -> drain]
            simulation: {end: 100 s, every: 20 s}
            outputs: {c: drain.concentration.dye, tau: B.residence_time}
            """;
        Plant.Parse(Yaml, new LoadOptions { Types = { new Blender() } }).Attempt().Closes().Follows("c", t => 1 - Exp(-t / 20)).EndsAt("tau", 20);
    }
}
