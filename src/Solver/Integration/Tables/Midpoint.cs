namespace Flowsheet.Solver.Integration.Tables;

/// <summary>The explicit midpoint rule: the slope after half an Euler step.</summary>
internal static class Midpoint
{
    public static RungeKuttaTable Table => new(Order: 2, Nodes: [0, 0.5], Stages: [[], [0.5]], Solution: [0, 1], Dense: [[1, 0], [-1, 1]]);
}
