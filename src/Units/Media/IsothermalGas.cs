using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Media;

/// <summary>The constants of van der Waals' equation; both 0 for an ideal gas.</summary>
internal readonly record struct VanDerWaals(Expr Attraction, Expr Covolume);

/// <summary>A gas at one temperature: p = c R T / (1 - b c) - a c^2, at the molar density c. The basis is moles.</summary>
internal sealed class IsothermalGas(
    EquationSystem model,
    IReadOnlyList<Component> components,
    Expr temperature,
    VanDerWaals real,
    Expr viscosity)
    : Medium(components, heatCapacity: null, viscosity, firstComponent: 0)
{
    public const string Model = "gas";

    public override string Name => Model;

    public override Traits Traits => Traits.Compressible;

    public override string CompositionKey => "mole_fraction";

    public override Dimension FlowDimension => Dimension.MolarFlow;

    public override string BasisUnit => "mol";

    private bool IsIdeal => real.Attraction.Number == 0 && real.Covolume.Number == 0;

    public override Expr CountPerHeld(Component component) => 1 / (component.MolesInOne ?? 1);

    public override Expr? MassPerBasis(State state)
    {
        if (!AllHaveMolarMass) return null;
        return Sum(Components, component => state[component.Quantity] * component.MolarMass!.Value);
    }

    public override Expr? MolesPerBasis(State state) => 1;

    public override Expr? BasisPerVolume(State state) =>
        state.Pressure is { } pressure ? MolarDensityAt(pressure) : state.Amount / state.RigidVolume;

    public override Expr ShownPerBasis(State state) => 1;

    public override Expr PressureAt(Expr basisPerVolume)
    {
        Expr c = basisPerVolume;
        return c * GasConstant * temperature / (1 - real.Covolume * c) - real.Attraction * c * c;
    }

    /// <summary>The air around the plant is taken to be at 1 atm at every height, so the gas inside must weigh nothing too.</summary>
    public override Expr? WeighedDensity(State state) => null;

    public override Expr? TemperatureOf(State state) => temperature;

    public override IEnumerable<(Expr Excess, string Clause)> LimitsOf(State state)
    {
        if (IsIdeal || state.BasisPerVolume is not { } c) yield break;
        Expr stiffness = GasConstant * temperature / Pow(1 - real.Covolume * c, 2) - 2 * real.Attraction * c;
        yield return (-stiffness, "is so dense that it would condense, where van der Waals' equation does not hold");
    }

    /// <summary>The root on the gas branch.</summary>
    private Expr MolarDensityAt(Expr pressure)
    {
        Expr ideal = pressure / (GasConstant * temperature);
        if (IsIdeal) return ideal;

        // In x = c / (1 - b c) there is no pole, and the search starts under the root.
        Expr x = model.Add(Role.Work, model.Time.Origin).Value;
        Expr root = Root.Of(PressureAt(x / (1 + real.Covolume * x)) - pressure, x, ideal);
        return root / (1 + real.Covolume * root);
    }
}
