using Flowsheet.Binding;
using Flowsheet.Reading.Syntax;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Modeling;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Assembly;

/// <summary>An output's name and reporting unit. Its formula has the same place among the model's outputs.</summary>
internal sealed record OutputSpec(string Name, Measure Unit);

/// <summary>Reads <c>outputs</c>, or chooses them.</summary>
internal static class OutputReader
{
    public static Field Section { get; } = new(
        "outputs", FieldKind.Free, "Expressions to report, each with an optional 'in UNIT': a list, or a map from names of your choice.")
    {
        Item = new Field("", FieldKind.Text, ""),
    };

    public static List<OutputSpec> Read(YamlSetting section, IEnumerable<Unit> units) =>
        section.IsGiven ? Listed(section) : Usual(section.Scope.Build, units);

    private static List<OutputSpec> Listed(YamlSetting section)
    {
        Build build = section.Scope.Build;
        List<OutputSpec> outputs = [];
        HashSet<string> names = ["time"];
        foreach (YamlSetting entry in section.Entries)
        {
            if (entry.Scalar() is not { } text) continue;
            if (ExpressionParser.ParseOutput(text, build.Diagnostics) is not var (term, unit, label)) continue;

            // In a list, an expression that comes again in another unit is named with that unit.
            string name = section.Node is Mapping || names.Contains(label) ? entry.Key : label;
            Typed value = new Binder(section.Scope, text.At) { IsShown = true }.Bind(term);
            if (!names.Add(name) && !value.IsFaulty)
            {
                string clash = name == "time" ? "'time' is the name of the first column." : $"The output '{name}' is listed twice.";
                entry.KeyError(clash, "Remove it, or give it another name.");
            }

            if (unit is not null) value = InUnit(value, unit, entry, label);
            unit ??= Measure.Si(value.Dimension ?? Dimension.None);
            if (value.Reckoning == Reckoning.Difference) unit = unit with { Offset = 0 };
            outputs.Add(new OutputSpec(name, unit));
            build.Model.Outputs.Add((value.Value, new Origin("", $"output '{name}'", entry.At)));
        }

        return outputs;
    }

    private static Typed InUnit(Typed value, Measure unit, YamlSetting entry, string label)
    {
        if (value.Dimension is not { } dimension || dimension == unit.Dimension) return value;
        if (value.Recounted(unit.Dimension) is { } recounted) return recounted;
        if (!entry.Scope.Build.ChecksDimensions) return value;
        string fix = dimension.DiffersByMolarMass(unit.Dimension) && value.Component is { } component
            ? $"Give {component.Name} a 'molar_mass', or set its 'basis'."
            : $"Use a unit such as {dimension.Example}.";
        entry.Error($"'{label}' is {Typed.Described(dimension)}, so it cannot be shown in {unit.Text}.", fix);
        return value;
    }

    /// <summary>What each unit reports by default, and what is found for each <c>free</c> field.</summary>
    private static List<OutputSpec> Usual(Build build, IEnumerable<Unit> units)
    {
        EquationSystem model = build.Model;
        List<OutputSpec> outputs = [];
        foreach (Unit unit in units.Where(unit => !unit.IsRefused))
        {
            foreach (string name in unit.DefaultOutputs.ToList())
            {
                var readout = unit.Find(name)!;
                Dimension dimension = readout.LateDimension?.Invoke() ?? readout.Dimension ?? Dimension.None;
                outputs.Add(new OutputSpec($"{unit.Name}.{name}", Measure.Si(dimension)));
                model.Outputs.Add((readout.Shown ?? readout.Value, unit.Origin));
            }
        }

        HashSet<string> listed = build.FreeFields.Count == 0 ? [] : [.. outputs.Select(output => output.Name)];
        foreach (var (name, free) in build.FreeFields)
        {
            if (listed.Contains(name)) continue;
            outputs.Add(new OutputSpec(name, Measure.Si(free.Dimension ?? Dimension.None)));
            model.Outputs.Add((free.Value, model.VariableOf(free.Value)!.Origin));
        }

        return outputs;
    }
}
