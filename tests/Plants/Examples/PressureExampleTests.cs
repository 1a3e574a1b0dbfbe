using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Examples;

/// <summary>The examples of pressure against known answers. Those marked SciPy are printed by reference.py.</summary>
[TestClass]
public sealed class PressureExampleTests
{
    private const double PascalsInMetre = 1000 * Gravity;

    private static RunResult RunExample(string name) => Example(name).Attempt().Closes().HasNoWarning();

    // With q in m^3/h, every head goes as q^2. The radiator has a time constant of 60 * 4180 / 200 s.
    [TestMethod]
    public void TheHeatingLoopRunsWhereItsPumpMeetsItsLosses()
    {
        double ofRiser = 0.03 * 1500 / (2 * Gravity) / Pow(3600 * PI / 4 * 0.02 * 0.02, 2);
        double Flow(double opening) => Sqrt(6 / (4 + ofRiser + 1e5 / PascalsInMetre / Pow(2 * opening, 2)));
        RunExample("heating-loop")
            .Follows("flow", hours => Flow(hours < 1 ? 1 : 0.3))
            .Follows("return", hours => 60 - 40 * Exp(-3600 * hours / 1254))
            .EndsAt("pressure", Atmosphere / 1e5 + Pow(Flow(0.3) / 0.6, 2));
    }

    // SciPy.
    [TestMethod]
    public void TheSurgeTankSwingsAboutTheLake() => RunExample("surge-tank").Has("surge", [7.447573, -5.597876, -1.286405], at: [2.5, 5, 20]);

    // At 13 h the houses ask for 14 L/s, and the 80 m over the valley are lost in the main and the open valve, or left.
    [TestMethod]
    public void ThePressureZoneHoldsUntilTheFire()
    {
        static double Flow(double bar) => 0.014 * Sqrt(bar / 3) + 100.0 / 3600 * Sqrt(bar);
        static double Lost(double flow) =>
            10.67 * 1500 * Pow(flow / 120, 1.852) / Pow(0.15, 4.8704) + 1e5 / PascalsInMetre * Pow(flow * 3600 / 200, 2);
        double inFire = Zero(bar => 80 - Lost(Flow(bar)) - 1e5 * bar / PascalsInMetre, 0.1, 3);
        RunExample("pressure-zone").Has("pressure", [4, inFire, 4], at: [8, 13, 18]).Has("houses", [16, 14 * Sqrt(inFire / 3)], at: [8, 13]);
    }
}
