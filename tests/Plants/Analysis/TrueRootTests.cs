namespace Flowsheet.Tests.Plants.Analysis;

/// <summary>Every root is found, and nothing else. Values with no closed form are from SciPy's brentq.</summary>
[TestClass]
public class TrueRootTests : AnalysisTest
{
    [TestMethod]
    [DataRow("x: 2", "x * exp(-x) = 0", 0.0)]
    [DataRow("x: 40", "x * exp(-x^2) = 0", 0.0)]
    [DataRow("x: 3", "(x - 1) / (1 + x^4) = 0", 1.0)]
    [DataRow("x: 2", "(x - 1) * exp(-x^2) = 0", 1.0)]
    [DataRow("x: 2, y: 1", "x * exp(-x - y^2) = 0; y + y^3 = 2 + 0.1 * tanh(x)", 0.0)]
    public void AnAsymptoteIsPassedOverForTheRoot(string variables, string equations, double root)
    {
        Near([root], Outputs(Ask("steady", Equations(variables, equations)), "m.x"));
        Near([root], Outputs(Ask("steady", Equations(variables, equations), "--all"), "m.x"));
    }

    [TestMethod]
    [DataRow("x: 2", "exp(-x) = 0")]
    [DataRow("x: 2", "1 / (1 + x^2) = 0")]
    [DataRow("x: 2", "tanh(x) = 1")]
    [DataRow("x: 2", "1 / (x - 1) + 1 / (x - 1)^3 = 0")]
    [DataRow("x: {guess: 1.5707963267948966, min: 1, max: 2}", "tan(x) = 0")]
    [DataRow("x: 2, y: 1", "exp(-x - y^2) = 0; y + y^3 = 2 + 0.1 * tanh(x)")]
    public void AsymptotesAndPolesAreNoRoots(string variables, string equations)
    {
        Try("steady", Equations(variables, equations), "--all").Exits(3);
        Try("run", Equations(variables, equations, "simulation: {end: 1}")).Exits(3);
    }

    [TestMethod]
    [DataRow("x: 800", "exp(-x) = 0", "auto")]
    [DataRow("x: 30", "tanh(x) = 1", "auto")]
    [DataRow("x: 2, y: 1", "tanh(x + y) = 1; y^3 + y = 2 + 0.1 * tanh(x)", "auto")]
    [DataRow("x: 2", "tanh(x) = 1", "broyden")]
    [DataRow("x: {guess: 2, min: 1, max: 900}", "exp(-x) = 0", "brent")]
    public void AResidualThatIsRoundedToZeroIsNoRoot(string variables, string equations, string method) =>
        Assert.Contains("fades to zero", Try("steady", Equations(variables, equations), "--method", method).Exits(3).Error);

    [TestMethod]
    [DataRow("x^6 = 0", 0.0, 1e-6)]
    [DataRow("exp(-x) = 1e-20", 46.051701859880914, 1e-9)]
    [DataRow("max(0, x)^3 + min(0, x + 9)^3 = 0", -4.5, 4.501)]
    [DataRow("cos(x) = 1", 0.0, 1e-7)]
    [DataRow("x^2 - 6 * x + 9 = 0", 3.0, 1e-7)]
    [DataRow("max(0, x) + min(0, x + 1e-3) = 0", -5e-4, 5.1e-4)]
    public void ARootWhereTheResidualIsFlatStillCounts(string equation, double root, double within) =>
        Near([root], Outputs(Ask("steady", Equations("x: 1", equation)), "m.x"), absolute: within);

    [TestMethod]
    [DataRow("x: {guess: 1, min: 0.5, max: 8}", "tan(x) = x", new[] { 4.493409458, 7.725251837 })]
    [DataRow("x: {guess: 1, min: 0, max: 10}", "cos(x) = 0.3", new[] { 1.266103673, 5.017081634, 7.549288980 })]
    [DataRow("x: {guess: 3, min: -20, max: 20}", "sin(x) = x / 10", new[] { -8.423203932, -7.068174358, -2.852341894, 0, 2.852341894, 7.068174358, 8.423203932 })]
    [DataRow("x: {guess: 1, min: 0, max: 4}, y: {guess: 1, min: -4, max: 4}", "x^2 + y^2 = 4; y = 3 * sin(2 * x)", new[] { 0.357698833, 1.306192223, 1.738672955 })]
    [DataRow("x: {guess: 0, min: -5, max: 5}", "if(x > 1, x - 3, x + 1) = 0", new[] { -1.0, 3 })]
    [DataRow("x: {guess: 0, min: -5, max: 5}", "if(if(x > 0, x, -x) > 1, x^2 - 9, x - 0.5) = 0", new[] { -3, 0.5, 3 })]
    public void AllFindsEachRootOnce(string variables, string equations, double[] roots) =>
        Near(roots, Outputs(Ask("steady", Equations(variables, equations), "--all"), "m.x"), absolute: 1e-9);

    [TestMethod]
    public void AWaveInAnEquationHasItsFolds()
    {
        var result = Ask("steady", Equations("x: 1", "x + 2 * sin(x) = p", "parameters: {p: 0}"), "--vary", "p", "--from", "0", "--to", "6");
        Near([4 * Math.PI / 3 - Math.Sqrt(3), 2 * Math.PI / 3 + Math.Sqrt(3)], Numbers(result["folds"]));
    }

    [TestMethod]
    public void AWaveInAnEquationLeavesItOneUnknown() =>
        Near([Math.Acos(0.3)], Outputs(Ask("steady", Equations("x: {guess: 1, min: 0, max: 3}", "cos(x) = 0.3"), "--method", "brent"), "m.x"));
}
