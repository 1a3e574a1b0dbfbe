using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Numerics;

internal static class Polyline
{
    /// <summary>Straight lines through two or more ascending points, carried on beyond both ends.</summary>
    public static Expr Through(IReadOnlyList<(Expr X, Expr Y)> points, Expr x)
    {
        Expr Segment(int i)
        {
            Expr slope = (points[i + 1].Y - points[i].Y) / (points[i + 1].X - points[i].X);
            return points[i].Y + slope * (x - points[i].X);
        }

        Expr value = Segment(0);
        for (int i = 1; i < points.Count - 1; i++) value = Formula.If(Formula.Less(x, points[i].X), value, Segment(i));
        return value;
    }
}
