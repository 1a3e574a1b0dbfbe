using Flowsheet.Solver.Running;
using Flowsheet.Solver.Sensitivity;
using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Solver.Sensitivity;

/// <summary>Each plant has a parameter p and one output, whose derivative by p is known from its closed form.</summary>
[TestClass]
public class VariationTests
{
    [TestMethod]
    public void FollowsARateConstant() => Check(Decay("2", "p"), 0.5, t => -2 * t * Exp(-0.5 * t));

    [TestMethod]
    public void FollowsAnInitialValue() => Check(Decay("p^2", "0.5"), 3, t => 6 * Exp(-0.5 * t));

    [TestMethod]
    public void FollowsWhatAnEventSets() =>
        Check(Decay("1", "0.5") + "events: [{at: 2.2 s, set: {m.x: p * m.x}}]", 3, t => t < 2.2 ? 0 : Exp(-0.5 * t));

    [TestMethod]
    public void FollowsAVolumeThatAConstraintHolds() => Check("""
        components: [A]
        units:
          feed: {type: source, flow: 1 m^3/s}
          R: {type: cstr, volume: p * 1 m^3, initial: {concentration: {A: 1 mol/m^3}}}
          drain: {type: sink}
        streams: [feed -> R -> drain]
        outputs: [R.concentration.A]
        """, 2, t => t / 4 * Exp(-t / 2));

    // In series the two act as one of coefficient c = p / sqrt(1 + p^2), and h = (2 - c t / 2)^2.
    [TestMethod]
    public void FollowsAPipeNetwork() => Check("""
        units:
          T: {type: tank, area: 1 m^2, initial: {level: 4 m}}
          first: {type: orifice, coefficient: p * 1 m^2.5/s}
          J: {type: junction}
          second: {type: orifice, coefficient: 1 m^2.5/s}
          drain: {type: sink}
        streams: [T -> first -> J -> second -> drain]
        outputs: [T.level]
        """, 0.75, t => -(2 - 0.3 * t) * t / Pow(1.25, 3));

    [TestMethod]
    public void FollowsARootThatIsClampedAtFirst() => Check("""
        units: {m: {type: equations, variables: {x: 0}, equations: ["der(x) = max(0, t / 1 s - p)^1.5 / 1 s"]}}
        outputs: [m.x]
        """, 1.5, t => -Pow(Max(t - 1.5, 0), 1.5));

    [TestMethod]
    public void FollowsAnImplicitEquation() => Check("""
        units: {m: {type: equations, variables: {y: {guess: 1}}, equations: ["exp(p * y) = 2 + t / 1 s"]}}
        outputs: [m.y]
        """, 2, t => -Log(2 + t) / 4);

    [TestMethod]
    public void FollowsASignalThroughADeadTime() => Check("""
        units:
          ramp: {type: lag, input: {linear: {0 s: 0, 10 s: 10 * p}}, time: 1 s}
          late: {type: delay, input: ramp.output, time: 1.5 s}
        outputs: [late.output]
        """, 2, t => t < 1.5 ? 0 : t - 2.5 + Exp(1.5 - t));

    private static string Decay(string start, string rate) => $$$"""
        units: {m: {type: equations, variables: {x: {{{start}}}}, equations: ["der(x) = -{{{rate}}} * x / 1 s"]}}
        outputs: [m.x]

        """;

    private static void Check(string yaml, double p, Func<double, double> exact)
    {
        var model = Plant.Parse($"parameters: {{p: {p}}}\nsimulation: {{end: 5 s, rtol: 1e-9}}\n{yaml}").Source.Compile(["p"], Variation.AddTo);
        double[] times = [0, 1, 2, 3, 4, 5];
        List<double> found = [];
        var changes = model.System.Layout.Compile([model.System.Model.Outputs[1].Value]);
        var settings = model.Settings([p, 1]) with { Extra = (changes, new RowTimes(times), (_, values) => found.Add(values[0])) };
        var simulation = new Simulation(model.System);
        Assert.IsNull(simulation.Begin(settings, null) ?? simulation.Finish(null));
        AreNear(Array.ConvertAll(times, t => exact(t)), found, 1e-7);
    }
}
