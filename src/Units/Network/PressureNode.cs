using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>What gives a node its pressure.</summary>
internal enum PressureSource
{
    Undecided,

    /// <summary>A vessel or reservoir on it.</summary>
    Vessel,

    /// <summary>A free discharge, from which nothing flows back.</summary>
    Discharge,

    /// <summary>No flow law leads to a known pressure, so it is taken to be at the air's, and the rest follow from it.</summary>
    Reference,

    /// <summary>It is adjusted until the node's flows sum to zero.</summary>
    Balance,

    /// <summary>It lies between two pipes that share one flow with inertia.</summary>
    Column,
}

/// <summary>
/// Streams that meet in closed passages, with no link between. They have one pressure, but for the weight between
/// their heights.
/// </summary>
internal sealed class PressureNode
{
    private PressureNode(List<Stream> streams)
    {
        Streams = streams;
        List<FluidPort> ports = [.. streams.SelectMany(stream => new[] { stream.From, stream.To })];
        Ends = ports.FindAll(port => !port.IsInClosedPassage);
        Passages = [.. ports.Where(port => port.IsInClosedPassage).Select(port => port.Passage!).Distinct()];
        Root = Passages.Count > 0 ? ports.Find(port => port.IsInClosedPassage)! : streams[0].From;

        // Of two vessels with only units in a line between, the first merely feeds the line, as it would with nothing between.
        List<FluidPort> vessels = Ends.FindAll(end => end.HeldPressure is not null);
        if (vessels.Count > 0)
            TakeFrom(PressureSource.Vessel, Junction is null ? vessels.Find(end => end.IsInlet) ?? vessels[0] : vessels[0]);
        else if (Ends.Find(end => end.IsFreeDischarge) is { } discharge) TakeFrom(PressureSource.Discharge, discharge);
    }

    public List<Stream> Streams { get; }

    /// <summary>The ends of its streams that are not in its passages: at links, vessels, free discharges and set flows.</summary>
    public List<FluidPort> Ends { get; }

    public List<Passage> Passages { get; }

    public PressureSource Source { get; set; }

    /// <summary>The port whose pressure the others follow from.</summary>
    public FluidPort Root { get; private set; }

    /// <summary>The piezometric pressure at its root, if that has to be found.</summary>
    public Variable? Unknown { get; set; }

    /// <summary>The nodes whose pressures are found together with its own, if that has to be found.</summary>
    public Section? Section { get; set; }

    /// <summary>In a ring one balance follows from the others, and is left out: this node's.</summary>
    public bool HasNoBalance { get; set; }

    public Passage? Junction => Passages.Find(passage => passage.JoinsVessels);

    public IEnumerable<FluidPort> LawEnds => Ends.Where(end => end.Link is { IsSet: false });

    /// <summary>The height of its root, where no vessel gives one.</summary>
    public Expr Elevation
    {
        get
        {
            if (Root.IsInClosedPassage) return Root.Passage!.Elevation;
            Expr feeder = Elevations.Leaving(Root.Stream.From) ?? Root.Stream.To.Link?.Elevation ?? 0;
            if (Source != PressureSource.Discharge || Elevations.StatedAtDischarge(Root) is not { } stated) return feeder;

            // A link that is said to end higher than the unit it feeds drops its liquid from there.
            return Root.Other.Link?.StatedElevation is { } spout ? Formula.Max(spout, stated) : stated;
        }
    }

    /// <summary>For a message.</summary>
    public string Name => Passages.Count > 0 ? Passages[0].Unit.Name : $"the point between {Root.Unit.Name} and {Root.Other.Unit.Name}";

    /// <summary>The nodes of a plant. A stream with no link and no closed passage at either end is in none.</summary>
    public static List<PressureNode> GatherAll(List<Stream> streams)
    {
        static bool CarriesPressure(FluidPort port) => port.Link is not null || port.IsInClosedPassage;
        HashSet<Passage> entered = [];
        IEnumerable<Stream> Beyond(FluidPort port) =>
            port.IsInClosedPassage && entered.Add(port.Passage!) ? port.Passage!.Ports.Select(other => other.Stream) : [];

        IEnumerable<Stream> inNodes = streams.Where(stream => CarriesPressure(stream.From) || CarriesPressure(stream.To));
        return Flood.Groups(inNodes, stream => Beyond(stream.From).Concat(Beyond(stream.To))).ConvertAll(group => new PressureNode(group));
    }

    public void TakeFrom(PressureSource source, FluidPort root)
    {
        Source = source;
        Root = root;
    }
}

/// <summary>Nodes that flow laws join, none of which has a vessel or a free discharge.</summary>
internal sealed class Section(List<PressureNode> nodes)
{
    public List<PressureNode> Nodes => nodes;

    /// <summary>The best supply among what feeds it, once that has been worked out.</summary>
    public Expr? Supply { get; set; }
}
