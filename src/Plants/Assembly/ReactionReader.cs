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
    /// <summary>
    /// Molar masses are often given to four figures, so a sound equation may miss by this part of its mass.
    /// </summary>
    private const double MassTolerance = 1e-3;

    private static readonly Field Equation = new("equation", FieldKind.Text, "Such as '2 A -> B' or 'A <=> C'.");

    private static readonly Field Stoichiometry = Field.Map("stoichiometry",
        "The coefficient of each component; it may carry a unit.", new Field("", FieldKind.Number, ""));

    private static readonly Field Enthalpy =
        new("enthalpy", FieldKind.Number, "The heat of reaction for one unit of the rate; negative if it gives heat.");

    private readonly Medium medium = context.Medium;

    public static Field Section { get; } = Field.Map("reactions", "Each reaction by name.",
        Field.Group("", "", [Equation, Stoichiometry, .. RateLaw.Fields, Enthalpy, FileFormat.Description]));

    public Reaction Read()
    {
        Field? form = reaction.OneOf(needed: true, Equation, Stoichiometry);
        Field? kinetics = reaction.OneOf(needed: true, RateLaw.Rate, RateLaw.Forward);
        reaction.AcceptLabel(FileFormat.Description);
        if (form is null || kinetics is null) return Reaction.Faulty(reaction.Key);
        List<ReactionPart> parts = form == Equation ? ReadEquation() : ReadStoichiometry();
        if (parts.Count == 0) return Reaction.Faulty(reaction.Key);

        var law = new RateLaw(reaction, context, UsualExtent(parts, form));
        Expr rate = kinetics == RateLaw.Forward ? law.MassAction(parts) : law.Given();
        OrderedDictionary<Component, Expr> yields = Yields(parts, law.Extent);
        CheckMass(yields, reaction[form]);
        List<(int, Expr)> changes = ChangesInHoldup(yields, law.Extent);
        reaction.ReportUnused();

        // Mass action stops by itself when a reactant is gone.
        bool isMassActionOfEquation = kinetics == RateLaw.Forward && form == Equation;
        bool mayGoOn = !isMassActionOfEquation && !reaction[kinetics].Is("free");
        List<Component> Limiting(int sign) =>
            mayGoOn ? [.. Consumed(yields, sign).Where(component => law.GoesOnWithout(component, rate, sign))] : [];

        return new Reaction(reaction.Key, rate, law.Locals, changes, Limiting(1), Limiting(-1));
    }

    /// <summary>
    /// Moles wherever molar masses let an equation mean them, or else what its first component is counted in.
    /// </summary>
    private static Dimension UsualExtent(List<ReactionPart> parts, Field form)
    {
        if (form == Equation && parts.TrueForAll(part => part.Component.MolesInOne is not null)) return Dimension.Amount;
        ReactionPart leading = parts.Find(part => part.Dimension is null or { IsNone: true }) ?? parts[0];
        return leading.Component.Amount / (leading.Dimension ?? Dimension.None);
    }

    /// <summary>What one unit of the rate makes of each component, in that component's own basis.</summary>
    private OrderedDictionary<Component, Expr> Yields(List<ReactionPart> parts, Dimension extent)
    {
        OrderedDictionary<Component, Expr> yields = [];
        foreach (ReactionPart part in parts)
            yields[part.Component] = yields.GetValueOrDefault(part.Component) + part.Coefficient * InOwnBasis(part, extent);
        return yields;
    }

    /// <summary>What one unit of the rate adds to each quantity that a vessel holds, its energy too.</summary>
    private List<(int Quantity, Expr Change)> ChangesInHoldup(OrderedDictionary<Component, Expr> yields, Dimension extent)
    {
        List<(int Quantity, Expr Change)> changes = [];
        foreach (var (component, made) in yields)
            if (made.Number != 0) changes.Add((component.Quantity, made / medium.CountPerHeld(component)));
        if (!reaction[Enthalpy].IsGiven) return changes;

        Expr enthalpy = reaction[Enthalpy].Value(Dimension.Energy / extent);
        if (medium.HasEnergy) changes.Add((medium.Energy, -enthalpy));
        else reaction[Enthalpy].Warning("This enthalpy has no effect, since the fluid has no 'heat_capacity'.");
        return changes;
    }

    /// <summary>The components that a rate of this sign uses up.</summary>
    private IEnumerable<Component> Consumed(OrderedDictionary<Component, Expr> yields, int sign) =>
        yields.Keys.Where(component => sign * context.Model.ValueAsWritten(yields[component]) < 0);

    /// <summary>Empty after an error.</summary>
    private List<ReactionPart> ReadEquation()
    {
        YamlSetting written = reaction[Equation];
        if (written.Scalar() is not { } text) return [];
        if (ReactionParser.Parse(text, reaction.Scope.Build.Diagnostics) is not { } syntax) return [];
        CheckWayBack(syntax.Reversible);

        List<ReactionPart> parts = [];
        foreach (ReactionTerm reactant in syntax.Reactants) Add(reactant, -reactant.Coefficient);
        foreach (ReactionTerm product in syntax.Products) Add(product, product.Coefficient);
        return parts.Count == syntax.Reactants.Count + syntax.Products.Count ? parts : [];

        void Add(ReactionTerm term, double coefficient)
        {
            if (medium.Named(term.Component) is { } component)
            {
                parts.Add(new ReactionPart(component, coefficient, null, written));
                return;
            }

            reaction.Scope.Unknown(text.At.Shifted(term.Offset), $"There is no component '{term.Component}'.",
                term.Component, medium.Components.Select(known => known.Name), "List it under 'components'.");
        }
    }

    private void CheckWayBack(bool isReversible)
    {
        YamlSetting backward = reaction[RateLaw.Backward];
        if (isReversible && reaction[RateLaw.Forward].IsGiven && !backward.IsGiven)
            reaction.Missing("'k_reverse'", "Or write -> for a reaction that goes one way.");
        if (!isReversible && backward.IsGiven)
            backward.Error("'k_reverse' needs a reversible equation.", "Write <=> in place of ->.");
    }

    private List<ReactionPart> ReadStoichiometry()
    {
        YamlSetting table = reaction[Stoichiometry];
        if (table.Entries.Count == 0) table.Error("The stoichiometry names no component.", "Write {A: -1, B: 1}.");
        return [.. Composition.ByComponent(medium, table)
            .Select(pair => new ReactionPart(pair.Component, pair.Setting.Value(), pair.Setting.Dimension, pair.Setting))];
    }

    /// <summary>The factor from what the reaction counts to what the component is counted in.</summary>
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
                "Give it a 'basis' or a 'molar_mass', "
                + $"or write its coefficient in {part.Component.Amount / extent} under 'stoichiometry'.");
        }

        return 1;
    }

    private void CheckMass(OrderedDictionary<Component, Expr> yields, YamlSetting at)
    {
        // Coefficients by mass in a dilute fluid are yields, which leave out the water, air and such that make up
        // the difference.
        bool isDilute = medium.Traits.HasFlag(Traits.Solutes);
        if (yields.Keys.Any(component => isDilute ? component.MolarMass is null : component.MassOfOne is null)) return;

        double[] masses = [.. yields.Select(pair => context.Model.ValueAsWritten(pair.Value * pair.Key.MassOfOne!.Value))];
        double made = masses.Where(mass => mass > 0).Sum();
        double used = -masses.Where(mass => mass < 0).Sum();
        double shareMissing = Math.Abs(made - used) / Math.Max(made, used);
        if (!(shareMissing > MassTolerance)) return;

        string change = made > used ? "makes" : "loses";
        string message = FormattableString.Invariant(
            $"The reaction {reaction.Key} does not conserve mass: it {change} {100 * shareMissing:g3} % of what it turns over.");
        if (isDilute) at.Warning(message);
        else at.Error(message, "Check the coefficients and the molar masses.");
    }
}

/// <summary>A component's place in a reaction; a reactant's coefficient is negative.</summary>
internal sealed record ReactionPart(Component Component, Expr Coefficient, Dimension? Dimension, Setting Setting);
