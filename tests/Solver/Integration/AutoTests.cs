using System.Numerics;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Tests.Solver.Integration;

[TestClass]
public class AutoTests
{
    [TestMethod]
    [DataRow(1e-4)]
    [DataRow(1e-6)]
    [DataRow(1e-10)]
    public void PredatorsAndPreyNeverNeedAJacobian(double tolerance)
    {
        var system = new TestSystem([10, 5], (_, y, f) => (f[0], f[1]) = (y[0] * (1.5 - y[1]), y[1] * (y[0] - 3))) { RelativeTolerance = tolerance };
        CollectionAssert.AreEqual(new[] { "rk45" }, new TestRun("auto", system, 200).To(200).Methods);
        Assert.IsFalse(system.PatternWasUsed);
    }

    [TestMethod]
    public void AStiffRestartGoesImplicitAtOnce()
    {
        var run = new TestRun("auto", new TestSystem([1], (_, y, f) => f[0] = -y[0]), 1, stiff: true);
        Assert.AreEqual("rosenbrock", run.To(1).Methods[0]);
    }

    [TestMethod]
    public void ItSwitchesBothWaysAndCarriesTheTotals()
    {
        // Stiff only around t = 20.
        var system = new TestSystem([2], (t, y, rows) =>
            rows[0] = rows[1] = (1e6 * Complex.Exp(-(t - 20) * (t - 20)) * (2 + Complex.Sin(t) - y[0])) + Complex.Cos(t), totals: 1);
        var run = new TestRun("auto", system, 100);
        Assert.IsLessThan(1e-5, run.WorstError(100, t => 2 + Math.Sin(t)));
        Assert.AreEqual(("rk45", "rk45"), (run.Methods[0], run.Methods[^1]));
        Assert.Contains("rosenbrock", run.Methods);
        Assert.AreEqual(run.Stepper.State[0] - 2, run.TotalsAt(100)[0], 1e-9);
        Assert.IsLessThan(600, run.Work.Steps);
    }

    [TestMethod]
    public void StiffnessThatOnlyAnAuxiliaryShowsDoesNotMakeItDither()
    {
        var system = new TestSystem([2], (t, x, rows) => (rows[0], rows[1]) = (x[1], (1e8 * (2 + Complex.Sin(t) - x[0])) - x[1]), auxiliaries: 1);
        TestRun run = new TestRun("auto", system, 300).To(300);
        Assert.IsLessThan(1.15 * new TestRun("rosenbrock", system, 300).To(300).Work.Evaluations, run.Work.Evaluations);
    }

    [TestMethod]
    public void MildStiffnessWithKinksGetsTheStabilisedPair()
    {
        // Each state follows the lesser of a wave and zero.
        var system = new TestSystem(new double[12], (t, y, f) =>
        {
            for (int i = 0; i < f.Length; i++)
                f[i] = 300 * ((Math.Sin(t.Real + i) < 0 ? Complex.Sin(t + i) : 0) - y[i]);
        })
        { RelativeTolerance = 1e-3, Absolute = 1e-3 };
        TestRun run = new TestRun("auto", system, 40).To(40);
        Assert.Contains("rk23-stabilised", run.Methods);
        Assert.IsLessThan(new TestRun("rk45", system, 40).To(40).Work.Evaluations * 2 / 3, run.Work.Evaluations);
        Assert.AreEqual(Math.Sin(41) - (Math.Cos(41) / 300), run.Stepper.State[1], 2e-3);
    }

    [TestMethod]
    public void ALargeSystemThatIsDearToFactorGetsBdf()
    {
        // Diffusion in a cube with cold walls, from its slowest mode.
        const int Side = 12;
        double[] start = [.. Enumerable.Range(0, Side * Side * Side).Select(i => Mode(i) * Mode(i / Side) * Mode(i / Side / Side))];
        double slowest = 6 * (1 - Math.Cos(Math.PI / (Side + 1)));
        var cube = new LinearSystem(start.Length, i => new[] { 1, Side, Side * Side }
            .SelectMany(stride => new[] { i / stride % Side > 0 ? i - stride : -1, i / stride % Side < Side - 1 ? i + stride : -1 })
            .Where(j => j >= 0).Select(j => (j, 1000.0)).Append((i, (1000 * (slowest - 6)) - 1)));
        var run = new TestRun("auto", cube, start, 5);
        Assert.IsLessThan(1e-5, run.WorstError(5, t => start[942] * Math.Exp(-t), state: 942));
        Assert.AreEqual("bdf", run.Methods[^1]);
        Assert.IsLessThan(run.Work.Steps / 4, run.Work.Factorizations);

        static double Mode(int i) => Math.Sin(Math.PI * ((i % Side) + 1) / (Side + 1));
    }

    [TestMethod]
    public void APulseCrossesALongTube()
    {
        // The amount in each cell is a Poisson probability.
        const int Cells = 5000, End = 4900;
        double[] start = new double[Cells];
        start[0] = 1;
        TestRun run = new TestRun("auto", new LinearSystem(Cells, i => i == 0 ? [(0, -1)] : [(i - 1, 1), (i, -1)]), start, End).To(End);
        double logarithm = -End;
        for (int cell = 0; cell < Cells; logarithm += Math.Log((double)End / ++cell))
            Assert.AreEqual(Math.Exp(logarithm), run.Stepper.State[cell], 1e-6);
        Assert.IsLessThan(3000, run.Work.Steps);
    }

    private sealed class LinearSystem : IOdeSystem
    {
        private readonly double[] _entries, _absolute;

        public LinearSystem(int size, Func<int, IEnumerable<(int Column, double Value)>> row)
        {
            var rows = Enumerable.Range(0, size).Select(i => row(i).Order().ToArray()).ToArray();
            int used = 0;
            Pattern = new JacobianPattern(size, 0, [0, .. rows.Select(r => used += r.Length)], [.. rows.SelectMany(r => r).Select(e => e.Column)]);
            _entries = [.. rows.SelectMany(r => r).Select(e => e.Value)];
            _absolute = [.. rows.Select(_ => 1e-9)];
        }

        public int States => Pattern.States;

        public int Totals => 0;

        public JacobianPattern Pattern { get; }

        public double RelativeTolerance => 1e-6;

        public ReadOnlySpan<double> AbsoluteTolerance => _absolute;

        public bool Rates(double t, ReadOnlySpan<double> y, Span<double> rates)
        {
            rates.Clear();
            for (int row = 0; row < rates.Length; row++)
            {
                for (int entry = Pattern.RowStarts[row]; entry < Pattern.RowStarts[row + 1]; entry++)
                    rates[row] += _entries[entry] * y[Pattern.Columns[entry]];
            }

            return true;
        }

        public bool Linearize(double t, ReadOnlySpan<double> y, Span<double> entries) => _entries.AsSpan().TryCopyTo(entries);

        public double StepError(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> error, double stateError) => stateError;
    }
}
