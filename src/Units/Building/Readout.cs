using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;

namespace Flowsheet.Units.Building;

/// <summary>A variable of a unit, as users can name it.</summary>
internal sealed record Readout(Expr Value, Dimension? Dimension)
{
    /// <summary>For a dimension that depends on other units, as a controller's output does.</summary>
    public Func<Dimension?>? LateDimension { get; init; }

    /// <summary>It is an amount or concentration of this, so a molar mass can convert it.</summary>
    public Component? Component { get; init; }

    /// <summary>What a comparison sees: a tank that is empty or full is exactly at that limit, whatever the round-off.</summary>
    public Expr? Compared { get; init; }

    /// <summary>What an output shows, where that differs from what the equations use.</summary>
    public Expr? Shown { get; init; }
}
