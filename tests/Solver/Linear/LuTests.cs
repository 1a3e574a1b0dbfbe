using Flowsheet.Solver.Linear;
using Entries = System.Collections.Generic.Dictionary<(int Row, int Column), double>;

namespace Flowsheet.Tests.Solver.Linear;

[TestClass]
public class LuTests
{
    [TestMethod]
    public void RandomSystemsSolveToRoundOffHoweverTheyAreScaled()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            int size = random.Next(1, 50), extras = random.Next(size * (trial % 10 == 0 ? size : 4));
            int[] hidden = [.. Enumerable.Range(0, size)];
            if (trial % 2 == 0)
                random.Shuffle(hidden);
            var places = Enumerable.Range(0, size).Select(row => (Row: row, Column: hidden[row]))
                .Concat(Enumerable.Range(0, extras).Select(_ => (Row: random.Next(size), Column: random.Next(size)))).Distinct().Order().ToArray();
            ILinearSolver solver = Analyse(size, places).Start();
            for (int repeat = 0; repeat < 4; repeat++)
            {
                double[] rowScale = Draw(size, () => Math.Pow(10, repeat * random.Next(-4, 5)));
                double[] columnScale = Draw(size, () => Math.Pow(10, repeat * random.Next(-4, 5)));
                double[] plain = Draw(places.Length, () => (random.NextDouble() + 0.1) * ((2 * random.Next(2)) - 1));
                Assert.IsTrue(solver.Factor([.. places.Select((at, i) => rowScale[at.Row] * plain[i] * columnScale[at.Column])]));

                double[] b = Draw(size, random.NextDouble), x = [.. b.Zip(rowScale, (value, scale) => value * scale)];
                solver.Solve(x);
                Assert.IsLessThan(1e-12, BackwardError(places, plain, [.. x.Zip(columnScale, (value, scale) => value * scale)], b), $"trial {trial}");

                x = [.. b.Zip(columnScale, (value, scale) => value * scale)];
                solver.SolveTransposed(x);
                var transposed = places.Select(at => (at.Column, at.Row)).ToArray();
                Assert.IsLessThan(1e-12, BackwardError(transposed, plain, [.. x.Zip(rowScale, (value, scale) => value * scale)], b), $"trial {trial}");
            }
        }
    }

    [TestMethod]
    [DataRow(1.0)]
    [DataRow(1e25)]
    [DataRow(1e-25)]
    public void ATinyPivotIsRefusedEvenIfItsRowIsScaledUp(double scale)
    {
        ILinearSolver solver = Dense(2);
        foreach (double[] matrix in new double[][] { [1e-18 * scale, scale, 1, 1], [scale, scale, 1, 1e-18], [scale, 1e-18 * scale, 1, 1] })
        {
            double[] x = [(3 * matrix[0]) + (5 * matrix[1]), (3 * matrix[2]) + (5 * matrix[3])];
            Assert.IsTrue(solver.Factor(matrix));
            solver.Solve(x);
            Assert.AreEqual(3, x[0], 1e-14);
            Assert.AreEqual(5, x[1], 1e-14);
        }
    }

    [TestMethod]
    [DataRow(1, 2, 2, 4)]
    [DataRow(0.1, 0.7, 0.3, 2.1)]
    [DataRow(0, 0, 1, 1)]
    [DataRow(0, 1, 0, 1)]
    [DataRow(1, double.NaN, 0, 1)]
    [DataRow(double.PositiveInfinity, 0, 0, 1)]
    public void ABadMatrixIsRefusedAndLeavesNoTrace(double a, double b, double c, double d)
    {
        ILinearSolver solver = Dense(2);
        Assert.IsFalse(solver.Factor([a, b, c, d]));
        Assert.IsTrue(solver.Factor([2, 1, 1, 1]));
        double[] x = [4, 3];
        solver.Solve(x);
        CollectionAssert.AreEqual(new double[] { 1, 2 }, x);
    }

    [TestMethod]
    public void APatternWithNoFullMatchingIsSingular() =>
        Assert.IsFalse(Analyse(3, [(0, 0), (1, 0), (2, 1), (2, 2)]).Start().Factor([1, 2, 3, 4]));

    [TestMethod]
    public void AnEmptyMatrixHasAnEmptySolution()
    {
        ILinearSolver solver = Dense(0);
        Assert.IsTrue(solver.Factor([]));
        solver.Solve([]);
    }

    [TestMethod]
    public void ALongChainIsTriangularAndHasNoFill()
    {
        const int Size = 100_000;
        LuPattern pattern = Analyse(Size, [.. Enumerable.Range(0, (2 * Size) - 1).Select(i => (i / 2, (i + 1) / 2))]);
        Assert.HasCount(Size + 1, pattern.BlockStarts);
        Assert.AreEqual(0, pattern.Preferred!.Multiplications);
    }

    [TestMethod]
    public void ALongRingWithADenseRowAndColumnFillsLinearly()
    {
        const int Size = 100_000;
        var matrix = new Entries { [(0, 0)] = 3.0 * Size };
        for (int i = 1; i < Size; i++)
            (matrix[(i, i)], matrix[(i, 1 + (i % (Size - 1)))], matrix[(i, 0)], matrix[(0, i)]) = (3, -1, 1, -1);
        Assert.IsLessThan(8 * Size, SolveAndCheck(Size, matrix).Preferred!.Multiplications);
    }

    [TestMethod]
    public void AGridFillsLessThanHalfOfItsBand()
    {
        const int Side = 40;
        var matrix = new Entries();
        for (int i = 0; i < Side * Side; i++)
        {
            matrix[(i, i)] = 4.1;
            foreach (int j in new[] { i % Side > 0 ? i - 1 : -1, i - Side }.Where(j => j >= 0))
                (matrix[(i, j)], matrix[(j, i)]) = (-1.5, -0.5);
        }

        Assert.IsLessThan(Side * Side * Side, SolveAndCheck(Side * Side, matrix).Preferred!.Columns.Length);
    }

    [TestMethod]
    public void RefactoringAllocatesNothingEvenAfterAChangeOfPivots()
    {
        ILinearSolver solver = Dense(3);
        double[] matrix = [0, 1, 2, 3, 0, 4, 5, 6, 0], x = [1, 2, 3];
        solver.Factor(matrix);
        solver.Solve(x);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 10; i++)
        {
            matrix[1] += 0.1;
            solver.Factor(matrix);
            solver.Solve(x);
        }

        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private static ILinearSolver Dense(int size) => Analyse(size, [.. Enumerable.Range(0, size * size).Select(i => (i / size, i % size))]).Start();

    private static LuPattern Analyse(int size, (int Row, int Column)[] places)
    {
        int[] starts = new int[size + 1];
        for (int i = 0; i < places.Length; i++)
            starts[places[i].Row + 1] = i + 1;
        return LuPattern.Analyse(size, starts, [.. places.Select(at => at.Column)]);
    }

    private static LuPattern SolveAndCheck(int size, Entries matrix)
    {
        var places = matrix.Keys.Order().ToArray();
        double[] values = [.. places.Select(at => matrix[at])], b = Draw(size, new Random(2).NextDouble), x = [.. b];
        LuPattern pattern = Analyse(size, places);
        ILinearSolver solver = pattern.Start();
        Assert.IsTrue(solver.Factor(values));
        solver.Solve(x);
        Assert.IsLessThan(1e-13, BackwardError(places, values, x, b));
        return pattern;
    }

    private static double BackwardError((int Row, int Column)[] places, double[] values, double[] x, double[] b)
    {
        double[] residual = [.. b], norm = new double[b.Length];
        for (int i = 0; i < places.Length; i++)
        {
            residual[places[i].Row] -= values[i] * x[places[i].Column];
            norm[places[i].Row] += Math.Abs(values[i]);
        }

        Assert.IsTrue(x.All(double.IsFinite));
        return residual.Max(Math.Abs) / (norm.Max() * x.Max(Math.Abs));
    }
}
