using System.Numerics;
using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Stability;
using Flowsheet.Units.Measures;
using static System.FormattableString;

namespace Flowsheet.Analysis;

/// <summary>A plant's linear model, at its steady state or at a time along its run.</summary>
internal sealed class Linearization
{
    /// <summary>The matrices are dense.</summary>
    public const int MostStates = 2000;

    private readonly PlantModel plant;

    /// <param name="plant">Compiled with the inputs as its tunables.</param>
    /// <param name="inputs">Their names.</param>
    /// <param name="time">In seconds; null for the steady state.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    /// <exception cref="FlowsheetException">The plant is too large, or has no valid start.</exception>
    public Linearization(PlantModel plant, IReadOnlyList<string> inputs, double? time, CancellationToken cancellation)
    {
        (this.plant, Inputs) = (plant, inputs);
        Warnings = [.. plant.Warnings];
        if (plant.System.Reduced.States.Count is > MostStates and var count)
            throw plant.Fault(plant.File.At, Invariant($"The plant has {count:N0} states, and 'linearize' writes dense matrices of at most {MostStates:N0}."),
                "'steady' judges the stability of a plant of any size.");
        if ((time is { } at ? RunTo(at, cancellation) : Settle(cancellation)) is not var (model, simulation)) return;

        Workspace workspace = simulation.Workspace;
        Outputs = [.. simulation.Outputs.ToArray().Select((value, i) => model.Outputs[i].Unit.FromSi(value))];
        Warnings.AddRange(new StandingWarnings(simulation).Read().Select(warning => $"At this point, {warning}."));
        var linearizer = new Linearizer(workspace, [.. inputs.Select(name => new Tuner(workspace, simulation.Starter.Signals, model.TunableNamed(name)!.Variable))], withOutputs: true);
        Model = linearizer.Read();
        Spectrum = Spectrum.Of(Model.A, Model.States.ConvertAll(state => state.Unit));
        if (inputs.Count == 0 || (Model.States.Count <= InvariantZeros.MostStates && Model.Outputs <= InvariantZeros.MostOutputs)) Zeros = InvariantZeros.Of(Model);
        else Warnings.Add(Invariant($"Zeros are found only for up to {InvariantZeros.MostStates} states and {InvariantZeros.MostOutputs:N0} outputs."));
        if (linearizer.WasSingular) Warnings.Add("A slope is infinite or undefined at this point, as that of a square root at zero. It is given as 0.");
        if (model.System.Model.DelayLags.Count > 0) Warnings.Add("Each dead time is replaced by its Padé approximant of four states.");
        if (SteadyAnalysis.OutputsOfTotals(model) is { Count: > 0 } totals)
            Warnings.Add($"Running totals are not states of the linear model, so it takes them as constant in {Wording.List(totals.ConvertAll(i => model.Outputs[i].Name))}.");
    }

    public IReadOnlyList<string> Inputs { get; }

    /// <summary>Null if the point could not be reached; <see cref="Problem"/> then says why.</summary>
    public LinearModel? Model { get; }

    public Spectrum Spectrum { get; } = new([]);

    /// <summary>Per second; null if the model is too large.</summary>
    public List<Complex>? Zeros { get; }

    /// <summary>At the point, in reporting units.</summary>
    public double[] Outputs { get; } = [];

    public List<string> Warnings { get; }

    public string? Problem { get; private set; }

    /// <summary>Reads a time such as "3600 s" or "2h" into seconds; null if it is not one.</summary>
    public static double? ParseTime(PlantModel plant, string text)
    {
        text = text.Trim();
        for (int split = text.Length; split > 0; split--)
        {
            if (!double.TryParse(text[..split], System.Globalization.NumberStyles.Float, System.Globalization.CultureInfo.InvariantCulture, out double number)) continue;
            if (!double.IsFinite(number) || !Measure.TryParse(text[split..], out Measure? unit, out _)) return null;
            return unit.Dimension == Dimension.Time || (unit.Dimension.IsNone && (number == 0 || !plant.Build.ChecksDimensions)) ? unit.ToSi(number) : null;
        }

        return null;
    }

    private (PlantModel, Simulation)? Settle(CancellationToken cancellation)
    {
        PlantModel held = plant.Rest.Model;
        var solver = new SteadySolver(held.System);
        if (solver.Settle(held.Settings() with { Cancellation = cancellation }) is not { } failure) return (held, solver.Simulation);
        Problem = $"{SteadyAnalysis.Describe(held, failure)} To linearise along the run, add --at TIME.";
        return null;
    }

    private (PlantModel, Simulation)? RunTo(double time, CancellationToken cancellation)
    {
        RunSettings file = plant.Settings();
        var run = new Simulation(plant.System);
        // A linear model is exact only as far as its point is.
        Failure? failure = run.Begin(file with
        {
            End = time > file.Start ? time : file.End,
            RelativeTolerance = Math.Min(file.RelativeTolerance, 1e-9),
            AbsoluteTolerance = Math.Min(file.AbsoluteTolerance, 1e-12),
            Cancellation = cancellation,
        }, null);
        if (failure is { BlamesInput: true }) throw plant.Fault(failure);
        if (time > file.Start) failure ??= run.Finish(null);
        cancellation.ThrowIfCancellationRequested();
        if (failure is null && run.Workspace.Time < time) failure = new Failure("an event ended it", null, "Give an earlier --at.");
        if (failure is null) return plant.System.Model.Delays.Count == 0 ? (plant, run) : WithLags(run.Workspace);
        Problem = Runner.Describe(failure, new Recorder(plant, new RunOptions()).Moment(run.Workspace.Time));
        return null;
    }

    /// <summary>The same point in the model whose dead times are lags, each at what its dead time now gives out.</summary>
    private (PlantModel, Simulation) WithLags(Workspace run)
    {
        PlantModel held = plant.Rest.Model;
        var still = new Simulation(held.System);
        still.Starter.Begin(run.Time, null);
        still.Workspace.TakeFrom(run);
        var lags = held.System.Model.DelayLags;
        for (int i = 0; i < lags.Count; i++)
        {
            var history = (History)run.Functions[plant.System.Model.Delays[i].Past];
            double deadTime;
            lock (held.Build.Model.Graph) deadTime = held.Build.Model.ValueAsWritten(lags[i].Time);
            still.Workspace[lags[i].Output] = history.At(run.Time - deadTime, 0);
        }

        still.Starter.Switches.SettleModes();
        return (held, still);
    }
}
