using System.Globalization;
using System.Text.Json.Nodes;
using Flowsheet.Tests.Cli;

namespace Flowsheet.Tests.Plants.Analysis;

[TestClass]
public class LinearizeTests : AnalysisTest
{
    [TestMethod]
    public void TheStatesAreLevelsAndConcentrations()
    {
        // 2 dh/dt = q - 0.01 sqrt(h) at h = 0.25, and 2 h dc/dt = q (1 - c).
        var result = Ask("linearize", DrainedTank, "--inputs", "q,T.area");
        Assert.AreEqual("T.level T.concentration.A", Names(result["states"]));
        Near([-0.005, 0, 0, -0.01], Entries(result["A"]));
        Near([0.5, 0, 0, 0], Entries(result["B"]));
        Near([1, 0, 0, 0, 0, 1], Entries(result["C"]));
        Near([200, 100, 2], [.. Numbers(result["time_constants"]), (double)result["stiffness_ratio"]]);
    }

    [TestMethod]
    public void AwayFromRestTheChangeOfCoordinatesCounts()
    {
        // h² dh/dt = -sqrt(h), so the slope in h is 1.5 h^-2.5: positive, though that in the volume is negative.
        const string Funnel = """
            units:
              T: {type: tank, area: level^2, initial: {level: 4 m}}
              O: {type: orifice, coefficient: 1 m^2.5/s}
              drain: {type: sink}
            streams: [T -> O -> drain]
            simulation: {end: 1 min}
            """;
        var result = Ask("linearize", Funnel, "--at", "2 s");
        Near([1.5 / 27], Entries(result["A"]), 1e-7);
        Near([60 * 1.5 / 27, 0], Entries(result["eigenvalues"]), 1e-7);
    }

    [TestMethod]
    public void WhatAConstraintFixesIsNoState()
    {
        var full = Ask("linearize", DrainedTank, "--inputs", "q", "--set", "q=20 L/s");
        Assert.AreEqual("T.concentration.A", Names(full["states"]));
        Near([-0.01, 0, 1, 0], [.. Entries(full["A"]), .. Entries(full["D"])]);

        const string Joined = """
            units:
              feed: {type: source, flow: 10 L/s}
              T1: {type: tank, area: 1 m^2, initial: {level: 2 m}}
              T2: {type: tank, area: 4 m^2}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [feed -> T1 -> T2 -> O -> drain]
            constraints: [T1.level = T2.level]
            outputs: [T2.level, drain.total.volume]
            """;
        var joined = Ask("linearize", Joined, "--inputs", "feed.flow");
        Near([-0.001, 0.2, 1, 0], [.. Entries(joined["A"]), .. Entries(joined["B"]), .. Entries(joined["C"])]);
    }

    [TestMethod]
    public void AnInputReachesThroughASignalAndThroughWhatAnEventSets()
    {
        Near([0.5, 0], Entries(Ask("linearize", DrainedTank.Replace("flow: q", "flow: {steps: {0 s: q, 1 s: 2 * q}}"), "--inputs", "q")["B"]));
        Near([0.5, 0], Entries(Ask("linearize", DrainedTank + "\nevents: [{at: 1 s, set: {q: 0}}]", "--inputs", "q")["B"]));
    }

    [TestMethod]
    [DataRow("[m.a - 3 * m.b]", new[] { 1.0, 0 })]
    [DataRow("[m.b]", new double[0])]
    [DataRow("[m.a - 3 * m.b, 2 * m.a - 6 * m.b]", new[] { 1.0, 0 })]
    [DataRow("[m.a, m.b]", new double[0])]
    [DataRow("[u + 2 * m.b]", new[] { -1.5, 1.3228756555322954, -1.5, -1.3228756555322954 })]
    public void ZerosAreThoseOfTheTransferFunction(string outputs, double[] zeros) =>
        Near(zeros, Entries(Ask("linearize", Equations("a: 0, b: 0", "der(a) = u - a; der(b) = a - 2 * b", $"parameters: {{u: 1}}\noutputs: {outputs}"), "--inputs", "u")["zeros"]));

    [TestMethod]
    public void EachModeNamesItsUnitAndEqualVesselsStayEqual()
    {
        const string Train = """
            components: [A]
            units:
              feed: {type: source, flow: 1 L/min}
              big: {type: pfr, volume: 10 m^3, cells: 10}
              small: {type: cstr, volume: 1 L}
              drain: {type: sink}
            streams: [feed -> big -> small -> drain]
            simulation: {end: 1 min}
            """;
        var result = Ask("linearize", Train);
        Near([.. Enumerable.Repeat(-0.001, 10), -1], Numbers(result["eigenvalues"], pair => pair[0]));
        Assert.EndsWith("big big small", Names(result["dominant_units"]));
    }

    [TestMethod]
    public void MatricesAreWrittenAsBareNumbers()
    {
        using var folder = new Workspace();
        CommandLine.Run("linearize", folder.Write(DrainedTank), "--inputs", "q", "--out", folder["out"]).Exits(0);
        Assert.AreEqual("A.csv B.csv C.csv D.csv report.html result.json", folder.List("out"));
        Near([-0.005, 0, 0, -0.01], [.. File.ReadLines(folder["out/A.csv"]).SelectMany(line => line.Split(',')).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))]);
    }

    [TestMethod]
    public void BadOptionsAreRefused()
    {
        Assert.Contains("'coolant'", Try("linearize", Exothermic, "--inputs", "colant").Exits(2).Error);
        Assert.Contains("with its unit", Try("linearize", Exothermic, "--at", "5").Exits(2).Error);
        Assert.Contains("before the start", Try("linearize", Exothermic, "--at", "-5 s").Exits(2).Error);
        Assert.Contains("--at", Try("linearize", Equations("x: 0", "der(x) = 1")).Exits(3).Error);
    }

    private static double[] Entries(JsonNode matrix) => [.. matrix.AsArray().SelectMany(row => Numbers(row))];

    private static string Names(JsonNode list) => string.Join(' ', list.AsArray().Select(name => (string)name));
}
