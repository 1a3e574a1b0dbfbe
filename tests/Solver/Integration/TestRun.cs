using Flowsheet.Solver.Integration;

namespace Flowsheet.Tests.Solver.Integration;

/// <summary>The least driver that a stepper needs.</summary>
internal sealed class TestRun
{
    public TestRun(string method, IOdeSystem system, double[] start, double span, double? step = null, bool stiff = false)
    {
        (System, Step) = (system, step);
        Stepper = Steppers.Create(method, step, system, Work);
        Stepper.Restart(start, span, stiff);
    }

    public TestRun(string method, TestSystem system, double span, double? step = null, bool stiff = false)
        : this(method, system, system.Start, span, step, stiff)
    {
    }

    public static IEnumerable<object[]> AllMethods => Steppers.Names.Select(name => new object[] { name });

    public static IEnumerable<object[]> MainMethods => [["auto"], ["rk45"], ["rk23"], ["rosenbrock"], ["bdf"]];

    public static IEnumerable<object[]> StiffMethods => [["auto"], ["rosenbrock"], ["bdf"]];

    public IStepper Stepper { get; }

    public WorkCount Work { get; } = new();

    /// <summary>The methods in the order in which they took over.</summary>
    public List<string> Methods { get; } = [];

    private IOdeSystem System { get; }

    private double? Step { get; }

    /// <summary>Steps to the end, and shows an observer a few times within each step and at its end.</summary>
    public TestRun To(double end, Action<double> observe = null)
    {
        Assert.AreEqual(StepOutcome.Taken, Try(end, observe), $"at {Stepper.Time}");
        Assert.AreEqual(end, Stepper.Time);
        return this;
    }

    public StepOutcome Try(double end, Action<double> observe = null)
    {
        while (Stepper.Time < end)
        {
            double from = Stepper.Time;
            StepOutcome outcome = Stepper.Step(from + (1.5 * Step) < end ? from + Step.Value : end);
            if (outcome != StepOutcome.Taken)
                return outcome;
            Assert.IsLessThan(1_000_000, Work.Steps);
            if (Methods.LastOrDefault() != Stepper.Method)
                Methods.Add(Stepper.Method);
            for (int fifths = 4; fifths >= 0; fifths--)
                observe?.Invoke(Stepper.Time - (fifths * (Stepper.Time - from) / 5));
        }

        return StepOutcome.Taken;
    }

    public double[] StatesAt(double t)
    {
        double[] y = new double[System.States];
        Stepper.Interpolate(t, y);
        return y;
    }

    public double[] TotalsAt(double t)
    {
        double[] totals = new double[System.Totals];
        Stepper.AddTotals(t, totals);
        return totals;
    }

    /// <summary>The largest error of one state, within steps too.</summary>
    public double WorstError(double end, Func<double, double> exact, int state = 0)
    {
        double worst = 0;
        To(end, t => worst = Math.Max(worst, Math.Abs(StatesAt(t)[state] - exact(t))));
        return worst;
    }
}
