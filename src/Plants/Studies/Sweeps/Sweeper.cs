using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Flowsheet.Running;
using Flowsheet.Solver.Running;

namespace Flowsheet.Studies.Sweeps;

/// <summary>What one process did of a sweep.</summary>
/// <param name="Ran">The cases that it ran.</param>
/// <param name="Resumed">Those of its share that were on disk already.</param>
/// <param name="Left">Those that an interruption left undone.</param>
/// <param name="Jobs">Its threads.</param>
/// <param name="Seconds">On the clock, from the start of its first case until its last was stored.</param>
internal sealed record SweepWork(int Ran, int Resumed, int Left, int Jobs, double Seconds);

/// <summary>Runs the cases that a store lacks. Each thread takes the next one, and a run owes nothing to the run before it.</summary>
internal sealed class Sweeper(SweepPlan plan, CaseStore store)
{
    private const int MostWarnings = 10;
    private const int StackBytes = 16 << 20;

    private static readonly RowTimes NoRows = new([]);

    private readonly RowTimes traceRows = new(plan.TraceTimes);
    private int[] waiting = [];
    private int taken;
    private int ran;
    private volatile ExceptionDispatchInfo? fault;

    public CancellationToken Cancellation { get; init; }

    /// <summary>For each case.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told each result and the fraction of the shard that is done, on any thread.</summary>
    public Action<CaseResult, double>? Progress { get; init; }

    public SweepWork Run(Shard shard, int jobs)
    {
        int share = shard.Cases(plan.Count).Count();
        waiting = [.. shard.Cases(plan.Count).Where(index => !store.Has(index))];
        long began = Stopwatch.GetTimestamp();
        Thread[] threads = [.. Enumerable.Range(0, Math.Min(jobs, waiting.Length)).Select(_ => new Thread(() => Work(share), StackBytes) { IsBackground = true })];
        foreach (Thread thread in threads) thread.Start();
        foreach (Thread thread in threads) thread.Join();
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        fault?.Throw();
        store.Flush();
        return new SweepWork(ran, share - waiting.Length, waiting.Length - ran, threads.Length, seconds);
    }

    private void Work(int share)
    {
        try
        {
            var runner = new Runner(plan.Model);
            while (fault is null && !Cancellation.IsCancellationRequested && Interlocked.Increment(ref taken) is var next && next <= waiting.Length)
            {
                if (RunCase(runner, waiting[next - 1]) is not { } result) return;
                store.Add(result);
                int done = share - waiting.Length + Interlocked.Increment(ref ran);
                Progress?.Invoke(result, (double)done / share);
            }
        }
        catch (Exception thrown)
        {
            fault = ExceptionDispatchInfo.Capture(thrown);
        }
    }

    /// <summary>Null if it was interrupted.</summary>
    private CaseResult? RunCase(Runner runner, int index)
    {
        var values = new double[plan.Axes.Count];
        for (int axis = 0; axis < values.Length; axis++) values[plan.Axes[axis].Knob.Slot] = plan.Value(index, axis);
        double[] trace = plan.IsTraced(index) ? new double[plan.Charted * plan.TraceTimes.Length] : [];
        try
        {
            RunSettings settings = plan.Model.Settings(values) with { Rows = trace.Length > 0 ? traceRows : NoRows };
            RowHandler? onRow = trace.Length > 0 ? Tracer(trace, settings.Start) : null;
            RunResult run = runner.Run(settings, new RunOptions { Cancellation = Cancellation, TimeLimit = TimeLimit, KeepRows = false, OnRow = onRow });
            int ofFile = plan.Model.Warnings.Count;
            string[] warnings = run.Warnings.Count > ofFile ? [.. run.Warnings.Skip(ofFile).Take(MostWarnings).Select(Portable)] : [];
            if (run.Status == RunStatus.Interrupted) return null;
            CaseResult result = CaseResult.Of(index, run, warnings, trace);
            return run.Problem is null ? result : result with { Problem = Portable(run.Problem) };
        }
        catch (FlowsheetException refusal)
        {
            Diagnostic error = refusal.Errors[0];
            return CaseResult.Failed(index, Portable($"{error.File}:{error.Line}:{error.Column}: {error.Message}"), []);
        }
    }

    /// <summary>Without the flowsheet's folder, so that a case reads the same wherever it was run from.</summary>
    private string Portable(string message)
    {
        string path = plan.Model.File.At.File;
        return message.StartsWith(path + ":", StringComparison.Ordinal) ? Path.GetFileName(path) + message[path.Length..] : message;
    }

    private RowHandler Tracer(double[] trace, double start)
    {
        Array.Fill(trace, double.NaN);
        double[] times = plan.TraceTimes;
        int row = 0;
        return (time, outputs) =>
        {
            // A run that stops early adds a row that is at none of these times.
            if (row == times.Length || Math.Abs(plan.Model.Simulation.TimeUnit.ToSi(time) - times[row]) > 1e-4 * (times[1] - times[0])) return;
            for (int i = 0; i < plan.Charted && times[row] >= start; i++) trace[i * times.Length + row] = outputs[i];
            row++;
        };
    }
}
