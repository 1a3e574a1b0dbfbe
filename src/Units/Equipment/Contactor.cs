using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;

namespace Flowsheet.Units.Equipment;

/// <summary>H dx_i/dt = L (x_i-1 - x_i) + G (y_i+1 - y_i), with y_i = m x_i. The counter phase holds nothing.</summary>
internal sealed class Contactor() : UnitType("contactor", "Counter-current equilibrium stages, as in an absorber or extractor.")
{
    private static readonly Field Stages =
        new("stages", FieldKind.Count, "The number of stages; 'in' enters the first.") { Range = FieldRange.Positive };
    private static readonly Field Holdup =
        new("holdup", "m^3", "The volume of the main phase in each stage.") { Range = FieldRange.Positive };
    private static readonly Field Partition = Field.Map(
        "partition",
        "For each component that crosses, its concentration in the counter phase over that in the main phase.",
        new Field("", "", "") { Range = FieldRange.NonNegative, Varies = true });

    public override IReadOnlyList<Field> Fields => [Stages, Holdup, Partition, Cells.Initial, Reactions.Choice];

    internal override Traits Needs => Traits.Solutes;

    public override void Write(Unit unit)
    {
        int count = unit[Stages].Count();
        List<FluidPort> inlets = unit.Connect(PortSpec.In);
        List<FluidPort> outlets = unit.Connect(PortSpec.Out);
        var passage = Passage.Vented(unit, [.. inlets, .. outlets]);
        var counter = new Node(Passage.Vented(unit, [.. unit.Connect(PortSpec.CounterIn), .. unit.Connect(PortSpec.CounterOut)]));

        var spec = new VolumeSpec(unit, Composition.Primed(unit, unit[Cells.Initial], inlets)) { Part = "stage" };
        Volume[] stages = Cells.InSeries(spec, count, count * unit.Read(Holdup), inlets, outlets);

        if (!unit[Partition].IsGiven) unit.Settings.Missing("'partition'");
        State rising = counter.Feed;
        foreach (var (component, entry) in Composition.ByComponent(unit.Medium, unit[Partition]))
        {
            int k = component.Quantity;
            Expr partition = entry.Value();
            for (int i = count - 1; i >= 0; i--)
            {
                Expr leaving = partition * stages[i].State[k];
                stages[i].Add(k, counter.Throughput * rising[k] - counter.Throughput * leaving);
                rising = rising.With(k, leaving);
            }
        }

        counter.Deliver((_, _) => rising);
        Reactions.RunIn(unit, stages);
        Cells.Close(unit, stages, stages[^1]);
        stages[^1].Balance(passage);
        unit.ExposeFlow("flow", outlets);
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) =>
        [PortSpec.In, PortSpec.Out, PortSpec.CounterIn, PortSpec.CounterOut];

    internal override long StatesOf(Setting settings, Medium medium) => Cells.StatesOf(settings[Stages], medium);
}
