using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Tests.Solver.Functions;

[TestClass]
public sealed class RootTests : FunctionTestBase
{
    [TestMethod]
    public void RootsAreFoundToRoundOffFromAnyScale()
    {
        var root = Start(Root.Of(X * X - U, X, P));
        foreach (double scale in new[] { 0, 1e-12, 1, 1e12, double.NaN })
            for (double u = 1e-200; u < 1e60; u *= 1234.5) AssertClose(Math.Sqrt(u), root(u, scale), 1e-15);
    }

    [TestMethod]
    public void AwkwardBodiesAreSolved()
    {
        AssertClose(7, At(Root.Of(Max(-1, Min(X - U, 1)), X, 1), 7), 1e-15);
        AssertClose(3 + Math.Sqrt(10), At(Root.Of(X * X - 6 * X - U, X, 1), 1), 1e-15);
        AssertClose(2, At(Root.Of(Pow(X - U, 9), X, 1), 2), 1e-14);
        AssertClose(0.99, At(Root.Of(U - Sqrt(1 - X), X, 50), 0.1), 1e-15);
        AssertClose(Math.Exp(-30), At(Root.Of(Ln(X) + U, X, 1), 30), 1e-14);
        AssertClose(3, At(Root.Of(If(Above(X, U), 1, -1), X, 1), 3), 1e-15);
    }

    [TestMethod]
    public void VanDerWaalsIsSolvedFromBeyondItsPole()
    {
        const double a = 0.137, b = 3.87e-5, rt = 2494, density = 18000;
        double pressure = density * rt / (1 - b * density) - a * density * density;
        AssertClose(density, At(Root.Of(X * rt / (1 - b * X) - a * X * X - U, X, U / rt), pressure), 1e-14);
    }

    [TestMethod]
    public void NoRootIsZeroOrNaN()
    {
        Expr root = Root.Of(Expr.Make(Op.Tanh, X) - U, X, 1);
        Assert.AreEqual(0, At(root, -1));
        Assert.AreEqual(0, At(D(root, U), -1));
        Assert.AreEqual(double.NaN, At(root, 2));
        Assert.AreEqual(double.NaN, At(root, double.NaN));
        Assert.AreEqual(double.NaN, At(Root.Of(-1 - Sqrt(1 - X), X, 1), 0));
        Assert.AreEqual(0, At(Root.Of(1, X, 1), 0));
        Assert.AreEqual(double.NaN, At(Root.Of(-1, X, 1), 0));
    }

    [TestMethod]
    public void DerivativesAreExact()
    {
        Expr root = Root.Of(X * X + 2 * P * X - Exp(U), X, U), exact = Sqrt(P * P + Exp(U)) - P;
        foreach (Expr[] by in new Expr[][] { [U], [P], [U, P], [P, P, U] })
            AssertClose(At(D(exact, by), 1.5, 0.7), At(D(root, by), 1.5, 0.7));
    }

    [TestMethod]
    public void ABodyMayCallOtherFunctions()
    {
        Expr root = Root.Of(Integral.Of(P * X * X, X, X) - U, X, 1);
        AssertClose(3, At(root, 18, 2));
        AssertClose(-0.5, At(D(root, P), 18, 2));
    }

    [TestMethod]
    public void TheTypicalSizeIsTheScale() => Assert.AreEqual(0.02, NominalOf(Root.Of(X - U, X, 0.02), 0.02, 5));
}
