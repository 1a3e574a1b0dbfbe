using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Matter;

/// <summary>The content of a feed, or of a vessel at the start, as the user gave it.</summary>
/// <param name="Content">With defaults for what is left out.</param>
/// <param name="Given">For each quantity, the setting that gives it, or null.</param>
internal sealed record Composition(Expr[] Content, Setting?[] Given)
{
    public static readonly Field[] Fixed = Declare(varies: false);
    public static readonly Field[] Varying = Declare(varies: true);

    private const double FractionsSumWithin = 2e-3;

    public static Field Concentration => Fixed[0];

    public static Field Temperature => Fixed[3];

    /// <summary>Reads the members of a group that are among <see cref="Fixed"/> or <see cref="Varying"/>.</summary>
    public static Composition Read(Site site, Setting group)
    {
        Fluid fluid = site.Fluid;
        var read = new Composition([.. fluid.Default], new Setting?[fluid.Count]);
        if (group.OneOf(needed: false, Fixed[..3]) is { } kind)
        {
            if (kind == Concentration == (fluid.Model == FluidModel.Dilute))
            {
                if (kind == Concentration) read.ReadConcentrations(fluid, group[kind]);
                else read.ReadFractions(site, group[kind], byMass: kind == Fixed[1]);
            }
            else
            {
                string fix = $"Write '{fluid.UsualComposition}', or change 'fluid.model'.";
                group[kind].Error($"A {fluid.Model.ToString().ToLowerInvariant()} fluid is not given by '{kind.Name}'.", fix);
            }
        }

        if (group[Temperature] is { IsGiven: true } temperature)
        {
            Expr value = temperature.Value();
            if (fluid.HasEnergy) (read.Content[fluid.Energy], read.Given[fluid.Energy]) = (fluid.HeatPerCarrier * value, temperature);
            else temperature.Warning("This temperature has no effect, since the fluid has no 'heat_capacity'.");
        }

        for (int k = 0; k < fluid.Count; k++)
            if (read.Given[k] is not null) site.NoteContent(k, read.Content[k]);
        return read;
    }

    /// <summary>The ways to write a concentration of a component, each converted to its own basis.</summary>
    public static Conversion[] Concentrations(Component component) =>
        component.OtherBasis is var (amount, factor)
            ? [new(component.Concentration, 1), new(amount / Dimension.Volume, factor)]
            : [new(component.Concentration, 1)];

    /// <summary>Each entry of a map whose keys are components.</summary>
    public static IEnumerable<(Component Component, Setting Setting)> ByComponent(Fluid fluid, Setting map)
    {
        foreach (Setting entry in map.Entries)
        {
            if (fluid.Named(entry.Key) is { } component) yield return (component, entry);
            else entry.Unknown("component", fluid.Components.Select(known => known.Name));
        }
    }

    /// <summary>The key that is needed for this quantity and not given, if any. A concentration that is left out is zero.</summary>
    public string? Lacks(Fluid fluid, int quantity) =>
        Given[quantity] is not null ? null
        : quantity == fluid.Energy ? "'temperature'"
        : fluid.Model != FluidModel.Dilute && fluid.Components.Count > 1 ? $"'{fluid.UsualComposition}'"
        : null;

    public IEnumerable<string> Lacking(Fluid fluid) => Enumerable.Range(0, fluid.Count).Select(k => Lacks(fluid, k)).OfType<string>().Distinct();

    private static Field[] Declare(bool varies)
    {
        var concentration = new Field("", FieldKind.Number, "") { Range = FieldRange.NonNegative, Varies = varies };
        var fraction = new Field("", "", "") { Range = FieldRange.Fraction, Varies = varies };
        return
        [
            Field.Map("concentration", "Of each component, in a dilute fluid.", concentration),
            Field.Map("mass_fraction", "Of each component, in a mixture or gas.", fraction),
            Field.Map("mole_fraction", "Of each component, in a mixture or gas.", fraction),
            new Field("temperature", "K", "Needed if the fluid has a heat capacity.") { Range = FieldRange.Positive, Varies = varies },
        ];
    }

    private void ReadConcentrations(Fluid fluid, Setting map)
    {
        foreach (var (component, entry) in ByComponent(fluid, map))
            (Content[component.Quantity], Given[component.Quantity]) = (entry.Value(Concentrations(component)), entry);
    }

    private void ReadFractions(Site site, Setting map, bool byMass)
    {
        Fluid fluid = site.Fluid;
        bool converts = byMass != (fluid.Model == FluidModel.Mixture);
        if (converts && !fluid.AllHaveMolarMass)
            map.Error($"'{map.Key}' needs every component's molar mass.", $"Give each a 'molar_mass', or write '{fluid.UsualComposition}'.");
        Expr written = 0, total = 0;
        foreach (Component component in fluid.Components) (Content[component.Quantity], Given[component.Quantity]) = (0, map);
        foreach (var (component, entry) in ByComponent(fluid, map))
        {
            Expr fraction = entry.Value(), molarMass = component.MolarMass ?? 1;
            written += fraction;
            total += Content[component.Quantity] = !converts ? fraction : byMass ? fraction / molarMass : fraction * molarMass;
        }

        if (site.Model.IsFixed(written) && site.Model.ValueAsWritten(written) is var sum && Math.Abs(sum - 1) > FractionsSumWithin)
            map.Error(FormattableString.Invariant($"These fractions add up to {sum:g6}, not 1."), "A component that is left out counts as 0.");
        foreach (Component component in fluid.Components) Content[component.Quantity] /= Max(total, 1e-300);
    }
}
