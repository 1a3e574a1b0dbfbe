using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Solver.Integration;
using Flowsheet.Units;

namespace Flowsheet.Assembly;

/// <summary>Puts the values of <see cref="LoadOptions.Set"/> into the file's tree, so that they are read and checked like any other.</summary>
internal static class Overrides
{
    private static readonly string[] Sections = ["simulation", "fluid", "reactions", "components", "tables", "sweep", "fit", "gravity"];

    public static Mapping Apply(Mapping file, IDictionary<string, string> values, string label, Diagnostics diagnostics)
    {
        foreach (var (name, text) in values)
        {
            string source = $"{label} {name}";
            if (PathOf(name, file, new SourcePosition(source, 0, 0), diagnostics) is not { } path) continue;
            if (YamlReader.ReadValue(text, source, diagnostics) is not { } value) continue;
            file = With(file, path, 0, value);
            if (Rival(name, text) is { } rival && !values.Keys.Contains($"simulation.{rival}", StringComparer.OrdinalIgnoreCase))
                file = With(file, ["simulation", rival], 0, null);
        }

        return file;
    }

    /// <summary>The keys that lead to it from the top of the file, or null after an error.</summary>
    private static string[]? PathOf(string name, Mapping file, SourcePosition at, Diagnostics diagnostics)
    {
        string[] path = Names.Normalize(name.Trim()).Split('.');
        string[] parameters = Keys(file["parameters"]), units = Keys(file["units"]);
        if (path.Length > 1 && path[0].ToLowerInvariant() is "parameters" or "units" && !units.Contains(path[0])) path = path[1..];
        string first = path[0];
        if (path.Length > Limits.YamlDepth || path.Contains(""))
            diagnostics.Error(at, $"'{name}' is not a name.", "Name a parameter, UNIT.field or simulation.field.");
        else if (path.Length == 1 && parameters.Contains(first)) return ["parameters", first];
        else if (path.Length > 1 && units.Contains(first)) return ["units", .. path];
        else if (Sections.Contains(first.ToLowerInvariant())) return path;
        else if (units.Contains(first)) diagnostics.Error(at, $"'{first}' is a unit, not a value.", $"Name one of its fields, as in {first}.FIELD.");
        else if (parameters.Contains(first)) diagnostics.Error(at, $"The parameter '{first}' has no parts.", $"Set {first} itself.");
        else
        {
            bool isOfRun = path.Length == 1 && SimulationSpec.Section.Members.Any(key => key.Name == first);
            string? fix = isOfRun ? $"Did you mean 'simulation.{first}'?" : Suggest.Fix(first, path.Length == 1 ? parameters : [.. units, "simulation"]);
            string message = $"The file has no {(path.Length == 1 ? "parameter" : "unit")} '{first}' to set.";
            diagnostics.Error(at, message, fix ?? "Name a parameter, UNIT.field or simulation.field.");
        }

        return null;
    }

    /// <summary>The key of <c>simulation</c> that the new value takes the place of.</summary>
    private static string? Rival(string name, string value) => name.ToLowerInvariant() switch
    {
        "simulation.every" => "times",
        "simulation.times" => "every",
        "simulation.method" when !Steppers.TakesFixedStep(value.Trim().ToLowerInvariant().Replace('_', '-')) => "step",
        _ => null,
    };

    private static string[] Keys(Node? node) => node is Mapping map ? [.. map.Entries.Select(entry => Names.Normalize(entry.Key.Text))] : [];

    /// <summary>A copy in which the rest of the path leads to the value, or to nothing if that is null.</summary>
    private static Mapping With(Node? node, string[] path, int depth, Node? value)
    {
        List<Entry> entries = node is Mapping map ? [.. map.Entries] : [];
        string key = path[depth];
        // A list of components is a map in which none has properties.
        if (node is Sequence list && depth == 1 && path[0].Equals("components", StringComparison.OrdinalIgnoreCase))
            entries.AddRange(list.Items.OfType<Scalar>().Select(item => new Entry(item, new Scalar("", item.At))));
        int index = entries.FindIndex(entry => Names.Normalize(entry.Key.Text) == key);
        if (index < 0 && entries.FindIndex(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase)) is >= 0 and var loose && IsKeyOfFormat(key))
            index = loose;
        Node? replaced = depth == path.Length - 1 ? value : With(index < 0 ? null : entries[index].Value, path, depth + 1, value);
        if (replaced is null && index >= 0) entries.RemoveAt(index);
        else if (replaced is not null && index >= 0) entries[index] = entries[index] with { Value = replaced };
        else if (replaced is not null) entries.Add(new Entry(new Scalar(key, replaced.At), replaced));
        return new Mapping(entries, node?.At ?? value!.At);
    }

    /// <summary>Letter case counts in the user's own names: CO is not Co. Those as short as k, a and b may well be theirs.</summary>
    private static bool IsKeyOfFormat(string key)
    {
        bool Has(Field field) => field.Name.Equals(key, StringComparison.OrdinalIgnoreCase) || field.Members.Any(Has) || (field.Item is { } item && Has(item));
        return key.Length > 1 && (Has(FileFormat.Flowsheet) || BuiltInTypes.All.Any(type => Has(UnitDeclarations.GroupOf(type))));
    }
}
