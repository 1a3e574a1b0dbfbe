using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units.Media;

/// <summary>Solutes that take no room, in a liquid of constant density. The basis is volume.</summary>
/// <param name="components">The solutes.</param>
/// <param name="density">Of the liquid.</param>
/// <param name="heatCapacity">Per kilogram.</param>
/// <param name="viscosity">The dynamic viscosity.</param>
internal sealed class DiluteSolution(IReadOnlyList<Component> components, Expr density, Expr? heatCapacity, Expr viscosity)
    : Medium(components, heatCapacity * density, viscosity, firstComponent: 1)
{
    public const string Model = "dilute";

    public override string Name => Model;

    public override Traits Traits => Traits.Liquid | Traits.Solutes;

    public override string CompositionKey => "concentration";

    public override Dimension FlowDimension => Dimension.VolumeFlow;

    public override string BasisUnit => "m^3";

    public override Expr CountPerHeld(Component component) => 1;

    public override Expr? MassPerBasis(State state) => density;

    public override Expr? MolesPerBasis(State state) => null;

    public override Expr? BasisPerVolume(State state) => 1;

    public override Expr ShownPerBasis(State state) => 1;
}
