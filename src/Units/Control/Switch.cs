using Flowsheet.Solver.Modeling;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Control;

/// <summary>The output becomes 1 when one condition holds, and 0 when the other does.</summary>
internal sealed class Switch() : ControlType("switch", "An on-off controller with a dead band.")
{
    private static readonly Field OnWhen = new("on_when", FieldKind.Test, "The condition that turns it on.") { Varies = true };
    private static readonly Field OffWhen = new("off_when", FieldKind.Test, "The condition that turns it off.") { Varies = true };
    private static readonly Field Initial = Field.Choice("initial", "Its state at the start.", "off", "on");

    public override IReadOnlyList<Field> Fields => [OnWhen, OffWhen, Initial];

    public override void Write(Unit unit)
    {
        Variable on = unit.Model.Add(Role.Discrete, unit.About("output"), nonNegative: true);
        on.Start = unit[Initial].Word() == "on" ? 1 : 0;
        unit.Model.Rules.Add(new Rule(And(Not(on.Value), unit.Read(OnWhen)), unit.Origin) { Event = $"{unit.Name}.on", Sets = [(on, 1)] });
        unit.Model.Rules.Add(new Rule(And(on.Value, unit.Read(OffWhen)), unit.Origin) { Event = $"{unit.Name}.off", Sets = [(on, 0)] });
        unit.Expose("output", on.Value, Dimension.None);
    }
}
