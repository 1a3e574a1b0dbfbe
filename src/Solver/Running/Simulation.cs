using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;

namespace Flowsheet.Solver.Running;

/// <summary>
/// One run at a time, and its memory: the start, then legs and stops in turn until the end. A stop is a point of a signal,
/// a change of mode, a delayed break, or a drift from a constraint. The stretch between two stops is a leg.
/// </summary>
internal sealed class Simulation
{
    private readonly CompiledSystem system;
    private readonly Integrator integrator;
    private readonly Probe outputs;
    private readonly Floors floors;
    private readonly List<RowWriter> writers = [];
    private Projector? projector;
    private CancellationToken cancellation;
    private RunSettings settings = null!;

    public Simulation(CompiledSystem system)
    {
        this.system = system;
        Workspace = new Workspace(system);
        Starter = new Starter(Workspace);
        var samples = new StepSamples(Workspace);
        Totals = new RunningTotals(Workspace);
        Delays = new DelayLines(Workspace);
        Statistics = new OutputStatistics(Workspace, samples);
        Limits = new LimitWatch(Workspace);
        floors = samples.Floors;
        integrator = new Integrator(this, samples, writers);
        outputs = Workspace.Probe(system.ErrorControlled);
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

    public ReadOnlySpan<double> Outputs
    {
        get
        {
            floors.Raise();
            ReadOnlySpan<double> values = outputs.Read()[system.Ranges.Outputs];
            floors.Lower();
            return values;
        }
    }

    private Switchboard Switches => Starter.Switches;

    /// <summary>Finds the initial values, and fires what is due at the start.</summary>
    public Failure? Begin(RunSettings run, IRunObserver? observer)
    {
        settings = run;
        End = run.End;
        cancellation = run.Cancellation;
        Work.Reset();
        Methods.Clear();
        Totals.Reset(run);
        floors.Clear();
        AddWriters(observer);

        double span = run.End - run.Start;
        Failure? failure = run.Resume is { } point ? MoveToResumePoint(point) : MoveToStart(observer);
        Switches.Arm(observer, span, run.Resume?.HoldingRules);
        failure ??= Switches.Settle(observer);
        integrator.Reset(run);
        Statistics.Reset(run.Start, Outputs);
        Limits.Reset(run.RelativeTolerance);
        return failure ?? integrator.FindUndefined();
    }

    /// <summary>Runs on to the end, unless a rule, a failure or the cancellation stops it first.</summary>
    public Failure? Finish(IRunObserver? observer)
    {
        floors.Raise();
        Failure? failure = RunLegs(observer);
        floors.Lower();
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

    private void AddWriters(IRunObserver? observer)
    {
        writers.Clear();
        if (observer is not null)
            writers.Add(new RowWriter(outputs, system.OutputNominals.Length, settings.Rows, observer.Row));
        if (settings.Extra is var (formulas, times, sink))
            writers.Add(new RowWriter(Workspace.Probe(formulas), formulas.Count, times, sink));
    }

    private Failure? MoveToStart(IRunObserver? observer)
    {
        Failure? failure = Starter.Begin(settings.Start, settings.Parameters);
        if (failure is null && observer is not null) Starter.WarnOfOverruled(observer);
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

    private Failure? RunLegs(IRunObserver? observer)
    {
        Failure? failure = null;
        while (failure is null)
        {
            failure = integrator.BeginLeg();
            if (failure is not null) return failure;

            Statistics.Note(Workspace.Time, integrator.Monitors);
            Limits.AddInstant();
            foreach (RowWriter writer in writers) writer.AddInstant(Workspace.Time);
            if (Workspace.Time >= End) return null;
            if (Switches.HasStopped || cancellation.IsCancellationRequested) break;
            failure = integrator.RunLeg(observer, cancellation) ?? PassStop(observer);
        }

        foreach (RowWriter writer in writers) writer.AddLast(Workspace.Time);
        return failure;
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
        if (!integrator.NeedsProjection()) return null;

        projector ??= new Projector(Workspace);
        return projector.Project(settings.RelativeTolerance) ?? Switches.Settle(observer);
    }
}
