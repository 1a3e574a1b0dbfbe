using Flowsheet.Binding;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Assembly;

/// <summary>Reads the rate of one reaction.</summary>
/// <param name="reaction">Its keys.</param>
/// <param name="context">The plant.</param>
/// <param name="usualExtent">What the rate counts, unless its own dimension says otherwise.</param>
internal sealed class RateLaw(YamlSetting reaction, PlantContext context, Dimension usualExtent)
{
    public static readonly Field Rate =
        new("rate", FieldKind.Number, "Per volume; a component's name is its concentration.") { Varies = true };

    public static readonly Field Forward =
        new("k", FieldKind.Number, "The constant of mass action.") { Range = FieldRange.NonNegative, Varies = true };

    public static readonly Field Backward =
        new("k_reverse", FieldKind.Number, "The same, for the way back.") { Range = FieldRange.NonNegative, Varies = true };

    public static readonly Field Activation = new("activation_energy", "J/mol", "Makes k an Arrhenius factor.");
    public static readonly Field ActivationBack = new("activation_energy_reverse", "J/mol", "Makes k_reverse one.");

    // The sign of the coefficients on each side of the equation.
    private const int Reactants = -1;
    private const int Products = 1;

    /// <summary>Trial concentrations span this many decades, and there is one trial for each.</summary>
    private const int Decades = 7;

    private static readonly Dimension PerVolumeAndTime = Dimension.None / Dimension.Volume / Dimension.Time;

    private readonly Medium medium = context.Medium;

    /// <summary>
    /// A formula may be checked again once all units are written, but only its first reading chooses the extent.
    /// </summary>
    private bool isExtentSettled;

    public static Field[] Fields => [Rate, Forward, Backward, Activation, ActivationBack];

    /// <summary>What the rate counts: moles or mass. It is settled once the rate has been read.</summary>
    public Dimension Extent { get; private set; } = usualExtent;

    /// <summary>The placeholder of each local variable that the rate uses.</summary>
    public Dictionary<string, Expr> Locals { get; } = [];

    public Expr Given() => Bind(Rate, value =>
    {
        Dimension? own = value.Dimension / PerVolumeAndTime;
        if (!isExtentSettled && (own == Dimension.Mass || own == Dimension.Amount)) Extent = own.Value;
        isExtentSettled = true;
        return Checked(Rate, value, PerVolumeAndTime);
    });

    /// <summary>
    /// k times each reactant's concentration to the power of its coefficient, less the same for the way back.
    /// </summary>
    public Expr MassAction(List<ReactionPart> parts)
    {
        Expr forward = OneWay(parts, Reactants, Forward, Activation);
        return forward - (reaction[Backward].IsGiven ? OneWay(parts, Products, Backward, ActivationBack) : 0);
    }

    /// <summary>
    /// Whether the rate can have this sign when the component is gone. Where the algebra cannot tell, trial values do.
    /// </summary>
    public bool GoesOnWithout(Component component, Expr rate, int sign)
    {
        bool IsGone(string name) => name.EndsWith($".{component.Name}", StringComparison.Ordinal);

        if (With(rate, name => IsGone(name) ? 0 : null).Number == 0) return false;
        int turn = 0;
        for (int trial = 0; trial < Decades; trial++)
        {
            Expr value = With(rate, name => IsGone(name) ? 0 : TrialValue(name, trial, ref turn));
            // A rate that also depends on time or on other units is taken to be able to run forward.
            if (sign > 0 && !context.Model.IsFixed(value)) return true;
            if (sign * context.Model.ValueAsWritten(value) > 0) return true;
        }

        return false;
    }

    /// <summary>A likely value in SI. Each composition passes through the decades in an order of its own.</summary>
    private static double TrialValue(string name, int trial, ref int turn)
    {
        if (name == "temperature") return 300 + 50 * trial;
        if (name == "density") return 1000;

        // Fractions from 1e-7 to 0.1, and concentrations from 1e-3 to 1000.
        int lowestDecade = name.Contains("fraction") ? -7 : -3;
        turn++;
        return Math.Pow(10, lowestDecade + (3 * turn + trial) % Decades);
    }

    private Expr OneWay(List<ReactionPart> parts, int side, Field constant, Field activation)
    {
        Expr k = Bind(constant, value =>
        {
            // A constant that fits only concentrations by mass makes the rate one by mass.
            bool Fits(Dimension extent) =>
                value.Dimension * Concentrations(parts, side, extent).Dimension == extent * PerVolumeAndTime;

            if (!isExtentSettled && !Fits(Extent) && Fits(Dimension.Mass)) Extent = Dimension.Mass;
            isExtentSettled = true;
            return Checked(constant, value, PerVolumeAndTime / Concentrations(parts, side, Extent).Dimension);
        });
        return k * Arrhenius(reaction[activation]) * Concentrations(parts, side, Extent).Product;
    }

    private Expr Arrhenius(YamlSetting energy) =>
        energy.IsGiven ? Exp(-energy.Value() / (Medium.GasConstant * Local("temperature")!.Value)) : 1;

    /// <summary>The product of one side's concentrations, each to the power of its coefficient.</summary>
    private (Expr Product, Dimension Dimension) Concentrations(List<ReactionPart> parts, int side, Dimension extent)
    {
        Expr product = 1;
        Dimension dimension = Dimension.None;
        foreach (ReactionPart part in parts)
        {
            double order = side * context.Model.ValueAsWritten(part.Coefficient);
            if (order <= 0) continue;
            bool convertsToMoles = extent == Dimension.Amount && part.Component is { IsByMass: true, MolarMass: not null };
            Expr c = Local(part.Component.Name)!.Value * (convertsToMoles ? part.Component.MolesInOne!.Value : 1);
            product *= double.IsInteger(order) ? Pow(c, order) : If(Less(0, c), Pow(c, order), 0);
            dimension *= (convertsToMoles ? Dimension.MolarConcentration : part.Component.Concentration).Pow(order);
        }

        return (product, dimension);
    }

    private Expr Checked(Field field, Typed value, Dimension perExtent) =>
        reaction[field].Converted(value, [new Conversion(Extent * perExtent, 1)], isFormula: true);

    private Expr Bind(Field field, Func<Typed, Expr> check)
    {
        var binder = new Binder(reaction.Scope, reaction[field].At)
        {
            Locals = Local,
            LocalChoices = medium.Components.Select(component => component.Name).Concat(["temperature", "density"]),
            SafeDivisor = SafeDivisor,
        };
        return reaction[field].Formula(binder, check);
    }

    /// <summary>A variable of the place where the reaction runs. A component's name is its concentration.</summary>
    private Readout? Local(string name)
    {
        bool isComponent = medium.Named(name) is not null;
        if (isComponent && reaction.Scope.ParameterNamed(name) is { } clash)
        {
            clash.Setting.Error($"'{name}' is a component too, so in a reaction's rate it could mean either.",
                "Rename the parameter.");
        }

        string variable = isComponent ? $"concentration.{name}" : name;
        bool dependsOnSize = variable == "mass" || variable.StartsWith("amount.", StringComparison.Ordinal);
        if (dependsOnSize) return null;

        // Any state serves, since only the variable's dimension and component are kept.
        var anyState = medium.Default with { Amount = 1, RigidVolume = 1, HeldTemperature = 1 };
        if (StateVariables.Read(anyState, variable) is not { } readout) return null;
        if (!Locals.TryGetValue(variable, out Expr placeholder))
        {
            placeholder = context.Model.Add(Role.Work, context.Model.Time.Origin).Value;
            Locals[variable] = placeholder;
        }

        Dimension? dimension = reaction.Scope.Build.ChecksDimensions ? readout.Dimension : null;
        return readout with { Value = placeholder, Dimension = dimension };
    }

    /// <summary>A ratio of concentrations is taken as 0 where they are all 0.</summary>
    private Expr SafeDivisor(Expr divisor)
    {
        static bool IsComposition(string name) => name.Contains('.');

        if (divisor.Number is not null) return divisor;
        bool vanishes = With(divisor, name => IsComposition(name) ? 0 : null).Number == 0;
        return vanishes ? If(Less(0, Abs(divisor)), divisor, 1) : divisor;
    }

    /// <summary>The formula with numbers in place of some of its local variables.</summary>
    private Expr With(Expr formula, Func<string, double?> valueOf)
    {
        var substitution = new Substitution(context.Model.Graph);
        foreach (var (name, placeholder) in Locals)
            if (valueOf(name) is { } value) substitution.Put(placeholder, value);
        return substitution.Apply(formula);
    }
}
