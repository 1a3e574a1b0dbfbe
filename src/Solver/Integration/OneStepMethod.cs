namespace Flowsheet.Solver.Integration;

/// <summary>A method with no memory but its step size, which it keeps over a restart.</summary>
internal abstract unsafe class OneStepMethod(string method, IOdeSystem system, WorkCount work, int auxiliaries = 0)
    : Stepper(method, system, work, auxiliaries)
{
    private const double MostGrowth = 30;

    /// <summary>A previous error counts as at least 2^-7, so that one lucky step does not hold the next ones back.</summary>
    private const double LeastLogError = -7;

    /// <summary>A step under this fraction of the proposed one was cut short by a limit.</summary>
    private const double CutShort = 0.9;

    /// <summary>
    /// A first error this large shows that the system has jumped, and the step from before the restart is far off.
    /// </summary>
    private const double ErrorAfterJump = 1e4;

    private double previousLogError;
    private double previousStep;

    /// <summary>Gustafsson's PI control: the step changes by (previous error^Damping / error^Gain)^(1 / order).</summary>
    protected virtual double Gain => 1;

    /// <summary>It steadies an explicit method at the edge of its stability.</summary>
    protected virtual double Damping => 0;

    /// <summary>Where the rates at the start of a step go.</summary>
    protected abstract double* StartRates { get; }

    public override void Reset()
    {
        base.Reset();
        previousLogError = 0;
    }

    protected override bool Begin()
    {
        previousStep = 0;
        if (!Evaluate(Time, Current, StartRates)) return false;
        if (!IsFinite(StartRates))
        {
            // So that the state at fault can be named.
            Vectors.Copy(StartRates, Error, States);
            return false;
        }

        if (Proposed == 0) Proposed = FirstStep(StartRates);
        return true;
    }

    protected override double StepAfterSuccess(double h, double error, int failures)
    {
        bool wasCutShort = h < CutShort * Proposed;
        double logError = StepControl.Log2(error + StepControl.LeastError);
        double factor = StepControl.Safety * StepControl.Exp2((Damping * previousLogError - Gain * logError) / ErrorOrder);

        // Gustafsson's prediction: where the error of a given step has been rising, expect it to go on rising.
        if (Damping == 0 && previousStep > 0 && !wasCutShort)
        {
            double trend = h / previousStep * StepControl.Exp2((previousLogError - logError) / ErrorOrder);
            factor *= Math.Clamp(trend, 0.5, 1);
        }

        previousLogError = Math.Max(logError, LeastLogError);
        previousStep = h;
        if (failures > 0) return h * Math.Min(factor, 1);

        // A step that a limit has cut short says little about a longer one, unless it was itself near the tolerance.
        double next = h * Math.Min(factor, MostGrowth);
        return wasCutShort && factor > 2 ? Math.Max(next, Proposed) : next;
    }

    protected override double StepAfterFailure(double h, double error, int failures)
    {
        double next = h * StepControl.Shrink(error, ErrorOrder, failures);
        bool hasJumped = LastStep == 0 && !(error < ErrorAfterJump);
        return hasJumped ? Math.Min(next, FirstStep(StartRates)) : next;
    }
}
