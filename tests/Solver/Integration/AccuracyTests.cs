using System.Numerics;

namespace Flowsheet.Tests.Solver.Integration;

[TestClass]
public class AccuracyTests
{
    [TestMethod]
    [DynamicData(nameof(TestRun.AllMethods), typeof(TestRun))]
    public void DecayIsWithinTenTimesTheTolerance(string method) =>
        Assert.IsLessThan(1e-5, new TestRun(method, new TestSystem([1], (_, y, f) => f[0] = -y[0]), 5).WorstError(5, t => Math.Exp(-t)));

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void TheInterpolantFollowsAMovingEquilibrium(string method)
    {
        foreach (double speed in new[] { 1, 1e2, 1e4, 1e8, 1e12 })
        {
            // Prothero and Robinson's problem.
            var run = new TestRun(method, new TestSystem([2], (t, y, f) => f[0] = (speed * (2 + Complex.Sin(t) - y[0])) + Complex.Cos(t)), 30);

            // When it is stiff, errors do not add up, so all that is left is the tolerance of one step: 1e-6 of at most 3.
            Assert.IsLessThan(speed == 1 ? 1e-5 : 3e-6, run.WorstError(30, t => 2 + Math.Sin(t)), $"speed {speed}");
            Assert.IsLessThan(600, run.Work.Steps + run.Work.Rejected, $"speed {speed}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void AFastTransientIsResolvedAndThenLeftBehind(string method)
    {
        const double Slow = 1000, Fast = 1e-6;
        var tanks = new TestSystem([1, 0], (_, c, f) => (f[0], f[1]) = (-c[0] / Slow, (c[0] - c[1]) / Fast));
        var run = new TestRun(method, tanks, 1e4);
        Assert.IsLessThan(1e-5, run.WorstError(1e4, t => Slow / (Slow - Fast) * (Math.Exp(-t / Slow) - Math.Exp(-t / Fast)), state: 1));
        Assert.IsLessThan(400, run.Work.Steps);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void RobertsonMatchesTheBariTestSet(string method)
    {
        var robertson = new TestSystem([1, 0, 0], (_, y, f) =>
        {
            Complex first = 0.04 * y[0], second = 3e7 * y[1] * y[1], third = 1e4 * y[1] * y[2];
            (f[0], f[1], f[2]) = (third - first, first - second - third, second);
        })
        { RelativeTolerance = 1e-9, Absolute = 1e-20 };
        TestRun run = new TestRun(method, robertson, 1e11).To(1e11);
        Assert.AreEqual(1, run.Stepper.State[0] / 2.0833401497013e-08, 1e-6);
        Assert.AreEqual(1, run.Stepper.State[1] / 8.3333607703347e-14, 1e-6);
        Assert.IsLessThan(4000, run.Work.Steps);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void PolluMatchesTheBariTestSet(string method)
    {
        // Rate constant, reactants and products, by the test set's numbers.
        (double K, int[] From, int[] To)[] reactions =
        [
            (0.35, [1], [2, 3]), (26.6, [2, 4], [1]), (12300, [5, 2], [1, 6]), (0.00086, [7], [5, 5, 8]), (0.00082, [7], [8]),
            (15000, [7, 6], [5, 8]), (0.00013, [9], [10, 5, 8]), (24000, [9, 6], [11]), (16500, [11, 2], [1, 10, 12]), (9000, [11, 1], [13]),
            (0.022, [13], [11, 1]), (12000, [10, 2], [14, 1]), (1.88, [14], [7, 5]), (16300, [1, 6], [15]), (4.8e6, [3], [4]),
            (0.00035, [4], [16]), (0.0175, [4], [3]), (1e8, [16], [6, 6]), (4.44e11, [16], [3]), (1240, [17, 6], [18, 5]),
            (2.1, [19], [2]), (5.78, [19], [1, 3]), (0.0474, [1, 4], [19]), (1780, [19, 1], [20]), (3.12, [20], [19, 1]),
        ];
        var pollu = new TestSystem([0, 0.2, 0, 0.04, 0, 0, 0.1, 0.3, 0.01, 0, 0, 0, 0, 0, 0, 0, 0.007, 0, 0, 0], (_, y, f) =>
        {
            Array.Clear(f);
            foreach ((double k, int[] from, int[] to) in reactions)
            {
                Complex rate = k * y[from[0] - 1] * (from.Length > 1 ? y[from[1] - 1] : 1);
                foreach (int species in from)
                    f[species - 1] -= rate;
                foreach (int species in to)
                    f[species - 1] += rate;
            }
        })
        { RelativeTolerance = 1e-9, Absolute = 1e-20 };
        TestRun run = new TestRun(method, pollu, 60).To(60);
        double[] published = [0.056462554800228, 0.13424841304223, 4.1397343310994e-09, 0.0055231402074844, 2.0189772623022e-07, 1.464541863494e-07];
        for (int i = 0; i < published.Length; i++)
            Assert.AreEqual(1, run.Stepper.State[i] / published[i], 1e-7);
        Assert.IsLessThan(4000, run.Work.Steps);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void LevelsMeetThroughASmoothedSquareRoot(string method)
    {
        // The root of the difference falls at a steady rate until t = 1; from then on the Jacobian is steep.
        var tanks = new TestSystem([2, 1], (_, h, f) => f[0] = -(f[1] = TestSystem.SignedRoot(h[0] - h[1])));
        var run = new TestRun(method, tanks, 1000);
        Assert.IsLessThan(1e-5, run.WorstError(1000, t => 1.5 + (Math.Pow(Math.Max(1 - t, 0), 2) / 2)));
        Assert.IsLessThan(300, run.Work.Steps + run.Work.Rejected);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void AStateLeavesTheSteepSideOfAKink(string method)
    {
        // A stiff floor holds it until t = 1. A Jacobian kept from there would hold it for ever.
        var system = new TestSystem([1 - 1e-9], (t, y, f) => f[0] = t - 1 + (y[0].Real < 1 ? 1e9 * (1 - y[0]) : 0));
        Assert.IsLessThan(2e-5, new TestRun(method, system, 3).WorstError(3, t => 1 + (Math.Pow(Math.Max(t - 1, 0), 2) / 2)));
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.MainMethods), typeof(TestRun))]
    public void AKinkWithNoEventIsCrossedAccurately(string method)
    {
        var system = new TestSystem([3], (_, y, f) => f[0] = y[0].Real > 1 ? -1 : -y[0]);
        Assert.IsLessThan(3e-5, new TestRun(method, system, 5).WorstError(5, t => t < 2 ? 3 - t : Math.Exp(2 - t)));
    }
}
