using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Live;

/// <summary>Finds a live run's variables by name, and compiles each when it is first read.</summary>
internal sealed class LiveReadings(PlantModel model, Workspace workspace)
{
    /// <summary>A plant of many cells has too many names to search for a misspelling.</summary>
    private const int MostSuggestions = 5000;

    private readonly Dictionary<(string Name, string Unit), (Probe Value, Measure Unit)> compiled = [];
    private readonly int compiledVariables = model.System.Model.Variables.Count;

    /// <summary>Null if the equations that give it have no solution.</summary>
    public double? Read(string name, string unit)
    {
        if (!compiled.TryGetValue((name, unit), out var reading))
            compiled[(name, unit)] = reading = Compile(Names.Normalize(name), unit);

        Span<double> value = stackalloc double[1];
        return reading.Value.TryRead(value) ? reading.Unit.FromSi(value[0]) : null;
    }

    private (Probe, Measure) Compile(string name, string unit)
    {
        if (!Measure.TryParse(unit, out Measure? measure, out string? advice)) throw new ArgumentException(advice, nameof(unit));
        int output = model.Outputs.FindIndex(spec => spec.Name == name);
        Typed value = Variable(name) ?? Output(output) ?? model.Build.Top.ParameterNamed(name)?.Value ?? throw Unknown(name);

        // An output may be a difference of temperatures, which has no offset.
        if (output >= 0 && model.Outputs[output].Unit.Text == measure.Text)
            return (Probe(name, Output(output)!.Value), model.Outputs[output].Unit);

        if (value.Dimension is not { } dimension || dimension == measure.Dimension) return (Probe(name, value.Value), measure);
        if (value.Recounted(measure.Dimension) is { } recounted) return (Probe(name, recounted.Value), measure);
        if (!model.Build.ChecksDimensions) return (Probe(name, value.Value), measure);
        throw new ArgumentException($"'{name}' is {Typed.Described(dimension)}, so it cannot be read in '{unit}'.", nameof(unit));
    }

    private Typed? Output(int index) =>
        index < 0 ? null : new Typed(model.System.Model.Outputs[index].Value, model.Outputs[index].Unit.Dimension);

    private Typed? Variable(string name)
    {
        foreach (Unit unit in model.Units)
        {
            string prefix = unit.Name + ".";
            if (!name.StartsWith(prefix, StringComparison.Ordinal) || unit.Find(name[prefix.Length..]) is not { } readout) continue;
            Dimension? dimension = readout.LateDimension?.Invoke() ?? readout.Dimension;
            return new Typed(readout.Shown ?? readout.Value, dimension) { Component = readout.Component };
        }

        return model.Build.FreeFields.GetValueOrDefault(name);
    }

    private Probe Probe(string name, Expr value)
    {
        // A unit may write the equations of a variable only when the file asks for it, which is too late by now.
        Layout layout = model.System.Layout;
        int node = model.System.Reduced.Resolve(value);
        if (model.System.Reduced.Graph.LeavesOf(node).TrueForAll(leaf => leaf < compiledVariables && layout.SlotOf(leaf) >= 0))
            return workspace.Probe(layout.Compile([node]));
        throw new KeyNotFoundException($"'{name}' is worked out only if the flowsheet uses it. List it under 'outputs'.");
    }

    private KeyNotFoundException Unknown(string name)
    {
        IEnumerable<string> known = model.Outputs.Select(spec => spec.Name)
            .Concat(model.Build.Top.Parameters.Keys)
            .Concat(model.Units.SelectMany(unit => unit.VariableNames.Select(variable => $"{unit.Name}.{variable}")));
        string fix = Suggest.Closest(name, known.Take(MostSuggestions)) is { } meant
            ? $"Did you mean '{meant}'?"
            : "Name an output, a parameter, or UNIT.variable.";
        return new KeyNotFoundException($"The plant has nothing called '{name}'. {fix}");
    }
}
