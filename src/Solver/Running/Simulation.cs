using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Drives a method from stop to stop, and owns the memory of one run at a time. A stop is a point of a signal,
/// a change of mode, a delayed break, or a drift from a constraint. The stretch between two stops is a leg,
/// and the method restarts on each.
/// </summary>
internal sealed class Simulation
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

    private readonly CompiledSystem system;
    private readonly StepSamples samples;
    private readonly OdeSystem ode;
    private readonly EventLocator locator;
    private readonly Probe outputs;
    private readonly Probe rates;
    private readonly Dictionary<string, (double? Step, IStepper Stepper)> steppers = [];
    private readonly List<RowWriter> writers = [];
    private Projector? projector;
    private string? lastMethod;
    private CancellationToken cancellation;
    private RunSettings settings = null!;
    private Watchdog watchdog = null!;

    /// <summary>The end of a fixed step that could not be taken, and that the stiff method covers instead.</summary>
    private double rescuedUntil;

    public Simulation(CompiledSystem system)
    {
        this.system = system;
        Workspace = new Workspace(system);
        Starter = new Starter(Workspace);
        samples = new StepSamples(Workspace);
        ode = new OdeSystem(Workspace, samples);
        locator = new EventLocator(Workspace, samples);
        Delays = new DelayLines(Workspace);
        Statistics = new OutputStatistics(Workspace, samples);
        Totals = new RunningTotals(Workspace);
        Limits = new LimitWatch(Workspace);
        outputs = Workspace.Probe(system.ErrorControlled);
        rates = Workspace.Probe(system.Rates);
    }

    /// <summary>
    /// After <see cref="Begin"/> it is at the start, and after <see cref="Finish"/> at the last point reached.
    /// </summary>
    public Workspace Workspace { get; }

    public Starter Starter { get; }

    public DelayLines Delays { get; }

    public OutputStatistics Statistics { get; }

    public RunningTotals Totals { get; }

    public LimitWatch Limits { get; }

    public WorkCount Work { get; } = new();

    /// <summary>In the order of first use.</summary>
    public List<string> Methods { get; } = [];

    /// <summary>When the run first began, which for one that was resumed is before its own start.</summary>
    public double FirstStart => settings.Resume?.FirstStart ?? settings.Start;

    /// <summary>Where <see cref="Finish"/> will stop.</summary>
    public double End { get; private set; }

    public double RelativeTolerance => settings.RelativeTolerance;

    public ReadOnlySpan<double> Outputs => outputs.Read()[system.Ranges.Outputs];

    private Switchboard Switches => Starter.Switches;

    /// <summary>How far the run is expected to go. A pause on the way does not shorten its steps.</summary>
    private double Horizon => Math.Max(End, settings.End);

    /// <summary>Finds the initial values, and fires what is due at the start.</summary>
    public Failure? Begin(RunSettings run, IRunObserver? observer)
    {
        settings = run;
        End = run.End;
        cancellation = run.Cancellation;
        watchdog = new Watchdog(Workspace, run);
        ForgetLastRun();
        AddWriters(observer);

        double span = run.End - run.Start;
        Failure? failure = run.Resume is { } point ? MoveToResumePoint(point) : MoveToStart();
        Switches.Arm(observer, span, run.Resume?.HoldingRules);
        failure ??= Switches.Settle(observer);
        ode.Reset(run.RelativeTolerance, run.AbsoluteTolerance, span);
        Statistics.Reset(run.Start, Outputs);
        Limits.Reset(run.RelativeTolerance);
        return failure ?? watchdog.FindUndefined(rates);
    }

    /// <summary>Runs on to the end, unless a rule, a failure or the cancellation stops it first.</summary>
    public Failure? Finish(IRunObserver? observer)
    {
        Failure? failure = null;
        while (failure is null)
        {
            if (!samples.Restart())
            {
                failure = Watchdog.Unsolvable(Workspace.FailedLoop!);
                break;
            }

            Statistics.Note(Workspace.Time, samples.First);
            Limits.AddInstant();
            foreach (RowWriter writer in writers) writer.AddInstant(Workspace.Time);
            if (Workspace.Time >= End) return null;
            if (Switches.HasStopped || cancellation.IsCancellationRequested) break;
            failure = RunLeg() ?? PassStop(observer);
        }

        foreach (RowWriter writer in writers) writer.AddLast(Workspace.Time);
        return failure;
    }

    /// <summary>Lets <see cref="Finish"/> be called again, to run on to another end.</summary>
    public void Extend(double end) => End = end;

    /// <summary>The same, with another way to cancel it.</summary>
    public void Extend(double end, CancellationToken newCancellation)
    {
        End = end;
        cancellation = newCancellation;
    }

    /// <summary>Changes the workspace from outside, between two calls of <see cref="Finish"/>, as an event would.</summary>
    public Failure? Intervene(Action change, IRunObserver? observer)
    {
        Totals.BeforeEvent();
        change();
        Failure? failure = SettleAndProject(observer);
        Totals.AfterEvent();
        return failure;
    }

    private void ForgetLastRun()
    {
        Work.Reset();
        Methods.Clear();
        Totals.Reset();
        rescuedUntil = double.NegativeInfinity;
        foreach (var (_, stepper) in steppers.Values) stepper.Reset();
    }

    private void AddWriters(IRunObserver? observer)
    {
        writers.Clear();
        if (observer is not null)
            writers.Add(new RowWriter(outputs, system.OutputNominals.Length, settings.Rows, observer.Row));
        if (settings.Extra is var (formulas, times, sink))
            writers.Add(new RowWriter(Workspace.Probe(formulas), formulas.Count, times, sink));
    }

    private Failure? MoveToStart()
    {
        Failure? failure = Starter.Begin(settings.Start, settings.Parameters);
        failure ??= settings.Prelude?.Invoke(Starter, Workspace);
        Delays.Reset();
        return failure;
    }

    /// <summary>Whatever the point does not give is as it was at the first start.</summary>
    private Failure? MoveToResumePoint(ResumePoint point)
    {
        Failure? failure = Starter.Begin(point.FirstStart, settings.Parameters);
        if (failure is { BlamesInput: true }) return failure;

        foreach (var (variable, value) in point.Values) Workspace[variable] = value;
        Delays.Reset();
        Delays.Restore(point.Delays);
        Workspace.MoveTo(settings.Start, Workspace.State);
        return Starter.Signals.Reset() ?? Switches.SettleModes() ?? settings.Prelude?.Invoke(Starter, Workspace);
    }

    /// <summary>Steps to the next stop, and leaves the workspace there.</summary>
    private Failure? RunLeg()
    {
        double start = Workspace.Time;
        double stop = NextKnownStop();
        double longestStep = LongestStep();
        var (fixedStep, stepper) = ChooseStepper();
        ode.Rescale(samples.First);
        locator.Restart();
        samples.Stepper = stepper;
        stepper.Restart(Workspace.State, Horizon - start, Switches.IsStiff);

        Failure? failure = null;
        double time = start;
        long stepsBefore = Work.Steps;
        for (bool hasStopped = false; !hasStopped;)
        {
            double target = fixedStep is { } step ? Math.Min(stop, NextOnGrid(time, step)) : stop;
            if (Instants.HasReached(target, stop)) target = stop;
            StepOutcome outcome = stepper.Step(Math.Min(target - start, samples.From + longestStep));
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
            time = isAtTarget ? target : start + samples.To;
            Record(time);
            failure = watchdog.AfterStep(time, End, stepper);

            bool isInRunUp = stepper.IsMultistep && Work.Steps - stepsBefore < RunUpSteps;
            hasStopped = hasEvent
                || time == stop
                || failure is not null
                || HasDrifted(samples.Last, isInRunUp ? AllowedDriftInRunUp : AllowedDrift)
                || cancellation.IsCancellationRequested;
            ode.Rescale(samples.Last);
            samples.Advance();
        }

        stepper.AddTotals(samples.From, Totals.Stepped);
        samples.MoveTo(samples.From);
        Workspace.MoveTo(time, Workspace.State);
        return failure;
    }

    /// <summary>The first stop whose time is known before the leg begins.</summary>
    private double NextKnownStop()
    {
        double stop = Math.Min(Starter.Signals.Next, Switches.Next);
        stop = Math.Min(stop, Delays.Restart());
        if (Workspace.Time < rescuedUntil) stop = Math.Min(stop, rescuedUntil);
        return Instants.HasReached(stop, End) ? End : stop;
    }

    private double LongestStep()
    {
        bool isPaced = system.NeedsShortSteps && settings.Step is null;
        double pacedStep = isPaced ? (Horizon - settings.Start) / LeastPacedSteps : double.PositiveInfinity;
        return Math.Min(Delays.LongestStep, pacedStep);
    }

    /// <summary>Samples the step just taken, cut short at its first event. Says whether it has one.</summary>
    private bool SampleUpToFirstEvent(IStepper stepper)
    {
        samples.Take(stepper.Time);
        double? crossing = locator.Find();
        if (crossing < stepper.Time) samples.Take(crossing.Value);
        return crossing is not null;
    }

    private void Record(double endTime)
    {
        Totals.AddStep(samples);
        Statistics.AddStep();
        Limits.AddStep(samples);
        foreach (RowWriter writer in writers) writer.AddStep(samples, endTime);
        Delays.AddStep(samples);
    }

    private Failure? PassStop(IRunObserver? observer)
    {
        Totals.BeforeEvent();
        Starter.Signals.Advance();
        Delays.PassBreaks();
        Failure? failure = SettleAndProject(observer);
        Totals.AfterEvent();
        return failure;
    }

    private Failure? SettleAndProject(IRunObserver? observer)
    {
        if (Switches.Settle(observer) is { } failure) return failure;
        bool needsProjection = system.InvariantNominals.Length > 0
            && samples.Restart()
            && HasDrifted(samples.First, AllowedDrift);
        if (!needsProjection) return null;

        projector ??= new Projector(Workspace);
        return projector.Project(settings.RelativeTolerance) ?? Switches.Settle(observer);
    }

    /// <summary>While the model is known to be very stiff, a method that cannot cope hands over to one that can.</summary>
    private (double? Step, IStepper Stepper) ChooseStepper()
    {
        bool needsStiffMethod = Switches.IsStiff || Workspace.Time < rescuedUntil;
        bool handsOver = needsStiffMethod && !Steppers.CopesWithStiffness(settings.Method);
        string method = handsOver ? Steppers.StiffMethod : settings.Method;
        double? step = handsOver ? null : settings.Step;
        if (!steppers.TryGetValue(method, out var known) || known.Step != step)
            steppers[method] = known = (step, Steppers.Create(method, step, ode, Work));
        return known;
    }

    private bool IsBeyondFixedStep(StepOutcome outcome, IStepper stepper) => outcome switch
    {
        StepOutcome.Taken => ode.Loss(samples.TakeEnd(stepper.Time, stepper.State)) > LargestLossInFixedStep,
        StepOutcome.NotConverged => system.Model.StiffWhile.Count > 0,
        _ => false,
    };

    private double NextOnGrid(double time, double step)
    {
        double stepsTaken = Math.Floor((time - FirstStart) / step + GridSlack);
        return FirstStart + (stepsTaken + 1) * step;
    }

    private bool HasDrifted(ReadOnlySpan<double> monitors, double tolerances)
    {
        ReadOnlySpan<double> residuals = monitors[system.Ranges.Invariants];
        double allowed = Math.Max(tolerances * settings.RelativeTolerance, RoundOffDrift);
        for (int i = 0; i < residuals.Length; i++)
            if (Math.Abs(residuals[i]) > allowed * system.InvariantNominals[i]) return true;
        return false;
    }

    private void NoteMethod(string method, double time)
    {
        if (ReferenceEquals(method, lastMethod) && Methods.Count > 0) return;
        lastMethod = method;
        if (!Methods.Contains(method)) Methods.Add(method);
        settings.MethodChanged?.Invoke(time, method);
    }
}
