namespace Flowsheet.Solver.Integration.Tables;

/// <summary>
/// A 3(2) pair for mild stiffness, where kinks or frequent restarts deny an implicit method its long steps. It has the six
/// stages of rk45, but spends three of them on stability instead of order, and so takes steps 4.5 times as long.
/// Its stability polynomial is the one of order 3 that reaches furthest while enclosing a strip of half-width 0.5 and the
/// upwind circle of radius 1.15. The stages minimise the error of order 4 and their own amplification, which is under 1.03;
/// the error estimate is h^3 y''' / 48, with the least gain on stiff states. Interpolation is cubic Hermite.
/// </summary>
internal static class Stabilised
{
    /// <summary>It is stable for h times an eigenvalue down to minus this.</summary>
    public const double StabilityLimit = 15.7;

    public static RungeKuttaTable Table => new(
        Order: 3,
        Nodes: [0, 0.10420643052612387, 0.3396365978695744, 0.616571169544783, 0.46527885797391677, 1, 1],
        Stages:
        [
            [],
            [0.10420643052612387],
            [0.17102344284313506, 0.16861315502643934],
            [0.1972834680429565, 0.21809017336620815, 0.20119752813561834],
            [0.06578730144989818, 0.06504440574545188, 0.1373510688205905, 0.1970960819579762],
            [0.010409691711541207, 0.0749988543221481, 0.19941427765355585, 0.37672914728128865, 0.3384480290314663],
        ],
        Solution: [0.0726082758883912, 0.07945539582148915, 0.1623554456237517, 0.12033218580800004, 0.37938217106784716, 0.18586652579052076],
        Dense:
        [
            [1, 0, 0, 0, 0, 0, 0],
            [-1.7821751723348265, 0.23836618746446747, 0.4870663368712551, 0.3609965574240001, 1.1381465132035415, 0.5575995773715623, -1],
            [0.8547834482232176, -0.1589107916429783, -0.3247108912475034, -0.24066437161600007, -0.7587643421356943, -0.37173305158104153, 1],
        ])
    {
        Caution = 2,
        Gain = 0.55,
        Error =
        [
            0.03944142065502013, 0.06866430628462156, -0.034205224885383134, -0.06799157181796832,
            -0.09779425765756257, 0.03480237456824043, 0.057082952853033525,
        ],
    };
}
