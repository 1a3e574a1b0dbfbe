using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units;

public sealed partial class Unit
{
    // Made on demand: a plant has far more variables than anyone names.
    private readonly OrderedDictionary<string, Exposed> readouts = [];
    private readonly OrderedDictionary<string, State> shownStates = [];

    /// <summary>Every name that <see cref="Find"/> knows.</summary>
    internal IEnumerable<string> VariableNames
    {
        get
        {
            IEnumerable<string> ports = Ports.Select(port => port.Name).Distinct();
            return readouts.Keys
                .Concat(shownStates.Keys.Union(ports).SelectMany(part => NamesIn(part).Select(name => Join(part, name))))
                .Concat(ports.Select(port => $"{port}.flow"))
                .Distinct();
        }
    }

    /// <summary>What is reported where the file lists no outputs.</summary>
    internal IEnumerable<string> DefaultOutputs =>
        readouts.Where(pair => pair.Value.IsReported)
            .Select(pair => pair.Key)
            .Concat(NamesIn("").Where(name => name == "temperature" || name.StartsWith(Medium.CompositionKey, StringComparison.Ordinal)))
            .Distinct();

    /// <summary>Something has asked for one of its variables.</summary>
    internal bool IsRead { get; private set; }

    internal void Expose(string name, Expr value, Dimension? dimension) => Expose(name, () => new Readout(value, dimension));

    internal void Expose(string name, Func<Readout> readout) =>
        readouts[name] = new Exposed(readout, IsReported: Type.IsUsersOwn || IsUsuallyWanted(name));

    /// <summary>A variable that is worked out, and reported, only where the file names it.</summary>
    internal void ExposeOnRequest(string name, Func<Expr> value, Dimension dimension) =>
        readouts[name] = new Exposed(() => new Readout(value(), dimension), IsReported: false);

    /// <summary>Adds one of its variables to those that are reported where the file lists no outputs.</summary>
    internal void Report(string name) => readouts[name] = readouts[name] with { IsReported = true };

    /// <summary>Lets users read the total flow of some streams, along their arrows.</summary>
    internal void ExposeFlow(string name, List<FluidPort> ends) => Expose(name, () => FlowOf(ends));

    /// <summary>Lets users read the state of the unit ("") or of a part of it.</summary>
    internal void Show(string part, State state) => shownStates[part] = state;

    internal Readout? Find(string name)
    {
        IsRead = true;
        if (readouts.TryGetValue(name, out var readout)) return readout.Make();
        if (shownStates.TryGetValue("", out State? own) && StateVariables.Read(own, name) is { } found) return found;

        int dot = name.IndexOf('.', StringComparison.Ordinal);
        if (dot < 0) return null;
        string part = name[..dot];
        string rest = name[(dot + 1)..];
        if (rest == "flow" && HasPort(part)) return FlowOf(EndsAt(part));
        return StateOf(part) is { } state ? StateVariables.Read(state, rest) : null;
    }

    private static bool IsUsuallyWanted(string name) =>
        name is "level" or "pressure" or "output" || name.EndsWith("flow", StringComparison.Ordinal);

    private static string Join(string part, string name) => part.Length == 0 ? name : $"{part}.{name}";

    private bool HasPort(string name) => Ports.Exists(port => port.Name == name);

    private List<FluidPort> EndsAt(string port) => StreamEnds.FindAll(end => end.Spec?.Name == port);

    private Readout FlowOf(List<FluidPort> ends) => new(Formula.Sum(ends, end => end.Stream.ShownFlow), Medium.FlowDimension);

    private IEnumerable<string> NamesIn(string part) => StateOf(part) is { } state ? StateVariables.NamesIn(state) : [];

    /// <summary>A port shows what its streams carry. One with no stream shows the unit's own state.</summary>
    private State? StateOf(string part)
    {
        if (shownStates.TryGetValue(part, out State? shown)) return shown;
        if (!HasPort(part)) return null;

        List<FluidPort> ends = EndsAt(part);
        if (ends.Count == 0) return shownStates.GetValueOrDefault("")?.Flowing;
        return ends.Count > 1 && ends.Find(end => !end.IsInlet) is { } outlet ? outlet.Offered : Mixing.CarriedBy(ends);
    }

    private sealed record Exposed(Func<Readout> Make, bool IsReported);
}
