using System.Numerics;
using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Stability;
using Flowsheet.Solver.Steady;
using Flowsheet.Units.Measures;
using static System.FormattableString;

namespace Flowsheet.Analysis;

/// <summary>Takes a plant's linear model, at its steady state or at a time along its run.</summary>
internal sealed class Linearization
{
    /// <summary>The matrices are dense.</summary>
    private const int MaxStates = 2000;

    // A linear model is exact only as far as its point is, so the run to that point is at least this tight.
    private const double MaxRelativeTolerance = 1e-9;
    private const double MaxAbsoluteTolerance = 1e-12;

    private readonly PlantModel plant;
    private readonly string[] inputs;
    private readonly double? seconds;
    private readonly CancellationToken cancellation;
    private readonly List<string> warnings;

    /// <exception cref="OptionException">An input or the time is wrong.</exception>
    public Linearization(PlantSource source, PlantModel asWritten, LinearizeOptions options)
    {
        inputs = [.. options.Inputs];
        if (inputs.Distinct().Count() < inputs.Length)
            throw new OptionException(nameof(options.Inputs), "names the same input twice", "Keep one of them.");

        seconds = options.At is { } time ? ReadTime(asWritten, time) : null;
        plant = inputs.Length == 0 ? asWritten : source.CompileWithInputs(inputs, nameof(options.Inputs));
        cancellation = options.Cancellation;
        warnings = [.. plant.Warnings];
    }

    private double? ReportedTime => seconds is { } time ? plant.Simulation.TimeUnit.FromSi(time) : null;

    /// <exception cref="FlowsheetException">The plant is too large, or has no valid start.</exception>
    public LinearizeResult Run()
    {
        int states = plant.System.Reduced.States.Count;
        if (states > MaxStates)
        {
            throw plant.Fault(
                plant.File.At,
                Invariant($"The plant has {states:N0} states, ")
                    + Invariant($"and 'linearize' writes dense matrices of at most {MaxStates:N0}."),
                "'steady' judges the stability of a plant of any size.");
        }

        return seconds is { } time ? AlongTheRun(time) : AtSteadyState();
    }

    private static double ReadTime(PlantModel model, string text)
    {
        const string Option = nameof(LinearizeOptions.At);
        bool IsTime(double number, Measure unit) =>
            unit.Dimension == Dimension.Time || (unit.Dimension.IsNone && (number == 0 || !model.Build.ChecksDimensions));

        if (!QuantityText.TryRead(text, out double number, out Measure? unit) || !IsTime(number, unit))
        {
            throw new OptionException(
                Option,
                $"needs a time with its unit, not '{text}'",
                $"For example: \"10 {model.Simulation.TimeUnit.Text}\"");
        }

        if (unit.ToSi(number) < model.Settings().Start)
            throw new OptionException(Option, $"{text} is before the start of the run", "Give a later time.");
        return unit.ToSi(number);
    }

    private LinearizeResult AtSteadyState()
    {
        PlantModel held = plant.Rest.Model;
        var solver = new SteadySolver(held.System);
        Failure? failure = solver.Settle(held.Settings() with { Cancellation = cancellation });
        return failure is null ? Differentiate(held, solver.Simulation) : Failed(held.DescribeOrThrow(failure));
    }

    private LinearizeResult AlongTheRun(double time)
    {
        RunSettings file = plant.Settings();
        bool isAfterStart = time > file.Start;
        RunSettings tight = file with
        {
            End = isAfterStart ? time : file.End,
            RelativeTolerance = Math.Min(file.RelativeTolerance, MaxRelativeTolerance),
            AbsoluteTolerance = Math.Min(file.AbsoluteTolerance, MaxAbsoluteTolerance),
            Cancellation = cancellation,
        };

        var run = new Simulation(plant.System);
        Failure? failure = run.Begin(tight, null);
        if (failure is { BlamesInput: true }) throw plant.Fault(failure);
        if (isAfterStart) failure ??= run.Finish(null);
        cancellation.ThrowIfCancellationRequested();

        if (run.Workspace.Time < time) failure ??= new Failure("an event ended it", null, "Give an earlier time.");
        if (failure is not null) return Failed(plant.DescribeStop(failure, run.Workspace.Time));

        bool hasDeadTimes = plant.System.Model.Delays.Count > 0;
        return hasDeadTimes
            ? Differentiate(plant.Rest.Model, WithDeadTimesAsLags(run.Workspace))
            : Differentiate(plant, run);
    }

    /// <summary>
    /// The same point in the model whose dead times are lags, each at what its dead time now gives out.
    /// </summary>
    private Simulation WithDeadTimesAsLags(Workspace run)
    {
        PlantModel held = plant.Rest.Model;
        var lagged = new Simulation(held.System);
        lagged.Starter.Begin(run.Time, null);
        lagged.Workspace.TakeFrom(run);

        var lags = held.System.Model.DelayLags;
        for (int i = 0; i < lags.Count; i++)
        {
            var history = (History)run.Functions[plant.System.Model.Delays[i].Past];
            double deadTime;
            lock (held.Build.Model.Graph) deadTime = held.Build.Model.ValueAsWritten(lags[i].Time);
            lagged.Workspace[lags[i].Output] = history.At(run.Time - deadTime, 0);
        }

        lagged.Starter.Switches.SettleModes();
        return lagged;
    }

    private LinearizeResult Differentiate(PlantModel model, Simulation point)
    {
        var outputs = new double[model.Outputs.Count];
        model.ToReportingUnits(point.Outputs, outputs);
        foreach (string warning in new StandingWarnings(point).Read()) warnings.Add($"At this point, {warning}.");

        Tuner TunerOf(string input) => new(point.Workspace, point.Starter.Signals, model.TunableNamed(input)!.Variable);
        var linearizer = new Linearizer(point.Workspace, [.. inputs.Select(TunerOf)], withOutputs: true);
        LinearModel linear = linearizer.Read();
        Spectrum spectrum = Spectrum.Of(linear.A, linear.States.ConvertAll(state => state.Unit));
        List<Complex>? zeros = ZerosOf(linear);
        WarnOfApproximations(model, linearizer);

        return new LinearizeResult
        {
            Warnings = warnings,
            Time = ReportedTime,
            States = linear.States.ConvertAll(state => state.Name),
            Inputs = inputs,
            OutputValues = outputs,
            A = linear.A,
            B = linear.B,
            C = linear.C,
            D = linear.D,
            Stability = OperatingPoint.Stability(model, spectrum),
            Zeros = zeros,
        };
    }

    private List<Complex>? ZerosOf(LinearModel linear)
    {
        bool isSmall = linear.States.Count <= InvariantZeros.MostStates && linear.Outputs <= InvariantZeros.MostOutputs;
        if (isSmall || inputs.Length == 0)
            return InvariantZeros.Of(linear).ConvertAll(zero => zero * plant.Simulation.TimeUnit.Factor);

        warnings.Add(Invariant($"Zeros are found only for up to {InvariantZeros.MostStates} states ")
            + Invariant($"and {InvariantZeros.MostOutputs:N0} outputs."));
        return null;
    }

    private void WarnOfApproximations(PlantModel model, Linearizer linearizer)
    {
        if (linearizer.WasSingular)
        {
            warnings.Add(
                "A slope is infinite or undefined at this point, as that of a square root at zero. It is given as 0.");
        }

        if (model.System.Model.DelayLags.Count > 0)
            warnings.Add("Each dead time is replaced by its Padé approximant of four states.");
        if (OperatingPoint.OutputsOfTotals(model) is { Count: > 0 } totals)
        {
            string names = OperatingPoint.ListOutputs(model, totals);
            warnings.Add($"Running totals are not states of the linear model, so it takes them as constant in {names}.");
        }
    }

    private LinearizeResult Failed(string problem) =>
        new() { Problem = problem, Warnings = warnings, Time = ReportedTime, Inputs = inputs };
}
