using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Solver.Integration;
using Flowsheet.Units;

namespace Flowsheet.Assembly;

/// <summary>
/// Puts the values of <see cref="LoadOptions.Set"/> into the file's tree, so that they are read and checked like any
/// other.
/// </summary>
internal static class Overrides
{
    private const string Form = "Name a parameter, UNIT.field or simulation.field.";

    private static readonly string[] Sections =
        ["simulation", "fluid", "reactions", "components", "tables", "sweep", "fit", "gravity"];

    public static Mapping Apply(Mapping file, IDictionary<string, string> values, string label, Diagnostics diagnostics)
    {
        foreach (var (name, text) in values)
        {
            string source = $"{label} {name}";
            if (PathOf(name, file, new SourcePosition(source, 0, 0), diagnostics) is not { } path) continue;
            if (YamlReader.ReadValue(text, source, diagnostics) is not { } value) continue;
            file = With(file, path, 0, value);

            if (Displaced(name, text) is not { } displaced) continue;
            bool isSetToo = values.Keys.Contains($"simulation.{displaced}", StringComparer.OrdinalIgnoreCase);
            if (!isSetToo) file = With(file, ["simulation", displaced], 0, null);
        }

        return file;
    }

    /// <summary>The keys that lead to it from the top of the file, or null after an error.</summary>
    private static string[]? PathOf(string name, Mapping file, SourcePosition at, Diagnostics diagnostics)
    {
        string[] path = Names.Normalize(name.Trim()).Split('.');
        string[] parameters = Keys(file["parameters"]);
        string[] units = Keys(file["units"]);
        bool namesItsSection = path.Length > 1 && path[0].ToLowerInvariant() is "parameters" or "units";
        if (namesItsSection && !units.Contains(path[0])) path = path[1..];
        if (path.Length > Limits.YamlDepth || path.Contains(""))
        {
            diagnostics.Error(at, $"'{name}' is not a name.", Form);
            return null;
        }

        string first = path[0];
        if (path.Length == 1 && parameters.Contains(first)) return ["parameters", first];
        if (path.Length > 1 && units.Contains(first)) return ["units", .. path];
        if (Sections.Contains(first.ToLowerInvariant())) return path;

        var (message, fix) = WhyUnknown(path, parameters, units);
        diagnostics.Error(at, message, fix ?? Form);
        return null;
    }

    private static (string Message, string? Fix) WhyUnknown(string[] path, string[] parameters, string[] units)
    {
        string first = path[0];
        if (units.Contains(first))
            return ($"'{first}' is a unit, not a value.", $"Name one of its fields, as in {first}.FIELD.");
        if (parameters.Contains(first)) return ($"The parameter '{first}' has no parts.", $"Set {first} itself.");
        if (path.Length > 1) return ($"The file has no unit '{first}' to set.", Suggest.Fix(first, [.. units, "simulation"]));

        bool isKeyOfRun = SimulationSpec.Section.Members.Any(key => key.Name == first);
        string? fix = isKeyOfRun ? $"Did you mean 'simulation.{first}'?" : Suggest.Fix(first, parameters);
        return ($"The file has no parameter '{first}' to set.", fix);
    }

    /// <summary>The key of <c>simulation</c> that the new value takes the place of.</summary>
    private static string? Displaced(string name, string value) => name.ToLowerInvariant() switch
    {
        "simulation.every" => "times",
        "simulation.times" => "every",
        "simulation.method" when !Steppers.TakesFixedStep(value.Trim().ToLowerInvariant().Replace('_', '-')) => "step",
        _ => null,
    };

    private static string[] Keys(Node? node) =>
        node is Mapping map ? [.. map.Entries.Select(entry => Names.Normalize(entry.Key.Text))] : [];

    /// <summary>A copy in which the rest of the path leads to the value, or to nothing if that is null.</summary>
    private static Mapping With(Node? node, string[] path, int depth, Node? value)
    {
        List<Entry> entries = node is Mapping map ? [.. map.Entries] : [];
        // A list of components is a map in which none has properties.
        if (node is Sequence list && depth == 1 && path[0].Equals("components", StringComparison.OrdinalIgnoreCase))
            entries.AddRange(list.Items.OfType<Scalar>().Select(item => new Entry(item, new Scalar("", item.At))));

        string key = path[depth];
        int index = IndexOf(key, entries);
        Node? present = index < 0 ? null : entries[index].Value;
        Node? replacement = depth == path.Length - 1 ? value : With(present, path, depth + 1, value);
        if (replacement is null)
        {
            if (present is not null) entries.RemoveAt(index);
        }
        else if (present is null)
        {
            entries.Add(new Entry(new Scalar(key, replacement.At), replacement));
        }
        else
        {
            entries[index] = entries[index] with { Value = replacement };
        }

        return new Mapping(entries, node?.At ?? value!.At);
    }

    private static int IndexOf(string key, List<Entry> entries)
    {
        int exact = entries.FindIndex(entry => Names.Normalize(entry.Key.Text) == key);
        if (exact >= 0) return exact;
        int inOtherCase = entries.FindIndex(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase));
        return inOtherCase >= 0 && IsKeyOfFormat(key) ? inOtherCase : -1;
    }

    /// <summary>
    /// Letter case counts in the user's own names: CO is not Co. Those as short as k, a and b may well be theirs.
    /// </summary>
    private static bool IsKeyOfFormat(string key)
    {
        bool HasKey(Field field) =>
            field.Name.Equals(key, StringComparison.OrdinalIgnoreCase)
            || field.Members.Any(HasKey)
            || (field.Item is { } item && HasKey(item));

        if (key.Length <= 1) return false;
        return HasKey(FileFormat.Flowsheet) || BuiltInTypes.All.Select(UnitDeclarations.GroupOf).Any(HasKey);
    }
}
