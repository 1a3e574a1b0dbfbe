using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>The plant as nodes and the links between them, with what gives each node its pressure.</summary>
internal sealed class Topology
{
    private readonly Dictionary<Stream, PressureNode> nodeOf = [];
    private readonly Dictionary<Link, Column> columnOf = [];

    /// <summary>Every passage must be known to be open or closed.</summary>
    public Topology(PlantContext context)
    {
        Nodes = PressureNode.GatherAll(context.Streams);
        foreach (PressureNode node in Nodes)
            foreach (Stream stream in node.Streams) nodeOf[stream] = node;

        Rings = Ring.FindAll(context, this);
        foreach (Link link in context.Links)
        {
            if (link.Inertia is null || columnOf.ContainsKey(link)) continue;
            Columns.Add(new Column(link, this));
            foreach (Link member in Columns[^1].Links) columnOf[member] = Columns[^1];
        }

        IEnumerable<PressureNode> Undecided(IEnumerable<PressureNode> nodes) =>
            nodes.Where(node => node.Source == PressureSource.Undecided);
        Sections = Flood.Groups(Undecided(Nodes), node => Undecided(node.LawEnds.Select(Beyond))).ConvertAll(nodes => new Section(nodes));
        foreach (Section section in Sections) Decide(section);
    }

    public List<PressureNode> Nodes { get; }

    public List<Section> Sections { get; }

    public List<Column> Columns { get; } = [];

    public List<Ring> Rings { get; }

    public PressureNode NodeAt(FluidPort port) => nodeOf[port.Stream];

    public PressureNode? FindNodeAt(FluidPort port) => nodeOf.GetValueOrDefault(port.Stream);

    /// <summary>The port at the other end of a link, or of the column of pipes that it is part of.</summary>
    public FluidPort FarEnd(FluidPort end) =>
        columnOf.TryGetValue(end.Link!, out Column? column) ? end == column.Start ? column.End : column.Start : end.Link!.OtherEnd(end);

    public PressureNode Beyond(FluidPort end) => NodeAt(FarEnd(end));

    private void Decide(Section section)
    {
        bool FollowsPressure(Passage passage) => passage.Demand is { ShareMet: not null };
        bool reachesKnown = section.Nodes.Exists(node =>
            node.Passages.Exists(FollowsPressure) || node.LawEnds.Any(end => Beyond(end).Source != PressureSource.Undecided));

        foreach (PressureNode node in section.Nodes)
        {
            node.Source = PressureSource.Balance;
            node.Section = section;
        }

        if (reachesKnown) return;

        // What an open unit lets out is at the air's pressure in fact.
        PressureNode reference = section.Nodes.Find(node => node.Ends.Exists(end => end.Passage is { IsOpen: true })) ?? section.Nodes[0];
        reference.Source = PressureSource.Reference;
    }
}
