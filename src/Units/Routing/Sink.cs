using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Routing;

/// <summary>Takes whatever arrives, and counts it: d(total)/dt = inflow.</summary>
internal sealed class Sink() : UnitType("sink", "A drain in air, or a reservoir at a head or pressure.")
{
    public override IReadOnlyList<Field> Fields => [Source.HeadField, Source.Pressure, .. Composition.Varying];

    public override void Write(Unit unit)
    {
        Fluid fluid = unit.Fluid;
        List<Terminal> inlets = unit.Inlets();
        Expr[]? returning = null;
        if (unit.Settings.OneOf(needed: false, Source.HeadField, Source.Pressure) is { } kind)
        {
            var own = Composition.Read(unit.Site, unit.Settings);
            Source.MakeReservoir(unit, kind, inlets, returning = own.Content);
            foreach (Terminal inlet in inlets) inlet.Offer(returning);
            if (own.Lacking(fluid).FirstOrDefault() is { } key)
                foreach (Terminal inlet in inlets)
                    unit.FailIf(Not(AtLeast(inlet.Inflow, -1e-9 * unit.Site.NominalFlow)), $"fluid flows back from {unit.Name}, which needs a {key} for that");
        }

        unit.Ledger.IsBoundary = true;
        unit.ExposeFlow("flow", inlets);
        if (inlets.Count > 0) unit.Show("", new Sample(inlets.Count == 1 ? inlets[0].Stream.Content : Mixing.Formula(unit.Site, inlets)));
        if (fluid is not Gas) ExposeTotal(unit, "volume", Dimension.Volume, null, () => Sum(inlets.Select(inlet => inlet.Stream.ShownFlow)));
        if (fluid.HasMass)
            ExposeTotal(unit, "mass", Dimension.Mass, null, () => Sum(inlets.Select(inlet => inlet.Inflow * fluid.MassPerCarrier(inlet.Stream.Content))));
        Expr RateOf(Component component) => fluid.PerHeld(component) * Sum(inlets.Select(inlet => inlet.Influx(component.Quantity)));
        foreach (Component component in fluid.Components) ExposeTotal(unit, component.Name, component.Amount, component, () => RateOf(component));
    }

    /// <summary>A total is a state only if something reads it.</summary>
    private static void ExposeTotal(Unit unit, string name, Dimension dimension, Component? component, Func<Expr> rate)
    {
        Readout? made = null;
        unit.Expose($"total.{name}", () =>
        {
            if (made is not null) return made;
            Expr size = unit.Model.SizeOf(rate()) * unit.Site.Duration;
            Variable total = unit.State($"total.{name}", 0, size);
            (total.Detail!.IsTotal, total.Detail.ErrorScale) = (true, 1e-3 * size);
            unit.Integrate(total, rate(), "running total");
            return made = new Readout(total.Value, dimension) { Component = component };
        });
    }
}
