namespace Flowsheet.Solver.Running;

/// <summary>Compares times that may be one instant, but for the round-off of the sums and products that gave them.</summary>
internal static class Instants
{
    /// <summary>About nine units in the last place.</summary>
    private const double RoundOff = 2e-15;

    public static bool HasReached(double time, double target) => time >= target - RoundOff * Math.Abs(time);
}
