using System.Diagnostics;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Modeling;
using static System.FormattableString;

namespace Flowsheet.Solver.Running;

/// <summary>Reports progress, ends a run that could never finish, and says why a step failed.</summary>
internal sealed class Watchdog(Workspace workspace, RunSettings settings)
{
    /// <summary>The pace of a run is measured over this many steps, so that a fast transient can pass.</summary>
    private const int Window = 200_000;

    /// <summary>Hours of work even for the smallest plant.</summary>
    private const double MostStepsLeft = 2e9;

    private const string SmallerStep = "Try a smaller step, or none.";

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.1);

    private readonly long began = Stopwatch.GetTimestamp();
    private TimeSpan lastProgress;
    private double windowStart = settings.Start;
    private long steps;

    public static Failure Unsolvable(CompiledLoop loop)
    {
        List<string> named = [.. loop.Source.Tears.Where(tear => (tear.RateOf ?? tear).IsOpenEnd).Select(tear => tear.Name)];
        string unknowns = named.Count > 0 ? $" for {Wording.List(named)}" : "";
        return new Failure($"the equations of {loop.Describe()} have no solution{unknowns}", loop.Origin, loop.Advice);
    }

    public Failure? AfterStep(double time, double end, IStepper stepper)
    {
        if (CheckClock(time, end) is { } timeIsUp) return timeIsUp;
        if (++steps >= settings.MostSteps) return new Failure("it has taken all the steps that it may", null);
        return steps % Window == 0 ? CheckPace(time, end, stepper) : null;
    }

    /// <summary>Why a run has stopped advancing.</summary>
    /// <param name="meanStep">The time that each attempt covers.</param>
    /// <param name="stepper">Knows the state that limits it.</param>
    /// <param name="failing">A loop that had no solution at some of the last attempts.</param>
    public Failure ExplainStall(double meanStep, IStepper stepper, CompiledLoop? failing)
    {
        if (failing is null) return TooSlow(meanStep, stepper);
        Failure unsolvable = Unsolvable(failing);
        return unsolvable with { Reason = $"it has stopped advancing, because {unsolvable.Reason} just ahead" };
    }

    /// <summary>Why a step could not be taken. The workspace is still at the last point that the method tried.</summary>
    public Failure Explain(StepOutcome outcome, IStepper stepper)
    {
        bool isFixed = settings.Step is not null;
        if (FindUndefined(workspace.Probe(workspace.System.Rates)) is { } undefined)
            return isFixed ? undefined with { Advice = SmallerStep } : undefined;

        Variable? state = LimitingState(stepper);
        string name = state is null ? "the solution" : UsersName(state);
        if (isFixed) return new Failure($"the step is too long for {name}", state?.Origin, SmallerStep);
        if (outcome != StepOutcome.TooSmall)
            return new Failure($"the equations for {name} have no value just ahead", state?.Origin);

        return new Failure(
            $"{name} changes too fast for any step to follow",
            state?.Origin,
            "It may be growing without bound; look at its last rows.");
    }

    /// <summary>What has no value at the present point, if anything.</summary>
    public Failure? FindUndefined(Probe rates)
    {
        const string Advice = "Look for a division by zero, or a root or logarithm of a negative number.";
        List<Variable> states = workspace.System.States;
        workspace.FailedLoop = null;
        ReadOnlySpan<double> values = rates.Read();
        if (workspace.FailedLoop is { } loop) return Unsolvable(loop);
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i])) continue;
            if (i >= states.Count) return new Failure("a flow is not a finite number", null, Advice);
            string reason = $"the rate of change of {UsersName(states[i])} is not a finite number";
            return new Failure(reason, states[i].Origin, Advice);
        }

        return null;
    }

    private static string UsersName(Variable state) =>
        state.Detail?.Reading is { } reading ? $"{state.Origin.Unit}.{reading.Name}" : state.Name;

    private Variable? LimitingState(IStepper stepper) =>
        stepper.WorstState >= 0 ? workspace.System.States[stepper.WorstState] : null;

    private Failure? CheckClock(double time, double end)
    {
        if (settings.TimeLimit is null && settings.Progress is null) return null;
        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        if (settings.TimeLimit is { } limit && elapsed > limit)
            return new Failure(Invariant($"the time limit of {limit.TotalSeconds:g4} s was reached"), null);

        if (elapsed - lastProgress > ProgressInterval)
        {
            lastProgress = elapsed;
            settings.Progress?.Invoke((time - settings.Start) / (end - settings.Start));
        }

        return null;
    }

    private Failure? CheckPace(double time, double end, IStepper stepper)
    {
        double meanStep = (time - windowStart) / Window;
        windowStart = time;
        return end - time <= meanStep * MostStepsLeft ? null : TooSlow(meanStep, stepper);
    }

    private Failure TooSlow(double meanStep, IStepper stepper)
    {
        Variable? state = LimitingState(stepper);
        string reason = Invariant($"the steps are too small ever to finish (about {meanStep:g2} s each)");
        if (state is not null) reason += $", because of {UsersName(state)}";
        string advice = Steppers.CopesWithStiffness(settings.Method)
            ? "Look for something that switches or oscillates far faster than the length of the run."
            : "The plant may be stiff: try the method 'auto'.";
        return new Failure(reason, state?.Origin, advice);
    }
}
