using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;

namespace Flowsheet.Assembly;

/// <summary>Puts the values of <c>--set</c> into the file's tree, so that they are read and checked like any other.</summary>
internal static class Overrides
{
    private static readonly string[] Sections = ["simulation", "fluid", "reactions", "components", "tables", "sweep", "fit", "gravity", "parameters", "units"];

    public static Mapping Apply(Mapping file, IDictionary<string, string> values, Diagnostics diagnostics)
    {
        foreach (var (name, text) in values)
        {
            string label = $"--set {name}";
            if (YamlReader.ReadValue(text, label, diagnostics) is not { } value) continue;
            string[] path = Names.Normalize(name.Trim()).Split('.');
            if (path.Length == 1 && Keys(file["parameters"]).Contains(path[0])) path = ["parameters", .. path];
            else if (path.Length > 1 && Keys(file["units"]).Contains(path[0])) path = ["units", .. path];
            else if (!Sections.Contains(path[0].ToLowerInvariant()) || path.Length > Limits.YamlDepth || (path[0] == "parameters" && !Keys(file["parameters"]).Contains(path[^1])))
            {
                string? fix = Suggest.Fix(path[0], path.Length == 1 ? Keys(file["parameters"]) : [.. Keys(file["units"]), "simulation"]);
                string message = $"The file has no {(path.Length == 1 ? "parameter" : "unit")} '{path[0]}' to set.";
                diagnostics.Error(new SourcePosition(label, 0, 0), message, fix ?? "Name a parameter, UNIT.field or simulation.field.");
                continue;
            }

            file = With(file, path, value);
            // A key that the new value takes the place of.
            string? rival = name.ToLowerInvariant() switch { "simulation.every" => "times", "simulation.times" => "every", "simulation.method" when !IsTextbook(text) => "step", _ => null };
            if (rival is not null && !values.ContainsKey($"simulation.{rival}")) file = With(file, ["simulation", rival], null);
        }

        return file;
    }

    private static bool IsTextbook(string method) => Solver.Integration.Steppers.TakesFixedStep(method.Trim().ToLowerInvariant().Replace('_', '-'));

    private static IEnumerable<string> Keys(Node? node) => node is Mapping map ? map.Entries.Select(entry => Names.Normalize(entry.Key.Text)) : [];

    private static Mapping With(Node? node, ReadOnlySpan<string> path, Node? value)
    {
        SourcePosition at = node?.At ?? value!.At;
        List<Entry> entries = node is Mapping map ? [.. map.Entries] : [];
        string key = path[0];
        int index = entries.FindIndex(entry => Names.Normalize(entry.Key.Text) == key);
        if (index < 0) index = entries.FindIndex(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase));
        Node? replaced = path.Length == 1 ? value : With(index < 0 ? null : entries[index].Value, path[1..], value);
        if (replaced is null && index >= 0) entries.RemoveAt(index);
        else if (replaced is not null && index >= 0) entries[index] = entries[index] with { Value = replaced };
        else if (replaced is not null) entries.Add(new Entry(new Scalar(key, replaced.At), replaced));
        return new Mapping(entries, at);
    }
}
