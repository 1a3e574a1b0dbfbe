using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>The state of a feed, or of a vessel at the start, as the user gave it.</summary>
internal sealed class Composition
{
    public static readonly Field[] Fixed = Declare(varies: false);
    public static readonly Field[] Varying = Declare(varies: true);

    /// <summary>Fractions that were rounded to three digits still add up to 1 within this.</summary>
    private const double FractionsSumWithin = 2e-3;

    private readonly Medium medium;
    private readonly Expr[] specific;
    private readonly Setting?[] given;

    private Composition(Medium medium)
    {
        this.medium = medium;
        specific = [.. medium.Default.Specific];
        given = new Setting?[medium.Count];
        State = new State(medium, specific);
    }

    public static Field Temperature => Fixed[3];

    /// <summary>With defaults for what is left out.</summary>
    public State State { get; }

    /// <summary>The keys that are needed and not given.</summary>
    public IEnumerable<string> Lacking => Enumerable.Range(0, medium.Count).Select(Lacks).OfType<string>().Distinct();

    private static Field Concentration => Fixed[0];

    private static Field MassFraction => Fixed[1];

    private static Field MoleFraction => Fixed[2];

    /// <summary>Reads the members of a group that are among <see cref="Fixed"/> or <see cref="Varying"/>.</summary>
    public static Composition Read(Unit unit, Setting group, Side? side = null)
    {
        side ??= unit.Side;
        var read = new Composition(side.Medium);
        if (group.OneOf(needed: false, Concentration, MassFraction, MoleFraction) is { } key) read.ReadComponents(unit, group[key], key);
        if (group[Temperature] is { IsGiven: true } temperature) read.ReadTemperature(temperature);

        for (int k = 0; k < read.given.Length; k++)
            if (read.given[k] is not null) side.Given.Add((k, read.specific[k]));
        return read;
    }

    /// <summary>
    /// The same for a pipe or an exchanger, where a temperature or fractions that are not given are those of what
    /// first arrives.
    /// </summary>
    public static Composition Primed(Unit unit, Setting group, List<FluidPort> inlets)
    {
        Composition read = Read(unit, group, inlets.FirstOrDefault()?.Side);
        if (inlets.Count == 0) return read;

        State arriving = Mixing.PlainMean(inlets);
        for (int k = 0; k < read.given.Length; k++)
        {
            if (read.Lacks(k) is null) continue;
            read.specific[k] = unit.Model.AtStart(arriving[k], read.specific[k], unit.About("initial content"));
            read.given[k] = group;
        }

        return read;
    }

    /// <summary>The ways to write a concentration of a component, each converted to its own count.</summary>
    public static Conversion[] Concentrations(Component component) =>
        component.OtherBasis is var (amount, factor)
            ? [new(component.Concentration, 1), new(amount / Dimension.Volume, factor)]
            : [new(component.Concentration, 1)];

    /// <summary>Each entry of a map whose keys are components.</summary>
    public static IEnumerable<(Component Component, Setting Setting)> ByComponent(Medium medium, Setting map)
    {
        foreach (Setting entry in map.Entries)
        {
            if (medium.Named(entry.Key) is { } component) yield return (component, entry);
            else entry.Unknown("component", medium.Components.Select(known => known.Name));
        }
    }

    /// <summary>The setting that gives a quantity, if any does.</summary>
    public Setting? SettingOf(int quantity) => given[quantity];

    /// <summary>The specific amount of this quantity could be another, and the user has not said.</summary>
    public bool IsDefault(int quantity) => given[quantity] is null && (medium.BasisIn(quantity) == 0 || IsOneOfSeveralFractions(quantity));

    /// <summary>The key that is needed for this quantity and not given, if any. A concentration that is left out is zero.</summary>
    public string? Lacks(int quantity)
    {
        if (given[quantity] is not null) return null;
        if (quantity == medium.Energy) return "'temperature'";
        return IsOneOfSeveralFractions(quantity) ? $"'{medium.CompositionKey}'" : null;
    }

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

    private bool IsOneOfSeveralFractions(int quantity) =>
        medium.FirstComponent == 0 && quantity != medium.Energy && medium.Components.Count > 1;

    private void ReadComponents(Unit unit, Setting map, Field key)
    {
        bool takesConcentrations = medium.CompositionKey == Concentration.Name;
        if (takesConcentrations != (key == Concentration))
            map.Error($"A {medium.Name} fluid is not given by '{key.Name}'.", $"Write '{medium.CompositionKey}', or change 'fluid.model'.");
        else if (takesConcentrations) ReadConcentrations(map);
        else ReadFractions(unit, map, key);
    }

    private void ReadTemperature(Setting temperature)
    {
        Expr value = temperature.Value();
        if (!medium.HasEnergy)
        {
            temperature.Warning("This temperature has no effect, since the fluid has no 'heat_capacity'.");
            return;
        }

        specific[medium.Energy] = medium.AtTemperature(State, value)[medium.Energy];
        given[medium.Energy] = temperature;
    }

    private void ReadConcentrations(Setting map)
    {
        foreach (var (component, entry) in ByComponent(medium, map))
        {
            specific[component.Quantity] = entry.Value(Concentrations(component));
            given[component.Quantity] = entry;
        }
    }

    private void ReadFractions(Unit unit, Setting map, Field key)
    {
        bool converts = key.Name != medium.CompositionKey;
        if (converts && !medium.AllHaveMolarMass)
            map.Error($"'{map.Key}' needs every component's molar mass.", $"Give each a 'molar_mass', or write '{medium.CompositionKey}'.");
        foreach (Component component in medium.Components)
        {
            specific[component.Quantity] = 0;
            given[component.Quantity] = map;
        }

        Expr written = 0;
        Expr total = 0;
        foreach (var (component, entry) in ByComponent(medium, map))
        {
            Expr fraction = entry.Value();
            Expr molarMass = component.MolarMass ?? 1;
            specific[component.Quantity] = !converts ? fraction : key == MassFraction ? fraction / molarMass : fraction * molarMass;
            written += fraction;
            total += specific[component.Quantity];
        }

        if (unit.Model.IsFixed(written) && unit.Model.ValueAsWritten(written) is var sum && Math.Abs(sum - 1) > FractionsSumWithin)
            map.Error(
                FormattableString.Invariant($"These fractions add up to {sum:g6}, not 1."),
                "A component that is left out counts as 0.");
        foreach (Component component in medium.Components) specific[component.Quantity] /= Max(total, Thresholds.LeastDivisor);
    }
}
