using Flowsheet.Tests.Cli;
using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Studies;

[TestClass]
public class FitTests
{
    // A straight line, shown in two units, for which least squares has a closed form.
    private const string Lines = """
        parameters: {a: 1 m, b: 1 m/s}
        units: {m: {type: equations, variables: {x: a}, equations: ["der(x) = b"]}}
        outputs: {x: m.x, y: m.x in cm}

        """;

    private const string Compartments = """
        parameters: {k12: 0.5 1/s, k21: 0.5 1/s, k1: 0.5 1/s, k2: 0.5 1/s, dose: 2}
        units:
          m:
            type: equations
            variables: {x: dose, y: 0}
            equations: ["der(x) = k21 * y - (k12 + k1) * x", "der(y) = k12 * x - (k21 + k2) * y"]
        outputs: {x: m.x}

        """;

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(100, 0.75)]
    [DataRow(1e6, 1e-5)]
    [DataRow(1e-3, 100)]
    [DataRow(0, 0)]
    public void TheExampleReachesNistsCertifiedValuesFromAnyStart(double demand, double rate)
    {
        var fit = Example("fit-oxygen-demand", $"L0={demand} g/m^3", $"k={rate} 1/d").Fit();
        Finds(fit, [213.80940889, 0.54723748542], 1e-7);
        IsNear(12.354515176, fit.Estimates[0].StandardError, 1e-5);
        IsNear(0.10455993237, fit.Estimates[1].StandardError, 1e-7);
        IsNear(1168.0088766, fit.SumOfSquares, 1e-4);
        Assert.IsNull(fit.WhyDifferences);
        Assert.IsEmpty(fit.Warnings);
    }

    [TestMethod]
    public void AStraightLineHasTheTextbooksErrorsAndCorrelation()
    {
        var fit = Fit(Lines, "estimate: [a, b]", "time [s],x [m]\n3,-4\n0,1\n2,-4\n1,-1\n");
        Finds(fit, [0.7, -1.8]);
        // s^2 = 1.8 / 2 and Sxx = 5.
        AreNear([Sqrt(0.9 * 14 / 20), Sqrt(0.9 / 5)], [.. fit.Estimates.Select(estimate => estimate.StandardError)], 1e-7);
        IsNear(-6 / Sqrt(4 * 14), fit.Correlation[0][1], 1e-7);
        IsNear(4.302653 * Sqrt(0.18), fit["b"].Margin, 1e-5);
    }

    // At t = 0, x is measured as 1 and 3 m, and y as 5 m: the estimate is their weighted mean.
    [TestMethod]
    [DataRow("weights: {y: 1e-4}", 3.0)]
    [DataRow("weights: {y: 0}", 2.0)]
    [DataRow("sd: {x: 1 m, y: 500 mm}", 4.0)]
    [DataRow("sd: {x: {column: error}, y: 1 m}", 2.0)]
    public void GapsWeightsAndUnitsGiveTheWeightedMean(string weights, double mean) =>
        Finds(Fit(Lines, $"estimate: [a], {weights}", "time [s],x [m],y [mm],error [cm]\n0,1,,50\n0,,5000,\n0,3,,100\n"), [mean]);

    [TestMethod]
    public void ABoundHoldsItsParameterAndTheOtherAdapts()
    {
        var fit = Fit(Lines, "estimate: {a: {}, b: {min: 0}}", "time [s],x [m]\n0,4\n1,3\n2,2\n");
        AreNear([3, 0], [.. fit.Estimates.Select(estimate => estimate.Value)], 1e-8);
        Assert.Contains("b lies on its 'min'", fit.Warnings[0]);
        Assert.Contains("explains under half", fit.Warnings[1]);
    }

    [TestMethod]
    public void TheEdgeOfWhatCanBeRunHoldsOnlyItsOwnParameter()
    {
        var fit = Fit("""
            parameters: {a: 1 m, open: 0.5}
            units:
              V: {type: valve, kv: 3600 m^3/h, opening: open}
              high: {type: source, head: 1 m}
              drain: {type: sink}
            streams: [high -> V -> drain]
            outputs: {x: a, y: V.opening}

            """, "estimate: [a, open], weights: {x: 1}", "time [s],x [m],y\n1,7,2\n2,7,2\n");
        AreNear([7, 1], [.. fit.Estimates.Select(estimate => estimate.Value)], 2e-3);
        Assert.Contains("open is held back", string.Join('\n', fit.Warnings));
    }

    [TestMethod]
    public void AStallAtAJumpIsWarnedOf()
    {
        var fit = Fit(Lines.Replace("x: m.x,", "x: \"if(a > 2 m, a + 5 m, a)\","), "estimate: [a]", "time [s],x [m]\n1,4\n2,4\n");
        Finds(fit, [2], 1e-3);
        Assert.Contains("stalled at a jump", string.Join('\n', fit.Warnings));
    }

    [TestMethod]
    public void OutputsThatAreResidualsAreFittedToZeroWithNoWarning()
    {
        string plant = Lines.Replace("x: m.x, y: m.x in cm", "r: m.x - 3.3 m - 0.7 m/s * t");
        var fit = Fit(plant, "estimate: [a, b]", "time [s],r [m]\n0,0\n1,0\n2,0\n3,0\n");
        Finds(fit, [3.3, 0.7]);
        Assert.IsEmpty(fit.Warnings);
        Assert.AreEqual(1, fit.Starts);
    }

    // The normal equations of a + b = 3.3, a - b = 0.1 and a + 2 b = c give a = (14 + 2 c) / 14 and b = (2.8 + 4 c) / 14.
    [TestMethod]
    [DataRow(4.91, null)]
    [DataRow(1, "misses the data by 60 % of their size")]
    public void OutputsThatAreMeasuredOnceAreJudgedByTheirSize(double c, string warning)
    {
        string plant = Lines.Replace("x: m.x, y: m.x in cm", "p: a + b * 1 s, q: a - b * 1 s, r: a + b * 2 s");
        var fit = Fit(plant, "estimate: [a, b]", FormattableString.Invariant($"time [s],p [m],q [m],r [m]\n1,3.3,0.1,{c}\n"));
        Finds(fit, [(14 + 2 * c) / 14, (2.8 + 4 * c) / 14]);
        if (warning is null) Assert.IsEmpty(fit.Warnings);
        else Assert.Contains(warning, fit.Warnings[^1]);
    }

    [TestMethod]
    public void TwoCompartmentsWithOnlyTheFirstMeasuredMustWarn()
    {
        var fit = Fit(Compartments, "estimate: {k12: {min: 0}, k21: {min: 0}, k1: {min: 0}, k2: {min: 0}, dose: {}}",
            Data("x", t => 0.6 * Exp(-2 * t) + 0.4 * Exp(-0.2 * t)));
        Assert.Contains("cannot tell k12, k21, k1 and k2 apart", fit.Warnings.Single());
        Assert.IsTrue(fit.Estimates.Take(4).All(estimate => double.IsNaN(estimate.StandardError)));
        // What the data do settle: the dose, the first compartment's whole loss, and the sum of the two exponents.
        IsNear(1, fit.Estimates[4].Value, 1e-6);
        Assert.IsTrue(double.IsFinite(fit.Estimates[4].StandardError));
        IsNear(1.28, fit.Estimates[0].Value + fit.Estimates[2].Value, 1e-6);
        IsNear(2.2, fit.Estimates.Take(4).Sum(estimate => estimate.Value), 1e-6);
    }

    [TestMethod]
    public void AParameterWithNoEffectIsNamedAndLeftAlone()
    {
        var fit = Fit(Compartments.Replace("k21: 0.5 1/s", "k21: 0 1/s"), "estimate: [k1, k2]", Data("x", t => 2 * Exp(-0.8 * t)));
        Finds(fit, [0.3, 0.5]);
        Assert.Contains("cannot determine k2", fit.Warnings.Single());
    }

    [TestMethod]
    public void FindsATanksFieldsThoughItRunsDryAndAnEventSaysStop()
    {
        var fit = Fit("""
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 20 cm}}
              O: {type: orifice, coefficient: 0.01 m^2.5/s}
              drain: {type: sink}
            streams: [T -> O -> drain]
            events: [{when: T.level < 1 cm, stop: true}]
            outputs: {h: T.level}

            """, "estimate: {T.initial.level: {min: 0}, O.coefficient: {min: 0}}", Data("h [m]", t => Pow(Max(2 - 0.3 * t, 0), 2)));
        Finds(fit, [400, 0.6]);
        Assert.IsNull(fit.WhyDifferences);
    }

    [TestMethod]
    public void FindsAJacketAndACelsiusTemperatureFromASteadyStart()
    {
        // Steady at first, with UA = 3 F c; then the feed stops, and the jacket alone heats it.
        var fit = Fit("""
            parameters: {ua: 10 W/K, hot: 40 degC}
            fluid: {heat_capacity: 4000 J/(kg*K)}
            units:
              feed: {type: source, flow: {steps: {0 s: 0.1 L/s, 1 s: 0}}, temperature: 10 degC}
              R: {type: cstr, volume: 1 L, initial: {temperature: 20 degC}, jacket: {ua: ua, temperature: hot}}
              drain: {type: sink}
            streams: [feed -> R -> drain]
            simulation: {initial: steady, end: 10 s}
            outputs: {T: R.temperature in degC}

            """, "estimate: {ua: {min: 0}, hot: {}}", Data("T [K]", t => 363.15 - 20 * Exp(-0.3 * Max(t - 1, 0))));
        Finds(fit, [1200, 90]);
        Assert.IsNull(fit.WhyDifferences);
    }

    [TestMethod]
    public void ASteadyStartCarriesItsSensitivitiesThroughADeadTime()
    {
        var fit = Fit("""
            parameters: {gain: 1, tau: 1 s}
            units:
              L: {type: lag, input: {steps: {0 s: gain, 1 s: 0}}, time: tau, initial: 0}
              D: {type: delay, input: L.output, time: 2.2 s}
            simulation: {initial: steady, end: 10 s}
            outputs: {y: D.output}

            """, "estimate: [gain, tau]", Data("y", t => 2 * Exp(-Max(t - 3.2, 0) / 3)));
        Finds(fit, [2, 3]);
        Assert.IsNull(fit.WhyDifferences);
    }

    [TestMethod]
    public void AParameterThatMovesAnEventIsFoundByDifferences()
    {
        var fit = Fit("""
            parameters: {top: 1 m}
            units: {feed: {type: source, flow: 1 m^3/s}, T: {type: tank, area: 1 m^2}}
            streams: [feed -> T]
            events: [{when: T.level > top, set: {feed.flow: 0.2 m^3/s}}]
            outputs: {h: T.level}

            """, "estimate: [top]", Data("h [m]", t => Min(t, 3.3 + 0.2 * (t - 3.3))));
        Finds(fit, [3.3]);
        Assert.AreEqual("top moves a switch or an event", fit.WhyDifferences);
    }

    [TestMethod]
    public void ADeadTimeIsFoundByDifferences()
    {
        var fit = Fit("""
            parameters: {gain: 1, tau: 1 s, dead: 1 s}
            units:
              D: {type: delay, input: gain, initial: 0, time: dead}
              L: {type: lag, input: D.output, time: tau}
            outputs: {y: L.output}

            """, "estimate: [gain, tau, dead]", Data("y", t => 2 * (1 - Exp(-Max(t - 2.3, 0) / 3))));
        Finds(fit, [2, 3, 2.3]);
        Assert.Contains("timing", fit.WhyDifferences);
    }

    [TestMethod]
    [DataRow("estimate: [c]", "x [m]", "no parameter 'c'")]
    [DataRow("estimate: [a, a]", "x [m]", "listed twice")]
    [DataRow("estimate: {a: {min: 2 m}}", "x [m]", "starts at 1 m, outside")]
    [DataRow("estimate: {a: {min: 2 m, max: 0}}", "x [m]", "above 'min'")]
    [DataRow("estimate: {a: {max: 2 s}}", "x [m]", "must be a length")]
    [DataRow("estimate: {a: {mni: 0}}", "x [m]", "'min'")]
    [DataRow("estimate: {}", "x [m]", "at least one parameter")]
    [DataRow("estimate: [a, b]", "x [m]", "only 1")]
    [DataRow("estimate: [a]", "z [m]", "No column")]
    [DataRow("estimate: [a]", "x [kg]", "its output is a length")]
    [DataRow("estimate: [a], weights: {y: 1}", "x [m]", "no measured output 'y'")]
    [DataRow("estimate: [a], sd: {x: 0}", "x [m]", "above 0")]
    public void ABadSectionIsRefused(string section, string header, string words)
    {
        var errors = Assert.ThrowsExactly<FlowsheetException>(() => Fit(Lines, section, $"time [s],{header}\n1,2\n")).Errors;
        Assert.Contains(words, errors.Single().Message + errors[0].Fix);
    }

    [TestMethod]
    public void AFractionByMassIsNotFittedToOneByMoles()
    {
        string plant = Lines.Replace("x: m.x, y: m.x in cm", "x: m.x / 100 m in mol%");
        var refusal = Assert.ThrowsExactly<FlowsheetException>(() => Fit(plant, "estimate: [a]", "time [s],x [wt%]\n1,5\n"));
        Assert.Contains("one is by mass", refusal.Message);
        Finds(Fit(plant, "estimate: [a]", "time [s],x [mol%]\n1,5\n"), [4]);
    }

    private static string Data(string header, Func<double, double> exact) =>
        $"time [s],{header}\n" + string.Concat(Enumerable.Range(0, 21).Select(i => $"{i / 2.0},{exact(i / 2.0)}\n"));

    private static FitResult Fit(string plant, string section, string data)
    {
        using var folder = new Workspace();
        folder.Write(data, "data.csv");
        if (!plant.Contains("simulation:")) plant += "simulation: {end: 10 s}\n";
        return Plant.Load(folder.Write($"{plant}fit: {{data: data.csv, {section}}}")).Fit();
    }

    private static void Finds(FitResult fit, double[] expected, double relative = 1e-6)
    {
        Assert.IsTrue(fit.HasConverged);
        Assert.HasCount(expected.Length, fit.Estimates);
        foreach (var (value, estimate) in expected.Zip(fit.Estimates)) AreNear([value], [estimate.Value], relative * Abs(value), estimate.Name);
    }
}
