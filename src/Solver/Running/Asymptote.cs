namespace Flowsheet.Solver.Running;

/// <summary>One residual along a straight line through a point.</summary>
internal interface IResidualLine
{
    /// <summary>NaN where it has no value.</summary>
    double ResidualAt(double distance);

    /// <summary>At the distance last asked for.</summary>
    double Slope();
}

/// <summary>Tells a root from a residual that only fades toward zero, as exp(-x) does.</summary>
internal static class Asymptote
{
    /// <summary>This many of Newton's steps lead well past a root, even a multiple one.</summary>
    public const double FarSteps = 32;

    /// <summary>The fraction of a residual's nominal value that is the round-off of its terms.</summary>
    private const double RoundOff = 1e-14;

    /// <summary>
    /// A residual that changes by less than this fraction of its nominal value, over that of a variable, is flat.
    /// </summary>
    private const double Flat = 1e-10;

    /// <summary>A step of more than this fraction of the variable's size is more than round-off makes at a true edge.</summary>
    private const double LongStep = 1e-9;

    // The search for the edge of a stretch of zeros, in fractions of the variable's size.
    private const double NearestEdge = 1e-12;
    private const double FarthestEdge = 10;
    private const int Bisections = 40;

    public static bool IsRoundOff(double residual, double nominal) => Math.Abs(residual) <= RoundOff * nominal;

    public static bool IsFlat(double slope, double variableNominal, double residualNominal) =>
        Math.Abs(slope) * variableNominal <= Flat * residualNominal;

    /// <summary>
    /// Well past a root the residual has changed sign or grown again. Along an asymptote, and away from a pole, it only fades.
    /// </summary>
    /// <param name="residual">At some point.</param>
    /// <param name="farResidual">At <see cref="FarSteps"/> of Newton's steps from there.</param>
    public static bool OnlyFades(double residual, double farResidual) => farResidual / residual is >= 0 and < 0.5;

    /// <summary>
    /// Far along an asymptote a residual underflows, or is rounded away, to exactly 0. Such a stretch of zeros differs from
    /// a true one, as of max(0, x), at its edge: there Newton's step is still long.
    /// </summary>
    /// <param name="line">From the zero, in the direction in which to look for the edge.</param>
    /// <param name="size">Of the variable there, its nominal value included.</param>
    /// <param name="nominal">Of the residual.</param>
    public static bool HasFadedToZero<T>(T line, double size, double nominal)
        where T : IResidualLine
    {
        // Round-off hides a multiple root too, but over a short stretch.
        double inside = -0.1 * size;
        if (line.ResidualAt(inside) != 0 || line.ResidualAt(-size) != 0) return false;

        double outside = NearestEdge * size;
        while (line.ResidualAt(outside) == 0)
        {
            if (outside > FarthestEdge * size) return false;
            inside = outside;
            outside *= 1.5;
        }

        for (int i = 0; i < Bisections; i++)
        {
            double middle = 0.5 * (inside + outside);
            if (line.ResidualAt(middle) == 0) inside = middle;
            else outside = middle;
        }

        double residual = line.ResidualAt(outside);
        return IsRoundOff(residual, nominal) && Math.Abs(residual) > LongStep * size * Math.Abs(line.Slope());
    }
}
