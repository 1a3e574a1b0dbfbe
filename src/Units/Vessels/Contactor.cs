using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Matter;
using Flowsheet.Units.Routing;

namespace Flowsheet.Units.Vessels;

/// <summary>H dx_i/dt = L (x_i-1 - x_i) + G (y_i+1 - y_i), with y_i = m x_i. The counter phase holds nothing.</summary>
internal sealed class Contactor() : UnitType("contactor", "Counter-current equilibrium stages, as in an absorber or extractor.")
{
    private static readonly Field Stages = new("stages", FieldKind.Count, "The number of stages; 'in' enters the first.") { Range = FieldRange.Positive };
    private static readonly Field StageVolume = new("holdup", "m^3", "The volume of the main phase in each stage.") { Range = FieldRange.Positive };
    private static readonly Field Partition = Field.Map(
        "partition",
        "For each component that crosses, its concentration in the counter phase over that in the main phase.",
        new Field("", "", "") { Range = FieldRange.NonNegative, Varies = true });

    public override IReadOnlyList<Field> Fields => [Stages, StageVolume, Partition, Cstr.Initial, Reaction.Choice];

    public override void Write(Unit unit)
    {
        if (!unit.Handles(FluidModel.Dilute)) return;
        int count = unit[Stages].Count();
        List<Terminal> inlets = unit.Inlets(), outlets = unit.Outlets();
        List<Terminal> counterIn = unit.Inlets("counter_in", isDefault: false), counterOut = unit.Outlets("counter_out", isDefault: false);
        Holdup[] stages = Cells.InSeries(unit, "stage", count, count * unit.Read(StageVolume), Cells.Primed(unit, unit[Cstr.Initial], inlets), inlets, outlets);

        Expr counterFlow = Mixing.Balance(unit, counterIn, counterOut);
        Expr[] counter = Mixing.Of(unit, counterIn);
        if (!unit[Partition].IsGiven) unit.Settings.Missing("'partition'");
        foreach (var (component, entry) in Composition.ByComponent(unit.Fluid, unit[Partition]))
        {
            int k = component.Quantity;
            Expr partition = entry.Value();
            for (int i = count - 1; i >= 0; i--)
            {
                Expr leaving = partition * stages[i].Content[k];
                stages[i].Add(k, counterFlow * counter[k] - counterFlow * leaving);
                counter[k] = leaving;
            }
        }

        foreach (Terminal outlet in counterOut) outlet.Offer(counter);
        Holdup.React(unit, stages);
        Cells.Close(unit, stages, stages[^1]);
        unit.PassesSuction = true;
        unit.ExposeFlow("flow", outlets);
    }
}
