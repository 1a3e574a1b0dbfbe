using Flowsheet.Binding;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Routing;
using Stream = Flowsheet.Units.Building.Stream;

namespace Flowsheet.Assembly;

/// <summary>Reads the chains into streams. The arrows on both sides of a type's inlet or outlet become one stream.</summary>
internal sealed class Wiring(Site site)
{
    private readonly List<Arrow> fromUnits = [];
    private readonly OrderedDictionary<Member, Gate> gates = [];
    private readonly Dictionary<string, Arrow> written = [];
    private bool hasFault;

    public List<Stream> Streams { get; } = [];

    public void Read(List<YamlSetting> bodies, List<Member> units)
    {
        foreach (YamlSetting body in bodies)
            foreach (Member member in body.Scope.Members.Values)
                if (member.IsInlet is not null) gates[member] = new Gate(body.Scope);
        foreach (YamlSetting body in bodies)
        {
            int errors = body.Scope.Build.Diagnostics.ErrorCount;
            foreach (YamlSetting chain in body[FileFormat.Streams].Entries) ReadChain(chain);
            hasFault |= body.Scope.Build.Diagnostics.ErrorCount > errors;
        }

        foreach (var (member, gate) in gates) Check(member, gate);
        foreach (Arrow arrow in fromUnits) Follow(arrow.From, arrow.To);
        foreach (Member unit in units) unit.Unit!.HasBrokenStream = hasFault;
        foreach (var (member, gate) in gates) ExposeGate(member, gate);
    }

    /// <summary>Reports the streams that no port took.</summary>
    public static void ReportUnclaimed(Member member)
    {
        Unit unit = member.Unit!;
        // One that was refused before it had any ports has been reported already.
        foreach (Terminal terminal in unit is { IsRefused: true, Ports.Count: 0 } ? [] : unit.Terminals)
        {
            if (terminal.Port is not null) continue;
            string[] ports = [.. unit.Ports.Where(port => port.IsInlet == terminal.IsInlet).Select(port => port.Name)];
            string side = terminal.IsInlet ? "inlet" : "outlet";
            Scope scope = member.Settings!.Scope;
            if (ports.Length == 0)
                scope.Error(terminal.At, $"{unit.Name} has no {side}, so no stream can {(terminal.IsInlet ? "enter" : "leave")} it.",
                    AdviceOnNoPort(unit, side));
            else if (terminal.WrittenPort is { } port)
                scope.Unknown(terminal.At, $"{unit.Name} has no {side} '{port}'.", port, ports);
            else
                scope.Error(terminal.At, $"Say which {side} of {unit.Name} this is.",
                    $"Write {Wording.List([.. ports.Select(name => $"{unit.Name}.{name}")], "or")}.");
        }
    }

    private static string AdviceOnNoPort(Unit unit, string side) =>
        unit.Type is Equations ? $"List its ports under '{side}s'."
        : unit.Ports.Count == 0 ? $"It carries no matter. To use its result, write {unit.Name}.output in a field."
        : "Check the direction of the arrow.";

    /// <summary>In the middle of a chain, a one-way port belongs to the arrow that fits it, and the other arrow takes the default.</summary>
    private static (string? Entering, string? Leaving) Through(Member member, string? port)
    {
        if (port is null || (member.Type?.Name == "tank" && port is not ("top" or "overflow"))) return (port, port);
        if (port is "counter_in" or "counter_out" && member.Inside is null && member.Type is not Equations) return ("counter_in", "counter_out");
        bool isInlet = member.Inside is { } inside
            ? inside.Members.GetValueOrDefault(port)?.IsInlet == true
            : member.Type is Equations ? member.Settings!.Given("inlets")?.Entries.Any(inlet => inlet.Key == port) == true
            : port is "top" or "in";
        return isInlet ? (port, null) : (null, port);
    }

    private void ReadChain(YamlSetting chain)
    {
        Scope scope = chain.Scope;
        IReadOnlyList<Name>? names = null;
        scope.Report(diagnostics => names = ChainParser.Parse(chain.Scalar()!, diagnostics));
        End? previous = null;
        for (int i = 0; i < names?.Count; i++)
        {
            string[] parts = names[i].Text.Split('.', 2);
            SourcePosition at = chain.At.Shifted(names[i].Offset);
            if (!scope.Members.TryGetValue(parts[0], out Member? member))
            {
                scope.Unknown(at, $"There is no unit '{parts[0]}'.", parts[0], scope.Members.Keys, "Declare it under 'units'.");
                (previous, hasFault) = (null, true);
                continue;
            }

            string? port = parts.Length > 1 ? parts[1] : null;
            var (entering, leaving) = i > 0 && i < names.Count - 1 ? Through(member, port) : (port, port);
            if (i > 0 && Resolve(scope, member, entering, at, isInlet: true) is { } to && previous is not null) Add(new Arrow(previous, to), scope);
            previous = i < names.Count - 1 ? Resolve(scope, member, leaving, at, isInlet: false) : null;
        }
    }

    private End? Resolve(Scope scope, Member member, string? port, SourcePosition at, bool isInlet)
    {
        string side = isInlet ? "inlet" : "outlet";
        if (member.Inside is { } inside)
        {
            string[] ports = [.. inside.Members.Where(pair => pair.Value.IsInlet == isInlet).Select(pair => pair.Key)];
            if (ports.Length > 0 && ports.Contains(port ?? ports[0])) return new End(inside.Members[port ?? ports[0]], null, at);
            scope.Unknown(at, $"{member.Name} has no {side}{(port is null ? "" : $" '{port}'")}.", port ?? "", ports,
                $"Give its type a unit of type '{side}'.");
        }
        else if (member.IsInlet is not null && port is not null)
            scope.Error(at, $"{member.Name} is a port itself, so it has no port '{port}'.", "Leave the port out.");
        else if (member.IsInlet == isInlet)
            scope.Error(at, $"Inside its type, no stream can {(isInlet ? "enter" : "leave")} the {side} {member.Name}.", "Check the direction of the arrow.");
        else if (member.IsInlet is not null || member.Unit is not null) return new End(member, port, at);
        hasFault = true;
        return null;
    }

    private void Add(Arrow arrow, Scope scope)
    {
        if (!written.TryAdd(arrow.ToString(), arrow))
        {
            string message = $"The stream {arrow} is written twice; the first is at line {written[arrow.ToString()].To.At.Line}.";
            scope.Error(arrow.To.At, message, "Write each arrow once, and begin a branch at the unit where it parts.");
            return;
        }

        if (gates.TryGetValue(arrow.To.Member, out Gate? entered)) entered.Entering++;
        if (gates.TryGetValue(arrow.From.Member, out Gate? left)) left.Onward.Add(arrow.To);
        else fromUnits.Add(arrow);
    }

    private void Check(Member member, Gate gate)
    {
        string? fault = gate.Entering > 1 && gate.Onward.Count > 1 ? $"Several streams enter {member.Name} and several leave it."
            : hasFault ? null
            : gate.Entering == 0 ? $"No stream enters {member.Name}."
            : gate.Onward.Count == 0 ? $"No stream leaves {member.Name}." : null;
        if (fault is not null) gate.Scope.Error(member.At, fault, gate.Entering > 1 ? "Put a mixer or a junction on one side." : "Add one under 'streams'.");
        hasFault |= fault is not null;
    }

    private void Follow(End from, End first)
    {
        var open = new Stack<(End To, Gate[] Passed)>([(first, [])]);
        while (open.TryPop(out var next))
        {
            var (to, passed) = next;
            if (!gates.TryGetValue(to.Member, out Gate? gate))
            {
                Streams.Add(new Stream(site, (from.Member.Unit!, from.Port, from.At), (to.Member.Unit!, to.Port, to.At)));
                if (from.Member == to.Member && from.Port == to.Port)
                    from.Member.Settings!.Scope.Error(to.At, $"This stream leads from {from.Member.Name} straight back to it.",
                        "Put a pump in it, or remove it.");
                foreach (Gate via in passed) via.Streams.Add(Streams[^1]);
            }
            else if (!hasFault && !passed.Contains(gate))
                foreach (End onward in gate.Onward) open.Push((onward, [.. passed, gate]));
        }
    }

    /// <summary>Lets a type's inlets and outlets be read like ports: train.out.flow.</summary>
    private void ExposeGate(Member member, Gate gate)
    {
        var noSettings = new YamlSetting(FileFormat.Name, member.Name, member.At, null, gate.Scope);
        Unit unit = member.Unit = new Unit(member.Name, new Mixer(), noSettings, site, member.At);
        List<Terminal> terminals = gate.Streams.ConvertAll(stream => stream.To);
        unit.ExposeFlow("flow", terminals);
        if (terminals.Count == 0) unit.Refuse();
        else unit.Show("", new Sample(terminals.Count == 1 ? terminals[0].Stream.Content : Mixing.Formula(site, terminals)));
    }

    private sealed record End(Member Member, string? Port, SourcePosition At)
    {
        public override string ToString() => Port is null ? Member.Name : $"{Member.Name}.{Port}";
    }

    private sealed record Arrow(End From, End To)
    {
        public override string ToString() => $"{From} -> {To}";
    }

    private sealed class Gate(Scope scope)
    {
        public Scope Scope { get; } = scope;

        public int Entering { get; set; }

        public List<End> Onward { get; } = [];

        public List<Stream> Streams { get; } = [];
    }
}
