using Flowsheet.Studies.Sweeps;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Studies;

[TestClass]
public class SweepPlanTests
{
    private const string Head = """
        parameters: {a: 1, b: 1, T: 20 degC, q: 0}
        units: {L: {type: lag, input: 1, time: 1 min}}
        simulation: {end: 1 s}
        outputs: {y: a^2 + b}

        """;

    [TestMethod]
    public void TheLastAxisOfAGridVariesFastest()
    {
        var plan = Plan("vary: {L.time: [30 s, 2 min], a: {from: 1, to: 100, count: 3, spacing: log}}");
        AreNear([0.5, 0.5, 0.5, 2, 2, 2], Column(plan, 0), 0);
        AreNear([1, 10, 100, 1, 10, 100], Column(plan, 1), 0);
    }

    [TestMethod]
    public void ABareZeroTakesItsUnitFromTheSweep() => AreNear([0, 2], Column(Plan("vary: {q: [0, 2 L/s]}"), 0), 0);

    [TestMethod]
    public void AHypercubeHasOneSampleInEachPartAndKeepsThemWhenOthersAreAdded()
    {
        double[] alone = Column(Plan("vary: {a: {uniform: {min: 0, max: 50}}}, samples: 50, seed: 3"), 0);
        AreNear([.. Enumerable.Range(0, 50).Select(i => (double)i)], [.. alone.Select(Math.Floor).Order()], 0);
        var both = Plan("vary: {b: {uniform: {min: 0, max: 50}}, a: {uniform: {min: 0, max: 50}}}, samples: 50, seed: 3");
        CollectionAssert.AreEqual(alone, Column(both, 1));
        CollectionAssert.AreNotEqual(alone, Column(both, 0));
        CollectionAssert.AreNotEqual(alone, Column(Plan("vary: {a: {uniform: {min: 0, max: 50}}}, samples: 50, seed: 4"), 0));
    }

    [TestMethod]
    [DataRow("T: {normal: {mean: 30 degC, sd: 2 degC}}", 30, 2)]
    [DataRow("a: {normal: {mean: 0, sd: 1, min: 0}}", 0.7978846, 0.6028103)]
    [DataRow("a: {lognormal: {mean: 3, sd: 1}}", 3, 1)]
    [DataRow("a: {lognormal: {median: 1, sigma: 0.25}}", 1.0317434, 0.2620191)]
    public void SamplesHaveTheMomentsOfTheirDistribution(string entry, double mean, double deviation)
    {
        double[] values = Column(Plan($"vary: {{{entry}}}, samples: 20000"), 0);
        IsNear(mean, values.Average(), 1e-3 * deviation);
        IsNear(deviation, Math.Sqrt(values.Average(value => Math.Pow(value - mean, 2))), 5e-3 * deviation);
    }

    // Over [-1, 1], a^2 has the variance 4/45 and no correlation with a; over [0, 1], b has 1/12.
    [TestMethod]
    [DataRow("vary: {a: {uniform: {min: -1, max: 1}}, b: {uniform: {min: 0, max: 1}}}, samples: 4000", 16.0 / 31, 0.03)]
    [DataRow("vary: {a: [-1, 0, 1], b: [0, 1]}", 8.0 / 17, 1e-12)]
    public void SharesOfVarianceSeeAnEffectThatTurnsBack(string section, double share, double within)
    {
        SweepResult sweep = Swept(section).Sweep();
        AreNear([share, 1 - share], sweep.Outputs[0].Final.VarianceShares, within);
        Assert.IsLessThanOrEqualTo(SweepPlan.MaxBandCases, sweep.BandCases);
    }

    [TestMethod]
    public void BandsLeaveOutACaseOnceItHasStopped()
    {
        var plant = Plant.Parse(Head + "events: [{at: b * 0.333 s, stop: true}]\nsweep: {vary: {b: [1, 2, 4]}}");
        IReadOnlyList<double> median = plant.Sweep().Outputs[0].Band(50);
        AreNear([3, 3, 4, 4, 5, 5], [median[0], median[33], median[34], median[66], median[67], median[100]], 1e-12);
    }

    [TestMethod]
    [DataRow("vary: {c: [1]}", "no parameter 'c'")]
    [DataRow("vary: {L.tiem: [1 s]}", "L.time")]
    [DataRow("vary: {L.initial: [1]}", "not a constant that the file gives")]
    [DataRow("vary: {L.time: [1 m]}", "must be a time")]
    [DataRow("vary: {a: []}", "at least one value")]
    [DataRow("vary: {a: {from: 1, to: 2}}", "'count'")]
    [DataRow("vary: {a: {from: 1, to: 2, count: 2.5}}", "whole number")]
    [DataRow("vary: {a: {from: 0, to: 2, count: 3, spacing: log}}", "same sign")]
    [DataRow("vary: {a: {normal: {mean: 1, sd: 0}}}", "above 0")]
    [DataRow("vary: {a: {uniform: {min: 2, max: 1}}}", "under 'min'")]
    [DataRow("vary: {a: {unifrom: {min: 1, max: 2}}}", "'uniform'")]
    [DataRow("vary: {a: [1]}, samples: 5", "no effect")]
    [DataRow("vary: {a: {from: 1, to: 2, count: 2000}, b: {from: 1, to: 2, count: 2000}}", "4,000,000 cases")]
    public void CheckRefusesABadSection(string section, string words)
    {
        var errors = Assert.ThrowsExactly<FlowsheetException>(() => Swept(section).Check()).Errors;
        Assert.Contains(words, errors.Single().Message + errors[0].Fix);
        Assert.AreEqual(5, errors[0].Line);
    }

    private static Plant Swept(string section) => Plant.Parse($"{Head}sweep: {{{section}}}");

    private static SweepPlan Plan(string section)
    {
        Plant plant = Swept(section);
        return new SweepPlan(plant.Source, plant.Model);
    }

    private static double[] Column(SweepPlan plan, int axis) => [.. Enumerable.Range(0, plan.Count).Select(index => plan.ReportedValues(index)[axis])];
}
