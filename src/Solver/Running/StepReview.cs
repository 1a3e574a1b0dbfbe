using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// The tests of a step that need the solution inside it, and so come after the method has accepted it.
/// A step that fails one is taken back, and the next is kept shorter.
/// </summary>
internal sealed class StepReview(StepSamples samples, RunningTotals totals, TraceWatch traces)
{
    /// <summary>If so many shorter steps have not helped, the fault is noise, and the step stands. The audit still shows it.</summary>
    private const int MostRetries = 8;

    /// <summary>The power of the step to which the error of a total is taken to be proportional.</summary>
    private const int ErrorOrder = 5;

    /// <summary>A smaller error says nothing of the longest step, as when a limit has cut this one short.</summary>
    private const double FeltError = 1e-3;

    /// <summary>How closely the time is found at which a loop loses its solution, as a fraction of that time.</summary>
    private const double Resolution = 1e-11;

    private int retries;
    private double span;
    private bool isFixed;

    /// <summary>The furthest that the next step may go, counted from the start of the leg.</summary>
    public double Limit { get; private set; }

    public void Restart(double runSpan, bool hasFixedStep)
    {
        span = runSpan;
        isFixed = hasFixedStep;
        Stand();
    }

    /// <summary>Takes the step back if its totals are inaccurate, or if a negative trace has begun to run away.</summary>
    public bool RetractsForAccuracy(IRunObserver? observer)
    {
        IStepper stepper = samples.Stepper;
        if (isFixed) return false;

        double length = samples.To - samples.From;
        if (traces.Review(observer))
        {
            Retract(length);
            return true;
        }

        // A multistep method would start again at first order, so it controls the error of its totals itself.
        if (stepper.IsMultistep || retries >= MostRetries || IsUnresolved(samples.To)) return false;

        double error = totals.Review(samples);
        if (error > 1)
        {
            Retract(length * StepControl.Shrink(error, ErrorOrder, retries));
            return true;
        }

        // Otherwise the method would grow its steps straight back into the same fault.
        if (error > FeltError) stepper.Shorten(length * StepControl.Safety * StepControl.Power(error, -1.0 / ErrorOrder));
        return false;
    }

    /// <summary>Takes the step back, to close in on a time at which a loop has no solution. False once it is there.</summary>
    public bool RetractsBefore(double unsolved)
    {
        if (IsUnresolved(unsolved)) return false;
        samples.RestoreGuesses();
        Retract((unsolved - samples.From) / 2);
        return true;
    }

    /// <summary>The step has passed.</summary>
    public void Stand()
    {
        retries = 0;
        Limit = double.PositiveInfinity;
    }

    private bool IsUnresolved(double time) =>
        time - samples.From <= Resolution * (Math.Abs(samples.LegStart + time) + Resolution * span);

    private void Retract(double length)
    {
        totals.DropStep();
        samples.Stepper.Retract();
        samples.Stepper.Shorten(length);
        Limit = samples.From + length;
        retries++;
    }
}
