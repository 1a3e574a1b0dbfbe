using Flowsheet.Binding;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver;
using Flowsheet.Units;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Assembly;

/// <summary>Reads the chains into streams.</summary>
internal sealed class Wiring(PlantContext context)
{
    private readonly List<Arrow> fromUnits = [];
    private readonly OrderedDictionary<Member, Gate> gates = [];
    private readonly Dictionary<string, Arrow> written = [];
    private bool hasFault;

    /// <summary>Reports the streams that no port took.</summary>
    public static void ReportUnclaimed(Member member)
    {
        // One that was refused before it had any ports has been reported already.
        Unit unit = member.Unit!;
        if (unit is { IsRefused: true, Ports.Count: 0 }) return;
        foreach (FluidPort end in unit.StreamEnds)
            if (end.Spec is null) ReportUnclaimed(end, member.Settings!.Scope);
    }

    public void Read(List<YamlSetting> bodies, List<Member> units)
    {
        foreach (YamlSetting body in bodies)
            foreach (Member member in body.Scope.Members.Values.Where(member => member.IsInlet is not null))
                gates[member] = new Gate(member, body.Scope);

        foreach (YamlSetting body in bodies)
        {
            int errorsBefore = body.Scope.Build.Diagnostics.ErrorCount;
            foreach (YamlSetting chain in body[FileFormat.Streams].Entries) ReadChain(chain);
            hasFault |= body.Scope.Build.Diagnostics.ErrorCount > errorsBefore;
        }

        foreach (Gate gate in gates.Values) hasFault |= !gate.Check(mayLackArrows: hasFault);
        foreach (Arrow arrow in fromUnits) Follow(arrow);
        foreach (Member unit in units) unit.Unit!.HasBrokenStream = hasFault;
        foreach (Gate gate in gates.Values) gate.Expose(context);
    }

    private static string Side(bool isInlet) => isInlet ? "inlet" : "outlet";

    private static string Verb(bool isInlet) => isInlet ? "enter" : "leave";

    private static void ReportUnclaimed(FluidPort end, Scope scope)
    {
        Unit unit = end.Unit;
        string side = Side(end.IsInlet);
        string[] ports = [.. unit.Ports.Where(port => port.Arrows.HasFlag(end.IsInlet ? Arrows.In : Arrows.Out)).Select(port => port.Name)];
        if (ports.Length == 0)
            scope.Error(end.At, $"{unit.Name} has no {side}, so no stream can {Verb(end.IsInlet)} it.", AdviceOnNoPort(unit, side));
        else if (end.WrittenPort is { } port) scope.Unknown(end.At, $"{unit.Name} has no {side} '{port}'.", port, ports);
        else
        {
            string choices = Wording.List([.. ports.Select(name => $"{unit.Name}.{name}")], "or");
            scope.Error(end.At, $"Say which {side} of {unit.Name} this is.", $"Write {choices}.");
        }
    }

    private static string AdviceOnNoPort(Unit unit, string side)
    {
        if (unit.Type.IsUsersOwn) return $"List its ports under '{side}s'.";
        if (unit.Ports.Count == 0) return $"It carries no matter. To use its result, write {unit.Name}.output in a field.";
        return "Check the direction of the arrow.";
    }

    /// <summary>
    /// The ports of the two arrows at a name in the middle of a chain. A one-way port belongs to the arrow that fits it,
    /// and the other arrow takes its partner or else the default.
    /// </summary>
    private static (string? Entering, string? Leaving) Through(Member member, string? port)
    {
        if (port is null) return (null, null);
        if (member.Inside is { } inside) return inside.Members.GetValueOrDefault(port)?.IsInlet == true ? (port, null) : (null, port);

        PortSpec? spec = member.Type?.PortsOf(member.Settings!).FirstOrDefault(declared => declared.Name == port);
        return spec?.Arrows switch
        {
            Arrows.InOrOut => (port, port),
            Arrows.In => (port, spec.Partner),
            _ => (spec?.Partner, port),
        };
    }

    private void ReadChain(YamlSetting chain)
    {
        Scope scope = chain.Scope;
        IReadOnlyList<Name>? names = null;
        scope.Report(diagnostics => names = ChainParser.Parse(chain.Scalar()!, diagnostics));

        ArrowEnd? previous = null;
        for (int i = 0; i < names?.Count; i++)
        {
            string[] parts = names[i].Text.Split('.', 2);
            SourcePosition at = chain.At.Shifted(names[i].Offset);
            if (!scope.Members.TryGetValue(parts[0], out Member? member))
            {
                scope.Unknown(at, $"There is no unit '{parts[0]}'.", parts[0], scope.Members.Keys, "Declare it under 'units'.");
                previous = null;
                hasFault = true;
                continue;
            }

            bool isFirst = i == 0;
            bool isLast = i == names.Count - 1;
            string? port = parts.ElementAtOrDefault(1);
            var (entering, leaving) = isFirst || isLast ? (port, port) : Through(member, port);
            ArrowEnd? to = isFirst ? null : Resolve(scope, new ArrowEnd(member, entering, at), isInlet: true);
            if (previous is not null && to is not null) Add(new Arrow(previous, to), scope);
            previous = isLast ? null : Resolve(scope, new ArrowEnd(member, leaving, at), isInlet: false);
        }
    }

    /// <summary>The unit or gate that an arrow really ends at; null if there is none, which is then reported.</summary>
    private ArrowEnd? Resolve(Scope scope, ArrowEnd end, bool isInlet)
    {
        var (member, port, at) = end;
        string side = Side(isInlet);
        if (member.Inside is { } inside)
        {
            string[] ports = [.. inside.Members.Where(pair => pair.Value.IsInlet == isInlet).Select(pair => pair.Key)];
            string? meant = port ?? ports.FirstOrDefault();
            if (meant is not null && ports.Contains(meant)) return new ArrowEnd(inside.Members[meant], null, at);

            string named = port is null ? "" : $" '{port}'";
            scope.Unknown(at, $"{member.Name} has no {side}{named}.", port ?? "", ports, $"Give its type a unit of type '{side}'.");
        }
        else if (member.IsInlet is not null && port is not null)
            scope.Error(at, $"{member.Name} is a port itself, so it has no port '{port}'.", "Leave the port out.");
        else if (member.IsInlet == isInlet)
            scope.Error(
                at,
                $"Inside its type, no stream can {Verb(isInlet)} the {side} {member.Name}.",
                "Check the direction of the arrow.");
        else if (member.IsInlet is not null || member.Unit is not null) return end;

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

    /// <summary>Makes a stream to each unit that an arrow leads to, through any gates.</summary>
    private void Follow(Arrow arrow)
    {
        var open = new Stack<(ArrowEnd To, Gate[] Passed)>([(arrow.To, [])]);
        while (open.TryPop(out var next))
        {
            if (!gates.TryGetValue(next.To.Member, out Gate? gate)) AddStream(arrow.From, next.To, next.Passed);
            else if (!hasFault && !next.Passed.Contains(gate))
                foreach (ArrowEnd onward in gate.Onward) open.Push((onward, [.. next.Passed, gate]));
        }
    }

    private void AddStream(ArrowEnd from, ArrowEnd to, Gate[] passed)
    {
        var stream = new Stream(context.Model, from.AtUnit, to.AtUnit);
        context.Streams.Add(stream);
        foreach (Gate gate in passed) gate.Streams.Add(stream);
        if (from.Member == to.Member && from.Port == to.Port)
            from.Member.Settings!.Scope.Error(
                to.At,
                $"This stream leads from {from.Member.Name} straight back to it.",
                "Put a pump in it, or remove it.");
    }

    private sealed record Arrow(ArrowEnd From, ArrowEnd To)
    {
        public override string ToString() => $"{From} -> {To}";
    }
}
