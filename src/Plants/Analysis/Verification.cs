using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Stability;
using Flowsheet.Solver.Symbolic;
using static System.FormattableString;

namespace Flowsheet.Analysis;

/// <summary>A setting that was tried and found good enough: a tolerance, or else a fixed step in the reporting time unit.</summary>
internal sealed record Remedy(double? Tolerance, double? Step);

/// <summary>Estimates the true error of a run from two far tighter ones, by methods of different families.</summary>
internal sealed class Verification
{
    private const double Tightest = 1e-13;
    private const int MostTries = 10, FewStates = 50;
    private const double MostFixedSteps = 2e7;

    private readonly PlantModel model;
    private readonly RunSettings file;
    private readonly Action<double> progress;
    private readonly Action<string>? log;
    private readonly CancellationToken cancellation;
    private int runs;

    /// <exception cref="FlowsheetException">The plant cannot be run.</exception>
    /// <exception cref="OperationCanceledException">It was interrupted.</exception>
    public Verification(PlantModel model, double accept, Action<double> progress, Action<string>? log, CancellationToken cancellation)
    {
        (this.model, file, Accept, this.progress, this.log, this.cancellation) = (model, model.Settings(), accept, progress, log, cancellation);
        Run = Make(file, new Runner(model));
        Warnings = [.. Run.Warnings];
        // A larger plant gets a smaller margin, since each decade costs about half as much again. The references show if it is too small.
        double margin = model.System.States.Count <= FewStates ? 1e-5 : 1e-3;
        ReferenceTolerance = Math.Max(Tightest, margin * Math.Min(file.RelativeTolerance, 0.01 * Math.Min(accept, 1e-3)));
        // Where the run found no stiffness, an explicit method is a sharper and more independent witness than BDF.
        ReferenceMethods = ["rosenbrock", file.Method == "auto" && Run.Solver.Methods.All(method => method == "rk45") ? "rk45" : "bdf"];
        if (Run.Status == RunStatus.Failed)
        {
            Problem = Run.Problem;
            return;
        }

        RunResult best = MakeWithStiffness(Tight(ReferenceMethods[0])), other = Make(Tight(ReferenceMethods[1]), new Runner(model));
        if (best.Status == RunStatus.Failed || other.Status == RunStatus.Failed)
        {
            int failed = best.Status == RunStatus.Failed ? 0 : 1;
            Problem = $"The run cannot be checked, because the reference by {ReferenceMethods[failed]} failed. {(failed == 0 ? best : other).Problem}";
            return;
        }

        Reference = best;
        var comparison = new Comparison(best, other, [.. model.Outputs.Select((output, i) => model.System.OutputSizes[i] / output.Unit.Factor)]);
        (Errors, Disagreements) = (comparison.Of(Run), comparison.Of(other));
        Problem = Doubt();
        if (ReferencesAgree && Worst(Errors) >= Accept) Remedy = FindRemedy(comparison);
        if (file.Step is null && file.RelativeTolerance < 100 * ReferenceTolerance) Warnings.Add("The references cannot be much tighter than this run, so the errors are rough.");
        if (Run.Events.Count != best.Events.Count) Warnings.Add(Invariant($"The run has {Run.Events.Count:N0} events, but the reference has {best.Events.Count:N0}."));
    }

    /// <summary>The relative error under which an output is trusted.</summary>
    public double Accept { get; }

    public RunResult Run { get; }

    /// <summary>Null if a run failed.</summary>
    public RunResult? Reference { get; }

    public string[] ReferenceMethods { get; }

    public double ReferenceTolerance { get; }

    public OutputError[] Errors { get; } = [];

    /// <summary>Of the second reference from the first: how far each error may be off.</summary>
    public OutputError[] Disagreements { get; } = [];

    public bool ReferencesAgree => Reference is not null && Worst(Disagreements) < 0.1 * Accept;

    /// <summary>The stiffness ratio at times along the run.</summary>
    public List<(double Time, double Ratio)> Stiffness { get; } = [];

    public double StiffnessRatio => Stiffness.Count > 0 ? Stiffness.Max(sample => sample.Ratio) : double.NaN;

    /// <summary>Null if none is needed, or none was found.</summary>
    public Remedy? Remedy { get; }

    public List<string> Warnings { get; }

    /// <summary>Why it is not trusted.</summary>
    public string? Problem { get; }

    public bool IsTrusted => Problem is null;

    private static double Worst(OutputError[] errors) => errors.Select(error => error.Relative).DefaultIfEmpty().Max();

    private string? Doubt()
    {
        string unit = Run.TimeUnit;
        if (!ReferencesAgree)
        {
            OutputError worst = Disagreements.MaxBy(error => error.Relative)!;
            int row = Array.FindIndex(worst.Differences, difference => difference >= 0.1 * Accept * worst.Size);
            return Invariant($"The two references disagree on '{worst.Name}' from t = {Reference!.Time[Math.Max(row, 0)]:g6} {unit}, by up to {worst.Relative:g2} of its size, so the true solution is not known. The plant may be chaotic, or very sensitive there.");
        }

        if (Errors.MaxBy(error => error.Relative) is { } error && error.Relative >= Accept)
            return Invariant($"'{error.Name}' is off by {error.Relative:g2} of its size at t = {error.Time:g6} {unit}, and {Accept:g2} is accepted.");
        return Run.Problem;
    }

    /// <summary>Tries tighter settings until one passes, so that the advice has been tested.</summary>
    private Remedy? FindRemedy(Comparison comparison)
    {
        RunSettings trial = file;
        double error = Worst(Errors);
        for (int tries = 0; tries < MostTries; tries++)
        {
            int order = file.Method switch { "rk4" => 4, "midpoint" => 2, _ => 1 };
            trial = trial.Step is { } step
                ? trial with { Step = model.Simulation.TimeUnit.ToSi(RoundDown(model.Simulation.TimeUnit.FromSi(step) * Math.Clamp(0.9 * Math.Pow(Accept / error, 1.0 / order), 0.05, 0.9))) }
                : Tightened(trial, Math.Pow(10, Math.Ceiling(Math.Log10(trial.RelativeTolerance) - 1e-9) - 1));
            if (trial.Step is null ? trial.RelativeTolerance < 9 * ReferenceTolerance : (file.End - file.Start) / trial.Step > MostFixedSteps / Math.Max(1, Run.Solver.States)) return null;
            RunResult result = Make(trial, new Runner(model));
            error = result.Status == RunStatus.Failed ? double.PositiveInfinity : Worst(comparison.Of(result));
            if (error < Accept) return trial.Step is { } enough ? new Remedy(null, RoundDown(model.Simulation.TimeUnit.FromSi(enough))) : new Remedy(trial.RelativeTolerance, null);
        }

        return null;
    }

    /// <summary>To 1, 2 or 5 times a power of ten.</summary>
    private static double RoundDown(double value)
    {
        int exponent = (int)Math.Floor(Math.Log10(value) + 1e-9);
        double digit = (value / Math.Pow(10, exponent)) switch { > 4.999 => 5, > 1.999 => 2, _ => 1 };
        return exponent < 0 ? digit / Math.Pow(10, -exponent) : digit * Math.Pow(10, exponent);
    }

    private static RunSettings Tightened(RunSettings settings, double tolerance) =>
        settings with { RelativeTolerance = tolerance, AbsoluteTolerance = Math.Min(settings.AbsoluteTolerance, 1e-3 * tolerance) };

    private RunSettings Tight(string method) => Tightened(file, ReferenceTolerance) with { Method = method, Step = null };

    private RunResult MakeWithStiffness(RunSettings settings)
    {
        var runner = new Runner(model);
        var probe = new StabilityProbe(new RateProblem(runner.Simulation.Workspace, runner.Simulation.Starter.Switches));
        var times = new RowTimes(settings.Start, settings.End, (settings.End - settings.Start) / (model.System.States.Count <= FewStates ? 50 : 5));
        void Sample(double time, ReadOnlySpan<double> _)
        {
            if (probe.Read().StiffnessRatio is > 0 and var ratio) Stiffness.Add((model.Simulation.TimeUnit.FromSi(time), ratio));
        }

        return Make(settings with { Extra = (model.System.Layout.Compile(Array.Empty<Expr>()), times, Sample) }, runner);
    }

    private RunResult Make(RunSettings settings, Runner runner)
    {
        log?.Invoke(settings.Step is { } step ? Invariant($"running {settings.Method} with a step of {step:g6} s") : Invariant($"running {settings.Method} at rtol {settings.RelativeTolerance:g2}"));
        RunResult result = runner.Run(settings, new RunOptions { Cancellation = cancellation, Progress = fraction => progress(Math.Min((runs + fraction) / 3, 1)) });
        runs++;
        cancellation.ThrowIfCancellationRequested();
        return result;
    }
}
