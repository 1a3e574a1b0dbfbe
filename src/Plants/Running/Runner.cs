using System.Diagnostics;
using Flowsheet.Assembly;
using Flowsheet.Balance;
using Flowsheet.Solver.Running;

namespace Flowsheet.Running;

/// <summary>
/// Makes runs of a model, one at a time, reusing its memory. For runs in parallel, each thread has its own.
/// </summary>
internal sealed class Runner
{
    /// <summary>One fault can leave thousands of outputs without a value, and the first few say enough.</summary>
    private const int MaxUndefinedWarnings = 10;

    private readonly PlantModel model;
    private readonly Probe inventories;
    private FrameReader? frames;

    // Of the run that was begun last.
    private RunSettings settings = null!;
    private double[] openingInventories = [];
    private long began;

    public Runner(PlantModel model)
    {
        this.model = model;
        Simulation = new Simulation(model.System);
        inventories = Simulation.Workspace.Probe(model.System.Layout.Compile(model.Accounts.Values));
    }

    public Simulation Simulation { get; }

    /// <summary>Of the run that was begun last.</summary>
    public Recorder Recorder { get; private set; } = null!;

    /// <param name="run">From <see cref="PlantModel.Settings"/>, changed as needed.</param>
    /// <param name="options">How it is watched.</param>
    /// <param name="setup">What to report as the time spent before it.</param>
    /// <exception cref="FlowsheetException">The file has no end, or with these parameters no valid start.</exception>
    public RunResult Run(RunSettings run, RunOptions options, TimeSpan setup = default)
    {
        bool hasSpan = model.Simulation.End is not null && run.End > run.Start;
        if (!hasSpan)
        {
            throw model.Fault(
                model.Simulation.At,
                "To run, the file needs an end after its start.",
                "Add, for example: simulation: {end: 1 h}");
        }

        Failure? failure = Begin(run, options) ?? Simulation.Finish(Recorder);
        return Result(failure, setup);
    }

    /// <summary>Finds the initial values and opens the books.</summary>
    /// <exception cref="FlowsheetException">With these parameters there is no valid start.</exception>
    public Failure? Begin(RunSettings run, RunOptions options)
    {
        Recorder = new Recorder(model, options);
        settings = WithObservers(run, options);
        foreach (var state in model.System.Start.Unsettled)
        {
            Recorder.Warnings.Add($"{state.Origin.At}: {state.Name} is integrated and nothing settles its start, "
                + "so it starts at its guess. Write 'initial' if that is meant.");
        }

        began = Stopwatch.GetTimestamp();
        Failure? failure = Simulation.Begin(settings, Recorder);
        if (failure is { BlamesInput: true }) throw model.Fault(failure);
        openingInventories = inventories.Read().ToArray();
        return failure;
    }

    /// <summary>
    /// The run so far. It may be asked for again later, and any rows that it has then grow with the run.
    /// </summary>
    public RunResult Result(Failure? failure, TimeSpan setup = default)
    {
        var books = new BalanceSheet(model.Accounts, openingInventories, inventories.Read(), Simulation.Totals);
        var balance = new BalanceVerdict(model, settings, books);
        var (status, problem) = Outcome(failure, balance);

        ReadOnlySpan<double> final = Simulation.Outputs;
        var outputs = new Output[final.Length];
        for (int i = 0; i < outputs.Length; i++) outputs[i] = Summarise(i, final[i]);

        string[] physicsWarnings =
            [.. Simulation.Limits.Breaches().Select(breach => model.Warning(breach.Time, breach.Clause))];
        List<string> warnings = [.. Recorder.Warnings, .. physicsWarnings];
        if (status == RunStatus.Done) WarnOfAccuracy(balance, warnings);
        WarnOfUndefined(outputs, warnings);

        return new RunResult
        {
            Status = status,
            Problem = problem,
            Warnings = warnings,
            PhysicsWarnings = physicsWarnings,
            TimeUnit = model.Simulation.TimeUnit.Text,
            EndTime = model.ReportedTime(Simulation.Workspace.Time),
            Time = Recorder.Times,
            Outputs = outputs,
            Events = [.. Recorder.Events],
            Frames = Recorder.Frames,
            Balance = balance.Report,
            Solver = ReportWork(setup),
        };
    }

    private RunSettings WithObservers(RunSettings run, RunOptions options)
    {
        run = run with
        {
            Cancellation = options.Cancellation,
            TimeLimit = options.TimeLimit,
            Progress = options.Progress,
            MethodChanged = options.Log is null ? null : Recorder.MethodChanged,
        };
        return options.Frames < 2 ? run : WithFrames(run, options.Frames);
    }

    private RunSettings WithFrames(RunSettings run, int count)
    {
        FrameReader reader = frames ??= new FrameReader(model);
        var times = new RowTimes(run.Start, run.End, (run.End - run.Start) / (count - 1));
        void Record(double time, ReadOnlySpan<double> values) => Recorder.Frames.Add(reader.Read(time, values));
        return run with { Extra = (reader.Formulas, times, Record) };
    }

    private (RunStatus Status, string? Problem) Outcome(Failure? failure, BalanceVerdict balance)
    {
        double reached = Simulation.Workspace.Time;
        if (failure is not null) return (RunStatus.Failed, model.DescribeStop(failure, reached));

        bool wasInterrupted = reached < Simulation.End && !Simulation.Starter.Switches.HasStopped;
        if (wasInterrupted) return (RunStatus.Interrupted, $"The run was interrupted at {model.Moment(reached)}.");

        return balance.Closes ? (RunStatus.Done, null) : (RunStatus.Unbalanced, balance.DescribeLeak());
    }

    private void WarnOfAccuracy(BalanceVerdict balance, List<string> warnings)
    {
        if (balance.AuditWarning() is { } warning) warnings.Add(warning);

        bool methodWasReplaced = settings.Method is not ("auto" or "rosenbrock")
            && Simulation.Methods.Contains("rosenbrock");
        if (methodWasReplaced)
        {
            warnings.Add(
                "While a tank was dry or nearly so, or a reactant was used up, "
                    + $"'rosenbrock' took over from '{settings.Method}'.");
        }
    }

    private Output Summarise(int output, double final)
    {
        var (name, unit) = model.Outputs[output];
        OutputFigures figures = Simulation.Statistics.Figures[output];
        double duration = Simulation.Workspace.Time - settings.Start;
        return new Output
        {
            Name = name,
            Unit = unit.Text,
            Values = output < Recorder.Columns.Length ? Recorder.Columns[output] : [],
            Initial = unit.FromSi(figures.Initial),
            Min = unit.FromSi(figures.Min),
            Max = unit.FromSi(figures.Max),
            Final = unit.FromSi(final),
            Mean = unit.FromSi(duration > 0 ? figures.Integral / duration : final),
            TimeOfMin = model.Simulation.TimeUnit.FromSi(figures.TimeOfMin),
            TimeOfMax = model.Simulation.TimeUnit.FromSi(figures.TimeOfMax),
        };
    }

    private void WarnOfUndefined(Output[] outputs, List<string> warnings)
    {
        int limit = warnings.Count + MaxUndefinedWarnings;
        for (int i = 0; i < outputs.Length && warnings.Count < limit; i++)
        {
            Output output = outputs[i];
            if (Simulation.Statistics.Figures[i].UndefinedAt is { } time)
                warnings.Add($"The output '{output.Name}' has no finite value at {model.Moment(time)}.");
            else if (!double.IsFinite(output.Min) || !double.IsFinite(output.Max) || !double.IsFinite(output.Mean))
                warnings.Add(
                    $"The output '{output.Name}' has no finite value for its mean or its extremes: it is too large.");
        }
    }

    private SolverReport ReportWork(TimeSpan setup) => new()
    {
        States = model.System.Reduced.States.Count,
        Steps = Simulation.Work.Steps,
        Rejected = Simulation.Work.Rejected,
        Evaluations = Simulation.Work.Evaluations,
        Jacobians = Simulation.Work.Jacobians,
        Factorizations = Simulation.Work.Factorizations,
        Methods = [.. Simulation.Methods],
        RelativeTolerance = settings.RelativeTolerance,
        SetupSeconds = setup.TotalSeconds,
        Seconds = (Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency,
    };
}
