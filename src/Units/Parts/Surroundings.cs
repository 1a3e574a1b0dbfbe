using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;

namespace Flowsheet.Units.Parts;

/// <summary>What volumes exchange other than through streams.</summary>
internal static class Surroundings
{
    /// <summary>Adds a rate to each volume, and returns their sum.</summary>
    public static Expr Add(Volume[] volumes, int quantity, Func<Volume, Expr> rateIn)
    {
        Expr sum = 0;
        foreach (Volume volume in volumes)
        {
            Expr rate = rateIn(volume);
            volume.Add(quantity, rate);
            sum += rate;
        }

        return sum;
    }

    /// <summary>The same, for what the balance counts as coming from outside the plant.</summary>
    public static Expr Supply(Unit unit, Volume[] volumes, int quantity, Func<Volume, Expr> rateIn)
    {
        Expr supplied = Add(volumes, quantity, rateIn);
        unit.Ledger.Post(Posting.Transfer, quantity, supplied);
        return supplied;
    }
}
