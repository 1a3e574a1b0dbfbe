using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Ports;

/// <summary>
/// The pressure at one point, as the piezometric pressure of <see cref="Hydrostatics"/>. It is kept in two parts, so
/// that a thin film over a high floor is not lost in round-off when two pressures are subtracted.
/// </summary>
/// <param name="Elevation">The height of the point.</param>
/// <param name="Datum">The least that the piezometric pressure can be.</param>
/// <param name="Excess">How far it is over that.</param>
internal sealed record PortPressure(Expr Elevation, Expr Datum, Expr Excess)
{
    /// <summary>1 while there is fluid to draw here, falling to 0 as that runs out.</summary>
    public Expr Supply { get; init; } = 1;

    /// <summary>It follows from what a vessel holds, so it is only as sure as the integration.</summary>
    public bool IsOfVessel { get; init; }

    /// <summary>What is added to every pressure of a ring, to put one of them at 1 atm. It drives nothing.</summary>
    public Expr Offset { get; init; }

    public Expr Piezometric => Datum + Excess + Offset;

    public Expr Over(PortPressure other) => Datum - other.Datum + (Excess - other.Excess) + (Offset - other.Offset);
}
