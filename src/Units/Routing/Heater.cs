using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Routing;

/// <summary>heat = mass flow cp (T_out - T_in). With no flow it gives no heat.</summary>
internal sealed class Heater() : UnitType("heater", "Heats or cools what passes through, and holds nothing.")
{
    private static readonly Field Duty = new("heat", "W", "The heat put in; negative to cool.") { Varies = true };
    private static readonly Field Temperature =
        new("temperature", "K", "The outlet temperature, whatever heat it takes.") { Range = FieldRange.Positive, Varies = true };

    public override IReadOnlyList<Field> Fields => [Duty, Temperature];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Dilute, FluidModel.Mixture) || !unit.NeedsEnergy()) return;
        int energy = unit.Fluid.Energy;
        List<Terminal> inlets = unit.Inlets(), outlets = unit.Outlets();
        Expr flow = Mixing.Balance(unit, inlets, outlets), heat = 0;
        Expr[] content = Mixing.Of(unit, inlets);
        Field? given = unit.Settings.OneOf(needed: true, Duty, Temperature);
        if (given == Temperature)
        {
            Expr leaving = unit.Fluid.HeatPerCarrier * unit.Read(Temperature);
            (heat, content[energy]) = (flow * (leaving - content[energy]), leaving);
        }
        else if (given == Duty)
        {
            Expr flowing = Above(flow, 1e-9 * unit.Site.NominalFlow), duty = unit.Read(Duty);
            (heat, content[energy]) = (If(flowing, duty, 0), content[energy] + If(flowing, duty / flow, 0));
            unit.FailIf(Above(0, content[energy]), $"{unit.Name} takes more heat than its flow carries");
        }

        foreach (Terminal outlet in outlets) outlet.Offer(content);
        unit.Ledger.Post(Posting.Transfer, energy, heat);
        unit.Show("", new Sample(content));
        unit.Expose("heat", heat, Dimension.Power);
        unit.ExposeFlow("flow", outlets);
    }
}
