namespace Flowsheet.Solver.Integration.Tables;

/// <summary>The 3(2) pair of Bogacki and Shampine (1989), with cubic Hermite interpolation.</summary>
internal static class BogackiShampine
{
    public static RungeKuttaTable Table => new(
        Order: 3,
        Nodes: [0, 0.5, 0.75, 1],
        Stages: [[], [0.5], [0, 0.75]],
        Solution: [2.0 / 9, 1.0 / 3, 4.0 / 9],
        Dense: [[1, 0, 0, 0], [-4.0 / 3, 1, 4.0 / 3, -1], [5.0 / 9, -2.0 / 3, -8.0 / 9, 1]])
    {
        Caution = 6,
        Error = [5.0 / 72, -1.0 / 12, -1.0 / 9, 1.0 / 8],
    };
}
