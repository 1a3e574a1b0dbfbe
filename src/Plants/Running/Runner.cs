using System.Diagnostics;
using Flowsheet.Assembly;
using Flowsheet.Balance;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Vessels;
using static System.FormattableString;

namespace Flowsheet.Running;

/// <summary>Makes runs of a model, one at a time, reusing its memory. For runs in parallel, each thread has its own.</summary>
internal sealed class Runner
{
    private readonly PlantModel model;
    private readonly Probe ledger;
    private Formulas? frames;

    public Runner(PlantModel model)
    {
        this.model = model;
        Simulation = new Simulation(model.System);
        ledger = Simulation.Workspace.Probe(model.System.Layout.Compile(model.Accounts.Values));
    }

    public Simulation Simulation { get; }

    /// <param name="settings">From <see cref="PlantModel.Settings"/>, changed as needed.</param>
    /// <param name="options">How it is watched.</param>
    /// <param name="setup">What to report as the time spent before it.</param>
    /// <exception cref="FlowsheetException">The file has no end, or with these parameters no valid start.</exception>
    public RunResult Run(RunSettings settings, RunOptions options, TimeSpan setup = default)
    {
        if (model.Simulation.End is null || !(settings.End > settings.Start))
            throw model.Fault(model.Simulation.At, "To run, the file needs an end after its start.", "Add, for example: simulation: {end: 1 h}");
        var recorder = new Recorder(model, options);
        settings = Watched(settings, options, recorder);
        foreach (var state in model.System.Start.Unsettled)
            recorder.Warnings.Add($"{state.Origin.At}: {state.Name} is integrated and nothing settles its start, so it starts at its guess. Write 'initial' if that is meant.");

        long began = Stopwatch.GetTimestamp();
        Failure? failure = Simulation.Begin(settings, recorder);
        if (failure is { BlamesInput: true }) throw model.Fault(failure);
        double[] atStart = ledger.Read().ToArray();
        failure ??= Simulation.Finish(recorder);

        foreach (var (time, clause) in Simulation.Limits.Breaches()) recorder.Warning(time, clause);
        double reached = Simulation.Workspace.Time, tolerance = settings.RelativeTolerance;
        var books = new Reckoner(model.Accounts, atStart, ledger.Read(), Simulation.Totals);
        bool isInexact = model.System.HasCurvedConstraint || model.Accounts.IsInexact;
        BalanceReport balance = books.Report(Math.Max(isInexact ? 100 * tolerance : tolerance, 1e-10), Math.Max(100 * tolerance, 1e-10));
        var (status, problem) = failure is not null ? (RunStatus.Failed, Describe(failure, recorder.Moment(reached)))
            : reached < settings.End && !Simulation.Starter.Switches.HasStopped ? (RunStatus.Interrupted, $"The run was interrupted at {recorder.Moment(reached)}.")
            : !(balance.Closure <= balance.ClosureLimit) ? (RunStatus.Unbalanced, Leak(books))
            : (RunStatus.Done, null);
        if (status == RunStatus.Done) Doubt(settings, books, balance, recorder);
        return new RunResult
        {
            Status = status,
            Problem = problem,
            Outputs = Outputs(recorder, reached - settings.Start),
            Warnings = recorder.Warnings,
            TimeUnit = model.Simulation.TimeUnit.Text,
            Time = recorder.Times,
            EndTime = recorder.Shown(reached),
            Events = recorder.Events,
            Frames = recorder.Frames,
            Balance = balance,
            Solver = Work(setup, tolerance, began),
        };
    }

    /// <summary>"FILE:LINE:COLUMN: The run stopped at t = ...: why. Advice."</summary>
    public static string Describe(Failure failure, string moment) =>
        $"{(failure.Origin is { At.Line: > 0 } origin ? $"{origin.At}: " : "")}The run stopped at {moment}: {failure.Reason}. {failure.Advice}".TrimEnd();

    private static string Leak(Reckoner books)
    {
        var (closure, unit, line) = books.Closure;
        string place = unit is null ? "The plant's" : $"{unit.Origin.At}: In {unit.Name}, the", advice = unit?.Type is Units.Equations ? " Check its equations against its 'holds'." : "";
        return Invariant($"{place} balance of {line.Quantity} does not close: {Math.Abs(line.Error):g4} {line.Unit} {(line.Error > 0 ? "went missing" : "came from nowhere")}, {closure:g2} of the turnover.{advice}");
    }

    private RunSettings Watched(RunSettings settings, RunOptions options, Recorder recorder)
    {
        settings = settings with { Cancellation = options.Cancellation, TimeLimit = options.TimeLimit, Progress = options.Progress };
        if (options.Log is { } log) settings = settings with { MethodChanged = (time, method) => log($"{recorder.Moment(time)}: integrating with {method}") };
        if (options.Frames < 2) return settings;
        var times = new RowTimes(settings.Start, settings.End, (settings.End - settings.Start) / (options.Frames - 1));
        return settings with { Extra = (frames ??= FrameFormulas(model), times, recorder.Frame) };
    }

    /// <summary>What <see cref="Recorder.Frame"/> takes.</summary>
    public static Formulas FrameFormulas(PlantModel model)
    {
        lock (model.Build.Model.Graph)
        {
            return model.System.Layout.Compile([
                .. model.Units.Select(unit => unit.Type is Tank ? unit.Find("level")!.Value : (Expr)0),
                .. model.Streams.Select(stream => stream.ShownFlow),
                .. model.System.Model.Outputs.Select(output => output.Value)]);
        }
    }

    private void Doubt(RunSettings settings, Reckoner books, BalanceReport balance, Recorder recorder)
    {
        if (balance.Audit > balance.AuditLimit)
        {
            string advice = settings.Step is null ? "Tighten 'rtol', or run 'verify'" : "Take a smaller step";
            recorder.Warnings.Add(Invariant($"The audit finds an integration error of {balance.Audit:g2} of the turnover of {books.Audit.Line.Quantity} in {books.Audit.Unit?.Name ?? "the plant"}. {advice}."));
        }
        else if (books.LeastCertain is var line && line.Discord > balance.AuditLimit)
        {
            recorder.Warnings.Add(Invariant($"The plant's totals of {line.Quantity} balance, but the audit finds them uncertain by {line.Discord:g2} of the turnover. Tighten 'rtol'."));
        }

        if (settings.Method is not ("auto" or "rosenbrock") && Simulation.Methods.Contains("rosenbrock"))
            recorder.Warnings.Add($"While a tank was dry or nearly so, or a reactant was used up, 'rosenbrock' took over from '{settings.Method}'.");
    }

    private Output[] Outputs(Recorder recorder, double span)
    {
        ReadOnlySpan<double> final = Simulation.Outputs;
        var outputs = new Output[final.Length];
        for (int i = 0, undefined = 0; i < outputs.Length; i++)
        {
            var (name, unit) = model.Outputs[i];
            OutputFigures figures = Simulation.Statistics.Figures[i];
            if (figures.UndefinedAt is { } time && undefined++ < 10) recorder.Warnings.Add($"The output '{name}' has no finite value at {recorder.Moment(time)}.");
            outputs[i] = new Output
            {
                Name = name,
                Unit = unit.Text,
                Values = i < recorder.Columns.Length ? recorder.Columns[i] : [],
                Initial = unit.FromSi(figures.Initial),
                Min = unit.FromSi(figures.Min),
                Max = unit.FromSi(figures.Max),
                Final = unit.FromSi(final[i]),
                Mean = unit.FromSi(span > 0 ? figures.Integral / span : final[i]),
                TimeOfMin = model.Simulation.TimeUnit.FromSi(figures.TimeOfMin),
                TimeOfMax = model.Simulation.TimeUnit.FromSi(figures.TimeOfMax),
            };
        }

        return outputs;
    }

    private SolverReport Work(TimeSpan setup, double tolerance, long began) => new()
    {
        States = model.System.Reduced.States.Count,
        Steps = Simulation.Work.Steps,
        Rejected = Simulation.Work.Rejected,
        Evaluations = Simulation.Work.Evaluations,
        Jacobians = Simulation.Work.Jacobians,
        Factorizations = Simulation.Work.Factorizations,
        Methods = [.. Simulation.Methods],
        RelativeTolerance = tolerance,
        SetupSeconds = setup.TotalSeconds,
        Seconds = (Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency,
    };
}
