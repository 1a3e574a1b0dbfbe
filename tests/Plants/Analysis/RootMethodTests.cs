namespace Flowsheet.Tests.Plants.Analysis;

/// <summary>The examples are from chapter 3 of Bequette's "Process Dynamics".</summary>
[TestClass]
public class RootMethodTests : AnalysisTest
{
    private static readonly string Golden = Equations("x: {guess: 0.5, min: 0, max: 1}", "x = sqrt(1 - x)");

    private static readonly string Pair = Equations(
        "x1: {guess: -1, min: -5, max: 5}, x2: {guess: -1, min: -5, max: 5}", "x1 - 4 * x1^2 - x1 * x2 = 0; 2 * x2 - x2^2 + 3 * x1 * x2 = 0");

    [TestMethod]
    public void EveryMethodFindsTheGoldenSection()
    {
        foreach (string method in Flowsheet.Solver.Roots.RootMethods.Names)
        {
            var result = Ask("steady", Golden, "--method", method, "--trace");
            Near([(Math.Sqrt(5) - 1) / 2], Outputs(result, "m.x"));
            Assert.AreEqual(0.5, (double)result["states"][0]["trace"][0]["x"], method);
        }
    }

    [TestMethod]
    [DataRow("substitution", 0.7071, 0.5412, 0.6774)]
    [DataRow("bisection", 0.75, 0.625, 0.5625)]
    [DataRow("false-position", 0.5, 0.5858, 0.6084)]
    [DataRow("newton", 0.6213, 0.6180, 0.6180)]
    public void IteratesAreThoseOfTheTextbook(string method, double first, double second, double third) =>
        Near([first, second, third], Numbers(Ask("steady", Golden, "--method", method, "--trace")["states"][0]["trace"], point => point["x"])[1..4], absolute: 1e-4);

    [TestMethod]
    public void NewtonIteratesOnEveryVariableAsWritten() => Near(
        [-1, -0.5385, -0.3104, -0.2016, -0.1561, -0.1439], Numbers(Ask("steady", Pair, "--method", "newton", "--trace")["states"][0]["trace"], point => point["x1"])[..6], absolute: 1e-4);

    [TestMethod]
    public void AMethodThatFailsKeepsItsTraceAndTheDefaultDoesNotFail()
    {
        // From 0, Newton's method goes to 1 and back for ever.
        string cubic = Equations("x: 0", "x^3 - 2 * x + 2 = 0");
        Near([0, 1, 0, 1], Numbers(Try("steady", cubic, "--method", "newton", "--trace", "--json").Exits(3).Json["trace"], point => point["x"])[..4]);
        Near([-1.7692923542386314], Outputs(Ask("steady", cubic), "m.x"));
        Near([-1.7692923542386314], Outputs(Ask("steady", cubic, "--method", "homotopy"), "m.x"));
    }

    [TestMethod]
    public void AMethodThatDoesNotSuitSaysWhy()
    {
        Assert.Contains("is for one unknown", Try("steady", Pair, "--method", "brent").Exits(2).Error);
        Assert.Contains("'min'", Try("steady", Equations("x: 1", "x^2 = 2"), "--method", "bisection").Exits(2).Error);
        Assert.Contains("x = g(x)", Try("steady", Equations("x: 1", "x^2 = 2"), "--method", "substitution").Exits(2).Error);
        Assert.Contains("same sign", Try("steady", Equations("x: {guess: 1, min: -2, max: 2}", "x^2 = 2"), "--method", "brent").Exits(3).Error);
        Assert.Contains("pole", Try("steady", Equations("x: {guess: 1, min: 1, max: 2}", "tan(x) = 0"), "--method", "bisection").Exits(3).Error);
        Assert.Contains("'newton'", Try("steady", Golden, "--method", "newtn").Exits(2).Error);
    }

    [TestMethod]
    public void AllFindsEveryRootAndSaysThatItSearched()
    {
        Near([-1.0 / 7, 0, 0, 0.25], Outputs(Ask("steady", Pair, "--all"), "m.x1"));
        Near([1, 4], Outputs(Ask("steady", Equations("x: 3", "(x - 1)^2 * (x - 4) = 0"), "--all"), "m.x"));
        Near([-Math.Sqrt(1.1), 0, Math.Sqrt(1.1)], Outputs(Ask("steady", Equations("x: 1, y: 1", "der(x) = y - x; y^3 - y = 0.1 * x"), "--all"), "m.x"));
        Assert.Contains("not a proof", Try("steady", Pair, "--all").Exits(0).Out);
    }

    [TestMethod]
    public void AllFindsThreeStatesOfAReactor()
    {
        var result = Ask("steady", Exothermic, "--all");
        Near([324.4754434316, 350.00552869, 369.704913423], Outputs(result, "T"));
        CollectionAssert.AreEqual(new[] { true, false, false }, Stable(result));
    }

    [TestMethod]
    public void AllKeepsToWhatAClosedPlantHolds()
    {
        // With a + b = 1 the rate is -b (b - 0.2) (b - 0.8).
        var result = Ask("steady", Equations("b: {initial: 0.5, min: 0}, a: {initial: 0.5, min: 0}", "der(b) = a * b^2 - 0.16 * b; der(a) = 0.16 * b - a * b^2"), "--all");
        Near([0, 0.2, 0.8], Outputs(result, "m.b"));
        Near([1, 0.8, 0.2], Outputs(result, "m.a"));
    }
}
