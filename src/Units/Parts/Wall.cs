using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Parts;

/// <summary>Q = UA (Ta - Tb), between two volumes of any media. It holds no heat.</summary>
internal static class Wall
{
    /// <summary>Returns the heat that passes.</summary>
    public static Expr Between(Volume from, Volume to, Expr conductance)
    {
        Expr heat = conductance * (from.Temperature - to.Temperature);
        to.Add(to.Side.Medium.Energy, heat);
        from.Add(from.Side.Medium.Energy, -heat);
        return heat;
    }
}
