using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Equations with no answer or many, and ones whose structure misleads.</summary>
[TestClass]
public sealed class EquationFaultTests
{
    [TestMethod]
    [DataRow("x: 1", "x^2 = cos(t)", Math.PI / 2)]
    [DataRow("x: 1, y: 0", "x^2 = 1 - t; der(y) = x", 1.0)]
    [DataRow("x: 1, y: 0", "x^2 = (t - 2)^2 - 0.0004; der(y) = 1", 1.98)]
    [DataRow("x: 1, y: 1", "x^2 + y^2 = 2 - t; x^3 + x = y^3 + y", 2.0)]
    [DataRow("x: 1", "exp(-x) = 1 - t", 1.0)]
    public void ARunStopsWhereTheRootEnds(string variables, string equations, double end) =>
        IsNear(end, Attempt(Model(variables, equations)).Ends(RunStatus.Failed, "no solution", "m.x").EndTime);

    [TestMethod]
    public void ARootThatNothingReadsMustExistToo()
    {
        string yaml = Model("x: 1, y: 0", "x^2 = cos(t); der(y) = 1", end: 6) + "\noutputs: [m.y]";
        IsNear(Math.PI / 2, Attempt(yaml).Ends(RunStatus.Failed, "m.x").EndTime);
    }

    [TestMethod]
    [DataRow("x: 1, y: 1", "0.1 * x + 0.2 * y = 0.3; 0.3 * x + 0.6 * y = 0.9")]
    [DataRow("x: 1, y: 1", "0.1 * x + 0.2 * y = 0.3; 0.3 * x + 0.6 * y = 1")]
    [DataRow("x: 1, y: 2", "x * y = 1 + t; ln(x) + ln(y) = ln(1 + t)")]
    [DataRow("x: 1, y: 2", "x + y = t; (x - y) * (x + y - t) = 0")]
    [DataRow("a: 1, b: 1, c: 1", "b = a * (0.3 + t / 100); c = a * (0.7 - t / 100); a = b + c")]
    [DataRow("a: 1, b: 1", "der(a) - der(b) = 2 - a; der(b) - der(a) = a - 2")]
    public void DependentEquationsAreNamedBeforeAnyRow(string variables, string equations)
    {
        RunResult result = Attempt(Model(variables, equations)).Ends(RunStatus.Failed, [.. equations.Split("; "), "not independent"]);
        Assert.IsEmpty(result.Time);
    }

    [TestMethod]
    public void AnUnknownThatDropsOutIsAWarningUnlessItMovesAState()
    {
        const string Undefined = "max(0, 2 - t) * (x^3 + x - 2) = 0";
        Run(Model("x: 1, y: 0", $"{Undefined}; der(y) = 1")).Warns("many solutions");
        Attempt(Model("x: 1, y: 0", $"{Undefined}; der(y) = x")).Ends(RunStatus.Failed, "many solutions");
    }

    [TestMethod]
    public void AMultipleRootIsNoLossOfRank()
    {
        RunResult result = Run(Model("q: 1", "q * abs(q) = max(0, t - 2)"));
        Assert.IsEmpty(result.Follows("m.q", t => Math.Sqrt(Math.Max(0, t - 2))).Warnings);
    }

    /// <summary>Each has a + b = 2 hidden in it, and b = exp(-t / 2).</summary>
    [TestMethod]
    [DataRow("", "der(a) - der(b) = 2 - a; der(b) - der(a) = -b")]
    [DataRow("", "0.1 * der(a - b) = 0.1 * (2 - a); 0.3 * der(b) - 0.3 * der(a) = -0.3 * b")]
    [DataRow("", "(1 + a^2) * der(a - b) = (1 + a^2) * (2 - a); exp(t) * der(b - a) = -b * exp(t)")]
    [DataRow(", i: 0, k: 0", "der(a) = i; der(b) = k; i - k = 2 - a; k - i = -b")]
    public void ASingularMassMatrixIsReduced(string more, string equations) =>
        Run(Model("a: 1, b: 1" + more, equations))
            .Follows("m.a", t => 2 - Math.Exp(-t / 2))
            .Follows("m.b", t => Math.Exp(-t / 2))
            .TakesAtMost(300);

    /// <summary>The difference gives a + b = cos t, and with the derivative of that, a + 2 b = sin t.</summary>
    [TestMethod]
    public void AConstraintBehindAnotherIsFoundToo() =>
        Run(Model("a: 2, b: -1", "der(a) + der(b) + a + 2 * b = 0; der(a) + der(b) + 2 * a + 3 * b = cos(t)"))
            .Follows("m.b", t => Math.Sin(t) - Math.Cos(t));

    [TestMethod]
    public void InitialValuesMustMeetAHiddenConstraint() =>
        Refused(Model("a: 1, b: 0", "der(a) - der(b) = 2 - a; der(b) - der(a) = -b"), "contradicts the combination of");

    [TestMethod]
    public void AnInitialValueSettlesAStateThatHasOnlyAGuess()
    {
        RunResult result = Run(Model("h: {initial: 2}, V: {guess: 1}", "der(V) = -0.3 * h; V = 3 * h"));
        Assert.IsEmpty(result.Follows("m.h", t => 2 * Math.Exp(-t / 10)).Warnings);
    }

    [TestMethod]
    public void AnInitialValueThatCannotHoldIsAWarning()
    {
        const string Equations = "der(V) = -0.3 * h; V = 3 * h";
        Run(Model("h: {initial: 2}, V: 3", Equations)).Follows("m.h", t => Math.Exp(-t / 10)).Warns("m.h (line 5) does not start");
        Assert.IsEmpty(Run(Model("h: {initial: 1}, V: 3", Equations)).Warnings);
    }

    /// <summary>The flow is the less of what each valve allows. They change roles at 56.67 s, where both coefficients jump.</summary>
    [TestMethod]
    public void TwoRegulatorsWrittenAsConstraintsChangeRoles() =>
        Run("""
            units:
              supply: {type: source, head: {linear: {0 s: 90 m, 100 s: 60 m}}}
              before: {type: orifice, coefficient: 0.01 m^2.5/s}
              A: {type: junction}
              sustaining: {type: orifice, coefficient: free}
              B: {type: junction}
              reducing: {type: orifice, coefficient: free}
              C: {type: junction}
              after: {type: orifice, coefficient: 0.01 m^2.5/s}
              town: {type: sink, head: 20 m}
            streams: [supply -> before -> A -> sustaining -> B -> reducing -> C -> after -> town]
            constraints:
              - min((A.head - 58 m) / 58 m, 1 - sustaining.coefficient / 0.1 m^2.5/s) = 0
              - min((35 m - C.head) / 35 m, 1 - reducing.coefficient / 0.1 m^2.5/s) = 0
            simulation: {end: 100 s}
            outputs: {q: before.flow in m^3/s}
            """).Follows("q", t => 0.01 * Math.Sqrt(Math.Min(35 - 20, 90 - 0.3 * t - 58)));

    /// <summary>
    /// The cone follows the tank's level across a head of microns, where Rosenbrock alone needs 3600 steps. It is empty
    /// at the end, so the tank holds what both did, less what was pumped.
    /// </summary>
    [TestMethod]
    public void APointedConeThatFollowsATankDoesNotCrawl() =>
        Run("""
            units:
              cone: {type: tank, shape: cone, bottom_diameter: 0 m, top_diameter: 1.6 m, height: 4 m, elevation: 2 m,
                initial: {level: 0.5 m}}
              tank: {type: tank, area: 10 m^2, height: 3 m, elevation: 1 m, initial: {level: 1.5 m}}
              hole: {type: orifice, diameter: 72 mm}
              pump: {type: pump, flow: 4 L/s}
              drain: {type: sink}
            streams: [cone -> hole -> tank -> pump -> drain]
            simulation: {end: 2000 s}
            outputs: [tank.volume]
            """).EndsAt("tank.volume", 15 + Math.PI * 0.1 * 0.1 * 0.5 / 3 - 8).TakesAtMost(1500);

    /// <summary>Dry friction with no test for the solver to stop at: once at rest, x chatters about 0 for ever.</summary>
    [TestMethod]
    public void ARunThatStopsAdvancingEndsByItself()
    {
        RunResult result = Attempt(Model("x: 1", "der(x) = -x / (abs(x) + 1e-300)", end: 1e5));
        result.Ends(RunStatus.Failed, "too small ever to finish", "m.x").TakesAtMost(5000);
        IsNear(1, result.EndTime, 1e-3);
    }

    internal static string Model(string variables, string equations, double end = 4) => $$$"""
        check_dimensions: false
        units:
          m:
            type: equations
            variables: { {{{variables}}} }
            equations: ["{{{equations.Replace("; ", "\", \"")}}}"]
        simulation: {end: {{{end}}}}
        """;
}
