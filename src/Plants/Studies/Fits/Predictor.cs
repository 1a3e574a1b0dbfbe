using Flowsheet.Assembly;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Running;

namespace Flowsheet.Studies.Fits;

/// <summary>Runs a model through the times of the data, and gives what it says for each measurement.</summary>
internal sealed class Predictor(FitPlan plan, PlantModel model, CancellationToken cancellation) : IRunObserver
{
    /// <summary>Differences of runs are derivatives only if the runs are at least this tight.</summary>
    private const double MaxTolerance = 1e-9;

    private readonly Simulation simulation = new(model.System);
    private readonly int[] slots =
        [.. plan.Unknowns.Select(unknown => model.System.Parameters.IndexOf(model.TunableNamed(unknown.Name)!.Variable))];

    // Of the run under way.
    private readonly int[] nextOfSeries = new int[plan.Data.Series.Count];
    private double[] results = [];
    private int row;
    private bool readsSensitivities;

    public int Runs { get; private set; }

    /// <summary>Of the last run.</summary>
    public long Steps => simulation.Work.Steps;

    /// <summary>A wild trial value can make a run all but endless.</summary>
    public long MaxSteps { get; set; } = long.MaxValue;

    /// <summary>Why the last run gave nothing.</summary>
    public Failure? Failure { get; private set; }

    public double Reached => simulation.Workspace.Time;

    /// <summary>
    /// The run at these values of the unknowns: tight enough for a fit, and ending at the last measurement.
    /// </summary>
    public RunSettings Settings(double[] values, double[]? seeds = null)
    {
        var parameters = new double[model.System.Parameters.Count];
        for (int i = 0; i < slots.Length; i++) parameters[slots[i]] = values[i];
        for (int i = 0; i < seeds?.Length; i++) parameters[slots.Length + slots[i]] = seeds[i];
        RunSettings file = model.Settings(parameters);
        double tolerance = Math.Min(file.RelativeTolerance, MaxTolerance);
        double last = plan.Data.Times[^1];
        return file with
        {
            End = last > file.Start ? last : file.End,
            Rows = new RowTimes(plan.Data.Times),
            Method = Steppers.TakesFixedStep(file.Method) ? "auto" : file.Method,
            Step = null,
            RelativeTolerance = tolerance,
            AbsoluteTolerance = Math.Min(file.AbsoluteTolerance, tolerance / 1000),
            Cancellation = cancellation,
        };
    }

    /// <summary>
    /// The model's value at each measurement, series by series and in reporting units; null if it has none. With
    /// <paramref name="seeds"/>, on a model that has sensitivities, it is the change of each in that direction.
    /// </summary>
    /// <exception cref="OperationCanceledException">The fit was interrupted.</exception>
    public double[]? Predict(double[] values, double[]? seeds = null)
    {
        results = new double[plan.Data.Count];
        row = 0;
        readsSensitivities = seeds is not null;
        Array.Clear(nextOfSeries);
        Runs++;
        Failure = simulation.Begin(Settings(values, seeds) with { MostSteps = MaxSteps }, this)
            ?? simulation.Finish(this);
        cancellation.ThrowIfCancellationRequested();
        if (!Array.TrueForAll(results, double.IsFinite))
            Failure ??= new Failure("a measured output has no finite value", null);
        return Failure is null ? results : null;
    }

    void IRunObserver.Row(double time, ReadOnlySpan<double> outputs)
    {
        if (row == plan.Data.Times.Length || time != plan.Data.Times[row]) return;

        int offset = 0;
        for (int i = 0; i < nextOfSeries.Length; i++)
        {
            MeasuredSeries series = plan.Data.Series[i];
            bool isMeasuredHere = nextOfSeries[i] < series.Rows.Length && series.Rows[nextOfSeries[i]] == row;
            if (isMeasuredHere) results[offset + nextOfSeries[i]++] = Read(series.Output, outputs);
            offset += series.Rows.Length;
        }

        row++;
    }

    void IRunObserver.Event(double time, string name)
    {
    }

    void IRunObserver.Warning(double time, string text)
    {
    }

    /// <summary>A model with sensitivities lists them after its outputs.</summary>
    private double Read(int output, ReadOnlySpan<double> outputs)
    {
        var unit = model.Outputs[output].Unit;
        return readsSensitivities ? outputs[model.Outputs.Count + output] / unit.Factor : unit.FromSi(outputs[output]);
    }
}
