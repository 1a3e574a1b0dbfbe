using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Flowsheet.Running;
using Flowsheet.Solver.Running;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// Runs the cases of a shard that a store lacks. Each thread takes the next one, and a run owes nothing to the run
/// before it.
/// </summary>
internal sealed class Sweeper
{
    private const int MaxWarningsOfCase = 10;
    private const int MaxJobs = 4096;

    /// <summary>No less than a main thread's, so that a plant which runs there runs here.</summary>
    private const int StackBytes = 16 << 20;

    /// <summary>A row within this fraction of the interval from a band time is at that time.</summary>
    private const double SameRow = 1e-4;

    private static readonly RowTimes NoRows = new([]);

    private readonly SweepPlan plan;
    private readonly CaseStore store;
    private readonly SweepOptions options;
    private readonly SweepShard shard;
    private readonly RowTimes bandRows;
    private readonly int[] waiting;
    private int taken;
    private int ran;
    private volatile ExceptionDispatchInfo? fault;

    public Sweeper(SweepPlan plan, CaseStore store, SweepShard shard, SweepOptions options)
    {
        this.plan = plan;
        this.store = store;
        this.shard = shard;
        this.options = options;
        bandRows = new RowTimes(plan.BandTimes);
        waiting = [.. shard.CasesOf(plan.Count).Where(index => !store.Has(index))];
        Resumed = shard.CasesOf(plan.Count).Count() - waiting.Length;
    }

    /// <summary>The shard's cases that the store had already.</summary>
    public int Resumed { get; }

    public int Ran => ran;

    public int Left => waiting.Length - ran;

    public int Jobs { get; private set; }

    public double Seconds { get; private set; }

    public void Run()
    {
        if (waiting.Length == 0) return;

        Jobs = Math.Min(Math.Min(options.Jobs, MaxJobs), waiting.Length);
        store.BeginWriting(shard);
        try
        {
            long began = Stopwatch.GetTimestamp();
            Thread[] threads =
                [.. Enumerable.Range(0, Jobs).Select(_ => new Thread(Work, StackBytes) { IsBackground = true })];
            foreach (Thread thread in threads) thread.Start();
            foreach (Thread thread in threads) thread.Join();
            Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
            fault?.Throw();
        }
        finally
        {
            store.EndWriting();
        }
    }

    private void Work()
    {
        try
        {
            var runner = new Runner(plan.Model);
            while (TakeCase() is { } index && RunCase(runner, index) is { } record)
            {
                store.Add(record);
                int finished = Resumed + Interlocked.Increment(ref ran);
                options.OnCase?.Invoke(record.ToCase(plan), (double)finished / (Resumed + waiting.Length));
            }
        }
        catch (Exception thrown)
        {
            fault = ExceptionDispatchInfo.Capture(thrown);
        }
    }

    /// <summary>Null once there are none left, or the sweep is to stop.</summary>
    private int? TakeCase()
    {
        if (fault is not null || options.Cancellation.IsCancellationRequested) return null;
        int next = Interlocked.Increment(ref taken) - 1;
        return next < waiting.Length ? waiting[next] : null;
    }

    /// <summary>Null if it was interrupted.</summary>
    private CaseRecord? RunCase(Runner runner, int index)
    {
        var parameters = new double[plan.Axes.Count];
        for (int axis = 0; axis < parameters.Length; axis++)
            parameters[plan.Axes[axis].Parameter.Slot] = plan.Value(index, axis);

        bool isInBands = plan.IsInBands(index);
        double[] rows = isInBands ? new double[plan.SummarisedOutputs * plan.BandTimes.Length] : [];
        try
        {
            RunSettings settings = plan.Model.Settings(parameters) with { Rows = rows.Length > 0 ? bandRows : NoRows };
            RunResult run = runner.Run(settings, new RunOptions
            {
                Cancellation = options.Cancellation,
                TimeLimit = options.TimeLimit,
                KeepRows = false,
                OnRow = rows.Length > 0 ? BandRecorder(rows, settings.Start) : null,
            });
            if (run.Status == RunStatus.Interrupted) return null;

            string? problem = run.Problem is null ? null : WithoutFolder(run.Problem);
            return CaseRecord.Of(index, run, problem, OwnWarnings(run), rows);
        }
        catch (FlowsheetException refusal)
        {
            Diagnostic error = refusal.Errors[0];
            return CaseRecord.Failed(
                index,
                WithoutFolder($"{error.File}:{error.Line}:{error.Column}: {error.Message}"),
                []);
        }
    }

    /// <summary>A run's warnings begin with those of the file.</summary>
    private string[] OwnWarnings(RunResult run)
    {
        int ofFile = plan.Model.Warnings.Count;
        return run.Warnings.Count > ofFile
            ? [.. run.Warnings.Skip(ofFile).Take(MaxWarningsOfCase).Select(WithoutFolder)]
            : [];
    }

    /// <summary>So that a case reads the same wherever it was run from.</summary>
    private string WithoutFolder(string message)
    {
        string path = plan.Model.File.At.File;
        return message.StartsWith(path + ":", StringComparison.Ordinal)
            ? Path.GetFileName(path) + message[path.Length..]
            : message;
    }

    private RowHandler BandRecorder(double[] rows, double start)
    {
        Array.Fill(rows, double.NaN);
        double[] times = plan.BandTimes;
        double slack = SameRow * (times[1] - times[0]);
        int row = 0;
        return (time, outputs) =>
        {
            // A run that stops early adds a row that is at none of these times.
            bool isDue = row < times.Length && Math.Abs(plan.Model.Simulation.TimeUnit.ToSi(time) - times[row]) <= slack;
            if (!isDue) return;

            if (times[row] >= start)
            {
                for (int i = 0; i < plan.SummarisedOutputs; i++) rows[i * times.Length + row] = outputs[i];
            }

            row++;
        };
    }
}
