namespace Flowsheet.Solver.Integration.Tables;

/// <summary>Kutta's method of order 4, with its cubic continuous extension.</summary>
internal static class ClassicalRungeKutta
{
    public static RungeKuttaTable Table => new(
        Order: 4,
        Nodes: [0, 0.5, 0.5, 1],
        Stages: [[], [0.5], [0, 0.5], [0, 0, 1]],
        Solution: [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6],
        Dense: [[1, 0, 0, 0], [-1.5, 1, 1, -0.5], [2.0 / 3, -2.0 / 3, -2.0 / 3, 2.0 / 3]]);
}
