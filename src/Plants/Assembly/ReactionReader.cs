using Flowsheet.Binding;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Assembly;

/// <summary>Reads one reaction into a pattern, whose local variables are placeholders.</summary>
internal sealed class ReactionReader(YamlSetting reaction, Site site)
{
    private const double MassAgreement = 1e-3;

    private static readonly Field Written = new("equation", FieldKind.Text, "Such as '2 A -> B' or 'A <=> C'.");
    private static readonly Field Stoichiometry = Field.Map("stoichiometry", "The coefficient of each component; it may carry a unit.", new Field("", FieldKind.Number, ""));
    private static readonly Field Rate = new("rate", FieldKind.Number, "Per volume; a component's name is its concentration.") { Varies = true };
    private static readonly Field Forward = new("k", FieldKind.Number, "The constant of mass action.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Backward = new("k_reverse", FieldKind.Number, "The same, for the way back.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Activation = new("activation_energy", "J/mol", "Makes k an Arrhenius factor.");
    private static readonly Field ActivationBack = new("activation_energy_reverse", "J/mol", "Makes k_reverse one.");
    private static readonly Field Enthalpy = new("enthalpy", FieldKind.Number, "The heat of reaction for one unit of the rate; negative if it gives heat.");

    private static readonly Dimension PerVolumeAndTime = Dimension.None / Dimension.Volume / Dimension.Time;

    private readonly Dictionary<string, Expr> locals = [];
    private readonly Fluid fluid = site.Fluid;

    public static Field Section { get; } = Field.Map(
        "reactions", "Each reaction by name.", Field.Group("", "", Written, Stoichiometry, Rate, Forward, Backward, Activation, ActivationBack, Enthalpy, FileFormat.Description));

    private bool Checks => reaction.Scope.Build.ChecksDimensions;

    public Reaction? Read()
    {
        Field? form = reaction.OneOf(needed: true, Written, Stoichiometry), law = reaction.OneOf(needed: true, Rate, Forward);
        reaction[FileFormat.Description].As(FileFormat.Description);
        if (form is null || law is null) return null;
        List<Part> parts = form == Written ? ReadEquation() : ReadTable();
        if (parts.Count == 0) return null;

        // What the rate counts: moles wherever molar masses let an equation mean them, or else what its first component is counted in.
        Part lead = parts.Find(part => part.Dimension is null or { IsNone: true }) ?? parts[0];
        bool inMoles = form == Written && parts.TrueForAll(part => part.Component.MolesInOne is not null);
        Dimension extent = inMoles ? Dimension.Amount : lead.Component.Amount / (lead.Dimension ?? Dimension.None);
        Expr rate = law == Forward ? MassAction(parts, ref extent) : Given(ref extent);

        var yields = new OrderedDictionary<Component, Expr>();
        foreach (Part part in parts) yields[part.Component] = yields.GetValueOrDefault(part.Component) + part.Coefficient * InOwnBasis(part, extent);
        CheckMass(yields, reaction[form]);
        List<(int, Expr)> held = [.. yields.Where(pair => pair.Value.Number != 0).Select(pair => (pair.Key.Quantity, pair.Value / fluid.PerHeld(pair.Key)))];
        if (reaction[Enthalpy].IsGiven)
        {
            Expr enthalpy = reaction[Enthalpy].Value(Dimension.Energy / extent);
            if (fluid.HasEnergy) held.Add((fluid.Energy, -enthalpy));
            else reaction[Enthalpy].Warning("This enthalpy has no effect, since the fluid has no 'heat_capacity'.");
        }

        reaction.ReportUnused();
        List<Component> Limits(int sign) => [.. yields.Where(pair => sign * site.Model.Nominal(pair.Value) < 0 && GoesOnWithout(pair.Key, rate, sign, law == Forward && form == Written)).Select(pair => pair.Key)];
        return new Reaction(reaction.Key, rate, locals, held, Limits(1), Limits(-1));
    }

    private List<Part> ReadEquation()
    {
        YamlSetting written = reaction[Written];
        if (written.Scalar() is not { } text || ReactionParser.Parse(text, reaction.Scope.Build.Diagnostics) is not { } syntax) return [];
        if (reaction[Forward].IsGiven && syntax.Reversible && !reaction[Backward].IsGiven) reaction.Missing("'k_reverse'", "Or write -> for a reaction that goes one way.");
        if (!syntax.Reversible && reaction[Backward].IsGiven) reaction[Backward].Error("'k_reverse' needs a reversible equation.", "Write <=> in place of ->.");
        List<Part> parts = [];
        foreach (var (term, sign) in syntax.Reactants.Select(term => (term, -1)).Concat(syntax.Products.Select(term => (term, 1))))
        {
            if (fluid.Named(term.Component) is { } component) parts.Add(new Part(component, sign * term.Coefficient, null, written));
            else reaction.Scope.Unknown(text.At.Shifted(term.Offset), $"There is no component '{term.Component}'.", term.Component, fluid.Components.Select(known => known.Name), "List it under 'components'.");
        }

        return parts.Count == syntax.Reactants.Count + syntax.Products.Count ? parts : [];
    }

    private List<Part> ReadTable()
    {
        if (reaction[Stoichiometry].Entries.Count == 0) reaction[Stoichiometry].Error("The stoichiometry names no component.");
        return [.. Composition.ByComponent(fluid, reaction[Stoichiometry]).Select(pair => new Part(pair.Component, pair.Setting.Value(), pair.Setting.Dimension, pair.Setting))];
    }

    private Expr Given(ref Dimension extent)
    {
        Dimension? found = null;
        Dimension usual = extent;
        Expr rate = Bind(Rate, value => Checked(Rate, value, found ??= value.Dimension / PerVolumeAndTime is { } own && (own == Dimension.Mass || own == Dimension.Amount) ? own : usual, PerVolumeAndTime));
        extent = found ?? usual;
        return rate;
    }

    /// <summary>k times each reactant's concentration to the power of its coefficient, less the same for the way back.</summary>
    private Expr MassAction(List<Part> parts, ref Dimension extent)
    {
        bool molar = extent == Dimension.Amount;
        Dimension counted = extent;
        bool isSettled = false;
        (Expr Product, Dimension Dimension) Concentrations(int side, bool inMoles)
        {
            (Expr product, Dimension dimension) = (1, Dimension.None);
            foreach (Part part in parts)
            {
                double order = side * site.Model.Nominal(part.Coefficient);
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
                if (!isSettled && value.Dimension * Concentrations(side, molar).Dimension != counted * PerVolumeAndTime && value.Dimension * Concentrations(side, false).Dimension == Dimension.Mass * PerVolumeAndTime)
                    (molar, counted) = (false, Dimension.Mass);
                isSettled = true;
                return Checked(constant, value, counted, PerVolumeAndTime / Concentrations(side, molar).Dimension);
            });
            Expr arrhenius = reaction[activation].IsGiven ? Exp(-reaction[activation].Value() / (Fluid.GasConstant * Local("temperature")!.Value)) : 1;
            return k * arrhenius * Concentrations(side, molar).Product;
        }

        Expr rate = Way(Forward, Activation, -1) - (reaction[Backward].IsGiven ? Way(Backward, ActivationBack, 1) : 0);
        extent = counted;
        return rate;
    }

    private Expr Checked(Field field, Typed value, Dimension extent, Dimension per) => reaction[field].Converted(value, [new Conversion(extent * per, 1)]);

    private Expr Bind(Field field, Func<Typed, Expr> check) => reaction[field].Formula(
        new Binder(reaction.Scope, reaction[field].At) { Locals = Local, LocalChoices = [.. fluid.Components.Select(component => component.Name), "temperature", "density"], SafeDivisor = SafeDivisor },
        check);

    private Readout? Local(string name)
    {
        if (fluid.Named(name) is not null && reaction.Scope.ParameterNamed(name) is { } clash)
            clash.Setting.Error($"'{name}' is a component too, so in a reaction's rate it could mean either.", "Rename the parameter.");
        string full = fluid.Named(name) is null ? name : $"concentration.{name}";
        if (full.StartsWith("amount.", StringComparison.Ordinal) || full == "mass") return null;
        if (fluid.Read(new Sample(fluid.Default) { Carrier = 1, Volume = 1, Temperature = 1 }, full) is not { } readout) return null;
        if (!locals.TryGetValue(full, out Expr placeholder)) locals[full] = placeholder = site.Model.Add(Role.Work, site.Model.Time.Origin).Value;
        return readout with { Value = placeholder, Dimension = Checks ? readout.Dimension : null };
    }

    /// <summary>A ratio of concentrations is taken as 0 where they are all 0.</summary>
    private Expr SafeDivisor(Expr divisor) => divisor.Number is null && With(divisor, name => name.Contains('.') ? 0 : null).Number == 0 ? If(Less(0, Abs(divisor)), divisor, 1) : divisor;

    private Expr With(Expr formula, Func<string, double?> valueOf)
    {
        var substitution = new Substitution(site.Model.Graph);
        foreach (var (name, placeholder) in locals)
            if (valueOf(name) is { } value) substitution.Put(placeholder, value);
        return substitution.Apply(formula);
    }

    /// <summary>Whether the rate can have this sign when the component is gone. Where the algebra cannot tell, trial values do.</summary>
    private bool GoesOnWithout(Component component, Expr rate, int sign, bool isMassAction)
    {
        bool IsGone(string name) => name.EndsWith($".{component.Name}", StringComparison.Ordinal);
        if (isMassAction || With(rate, name => IsGone(name) ? 0 : null).Number == 0) return false;
        for (int trial = 0, turn = 0; trial < 7; trial++)
        {
            Expr value = With(rate, name => IsGone(name) ? 0 : name == "temperature" ? 300 + 50 * trial : name == "density" ? 1000 : Math.Pow(10, (++turn * 3 + trial) % 7 - (name.Contains("fraction") ? 7 : 3)));
            if (site.Model.IsFixed(value) ? sign * site.Model.Nominal(value) > 0 : sign > 0 || site.Model.Nominal(value) < 0) return true;
        }

        return false;
    }

    private Expr InOwnBasis(Part part, Dimension extent)
    {
        Dimension counted = extent * (part.Dimension ?? Dimension.None);
        if (counted == part.Component.Amount || part.Coefficient.Number == 0) return 1;
        if (part.Component.OtherBasis is var (other, factor) && counted == other) return factor;
        if (Checks)
        {
            string basis = part.Component.IsByMass ? "by mass" : "in moles";
            part.Setting.Error(
                $"{part.Component.Name} is counted {basis}, but this reaction changes it in {counted}.",
                $"Set its 'basis' or give it a 'molar_mass' under 'components', or give its coefficient in {part.Component.Amount / extent} under 'stoichiometry'.");
        }

        return 1;
    }

    private void CheckMass(OrderedDictionary<Component, Expr> yields, YamlSetting at)
    {
        // Coefficients by mass in a dilute fluid are yields, which leave out the water, air and such that make up the difference.
        bool isDilute = fluid.Model == FluidModel.Dilute;
        if (yields.Keys.Any(component => isDilute ? component.MolarMass is null : component.MassOfOne is null)) return;
        double[] masses = [.. yields.Select(pair => site.Model.Nominal(pair.Value * pair.Key.MassOfOne!.Value))];
        double made = masses.Sum(), moved = masses.Sum(Math.Abs) / 2 + Math.Abs(made) / 2;
        if (!(Math.Abs(made) > MassAgreement * moved)) return;
        string message = FormattableString.Invariant($"The reaction {reaction.Key} does not conserve mass: it {(made > 0 ? "makes" : "loses")} {100 * Math.Abs(made) / moved:g3} % of what it turns over.");
        if (isDilute) at.Warning(message);
        else at.Error(message, "Check the coefficients and the molar masses.");
    }

    /// <summary>A component's place in a reaction; a reactant's coefficient is negative.</summary>
    private sealed record Part(Component Component, Expr Coefficient, Dimension? Dimension, Setting Setting);
}
