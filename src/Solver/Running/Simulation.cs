using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Drives a method from stop to stop, and owns the memory of one run at a time. A stop is a point of a signal,
/// a change of mode, a delayed break, or a drift from a constraint; the method restarts after each.
/// </summary>
internal sealed class Simulation
{
    private const double AllowedDrift = 0.3;

    private readonly CompiledSystem system;
    private readonly StepSamples samples;
    private readonly OdeSystem ode;
    private readonly EventLocator locator;
    private readonly DelayLines delays;
    private readonly Probe outputs;
    private readonly Probe rates;
    private readonly Dictionary<string, (double? Step, IStepper Stepper)> steppers = [];
    private readonly List<RowWriter> writers = [];
    private Projector? projector;
    private string? lastMethod;
    private double rescuedUntil;
    private RunSettings settings = null!;
    private Watchdog watchdog = null!;

    public Simulation(CompiledSystem system)
    {
        this.system = system;
        Workspace = new Workspace(system);
        Starter = new Starter(Workspace);
        samples = new StepSamples(Workspace);
        ode = new OdeSystem(Workspace, samples);
        locator = new EventLocator(Workspace, samples);
        delays = new DelayLines(Workspace);
        Statistics = new OutputStatistics(Workspace, samples);
        Totals = new RunningTotals(Workspace);
        Limits = new LimitWatch(Workspace);
        (outputs, rates) = (Workspace.Probe(system.Judged), Workspace.Probe(system.Rates));
    }

    /// <summary>After <see cref="Begin"/> it is at the start, and after <see cref="Finish"/> at the last point reached.</summary>
    public Workspace Workspace { get; }

    public Starter Starter { get; }

    public OutputStatistics Statistics { get; }

    public RunningTotals Totals { get; }

    public LimitWatch Limits { get; }

    public WorkCount Work { get; } = new();

    /// <summary>In the order of first use.</summary>
    public List<string> Methods { get; } = [];

    public ReadOnlySpan<double> Outputs => outputs.Read()[system.Ranges.Outputs];

    /// <summary>Finds the initial values, and fires what is due at the start.</summary>
    public Failure? Begin(RunSettings run, IRunObserver? observer)
    {
        (settings, watchdog) = (run, new Watchdog(Workspace, run));
        (Work.Steps, Work.Rejected, Work.Evaluations, Work.Jacobians, Work.Factorizations) = (0, 0, 0, 0, 0);
        Methods.Clear();
        rescuedUntil = double.NegativeInfinity;
        Totals.Reset();
        foreach (var (_, stepper) in steppers.Values) stepper.Reset();
        writers.Clear();
        if (observer is not null) writers.Add(new RowWriter(outputs, system.OutputSizes.Length, run.Rows, observer.Row));
        if (run.Extra is var (formulas, times, sink)) writers.Add(new RowWriter(Workspace.Probe(formulas), formulas.Count, times, sink));

        Failure? failure = Starter.Begin(run.Start, run.Parameters) ?? run.Prelude?.Invoke(Starter, Workspace);
        delays.Reset();
        Starter.Switches.Arm(observer, run.End - run.Start);
        failure ??= Starter.Switches.Settle(observer);
        ode.Reset(run.RelativeTolerance, run.AbsoluteTolerance, run.End - run.Start);
        Statistics.Reset(run.Start, Outputs);
        Limits.Reset(run.RelativeTolerance);
        return failure ?? watchdog.Undefined(rates);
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
            if (Workspace.Time >= settings.End) return null;
            if (Starter.Switches.HasStopped || settings.Cancellation.IsCancellationRequested) break;
            failure = RunToNextStop() ?? PassStop(observer);
        }

        foreach (RowWriter writer in writers) writer.AddLast(Workspace.Time);
        return failure;
    }

    /// <summary>Lets <see cref="Finish"/> be called again, to run on to a later end.</summary>
    public void Extend(double end) => settings = settings with { End = end };

    private Failure? RunToNextStop()
    {
        double origin = Workspace.Time, span = settings.End - settings.Start;
        double stop = Math.Min(Math.Min(Starter.Signals.Next, Starter.Switches.Next), delays.Restart());
        if (origin < rescuedUntil) stop = Math.Min(stop, rescuedUntil);
        if (Instants.HasReached(stop, settings.End)) stop = settings.End;
        double longest = Math.Min(delays.LongestStep, system.NeedsShortSteps && settings.Step is null ? span / 200 : double.PositiveInfinity);
        var (step, stepper) = ChooseStepper();
        ode.Rescale(samples.First);
        locator.Restart();
        (samples.Stepper = stepper).Restart(Workspace.State, settings.End - origin, Starter.Switches.IsStiff);

        Failure? failure = null;
        double time = origin;
        long firstStep = Work.Steps;
        for (bool stopped = false; !stopped;)
        {
            double target = step is { } fixedStep ? Math.Min(stop, NextOnGrid(time, fixedStep)) : stop;
            if (Instants.HasReached(target, stop)) target = stop;
            StepOutcome outcome = stepper.Step(Math.Min(target - origin, samples.From + longest));
            if (step is not null && IsBeyondFixedStep(outcome, stepper))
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
            samples.Take(stepper.Time);
            double? crossing = locator.Find();
            if (crossing < stepper.Time) samples.Take(crossing.Value);
            time = samples.To == target - origin || Instants.HasReached(origin + samples.To, target) ? target : origin + samples.To;
            Record(time);
            failure = watchdog.AfterStep(time, stepper);

            // A multistep method starts again at first order, so it must get well under way between two projections.
            double allowedDrift = stepper.IsMultistep && Work.Steps - firstStep < 200 ? 30 * AllowedDrift : AllowedDrift;
            stopped = crossing is not null || time == stop || failure is not null || HasDrifted(samples.Last, allowedDrift) || settings.Cancellation.IsCancellationRequested;
            ode.Rescale(samples.Last);
            samples.Advance();
        }

        stepper.AddTotals(samples.From, Totals.Stepped);
        samples.MoveTo(samples.From);
        Workspace.MoveTo(time, Workspace.State);
        return failure;
    }

    private void Record(double endTime)
    {
        Totals.AddStep(samples);
        Statistics.AddStep();
        Limits.AddStep(samples);
        foreach (RowWriter writer in writers) writer.AddStep(samples, endTime);
        delays.AddStep(samples);
    }

    private Failure? PassStop(IRunObserver? observer)
    {
        Totals.NoteJumps(-1);
        Starter.Signals.Advance();
        delays.PassBreaks();
        Failure? failure = Starter.Switches.Settle(observer);
        if (failure is null && system.InvariantSizes.Length > 0 && samples.Restart() && HasDrifted(samples.First, AllowedDrift))
            failure = (projector ??= new Projector(Workspace)).Project(settings.RelativeTolerance) ?? Starter.Switches.Settle(observer);
        Totals.NoteJumps(1);
        return failure;
    }

    /// <summary>While a tank is dry or a reactant is gone, a method that cannot cope with stiffness hands over to one that can.</summary>
    private (double? Step, IStepper Stepper) ChooseStepper()
    {
        bool handsOver = (Starter.Switches.IsStiff || Workspace.Time < rescuedUntil) && settings.Method is not ("auto" or "bdf" or "rosenbrock");
        var (method, step) = handsOver ? ("rosenbrock", null) : (settings.Method, settings.Step);
        if (!steppers.TryGetValue(method, out var known) || known.Step != step) steppers[method] = known = (step, Steppers.Create(method, step, ode, Work));
        return known;
    }

    /// <summary>A step in which a vessel all but empties, where its content would be a ratio of two errors.</summary>
    private bool IsBeyondFixedStep(StepOutcome outcome, IStepper stepper) =>
        outcome == StepOutcome.Taken ? ode.Loss(samples.TakeEnd(stepper.Time, stepper.State)) > 0.5 : outcome == StepOutcome.NotConverged && system.Model.StiffWhile.Count > 0;

    private double NextOnGrid(double time, double step) => settings.Start + (Math.Floor((time - settings.Start) / step + 1e-9) + 1) * step;

    private bool HasDrifted(ReadOnlySpan<double> sample, double tolerances)
    {
        ReadOnlySpan<double> residuals = sample[system.Ranges.Invariants];
        for (int i = 0; i < residuals.Length; i++)
            if (Math.Abs(residuals[i]) > Math.Max(tolerances * settings.RelativeTolerance, 1e-13) * system.InvariantSizes[i]) return true;
        return false;
    }

    private void NoteMethod(string method, double time)
    {
        if (ReferenceEquals(method, lastMethod) && Methods.Count > 0) return;
        if (!Methods.Contains(lastMethod = method)) Methods.Add(method);
        settings.MethodChanged?.Invoke(time, method);
    }
}
