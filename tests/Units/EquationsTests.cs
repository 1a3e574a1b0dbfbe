using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units;

/// <summary>The user's own equations.</summary>
[TestClass]
public sealed class EquationsTests
{
    // The last of two lags is told to follow sin t: x2 = sin t, x1 = x2 + x2', u = x1 + x1' = 2 cos t. The constraint is differentiated
    // twice.
    [TestMethod]
    public void AnIndexThreeSystemIsDifferentiatedTwice()
    {
        const string Yaml = """
            check_dimensions: false
            units:
              model:
                type: equations
                variables: {x1: {guess: 0}, x2: {guess: 0}, u: {guess: 0}}
                equations:
                  - der(x1) = u - x1
                  - der(x2) = x1 - x2
                  - x2 = sin(t)
            simulation: {end: 2, every: 1}
            outputs: {u: model.u}
            """;
        Run(Yaml).Has("u", [2, 1.0806046, -0.8322937]);
    }

    // Bequette, 'Process Dynamics', chapter 4, exercise 1; independent Radau run. Not stiff, so no Jacobian is needed.
    [TestMethod]
    public void PredatorAndPreyNeedNoJacobian()
    {
        const string Yaml = """
            parameters: {rate: 1 1/d}
            units:
              pond:
                type: equations
                variables: {prey: 1.5, hunters: 0.75}
                equations:
                  - der(prey) = rate * (1 - hunters) * prey
                  - der(hunters) = -rate * (1 - prey) * hunters
            simulation: {end: 20 d, times: [5 d, 10 d, 20 d]}
            outputs: {prey: pond.prey}
            """;
        var run = Run(Yaml).Has("prey", [0.866232, 0.575066, 1.580032], within: 0.000158);
        Assert.IsLessThanOrEqualTo(5, run.Solver.Factorizations);
    }

    // Bequette, 'Process Dynamics', chapter 4, exercise 5: x1 depends only on the product k12 k21.
    [TestMethod]
    public void OneCompartmentDependsOnlyOnAProductOfRates()
    {
        const string Yaml = """
            parameters: {k12: 0.15 1/min, k21: 0.015 1/min^2 / k12}
            units:
              body:
                type: equations
                variables: {x1: 0 ug/kg, x2: 0 ug/kg}
                equations:
                  - der(x1) = -0.26 1/min * x1 + k21 * x2 + 5.2 ug/(kg*min)
                  - der(x2) = k12 * x1 - 0.094 1/min * x2
            simulation: {end: 60 min, times: [10 min, 60 min]}
            outputs: {x1: body.x1 in ug/kg, x2: body.x2 in ug/kg}
            """;
        Run(Yaml).Has("x1", [21.91098, 44.90446]).Has("x2", [15.079335, 66.74889]);
        Run(Yaml, "k12=0.075 1/min").Has("x1", [21.91098, 44.90446]).Has("x2", [7.539668, 33.374443]);
    }
}
