using Flowsheet.Reading;
using Flowsheet.Reading.Text;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Live;

/// <summary>
/// An input of a live run. It is put into the file's tree as an event that never happens by itself, and that sets the
/// input to a new parameter. So it is read and checked like any event, and each new value needs no compiling.
/// </summary>
/// <param name="Name">As an event's <c>set</c> would name it.</param>
/// <param name="Unit">Of its new values.</param>
/// <param name="Slot">The name of both the parameter and the event.</param>
internal sealed record InputSpec(string Name, Measure Unit, string Slot)
{
    private const string Parameters = "parameters";
    private const string Events = "events";

    /// <exception cref="FlowsheetException">A unit of measure is wrong.</exception>
    public static List<InputSpec> ReadAll(IDictionary<string, string>? written, Mapping file, Diagnostics diagnostics)
    {
        List<InputSpec> inputs = [];
        if (written is null) return inputs;

        string prefix = "live_input_";
        while (IsInUse(prefix, file)) prefix += "_";
        foreach (var (name, text) in written)
        {
            if (Measure.TryParse(text ?? "", out Measure? unit, out string? advice))
                inputs.Add(new InputSpec(name, unit, $"{prefix}{inputs.Count + 1}"));
            else
                diagnostics.Error(PlaceOf(name), $"'{text}' is not a unit of measure.", advice);
        }

        diagnostics.ThrowIfErrors();
        return inputs;
    }

    public static Mapping AddTo(Mapping file, List<InputSpec> inputs)
    {
        if (inputs.Count == 0) return file;
        List<Entry> parameters = [.. (file[Parameters] as Mapping)?.Entries ?? [], .. inputs.Select(input => input.Parameter())];
        List<Node> events = [.. (file[Events] as Sequence)?.Items ?? [], .. inputs.Select(input => input.Event())];
        IEnumerable<Entry> others = file.Entries.Where(entry => entry.Key.Text.ToLowerInvariant() is not (Parameters or Events));
        return new Mapping(
            [
                .. others,
                new Entry(new Scalar(Parameters, file.At), new Mapping(parameters, file.At)),
                new Entry(new Scalar(Events, file.At), new Sequence(events, file.At)),
            ],
            file.At);
    }

    private static SourcePosition PlaceOf(string name) => new($"the input {name}", 0, 0);

    private static bool IsInUse(string prefix, Mapping file) =>
        file[Parameters] is Mapping parameters
        && parameters.Entries.Any(entry => entry.Key.Text.StartsWith(prefix, StringComparison.Ordinal));

    private Scalar Text(string text) => new(text, PlaceOf(Name));

    /// <summary>Its value in the tree only gives the dimension. 1 is within every field's range.</summary>
    private Entry Parameter() => new(Text(Slot), Text($"1 {Unit.Text}".TrimEnd()));

    private Mapping Event()
    {
        var assignment = new Mapping([new Entry(Text(Names.Normalize(Name)), Text(Slot))], PlaceOf(Name));
        return new Mapping(
            [new Entry(Text("name"), Text(Slot)), new Entry(Text("when"), Text("0")), new Entry(Text("set"), assignment)],
            PlaceOf(Name));
    }
}
