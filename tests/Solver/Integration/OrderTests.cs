using System.Numerics;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Integration.Tables;

namespace Flowsheet.Tests.Solver.Integration;

[TestClass]
public class OrderTests
{
    [TestMethod]
    [DataRow("euler", 1, 1)]
    [DataRow("implicit-euler", 1, 1)]
    [DataRow("midpoint", 2, 2)]
    [DataRow("rk4", 4, 3)]
    [DataRow("rk23", 3, 3)]
    [DataRow("stabilised", 3, 3)]
    [DataRow("rk45", 5, 4)]
    [DataRow("rosenbrock", 5, 4)]
    [DataRow("doubled euler", 2, 1)]
    [DataRow("doubled midpoint", 3, 3)]
    [DataRow("doubled rk4", 5, 4)]
    public void AMethodAndItsInterpolantHaveTheirOrders(string method, int order, int denseOrder)
    {
        // The error of one step is one power of h above the order.
        (double End, double Within) coarse = OneStep(method, 0.04), fine = OneStep(method, 0.02);
        Assert.IsGreaterThan(order + 0.75, Math.Log2(coarse.End / fine.End));
        Assert.IsGreaterThan(denseOrder + 0.75, Math.Log2(coarse.Within / fine.Within));
    }

    [TestMethod]
    public void ExplicitPairsAreStableUpToTheirLimits()
    {
        foreach (var (table, limit) in new[] { (Tsitouras.Table, Tsitouras.StabilityLimit), (Stabilised.Table, Stabilised.StabilityLimit) })
        {
            var stepper = new RungeKutta("", table, new TestSystem([1], (_, y, f) => f[0] = -y[0]), new WorkCount()) { IsFixed = true };
            for (int percent = 1; percent <= 110; percent += percent < 100 ? 1 : 10)
            {
                stepper.Restart([1], limit, stiff: false);
                stepper.Step(limit * percent / 100);
                Assert.AreEqual(percent <= 100, Math.Abs(stepper.State[0]) < 1, $"{percent}% of {limit}");
            }
        }
    }

    [TestMethod]
    public void BdfClimbsToOrderFive()
    {
        long Steps(double tolerance) => new TestRun("bdf", Spiral(tolerance), 20).To(20).Work.Steps;
        Assert.AreEqual(6, Math.Log(1e4) / Math.Log((double)Steps(1e-11) / Steps(1e-7)), 0.5);
    }

    [TestMethod]
    [DataRow("euler", 0.1)]
    [DataRow("implicit-euler", 1 / 1.9)]
    [DataRow("midpoint", 0.505)]
    [DataRow("rk4", 0.4108375)]
    public void AFixedStepMultipliesByTheStabilityFunction(string method, double factor)
    {
        var decay = new TestSystem([1], (_, y, f) => f[0] = -y[0]) { Verdict = (_, _) => throw new InvalidOperationException() };
        TestRun run = new TestRun(method, decay, 4.5, step: 0.9).To(4.5);
        Assert.AreEqual(5, run.Work.Steps);
        Assert.AreEqual(1, run.Stepper.State[0] / Math.Pow(factor, 5), 1e-14);
    }

    [TestMethod]
    public void ImplicitEulerSolvesItsEquationToRoundOff()
    {
        // y = 1 - 6 y^2 has the root 1/3.
        TestRun run = new TestRun("implicit-euler", new TestSystem([1], (_, y, f) => f[0] = -y[0] * y[0]), 6, step: 6).To(6);
        Assert.AreEqual(1.0 / 3, run.Stepper.State[0], 1e-15);
    }

    /// <summary>Non-linear, forced and with an auxiliary; its solution is (cos, sin) of 2 t + t^2 / 2, and the total is t^2 / 2.</summary>
    private static TestSystem Spiral(double tolerance = 1e-6) => new([1, 0], (t, x, rows) =>
    {
        Complex speed = (2 + t) * x[2];
        rows[0] = (-speed * x[1]) + (x[0] * (1 - x[2]));
        rows[1] = (speed * x[0]) + (x[1] * (1 - x[2]));
        rows[2] = (x[0] * x[0]) + (x[1] * x[1]) - x[2];
        rows[3] = t * x[2];
    }, totals: 1, auxiliaries: 1)
    { RelativeTolerance = tolerance, Absolute = tolerance };

    private static (double End, double Within) OneStep(string method, double h)
    {
        TestSystem system = Spiral();
        var work = new WorkCount();
        RungeKutta Fixed(RungeKuttaTable table) => new(method, table, system, work) { IsFixed = true };
        IStepper stepper = method switch
        {
            "rk23" => Fixed(BogackiShampine.Table),
            "stabilised" => Fixed(Stabilised.Table),
            "rk45" => Fixed(Tsitouras.Table),
            "doubled euler" => Fixed(Euler.Table.Doubled()),
            "doubled midpoint" => Fixed(Midpoint.Table.Doubled()),
            "doubled rk4" => Fixed(ClassicalRungeKutta.Table.Doubled()),
            "rosenbrock" => new Rosenbrock(system, work, new IterationMatrix(system, work)) { IsFixed = true },
            _ => Steppers.Create(method, h, system, work),
        };
        stepper.Restart(system.Start, h, stiff: false);
        Assert.AreEqual(StepOutcome.Taken, stepper.Step(h));
        return (Error(h), Error(0.3 * h));

        double Error(double t)
        {
            double[] y = new double[2], total = [-t * t / 2];
            stepper.Interpolate(t, y);
            stepper.AddTotals(t, total);
            (double sin, double cos) = Math.SinCos((2 * t) + (t * t / 2));
            return Math.Abs(y[0] - cos) + Math.Abs(y[1] - sin) + Math.Abs(total[0]);
        }
    }
}
