using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>Room in a column, for a block or for a wire that passes.</summary>
internal sealed class Slot(int column, double width, double height)
{
    public int Column => column;

    public double Width { get; set; } = width;

    public double Height { get; set; } = height;

    public double Y { get; set; }
}

/// <summary>
/// A sketch with a place for everything, in pixels. <see cref="Ranks"/> gives the columns, and <see cref="Rows"/> the
/// heights.
/// </summary>
internal sealed class Drawing
{
    public const int MaxNameLength = 24;

    // Beyond these a picture cannot be read, and Msagl takes seconds.
    private const int MaxBlocks = 80;
    private const int MaxSlots = 700;

    private const double Margin = 12;
    private const double ColumnGap = 8;

    // The text of diagram.css. A name may overhang its column by the gap on either side.
    private const double NameLetterWidth = 7.2;
    private const double PortLetterWidth = 5.6;
    private const double NameHeight = 20;
    private const double NameAndLevelHeight = 34;

    // A wire, and the label on it, which is wider if it shows a flow.
    private const double LaneHeight = 10;
    private const double LabelHeight = 32;
    private const double MinLabelWidth = 12;
    private const double FlowLabelWidth = 54;

    // How hard Msagl tries to keep a piece of a wire level.
    private const int WeightWithinLane = 16;
    private const int WeightOfMainLine = 12;
    private const int WeightOfBranch = 2;
    private const int WeightOfOthers = 1;

    /// <summary>A lane is moved at most this far to meet a port: the height of a tank.</summary>
    private const double MaxAlignment = 56;

    // The gap after a column widens with the height that a line climbs across it. A recycle's turn counts as a climb.
    private const double GapPerClimb = 0.3;
    private const double MaxExtraGap = 50;
    private const double ClimbOfTurn = 60;

    private readonly Dictionary<int, (double Left, double Right)> columns = [];

    private Drawing(Sketch sketch, Ranks ranks, bool withValues)
    {
        Sketch = sketch;
        Ranks = ranks;
        WithValues = withValues;
        Symbols = [.. sketch.Blocks.Select(Symbol.Of)];
        Blocks = [.. sketch.Blocks.Select(MakeBlock)];
        Lanes = [.. sketch.Wires.Select((_, i) => MakeLane(i))];
        Labels = [.. sketch.Wires.Select(MakeLabel)];
        if (Blocks.Length == 0) return;

        Rows.Place([.. Slots], [.. Legs()]);
        AlignWithPorts();
        FitHeight();
        PlaceColumns();
    }

    public Sketch Sketch { get; }

    public Ranks Ranks { get; }

    public bool WithValues { get; }

    public Symbol[] Symbols { get; }

    public Slot[] Blocks { get; }

    /// <summary>For each wire, its slots from left to right.</summary>
    public Slot[][] Lanes { get; }

    /// <summary>For each wire, the slot that holds its label.</summary>
    public Slot[] Labels { get; }

    public double Width { get; private set; } = Margin;

    public double Height { get; private set; } = Margin;

    private IEnumerable<Slot> Slots => Blocks.Concat(Lanes.SelectMany(lane => lane));

    /// <param name="plant">Grouped if it is too large to draw.</param>
    /// <param name="withValues">Leaves room for levels and flows.</param>
    public static Drawing Of(PlantLayout plant, bool withValues)
    {
        var whole = Sketch.Of(plant);
        if ((IfSmall(whole, withValues) ?? IfSmall(whole.GroupedByType(), withValues)) is { } drawing) return drawing;

        Sketch stages = whole.GroupedByStage();
        return new Drawing(stages, new Ranks(stages), withValues);
    }

    public (double Left, double Right) Edges(int column) => columns[column];

    public double X(Slot slot) => (columns[slot.Column].Left + columns[slot.Column].Right) / 2;

    /// <summary>How far below its block's line of flow a wire leaves.</summary>
    public int StartDrop(Wire wire) => Drop(wire, wire.From, wire.FromPort);

    /// <summary>How far below its block's line of flow a wire arrives.</summary>
    public int EndDrop(Wire wire) => Drop(wire, wire.To, wire.ToPort);

    public double StartY(Wire wire) => Blocks[wire.From].Y + StartDrop(wire);

    public double EndY(Wire wire) => Blocks[wire.To].Y + EndDrop(wire);

    private static Drawing? IfSmall(Sketch sketch, bool withValues)
    {
        // A wire takes about three slots, so with more wires than this the ranks need not be worked out.
        if (sketch.Blocks.Count > MaxBlocks || sketch.Wires.Count > MaxSlots / 3) return null;

        var ranks = new Ranks(sketch);
        int slots = Enumerable.Range(0, sketch.Wires.Count).Select(ranks.Span).Sum(span => span.Last - span.First + 1);
        return slots <= MaxSlots ? new Drawing(sketch, ranks, withValues) : null;
    }

    /// <summary>A shortened name takes at most two cells a letter.</summary>
    private static double TextWidth(string text, double letterWidth) =>
        Math.Min(TextTable.Width(text), 2 * MaxNameLength) * letterWidth;

    private int Drop(Wire wire, int block, string? port)
    {
        Symbol symbol = Symbols[block];
        if (!wire.IsSignal) return symbol.Drop(Sketch.Blocks[block].Type, port);

        // A signal keeps clear of the streams.
        return symbol.Fill == "instrument" ? 0 : -2 * symbol.Top / 3;
    }

    private Slot MakeBlock(Block block, int index)
    {
        Symbol symbol = Symbols[index];
        double width = Math.Max(2 * symbol.Reach, TextWidth(block.Name, NameLetterWidth) - 2 * ColumnGap);
        double height = 2 * Math.Max(symbol.Top, symbol.Bottom + NameHeight);
        return new Slot(Ranks.Column[index], width, height);
    }

    private Slot[] MakeLane(int wire)
    {
        var (first, last) = Ranks.Span(wire);
        return [.. Enumerable.Range(first, last - first + 1).Select(column => new Slot(column, 0, LaneHeight))];
    }

    private Slot MakeLabel(Wire wire, int index)
    {
        Slot[] lane = Lanes[index];
        Slot slot = Ranks.RunsBack(index) ? lane[lane.Length / 2] : lane[0];
        if (wire.IsSignal) return slot;

        slot.Width = Math.Max(WithValues ? FlowLabelWidth : MinLabelWidth, TextWidth(wire.Ports, PortLetterWidth));
        slot.Height = LabelHeight;
        return slot;
    }

    /// <summary>The first stream out of a unit and the first into one make the main line, which is kept straight.</summary>
    private IEnumerable<Leg> Legs()
    {
        HashSet<int> haveMainOutlet = [];
        HashSet<int> haveMainInlet = [];
        foreach (var (index, wire) in Sketch.Wires.Index().OrderBy(wire => StartDrop(wire.Item) != 0))
        {
            Slot[] lane = Lanes[index];
            bool runsBack = Ranks.RunsBack(index);
            bool isOnwardStream = !runsBack && !wire.IsSignal;
            int WeightAt(int block, HashSet<int> haveMain)
            {
                if (Ranks.IsMirrored[block]) return WeightOfMainLine;
                if (!isOnwardStream) return WeightOfOthers;
                return haveMain.Add(block) ? WeightOfMainLine : WeightOfBranch;
            }

            yield return Join(
                wire.From,
                StartDrop(wire),
                runsBack ? lane[^1] : lane[0],
                WeightAt(wire.From, haveMainOutlet));
            yield return Join(wire.To, EndDrop(wire), runsBack ? lane[0] : lane[^1], WeightAt(wire.To, haveMainInlet));
            for (int k = 1; k < lane.Length; k++) yield return new Leg(lane[k - 1], 0, lane[k], 0, WeightWithinLane);
        }
    }

    private Leg Join(int block, double drop, Slot endOfLane, int weight) => Blocks[block].Column < endOfLane.Column
        ? new Leg(Blocks[block], drop, endOfLane, 0, weight)
        : new Leg(endOfLane, 0, Blocks[block], drop, weight);

    /// <summary>Moves a lane, and a feed or product at its end, to the height of the port that it leaves or enters.</summary>
    private void AlignWithPorts()
    {
        ILookup<int, Slot> byColumn = Slots.ToLookup(slot => slot.Column);
        bool HasOneWire(int block) => Sketch.Wires.Count(wire => wire.From == block || wire.To == block) == 1;

        foreach (var (index, wire) in Sketch.Wires.Index())
        {
            if (Ranks.RunsBack(index)) continue;
            if (HasOneWire(wire.From) && StartDrop(wire) == 0) MoveIfFree([Blocks[wire.From]], [EndY(wire)], byColumn);
            else if (HasOneWire(wire.To) && EndDrop(wire) == 0) MoveIfFree([Blocks[wire.To]], [StartY(wire)], byColumn);
            MoveIfFree(Lanes[index], [StartY(wire), EndY(wire)], byColumn);
        }
    }

    /// <summary>To the nearest of the heights at which nothing is in the way.</summary>
    private static void MoveIfFree(Slot[] slots, double[] heights, ILookup<int, Slot> byColumn)
    {
        static bool StaysClear(Slot slot, double y, Slot other) =>
            Math.Sign(other.Y - slot.Y) * (other.Y - y) >= (other.Height + slot.Height) / 2;

        bool CanMove(Slot slot, double y) =>
            Math.Abs(y - slot.Y) <= MaxAlignment
            && byColumn[slot.Column].All(other => other == slot || StaysClear(slot, y, other));

        double[] free = Array.FindAll(heights, y => slots.All(slot => CanMove(slot, y)));
        if (free.Length == 0) return;

        double nearest = free.MinBy(y => Math.Abs(y - slots[0].Y));
        foreach (Slot slot in slots) slot.Y = nearest;
    }

    private void FitHeight()
    {
        double TextUnder(Symbol symbol) => WithValues && symbol.ShowsLevel ? NameAndLevelHeight : NameHeight;

        List<(double Top, double Bottom)> extents =
        [
            .. Blocks.Zip(Symbols, (slot, symbol) => (slot.Y - symbol.Top, slot.Y + symbol.Bottom + TextUnder(symbol))),
            .. Lanes.SelectMany(lane => lane).Select(slot => (slot.Y - LabelHeight / 2, slot.Y + LabelHeight / 2)),
        ];
        double top = extents.Min(extent => extent.Top) - Margin;
        Height = extents.Max(extent => extent.Bottom) + Margin - top;
        foreach (Slot slot in Slots) slot.Y -= top;
    }

    private void PlaceColumns()
    {
        Dictionary<int, double> climbs = ClimbAfterEachColumn();
        foreach (var column in Slots.GroupBy(slot => slot.Column).OrderBy(column => column.Key))
        {
            double left = Width + ColumnGap;
            double right = left + column.Max(slot => slot.Width);
            columns[column.Key] = (left, right);
            Width = right + Math.Min(GapPerClimb * climbs.GetValueOrDefault(column.Key), MaxExtraGap);
        }

        Width += ColumnGap + Margin;
    }

    private Dictionary<int, double> ClimbAfterEachColumn()
    {
        Dictionary<int, double> climbs = [];
        void Note(int column, double climb) =>
            climbs[column] = Math.Max(climbs.GetValueOrDefault(column), Math.Abs(climb));

        foreach (var (index, wire) in Sketch.Wires.Index())
        {
            Slot[] lane = Lanes[index];
            if (Ranks.RunsBack(index))
            {
                Note(lane[0].Column, ClimbOfTurn);
                Note(lane[^1].Column - 1, ClimbOfTurn);
                continue;
            }

            Note(lane[0].Column - 1, lane[0].Y - StartY(wire));
            Note(lane[^1].Column, lane[^1].Y - EndY(wire));
            for (int k = 1; k < lane.Length; k++) Note(lane[k - 1].Column, lane[k].Y - lane[k - 1].Y);
        }

        return climbs;
    }
}
