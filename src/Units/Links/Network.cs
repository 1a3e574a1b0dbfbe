using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using static Flowsheet.Solver.Symbolic.Formula;
using Stream = Flowsheet.Units.Building.Stream;

namespace Flowsheet.Units.Links;

/// <summary>
/// Ties the links to their heads, once every unit is written. Streams that meet at junctions form one node.
/// A node has the head of a vessel or reservoir on it, or ends in air, or else its head is an unknown that
/// is adjusted until its flows sum to zero.
/// </summary>
internal sealed class Network
{
    /// <summary>In a network, a pump with a set flow gives way beyond this head in m, as against a shut valve.</summary>
    private const double StallHead = 1e4;

    private readonly Site site;
    private readonly Dictionary<Stream, Node> nodes = [];
    private readonly Dictionary<Unit, Expr> suction = [];
    private readonly List<Link> links = [];

    private Network(Site site) => this.site = site;

    private bool IsGas => site.Fluid.Model == FluidModel.Gas;

    public static void Write(Site site, IReadOnlyList<Unit> units, IReadOnlyList<Stream> streams)
    {
        var network = new Network(site);
        foreach (Stream stream in streams)
            if (stream.To.Link is { } link) network.links.Add(link);
        network.InheritElevations();
        network.PassSuction(streams);
        List<Node> all = [];
        foreach (Stream stream in streams)
            if (!network.nodes.ContainsKey(stream) && (IsClosed(stream.From) || IsClosed(stream.To))) all.Add(network.Gather(stream));
        network.GiveHeads(all);
        foreach (Link link in network.links) network.WriteLink(link);
        foreach (Unit unit in units)
            if (unit.NodeHead is { } head) network.WriteJunction(unit, head);
    }

    private static bool IsClosed(Terminal terminal) => terminal.Link is not null || terminal.Unit.NodeElevation is not null;

    /// <summary>The supply at a port, or 1 where the heads stop the flow by themselves as it runs dry.</summary>
    private static Expr SupplyAt(Head from, Node to, Link link) => !link.Lifts && to.Unknown is null && from.Datum.Number <= to.Head!.Datum.Number ? 1 : from.Supply;

    private Head Air(Expr elevation, Expr supply) => new(IsGas ? Fluid.Atmosphere : elevation, 0, supply);

    private void InheritElevations()
    {
        foreach (Link link in links)
        {
            List<Link> run = [];
            Link first = link;
            for (; first is { Elevation: null, Inlet.Other.Link: { } feeder } && run.Count < links.Count; first = feeder) run.Add(first);
            first.Elevation ??= first.Inlet.Other.Elevation;
            foreach (Link fed in run) fed.Elevation = first.Elevation;
        }
    }

    /// <summary>A pump after a stirred tank or a mixer draws, in the end, on the port that feeds that without a link.</summary>
    private void PassSuction(IReadOnlyList<Stream> streams)
    {
        var reached = new Stack<Unit>();
        foreach (Stream stream in streams)
        {
            if (stream.From.Head is not { } port) continue;
            for (reached.Push(stream.To.Unit); reached.TryPop(out Unit? unit);)
            {
                if (!unit.PassesSuction || !suction.TryAdd(unit, port.Supply)) continue;
                foreach (Terminal terminal in unit.Terminals)
                    if (!terminal.IsInlet) reached.Push(terminal.Other.Unit);
            }
        }

        foreach (var (unit, supply) in suction) unit.Suction?.Definition = supply;
    }

    private Node Gather(Stream first)
    {
        var node = nodes[first] = new Node();
        HashSet<Unit> junctions = [];
        List<Stream> streams = [first];
        for (int i = 0; i < streams.Count; i++)
        {
            foreach (Terminal end in (ReadOnlySpan<Terminal>)[streams[i].From, streams[i].To])
            {
                if (end.Unit.NodeElevation is null) node.Ends.Add(end);
                else if (junctions.Add(end.Unit))
                {
                    node.Junction ??= end.Unit;
                    foreach (Terminal terminal in end.Unit.Terminals)
                        if (nodes.TryAdd(terminal.Stream, node)) streams.Add(terminal.Stream);
                }
            }
        }

        node.Elevation = node.Junction?.NodeElevation ?? (first.From.Link ?? first.To.Link)!.Elevation!.Value;
        foreach (Terminal end in node.Ends)
        {
            if (end.Head is not { } head) continue;
            if (node.Head is null) node.Head = head;
            else site.Model.Equate(head.Over(node.Head), 0, node.Junction!.About($"single head, which joins {end} to another vessel with no link between,"), EquationKind.Constraint);
        }

        node.IsInAir = node.Head is null && node.Ends.Exists(end => end.IsInlet && end.Link is null);
        if (node.IsInAir) node.Head = Air(node.Elevation, 1);
        return node;
    }

    /// <summary>Where no flow law leads to a known head, heads are only relative, and the first node is put in air.</summary>
    private void GiveHeads(List<Node> all)
    {
        Spread(new Stack<Node>(all.FindAll(node => node.Head is not null)));
        foreach (Node node in all)
        {
            if (node.Head is not null) continue;
            node.Head = Air(node.Elevation, 1);
            Spread(new Stack<Node>([node]));
        }
    }

    private void Spread(Stack<Node> reached)
    {
        while (reached.TryPop(out Node? node))
        {
            foreach (Terminal end in node.Ends)
            {
                if (end.Link is not { IsSet: false } link || Beyond(end, link) is not { Head: null } beyond) continue;
                beyond.Unknown = (beyond.Junction ?? link.Unit).Unknown("head", IsGas ? Fluid.Atmosphere : 1);
                (beyond.Unknown.Start, beyond.Unknown.Detail) = (Air(beyond.Elevation, 1).Datum, new VariableDetail { IsPotential = true, Advice = "A set flow may be pushing against a shut valve or into a dead end." });
                site.HasNetwork = true;
                beyond.Head = new Head(beyond.Unknown.Value, 0, 1);
                reached.Push(beyond);
            }
        }
    }

    private void WriteLink(Link link)
    {
        Unit unit = link.Unit;
        Node before = nodes[link.Inlet.Stream], after = nodes[link.Outlet.Stream];
        link.SetHeads(before.Head!, after.Head!);
        Expr law = link.Flow, forward = SupplyAt(before.Head!, after, link);
        if (link.IsSet && suction.TryGetValue(link.Inlet.Other.Unit, out Expr passed)) forward = passed;
        else if (link.IsSet && before.Unknown is not null) forward = SupplyOfSection(before);
        if (link.IsSet && (before.Unknown ?? after.Unknown) is not null) law *= Stalling(link);
        if (!link.IsSet) site.Model.Watches.Add(new Watch(link.Drop, 0.01 * link.Width));
        if (!link.Lifts) site.NoteLawFlow(law);

        Expr given = link.IsOneWay || after.IsInAir ? Max(0, law) * forward : law * If(Less(link.Drop, 0), SupplyAt(after.Head!, before, link), forward);
        unit.Equate(link.Passing, given, link.IsSet ? "set flow" : "flow law").Subject = EquationSubject.FlowLaw;
        Equation entering = unit.Equate(link.Passing, link.Inlet.Stream.Flow, "inflow", EquationKind.Copy);
        (entering.Gives, entering.Balances) = (link.Inlet.Stream.Variable, before.Junction is null ? before.Unknown : null);
        if (!link.HoldsLiquid) unit.Equate(link.Outlet.Stream.Flow, link.Passing, "outflow", EquationKind.Copy);
    }

    /// <summary>The best supply among the ports that flow laws lead to from a node, or 1 if a set flow may feed it too.</summary>
    private Expr SupplyOfSection(Node first)
    {
        if (first.SectionSupply is { } known) return known;
        List<Node> section = [first];
        HashSet<Node> met = [first];
        Expr supply = 0;
        for (int i = 0; i < section.Count; i++)
        {
            foreach (Terminal end in section[i].Ends)
            {
                if (end.Link is not { IsSet: false } link) supply = end.IsInlet ? supply : 1;
                else if (Beyond(end, link) is { Unknown: not null } beyond) section.AddRange(met.Add(beyond) ? [beyond] : []);
                else if (!end.IsInlet || !(link.IsOneWay || Beyond(end, link).IsInAir)) supply = supply.Number == 1 ? 1 : Max(supply, Beyond(end, link).Head!.Supply);
            }
        }

        foreach (Node node in section) node.SectionSupply = supply;
        return supply;
    }

    /// <summary>The node at the other end of a link.</summary>
    private Node Beyond(Terminal end, Link link) => nodes[(end.IsInlet ? link.Outlet : link.Inlet).Stream];

    private Expr Stalling(Link link)
    {
        Expr lift = -link.Drop / (IsGas ? 1e4 * StallHead : StallHead);
        string warning = $"{link.Unit.Name} cannot deliver its set flow, because its way is shut or its supply has run dry; its head then has no meaning";
        site.Model.Rules.Add(new Rule(site.Model.Hysteresis(lift, -1e300, 1 + 1e-6, link.Unit.About("has_stalled")), link.Unit.Origin) { Warning = warning });
        return Clamp(2 - lift, 0, 1);
    }

    private void WriteJunction(Unit junction, Variable head)
    {
        Node node = nodes[junction.Terminals[0].Stream];
        head.Definition = node.Head!.Total;
        junction.Equate(Sum(junction.Terminals.Select(terminal => -terminal.Inflow)), 0, "flow balance").Balances = node.Junction == junction ? node.Unknown : null;
    }

    private sealed class Node
    {
        /// <summary>The ends of its streams that are not at junctions.</summary>
        public List<Terminal> Ends { get; } = [];

        public Unit? Junction { get; set; }

        public Expr Elevation { get; set; }

        public Head? Head { get; set; }

        public Variable? Unknown { get; set; }

        public Expr? SectionSupply { get; set; }

        /// <summary>A free discharge: nothing flows back from it.</summary>
        public bool IsInAir { get; set; }
    }
}
