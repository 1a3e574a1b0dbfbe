using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Numerics;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>
/// A free discharge, a reservoir, or a demand: F = flow sqrt((p - min_pressure) / (full_pressure - min_pressure)),
/// between none and all of it. It counts what arrives: d(total)/dt = inflow.
/// </summary>
internal sealed class Sink() : UnitType("sink", "A drain in air, a reservoir at a head or pressure, or a demand.")
{
    /// <summary>A total starts from nothing, so at first its error is measured against this fraction of its final size.</summary>
    private const double EarlyTotal = 1e-3;

    private static readonly Field Flow = new("flow", FieldKind.Number, "A demand, by volume, mass or moles.")
    {
        Range = FieldRange.NonNegative,
        Varies = true,
        IsClamped = true,
    };

    private static readonly Field MinPressure =
        new("min_pressure", "Pa", "The pressure at which a demand gets nothing.") { Range = FieldRange.NonNegative };
    private static readonly Field FullPressure =
        new("full_pressure", "Pa", "The pressure from which it is met in full.") { Range = FieldRange.NonNegative };
    private static readonly Field Elevation =
        new("elevation", "m", "Where its pressure is. By default 0 for a reservoir, and otherwise that of what feeds it.");

    public override IReadOnlyList<Field> Fields =>
        [Reservoir.Head, Reservoir.Pressure, Flow, MinPressure, FullPressure, Elevation, .. Composition.Varying];

    public override void Write(Unit unit)
    {
        List<FluidPort> inlets = unit.Connect(PortSpec.In);
        Field? kind = unit.Settings.OneOf(needed: false, Reservoir.Head, Reservoir.Pressure, Flow);
        if (kind == Flow) WriteDemand(unit, inlets);
        else if (kind is not null) WriteReservoir(unit, kind, inlets);
        else WriteDrain(unit, inlets);

        unit.Ledger.IsBoundary = true;
        unit.ExposeFlow("flow", inlets);
        if (inlets.Count > 0) unit.Show("", Mixing.CarriedBy(inlets));
        ExposeTotals(unit, inlets);
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In];

    private static void WriteDrain(Unit unit, List<FluidPort> inlets)
    {
        Expr? elevation = unit[Elevation].ValueIfGiven();
        foreach (FluidPort inlet in inlets) inlet.Elevation = elevation;
        if (elevation is not null && !unit.Hydrostatics.HasWeight) unit[Elevation].Warning(Hydrostatics.NoWeight);
    }

    private static void WriteReservoir(Unit unit, Field kind, List<FluidPort> inlets)
    {
        var own = Composition.Read(unit, unit.Settings);
        string? lackingKey = own.Lacking.FirstOrDefault();
        foreach (FluidPort inlet in inlets)
        {
            // What the file does not say of it is taken to be what it receives.
            Expr GivenOrArriving(Expr given, int k) => own.Lacks(k) is null ? given : inlet.Arriving[k];
            var state = new State(unit.Medium, [.. own.State.Specific.Select(GivenOrArriving)]);
            inlet.Offer(state);
            Reservoir.Hold(unit, kind, [inlet], state);
            if (lackingKey is null) continue;

            inlet.BackflowNoise = unit.Late("noise of flow");
            Expr flowsBack = Not(AtLeast(inlet.Inflow, -inlet.Stream.NoFlow - inlet.BackflowNoise.Value));
            unit.FailIf(flowsBack, $"fluid flows back from {unit.Name}, which needs a {lackingKey} for that");
        }

        if (inlets.Count == 0) Reservoir.Hold(unit, kind, inlets, own.State);
    }

    private static void WriteDemand(Unit unit, List<FluidPort> inlets)
    {
        Variable drawn = unit.Unknown("demand", unit.Side.NominalFlow.Value);
        var passage = new Passage(unit, inlets, Venting.Closed)
        {
            StatedElevation = unit[Elevation].ValueIfGiven(),
            ElevationSetting = unit[Elevation],
        };

        var node = new Node(passage, drawn.Value);
        Expr asked = Max(0, unit[Flow].Value(StateVariables.FlowConversions(node.Feed)));
        bool followsPressure = unit[MinPressure].IsGiven || unit[FullPressure].IsGiven;
        passage.Demand = new Demand(drawn, asked, followsPressure ? ShareMet(unit, passage) : (Expr?)null);
        passage.ExposePressure();
    }

    private static Expr ShareMet(Unit unit, Passage passage)
    {
        Expr least = unit.Read(MinPressure);
        Expr range = unit.Read(FullPressure) - least;
        if (unit[MinPressure].IsGiven && unit[FullPressure].IsGiven && !(unit.Model.ValueAsWritten(range) > 0))
            unit[FullPressure].Error("'full_pressure' must be above 'min_pressure'.");

        Expr surplus = passage.Over(least);
        unit.Model.Watches.Add(new Watch(surplus, Thresholds.ResolvedOfSmoothing * unit.Hydrostatics.Smoothing));
        return Clamp(SignedRoot(surplus, unit.Hydrostatics.Smoothing) / Sqrt(range), 0, 1);
    }

    private static void ExposeTotals(Unit unit, List<FluidPort> inlets)
    {
        Medium medium = unit.Medium;
        Expr Carried(Func<State, Expr> perBasis) => Sum(inlets, inlet => inlet.Inflow * perBasis(inlet.Stream.State));

        if (medium.Default.BasisPerVolume is not null)
            ExposeTotal(unit, "volume", Dimension.Volume, null, () => Carried(state => 1 / state.BasisPerVolume!.Value));
        if (medium.Default.MassPerBasis is not null)
            ExposeTotal(unit, "mass", Dimension.Mass, null, () => Carried(state => state.MassPerBasis!.Value));
        foreach (Component component in medium.Components)
        {
            Expr Rate() => medium.CountPerHeld(component) * Carried(state => state[component.Quantity]);
            ExposeTotal(unit, component.Name, component.Amount, component, Rate);
        }
    }

    /// <summary>A total is a state only if something reads it.</summary>
    private static void ExposeTotal(Unit unit, string name, Dimension dimension, Component? component, Func<Expr> rate)
    {
        Readout? made = null;
        unit.Expose($"total.{name}", () =>
        {
            if (made is not null) return made;
            Expr size = unit.Model.SizeOf(rate()) * unit.Context.Duration;
            Variable total = unit.State($"total.{name}", 0, size);
            total.Detail!.IsTotal = true;
            total.Detail.ErrorScale = EarlyTotal * size;
            unit.Integrate(total, rate(), "running total");
            return made = new Readout(total.Value, dimension) { Component = component };
        });
    }
}
