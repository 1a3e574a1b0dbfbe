using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>
/// The settling of Takacs, Patry and Nolasco (Water Research 25, 1991). With x = X_i - unsettleable X_feed,
/// v_i = clamp(vesilind (exp(-hindered x) - exp(-flocculant x)), 0, max) and G_i = v_i X_i. The flux down from
/// layer i is min(G_i, G_i+1), but above the feed it is G_i while X_i+1 is at most the threshold.
/// </summary>
internal static class SettlingLaw
{
    /// <summary>The flux jumps at the threshold, and a blanket can rest just there. So it is phased in over this fraction more.</summary>
    private const double Transition = 1e-4;

    /// <summary>And over this, in kg/m^3, if the threshold is zero.</summary>
    private const double LeastTransition = 1e-12;

    private static readonly Field Fastest =
        new("max", "m/s", "The greatest settling velocity.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Vesilind =
        new("vesilind", "m/s", "The Vesilind velocity.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Hindered =
        new("hindered", "m^3/kg", "The hindered-zone parameter.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Flocculant =
        new("flocculant", "m^3/kg", "The flocculant-zone parameter.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field Unsettleable =
        new("unsettleable", "", "The fraction of the feed's solids that cannot settle.") { Range = FieldRange.Fraction, Varies = true };
    private static readonly Field Velocity =
        Field.Group("velocity", "The settling law.", Fastest, Vesilind, Hindered, Flocculant, Unsettleable);
    private static readonly Field Threshold =
        new("threshold", "kg/m^3", "Above the feed, a layer hinders the one over it only beyond this.") { Range = FieldRange.NonNegative };

    public static Field[] Fields => [Velocity, Threshold];

    /// <summary>The velocity at which each layer's solids pass to the next: the flux over their concentration.</summary>
    /// <param name="unit">The settler.</param>
    /// <param name="solids">In each layer, from the top.</param>
    /// <param name="feedSolids">In the feed.</param>
    /// <param name="feedLayer">Counted from 0.</param>
    public static Expr[] Velocities(Unit unit, Expr[] solids, Expr feedSolids, int feedLayer)
    {
        Setting law = unit[Velocity];
        Expr fastest = law[Fastest].Value();
        Expr vesilind = law[Vesilind].Value();
        Expr hindered = law[Hindered].Value();
        Expr flocculant = law[Flocculant].Value();
        Expr unsettleable = law[Unsettleable].Value() * feedSolids;
        Expr threshold = unit.Read(Threshold);
        Expr Free(Expr x) => Clamp(vesilind * (Exp(-hindered * (x - unsettleable)) - Exp(-flocculant * (x - unsettleable))), 0, fastest);

        Expr[] free = Array.ConvertAll(solids, Free);
        var falling = new Expr[solids.Length];
        for (int i = 0; i < solids.Length - 1; i++)
        {
            Expr fluxBelow = free[i + 1] * solids[i + 1];
            Expr limited = If(Less(Max(0, fluxBelow), free[i] * solids[i]), fluxBelow / solids[i], free[i]);
            Expr hindrance = Clamp((solids[i + 1] - threshold) / Max(Transition * threshold, LeastTransition), 0, 1);
            falling[i] = i < feedLayer ? free[i] + (limited - free[i]) * hindrance : limited;
        }

        return falling;
    }
}
