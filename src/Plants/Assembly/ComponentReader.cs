using Flowsheet.Binding;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;

namespace Flowsheet.Assembly;

/// <summary>Reads <c>components</c>, and settles whether each is counted by mass or in moles.</summary>
/// <param name="model">The fluid's model.</param>
/// <param name="units">Whose concentrations show how a solute is counted.</param>
internal sealed class ComponentReader(string model, List<Member> units)
{
    private static readonly string[] ReservedNames = ["volume", "mass", "energy", "t", "temperature", "density"];

    private static readonly Field MolarMass =
        new("molar_mass", "kg/mol", "Lets it be written and reported by mass or in moles.") { Range = FieldRange.Positive };
    private static readonly Field Density =
        new("density", "kg/m^3", "Of the pure liquid, for a mixture whose volumes add.") { Range = FieldRange.Positive };
    private static readonly Field Basis =
        new("basis", FieldKind.Choice, "How it is counted; by default as its concentrations are written.") { Words = ["mole", "mass"] };

    public static Field Section { get; } = new("components", FieldKind.Free, "A list of names, or a map to their properties.")
    {
        Item = Field.Group("", "", MolarMass, Density, Basis),
    };

    private bool AreSolutes => model == DiluteSolution.Model;

    private Dictionary<string, bool> WrittenByMass => field ??= FindWrittenByMass();

    public List<Component> Read(YamlSetting section)
    {
        bool hasProperties = section.Node is Mapping;
        List<Component> components = [];
        HashSet<string> names = [];
        foreach (YamlSetting entry in hasProperties ? section.Entries : AsList(section).Entries)
        {
            if (ReservedNames.Contains(entry.Name()))
                entry.KeyError($"'{entry.Key}' has a meaning of its own, so it cannot be a component.", "Choose another name.");
            if (!names.Add(entry.Key))
            {
                entry.Error($"The component '{entry.Key}' is listed twice.", "Keep one of them.");
                continue;
            }

            Expr? molarMass = hasProperties ? entry[MolarMass].ValueIfGiven() : null;
            Expr? density = hasProperties ? entry[Density].ValueIfGiven() : null;
            string? basis = hasProperties && entry[Basis].IsGiven ? entry[Basis].Word() : null;

            // Solutes come after the volume of their solvent.
            int quantity = components.Count + (AreSolutes ? 1 : 0);
            components.Add(new Component(entry.Key, quantity, IsByMass(entry, basis, molarMass), molarMass, density));
        }

        return components;
    }

    private static YamlSetting AsList(YamlSetting section)
    {
        string[] names = (section.Node as Scalar)?.Text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (names.Length > 1)
        {
            section.Error("A list of components needs its brackets.", $"Write [{string.Join(", ", names)}].");
            var meant = new Sequence([.. names.Select(name => new Scalar(name, section.At))], section.At);
            section = new YamlSetting(Section, section.Key, section.At, meant, section.Scope);
        }

        return section.As(Field.List("", ""));
    }

    private bool IsByMass(YamlSetting entry, string? basis, Expr? molarMass)
    {
        if (AreSolutes) return basis is null ? WrittenByMass.GetValueOrDefault(entry.Key) : basis == "mass";

        // Without a molar mass it can only be counted as its fluid is.
        bool fluidIsByMass = model == LiquidMixture.Model;
        if (molarMass is not null) return basis == "mass";
        if (basis is not null && basis == "mass" != fluidIsByMass)
            entry.Error($"To count {entry.Key} that way in a {model}, it needs a 'molar_mass'.", "Add one, or leave out 'basis'.");
        return fluidIsByMass;
    }

    /// <summary>Whether all the concentrations of a component are by mass. A saturation counts only if it has no other.</summary>
    private Dictionary<string, bool> FindWrittenByMass()
    {
        static YamlSetting? MapIn(YamlSetting? group, string name) => group?.Given(name) is { Node: Mapping } member ? member : null;
        static void Note(Dictionary<string, bool> notes, string component, YamlSetting value)
        {
            if (value is { IsGiven: true, NeedsUnits: false } && !value.Is("free") && value.Dimension is { IsNone: false } dimension)
                notes[component] = notes.GetValueOrDefault(component, true) && dimension == Dimension.Density;
        }

        Dictionary<string, bool> written = [];
        Dictionary<string, bool> saturated = [];
        foreach (YamlSetting? settings in units.Select(unit => unit.Settings))
        {
            YamlSetting? concentrations = MapIn(settings, "concentration") ?? MapIn(MapIn(settings, "initial"), "concentration");
            foreach (YamlSetting entry in concentrations?.Entries ?? []) Note(written, entry.Key, entry);
            foreach (YamlSetting entry in MapIn(settings, GasTransfer.Field.Name)?.Entries ?? [])
                Note(saturated, entry.Key, entry[GasTransfer.Saturation]);
        }

        foreach (var (component, isByMass) in saturated) written.TryAdd(component, isByMass);
        return written;
    }
}
