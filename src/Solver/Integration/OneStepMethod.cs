namespace Flowsheet.Solver.Integration;

/// <summary>A method with no memory but its step size, which it keeps over a restart.</summary>
internal abstract unsafe class OneStepMethod(string method, IOdeSystem system, WorkCount work, int auxiliaries = 0)
    : Stepper(method, system, work, auxiliaries)
{
    private const double Safety = 0.85;

    private double _lastLogError, _lastStep;

    /// <summary>Gustafsson's PI control: the step changes by (previous error^Damping / error^Gain)^(1 / order).</summary>
    protected virtual double Gain => 1;

    /// <summary>It steadies an explicit method at the edge of its stability.</summary>
    protected virtual double Damping => 0;

    /// <summary>Where the rates at the start of a step go.</summary>
    protected abstract double* StartRates { get; }

    public override void Reset()
    {
        base.Reset();
        _lastLogError = 0;
    }

    protected override bool Begin()
    {
        _lastStep = 0;
        if (!Evaluate(Time, Current, StartRates))
            return false;
        if (!IsFinite(StartRates))
        {
            Vectors.Copy(StartRates, Error, States);
            return false;
        }

        if (Proposed == 0)
            Proposed = FirstStep(StartRates);
        return true;
    }

    protected override double StepAfterSuccess(double h, double error, int failures)
    {
        double logError = StepControl.Log2(error + 1e-30);
        double factor = Safety * StepControl.Exp2(((Damping * _lastLogError) - (Gain * logError)) / ErrorOrder);

        // Gustafsson's prediction: where the error of a given step has been rising, expect it to go on rising.
        if (Damping == 0 && _lastStep > 0 && h >= 0.9 * Proposed)
            factor *= Math.Clamp(h / _lastStep * StepControl.Exp2((_lastLogError - logError) / ErrorOrder), 0.5, 1);
        (_lastLogError, _lastStep) = (Math.Max(logError, -7), h);
        if (failures > 0)
            return h * Math.Min(factor, 1);

        // A step that a limit has cut short says little about a longer one, unless it was itself near the tolerance.
        double next = h * Math.Min(factor, 30);
        return h < 0.9 * Proposed && factor > 2 ? Math.Max(next, Proposed) : next;
    }

    protected override double StepAfterFailure(double h, double error, int failures)
    {
        double next = h * StepControl.Shrink(error, ErrorOrder, failures);

        // The step from before the restart is far off: the system has jumped.
        return LastStep == 0 && !(error < 1e4) ? Math.Min(next, FirstStep(StartRates)) : next;
    }
}
