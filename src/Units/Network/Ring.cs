using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Units.Network;

/// <summary>
/// A circuit of links and passages that nothing enters or leaves. One of its balances follows from the others, so it is
/// left out, and that place takes up any swelling. If no unit in it is open, nothing gives it a pressure either: the point
/// where that is lowest at the start is then kept at 1 atm.
/// </summary>
internal sealed class Ring
{
    private readonly PlantContext context;
    private readonly List<Stream> streams;
    private readonly List<PressureNode> nodes;
    private readonly bool isOpen;
    private readonly List<string> pointNames = [];

    private Ring(PlantContext context, List<Stream> streams, Topology topology)
    {
        this.context = context;
        this.streams = streams;
        nodes = [.. streams.Select(stream => topology.FindNodeAt(stream.From)).OfType<PressureNode>().Distinct()];
        List<Passage> passages = [.. streams.Select(stream => stream.To.Passage).OfType<Passage>().Distinct()];

        if (passages.Find(passage => passage.IsOpen) is { } vent)
        {
            isOpen = true;
            LeaveOutBalance(vent);
            FluidPort outlet = vent.Outlets.Last();
            if (topology.FindNodeAt(outlet) is { Source: PressureSource.Undecided } after) after.TakeFrom(PressureSource.Reference, outlet);
            return;
        }

        Passage? slack = passages.Find(passage => passage.ConstantVolume is not null) ?? passages.FirstOrDefault();
        PressureNode reference = slack is null ? nodes[0] : topology.NodeAt(slack.Ports[0]);
        reference.Source = PressureSource.Reference;
        reference.HasNoBalance = slack is null;
        if (slack is not null) LeaveOutBalance(slack);
    }

    /// <summary>The place of the point that is kept at 1 atm; null if a unit in the ring is open.</summary>
    public Expr? LowestPoint { get; private set; }

    public static List<Ring> FindAll(PlantContext context, Topology topology)
    {
        HashSet<Passage> entered = [];
        IEnumerable<Stream> Beyond(FluidPort port) => port.Link is { } link ? [link.OtherEnd(port).Stream]
            : port.Passage is { } passage && entered.Add(passage) ? passage.Ports.Concat(passage.Taps).Select(other => other.Stream)
            : [];

        return [.. Flood.Groups(context.Streams, stream => Beyond(stream.From).Concat(Beyond(stream.To)))
            .Where(IsRing)
            .Select(streams => new Ring(context, streams, topology))];
    }

    /// <summary>Says which point is kept at 1 atm, given the value of <see cref="LowestPoint"/>.</summary>
    public string Describe(double lowestPoint)
    {
        string units = Solver.Wording.List([.. streams.Select(stream => stream.From.Unit.Name).Distinct()]);
        string point = pointNames[Math.Clamp((int)Math.Round(lowestPoint), 0, pointNames.Count - 1)];
        return $"Nothing gives the ring of {units} a pressure, so {point} is kept at 1 atm: the pressure is lowest there at the start.";
    }

    /// <summary>Called once its ports have their pressures, and before anything reads them.</summary>
    public void Anchor()
    {
        SettleEmptyLoop();
        if (isOpen) return;

        Hydrostatics hydrostatics = streams[0].From.Side.Hydrostatics;
        List<Expr> gauges = [];
        // At rest all may tie. A pump's suction then counts, since it will be the lowest once that runs.
        static bool IsSuction(PressureNode node) => node.Ends.Exists(end => end is { IsInlet: true, Link.Lifts: true });
        foreach (var (name, pressure) in nodes.OrderBy(node => !IsSuction(node)).SelectMany(Points))
        {
            pointNames.Add(name);
            gauges.Add(hydrostatics.Absolute(pressure) - Medium.Atmosphere);
        }

        Expr placeOfLeast = PlaceOfLeast(gauges, hydrostatics.Smoothing);
        Expr lowest = context.Model.AtStart(placeOfLeast, 0, streams[0].From.Unit.About("ring's lowest point"));
        Expr offset = -Sum(gauges.Select((gauge, place) => If(Less(Abs(lowest - place), 0.5), gauge, 0)));
        LowestPoint = lowest;

        foreach (FluidPort port in streams.SelectMany(stream => new[] { stream.From, stream.To }))
            port.Pressure = port.Pressure with { Offset = offset };
        foreach (Passage passage in nodes.SelectMany(node => node.Passages)) passage.Pressure = passage.Pressure! with { Offset = offset };
    }

    private static bool IsRing(List<Stream> streams)
    {
        static object? Element(FluidPort port) => port.Link ?? (object?)(port.Passage is { Demand: null } passage ? passage : null);
        List<object?> elements = [.. streams.SelectMany(stream => new[] { Element(stream.From), Element(stream.To) }).Distinct()];
        bool hasLoop = streams.Count >= elements.Count;
        return hasLoop && !elements.Contains(null);
    }

    private static IEnumerable<(string Name, PortPressure Pressure)> Points(PressureNode node) => node.Passages.Count == 0
        ? [(node.Name, node.Root.Pressure)]
        : node.Passages.Select(passage => (passage.Unit.Name, passage.Pressure!));

    /// <summary>Of values that differ by less than the margin, the first counts, so that round-off cannot choose.</summary>
    private static Expr PlaceOfLeast(List<Expr> values, Expr margin)
    {
        Expr place = 0;
        Expr least = values[0];
        for (int i = 1; i < values.Count; i++)
        {
            Expr isLower = Less(values[i] + margin, least);
            place = If(isLower, i, place);
            least = If(isLower, values[i], least);
        }

        return place;
    }

    private void LeaveOutBalance(Passage passage) => context.Model.Equations.Remove(passage.ConstantVolume ?? passage.Balance!);

    /// <summary>
    /// In a loop that holds nothing and only hands on what arrives, nothing says what flows. It is taken to be the
    /// medium's default.
    /// </summary>
    private void SettleEmptyLoop()
    {
        if (!streams.TrueForAll(stream => stream.From.PassesFrom is not null)) return;
        EquationSystem model = context.Model;
        foreach (FluidPort port in new[] { streams[0].From, streams[0].To })
        {
            for (int k = 0; k < port.Offered.Specific.Length; k++)
            {
                if (model.VariableOf(port.Offered[k]) is not { } offer) continue;
                Variable? source = offer;
                int mostSteps = 2 * streams.Count;
                for (int steps = 0; steps <= mostSteps && source is { Role: Role.Alias, Definition: { } next }; steps++)
                    source = model.VariableOf(next);
                if (source is { Role: Role.Alias }) offer.Definition = port.Offered.Medium.Default[k];
            }
        }
    }
}
