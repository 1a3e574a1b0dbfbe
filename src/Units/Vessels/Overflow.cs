using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Vessels;

/// <summary>
/// What leaves a full tank. Ideal: whatever would raise the level. Rate: K (V - Vfull).
/// Weir: 1.84 b H^1.5 in SI (Francis), with H the level over the height.
/// </summary>
internal static class Overflow
{
    private static readonly Field Rate = new("rate", "1/s", "K, in flow = K (V - Vfull).") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field WeirWidth = new("weir_width", "m", "b, in flow = 1.84 b H^1.5.") { Range = FieldRange.Positive };

    public static Field Law { get; } = new("overflow", FieldKind.Group, "How it overflows; by default it stays exactly full.") { Members = [Rate, WeirWidth], Words = ["ideal"] };

    /// <summary>Call it once all other matter has been added to the liquid. Returns the test that the tank is full.</summary>
    public static Expr Write(Unit unit, Holdup liquid, TankShape shape, Expr level, Expr startVolume, Expr elevation)
    {
        List<Terminal> outlets = unit.Outlets("overflow", isDefault: false, least: 0);
        if (shape.Height is not { } height)
        {
            if (outlets.Count > 0 || unit[Law].IsGiven) unit.Settings.Missing("'height'", "A tank with no height never overflows.");
            liquid.Connect(outlets);
            return 0;
        }

        Expr capacity = shape.VolumeAt(height), excess = liquid.Volume - capacity;
        Expr full = unit.Model.Hysteresis(excess, -1e-7 * capacity / height, 0, unit.About("full")), flow;
        unit.Model.Rules.Add(new Rule(full, unit.Origin) { Event = $"{unit.Name}.full", FiresAtStart = false });
        Field? law = unit[Law].IsGiven && !unit[Law].Is("ideal") ? unit[Law].OneOf(needed: true, Rate, WeirWidth) : null;
        if (law is null)
        {
            flow = If(full, Max(0, liquid.Swelling), 0);
            if (shape.ClosesAtTop) FollowTotal(unit, flow, capacity);
            unit.Model.Ceilings.Add((Or(Less(0, flow), Less(1e-9 * capacity, excess)), excess));
            unit.FailIf(Above(startVolume, (1 + 1e-9) * capacity), $"{unit.Name} starts with more than it can hold below its height", blamesInput: true);
        }
        else
        {
            flow = If(full, law == Rate ? unit[Law][Rate].Value() * Max(0, excess) : 1.84 * unit[Law][WeirWidth].Value() * Pow(Max(0, level - height), 1.5), 0);
        }

        unit.Model.Watches.Add(new Watch(excess, 1e-11 * capacity));
        Expr carried = flow / unit.Fluid.FlowPerCarrier(liquid.Content);
        unit.Expose("overflow.flow", flow, Dimension.VolumeFlow);
        if (outlets.Count == 0) Spill(unit, liquid, carried);
        else unit.Equate(Routing.Mixing.FlowOf(outlets), carried, "overflow");
        foreach (Terminal outlet in outlets) outlet.Elevation = elevation + height;
        liquid.Connect(outlets);
        return full;
    }

    /// <summary>
    /// At a closed top the level is infinitely steep in the volume. While the tank is full that cancels out of its own
    /// balance, but not out of the totals; so the overflow is integrated as a state, whose error is controlled.
    /// </summary>
    private static void FollowTotal(Unit unit, Expr flow, Expr capacity)
    {
        Variable total = unit.State("overflow.total", 0, capacity);
        total.Detail!.IsTotal = true;
        unit.Integrate(total, flow, "running total");
    }

    private static void Spill(Unit unit, Holdup liquid, Expr carried)
    {
        for (int k = 0; k < liquid.Content.Length; k++)
        {
            liquid.Add(k, -(carried * liquid.Content[k]));
            unit.Ledger.Post(Posting.Spilled, k, carried * liquid.Content[k]);
        }

        unit.Model.WarnOnce(carried, 1e-9 * unit.Site.NominalFlow, unit.Origin, $"{unit.Name} overflows with no stream on its overflow, so the liquid is booked as spilled");
    }
}
