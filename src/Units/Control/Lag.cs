using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;

namespace Flowsheet.Units.Control;

/// <summary>time d(output)/dt = input - output.</summary>
internal sealed class Lag() : ControlType("lag", "A first-order lag, as of a sensor or an actuator.")
{
    public static readonly Field Input = new("input", FieldKind.Number, "What it follows.") { Varies = true };
    public static readonly Field Initial = new("initial", FieldKind.Number, "The output at the start; by default the input there.");

    private static readonly Field Time = new("time", "s", "The time constant.") { Range = FieldRange.Positive, Varies = true };

    public override IReadOnlyList<Field> Fields => [Input, Time, Initial];

    internal override bool LetsEventsSetStates => true;

    public override void Write(Unit unit)
    {
        Expr input = unit.Read(Input);
        Expr start = Start(unit, input);
        Expr size = Formula.Max(unit.Model.SizeOf(input), unit.Model.SizeOf(start));
        Variable output = unit.State("output", start, Formula.If(Formula.Less(0, size), size, 1));
        unit.Integrate(output, (input - output.Value) / unit.Read(Time), "lag");
        ExposeOutput(unit, output.Value);
    }

    public static Expr Start(Unit unit, Expr input) =>
        unit[Initial].IsGiven
            ? unit[Initial].Value(() => unit[Input].Dimension)
            : unit.Model.AtStart(input, 0, unit.About("initial output"));

    public static void ExposeOutput(Unit unit, Expr output) =>
        unit.Expose("output", () =>
            new Readout(output, null)
            {
                LateDimension = () => unit[Input].Dimension ?? (unit[Initial].IsGiven ? unit[Initial].Dimension : null),
            });
}
