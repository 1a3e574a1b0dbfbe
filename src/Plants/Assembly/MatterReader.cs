using Flowsheet.Binding;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Vessels;

namespace Flowsheet.Assembly;

/// <summary>Reads <c>components</c> and <c>fluid</c>.</summary>
internal static class MatterReader
{
    private static readonly Field MolarMass =
        new("molar_mass", "kg/mol", "Lets it be written and reported by mass or in moles.") { Range = FieldRange.Positive };
    private static readonly Field PureDensity =
        new("density", "kg/m^3", "Of the pure liquid, for a mixture whose volumes add.") { Range = FieldRange.Positive };
    private static readonly Field Basis =
        new("basis", FieldKind.Choice, "How it is counted; by default as its concentrations are written.") { Words = ["mole", "mass"] };
    private static readonly Field Model =
        Field.Choice("model", "Solutes in a carrier, a liquid made of the components, or an isothermal gas.", "dilute", "mixture", "gas");
    private static readonly Field Density =
        new("density", "kg/m^3", "Of a liquid; for a mixture it may use mass_fraction.A.") { Default = "1000 kg/m^3", Range = FieldRange.Positive };
    private static readonly Field Viscosity =
        new("viscosity", "Pa*s", "For pipes; by default 1 mPa*s, or 0.018 mPa*s for a gas.") { Range = FieldRange.Positive };
    private static readonly Field HeatCapacity =
        new("heat_capacity", "J/(kg*K)", "Of a liquid. Giving it turns energy balances on.") { Range = FieldRange.Positive };
    private static readonly Field Temperature = new("temperature", "K", "Of a gas.") { Range = FieldRange.Positive };
    private static readonly Field Attraction = new("a", "Pa*m^6/mol^2", "The attraction.") { Range = FieldRange.NonNegative };
    private static readonly Field Covolume = new("b", "m^3/mol", "The excluded volume.") { Range = FieldRange.NonNegative };
    private static readonly Field VanDerWaals = Field.Group("van_der_waals", "Of a gas that is not ideal.", Attraction, Covolume);

    public static Field Components { get; } = new("components", FieldKind.Free, "A list of names, or a map to their properties.")
    {
        Item = Field.Group("", "", MolarMass, PureDensity, Basis),
    };

    public static Field FluidSection { get; } = Field.Group("fluid", "What flows.", Model, Density, Viscosity, HeatCapacity, Temperature, VanDerWaals);

    public static Fluid Read(YamlSetting file, List<Member> units)
    {
        YamlSetting fluid = file[FluidSection];
        string model = fluid[Model].Word();
        List<Component> components = ReadComponents(file[Components], model, units);
        if (model != "dilute" && components.Count == 0)
        {
            fluid[Model].Error($"A {model} is made of its components, but there are none.", "List them under 'components'.");
            components.Add(new Component("", 0, false, 1, 1));
        }

        Expr viscosity = fluid[Viscosity].ValueIfGiven() ?? (model == "gas" ? 1.8e-5 : 1e-3);
        Expr Real(Field constant) => fluid[VanDerWaals].IsGiven ? fluid[VanDerWaals][constant].Value() : 0;
        Fluid read = model switch
        {
            "gas" => new Gas(components, fluid[Temperature].Value(), Real(Attraction), Real(Covolume)) { Viscosity = viscosity },
            "mixture" => new Mixture(components, MixtureDensity(fluid, components), fluid[HeatCapacity].ValueIfGiven()) { Viscosity = viscosity },
            _ => new Dilute(components, fluid[Density].Value(), fluid[HeatCapacity].ValueIfGiven()) { Viscosity = viscosity },
        };
        fluid.ReportUnused();
        if (components.Exists(component => component.Density is not null) && (model != "mixture" || fluid[Density].IsGiven))
            file[Components].Warning("A component's 'density' has no effect here. It counts only in a mixture that has no 'density' of its own.");
        return read;
    }

    private static List<Component> ReadComponents(YamlSetting section, string model, List<Member> units)
    {
        bool isMap = section.Node is Mapping;
        if (section.Node is Scalar { Text: var text } && text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } several)
        {
            section.Error("A list of components needs its brackets.", $"Write [{string.Join(", ", several)}].");
            section = new YamlSetting(Components, section.Key, section.At,
                new Sequence([.. several.Select(name => new Scalar(name, section.At))], section.At), section.Scope);
        }

        IReadOnlyList<YamlSetting> entries = (isMap ? section : section.As(Field.List("", ""))).Entries;
        Dictionary<string, bool> byMass = model == "dilute" && entries.Count > 0 ? WrittenByMass(units) : [];
        List<Component> components = [];
        HashSet<string> names = [];
        foreach (YamlSetting entry in entries)
        {
            if (entry.Name() is "volume" or "mass" or "energy" or "t" or "temperature" or "density")
                entry.KeyError($"'{entry.Key}' has a meaning of its own, so it cannot be a component.", "Choose another name.");
            if (!names.Add(entry.Key))
            {
                entry.Error($"The component '{entry.Key}' is listed twice.", "Keep one of them.");
                continue;
            }

            Expr? molarMass = isMap ? entry[MolarMass].ValueIfGiven() : null;
            Expr? density = isMap ? entry[PureDensity].ValueIfGiven() : null;
            bool isByMass = isMap && entry[Basis].IsGiven ? entry[Basis].Word() == "mass"
                : model == "mixture" ? molarMass is null
                : byMass.GetValueOrDefault(entry.Key);
            if (molarMass is null && model != "dilute" && isByMass != (model == "mixture"))
            {
                entry.Error($"To count {entry.Key} that way in a {model}, it needs a 'molar_mass'.", "Add one, or leave out 'basis'.");
                isByMass = !isByMass;
            }

            components.Add(new Component(entry.Key, components.Count + (model == "dilute" ? 1 : 0), isByMass, molarMass, density));
        }

        return components;
    }

    /// <summary>Whether all the concentrations of a component are by mass. A saturation counts only if it has no other.</summary>
    private static Dictionary<string, bool> WrittenByMass(List<Member> units)
    {
        Dictionary<string, bool> written = [], saturated = [];
        static void Note(Dictionary<string, bool> notes, string component, YamlSetting value)
        {
            if (value is { IsGiven: true, NeedsUnits: false } && !value.Is("free") && value.Dimension is { IsNone: false } dimension)
                notes[component] = notes.GetValueOrDefault(component, true) && dimension == Dimension.Density;
        }

        static YamlSetting? Given(YamlSetting? group, string name) => group?.Given(name) is { Node: Mapping } member ? member : null;

        foreach (YamlSetting? settings in units.Select(unit => unit.Settings))
        {
            YamlSetting? concentration = Given(settings, "concentration") ?? Given(Given(settings, "initial"), "concentration");
            foreach (YamlSetting entry in concentration?.Entries ?? []) Note(written, entry.Key, entry);
            foreach (YamlSetting entry in Given(settings, "transfer")?.Entries ?? []) Note(saturated, entry.Key, entry[Surroundings.Saturation]);
        }

        foreach (var (component, isByMass) in saturated) written.TryAdd(component, isByMass);
        return written;
    }

    private static Func<Expr[], Expr> MixtureDensity(YamlSetting fluid, List<Component> components)
    {
        if (!fluid[Density].IsGiven)
        {
            if (components.Find(component => component.Density is null) is { } lacking)
                fluid.Missing($"a 'density', or else each component needs one ({lacking.Name} has none)");
            return content => 1 / Formula.Sum(components.Select(component => content[component.Quantity] / (component.Density ?? 1)));
        }

        EquationSystem model = fluid.Scope.Build.Model;
        Expr[] fractions = [.. components.Select(_ => model.Add(Role.Work, model.Time.Origin).Value)];
        var pattern = new Mixture(components, _ => 1, null);
        Readout? Fraction(string name) => name.Contains("_fraction.", StringComparison.Ordinal) ? pattern.Read(new Sample(fractions), name) : null;
        Expr density = fluid[Density].Formula(Fraction);
        Expr At(Expr[] content)
        {
            if (density.Number is not null) return density;
            var substitution = new Substitution(model.Graph);
            for (int k = 0; k < fractions.Length; k++) substitution.Put(fractions[k], content[k]);
            return substitution.Apply(density);
        }

        if (!model.IsFixed(At(pattern.Default))) fluid[Density].Error("A mixture's density may depend only on its fractions and on parameters.");
        else if (!(model.ValueAsWritten(At(pattern.Default)) > 0)) fluid[Density].Error("The density must be above 0, but is not for equal fractions.");
        return At;
    }
}
