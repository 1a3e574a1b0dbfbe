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
    public static Field Section { get; } = new("outputs", FieldKind.Free, "Expressions to report, each with an optional 'in UNIT': a list, or a map from names of your choice.")
    {
        Item = new Field("", FieldKind.Text, ""),
    };

    public static List<OutputSpec> Read(YamlSetting section, IEnumerable<Unit> units)
    {
        Build build = section.Scope.Build;
        List<OutputSpec> outputs = [];
        HashSet<string> names = ["time"];
        foreach (YamlSetting entry in section.Entries)
        {
            if (entry.Scalar() is not { } text || ExpressionParser.ParseOutput(text, build.Diagnostics) is not var (term, unit, label)) continue;
            string name = section.Node is Mapping || names.Contains(label) ? entry.Key : label;
            if (!names.Add(name)) entry.Error(name == "time" ? "'time' is the name of the first column." : $"The output '{name}' is listed twice.", "Give it another name.");
            Typed value = new Binder(section.Scope, text.At) { IsShown = true }.Bind(term);
            if (unit is not null && value.Dimension is { } dimension && dimension != unit.Dimension)
            {
                if (value.Recounted(unit.Dimension) is { } recounted) value = recounted;
                else if (build.ChecksDimensions)
                {
                    bool needsMolarMass = value.Component is not null && (dimension / unit.Dimension).Pow(2) is var ratio && (ratio == Dimension.MolarMass.Pow(2) || ratio == Dimension.MolarMass.Pow(-2));
                    entry.Error($"'{label}' is {Typed.Described(dimension)}, so it cannot be shown in {unit.Text}.", needsMolarMass ? $"Give {value.Component!.Name} a 'molar_mass', or set its 'basis'." : $"Use a unit such as {dimension.Example}.");
                }
            }

            unit ??= Measure.Si(value.Dimension ?? Dimension.None);
            outputs.Add(new OutputSpec(name, value.Reckoning == Reckoning.Difference ? unit with { Offset = 0 } : unit));
            build.Model.Outputs.Add((value.Value, new Origin("", $"output '{name}'", entry.At)));
        }

        foreach (Unit unit in section.IsGiven ? [] : units.Where(unit => !unit.IsRefused))
        {
            foreach (string name in unit.DefaultOutputs.ToList())
            {
                var readout = unit.Find(name)!;
                outputs.Add(new OutputSpec($"{unit.Name}.{name}", Measure.Si(readout.LateDimension?.Invoke() ?? readout.Dimension ?? Dimension.None)));
                build.Model.Outputs.Add((readout.Shown ?? readout.Value, unit.Origin));
            }
        }

        return outputs;
    }
}
