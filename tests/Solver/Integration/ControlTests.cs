using System.Numerics;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Tests.Solver.Integration;

[TestClass]
public class ControlTests
{
    [TestMethod]
    [DynamicData(nameof(TestRun.MainMethods), typeof(TestRun))]
    public void ABlowUpEndsPromptlyAndNamesItsState(string method)
    {
        var run = new TestRun(method, new TestSystem([1, 1], (_, y, f) => (f[0], f[1]) = (-y[0], y[1] * y[1])), 2);
        Assert.AreEqual(StepOutcome.TooSmall, run.Try(2));
        Assert.AreEqual(1, run.Stepper.Time, 1e-4);
        Assert.AreEqual(1, run.Stepper.WorstState);
        Assert.IsLessThan(5000, run.Work.Steps);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.AllMethods), typeof(TestRun))]
    public void ARunGetsToTheEdgeOfWhereTheModelHasAValue(string method)
    {
        TestSystem[] systems =
        [
            new([0], (_, _, f) => f[0] = 1) { HasValueAt = t => t < 1 },
            new([0], (t, _, f) => f[0] = t.Real < 1 ? 1 : double.NaN),
            new([0], (t, _, rows) => (rows[0], rows[1]) = (1, t.Real < 1 ? 1 : double.PositiveInfinity), totals: 1),
        ];
        foreach (TestSystem system in systems)
        {
            var run = new TestRun(method, system, 2);
            Assert.AreEqual(StepOutcome.Undefined, run.Try(2));
            Assert.AreEqual(1, run.Stepper.State[0], 1e-12);
        }
    }

    [TestMethod]
    public void FixedStepsSayHowTheyFailed()
    {
        var square = new TestSystem([1], (_, y, f) => f[0] = y[0] * y[0]);
        Assert.AreEqual(StepOutcome.Undefined, new TestRun("euler", square, 100, step: 1).Try(100));
        Assert.AreEqual(StepOutcome.NotConverged, new TestRun("implicit-euler", square, 100, step: 1).Try(100));
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.AllMethods), typeof(TestRun))]
    public void TheSystemCanVetoAStep(string method)
    {
        var system = new TestSystem([1], (_, _, f) => f[0] = 1);
        var run = new TestRun(method, system, 10);
        system.Verdict = (t, error) => t - run.Stepper.Time > 0.1 ? 3 : error;
        Assert.IsInRange(100, 1000, run.To(10).Work.Steps);
        Assert.AreEqual(11, run.Stepper.State[0], 1e-10);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.MainMethods), typeof(TestRun))]
    public void ASliverOfAStepDoesNotSpoilTheNextOnes(string method)
    {
        long plain = new TestRun(method, Forced(1), 20).To(20).Work.Steps;
        var run = new TestRun(method, Forced(1), 20);
        run.To(10).To(Math.BitIncrement(10)).To(10 + 1e-9).To(20);
        Assert.IsLessThan(plain + 8, run.Work.Steps);
        Assert.AreEqual(2 + Math.Sin(20), run.Stepper.State[0], 1e-5);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.StiffMethods), typeof(TestRun))]
    public void ARestartMayBringATimeConstantTwelveDecadesShorter(string method)
    {
        double speed = 1;
        var run = new TestRun(method, new TestSystem([1], (_, y, f) => f[0] = speed * (1 - y[0])), 2).To(1);
        speed = 1e12;
        run.Stepper.Restart([2], 1, stiff: false);
        Assert.IsLessThan(1e-5, run.WorstError(1, t => 1 + Math.Exp(-speed * t)));
        Assert.IsLessThan(200, run.Work.Steps + run.Work.Rejected);
    }

    [TestMethod]
    [DataRow(1.0)]
    [DataRow(1e6)]
    public void FrequentRestartsKeepTheStepAndTheMethod(double speed)
    {
        TestSystem system = Forced(speed);
        var run = new TestRun("auto", system, 50);
        for (int leg = 1; leg <= 500; leg++)
        {
            run.To(0.1);
            system.Origin = 0.1 * leg;
            run.Stepper.Restart(run.Stepper.State, 50 - system.Origin, stiff: false);
        }

        Assert.IsLessThan(600, run.Work.Steps + run.Work.Rejected);
        Assert.AreEqual(2 + Math.Sin(50), run.Stepper.State[0], 1e-5);
    }

    [TestMethod]
    [DynamicData(nameof(TestRun.AllMethods), typeof(TestRun))]
    public void AfterAResetARunRepeatsExactlyAndAllocatesNothing(string method)
    {
        TestSystem system = Forced(300);
        var work = new WorkCount();
        IStepper stepper = Steppers.Create(method, null, system, work);
        double[] y = new double[1], total = new double[1];
        var first = Run();
        long before = GC.GetAllocatedBytesForCurrentThread();
        var second = Run();
        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.AreEqual(first, second);

        (double, double, long) Run()
        {
            stepper.Reset();
            stepper.Restart(system.Start, 3, stiff: false);
            for ((work.Evaluations, total[0]) = (0, 0); stepper.Time < 3 && stepper.Step(3) == StepOutcome.Taken;)
                stepper.Interpolate(stepper.Time - 1e-7, y);
            stepper.AddTotals(3 - 1e-7, total);
            return (y[0], total[0], work.Evaluations);
        }
    }

    /// <summary>Its solution is 2 + sin t at any speed.</summary>
    private static TestSystem Forced(double speed) =>
        new([2], (t, y, rows) => (rows[0], rows[1]) = ((speed * (2 + Complex.Sin(t) - y[0])) + Complex.Cos(t), y[0]), totals: 1);
}
