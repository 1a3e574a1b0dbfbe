using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;

namespace Flowsheet.Units;

public sealed partial class Unit
{
    // Made on demand: a plant has far more variables than anyone names.
    private readonly OrderedDictionary<string, Func<Readout>> readouts = [];
    private readonly OrderedDictionary<string, Sample> samples = [];

    /// <summary>Every name that <see cref="Find"/> knows.</summary>
    internal IEnumerable<string> VariableNames
    {
        get
        {
            IEnumerable<string> ports = Ports.Select(port => port.Name).Distinct();
            return readouts.Keys
                .Concat(samples.Keys.Union(ports).SelectMany(part => NamesIn(part).Select(name => Join(part, name))))
                .Concat(ports.Select(port => $"{port}.flow"))
                .Distinct();
        }
    }

    /// <summary>What is reported where the file lists no outputs.</summary>
    internal IEnumerable<string> DefaultOutputs =>
        readouts.Keys.Where(name => Type is Equations || name is "level" or "pressure" or "output" || name.EndsWith("flow", StringComparison.Ordinal))
            .Concat(NamesIn("").Where(name => name == "temperature" || name.StartsWith(Fluid.UsualComposition, StringComparison.Ordinal)))
            .Distinct();

    internal void Expose(string name, Expr value, Dimension? dimension) => readouts[name] = () => new Readout(value, dimension);

    internal void Expose(string name, Func<Readout> readout) => readouts[name] = readout;

    /// <summary>Lets users read the total flow of some streams, along their arrows.</summary>
    internal void ExposeFlow(string name, List<Terminal> terminals) => readouts[name] = () => FlowOf(terminals);

    /// <summary>Lets users read the composition of the unit ("") or of a part of it.</summary>
    internal void Show(string part, Sample sample) => samples[part] = sample;

    internal Readout? Find(string name)
    {
        if (readouts.TryGetValue(name, out var readout)) return readout();
        if (samples.TryGetValue("", out Sample? own) && Fluid.Read(own, name) is { } found) return found;
        int dot = name.IndexOf('.', StringComparison.Ordinal);
        if (dot < 0) return null;
        string part = name[..dot], rest = name[(dot + 1)..];
        if (rest == "flow" && Ports.Exists(port => port.Name == part)) return FlowOf(Terminals.FindAll(terminal => terminal.Port == part));
        return SampleOf(part) is { } sample ? Fluid.Read(sample, rest) : null;
    }

    private static string Join(string part, string name) => part.Length == 0 ? name : $"{part}.{name}";

    private Readout FlowOf(List<Terminal> terminals) => new(Formula.Sum(terminals.Select(terminal => terminal.Stream.ShownFlow)), Fluid.FlowDimension);

    private IEnumerable<string> NamesIn(string part) => SampleOf(part) is { } sample ? Fluid.NamesIn(sample) : [];

    /// <summary>A port shows what its stream carries; one with no stream, or several, shows the unit's own content.</summary>
    private Sample? SampleOf(string part)
    {
        if (samples.TryGetValue(part, out Sample? sample)) return sample;
        if (!Ports.Exists(port => port.Name == part)) return null;
        List<Terminal> terminals = Terminals.FindAll(terminal => terminal.Port == part);
        if (terminals.Count == 0) return samples.TryGetValue("", out sample) ? new Sample(sample.Content) : null;
        if (terminals.Count == 1) return new Sample(terminals[0].Stream.Content);
        return new Sample(terminals.TrueForAll(terminal => terminal.IsInlet) ? Routing.Mixing.Formula(Site, terminals) : terminals.Find(terminal => !terminal.IsInlet)!.Offered);
    }
}
