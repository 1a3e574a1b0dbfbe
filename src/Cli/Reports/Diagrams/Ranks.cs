namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>
/// Puts a small sketch's blocks in columns, so that flow runs from left to right and only recycles run back.
/// Blocks take the even columns, and streams' labels the odd ones between.
/// </summary>
internal sealed class Ranks
{
    private readonly IReadOnlyList<Wire> wires;
    private readonly bool[] runsBack;

    public Ranks(Sketch sketch)
    {
        wires = sketch.Wires;
        runsBack = new bool[wires.Count];
        Column = new int[sketch.Blocks.Count];
        IsMirrored = new bool[sketch.Blocks.Count];
        FindRecycles(sketch);
        var returns = Enumerable.Range(0, wires.Count).Where(i => runsBack[i]).Select(i => ReturnLine(sketch, i)).ToList();

        // Each pump or valve in a return line needs a column between its ends; if there are too few it stays in the forward line.
        void Mirror(List<int> line, bool mirrored) => line[1..].ForEach(i => runsBack[i] = IsMirrored[wires[i].To] = mirrored);
        int Spare(List<int> line) => ((Column[wires[line[^1]].From] - Column[wires[line[0]].To]) / 2) + 2 - line.Count;
        returns.ForEach(line => Mirror(line, true));
        for (Assign(); returns.Find(line => line.Count > 1 && Spare(line) < 0) is { } cramped; Assign())
        {
            Mirror(cramped, false);
            cramped.RemoveRange(1, cramped.Count - 1);
        }

        foreach (var line in returns)
        {
            int left = Column[wires[line[0]].To], spare = Spare(line);
            runsBack[line[0]] = line.Count > 1 || Column[wires[line[0]].From] >= left;
            for (int k = 1; k < line.Count; k++)
                Column[wires[line[k]].To] = left + (2 * ((spare / 2) + k - 1));
        }
    }

    public int[] Column { get; }

    /// <summary>Whether a block sits in a return line, and so faces left.</summary>
    public bool[] IsMirrored { get; }

    public bool RunsBack(int wire) => runsBack[wire];

    /// <summary>The first and last column that a wire passes. One that runs back turns round beyond its block.</summary>
    public (int First, int Last) Span(int wire)
    {
        var (from, to) = (wires[wire].From, wires[wire].To);
        return runsBack[wire]
            ? (Column[to] + (IsMirrored[to] ? 1 : -1), Column[from] + (IsMirrored[from] ? -1 : 1))
            : (Column[from] + 1, Column[to] - 1);
    }

    /// <summary>Adds streams from the feeds onward, then signals. A wire that would close a loop runs back.</summary>
    private void FindRecycles(Sketch sketch)
    {
        var order = sketch.FromTheFeeds();
        var reaches = Enumerable.Range(0, Column.Length).Select(block => new HashSet<int> { block }).ToList();
        var inStream = wires.Where(wire => !wire.IsSignal).SelectMany(wire => new[] { wire.From, wire.To }).ToHashSet();
        void Add(int i, bool back)
        {
            runsBack[i] = back || reaches[wires[i].To].Contains(wires[i].From);
            foreach (var upstream in reaches.Where(reached => !runsBack[i] && reached.Contains(wires[i].From)))
                upstream.UnionWith(reaches[wires[i].To]);
        }

        Array.Fill(runsBack, true);
        foreach (var (i, _) in wires.Index().Where(wire => !wire.Item.IsSignal).OrderBy(wire => order.IndexOf(wire.Item.From)))
            Add(i, back: false);
        Assign();

        // So does a signal to a unit upstream of what it measures, which would otherwise drag that unit downstream.
        foreach (var (i, wire) in wires.Index().Where(wire => wire.Item.IsSignal).OrderBy(wire => inStream.Contains(wire.Item.To)))
            Add(i, inStream.Contains(wire.To) && inStream.Any(measured => reaches[measured].Contains(wire.From) && Column[measured] > Column[wire.To]));
    }

    /// <summary>A wire that runs back, then those upstream of it through units with nothing else joined to them.</summary>
    private List<int> ReturnLine(Sketch sketch, int last)
    {
        List<int> line = [last];
        while (true)
        {
            int block = wires[line[^1]].From;
            int[] others = [.. Enumerable.Range(0, wires.Count).Where(i => i != line[^1] && (wires[i].From == block || wires[i].To == block))];
            if (!Symbol.IsInLine(sketch.Blocks[block].Type) || others is not [int before]
                || wires[before].To != block || runsBack[before] || block == wires[last].To)
                return line;
            line.Add(before);
        }
    }

    private void Assign()
    {
        var forward = wires.Where((_, i) => !runsBack[i]).ToList();
        Array.Clear(Column);
        for (bool moved = true; moved;)
        {
            moved = false;
            foreach (var wire in forward.Where(wire => Column[wire.To] < Column[wire.From] + 2))
                (Column[wire.To], moved) = (Column[wire.From] + 2, true);
        }

        // A side feed moves up to the unit that it joins, and brings its valve along.
        foreach (int block in Enumerable.Range(0, Column.Length).OrderByDescending(block => Column[block]))
        {
            int[] next = [.. forward.Where(wire => wire.From == block).Select(wire => Column[wire.To])];
            bool endsRecycle = wires.Where((wire, i) => runsBack[i] && wire.To == block && !wire.IsSignal).Any();
            if (next.Length > 0 && !endsRecycle && next.Length >= forward.Count(wire => wire.To == block))
                Column[block] = next.Min() - 2;
        }
    }
}
