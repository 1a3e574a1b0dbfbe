using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Parts;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Equipment;

/// <summary>heat = F (h_out - h_in), whichever way it flows. With no flow it gives no heat.</summary>
internal sealed class Heater() : UnitType("heater", "Heats or cools what passes through, and holds nothing.")
{
    /// <summary>In K. Even iron has boiled by then, so such an outlet means a duty that meets next to no flow.</summary>
    private const double HottestLiquid = 3500;

    private static readonly Field Duty = new("heat", "W", "The heat put in; negative to cool.") { Varies = true };
    private static readonly Field Temperature =
        new("temperature", "K", "The outlet temperature, whatever heat it takes.") { Range = FieldRange.Positive, Varies = true };

    public override IReadOnlyList<Field> Fields => [Duty, Temperature, .. Passage.Fields];

    internal override Traits Needs => Traits.Liquid;

    internal override bool NeedsEnergy => true;

    public override void Write(Unit unit)
    {
        List<FluidPort> inlets = unit.Connect(PortSpec.In);
        List<FluidPort> outlets = unit.Connect(PortSpec.Out);
        var passage = Passage.InLine(unit, [.. inlets, .. outlets]);
        var node = new Node(passage);

        Field? given = unit.Settings.OneOf(needed: true, Duty, Temperature);
        var (heat, heated) = given == Temperature ? ToTemperature(unit, node) : ByDuty(unit, node, given is null ? 0 : unit.Read(Duty));
        node.Deliver((_, state) => heated(state));

        unit.Ledger.Post(Posting.Transfer, unit.Medium.Energy, heat);
        unit.Show("", heated(node.Entering));
        unit.Expose("heat", heat, Dimension.Power);
        unit.ExposeFlow("flow", outlets);
        passage.ExposePressure();
    }

    internal override IReadOnlyList<PortSpec> PortsOf(Setting settings) => [PortSpec.In, PortSpec.Out];

    private static (Expr Heat, Func<State, State> Heated) ToTemperature(Unit unit, Node node)
    {
        int energy = unit.Medium.Energy;
        Expr temperature = unit.Read(Temperature);
        State Heated(State state) => unit.Medium.AtTemperature(state, temperature);
        return (node.Throughput * (Heated(node.Entering)[energy] - node.Entering[energy]), Heated);
    }

    private static (Expr Heat, Func<State, State> Heated) ByDuty(Unit unit, Node node, Expr duty)
    {
        Expr noFlow = node.NoFlow;
        int energy = unit.Medium.Energy;
        Expr rise = If(Above(node.Throughput, noFlow), duty / Max(node.Throughput, noFlow), 0);
        State Heated(State state) => state.With(energy, state[energy] + rise);
        if (duty.Number == 0) return (0, Heated);

        Expr outlet = Heated(node.Entering).Temperature!.Value;
        unit.FailIf(Above(0, outlet), $"{unit.Name} takes more heat than its flow carries");
        const string Advice = "Cut its heat as the flow fails";
        const string Cause = "puts its heat into so little flow";
        unit.Limit(outlet - HottestLiquid, over =>
            $"{unit.Name} {Cause} that the outlet reaches {HottestLiquid + over:g3} K, which no liquid can. {Advice}");
        return (If(Above(node.Throughput, noFlow), duty, 0), Heated);
    }
}
