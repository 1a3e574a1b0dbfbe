using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Control;

/// <summary>output(t) = input(t - time).</summary>
internal sealed class DeadTime() : UnitType("delay", "A dead time.")
{
    private static readonly Field Time = new("time", "s", "The dead time, which is constant.") { Range = FieldRange.NonNegative };

    public override IReadOnlyList<Field> Fields => [Lag.Input, Time, Lag.Initial];

    public override void Write(Unit unit)
    {
        Expr input = unit.Read(Lag.Input), time = unit.Read(Time), before = Lag.Start(unit, input);
        Lag.ExposeOutput(unit, time.Number == 0 ? input : unit.Model.Delayed(input, time, before, unit.About("delay")));
        unit.FailIf(time.Number is null ? Formula.AtLeast(0, time) : 0, $"the dead time of {unit.Name} must be above 0 when it is varied", blamesInput: true);
    }
}
