using System.Text;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>
/// The SVG path of a wire: level through each column, with an S between columns and a U at each end of a recycle.
/// </summary>
internal sealed class Route
{
    private const double Corner = 8;
    private const double Arrow = 7;

    // How far beyond its block's column a recycle turns. A signal turns further out, so that the two do not overlap.
    private const double StreamClearance = 16;
    private const double SignalClearance = 22;
    private const double RoomForArrow = 4;

    private readonly StringBuilder path = new();
    private double x;
    private double y;

    private Route(double x, double y)
    {
        this.x = x;
        this.y = y;
        path.Append($"M{x:0.#} {y:0.#}");
    }

    public static string Of(Drawing drawing, int index)
    {
        Wire wire = drawing.Sketch.Wires[index];
        Slot from = drawing.Blocks[wire.From];
        Slot to = drawing.Blocks[wire.To];
        bool runsBack = drawing.Ranks.RunsBack(index);
        bool leavesLeft = drawing.Ranks.IsMirrored[wire.From];
        bool entersRight = drawing.Ranks.IsMirrored[wire.To];
        bool turnsAtStart = runsBack && !leavesLeft;
        bool turnsAtEnd = runsBack && !entersRight;
        double Entry(Slot slot) => runsBack ? drawing.Edges(slot.Column).Right : drawing.Edges(slot.Column).Left;
        double Exit(Slot slot) => runsBack ? drawing.Edges(slot.Column).Left : drawing.Edges(slot.Column).Right;

        // The slot at a turning end only ties the lane to its block.
        IEnumerable<Slot> lane = runsBack ? Enumerable.Reverse(drawing.Lanes[index]) : drawing.Lanes[index];
        Slot[] passed = [.. lane.Skip(turnsAtStart ? 1 : 0).SkipLast(turnsAtEnd ? 1 : 0)];

        double startX = drawing.X(from) + (leavesLeft ? -1 : 1) * drawing.Symbols[wire.From].Reach;
        double endX = drawing.X(to) + (entersRight ? 1 : -1) * (drawing.Symbols[wire.To].Reach + Arrow - 1);
        double endY = drawing.EndY(wire);
        double clearance = wire.IsSignal ? SignalClearance : StreamClearance;
        var route = new Route(startX, drawing.StartY(wire));

        if (turnsAtStart) route.Turn(Entry(from) + clearance, passed is [var first, ..] ? first.Y : endY, +1);
        else route.Level(Exit(from));

        foreach (Slot slot in passed) route.Shift(Entry(slot), slot.Y).Level(Exit(slot));

        if (turnsAtEnd) route.Turn(Exit(to) - clearance - RoomForArrow, endY, -1);
        else route.Shift(Entry(to) + (runsBack ? Arrow : -Arrow), endY);

        return route.Level(endX).path.ToString();
    }

    private Route Level(double toX)
    {
        if (toX != x)
            path.Append($"H{toX:0.#}");
        x = toX;
        return this;
    }

    private Route Shift(double toX, double toY)
    {
        if (toY == y)
            return Level(toX);
        path.Append($"C{(x + toX) / 2:0.#} {y:0.#} {(x + toX) / 2:0.#} {toY:0.#} {toX:0.#} {toY:0.#}");
        x = toX;
        y = toY;
        return this;
    }

    /// <summary>
    /// Goes on to <paramref name="atX"/> heading right (+1) or left (-1), and comes away at another height.
    /// </summary>
    private void Turn(double atX, double toY, int heading)
    {
        double bend = Math.CopySign(Math.Min(Corner, Math.Abs(toY - y) / 2), toY - y);
        Level(atX - (heading * Corner));
        path.Append($"Q{atX:0.#} {y:0.#} {atX:0.#} {y + bend:0.#}");
        path.Append($"V{toY - bend:0.#}");
        path.Append($"Q{atX:0.#} {toY:0.#} {x:0.#} {toY:0.#}");
        y = toY;
    }
}
