using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Examples;

/// <summary>Each file in flowsheets/ against a known answer. Those marked SciPy are printed by reference.py.</summary>
[TestClass]
public sealed class ExampleTests
{
    private static RunResult RunExample(string name, params string[] set) => Example(name, set).Attempt().Closes();

    [TestMethod]
    public void EveryExampleIsNamedDescribedAndFreeOfWarnings()
    {
        string[] paths = Directory.GetFiles(ExampleFolder, "*.yaml");
        Assert.IsGreaterThanOrEqualTo(22, paths.Length);
        foreach (string path in paths)
        {
            var plant = Plant.Load(path);
            Assert.AreNotEqual(Path.GetFileNameWithoutExtension(path), plant.Name);
            Assert.EndsWith(".", plant.Description, path);
            Assert.IsEmpty(plant.Explain().Warnings, path);
        }
    }

    // Shacham, Brauner, Ashurst and Cutlip, Table 2; the other rows by SciPy.
    [TestMethod]
    [DataRow("auto")]
    [DataRow("rk45")]
    [DataRow("rosenbrock")]
    [DataRow("bdf")]
    public void ThreeTanksReproduceShachamsTable(string method)
    {
        var run = RunExample("three-tanks", $"simulation.method={method}")
            .Has("h1", [1.854328], within: 2e-5, at: [2400])
            .Has("h3", [1.221394], within: 2e-5, at: [2400])
            .Has("h1", [1.8233536, 1.8464133, 1.8655594], within: 1.8e-5, at: [600, 1800, 3600])
            .Has("h2", [1.694807, 1.7176507, 1.7366275], within: 1.7e-5, at: [600, 1800, 3600])
            .Has("h3", [1.2026264, 1.2166001, 1.2281938], within: 1.2e-5, at: [600, 1800, 3600])
            .Has("slope", [1.489365e-5, 8.981947e-6, 4.476623e-6], within: 4e-8, at: [600, 1800, 3600]);
        IsNear(0.0971087, run["q5"].Min, within: 2e-5);
        IsNear(557.75, run.Account("volume").In, within: 5e-7);
        Assert.IsLessThan(1e-4, run.Balance.Audit);
    }

    [TestMethod]
    public void WashoutIsExponential()
    {
        var run = RunExample("washout").Closes(1e-12).Follows("c", t => 35 * Exp(-t / 1000)).Follows("washed_out", t => 35 - 35 * Exp(-t / 1000));
        IsNear(35, run.Account("salt").Initial, within: 3e-11);
        IsNear(35 * (1 - Exp(-4.5)), run.Account("salt").Out);
        IsNear(35 * (1 - Exp(-4.5)) / 4.5, run["c"].Mean);
    }

    [TestMethod]
    public void ThreeLakesPeakInTurn()
    {
        var run = RunExample("three-lakes").Follows("c1", t => 3.5 * t * Exp(-t / 10)).Follows("c2", t => 0.175 * t * t * Exp(-t / 10));
        IsNear(20, run["c2"].TimeOfMax, within: 0.01);
    }

    [TestMethod]
    [DataRow("1 L", 1)]
    [DataRow("1e-3 L", 1e-3)]
    [DataRow("1e-6 L", 1e-6)]
    public void ASamplerOfAnySizeCostsFewSteps(string size, double minutes)
    {
        RunExample("sampling-tank", $"small={size}")
            .Follows("sample", t => 35 / (1 - minutes / 1000) * (Exp(-t / 1000) - Exp(-t / minutes)))
            .TakesAtMost(400);
    }

    // The concentrations by SciPy.
    [TestMethod]
    [DataRow(0.1, 5276.910, 8635.948)]
    [DataRow(10000, 5309.561, 8647.352)]
    public void AnOverflowByRateSettlesAboveTheBrim(double rate, double early, double late)
    {
        double Volume(double t) => t < 100 ? 1 + t / 100 : 2 + 0.01 / rate * (1 - Exp(-rate * (t - 100)));
        RunExample("overflow-rate", $"K={rate} 1/s")
            .Follows("V", Volume)
            .Follows("caught", t => 1 + t / 100 - Volume(t))
            .Has("cB", [2898.551, early, late], at: [50, 150, 1000])
            .Fired("T1.full", [100], within: 1e-3)
            .TakesAtMost(500);
    }

    [TestMethod]
    public void AConstantVolumePassesOnItsFeed()
    {
        RunExample("overflow-constant-volume")
            .Follows("V", _ => 2, within: 2e-10)
            .Follows("outflow", t => t < 200 ? 10 : 5, within: 1e-8)
            .Follows("wB", t => 0.4 * (1 - Exp(t < 200 ? -t / 200 : -1 - (t - 200) / 400)));
    }

    // SciPy, on dw/dt = F1 rho1 (1 - w) / (rho V) and F2 = (F1 rho1 - V rho'(w) dw/dt) / rho.
    [TestMethod]
    public void AShrinkingMixtureGivesLessThanItTakes()
    {
        RunExample("variable-density")
            .Has("alcohol", [0, 0.3329771, 0.721413, 0.9907203], at: [0, 100, 300, 1000])
            .Has("outflow", [8.845185, 9.363901, 9.847892, 9.999779], at: [0, 100, 300, 1000])
            .Has("density", [998, 948.06412, 864.59113, 790.77617], at: [0, 100, 300, 1000]);
    }

    // SciPy.
    [TestMethod]
    public void ReactorsInSeriesSettleAtBequettesValues()
    {
        var run = RunExample("reactors-in-series", "simulation.end=100 h")
            .Has("c1", [0.3470617, 0.3334243, 1 / 3.0], at: [1, 5, 100])
            .Has("c2", [0.0912048, 0.09056817, 0.09005207], at: [1, 5, 100]);
        IsNear(10000, run.Account("W").In, within: 1e-5);
    }

    // The matrix exponential, by SciPy.
    [TestMethod]
    public void TheBatchPeaksBetweenTwoRows()
    {
        var run = RunExample("batch-reactor", "simulation.every=1 h").Has("B", [0, 0.3275962, 0.1712838, 0.0848829, 0.0419378]);
        IsNear(0.3778109, run["B"].Max);
        IsNear(0.5686415, run["B"].TimeOfMax, within: 1e-3);
        IsNear(0.9256703, run.Account("C").Generated);
    }

    [TestMethod]
    public void TheCascadeFillsInTurnAndWashesOutAsThreeLags()
    {
        static double Lags(double t) => 0.5 * Exp(-t / 100) - 4 * Exp(-t / 200) + 4.5 * Exp(-t / 300);
        RunExample("overflow-cascade")
            .Fired("T1.full", [100]).Fired("T2.full", [300]).Fired("T3.full", [600])
            .Follows("h3", t => Clamp(t / 300 - 1, 0, 1))
            .Has("c3", [1, Lags(200), Lags(1400)], at: [400, 800, 2000]);
    }

    // SciPy.
    [TestMethod]
    public void TheAnalyserLagsTheReactor()
    {
        RunExample("sampling-network").Has("measured", [1.0583899, 2.062917, 0.1802191], at: [7, 10, 60]);
    }

    [TestMethod]
    public void TheSumpCyclesUntilItsPumpTrips()
    {
        RunExample("sump")
            .Fired("float.on", [250, 875, 1500, 2125, 2750], within: 1e-3)
            .Fired("flood alarm", [2950], within: 1e-3)
            .EndsAt("delivered", 10);
    }

    // SciPy.
    [TestMethod]
    public void TheLevelRecoversFromSaturation()
    {
        RunExample("level-control").Has("level", [1.5747713, 2.1234118, 1.3496253, 1.4974654], at: [500, 1800, 2000, 2300]);
    }

    // SciPy.
    [TestMethod]
    public void TheQuadrupleTankFillsFromEmpty()
    {
        RunExample("quadruple-tank")
            .Has("h1", [2.948958, 9.420397, 12.440646], at: [20, 100, 600])
            .Has("h2", [2.207115, 8.097602, 13.14042], at: [20, 100, 600]);
    }

    // SciPy; the storm's volume by the trapezoid rule.
    [TestMethod]
    public void TheStormBasinSpillsAndRunsDry()
    {
        var run = RunExample("storm-basin").Has("level", [0.2779673, 1.3940999, 1.6149159, 1.5242361, 0.6426526, 0], at: [0.5, 1, 1.5, 2, 4, 8]);
        IsNear(1804.5, run.Account("volume").Out, within: 1e-6);
    }

    // SciPy.
    [TestMethod]
    public void TheExothermicReactorCycles()
    {
        var run = RunExample("exothermic-reactor")
            .Has("T", [335.0063, 403.23518, 373.80059], within: 0.004, at: [1, 5, 10])
            .Has("c", [0.7872449, 0.034533, 0.1354074], within: 7e-4, at: [1, 5, 10]);
        IsNear(0, run.Account("energy").Error, within: 1);
    }

    // SciPy.
    [TestMethod]
    public void VanDeVusseReachesItsOperatingPoint()
    {
        RunExample("van-de-vusse", "simulation.end=5 h").EndsAt("B", 1.0903044).EndsAt("T", 114.19108).EndsAt("jacket", 112.90659);
    }

    // The matrix exponential, by SciPy; the book prints 0.0076, 0.0392 and 0.1202.
    [TestMethod]
    public void TheAbsorberReachesBequettesProfile()
    {
        RunExample("absorber", "simulation.end=500 min")
            .Has("x1", [0.000468675, 0.007605905], at: [10, 500])
            .Has("x3", [0.00931995, 0.03924647], at: [10, 500])
            .Has("x5", [0.08765256, 0.12024631], at: [10, 500]);
    }

    // SciPy.
    [TestMethod]
    public void TheGasDrumRisesToItsNewPressure()
    {
        RunExample("gas-drum")
            .Has("p", [5.848076, 6.44648, 6.499932], at: [5, 20, 60])
            .Has("methane", [0.3740231, 0.4791372, 0.4997946], at: [5, 20, 60]);
    }

    // The cells by SciPy.
    [TestMethod]
    public void TheChemostatSettlesAndWashesOut()
    {
        RunExample("bioreactor")
            .Has("substrate", [0.12 * 0.3 / (0.53 - 0.3)], at: [60])
            .Has("cells", [0.419955, 1.5373913, 0.204166], at: [10, 60, 70]);
    }

    // The load by SciPy.
    [TestMethod]
    public void OwnTypesReactAndAdsorb()
    {
        RunExample("own-type").EndsAt("after_train", 12.5).Has("load", [0.0868596, 1.2167887, 1.8940039], at: [20, 200, 600]);
    }

    // SciPy.
    [TestMethod]
    public void Bsm1SettlesUnderItsControllers()
    {
        RunExample("bsm1", "swing=0", "simulation.end=200 d")
            .EndsAt("oxygen", 2).EndsAt("anoxic_nitrate", 1)
            .EndsAt("ammonium", 0.6719267).EndsAt("nitrate", 13.524317).EndsAt("solids", 12.501626)
            .EndsAt("aeration", 131.65139).EndsAt("recycle", 16485.608);
    }

    // The IWA Task Group's values. With no gain, each controller gives its bias.
    [TestMethod]
    [DataRow("tracked")]
    [DataRow("as_feed")]
    public void Bsm1ReachesThePublishedOpenLoopSteadyState(string particulates)
    {
        string[] openLoop = ["oxygen_control.gain=0 m^3/(g*d)", "oxygen_control.bias=84 1/d", "nitrate_control.gain=0 m^6/(g*d)", "nitrate_control.bias=55338 m^3/d"];
        RunExample("bsm1", [.. openLoop, "swing=0", "simulation.end=200 d", $"S.particulates={particulates}"])
            .EndsAt("ammonium", 1.7333315, within: 1.7e-4)
            .EndsAt("nitrate", 10.41522, within: 1e-3)
            .EndsAt("oxygen", 0.4909435, within: 4.9e-5)
            .EndsAt("solids", 12.49695, within: 1.2e-3);
    }

    [TestMethod]
    public void Bsm1RunsItsDailyCycleWithoutWarnings()
    {
        var run = RunExample("bsm1");
        IsNear(7 * 18446, run.Account("volume").In);
        Assert.IsEmpty(run.Warnings);
    }
}
