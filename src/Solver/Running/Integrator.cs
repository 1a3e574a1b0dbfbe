using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>Takes a run through one leg: it restarts a method, and reviews and records each step up to the next stop.</summary>
internal sealed class Integrator
{
    /// <summary>The drift from a constraint, in units of rtol, at which the states are projected back.</summary>
    private const double AllowedDrift = 0.3;

    /// <summary>A multistep method restarts at first order, so it may drift further until it is well under way.</summary>
    private const double AllowedDriftInRunUp = 30 * AllowedDrift;
    private const int RunUpSteps = 200;

    /// <summary>A relative drift this small is round-off, however tight the tolerance.</summary>
    private const double RoundOffDrift = 1e-13;

    /// <summary>The least number of steps in a run where error control cannot see all that varies.</summary>
    private const int LeastPacedSteps = 200;

    /// <summary>If a vessel loses more of its content in one fixed step, its composition is a ratio of two errors.</summary>
    private const double LargestLossInFixedStep = 0.5;

    /// <summary>A time within this fraction of a fixed step of a grid point is on it.</summary>
    private const double GridSlack = 1e-9;

    private readonly Simulation run;
    private readonly Workspace workspace;
    private readonly StepSamples samples;
    private readonly List<RowWriter> writers;
    private readonly Probe rates;
    private readonly OdeSystem ode;
    private readonly EventLocator locator;
    private readonly TraceWatch traces;
    private readonly StepReview review;
    private readonly RankWatch ranks;
    private readonly StallWatch stalls;
    private readonly Dictionary<string, (double? Step, IStepper Stepper)> steppers = [];
    private RunSettings settings = null!;
    private Watchdog watchdog = null!;
    private string? lastMethod;

    /// <summary>The end of a fixed step that could not be taken, and that the stiff method covers instead.</summary>
    private double rescuedUntil;

    public Integrator(Simulation run, StepSamples samples, List<RowWriter> writers)
    {
        this.run = run;
        this.samples = samples;
        this.writers = writers;
        workspace = run.Workspace;
        rates = workspace.Probe(workspace.System.Rates);
        ode = new OdeSystem(workspace, samples, run.Totals);
        locator = new EventLocator(workspace, samples);
        traces = new TraceWatch(workspace, samples, ode);
        review = new StepReview(samples, run.Totals, traces);
        ranks = new RankWatch(workspace);
        stalls = new StallWatch(workspace, ode, run.Work);
    }

    /// <summary>At the start of the leg.</summary>
    public ReadOnlySpan<double> Monitors => samples.First;

    private Switchboard Switches => run.Starter.Switches;

    /// <summary>How far the run is expected to go. A pause on the way does not shorten its steps.</summary>
    private double Horizon => Math.Max(run.End, settings.End);

    /// <summary>Forgets any earlier run, with the workspace at the start of this one.</summary>
    public void Reset(RunSettings newSettings)
    {
        settings = newSettings;
        watchdog = new Watchdog(workspace, settings);
        rescuedUntil = double.NegativeInfinity;
        foreach (var (_, stepper) in steppers.Values) stepper.Reset();
        ode.Reset(settings.RelativeTolerance, settings.AbsoluteTolerance, settings.End - settings.Start);
        locator.Reset();
        traces.Reset(isResumed: settings.Resume is not null);
        ranks.Reset();
        stalls.Reset(settings.Start, workspace.State);
    }

    /// <summary>A rate that has no value at the workspace's present point, if there is one.</summary>
    public Failure? FindUndefined() =>
        watchdog.FindUndefined(rates) is { } undefined ? ranks.ExplainUnsolved(workspace.FailedLoop) ?? undefined : null;

    /// <summary>Whether the states at the workspace's present point have drifted from their constraints.</summary>
    public bool NeedsProjection() =>
        workspace.System.InvariantNominals.Length > 0 && samples.Restart() && HasDrifted(samples.First, AllowedDrift);

    /// <summary>Samples the workspace's present point, at which every loop must have one solution.</summary>
    public Failure? BeginLeg() => samples.Restart() ? ranks.Restart() : Unsolved();

    /// <summary>Steps to the next stop, and leaves the workspace there.</summary>
    public Failure? RunLeg(IRunObserver? observer, CancellationToken cancellation)
    {
        double start = workspace.Time;
        double stop = NextKnownStop();
        double longestStep = LongestStep();
        var (fixedStep, stepper) = ChooseStepper();
        Restart(stepper, isFixed: fixedStep is not null);

        Failure? failure = null;
        double time = start;
        long stepsBefore = run.Work.Steps;
        for (bool hasStopped = false; !hasStopped;)
        {
            double target = fixedStep is { } step ? Math.Min(stop, NextOnGrid(time, step)) : stop;
            if (Instants.HasReached(target, stop)) target = stop;
            double limit = Math.Min(samples.From + longestStep, review.Limit);
            StepOutcome outcome = stepper.Step(Math.Min(target - start, limit));
            if (fixedStep is not null && IsBeyondFixedStep(outcome, stepper))
            {
                rescuedUntil = target;
                break;
            }

            if (outcome != StepOutcome.Taken)
            {
                failure = watchdog.Explain(outcome, stepper);
                break;
            }

            NoteMethod(stepper.Method, time);
            bool hasEvent = SampleUpToFirstEvent(stepper);
            bool isAtTarget = samples.To == target - start || Instants.HasReached(start + samples.To, target);
            double end = isAtTarget ? target : start + samples.To;

            // Just past an event the old modes no longer hold, so a loop need have no solution with them.
            double? unsolved = hasEvent && samples.FirstUnsolved == samples.To ? null : samples.FirstUnsolved;
            if (unsolved is null && review.RetractsForAccuracy(observer)) continue;
            if ((unsolved ?? WriteRows(end)) is { } gap)
            {
                if (review.RetractsBefore(gap)) continue;
                failure = Unsolved();
                break;
            }

            time = end;
            Record();
            failure = watchdog.AfterStep(time, run.End, stepper) ?? ranks.AfterStep(samples, observer);
            if (fixedStep is null && stalls.HasStalled(time, samples.EndState, stop))
                failure ??= watchdog.ExplainStall(stalls.Pace, stepper, stalls.FailingLoop);

            bool isInRunUp = stepper.IsMultistep && run.Work.Steps - stepsBefore < RunUpSteps;
            hasStopped = hasEvent
                || time == stop
                || failure is not null
                || HasDrifted(samples.Last, isInRunUp ? AllowedDriftInRunUp : AllowedDrift)
                || cancellation.IsCancellationRequested;
            ode.Rescale(samples.Last);
            samples.Advance();
        }

        run.Totals.EndLeg(samples);
        workspace.MoveTo(time, samples.StateAt(samples.From));
        samples.Floors.Raise();
        return failure;
    }

    private void Restart(IStepper stepper, bool isFixed)
    {
        ode.Rescale(samples.First);
        locator.Restart();
        review.Restart(Horizon - settings.Start, isFixed);
        samples.Stepper = stepper;
        samples.Floors.Lower();
        stepper.Restart(workspace.State, Horizon - workspace.Time, Switches.IsStiff);
    }

    /// <summary>The first stop whose time is known before the leg begins.</summary>
    private double NextKnownStop()
    {
        double stop = Math.Min(run.Starter.Signals.Next, Switches.Next);
        stop = Math.Min(stop, run.Delays.Restart());
        if (workspace.Time < rescuedUntil) stop = Math.Min(stop, rescuedUntil);
        return Instants.HasReached(stop, run.End) ? run.End : stop;
    }

    private double LongestStep()
    {
        bool isPaced = workspace.System.NeedsShortSteps && settings.Step is null;
        double pacedStep = isPaced ? (Horizon - settings.Start) / LeastPacedSteps : double.PositiveInfinity;
        return Math.Min(run.Delays.LongestStep, pacedStep);
    }

    /// <summary>Samples the step just taken, cut short at its first event. Says whether it has one.</summary>
    private bool SampleUpToFirstEvent(IStepper stepper)
    {
        samples.Take(stepper.Time);
        double? crossing = locator.Find();
        if (crossing < stepper.Time) samples.Take(crossing.Value);
        return crossing is not null;
    }

    /// <summary>Gives the time in the leg of a row at which a loop has no solution, or null.</summary>
    private double? WriteRows(double endTime)
    {
        foreach (RowWriter writer in writers)
            if (writer.AddStep(samples, endTime) is { } unsolved) return unsolved;
        return null;
    }

    private void Record()
    {
        review.Stand();
        run.Totals.AddStep(samples);
        run.Statistics.AddStep();
        run.Limits.AddStep(samples);
        run.Delays.AddStep(samples);
    }

    /// <summary>While the model is known to be very stiff, a method that cannot cope hands over to one that can.</summary>
    private (double? Step, IStepper Stepper) ChooseStepper()
    {
        bool needsStiffMethod = Switches.IsStiff || workspace.Time < rescuedUntil;
        bool handsOver = needsStiffMethod && !Steppers.CopesWithStiffness(settings.Method);
        string method = handsOver ? Steppers.StiffMethod : settings.Method;
        double? step = handsOver ? null : settings.Step;
        if (!steppers.TryGetValue(method, out var known) || known.Step != step)
            steppers[method] = known = (step, Steppers.Create(method, step, ode, run.Work));
        return known;
    }

    private Failure Unsolved() => ranks.ExplainUnsolved(workspace.FailedLoop) ?? Watchdog.Unsolvable(workspace.FailedLoop!);

    private bool IsBeyondFixedStep(StepOutcome outcome, IStepper stepper) => outcome switch
    {
        StepOutcome.Taken => ode.Loss(samples.TakeEnd(stepper.Time, stepper.State)) > LargestLossInFixedStep,
        StepOutcome.NotConverged => workspace.System.Model.StiffWhile.Count > 0,
        _ => false,
    };

    private double NextOnGrid(double time, double step)
    {
        double stepsTaken = Math.Floor((time - run.FirstStart) / step + GridSlack);
        return run.FirstStart + (stepsTaken + 1) * step;
    }

    private bool HasDrifted(ReadOnlySpan<double> monitors, double tolerances)
    {
        ReadOnlySpan<double> residuals = monitors[workspace.System.Ranges.Invariants];
        double allowed = Math.Max(tolerances * settings.RelativeTolerance, RoundOffDrift);
        for (int i = 0; i < residuals.Length; i++)
            if (Math.Abs(residuals[i]) > allowed * workspace.System.InvariantNominals[i]) return true;
        return false;
    }

    private void NoteMethod(string method, double time)
    {
        if (ReferenceEquals(method, lastMethod) && run.Methods.Count > 0) return;
        lastMethod = method;
        if (!run.Methods.Contains(method)) run.Methods.Add(method);
        settings.MethodChanged?.Invoke(time, method);
    }
}
