using System.Diagnostics;
using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Stability;
using Flowsheet.Solver.Symbolic;
using static System.FormattableString;

namespace Flowsheet.Analysis;

/// <summary>Estimates the true error of a run from two far tighter ones, by methods of different families.</summary>
internal sealed class Verification
{
    /// <summary>Round-off keeps a method from meeting any tighter tolerance.</summary>
    private const double MinTolerance = 1e-13;

    /// <summary>
    /// Each decade of tolerance costs about half as much again, so a plant with more states gets a smaller margin.
    /// </summary>
    private const int MaxStatesOfSmallPlant = 50;

    /// <summary>A run that is not this many times looser than its references is judged only roughly.</summary>
    private const double MinMargin = 100;

    /// <summary>A final value is warned of if it holds a digit fewer than the output's peak.</summary>
    private const double FinalErrorFactor = 10;

    /// <summary>No setting could mend an error under this fraction of the output's peak, which is round-off.</summary>
    private const double RoundOff = 1e-15;

    /// <summary>The run and its two references. Trials of tighter settings are not foreseen in the progress.</summary>
    private const int PlannedRuns = 3;

    private readonly PlantModel model;
    private readonly VerifyOptions options;
    private readonly RunSettings file;
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly List<string> warnings = [];
    private readonly List<(double Time, double Ratio)> stiffness = [];
    private int runsMade;

    public Verification(PlantModel model, VerifyOptions options)
    {
        if (options.Accept is not (> 0 and < double.PositiveInfinity))
            throw new OptionException(nameof(options.Accept), "needs a number above zero", "The default is 1e-3.");
        this.model = model;
        this.options = options;
        file = model.Settings();
    }

    private bool IsSmall => model.System.States.Count <= MaxStatesOfSmallPlant;

    private TimeSpan? TimeLeft => options.TimeLimit - Stopwatch.GetElapsedTime(began);

    private bool IsOutOfTime => TimeLeft <= TimeSpan.Zero;

    /// <exception cref="FlowsheetException">The plant cannot be run.</exception>
    /// <exception cref="OperationCanceledException">It was interrupted.</exception>
    public VerifyResult Run()
    {
        RunResult run = Simulate(file, new Runner(model));
        warnings.AddRange(run.Warnings);
        var result = new VerifyResult(run)
        {
            Warnings = warnings,
            Stiffness = stiffness,
            ReferenceMethods = ChooseReferenceMethods(run),
            ReferenceTolerance = ChooseReferenceTolerance(),
        };

        if (run.Status == RunStatus.Failed)
        {
            result.Problem = run.Problem;
            result.IsOutOfTime = IsOutOfTime;
        }
        else if (MakeReference(result, 0) is { } best && MakeReference(result, 1) is { } second)
        {
            Judge(result, best, second);
        }

        return result;
    }

    /// <summary>
    /// Where the run found no stiffness, an explicit method is a sharper and more independent witness than BDF.
    /// </summary>
    private string[] ChooseReferenceMethods(RunResult run)
    {
        bool foundNoStiffness = file.Method == "auto" && run.Solver.Methods.All(method => method == "rk45");
        return ["rosenbrock", foundNoStiffness ? "rk45" : "bdf"];
    }

    /// <summary>
    /// Far under both the run's tolerance and the accepted error. The references show it if that is not far enough.
    /// </summary>
    private double ChooseReferenceTolerance()
    {
        double margin = IsSmall ? 1e-5 : 1e-3;
        double enoughToAccept = 0.01 * Math.Min(options.Accept, 1e-3);
        return Math.Max(MinTolerance, margin * Math.Min(file.RelativeTolerance, enoughToAccept));
    }

    /// <summary>Null, with the result's problem set, if it fails. The first also samples the stiffness.</summary>
    private RunResult? MakeReference(VerifyResult result, int index)
    {
        string method = result.ReferenceMethods[index];
        var runner = new Runner(model);
        RunSettings settings = SettingSearch.AtTolerance(file, result.ReferenceTolerance) with
        {
            Method = method,
            Step = null,
        };
        if (index == 0) settings = WithStiffnessSamples(settings, runner.Simulation);

        RunResult? reference = IsOutOfTime ? null : Simulate(settings, runner);
        if (reference is { Status: not RunStatus.Failed }) return reference;

        result.IsOutOfTime = IsOutOfTime;
        result.Problem = result.IsOutOfTime
            ? $"The run cannot be checked, because the time limit came during the reference by {method}. "
                + "Allow more time, or shorten the run."
            : $"The run cannot be checked, because the reference by {method} failed. {reference!.Problem}";
        return null;
    }

    private RunSettings WithStiffnessSamples(RunSettings settings, Simulation simulation)
    {
        var probe = new StabilityProbe(new RateProblem(simulation.Workspace, simulation.Starter.Switches));
        void Sample(double time, ReadOnlySpan<double> _)
        {
            double ratio = probe.Read().StiffnessRatio;
            if (ratio > 0) stiffness.Add((model.Simulation.TimeUnit.FromSi(time), ratio));
        }

        int intervals = IsSmall ? 50 : 5;
        var times = new RowTimes(settings.Start, settings.End, (settings.End - settings.Start) / intervals);
        return settings with { Extra = (model.System.Layout.Compile(Array.Empty<Expr>()), times, Sample) };
    }

    private void Judge(VerifyResult result, RunResult best, RunResult second)
    {
        var comparison = new Comparison(model, best, second, options.Accept);
        result.Reference = best;
        result.Errors = comparison.ErrorsOf(result.Run);

        if (!result.ReferencesAgree)
        {
            result.Problem = DescribeDisagreement(result.Errors, best);
        }
        else if (result.Errors.MaxBy(error => error.Relative) is { IsAccepted: false } worst)
        {
            result.Problem = Invariant($"'{worst.Name}' is off by {worst.Relative:g2} of its size ")
                + Invariant($"at t = {worst.Time:g6} {best.TimeUnit}, and {options.Accept:g2} is accepted.");
            FindSufficientSetting(result, comparison, worst.Relative);
        }
        else
        {
            result.Problem = result.Run.Problem;
            WarnOfFinalValues(result, best, second);
        }

        if (file.Step is null && file.RelativeTolerance < MinMargin * result.ReferenceTolerance)
            warnings.Add("The references cannot be much tighter than this run, so the errors are rough.");
        if (result.Run.Events.Count != best.Events.Count)
            warnings.Add(Invariant($"The run has {result.Run.Events.Count:N0} events, ")
                + Invariant($"but the reference has {best.Events.Count:N0}."));
    }

    private string DescribeDisagreement(IReadOnlyList<OutputError> errors, RunResult reference)
    {
        static double Disagreement(OutputError error) => Comparison.Greatest(error.Uncertainties) / error.Size;

        OutputError worst = errors.Where(error => !error.ReferencesAgree).MaxBy(Disagreement)!;
        double allowed = Comparison.ReferenceAgreement * options.Accept * worst.Size;
        int firstRow = Math.Max(0, worst.Uncertainties.ToList().FindIndex(difference => difference >= allowed));
        return $"The two references disagree on '{worst.Name}' "
            + Invariant($"from t = {reference.Time[firstRow]:g6} {reference.TimeUnit}, ")
            + Invariant($"by up to {Disagreement(worst):g2} of its size, so the true solution is not known. ")
            + "The plant may be chaotic, or very sensitive there.";
    }

    /// <summary>
    /// An error is accepted against the output's peak, which says little of a value that has decayed far below it.
    /// </summary>
    private void WarnOfFinalValues(VerifyResult result, RunResult best, RunResult second)
    {
        bool IsPoorAtEnd(int output)
        {
            OutputError error = result.Errors[output];
            double finalError = Comparison.Difference(result.Run.Outputs[output].Final, best.Outputs[output].Final);
            double uncertainty = Comparison.Difference(second.Outputs[output].Final, best.Outputs[output].Final);
            bool isReal = Comparison.ReferenceAgreement * finalError > uncertainty && finalError > RoundOff * error.Size;
            return isReal && error.FinalRelative >= Math.Max(options.Accept, FinalErrorFactor * error.Relative);
        }

        List<int> poor = [.. Enumerable.Range(0, result.Errors.Count).Where(IsPoorAtEnd)];
        if (poor.Count == 0) return;

        int worst = poor.MaxBy(output => result.Errors[output].FinalRelative);
        Output ours = result.Run.Outputs[worst];
        string Shown(double value) => Invariant($"{value:g4} {ours.Unit}").TrimEnd();
        poor.Remove(worst);
        string others = poor.Count == 0 ? "" : $" The same goes for {OperatingPoint.ListOutputs(model, poor)}.";
        warnings.Add($"The final value of '{ours.Name}' is far less accurate than its peak: "
            + $"it is {Shown(ours.Final)}, and the reference has {Shown(best.Outputs[worst].Final)}.{others} "
            + "If so small a value matters, tighten 'atol' and 'rtol'.");
    }

    private void FindSufficientSetting(VerifyResult result, Comparison comparison, double error)
    {
        double? ErrorWith(RunSettings settings)
        {
            RunResult? trial = IsOutOfTime ? null : Simulate(settings, new Runner(model));
            if (trial is { Status: not RunStatus.Failed }) return comparison.ErrorsOf(trial).Max(each => each.Relative);
            if (!IsOutOfTime) return double.PositiveInfinity;

            warnings.Add("The time limit came before a setting was found that is enough.");
            return null;
        }

        var search = new SettingSearch(model, options.Accept, ErrorWith);
        if (file.Step is null) result.SufficientTolerance = search.FindTolerance(result.ReferenceTolerance);
        else result.SufficientStep = search.FindStep(error);
    }

    private RunResult Simulate(RunSettings settings, Runner runner)
    {
        options.Log?.Invoke(settings.Step is { } step
            ? Invariant($"running {settings.Method} with a step of {step:g6} s")
            : Invariant($"running {settings.Method} at rtol {settings.RelativeTolerance:g2}"));

        RunResult result = runner.Run(settings, new RunOptions
        {
            Cancellation = options.Cancellation,
            TimeLimit = runsMade == 0 ? options.TimeLimit : TimeLeft,
            Progress = fraction => options.Progress?.Invoke(Math.Min((runsMade + fraction) / PlannedRuns, 1)),
        });
        options.Cancellation.ThrowIfCancellationRequested();
        runsMade++;
        options.Progress?.Invoke(Math.Min((double)runsMade / PlannedRuns, 1));
        return result;
    }
}
