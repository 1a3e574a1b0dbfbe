using System.Text;
using static System.FormattableString;

namespace Flowsheet.Tests.Plants.Analysis;

[TestClass]
public class SteadyTests : AnalysisTest
{
    private const string LevelControl = """
        units:
          feed: {type: source, flow: LC.output}
          T: {type: tank, area: 1 m^2}
          O: {type: orifice, coefficient: 0.01 m^2.5/s}
          drain: {type: sink}
          LC: {type: pid, measure: T.level, setpoint: 2.25 m, gain: 0.02 m^2/s, integral_time: 100 s, min: 0, max: 30 L/s}
        streams: [feed -> T -> O -> drain]
        outputs: {h: T.level}
        """;

    /// <summary>dx/dt = -k x(t - 1) is stable just while k is under pi / 2.</summary>
    private const string DelayedLoop = """
        parameters: {k: 1.5 1/s}
        units:
          m: {type: equations, variables: {x: 1}, equations: ["der(x) = k * (2 - D.output)"]}
          D: {type: delay, input: m.x, time: 1 s, initial: 0}
        simulation: {end: 3 s, every: 1 s}
        outputs: {x: m.x}
        """;

    [TestMethod]
    [DataRow("5 L/s", 0.25, 0)]
    [DataRow("25 L/s", 1, 0.015)]
    [DataRow("0", 0, 0)]
    public void AnEmptyTankFillsUntilItDrainsOrOverflows(string flow, double level, double overflow)
    {
        var result = Ask("steady", DrainedTank, "--all", "--set", $"q={flow}");
        Near([level, overflow], [.. Outputs(result, "h"), .. Outputs(result, "over")]);
    }

    [TestMethod]
    [DataRow("2.25 m", 2.25)]
    [DataRow("12 m", 9)]
    public void IntegralActionMeetsItsSetPointUnlessItSaturates(string setPoint, double level) =>
        Near([level], Outputs(Ask("steady", LevelControl, "--set", $"LC.setpoint={setPoint}"), "h"));

    [TestMethod]
    [DataRow("auto")]
    [DataRow("newton")]
    [DataRow("damped-newton")]
    [DataRow("broyden")]
    [DataRow("levenberg-marquardt")]
    [DataRow("homotopy")]
    [DataRow("pseudo-transient")]
    public void EveryMethodKeepsWhatAClosedVesselHolds(string method)
    {
        var result = Ask("steady", ClosedBatch, "--method", method);
        Near([0.5], Outputs(result, "A"));
        Near([0, -4], Numbers(result["states"][0]["eigenvalues"], pair => pair[0]));
        Assert.IsTrue(Stable(result)[0]);
    }

    [TestMethod]
    public void WhereTheEndDependsOnThePathItIsFollowed()
    {
        // dB/dA = -1 / (1 + 2 A), so B ends at ln(3) / 2.
        var result = Ask("steady", Equations("A: {initial: 1, min: 0}, B: 0", "der(A) = -A - 2 * A^2; der(B) = A"), "--all");
        Near([0, Math.Log(3) / 2], [.. Outputs(result, "m.A"), .. Outputs(result, "m.B")]);
    }

    [TestMethod]
    public void ASlowLossBehindAFastEquilibriumIsSeen() =>
        Near([0], Outputs(Ask("steady", Equations("a: 1, b: 0", "der(a) = 1e7 * (b - a); der(b) = 1e7 * (a - b) - 1e-6 * b")), "m.a"), absolute: 1e-12);

    [TestMethod]
    public void ASmallSeedGrowsInsteadOfWashingOut() => Near([1], Outputs(Ask("steady", Equations("x: 1e-9", "der(x) = 1e-4 * x * (1 - x)")), "m.x"));

    [TestMethod]
    public void AnEventOnTheWayDecidesTheEndButALaterOneDoesNot()
    {
        const string Rest = """
            parameters: {feed: 5}
            events: [{when: m.x > 3, set: {feed: 2}}, {at: 50, set: {feed: 1}}, {when: m.x > 1, stop: true}]
            """;
        Near([2], Outputs(Ask("steady", Equations("x: 0", "der(x) = feed - x + sin(t)", Rest)), "m.x"));
    }

    [TestMethod]
    public void WhatKeepsChangingIsNamed()
    {
        const string Filling = """
            units:
              feed: {type: source, flow: 1.000001 L/s}
              buffer: {type: tank, area: 1 m^2, initial: {level: 1 m}}
              P: {type: pump, flow: 1 L/s}
              drain: {type: sink}
            streams: [feed -> buffer -> P -> drain]
            """;
        Assert.Contains("buffer.volume keeps rising", Try("steady", Filling).Exits(3).Error);
        Near([1], Outputs(Ask("steady", Filling, "--set", "feed.flow=0.3 L/s + 0.7 L/s"), "buffer.level"));
        string cycling = Equations("x: 0", "der(x) = 3 * S.output - x", "  S: {type: switch, on_when: m.x < 1, off_when: m.x > 2}");
        Assert.Contains("S.on and S.off keep happening", Try("steady", cycling).Exits(3).Error);
    }

    [TestMethod]
    [DataRow("x: 1", "x^2 + 1 = 0")]
    [DataRow("x: 0", "der(x) = exp(-x)")]
    [DataRow("a: 1, b: 1", "der(a) = 1 + b - a; der(b) = a - b")]
    [DataRow("x: {initial: 1, min: 0}", "der(x) = -1 - x")]
    public void WhatIsNoRootIsNeverReturned(string variable, string equation) => Try("steady", Equations(variable, equation), "--all").Exits(3);

    [TestMethod]
    public void AnOscillatorHasAnUnstableSteadyState()
    {
        var result = Ask("steady", Equations("x: 1, y: 1", "der(x) = 1 - 4 * x + x^2 * y; der(y) = 3 * x - x^2 * y"));
        Near([1, 3, 0.5, Math.Sqrt(0.75)], [.. Outputs(result, "m.x"), .. Outputs(result, "m.y"), .. Numbers(result["states"][0]["eigenvalues"][0])]);
        Assert.IsFalse(Stable(result)[0]);
        Assert.IsFalse((bool)result["states"][0]["reached"]);
    }

    [TestMethod]
    public void ADeadTimeCountsInTheVerdict()
    {
        Assert.IsTrue(Stable(Ask("steady", DelayedLoop))[0]);
        Assert.IsFalse(Stable(Ask("steady", DelayedLoop, "--set", "k=1.6 1/s"))[0]);
    }

    [TestMethod]
    public void GrowthOnOneSideOfAKinkCountsOnlyIfThePlantLeaves()
    {
        Assert.IsFalse(Stable(Ask("steady", Equations("x: 0", "der(x) = abs(x)")))[0]);
        // It spirals out on one side and in on the other, and the stronger side wins.
        static bool IsStable(string outward, string inward) =>
            Stable(Ask("steady", Equations("x: 0, y: 0", $"der(x) = y + {outward} * max(0, x) - {inward} * min(0, x); der(y) = -x")))[0];
        Assert.IsTrue(IsStable("0.4", "1"));
        Assert.IsFalse(IsStable("1", "0.2"));
    }

    [TestMethod]
    public void ARunStartsFromTheSteadyStateAndThenMeetsItsEvents()
    {
        Near([2, 2, 2, 2], Numbers(Ask("run", DelayedLoop, "--set", "simulation.initial=steady")["outputs"]["x"]));
        const string Step = "parameters: {u: 1}\nevents: [{at: 0, set: {u: 2}}]\nsimulation: {end: 1, times: [0, 1], initial: steady, rtol: 1e-10}";
        Near([1, 2 - Math.Exp(-1)], Numbers(Ask("run", Equations("x: 7", "der(x) = u - x", Step))["outputs"]["m.x"]));
    }

    [TestMethod]
    public void EachCaseOfASweepStartsFromItsOwnSteadyState()
    {
        var cases = Ask("sweep", DrainedTank + "\nsimulation: {end: 1 s, initial: steady}\nsweep: {vary: {q: [2 L/s, 4 L/s, 30 L/s]}}")["cases"];
        Near([0.04, 0.16, 1], Numbers(cases, each => each["summary"]["h"]["initial"]));
    }

    [TestMethod]
    public void RandomNetworksSettleWhereALongRunEnds()
    {
        for (int seed = 0; seed < 12 * Seeded.Effort; seed++)
        {
            string yaml = Network(new Random(seed));
            var steady = Try("steady", yaml, "--json");
            Assert.AreEqual(0, steady.Code, steady.Error + yaml);
            Assert.IsTrue(Stable(steady.Json)[0], yaml);
            foreach (Output output in Plant.Parse(yaml).Run().Outputs)
            {
                double found = Outputs(steady.Json, output.Name)[0];
                Assert.AreEqual(output.Final, found, 1e-6, $"{output.Name} of\n{yaml}");
                Assert.IsGreaterThanOrEqualTo(0, found, $"{output.Name} of\n{yaml}");
            }
        }
    }

    [TestMethod]
    [DataRow(7.0, true)]
    [DataRow(9.0, false)]
    public void ALargeLoopIsJudgedWithoutADenseMatrix(double gain, bool isStable)
    {
        // Three equal lags go unstable at a gain of 8. The other 400 are in the loop too, but are far too fast to matter.
        var yaml = new StringBuilder(Invariant($"units:\n  L0: {{type: lag, input: 1 - {gain} * L402.output, time: 1 s, initial: 0}}\n"));
        for (int i = 1; i <= 402; i++) yaml.Append(Invariant($"  L{i}: {{type: lag, input: L{i - 1}.output, time: {(i < 3 ? 1 : 1e-6)} s, initial: 0}}\n"));
        var state = Ask("steady", yaml + "outputs: {y: L402.output}")["states"][0];
        Assert.AreEqual((isStable, false), ((bool)state["stable"], (bool)state["all_eigenvalues"]));
        Near([1 / (1 + gain)], [(double)state["outputs"]["y"]]);
        Near([Math.Cbrt(gain) / 2 - 1, Math.Cbrt(gain) * Math.Sqrt(0.75)], Numbers(state["eigenvalues"][0]), absolute: 1e-3);
    }

    [TestMethod]
    public void ALongTrainHasAllItsEigenvalues()
    {
        const string Tube = """
            components: [A]
            units:
              feed: {type: source, flow: 1 L/s, concentration: {A: 1 mol/m^3}}
              tube: {type: pfr, volume: 1 m^3, cells: 500}
              drain: {type: sink}
            streams: [feed -> tube -> drain]
            """;
        Near([.. Enumerable.Repeat(-0.5, 500)], Numbers(Ask("steady", Tube)["states"][0]["eigenvalues"], pair => pair[0]));
    }

    [TestMethod]
    public void AnInterruptionEndsWithItsStatus()
    {
        using var folder = new Cli.Workspace();
        var result = Cli.CommandLine.Run(new CancellationToken(true), "steady", folder.Write(Exothermic), "--json").Exits(130);
        Assert.AreEqual("interrupted", (string)result.Json["status"]);
    }

    /// <summary>Tanks, some empty and some that overflow, joined by orifices and check valves, with a dye that decays. A third are closed.</summary>
    private static string Network(Random random)
    {
        int count = random.Next(2, 7);
        bool isOpen = random.Next(3) > 0;
        List<string> units = ["drain: {type: sink}"], streams = [], outputs = [];
        void Link(string from, string to)
        {
            string name = $"L{streams.Count}";
            units.Add(random.Next(4) == 0 && to != "drain"
                ? Invariant($"{name}: {{type: valve, kv: {random.Next(20, 200)} m^3/h, check: true}}")
                : Invariant($"{name}: {{type: orifice, coefficient: {random.Next(2, 40) / 1000.0} m^2.5/s}}"));
            streams.Add($"{from} -> {name} -> {to}");
        }

        for (int i = 0; i < count; i++)
        {
            string start = random.Next(3) == 0 ? "" : Invariant($", initial: {{level: {random.Next(1, 190) / 100.0} m, concentration: {{dye: 1 mol/m^3}}}}");
            units.Add(Invariant($"T{i}: {{type: tank, area: {random.Next(1, 50) / 10.0} m^2, height: {2 + random.NextDouble():f3} m, elevation: {random.NextDouble():f3} m{start}}}"));
            streams.Add($"T{i}.overflow -> drain");
            outputs.AddRange($"T{i}.level", $"T{i}.amount.dye");
            if (i > 0) Link($"T{random.Next(i)}", $"T{i}");
        }

        if (count > 2 && random.Next(2) == 0) Link($"T{count - 1}", "T0");
        if (isOpen)
        {
            units.Add(Invariant($"feed: {{type: source, flow: {random.Next(1, 40)} L/s, concentration: {{dye: 2 mol/m^3}}}}"));
            streams.Add("feed -> T0.top");
            Link($"T{count - 1}", "drain");
        }

        return $"components: [dye]\nreactions:\n  decay: {{equation: dye ->, k: 0.001 1/s}}\nunits:\n  {string.Join("\n  ", units)}\nstreams: [{string.Join(", ", streams)}]\n"
            + $"simulation: {{end: 1e7 s, times: [1e7 s], rtol: 1e-9}}\noutputs: [{string.Join(", ", outputs)}]";
    }
}
