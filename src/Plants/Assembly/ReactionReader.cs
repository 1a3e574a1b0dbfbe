using Flowsheet.Binding;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;

namespace Flowsheet.Assembly;

/// <summary>Reads one reaction into a pattern, whose local variables are placeholders.</summary>
internal sealed class ReactionReader(YamlSetting reaction, PlantContext context)
{
    private const double MassAgreement = 1e-3;

    private static readonly Field Written = new("equation", FieldKind.Text, "Such as '2 A -> B' or 'A <=> C'.");
    private static readonly Field Stoichiometry =
        Field.Map("stoichiometry", "The coefficient of each component; it may carry a unit.", new Field("", FieldKind.Number, ""));
    private static readonly Field Enthalpy = new("enthalpy", FieldKind.Number, "The heat of reaction for one unit of the rate; negative if it gives heat.");

    private readonly Medium medium = context.Medium;

    public static Field Section { get; } = Field.Map(
        "reactions", "Each reaction by name.", Field.Group("", "", [Written, Stoichiometry, .. RateLaw.Fields, Enthalpy, FileFormat.Description]));

    public Reaction Read()
    {
        Field? form = reaction.OneOf(needed: true, Written, Stoichiometry), key = reaction.OneOf(needed: true, RateLaw.Rate, RateLaw.Forward);
        reaction.AcceptLabel(FileFormat.Description);
        if (form is null || key is null) return Reaction.Faulty(reaction.Key);
        List<ReactionPart> parts = form == Written ? ReadEquation() : ReadTable();
        if (parts.Count == 0) return Reaction.Faulty(reaction.Key);

        // What the rate counts: moles wherever molar masses let an equation mean them, or else what its first component is counted in.
        ReactionPart lead = parts.Find(part => part.Dimension is null or { IsNone: true }) ?? parts[0];
        bool inMoles = form == Written && parts.TrueForAll(part => part.Component.MolesInOne is not null);
        Dimension extent = inMoles ? Dimension.Amount : lead.Component.Amount / (lead.Dimension ?? Dimension.None);
        var law = new RateLaw(reaction, context);
        Expr rate = key == RateLaw.Forward ? law.MassAction(parts, ref extent) : law.Given(ref extent);

        var yields = new OrderedDictionary<Component, Expr>();
        foreach (ReactionPart part in parts) yields[part.Component] = yields.GetValueOrDefault(part.Component) + part.Coefficient * InOwnBasis(part, extent);
        CheckMass(yields, reaction[form]);
        List<(int, Expr)> held = [.. yields.Where(pair => pair.Value.Number != 0).Select(pair => (pair.Key.Quantity, pair.Value / medium.CountPerHeld(pair.Key)))];
        if (reaction[Enthalpy].IsGiven)
        {
            Expr enthalpy = reaction[Enthalpy].Value(Dimension.Energy / extent);
            if (medium.HasEnergy) held.Add((medium.Energy, -enthalpy));
            else reaction[Enthalpy].Warning("This enthalpy has no effect, since the fluid has no 'heat_capacity'.");
        }

        reaction.ReportUnused();
        // Mass action stops by itself when a reactant is gone.
        bool mayGoOn = (key == RateLaw.Rate || form == Stoichiometry) && !reaction[key].Is("free");
        List<Component> Limiting(int sign) =>
            [.. yields.Keys.Where(component => mayGoOn && sign * context.Model.ValueAsWritten(yields[component]) < 0 && law.GoesOnWithout(component, rate, sign))];
        return new Reaction(reaction.Key, rate, law.Locals, held, Limiting(1), Limiting(-1));
    }

    private List<ReactionPart> ReadEquation()
    {
        YamlSetting written = reaction[Written];
        if (written.Scalar() is not { } text || ReactionParser.Parse(text, reaction.Scope.Build.Diagnostics) is not { } syntax) return [];
        if (reaction[RateLaw.Forward].IsGiven && syntax.Reversible && !reaction[RateLaw.Backward].IsGiven)
            reaction.Missing("'k_reverse'", "Or write -> for a reaction that goes one way.");
        if (!syntax.Reversible && reaction[RateLaw.Backward].IsGiven)
            reaction[RateLaw.Backward].Error("'k_reverse' needs a reversible equation.", "Write <=> in place of ->.");
        List<ReactionPart> parts = [];
        foreach (var (term, sign) in syntax.Reactants.Select(term => (term, -1)).Concat(syntax.Products.Select(term => (term, 1))))
        {
            if (medium.Named(term.Component) is { } component) parts.Add(new ReactionPart(component, sign * term.Coefficient, null, written));
            else
                reaction.Scope.Unknown(text.At.Shifted(term.Offset), $"There is no component '{term.Component}'.", term.Component,
                    medium.Components.Select(known => known.Name), "List it under 'components'.");
        }

        return parts.Count == syntax.Reactants.Count + syntax.Products.Count ? parts : [];
    }

    private List<ReactionPart> ReadTable()
    {
        if (reaction[Stoichiometry].Entries.Count == 0) reaction[Stoichiometry].Error("The stoichiometry names no component.", "Write {A: -1, B: 1}.");
        return [.. Composition.ByComponent(medium, reaction[Stoichiometry])
            .Select(pair => new ReactionPart(pair.Component, pair.Setting.Value(), pair.Setting.Dimension, pair.Setting))];
    }

    private Expr InOwnBasis(ReactionPart part, Dimension extent)
    {
        Dimension counted = extent * (part.Dimension ?? Dimension.None);
        if (counted == part.Component.Amount || part.Coefficient.Number == 0) return 1;
        if (part.Component.OtherBasis is var (other, factor) && counted == other) return factor;
        if (reaction.Scope.Build.ChecksDimensions)
        {
            string basis = part.Component.IsByMass ? "by mass" : "in moles";
            part.Setting.Error(
                $"{part.Component.Name} is counted {basis}, but this reaction changes it in {counted}.",
                $"Give it a 'basis' or a 'molar_mass', or write its coefficient in {part.Component.Amount / extent} under 'stoichiometry'.");
        }

        return 1;
    }

    private void CheckMass(OrderedDictionary<Component, Expr> yields, YamlSetting at)
    {
        // Coefficients by mass in a dilute fluid are yields, which leave out the water, air and such that make up the difference.
        bool isDilute = medium.Traits.HasFlag(Traits.Solutes);
        if (yields.Keys.Any(component => isDilute ? component.MolarMass is null : component.MassOfOne is null)) return;
        double[] masses = [.. yields.Select(pair => context.Model.ValueAsWritten(pair.Value * pair.Key.MassOfOne!.Value))];
        double made = masses.Sum(), moved = masses.Sum(Math.Abs) / 2 + Math.Abs(made) / 2;
        if (!(Math.Abs(made) > MassAgreement * moved)) return;
        var (change, share) = (made > 0 ? "makes" : "loses", 100 * Math.Abs(made) / moved);
        string message = FormattableString.Invariant($"The reaction {reaction.Key} does not conserve mass: it {change} {share:g3} % of what it turns over.");
        if (isDilute) at.Warning(message);
        else at.Error(message, "Check the coefficients and the molar masses.");
    }
}

/// <summary>A component's place in a reaction; a reactant's coefficient is negative.</summary>
internal sealed record ReactionPart(Component Component, Expr Coefficient, Dimension? Dimension, Setting Setting);
