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

/// <summary>A sketch with a place for everything. <see cref="Ranks"/> gives the columns, and <see cref="Rows"/> the heights.</summary>
internal sealed class Drawing
{
    public const int LongestName = 24;

    // Beyond these a picture cannot be read, and Msagl takes seconds.
    private const int MaxBlocks = 80;
    private const int MaxSlots = 700;
    private const double Margin = 12;

    private readonly Dictionary<int, (double Left, double Right)> columns = [];

    private Drawing(Sketch sketch, Ranks ranks, bool withValues)
    {
        (Sketch, Ranks, WithValues) = (sketch, ranks, withValues);
        Symbols = [.. sketch.Blocks.Select(Symbol.Of)];
        Blocks = [.. sketch.Blocks.Select((block, i) => new Slot(
            ranks.Column[i], Math.Max(2 * Symbols[i].Reach, TextWidth(block.Name, 7.2) - 16), 2 * Math.Max(Symbols[i].Top, Symbols[i].Bottom + 20)))];
        Lanes = [.. sketch.Wires.Select((_, i) => MakeLane(i))];
        Labels = [.. sketch.Wires.Select((_, i) => MakeLabel(i))];
        if (Blocks.Length == 0)
            return;
        Rows.Place([.. Slots], [.. Legs()]);
        AlignWithPorts();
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
        Drawing? IfSmall(Sketch sketch) =>
            sketch.Blocks.Count <= MaxBlocks && sketch.Wires.Count <= MaxSlots / 3 && new Ranks(sketch) is var ranks
            && Enumerable.Range(0, sketch.Wires.Count).Select(ranks.Span).Sum(span => span.Last - span.First + 1) <= MaxSlots
                ? new Drawing(sketch, ranks, withValues) : null;

        var whole = Sketch.Of(plant);
        if ((IfSmall(whole) ?? IfSmall(whole.GroupedByType())) is { } drawing)
            return drawing;
        var stages = whole.GroupedByStage();
        return new Drawing(stages, new Ranks(stages), withValues);
    }

    public (double Left, double Right) Edges(int column) => columns[column];

    public double X(Slot slot) => (columns[slot.Column].Left + columns[slot.Column].Right) / 2;

    /// <summary>How far below its block's line of flow a wire joins. A signal keeps clear of the streams.</summary>
    public int Drop(Wire wire, bool atStart)
    {
        int block = atStart ? wire.From : wire.To;
        var symbol = Symbols[block];
        return !wire.IsSignal ? symbol.Drop(Sketch.Blocks[block].Type, atStart ? wire.FromPort : wire.ToPort)
            : symbol.Fill == "instrument" ? 0 : -2 * symbol.Top / 3;
    }

    private static double TextWidth(string text, double letter) => Math.Min(TextTable.Width(text), 2 * LongestName) * letter;

    private Slot[] MakeLane(int wire)
    {
        var (first, last) = Ranks.Span(wire);
        return [.. Enumerable.Range(first, last - first + 1).Select(column => new Slot(column, 0, 10))];
    }

    private Slot MakeLabel(int i)
    {
        var wire = Sketch.Wires[i];
        var slot = Lanes[i][Ranks.RunsBack(i) ? Lanes[i].Length / 2 : 0];
        if (!wire.IsSignal)
            (slot.Width, slot.Height) = (Math.Max(WithValues ? 54 : 12, TextWidth(wire.Ports, 5.6)), 32);
        return slot;
    }

    private IEnumerable<Leg> Legs()
    {
        HashSet<int> left = [], entered = [];
        foreach (var (i, wire) in Sketch.Wires.Index().OrderBy(wire => Drop(wire.Item, true) != 0))
        {
            // The first stream out of a unit and the first into one make the main line, which is kept straight.
            bool back = Ranks.RunsBack(i), onward = !back && !wire.IsSignal;
            var lane = Lanes[i];
            Leg Join(int block, Slot slot, double drop, HashSet<int> joined)
            {
                int weight = Ranks.IsMirrored[block] || (onward && joined.Add(block)) ? 12 : onward ? 2 : 1;
                return Blocks[block].Column < slot.Column ? new Leg(Blocks[block], drop, slot, 0, weight) : new Leg(slot, 0, Blocks[block], drop, weight);
            }

            yield return Join(wire.From, back ? lane[^1] : lane[0], Drop(wire, true), left);
            yield return Join(wire.To, back ? lane[0] : lane[^1], Drop(wire, false), entered);
            for (int k = 1; k < lane.Length; k++)
                yield return new Leg(lane[k - 1], 0, lane[k], 0, 16);
        }
    }

    /// <summary>Moves a lane, and a feed or product at its end, to the height of the port that it leaves or enters, where nothing is in the way.</summary>
    private void AlignWithPorts()
    {
        var byColumn = Slots.ToLookup(slot => slot.Column);
        bool IsLeaf(int block) => Sketch.Wires.Count(wire => wire.From == block || wire.To == block) == 1;
        bool CanMove(Slot slot, double y) => Math.Abs(y - slot.Y) <= 56
            && byColumn[slot.Column].All(other => other == slot || Math.Sign(other.Y - slot.Y) * (other.Y - y) >= (other.Height + slot.Height) / 2);
        void Move(Slot[] slots, params double[] heights)
        {
            foreach (double y in heights.Where(y => slots.All(slot => CanMove(slot, y))).OrderBy(y => Math.Abs(y - slots[0].Y)).Take(1))
                Array.ForEach(slots, slot => slot.Y = y);
        }

        foreach (var (i, wire) in Sketch.Wires.Index().Where(wire => !Ranks.RunsBack(wire.Index)))
        {
            double Start() => Blocks[wire.From].Y + Drop(wire, true);
            double End() => Blocks[wire.To].Y + Drop(wire, false);
            if (IsLeaf(wire.From) && Drop(wire, true) == 0)
                Move([Blocks[wire.From]], End());
            else if (IsLeaf(wire.To) && Drop(wire, false) == 0)
                Move([Blocks[wire.To]], Start());
            Move(Lanes[i], Start(), End());
        }

        double Below(int block) => Blocks[block].Y + Symbols[block].Bottom + (WithValues && Symbols[block].Brim > 0 ? 34 : 20);
        var lanes = Lanes.SelectMany(lane => lane).ToList();
        double top = Blocks.Select((slot, i) => slot.Y - Symbols[i].Top).Concat(lanes.Select(slot => slot.Y - 16)).Min() - Margin;
        Height = Blocks.Select((_, i) => Below(i)).Concat(lanes.Select(slot => slot.Y + 16)).Max() + Margin - top;
        foreach (var slot in Slots)
            slot.Y -= top;
    }

    private void PlaceColumns()
    {
        // The gap after a column is wider where lines must climb across it.
        var climbs = new Dictionary<int, double>();
        void Climb(int column, double height) => climbs[column] = Math.Max(climbs.GetValueOrDefault(column), Math.Abs(height));
        foreach (var (i, wire) in Sketch.Wires.Index())
        {
            var lane = Lanes[i];
            bool back = Ranks.RunsBack(i);
            Climb(lane[0].Column - (back ? 0 : 1), back ? 60 : lane[0].Y - Blocks[wire.From].Y - Drop(wire, true));
            Climb(lane[^1].Column - (back ? 1 : 0), back ? 60 : lane[^1].Y - Blocks[wire.To].Y - Drop(wire, false));
            for (int k = 1; k < lane.Length && !back; k++)
                Climb(lane[k - 1].Column, lane[k].Y - lane[k - 1].Y);
        }

        foreach (var column in Slots.GroupBy(slot => slot.Column).OrderBy(column => column.Key))
        {
            columns[column.Key] = (Width + 8, Width + 8 + column.Max(slot => slot.Width));
            Width = columns[column.Key].Right + Math.Min(climbs.GetValueOrDefault(column.Key) * 0.3, 50);
        }

        Width += 8 + Margin;
    }
}
