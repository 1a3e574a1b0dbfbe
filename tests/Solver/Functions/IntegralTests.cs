using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Tests.Solver.Functions;

[TestClass]
public sealed class IntegralTests : FunctionTestBase
{
    private Expr Sphere => Math.PI * X * (P - X);

    private Expr Drum => 2 * Sqrt(Max(0, X * (P - X)));

    [TestMethod]
    public void SmoothAreasAreExactFromTinyLevelsToHuge()
    {
        CheckBothWays(X * X, h => h * h * h / 3, 1e-40, 1e3);
        CheckBothWays(Math.PI * Exp(2 * X), h => Math.PI * Math.Exp(h) * Math.Sinh(h), 1e-40, 100);
        CheckBothWays(Pow(1 + 0.75 * X, 2), h => h + 0.75 * h * h + 0.1875 * h * h * h, 1e-12, 1e3);
        CheckBothWays(1 / Sqrt(X), h => 2 * Math.Sqrt(h), 1e-30, 1e3);
        CheckBothWays(2 + Expr.Make(Op.Sin, 5 * X), h => 2 * h + 0.4 * Math.Pow(Math.Sin(2.5 * h), 2), 1e-9, 1e3);
    }

    [TestMethod]
    [DataRow(1e-9)]
    [DataRow(2.0)]
    [DataRow(2.7)]
    [DataRow(1e3)]
    public void ClosedVesselsAreExactToTheTop(double d)
    {
        // The segment's area is d^2 (a - sin a) / 8 for the angle a, by its series where that would cancel.
        static double Excess(double a) =>
            a > 1 ? a - Math.Sin(a) : Enumerable.Range(1, 10).Reverse().Aggregate(0.0, (sum, k) => (1 - sum) * a * a / (2 * k * (2 * k + 1))) * a;
        CheckBothWays(Sphere, h => Math.PI * h * h * (d / 2 - h / 3), 1e-12 * d, 0.97 * d, d);
        CheckBothWays(Drum, h => d * d / 8 * Excess(4 * Math.Asin(Math.Sqrt(h / d))), 1e-12 * d, 0.99 * d, d);
        AssertClose(Math.PI * d * d * d / 6, At(Integral.Of(Sphere, X, U), d, d));
        AssertClose(Math.PI * d * d / 4, At(Integral.Of(Drum, X, U), d, d));
        AssertClose(d, At(Integral.Inverse(Sphere, X, U), Math.PI * d * d * d / 6, d), 1e-7);
        AssertClose(1.5 * d, At(Integral.Inverse(If(Above(X, P), P, Drum), X, U), (Math.PI / 4 + 0.5) * d * d, d));
    }

    [TestMethod]
    public void KinksJumpsAndNarrowLedgesAreFound()
    {
        CheckBothWays(Max(0.7, X), h => h < 0.7 ? 0.7 * h : 0.245 + h * h / 2, 0.5, 2);
        CheckBothWays(If(AtLeast(X, 1), 5, 2), h => h < 1 ? 2 * h : 5 * h - 3, 0.9, 1.1);
        CheckBothWays(1 + Expr.Make(Op.Whole, X), h => (Math.Floor(h) + 1) * (h - Math.Floor(h) / 2), 0.1, 300);
        CheckBothWays(If(Less(Abs(X - 1.3), 1e-6), 2, 1), h => h + 2e-6, 1.31, 5);
        CheckBothWays(Pow(Max(0, X - 1), 2), h => Math.Pow(h - 1, 3) / 3, 1.01, 5);
        AssertClose(1 + 1e-10, At(Integral.Inverse(Pow(Max(0, X - 1), 2), X, U), 1e-30 / 3));
    }

    [TestMethod]
    public void AnAreaThatCancelsIsAsExactAsItsFormula() =>
        CheckBothWays(P * P - Pow(P - X, 2), h => h * h * (1.3 - h / 3), 0.05, 2, 1.3);

    [TestMethod]
    public void UniformAreasAndNegativeLimitsWork()
    {
        Assert.AreEqual(6, At(Integral.Of(2, X, U), 3));
        Assert.AreEqual(1.5, At(Integral.Inverse(2, X, U), 3));
        Assert.AreEqual(0.75, At(Integral.Inverse(P * P, X, U), 3, 2));
        Assert.AreEqual(0, At(Integral.Inverse(P, X, U), -3, 2));
        Assert.AreEqual(0, At(Integral.Inverse(X * X, X, U), -3));
        Assert.AreEqual(0, At(Integral.Inverse(X * X, X, U), 0));
        AssertClose(Math.Exp(-2) - 1, At(Integral.Of(Exp(X), X, U), -2));
    }

    [TestMethod]
    public void WhatCannotBeReachedIsNaN()
    {
        Expr[] levels = [.. new[] { Sphere, Drum, Exp(-X), Sqrt(1 - X), -1 - X, 1 / X, -P, 0 * X, Ln(X) }.Select(area => Integral.Inverse(area, X, U))];
        foreach (Expr level in levels) Assert.AreEqual(double.NaN, At(level, 10, 1));
        Assert.AreEqual(double.NaN, At(Integral.Of(Sphere, X, U), 1.01, 1));
        Assert.AreEqual(double.NaN, At(Integral.Inverse(Sphere, X, U), 0.1, double.NaN));
        Assert.AreEqual(double.NaN, At(Integral.Inverse(1 + Expr.Make(Op.Whole, X), X, U), 1e30));
        foreach (double odd in new[] { double.NaN, double.PositiveInfinity })
        {
            Assert.AreEqual(double.NaN, At(Integral.Inverse(Exp(X), X, U), odd));
            Assert.AreEqual(double.NaN, At(Integral.Of(Exp(X), X, U), odd));
        }
    }

    [TestMethod]
    public void DerivativesOfTheLevelAreExact()
    {
        // h = ln(1 + p u) / p
        Expr level = Integral.Inverse(Exp(P * X), X, U), exact = Ln(1 + P * U) / P;
        foreach (Expr[] by in new Expr[][] { [U], [P], [U, U], [U, P], [P, P], [P, U, P], [P, P, P] })
            AssertClose(At(D(exact, by), 3, 0.7), At(D(level, by), 3, 0.7), 1e-12);
        Assert.AreEqual(1, At(D(level, U), 0, 0.7));
        Assert.AreEqual(0, At(D(level, U), -1, 0.7));
        Assert.AreEqual(0, At(D(Integral.Inverse(X * X, X, U), U), 0));
    }

    [TestMethod]
    public void DerivativesCountMovingJumpsAndKinks()
    {
        (Expr Area, Expr Volume)[] cases =
        [
            (If(Above(X * X, P), X * X, P * X), (U * U * U - Pow(P, 1.5)) / 3 + P * P / 2),
            (Max(P * P, X), Pow(P, 4) / 2 + U * U / 2),
            (Expr.Make(Op.Whole, X / P), 2 * U - 3 * P),
        ];
        foreach (var (area, volume) in cases)
        {
            foreach (Expr[] by in new Expr[][] { [P], [P, P], [P, P, P], [U, P] })
                Assert.AreEqual(At(D(volume, by), 3, 1.3), At(D(Integral.Of(area, X, U), by), 3, 1.3), 1e-12);
        }
    }

    [TestMethod]
    public void DerivativesPassOverTheTopOfADrum()
    {
        // V = pi p^2 / 4 + p (u - p). The derivative of the area is infinite at the top, which halves the digits that doubles can give.
        Expr volume = Integral.Of(If(Above(X, P), P, Drum), X, U);
        AssertClose(Math.PI * 1.3 / 2 + 3 - 2.6, At(D(volume, P), 3, 1.3), 1e-7);
    }

    [TestMethod]
    public void ArgumentsThatKeepChangingAllocateNothing()
    {
        var level = Start(Integral.Inverse(P * X * X, X, U));
        for (int i = 1; i < 4; i++) level(9, i);
        long before = GC.GetAllocatedBytesForCurrentThread();
        double last = level(9, 4) + level(9, 1) * level(9, 27);
        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
        AssertClose(Math.Cbrt(6.75) + 3, last);
    }

    [TestMethod]
    public void BitsDoNotDependOnTheOrderOfCallsOrOnThreads()
    {
        var random = new Random(1);
        double[] volumes = [.. Enumerable.Range(0, 400).Select(_ => Math.Exp(100 * random.NextDouble() - 90))];
        Expr level = Integral.Inverse(Max(Sphere, 0.1 * X), X, U);
        var changing = Start(level);
        changing(1, 3);
        changing(1e-3, 4);
        double[] expected = [.. volumes.Select(volume => changing(volume, 2))];
        Parallel.For(0, 4, thread =>
        {
            var run = Start(level);
            int[] order = [.. Enumerable.Range(0, volumes.Length)];
            new Random(thread).Shuffle(order);
            foreach (int i in order) Assert.AreEqual(expected[i], run(volumes[i], 2));
        });
    }

    [TestMethod]
    public void LikeTanksShareOneCall() =>
        Assert.AreEqual(0, (Integral.Inverse(Sphere, X, U) - Integral.Inverse(Sphere, X, U)).Number);

    [TestMethod]
    public void TypicalSizesFollowTheShape()
    {
        AssertClose(9, NominalOf(Integral.Of(X * X, X, U), 3));
        AssertClose(3, NominalOf(Integral.Inverse(X * X, X, U), 9));
    }

    private void CheckBothWays(Expr area, Func<double, double> volumeAt, double from, double to, double p = 0)
    {
        Func<double, double, double> volume = Start(Integral.Of(area, X, U)), level = Start(Integral.Inverse(area, X, U));
        for (int i = 0; i <= 500; i++)
        {
            double h = i % 2 == 0 ? from * Math.Pow(to / from, i / 500.0) : from + (to - from) * i / 500;
            AssertClose(volumeAt(h), volume(h, p));
            AssertClose(h, level(volumeAt(h), p));
        }
    }
}
