using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units.Media;

/// <summary>A liquid that is made of its components. The basis is mass.</summary>
/// <param name="components">What it is made of.</param>
/// <param name="density">As a function of their mass fractions.</param>
/// <param name="heatCapacity">Per kilogram.</param>
/// <param name="viscosity">The dynamic viscosity.</param>
internal sealed class LiquidMixture(IReadOnlyList<Component> components, Func<State, Expr> density, Expr? heatCapacity, Expr viscosity)
    : Medium(components, heatCapacity, viscosity, firstComponent: 0)
{
    public const string Model = "mixture";

    public override string Name => Model;

    public override Traits Traits => Traits.Liquid;

    public override string CompositionKey => "mass_fraction";

    public override Dimension FlowDimension => Dimension.VolumeFlow;

    public override string BasisUnit => "kg";

    public override Expr CountPerHeld(Component component) => 1 / (component.MassOfOne ?? 1);

    public override Expr? MassPerBasis(State state) => 1;

    public override Expr? MolesPerBasis(State state)
    {
        if (!AllHaveMolarMass) return null;
        return Formula.Sum(Components, component => state[component.Quantity] / component.MolarMass!.Value);
    }

    public override Expr? BasisPerVolume(State state) => density(state);

    public override Expr ShownPerBasis(State state) => 1 / density(state);
}
