namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>
/// Puts a small sketch's blocks in columns, so that flow runs from left to right and only recycles run back.
/// Blocks take the even columns, and streams' labels the odd ones between.
/// </summary>
internal sealed class Ranks
{
    /// <summary>From one block to the next.</summary>
    private const int Pitch = 2;

    private readonly Sketch sketch;
    private readonly IReadOnlyList<Wire> wires;
    private readonly bool[] runsBack;

    // For each block, those that it reaches along wires that run forward, itself included.
    private readonly HashSet<int>[] downstream;

    public Ranks(Sketch sketch)
    {
        this.sketch = sketch;
        wires = sketch.Wires;
        runsBack = new bool[wires.Count];
        Column = new int[sketch.Blocks.Count];
        IsMirrored = new bool[sketch.Blocks.Count];
        downstream = [.. Enumerable.Range(0, Column.Length).Select(block => new HashSet<int> { block })];

        FindRecycles();
        PlaceReturnLines([.. Enumerable.Range(0, wires.Count).Where(RunsBack).Select(ReturnLine)]);
    }

    public int[] Column { get; }

    /// <summary>Whether a block sits in a return line, and so faces left.</summary>
    public bool[] IsMirrored { get; }

    public bool RunsBack(int wire) => runsBack[wire];

    /// <summary>The first and last column that a wire passes. One that runs back turns round beyond its block.</summary>
    public (int First, int Last) Span(int wire)
    {
        int from = wires[wire].From;
        int to = wires[wire].To;
        int afterStart = Column[from] + (runsBack[wire] && IsMirrored[from] ? -1 : 1);
        int beforeEnd = Column[to] + (runsBack[wire] && IsMirrored[to] ? 1 : -1);
        return runsBack[wire] ? (beforeEnd, afterStart) : (afterStart, beforeEnd);
    }

    /// <summary>Lets streams run forward from the feeds onward, and then signals. What is left runs back.</summary>
    private void FindRecycles()
    {
        Array.Fill(runsBack, true);
        List<int> order = sketch.FromTheFeeds();
        List<int> streams = [.. Enumerable.Range(0, wires.Count).Where(i => !wires[i].IsSignal)];
        foreach (int stream in streams.OrderBy(i => order.IndexOf(wires[i].From))) RunForwardUnlessLoop(stream);
        AssignColumns();

        // A signal to a unit upstream of what it measures would drag that unit downstream.
        HashSet<int> inProcess = [.. streams.SelectMany(i => new[] { wires[i].From, wires[i].To })];
        bool ActsUpstream(Wire signal) =>
            inProcess.Contains(signal.To)
            && inProcess.Any(
                measured => downstream[measured].Contains(signal.From) && Column[measured] > Column[signal.To]);

        IEnumerable<int> signals = Enumerable.Range(0, wires.Count).Except(streams);
        foreach (int signal in signals.OrderBy(i => inProcess.Contains(wires[i].To)))
        {
            if (!ActsUpstream(wires[signal])) RunForwardUnlessLoop(signal);
        }
    }

    private void RunForwardUnlessLoop(int index)
    {
        Wire wire = wires[index];
        if (downstream[wire.To].Contains(wire.From)) return;

        runsBack[index] = false;
        foreach (HashSet<int> reached in downstream)
        {
            if (reached.Contains(wire.From)) reached.UnionWith(downstream[wire.To]);
        }
    }

    /// <summary>A wire that runs back, then those upstream of it through units with nothing else joined to them.</summary>
    private List<int> ReturnLine(int last)
    {
        List<int> line = [last];
        while (wires[line[^1]].From != wires[last].To && OnlyWireBefore(line[^1]) is { } before) line.Add(before);
        return line;
    }

    private int? OnlyWireBefore(int wire)
    {
        int block = wires[wire].From;
        if (!Symbol.IsInLine(sketch.Blocks[block].Type)) return null;

        bool IsAlsoJoined(int other) => other != wire && (wires[other].From == block || wires[other].To == block);
        if (Enumerable.Range(0, wires.Count).Where(IsAlsoJoined).ToList() is not [var only]) return null;
        return wires[only].To == block && !runsBack[only] ? only : null;
    }

    /// <summary>A unit in a return line needs a column between its ends, or it stays in the forward line.</summary>
    private void PlaceReturnLines(List<List<int>> lines)
    {
        foreach (List<int> line in lines) Mirror(line, true);
        AssignColumns();
        while (lines.Find(line => line.Count > 1 && SpareColumns(line) < 0) is { } cramped)
        {
            Mirror(cramped, false);
            cramped.RemoveRange(1, cramped.Count - 1);
            AssignColumns();
        }

        foreach (List<int> line in lines)
        {
            int left = Column[wires[line[0]].To];
            int skipped = SpareColumns(line) / 2;
            runsBack[line[0]] = line.Count > 1 || Column[wires[line[0]].From] >= left;
            for (int k = 1; k < line.Count; k++) Column[wires[line[k]].To] = left + Pitch * (skipped + k - 1);
        }
    }

    private void Mirror(List<int> line, bool isMirrored)
    {
        foreach (int wire in line[1..])
        {
            runsBack[wire] = isMirrored;
            IsMirrored[wires[wire].To] = isMirrored;
        }
    }

    private int SpareColumns(List<int> line)
    {
        int available = (Column[wires[line[^1]].From] - Column[wires[line[0]].To]) / Pitch + 1;
        return available - (line.Count - 1);
    }

    /// <summary>Each block goes as far left as the wires that run forward allow.</summary>
    private void AssignColumns()
    {
        List<Wire> forward = [.. wires.Where((_, i) => !runsBack[i])];
        Array.Clear(Column);
        while (forward.Find(wire => Column[wire.To] < Column[wire.From] + Pitch) is { } tooShort)
            Column[tooShort.To] = Column[tooShort.From] + Pitch;

        // A side feed moves up to the unit that it joins, and brings its valve along.
        foreach (int block in Enumerable.Range(0, Column.Length).OrderByDescending(block => Column[block]))
        {
            int[] next = [.. forward.Where(wire => wire.From == block).Select(wire => Column[wire.To])];
            bool endsRecycle = wires.Where((wire, i) => runsBack[i] && wire.To == block && !wire.IsSignal).Any();
            bool shortensWires = next.Length > 0 && next.Length >= forward.Count(wire => wire.To == block);
            if (shortensWires && !endsRecycle) Column[block] = next.Min() - Pitch;
        }
    }
}
