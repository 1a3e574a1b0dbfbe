using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>A unit, or a group of them.</summary>
/// <param name="Name">As it is shown.</param>
/// <param name="Type">The unit's type, or "group".</param>
/// <param name="Shape">A tank's.</param>
/// <param name="Units">Places in the plant's list.</param>
internal sealed record Block(string Name, string Type, string? Shape, int[] Units);

/// <summary>
/// A line between two blocks. It stands for <paramref name="Streams"/> of the plant, or with none for a signal.
/// </summary>
internal sealed record Wire(int From, string? FromPort, int To, string? ToPort, int[] Streams)
{
    public bool IsSignal => Streams.Length == 0;

    /// <summary>The ports that the file names.</summary>
    public string Ports =>
        FromPort is not null && ToPort is not null ? $"{FromPort} → {ToPort}" : FromPort ?? ToPort ?? "";
}

/// <summary>What a diagram shows, before it has a place on the page.</summary>
internal sealed record Sketch(IReadOnlyList<Block> Blocks, IReadOnlyList<Wire> Wires, bool IsGrouped)
{
    private const int Stages = 8;

    public static Sketch Of(PlantLayout plant)
    {
        var blocks = plant.Units.Select((unit, i) => new Block(Plain.Line(unit.Name), unit.Type, unit.Shape, [i]));
        var streams = plant.Streams.Select(
            (stream, i) => new Wire(stream.From, stream.FromPort, stream.To, stream.ToPort, [i]));
        var signals = plant.Signals
            .Distinct()
            .Where(signal => signal.From != signal.To)
            .Select(signal => new Wire(signal.From, null, signal.To, null, []));
        return new Sketch([.. blocks], [.. streams, .. signals], IsGrouped: false);
    }

    /// <summary>Each use of a user's type becomes one block.</summary>
    public Sketch GroupedByType() => Grouped(Enumerable.Range(0, Blocks.Count)
        .GroupBy(i => Blocks[i].Name.Split('.')[0])
        .Select(group => (group.Key, group.ToArray())));

    /// <summary>A few blocks of equal size, from the feeds onward.</summary>
    public Sketch GroupedByStage() => Grouped(FromTheFeeds()
        .Chunk((Blocks.Count + Stages - 1) / Stages)
        .Select(stage => ($"{Blocks[stage[0]].Name} … {Blocks[stage[^1]].Name}", stage)));

    /// <summary>The blocks in breadth-first order along the streams.</summary>
    public List<int> FromTheFeeds()
    {
        var next = Wires.Where(wire => !wire.IsSignal).ToLookup(wire => wire.From, wire => wire.To);
        var fed = next.SelectMany(targets => targets).ToHashSet();
        var sideFeeds = next
            .Where(from => !fed.Contains(from.Key) && from.Count() == 1)
            .ToLookup(from => from.First(), from => from.Key);
        var order = new List<int>();
        var seen = new HashSet<int>();
        int done = 0;
        void Spread(int start)
        {
            if (seen.Add(start)) order.Add(start);
            for (; done < order.Count; done++)
                order.AddRange(sideFeeds[order[done]].Concat(next[order[done]]).Where(seen.Add));
        }

        // One feed at a time, taking in side feeds where they join. A closed loop has no feed, and starts at a vessel.
        IEnumerable<int> starts = Enumerable.Range(0, Blocks.Count)
            .OrderBy(fed.Contains)
            .ThenBy(i => fed.Contains(i) && Symbol.IsInLine(Blocks[i].Type));
        foreach (int start in starts) Spread(start);
        return order;
    }

    private Sketch Grouped(IEnumerable<(string Name, int[] Members)> groups)
    {
        var blocks = new List<Block>();
        var place = new int[Blocks.Count];
        foreach (var (name, members) in groups)
        {
            foreach (int member in members)
                place[member] = blocks.Count;
            int[] units = [.. members.SelectMany(member => Blocks[member].Units)];
            blocks.Add(members is [var only] ? Blocks[only] : new Block(name, "group", null, units));
        }

        var wires = Wires
            .Where(wire => place[wire.From] != place[wire.To])
            .GroupBy(wire => (From: place[wire.From], To: place[wire.To], wire.IsSignal), wire => wire.Streams)
            .Select(same => new Wire(same.Key.From, null, same.Key.To, null, [.. same.SelectMany(each => each)]));
        return new Sketch(blocks, [.. wires], IsGrouped: true);
    }
}
