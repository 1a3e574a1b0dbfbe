using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Matter;

/// <summary>Solutes that take no room in a carrier liquid of constant density.</summary>
internal sealed class Dilute(IReadOnlyList<Component> components, Expr density, Expr? heatCapacity)
    : Fluid(FluidModel.Dilute, components, heatCapacity * density)
{
    public override Expr PerHeld(Component component) => 1;

    public override Expr MassPerCarrier(Expr[] content) => density;

    public override Expr? CarrierPerVolume(Sample sample) => 1;
}

/// <summary>A liquid that is made of its components, with a density that follows from their mass fractions.</summary>
internal sealed class Mixture(IReadOnlyList<Component> components, Func<Expr[], Expr> density, Expr? heatCapacity)
    : Fluid(FluidModel.Mixture, components, heatCapacity)
{
    public override Expr PerHeld(Component component) => 1 / (component.MassOfOne ?? 1);

    public override Expr MassPerCarrier(Expr[] content) => 1;

    public override Expr? CarrierPerVolume(Sample sample) => density(sample.Content);
}

/// <summary>An isothermal gas: p = c R T / (1 - b c) - a c^2 at molar density c, which is ideal for a = b = 0.</summary>
internal sealed class Gas(IReadOnlyList<Component> components, Expr temperature, Expr attraction, Expr covolume) : Fluid(FluidModel.Gas, components, null)
{
    public Expr Pressure(Expr molarDensity) =>
        molarDensity * GasConstant * temperature / (1 - covolume * molarDensity) - attraction * molarDensity * molarDensity;

    /// <summary>The root on the gas branch.</summary>
    public Expr MolarDensity(EquationSystem model, Expr pressure)
    {
        Expr ideal = pressure / (GasConstant * temperature);
        if (attraction.Number == 0 && covolume.Number == 0) return ideal;
        // In x = c / (1 - b c) there is no pole, and the search starts under the root.
        Expr x = model.Add(Role.Work, model.Time.Origin).Value;
        Expr root = Root.Of(Pressure(x / (1 + covolume * x)) - pressure, x, ideal);
        return root / (1 + covolume * root);
    }

    public override Expr PerHeld(Component component) => 1 / (component.MolesInOne ?? 1);

    public override Expr MassPerCarrier(Expr[] content) => Sum(Components.Select(component => content[component.Quantity] * (component.MolarMass ?? 1)));

    public override Expr? CarrierPerVolume(Sample sample) => sample.Carrier / sample.Volume;

    protected override Expr? TemperatureOf(Sample sample) => temperature;
}
