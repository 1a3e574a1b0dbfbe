using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Control;

/// <summary>
/// With e = setpoint - measure: raw = bias + gain e + I + D, and the output is raw clamped.
/// dI/dt = gain e / integral_time + (output - raw) / tracking_time.
/// D = -gain derivative_time df/dt, where f follows the measure with a lag of derivative_time / 10.
/// </summary>
internal sealed class Pid() : ControlType("pid", "A PID controller with limits and anti-windup.")
{
    /// <summary>The derivative time over that of its filter: the usual limit on how much noise the derivative may amplify.</summary>
    private const double DerivativeGain = 10;

    private static readonly Field Measured = new("measure", FieldKind.Number, "The controlled variable.") { Varies = true };
    private static readonly Field Setpoint = new("setpoint", FieldKind.Number, "Its wanted value.") { Varies = true };
    private static readonly Field Gain =
        new("gain", FieldKind.Number, "Output per unit of error; negative for direct action.") { Varies = true };
    private static readonly Field IntegralTime =
        new("integral_time", "s", "Without it there is no integral action.") { Range = FieldRange.Positive, Varies = true };
    private static readonly Field DerivativeTime =
        new("derivative_time", "s", "Without it there is no derivative action.") { Range = FieldRange.NonNegative };
    private static readonly Field Bias =
        new("bias", FieldKind.Number, "The output at zero error, at the start.") { Default = "0", Varies = true };
    private static readonly Field Least = new("min", FieldKind.Number, "The least output.") { Varies = true };
    private static readonly Field Greatest = new("max", FieldKind.Number, "The greatest output.") { Varies = true };
    private static readonly Field TrackingTime =
        new("tracking_time", "s", "How fast the integral unwinds; by default the integral time.")
        {
            Range = FieldRange.Positive,
            Varies = true,
        };

    public override IReadOnlyList<Field> Fields =>
        [Measured, Setpoint, Gain, IntegralTime, DerivativeTime, Bias, Least, Greatest, TrackingTime];

    public override void Write(Unit unit)
    {
        Dimension? InputDimension() => unit[Measured].Dimension ?? unit[Setpoint].Dimension;
        Dimension? OutputDimension() => unit[Gain].Dimension * InputDimension();
        Expr? Limit(Field field) => unit[field].IsGiven ? unit[field].Value(OutputDimension) : (Expr?)null;

        Expr measure = unit.Read(Measured);
        Expr gain = unit.Read(Gain);
        Expr setpoint = unit[Setpoint].Value(() => unit[Measured].Dimension);
        Expr action = gain * (setpoint - measure);
        Expr raw = unit[Bias].Value(OutputDimension) + action + Derivative(unit, measure, gain);

        Expr? least = Limit(Least);
        Expr? greatest = Limit(Greatest);
        if (least - greatest is { } overlap && unit.Model.IsFixed(overlap) && unit.Model.ValueAsWritten(overlap) > 0)
            unit[Greatest].Error("'max' is less than 'min'.");

        Variable? integral = unit[IntegralTime].IsGiven ? unit.State("integral", 0, unit.Model.SizeOf(Limited(raw))) : null;
        raw += integral?.Value ?? 0;
        Expr output = Limited(raw);
        unit.Expose("output", () => new Readout(output, null) { LateDimension = OutputDimension });
        if (integral is null) return;

        Expr integralTime = unit.Read(IntegralTime);
        Expr trackingTime = unit[TrackingTime].ValueIfGiven() ?? integralTime;
        unit.Integrate(integral, action / integralTime + (output - raw) / trackingTime, "integral action");
        if (unit[TrackingTime].IsGiven && least is null && greatest is null)
            unit[TrackingTime].Warning("This tracking time has no effect, since the controller has no 'min' or 'max' to wind up against.");

        Expr Limited(Expr value)
        {
            if (least is { } low) value = Max(low, value);
            return greatest is { } high ? Min(high, value) : value;
        }
    }

    private static Expr Derivative(Unit unit, Expr measure, Expr gain)
    {
        if (unit[DerivativeTime].ValueIfGiven() is not { Number: not 0 } time) return 0;
        Variable filtered = unit.State("filter", unit.Model.AtStart(measure, 0, unit.About("initial measure")), unit.Model.SizeOf(measure));
        unit.Integrate(filtered, (measure - filtered.Value) / (time / DerivativeGain), "derivative filter");
        return -DerivativeGain * gain * (measure - filtered.Value);
    }
}
