namespace Flowsheet.Solver.Integration.Tables;

/// <summary>The explicit Euler method: y + h f(t, y).</summary>
internal static class Euler
{
    public static RungeKuttaTable Table => new(Order: 1, Nodes: [0], Stages: [[]], Solution: [1], Dense: [[1]]);
}
