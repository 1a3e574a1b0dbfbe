using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>
/// A valve that opens just as far as keeps its setting: q is at most kv sqrt(dp), and never backwards. It reduces the pressure
/// after it, sustains the pressure before it, or limits its flow. Where it cannot, it is wide open or shut.
/// </summary>
internal sealed class Regulator() : LinkType("regulator", "A valve that holds the pressure after it, the pressure before it, or its flow.")
{
    /// <summary>
    /// It misses its setting by this head, in m, at the flow that it passes wide open under a metre of head. That is far
    /// under what a run resolves of any pressure, and far over the round-off of one. So it needs no modes, and any number
    /// of regulators settle together in one network.
    /// </summary>
    private const double Band = 1e-7;

    /// <summary>It is wide open beyond this many bands, under any drop of up to 10,000 m.</summary>
    private const double BandsToWideOpen = 100;

    /// <summary>Where it holds a vessel's pressure, a step resolves that down to this fraction of the band.</summary>
    private const double ResolvedOfBand = 1e-3;

    private static readonly Field OutletPressure =
        new("outlet_pressure", "Pa", "The greatest pressure after it.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field OutletHead = new("outlet_head", "m", "The greatest head after it.") { Varies = true };
    private static readonly Field InletPressure =
        new("inlet_pressure", "Pa", "The least pressure before it.") { Range = FieldRange.NonNegative, Varies = true };
    private static readonly Field InletHead = new("inlet_head", "m", "The least head before it.") { Varies = true };
    private static readonly Field Flow = new("flow", FieldKind.Number, "The greatest flow, by volume at the inlet, mass or moles.")
    {
        Range = FieldRange.NonNegative,
        Varies = true,
        IsClamped = true,
    };

    private static readonly Field Kv =
        new("kv", "m^3/s", "The flow of water at a drop of 1 bar, when it is wide open.") { Range = FieldRange.Positive, Varies = true };

    public override IReadOnlyList<Field> Fields => [OutletPressure, OutletHead, InletPressure, InletHead, Flow, Kv, Link.ElevationField];

    protected override void Write(Unit unit, Link link)
    {
        link.IsOneWay = true;
        Expr kv = unit.Read(Kv);
        Expr wideOpen = Resistance.OfKv(link, kv);
        Field? setting = unit.Settings.OneOf(needed: true, OutletPressure, OutletHead, InletPressure, InletHead, Flow);
        Expr allowed = setting is null ? 0
            : setting == Flow ? unit[Flow].Value(StateVariables.FlowConversions(link.Before))
            : FlowThatHolds(unit, link, setting, kv);

        link.Flow = Min(wideOpen, Max(0, allowed));
        link.RatedFlow = setting == Flow ? allowed : wideOpen;
        Resistance.ExposeLoss(link);
        unit.ExposeOnRequest("opening", () => If(Less(0, wideOpen), Clamp(link.Passing.Value / wideOpen, 0, 1), 0), Dimension.None);
    }

    /// <summary>A flow that rises so steeply with the margin to the setting that the margin stays next to nothing.</summary>
    private static Expr FlowThatHolds(Unit unit, Link link, Field setting, Expr kv)
    {
        Hydrostatics hydrostatics = link.Hydrostatics;
        bool reduces = setting == OutletPressure || setting == OutletHead;
        bool isHead = setting == OutletHead || setting == InletHead;
        Expr value = unit.Read(setting);
        Expr band = Band * hydrostatics.Metre;
        if (isHead && !hydrostatics.HasWeight) unit[setting].Error("A gas has no head.", "Give a pressure.");
        link.ReadsElevation = !isHead;

        Late margin = unit.Late("margin");
        unit.Context.AfterNetwork(() =>
        {
            PortPressure sensed = (reduces ? link.Outlet : link.Inlet).Pressure;
            PortPressure wanted = isHead
                ? hydrostatics.AtHead(sensed.Elevation, value, link.Before)
                : hydrostatics.At(link.StatedElevation ?? sensed.Elevation, value);
            margin.Define(reduces ? wanted.Over(sensed) : sensed.Over(wanted));
            if (sensed.IsOfVessel) ResolveBand(unit, margin.Value, band);
        });

        return Resistance.NominalOfKv(link, kv) * margin.Value / band;
    }

    /// <summary>A vessel that is held at the setting is as stiff there as a dry tank is in its film.</summary>
    private static void ResolveBand(Unit unit, Expr margin, Expr band)
    {
        Expr reach = BandsToWideOpen * band;
        Expr isFarInside = unit.Model.Hysteresis(margin, reach, 2 * reach, unit.About("is_wide_open"));
        Expr isNearOrInside = unit.Model.Hysteresis(margin, -2 * band, -band, unit.About("is_near_setting"));
        unit.Model.StiffWhile.Add(And(isNearOrInside, Not(isFarInside)));
        unit.Model.Watches.Add(new Watch(margin, ResolvedOfBand * band));
    }
}
