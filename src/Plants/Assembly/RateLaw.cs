using Flowsheet.Binding;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Assembly;

/// <summary>Reads the rate of one reaction. An extent is what the rate counts: moles or mass.</summary>
internal sealed class RateLaw(YamlSetting reaction, PlantContext context)
{
    public static readonly Field Rate = new("rate", FieldKind.Number, "Per volume; a component's name is its concentration.") { Varies = true };
    public static readonly Field Forward = new("k", FieldKind.Number, "The constant of mass action.") { Range = FieldRange.NonNegative, Varies = true };
    public static readonly Field Backward = new("k_reverse", FieldKind.Number, "The same, for the way back.") { Range = FieldRange.NonNegative, Varies = true };
    public static readonly Field Activation = new("activation_energy", "J/mol", "Makes k an Arrhenius factor.");
    public static readonly Field ActivationBack = new("activation_energy_reverse", "J/mol", "Makes k_reverse one.");

    private static readonly Dimension PerVolumeAndTime = Dimension.None / Dimension.Volume / Dimension.Time;

    private readonly Medium medium = context.Medium;

    public static Field[] Fields => [Rate, Forward, Backward, Activation, ActivationBack];

    /// <summary>The placeholder of each local variable that the rate uses.</summary>
    public Dictionary<string, Expr> Locals { get; } = [];

    public Expr Given(ref Dimension extent)
    {
        Dimension? found = null;
        Dimension usual = extent;
        Expr rate = Bind(Rate, value =>
        {
            Dimension? own = value.Dimension / PerVolumeAndTime;
            found ??= own == Dimension.Mass || own == Dimension.Amount ? own : usual;
            return Checked(Rate, value, found.Value, PerVolumeAndTime);
        });
        extent = found ?? usual;
        return rate;
    }

    /// <summary>k times each reactant's concentration to the power of its coefficient, less the same for the way back.</summary>
    public Expr MassAction(List<ReactionPart> parts, ref Dimension extent)
    {
        bool molar = extent == Dimension.Amount;
        Dimension counted = extent;
        bool isSettled = false;
        (Expr Product, Dimension Dimension) Concentrations(int side, bool inMoles)
        {
            (Expr product, Dimension dimension) = (1, Dimension.None);
            foreach (ReactionPart part in parts)
            {
                double order = side * context.Model.ValueAsWritten(part.Coefficient);
                if (order <= 0) continue;
                bool converts = inMoles && part.Component is { IsByMass: true, MolarMass: not null };
                Expr c = Local(part.Component.Name)!.Value * (converts ? part.Component.MolesInOne!.Value : 1);
                product *= double.IsInteger(order) ? Pow(c, order) : If(Less(0, c), Pow(c, order), 0);
                dimension *= (converts ? Dimension.MolarConcentration : part.Component.Concentration).Pow(order);
            }

            return (product, dimension);
        }

        Expr Way(Field constant, Field activation, int side)
        {
            Expr k = Bind(constant, value =>
            {
                // A constant that fits only concentrations by mass makes the rate one by mass.
                bool Fits(bool inMoles, Dimension amount) => value.Dimension * Concentrations(side, inMoles).Dimension == amount * PerVolumeAndTime;
                if (!isSettled && !Fits(molar, counted) && Fits(false, Dimension.Mass)) (molar, counted) = (false, Dimension.Mass);
                isSettled = true;
                return Checked(constant, value, counted, PerVolumeAndTime / Concentrations(side, molar).Dimension);
            });
            Expr arrhenius = reaction[activation].IsGiven ? Exp(-reaction[activation].Value() / (Medium.GasConstant * Local("temperature")!.Value)) : 1;
            return k * arrhenius * Concentrations(side, molar).Product;
        }

        Expr rate = Way(Forward, Activation, -1) - (reaction[Backward].IsGiven ? Way(Backward, ActivationBack, 1) : 0);
        extent = counted;
        return rate;
    }

    private Expr Checked(Field field, Typed value, Dimension extent, Dimension per) =>
        reaction[field].Converted(value, [new Conversion(extent * per, 1)], isFormula: true);

    private Expr Bind(Field field, Func<Typed, Expr> check)
    {
        IEnumerable<string> choices = medium.Components.Select(component => component.Name).Concat(["temperature", "density"]);
        var binder = new Binder(reaction.Scope, reaction[field].At) { Locals = Local, LocalChoices = choices, SafeDivisor = SafeDivisor };
        return reaction[field].Formula(binder, check);
    }

    private Readout? Local(string name)
    {
        if (medium.Named(name) is not null && reaction.Scope.ParameterNamed(name) is { } clash)
            clash.Setting.Error($"'{name}' is a component too, so in a reaction's rate it could mean either.", "Rename the parameter.");
        string full = medium.Named(name) is null ? name : $"concentration.{name}";
        if (full.StartsWith("amount.", StringComparison.Ordinal) || full == "mass") return null;
        if (StateVariables.Read(medium.Default with { Amount = 1, RigidVolume = 1, HeldTemperature = 1 }, full) is not { } readout) return null;
        if (!Locals.TryGetValue(full, out Expr placeholder)) Locals[full] = placeholder = context.Model.Add(Role.Work, context.Model.Time.Origin).Value;
        return readout with { Value = placeholder, Dimension = reaction.Scope.Build.ChecksDimensions ? readout.Dimension : null };
    }

    /// <summary>A ratio of concentrations is taken as 0 where they are all 0.</summary>
    private Expr SafeDivisor(Expr divisor) =>
        divisor.Number is null && With(divisor, name => name.Contains('.') ? 0 : null).Number == 0 ? If(Less(0, Abs(divisor)), divisor, 1) : divisor;

    private Expr With(Expr formula, Func<string, double?> valueOf)
    {
        var substitution = new Substitution(context.Model.Graph);
        foreach (var (name, placeholder) in Locals)
            if (valueOf(name) is { } value) substitution.Put(placeholder, value);
        return substitution.Apply(formula);
    }

    /// <summary>Whether the rate can have this sign when the component is gone. Where the algebra cannot tell, trial values do.</summary>
    public bool GoesOnWithout(Component component, Expr rate, int sign)
    {
        bool IsGone(string name) => name.EndsWith($".{component.Name}", StringComparison.Ordinal);
        if (With(rate, name => IsGone(name) ? 0 : null).Number == 0) return false;
        for (int trial = 0, turn = 0; trial < 7; trial++)
        {
            Expr value = With(rate, name => IsGone(name) ? 0 : name switch
            {
                "temperature" => 300 + 50 * trial,
                "density" => 1000,
                // Seven decades, in another order for each name.
                _ => Math.Pow(10, (++turn * 3 + trial) % 7 - (name.Contains("fraction") ? 7 : 3)),
            });
            if (context.Model.IsFixed(value) ? sign * context.Model.ValueAsWritten(value) > 0 : sign > 0 || context.Model.ValueAsWritten(value) < 0) return true;
        }

        return false;
    }
}
