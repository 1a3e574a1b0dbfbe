using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Plants.Running;

/// <summary>Each method, on problems with published answers.</summary>
[TestClass]
public sealed class MethodTests
{
    // Bequette, 'Process Dynamics', table 4.2: explicit Euler oscillates at a step of 6, implicit Euler does not.
    [TestMethod]
    public void EulersMethodsMatchThePrintedTable()
    {
        const string Yaml = """
            parameters: {tau: 5 s}
            units:
              model: {type: equations, variables: {x: 4 m}, equations: [der(x) = -x / tau]}
            simulation: {end: 24 s, every: 6 s}
            outputs: {x: model.x}
            """;
        Run(Yaml).Has("x", [4, 1.2048, 0.3629, 0.1093, 0.0329], within: 6e-5);
        Run(Yaml, "simulation.method=euler", "simulation.step=6 s").Has("x", [4, -0.8, 0.16, -0.032, 0.0064], within: 6e-5);
        Run(Yaml, "simulation.method=implicit-euler", "simulation.step=6 s").Has("x", [4, 1.8182, 0.8264, 0.3757, 0.1708], within: 6e-5);
    }
}
