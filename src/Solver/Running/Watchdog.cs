using System.Diagnostics;
using System.Globalization;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Reports progress, ends a run that could never finish, and says why a step failed.</summary>
internal sealed class Watchdog(Workspace workspace, RunSettings settings)
{
    private const int Window = 200_000;
    private const double MostStepsLeft = 2e9;

    private readonly long began = Stopwatch.GetTimestamp();
    private double windowStart = settings.Start;
    private TimeSpan reported;
    private int steps;
    private long taken;

    public Failure? AfterStep(double time, IStepper stepper)
    {
        if (settings.TimeLimit is not null || settings.Progress is not null)
        {
            TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
            if (elapsed > settings.TimeLimit)
                return new Failure(string.Create(CultureInfo.InvariantCulture, $"the time limit of {settings.TimeLimit.Value.TotalSeconds:g4} s was reached"), null);
            if ((elapsed - reported).TotalSeconds > 0.1)
            {
                reported = elapsed;
                settings.Progress?.Invoke((time - settings.Start) / (settings.End - settings.Start));
            }
        }

        if (++taken >= settings.MostSteps) return new Failure("it has taken all the steps that it may", null);
        if (++steps < Window) return null;
        double pace = (time - windowStart) / Window;
        (steps, windowStart) = (0, time);
        if (settings.End - time <= pace * MostStepsLeft) return null;
        Variable? state = Limiting(stepper);
        string reason = string.Create(CultureInfo.InvariantCulture, $"the steps are too small ever to finish (about {pace:g2} s each)");
        string advice = settings.Method is "auto" or "bdf" or "rosenbrock"
            ? "Look for something that switches or oscillates far faster than the length of the run."
            : "The plant may be stiff: try the method 'auto'.";
        return new Failure(state is null ? reason : $"{reason}, because of {Named(state)}", state?.Origin, advice);
    }

    /// <summary>The workspace is still at the last point that the method tried.</summary>
    public Failure Explain(StepOutcome outcome, IStepper stepper)
    {
        if (Undefined() is { } undefined)
            return settings.Step is null ? undefined : undefined with { Advice = "Try a smaller step, or none." };
        Variable? state = Limiting(stepper);
        string name = state is null ? "the solution" : Named(state);
        if (settings.Step is not null) return new Failure($"the step is too long for {name}", state?.Origin, "Try a smaller step, or none.");
        return outcome == StepOutcome.TooSmall
            ? new Failure($"{name} changes too fast for any step to follow", state?.Origin, "It may be growing without bound; look at its last rows.")
            : new Failure($"the equations for {name} have no value just ahead", state?.Origin);
    }

    /// <summary>What has no value at the present point, if anything.</summary>
    public Failure? Undefined(Probe? rates = null)
    {
        CompiledSystem system = workspace.System;
        workspace.FailedLoop = null;
        ReadOnlySpan<double> values = (rates ?? workspace.Probe(system.Rates)).Read();
        if (workspace.FailedLoop is { } loop) return Unsolvable(loop);
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i])) continue;
            const string Advice = "Look for a division by zero, or a root or logarithm of a negative number.";
            return i < system.States.Count
                ? new Failure($"the rate of change of {Named(system.States[i])} is not a finite number", system.States[i].Origin, Advice)
                : new Failure("a flow is not a finite number", null, Advice);
        }

        return null;
    }

    public static Failure Unsolvable(CompiledLoop loop) => new(
        $"the equations of {loop.Describe()} have no solution",
        loop.Origin,
        loop.Advice);

    private static string Named(Variable state) => state.Detail?.Reading is { } reading ? $"{state.Origin.Unit}.{reading.Name}" : state.Name;

    private Variable? Limiting(IStepper stepper) => stepper.WorstState >= 0 ? workspace.System.States[stepper.WorstState] : null;
}
