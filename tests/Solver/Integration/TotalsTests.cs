using System.Numerics;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Tests.Solver.Integration;

[TestClass]
public class TotalsTests
{
    [TestMethod]
    [DynamicData(nameof(TestRun.AllMethods), typeof(TestRun))]
    public void BalancesCloseAtEveryTime(string method) => AssertCloses(method, Tanks(speed: 2, tolerance: 1e-4), 20);

    [TestMethod]
    [DataRow("euler")]
    [DataRow("implicit-euler")]
    [DataRow("midpoint")]
    [DataRow("rk4")]
    public void BalancesCloseWithACoarseFixedStep(string method) => AssertCloses(method, Tanks(speed: 2), 20, step: 0.25);

    [TestMethod]
    [DataRow("auto", 1e-6)]
    [DataRow("rosenbrock", 1e-6)]
    [DataRow("rosenbrock", 1e-2)]
    [DataRow("bdf", 1e-6)]
    [DataRow("bdf", 1e-2)]
    [DataRow("implicit-euler", 1e-3)]
    public void BalancesCloseWhenVeryStiff(string method, double tolerance) => AssertCloses(method, Tanks(speed: 1e12, tolerance), 20);

    [TestMethod]
    [DynamicData(nameof(TestRun.AllMethods), typeof(TestRun))]
    public void RoundOffDoesNotAddUpOverManySteps(string method)
    {
        // Equal increments round the same way each time, which is the worst case for a plain sum.
        var filling = new TestSystem([1000], (_, _, rows) => (rows[0], rows[1], rows[2]) = (0.7 - 0.3, 0.7, 0.3), totals: 2);
        var run = new TestRun(method, filling, 1e4, Steppers.TakesFixedStep(method) ? 0.1 : null);
        for (int step = 1; step <= 100_000; step++)
            run.Stepper.Step(0.1 * step);
        double[] totals = run.TotalsAt(run.Stepper.Time);
        Assert.AreEqual(7000, totals[0], 1e-9);
        Assert.AreEqual(totals[0] - totals[1], run.Stepper.State[0] - 1000, 1e-14 * 8000);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.AllMethods), typeof(TestRun))]
    public void WithoutStatesTheTotalsMoveInAFewSteps(string method)
    {
        TestRun run = new TestRun(method, new TestSystem([], (_, _, rows) => rows[0] = 3, totals: 1), 1e6).To(1e6);
        Assert.AreEqual(3e6, run.TotalsAt(1e6)[0], 1e-7);
        Assert.IsLessThan(15, run.Work.Steps);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.MainMethods), typeof(TestRun))]
    public void TotalsAreAddedAndStartAgainAtARestart(string method)
    {
        var run = new TestRun(method, new TestSystem([1], (_, y, rows) => (rows[0], rows[1]) = (-y[0], y[0] * y[0]), totals: 1), 2);
        double[] total = [10];
        run.To(1).Stepper.AddTotals(1, total);
        run.Stepper.Restart(run.Stepper.State, 1, stiff: false);
        run.To(1).Stepper.AddTotals(1, total);
        Assert.AreEqual(10 + ((1 - Math.Exp(-4)) / 2), total[0], 1e-5);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void NetworksOfOrificesOverNineDecadesSettleAndClose(string method)
    {
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            int count = random.Next(2, 7);
            double[] areas = [100, .. Enumerable.Range(1, count - 1).Select(_ => Math.Pow(10, 2 - (9 * random.NextDouble())))];
            (int From, int To)[] links = [.. Enumerable.Range(1, count - 1).Select(tank => (random.Next(tank), tank)), (0, count - 1)];
            var network = new TestSystem([.. areas.Select(_ => 1 + random.NextDouble())], (_, levels, rows) =>
            {
                Array.Clear(rows);
                for (int link = 0; link < count; link++)
                {
                    (int from, int to) = links[link];
                    Complex flow = rows[count + link] = 0.05 * TestSystem.SignedRoot(levels[from] - levels[to]);
                    (rows[from], rows[to]) = (rows[from] - (flow / areas[from]), rows[to] + (flow / areas[to]));
                }

                rows[0] += 0.01 / areas[0];
                rows[2 * count] = 0.01;
            }, totals: count + 1)
            { RelativeTolerance = seed % 2 == 0 ? 1e-3 : 1e-6, Balance = Imply };

            TestRun run = new TestRun(method, network, 1e4).To(1e4);
            double[] totals = run.TotalsAt(1e4), implied = new double[count];
            Imply(totals, implied);
            for (int tank = 0; tank < count; tank++)
            {
                double passed = Enumerable.Range(0, count).Where(i => links[i].From == tank || links[i].To == tank).Sum(i => Math.Abs(totals[i]));
                Assert.AreEqual(implied[tank], run.Stepper.State[tank] - network.Start[tank], 1e-11 * (1 + (passed / areas[tank])), $"seed {seed}");
            }

            Assert.IsLessThan(1500, run.Work.Steps + run.Work.Rejected, $"seed {seed}");

            void Imply(ReadOnlySpan<double> flows, Span<double> rises)
            {
                rises.Clear();
                rises[0] = flows[count] / areas[0];
                for (int link = 0; link < count; link++)
                {
                    rises[links[link].From] -= flows[link] / areas[links[link].From];
                    rises[links[link].To] += flows[link] / areas[links[link].To];
                }
            }
        }
    }

    [TestMethod]
    public void RefinementDoesNotHideALeak()
    {
        var leaking = new TestSystem([1], (_, _, rows) => (rows[0], rows[1]) = (0.999, 1), totals: 1) { Balance = (q, y) => y[0] = q[0] };
        TestRun run = new TestRun("rosenbrock", leaking, 1).To(1);
        Assert.AreEqual(0.001, run.TotalsAt(1)[0] - (run.Stepper.State[0] - 1), 1e-12);
    }

    /// <summary>A varying feed, two tanks, a recycle that is an auxiliary, and a drain. The second tank is faster by a factor.</summary>
    private static TestSystem Tanks(double speed, double tolerance = 1e-6) => new([1, 0], (t, x, rows) =>
    {
        Complex feed = 1 + (0.5 * Complex.Sin(t)), forward = x[0] * x[0], back = x[2], drain = speed * x[1];
        (rows[0], rows[1]) = (feed - forward + back, forward - back - drain);
        rows[2] = (0.3 * drain * (2 + Complex.Cos(t))) - x[2];
        (rows[3], rows[4], rows[5], rows[6]) = (feed, forward, back, drain);
    }, totals: 4, auxiliaries: 1)
    { RelativeTolerance = tolerance, Absolute = 1e-3 * tolerance / speed };

    private static void AssertCloses(string method, TestSystem tanks, double end, double? step = null)
    {
        var run = new TestRun(method, tanks, end, step);
        run.To(end, t =>
        {
            double[] y = run.StatesAt(t), q = run.TotalsAt(t);
            Assert.AreEqual(q[0] - q[1] + q[2], y[0] - 1, 1e-13 * (1 + q[0] + q[2]), $"at {t}");
            Assert.AreEqual(q[1] - q[2] - q[3], y[1], 1e-13 * q[1], $"at {t}");
        });
        Assert.AreEqual(end + (0.5 * (1 - Math.Cos(end))), run.TotalsAt(end)[0], 0.1);
    }
}
