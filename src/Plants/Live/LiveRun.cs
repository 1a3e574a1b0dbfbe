using Flowsheet.Assembly;
using Flowsheet.Live;
using Flowsheet.Running;
using Flowsheet.Solver.Running;

namespace Flowsheet;

/// <summary>
/// A run that a program steps, reads and steers. <see cref="Plant.Start"/> begins one. It belongs to one thread.
/// </summary>
public sealed class LiveRun
{
    /// <summary>
    /// Times this close, relative to their size, are one instant. <see cref="Time"/> is rounded to 15 digits.
    /// </summary>
    private const double SameInstant = 1e-14;

    private readonly PlantModel model;
    private readonly IReadOnlyList<string> fileWarnings;
    private readonly Runner runner;
    private readonly LiveInputs inputs;
    private readonly LiveReadings readings;
    private Failure? failure;

    internal LiveRun(PlantModel model, List<InputSpec> inputSpecs, IReadOnlyList<string> fileWarnings, PlantState? state)
    {
        this.model = model;
        this.fileWarnings = fileWarnings;
        runner = new Runner(model);
        inputs = new LiveInputs(model, inputSpecs, Simulation);
        readings = new LiveReadings(model, Simulation.Workspace);
        Begin(state is null ? FileSettings() : SettingsFrom(state));
    }

    /// <summary>The unit of the file's <c>simulation.end</c>, or else seconds.</summary>
    public string TimeUnit => model.Simulation.TimeUnit.Text;

    /// <summary>The time reached, in <see cref="TimeUnit"/>.</summary>
    public double Time => model.ReportedTime(Seconds);

    private Simulation Simulation => runner.Simulation;

    private double Seconds => Simulation.Workspace.Time;

    /// <summary>
    /// Runs on to a time in <see cref="TimeUnit"/>, which may be past the file's end. Events due then have happened.
    /// </summary>
    /// <returns>False if an event with <c>stop</c> has ended the run.</returns>
    /// <exception cref="LiveRunException">The solver cannot go on. The run stays at the last point reached.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled on the way, and can be advanced again.</exception>
    public bool AdvanceTo(double time, CancellationToken cancellation = default)
    {
        double target = model.Simulation.TimeUnit.ToSi(time);
        bool isNow = Math.Abs(target - Seconds) <= SameInstant * Math.Abs(Seconds);
        if (!isNow && !(target > Seconds && double.IsFinite(target)))
        {
            string message = $"The run is at {model.Moment(Seconds)}, and can only go on to a later time.";
            throw new ArgumentOutOfRangeException(nameof(time), message);
        }

        CommitInputs();
        RunTo(isNow ? Seconds : target, cancellation);
        if (Simulation.Starter.Switches.HasStopped) return false;
        if (Seconds < Simulation.End) cancellation.ThrowIfCancellationRequested();
        return true;
    }

    /// <summary>The present value of an output, a parameter or any <c>UNIT.variable</c>.</summary>
    /// <param name="name">Such as <c>T1.level</c>.</param>
    /// <param name="unit">The unit of measure to give it in; empty for a pure number.</param>
    /// <exception cref="KeyNotFoundException">Nothing has this name.</exception>
    /// <exception cref="ArgumentException">The unit does not suit it.</exception>
    /// <exception cref="LiveRunException">The run has failed, or the value is not a finite number.</exception>
    public double Read(string name, string unit)
    {
        CommitInputs();
        if (readings.Read(name, unit) is { } value && double.IsFinite(value)) return value;
        throw new LiveRunException($"'{name}' has no finite value at {model.Moment(Seconds)}.");
    }

    /// <summary>Holds an input at a new value from now on. Inputs that are set one after another act together.</summary>
    /// <param name="input">One of <see cref="LiveOptions.Inputs"/>.</param>
    /// <param name="value">In the unit that was given there.</param>
    /// <exception cref="KeyNotFoundException">It is not one of the inputs.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The value is outside a field's range. Nothing has changed.</exception>
    /// <exception cref="LiveRunException">The run has failed.</exception>
    public void Set(string input, double value)
    {
        ThrowIfFailed();
        inputs.Set(input, value);
    }

    /// <exception cref="LiveRunException">The run has failed.</exception>
    public PlantState Save()
    {
        CommitInputs();
        return PlantState.Of(model, Simulation);
    }

    /// <summary>Goes to a saved state, even after a failure or a stop. <see cref="Result"/> starts afresh from there.</summary>
    /// <exception cref="FlowsheetException">The state does not fit this plant.</exception>
    /// <exception cref="LiveRunException">The equations have no solution in that state.</exception>
    public void Restore(PlantState state) => Begin(SettingsFrom(state));

    /// <summary>The run so far: its status, balance, events, warnings and the figures of each output. It has no rows.</summary>
    public RunResult Result()
    {
        TryCommitInputs();
        return runner.Result(failure);
    }

    private RunSettings FileSettings() => model.Settings() with { Rows = new RowTimes([]) };

    /// <summary>The file's length of run still sets the scale of time, wherever the state lies.</summary>
    private RunSettings SettingsFrom(PlantState state)
    {
        RunSettings file = FileSettings();
        return state.Resume(model, file) with { End = state.Seconds + (file.End - file.Start) };
    }

    private void Begin(RunSettings settings)
    {
        inputs.Forget();

        // Stands if the state proves not to fit only once the workspace has been given over to it.
        failure = new Failure("a state could not be restored", null, "Restore one that fits.");
        failure = runner.Begin(settings, new RunOptions { KeepRows = false });
        runner.Recorder.Warnings.InsertRange(0, [.. fileWarnings.Except(runner.Recorder.Warnings)]);
        ThrowIfFailed();
        RunTo(Seconds, CancellationToken.None);
    }

    private void RunTo(double seconds, CancellationToken cancellation)
    {
        Simulation.Extend(seconds, cancellation);
        failure = Simulation.Finish(runner.Recorder);
        ThrowIfFailed();
    }

    private void CommitInputs()
    {
        TryCommitInputs();
        ThrowIfFailed();
    }

    private void TryCommitInputs()
    {
        if (failure is not null || !inputs.AreWaiting) return;
        Simulation.Extend(Seconds);
        failure = inputs.Commit(runner.Recorder) ?? Simulation.Finish(runner.Recorder);
    }

    private void ThrowIfFailed()
    {
        if (failure is not null) throw new LiveRunException(model.DescribeStop(failure, Seconds));
    }
}
