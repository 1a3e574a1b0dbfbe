using static System.Math;
using static Flowsheet.Tests.Plants.Plants;

namespace Flowsheet.Tests.Units.Equipment;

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

    [TestMethod]
    public void ASolutionThatBlowsUpNamesItsUnitAndKeepsItsRows()
    {
        const string Yaml = """
            check_dimensions: false
            units:
              runaway: {type: equations, variables: {x: 1}, equations: [der(x) = x^2]}
            simulation: {end: 2, every: 0.25}
            outputs: {x: runaway.x}
            """;
        Attempt(Yaml).Ends(RunStatus.Failed, "runaway").Has("x", [1, 4 / 3.0, 2], at: [0, 0.25, 0.5]);
    }

    // y = sqrt(x) falls at 1 / (2 tau).
    [TestMethod]
    public void AnAlgebraicVariableIsFoundWithinItsBounds()
    {
        Run("""
            parameters: {tau: 5 s}
            units:
              model:
                type: equations
                variables: {x: 4 m, y: {guess: 1 m, min: 0, max: 9 m}}
                equations: ["der(x) = -y / tau", "y^2 = x * 1 m"]
            simulation: {end: 15 s, every: 3 s}
            outputs: {y: model.y}
            """)
            .Follows("y", t => 2 - t / 10);
    }

    [TestMethod]
    public void RatesMayBeImplicitAndCoupled()
    {
        Run("""
            check_dimensions: false
            units:
              m:
                type: equations
                variables: {x: 1, y: {initial: 0}, z: 0}
                equations: [der(x) + der(y) = 0, 2 * der(x) + der(y) + x = 0, der(z)^3 + der(z) = 10]
            simulation: {end: 2, every: 0.5}
            outputs: {y: m.y, z: m.z}
            """)
            .Follows("y", t => 1 - Exp(-t))
            .Follows("z", t => 2 * t);
    }

    // Released level with its pivot, it has a period of 4 K(1/2) sqrt(L / g), with K(1/2) = 1.854074677.
    [TestMethod]
    [DataRow("auto")]
    [DataRow("rosenbrock")]
    [DataRow("bdf")]
    public void APendulumKeepsItsLengthAndItsPeriod(string method)
    {
        const string Yaml = """
            units:
              bob:
                type: equations
                variables: {x: 1 m, y: 0 m, u: 0 m/s, v: 0 m/s, pull: 0 1/s^2}
                equations: [der(x) = u, der(y) = v, der(u) = -pull * x, der(v) = -pull * y - 1 m/s^2, x^2 + y^2 = 1 m^2]
            simulation: {end: 8 * 1.854074677 s, every: 1.854074677 s}
            outputs: {x: bob.x, length: sqrt(bob.x^2 + bob.y^2), pull: bob.pull}
            """;
        Attempt(Yaml, $"simulation.method={method}").Closes()
            .Has("x", [1, 0, -1, 0, 1, 0, -1, 0, 1], within: 2e-4)
            .Has("pull", [0, 3, 0, 3, 0, 3, 0, 3, 0], within: 6e-4)
            .Follows("length", _ => 1);
    }

    [TestMethod]
    [DataRow("-x^2", -4)]
    [DataRow("x**3^2 / 2^-1", 1024)]
    [DataRow("ln(exp(x)) + log10(50 * x) + sqrt(8 * x)", 8)]
    [DataRow("abs(-x) * sign(1 - x) + min(x, 1) + max(x, 3) + clamp(x, 5, 6)", 7)]
    [DataRow("sin(pi / x) + cos(pi * x) + tan(pi / (2 * x)) + tanh(ln(x))", 3.6)]
    [DataRow("floor(-x / 4) + mod(7, x + 1) + mod(-1, x + 1)", 2)]
    [DataRow("if(x >= 2 and not x > 2 or x < 0, 1, 5)", 1)]
    [DataRow("gas_constant * 1 mol*K/J", GasConstant)]
    public void EveryFunctionAndOperatorHasItsUsualMeaning(string formula, double value)
    {
        const string Yaml = """
            units:
              m: {type: equations, variables: {x: 2, y: 0}, equations: [der(x) = 0, "y = FORMULA"]}
            simulation: {end: 1 s}
            outputs: {y: m.y}
            """;
        Run(Yaml.Replace("FORMULA", formula)).EndsAt("y", value, within: 1e-12);
    }

    // A stirred tank that gives a quarter of its flow to a side outlet.
    [TestMethod]
    public void AUnitMayHaveSeveralPortsAndHoldEnergy()
    {
        Run("""
            fluid: {heat_capacity: 4 kJ/(kg*K)}
            units:
              cold: {type: source, flow: 1 L/s, temperature: 300 K}
              hot: {type: source, flow: 3 L/s, temperature: 340 K}
              own:
                type: equations
                inlets: [a, b]
                outlets: [main, side]
                variables: {T: 300 K}
                holds: {volume: 40 L, energy: 160 kJ/K * T}
                equations:
                  - 40 L * der(T) = a.flow * (a.temperature - T) + b.flow * (b.temperature - T)
                  - main.flow + side.flow = a.flow + b.flow
                  - main.flow = 3 * side.flow
                  - main.temperature = T
                  - side.temperature = T
              user: {type: sink}
              drain: {type: sink}
            streams: [cold -> own -> user, hot -> own.b, own.side -> drain]
            simulation: {end: 50 s, every: 10 s}
            outputs: {T: drain.temperature, q: user.flow in L/s}
            """)
            .Follows("T", t => 330 - 30 * Exp(-t / 10), within: 1e-3)
            .EndsAt("q", 3);
    }

    [TestMethod]
    public void AUnitMaySetTheFlowThatItDraws()
    {
        Run("""
            components: [dye]
            units:
              T: {type: tank, area: 1 m^2, initial: {level: 1 m, concentration: {dye: 2 g/L}}}
              law:
                type: equations
                inlets: [in]
                outlets: [out]
                equations: [in.flow = 0.01 m^2/s * T.level, out.flow = in.flow, out.concentration.dye = in.concentration.dye]
              drain: {type: sink}
            streams: [T -> law -> drain]
            simulation: {end: 300 s, every: 50 s}
            outputs: {out: drain.total.dye}
            """)
            .Follows("out", t => 2 - 2 * Exp(-t / 100));
    }

    [TestMethod]
    public void AUnitMayHandleAMixture()
    {
        Run("""
            components: {A: {basis: mass}, B: {basis: mass}}
            fluid: {model: mixture, density: 1000 kg/m^3}
            units:
              feed: {type: source, flow: 1 kg/s, mass_fraction: {A: 1}}
              own:
                type: equations
                inlets: [in]
                outlets: [out]
                variables: {w: 0}
                holds: {A: 10 kg * w, B: 10 kg * (1 - w)}
                equations: [10 L * der(w) = in.flow * (in.mass_fraction.A - w), out.flow = in.flow, out.mass_fraction.A = w, out.mass_fraction.B = 1 - w]
              drain: {type: sink}
            streams: [feed -> own -> drain]
            simulation: {end: 50 s, every: 10 s}
            outputs: {w: drain.mass_fraction.A}
            """)
            .Follows("w", t => 1 - Exp(-t / 10));
    }
}
