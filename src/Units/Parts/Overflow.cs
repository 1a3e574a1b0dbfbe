using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>
/// What leaves a full tank. Ideal: whatever would raise the level. Rate: K (V - Vfull).
/// Weir: 1.84 b H^1.5 in SI (Francis), with H the level over the height.
/// </summary>
internal static class Overflow
{
    public static readonly PortSpec Port = new("overflow", Arrows.Out) { IsOptional = true };

    private const double Francis = 1.84;

    /// <summary>A step resolves the volume over the brim down to this fraction of the tank, or an overflow law would chatter.</summary>
    private const double ResolvedOfCapacity = 1e-11;

    /// <summary>A tank that is written as full may be short of that by this fraction, from the round-off of its amounts.</summary>
    private const double RoundOffOfCapacity = 1e-15;

    private static readonly Field Rate = new("rate", "1/s", "K, in flow = K (V - Vfull).") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field WeirWidth = new("weir_width", "m", "b, in flow = 1.84 b H^1.5.") { Range = FieldRange.Positive };

    public static Field Law { get; } =
        new("overflow", FieldKind.Group, "How it overflows; by default it stays exactly full.")
        {
            Members = [Rate, WeirWidth],
            Words = ["ideal"],
        };

    /// <summary>Call it once all other matter has been added to the liquid. Returns the held test that the tank is full.</summary>
    public static Expr AddTo(Unit unit, FreeSurface surface)
    {
        Volume liquid = surface.Liquid;
        List<FluidPort> outlets = unit.Connect(Port);
        if (surface.Shape.Height is not { } height)
        {
            if (outlets.Count > 0 || unit[Law].IsGiven) unit.Settings.Missing("'height'", "A tank with no height never overflows.");
            liquid.Connect(outlets);
            return 0;
        }

        // It counts as full until it has fallen by a film.
        Expr capacity = surface.Shape.VolumeAt(height);
        Expr excess = liquid.Size - capacity;
        Expr film = Thresholds.Film * capacity / height;
        Expr isFull = unit.Model.Hysteresis(excess, -film, -RoundOffOfCapacity * capacity, unit.About("full"));
        unit.Model.Rules.Add(new Rule(isFull, unit.Origin) { Event = $"{unit.Name}.full", FiresAtStart = false });
        unit.Model.Watches.Add(new Watch(excess, ResolvedOfCapacity * capacity));

        Field? law = unit[Law].IsGiven && !unit[Law].Is("ideal") ? unit[Law].OneOf(needed: true, Rate, WeirWidth) : null;
        Expr flow = law == Rate ? If(isFull, unit[Law][Rate].Value() * Max(0, excess), 0)
            : law == WeirWidth ? If(isFull, Francis * unit[Law][WeirWidth].Value() * Pow(Max(0, surface.Level - height), 1.5), 0)
            : Ideal(unit, surface, isFull, capacity);
        unit.Expose("overflow.flow", flow, Dimension.VolumeFlow);

        Expr carried = flow * liquid.State.BasisPerVolume!.Value;
        if (outlets.Count == 0) Spill(unit, liquid, carried);
        else unit.Equate(outlets.Flow(), carried, "overflow");
        foreach (FluidPort outlet in outlets) outlet.Elevation = surface.Elevation + height;
        liquid.Connect(outlets);
        return isFull;
    }

    private static Expr Ideal(Unit unit, FreeSurface surface, Expr isFull, Expr capacity)
    {
        Expr flow = If(isFull, Max(0, surface.Liquid.Swelling), 0);
        Expr excess = surface.Liquid.Size - capacity;
        Expr slack = Thresholds.SameAsWritten * capacity;
        unit.Model.Ceilings.Add((Or(Less(0, flow), Less(slack, excess)), excess));
        Expr startsOverfull = Above(surface.StartSize, capacity + slack);
        unit.FailIf(startsOverfull, $"{unit.Name} starts with more than it can hold below its height", blamesInput: true);
        if (surface.Shape.ClosesAtTop) FollowTotal(unit, flow, capacity);
        return flow;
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

    private static void Spill(Unit unit, Volume liquid, Expr carried)
    {
        for (int k = 0; k < unit.Medium.Count; k++)
        {
            Expr flux = carried * liquid.State[k];
            liquid.Add(k, -flux);
            unit.Ledger.Post(Posting.Spilled, k, flux);
        }

        string warning = $"{unit.Name} overflows with no stream on its overflow, so the liquid is booked as spilled";
        unit.Model.WarnOnce(carried, Thresholds.NoFlow * unit.Side.NominalFlow.Value, unit.Origin, warning);
    }
}
