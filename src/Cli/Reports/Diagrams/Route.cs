using System.Text;

namespace Flowsheet.Cli.Reports.Diagrams;

/// <summary>The SVG path of a wire: level through each column, with an S between columns and a U at each end of a recycle.</summary>
internal sealed class Route
{
    private const double Corner = 8;
    private const double Arrow = 7;

    private readonly StringBuilder path = new();
    private double x;
    private double y;

    private Route(double x, double y)
    {
        (this.x, this.y) = (x, y);
        path.Append($"M{x:0.#} {y:0.#}");
    }

    public static string Of(Drawing drawing, int index)
    {
        var wire = drawing.Sketch.Wires[index];
        Slot from = drawing.Blocks[wire.From], to = drawing.Blocks[wire.To];
        bool back = drawing.Ranks.RunsBack(index), leavesLeft = drawing.Ranks.IsMirrored[wire.From], entersRight = drawing.Ranks.IsMirrored[wire.To];
        double endY = to.Y + drawing.Drop(wire, atStart: false);
        var route = new Route(drawing.X(from) + ((leavesLeft ? -1 : 1) * drawing.Symbols[wire.From].Reach), from.Y + drawing.Drop(wire, atStart: true));
        double Entry(Slot slot) => back ? drawing.Edges(slot.Column).Right : drawing.Edges(slot.Column).Left;
        double Exit(Slot slot) => back ? drawing.Edges(slot.Column).Left : drawing.Edges(slot.Column).Right;

        // The slot at a turning end only ties the lane to its block.
        var lane = drawing.Lanes[index].AsEnumerable();
        Slot[] passed = [.. back ? lane.Reverse().Skip(leavesLeft ? 0 : 1).SkipLast(entersRight ? 0 : 1) : lane];
        double clearance = wire.IsSignal ? 22 : 16;
        if (back && !leavesLeft)
            route.Turn(drawing.Edges(from.Column).Right + clearance, passed.Length > 0 ? passed[0].Y : endY, +1);
        else
            route.Level(Exit(from));
        foreach (var slot in passed)
            route.Shift(Entry(slot), slot.Y).Level(Exit(slot));
        if (back && !entersRight)
            route.Turn(drawing.Edges(to.Column).Left - clearance - 4, endY, -1);
        else
            route.Shift(Entry(to) + (back ? Arrow : -Arrow), endY);
        return route.Level(drawing.X(to) + ((entersRight ? 1 : -1) * (drawing.Symbols[wire.To].Reach + Arrow - 1))).path.ToString();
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
        (x, y) = (toX, toY);
        return this;
    }

    /// <summary>Goes on to <paramref name="atX"/> heading right (+1) or left (-1), and comes away at another height.</summary>
    private void Turn(double atX, double toY, int heading)
    {
        double bend = Math.CopySign(Math.Min(Corner, Math.Abs(toY - y) / 2), toY - y);
        Level(atX - (heading * Corner));
        path.Append($"Q{atX:0.#} {y:0.#} {atX:0.#} {y + bend:0.#}V{toY - bend:0.#}Q{atX:0.#} {toY:0.#} {x:0.#} {toY:0.#}");
        y = toY;
    }
}
