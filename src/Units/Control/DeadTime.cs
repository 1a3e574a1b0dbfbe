using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Units.Control;

/// <summary>output(t) = input(t - time).</summary>
internal sealed class DeadTime() : ControlType("delay", "A dead time.")
{
    private static readonly Field Time = new("time", "s", "The dead time, which is constant.") { Range = FieldRange.NonNegative };

    public override IReadOnlyList<Field> Fields => [Lag.Input, Time, Lag.Initial];

    public override void Write(Unit unit)
    {
        Expr input = unit.Read(Lag.Input);
        Expr time = unit.Read(Time);
        Expr before = Lag.Start(unit, input);
        Lag.ExposeOutput(unit, time.Number == 0 ? input : unit.Model.Delayed(input, time, before, unit.About("delay")));

        bool isVariedByStudy = time.Number is null;
        if (isVariedByStudy)
            unit.FailIf(Formula.AtLeast(0, time), $"the dead time of {unit.Name} must be above 0 when it is varied", blamesInput: true);
    }
}
