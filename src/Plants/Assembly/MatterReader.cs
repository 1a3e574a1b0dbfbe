using Flowsheet.Binding;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;

namespace Flowsheet.Assembly;

/// <summary>Reads <c>fluid</c> and its components into a medium. It is the only place that chooses among the kinds of fluid.</summary>
internal static class MatterReader
{
    // In Pa*s, at room temperature.
    private const double ViscosityOfWater = 1e-3;
    private const double ViscosityOfAir = 1.8e-5;

    private static readonly Field Model = Field.Choice(
        "model",
        "Solutes in a solvent, a liquid made of the components, or an isothermal gas.",
        DiluteSolution.Model,
        LiquidMixture.Model,
        IsothermalGas.Model);

    private static readonly Field Density =
        new("density", "kg/m^3", "Of a liquid; for a mixture it may use mass_fraction.A.")
        {
            Default = "1000 kg/m^3",
            Range = FieldRange.Positive,
        };
    private static readonly Field Viscosity =
        new("viscosity", "Pa*s", "For pipes with a roughness; by default 1 mPa*s, or 0.018 mPa*s for a gas.")
        {
            Range = FieldRange.Positive,
        };
    private static readonly Field HeatCapacity =
        new("heat_capacity", "J/(kg*K)", "Of a liquid. Giving it turns energy balances on.") { Range = FieldRange.Positive };
    private static readonly Field Temperature = new("temperature", "K", "Of a gas.") { Range = FieldRange.Positive };
    private static readonly Field Attraction = new("a", "Pa*m^6/mol^2", "The attraction.") { Range = FieldRange.NonNegative };
    private static readonly Field Covolume = new("b", "m^3/mol", "The excluded volume.") { Range = FieldRange.NonNegative };
    private static readonly Field RealGas = Field.Group("van_der_waals", "Of a gas that is not ideal.", Attraction, Covolume);

    public static Field Components => ComponentReader.Section;

    public static Field FluidSection { get; } =
        Field.Group("fluid", "What flows.", Model, Density, Viscosity, HeatCapacity, Temperature, RealGas);

    public static Medium Read(YamlSetting file, List<Member> units)
    {
        YamlSetting fluid = file[FluidSection];
        string model = fluid[Model].Word();
        List<Component> components = new ComponentReader(model, units).Read(file[Components]);
        if (model != DiluteSolution.Model && components.Count == 0)
        {
            fluid[Model].Error($"A {model} is made of its components, but there are none.", "List them under 'components'.");
            components.Add(new Component("", 0, IsByMass: false, MolarMass: 1, Density: 1));
        }

        Expr? viscosity = fluid[Viscosity].ValueIfGiven();
        Medium medium = model switch
        {
            IsothermalGas.Model =>
                new IsothermalGas(
                    file.Scope.Build.Model,
                    components,
                    fluid[Temperature].Value(),
                    ReadRealGas(fluid),
                    viscosity ?? ViscosityOfAir),
            LiquidMixture.Model =>
                new LiquidMixture(
                    components,
                    MixtureDensity(fluid, components),
                    fluid[HeatCapacity].ValueIfGiven(),
                    viscosity ?? ViscosityOfWater),
            _ => new DiluteSolution(components, fluid[Density].Value(), fluid[HeatCapacity].ValueIfGiven(), viscosity ?? ViscosityOfWater),
        };
        fluid.ReportUnused();

        bool volumesAdd = model == LiquidMixture.Model && !fluid[Density].IsGiven;
        if (!volumesAdd && components.Exists(component => component.Density is not null))
            file[Components].Warning(
                "A component's 'density' has no effect here. It counts only in a mixture that has no 'density' of its own.");
        return medium;
    }

    /// <summary>Warns of what the file says of the whole plant and no unit has asked for. Call it once the network is written.</summary>
    public static void WarnOfUnused(YamlSetting file, PlantContext context)
    {
        if (file[FluidSection][Viscosity] is { IsGiven: true } viscosity && !context.Medium.IsViscosityUsed)
            viscosity.Warning("This viscosity has no effect, since no pipe has a 'roughness'.");
        if (file[FileFormat.Gravity] is { IsGiven: true } gravity && !context.Hydrostatics.IsGravityUsed)
            gravity.Warning("This gravity has no effect, since nothing in the plant depends on the weight of a liquid.");
    }

    private static VanDerWaals ReadRealGas(YamlSetting fluid) =>
        fluid[RealGas].IsGiven ? new VanDerWaals(fluid[RealGas][Attraction].Value(), fluid[RealGas][Covolume].Value()) : default;

    private static Func<State, Expr> MixtureDensity(YamlSetting fluid, List<Component> components)
    {
        if (fluid[Density].IsGiven) return DensityByFormula(fluid[Density], components);
        if (components.Find(component => component.Density is null) is { } lacking)
            fluid.Missing($"a 'density', or else each component needs one ({lacking.Name} has none)");

        // The volumes add: 1 / rho = sum(w / rho_i).
        return state => 1 / Formula.Sum(components.Select(component => state[component.Quantity] / (component.Density ?? 1)));
    }

    private static Func<State, Expr> DensityByFormula(YamlSetting written, List<Component> components)
    {
        EquationSystem model = written.Scope.Build.Model;
        var pattern = new LiquidMixture(components, density: _ => 1, heatCapacity: null, viscosity: 1);
        var fractions = new State(pattern, [.. components.Select(_ => model.Add(Role.Work, model.Time.Origin).Value)]);
        Readout? Fraction(string name) =>
            name.Contains("_fraction.", StringComparison.Ordinal) ? StateVariables.Read(fractions, name) : null;

        Expr density = written.Formula(Fraction);
        Expr DensityOf(State state)
        {
            if (density.Number is not null) return density;
            var substitution = new Substitution(model.Graph);
            for (int k = 0; k < components.Count; k++) substitution.Put(fractions[k], state[k]);
            return substitution.Apply(density);
        }

        Expr ofEqualFractions = DensityOf(pattern.Default);
        if (!model.IsFixed(ofEqualFractions)) written.Error("A mixture's density may depend only on its fractions and on parameters.");
        else if (!(model.ValueAsWritten(ofEqualFractions) > 0))
            written.Error("The density must be above 0, but is not for equal fractions.");
        return DensityOf;
    }
}
