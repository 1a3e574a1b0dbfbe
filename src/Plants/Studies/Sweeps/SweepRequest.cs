using Flowsheet.Assembly;
using Flowsheet.Running;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// Does what <see cref="Plant.Sweep"/> is asked: finds the cases that are stored, runs the rest, and sums them up.
/// </summary>
internal static class SweepRequest
{
    public static SweepResult Answer(PlantSource source, PlantModel model, SweepOptions options)
    {
        Check(options);
        var plan = new SweepPlan(source, model);
        SweepShard shard = options.Shard ?? SweepShard.Whole;

        CaseFolder? folder = options.Folder is { } path ? new CaseFolder(path, Fingerprint.Of(source.Tree, model)) : null;
        if (options.Fresh) folder?.Clear();
        folder?.Claim();
        CaseStore store = folder is null ? CaseStore.Temporary(plan) : CaseStore.Open(folder, plan.Count, shard);

        var sweeper = new Sweeper(plan, store, shard, options);
        if (options.RunCases) sweeper.Run();
        return Summarise(plan, store, sweeper, folder);
    }

    private static void Check(SweepOptions options)
    {
        if (options.Jobs < 1)
        {
            throw new OptionException(
                nameof(options.Jobs),
                "must be at least 1",
                "By default it is one for each core.");
        }

        if (options.Folder is not null && string.IsNullOrWhiteSpace(options.Folder))
            throw new OptionException(nameof(options.Folder), "is empty", "Name a folder, or leave it out.");
    }

    private static SweepResult Summarise(SweepPlan plan, CaseStore store, Sweeper sweeper, CaseFolder? folder)
    {
        var statistics = new SweepStatistics(plan, store.Records());
        var (status, problem) = Outcome(plan, statistics, sweeper.Left);
        var shards = folder?.Files().Select(file => file.Shard).DistinctBy(shard => (shard.Index, shard.Count));
        return new SweepResult
        {
            Status = status,
            Problem = problem,
            Warnings = Warnings(plan, statistics, status),
            Parameters = plan.Axes.ConvertAll(Describe),
            Cases = store.Records().Select(record => record.ToCase(plan)),
            Outputs = [.. Enumerable.Range(0, plan.SummarisedOutputs).Select(statistics.Summarise)],
            BandTimes = Array.ConvertAll(plan.BandTimes, plan.Model.Simulation.TimeUnit.FromSi),
            BandCases = statistics.BandCases,
            Closure = statistics.Closure,
            Audit = statistics.Audit,
            Planned = plan.Count,
            Done = statistics.Done,
            Failed = statistics.Failed.Count,
            Unbalanced = statistics.Unbalanced.Count,
            Left = sweeper.Left,
            Ran = sweeper.Ran,
            Resumed = sweeper.Resumed,
            Jobs = sweeper.Jobs,
            Seconds = sweeper.Seconds,
            Shards = [.. shards ?? []],
        };
    }

    private static SweepParameter Describe(Axis axis) => new()
    {
        Name = axis.Parameter.Name,
        Unit = axis.Parameter.Unit.Text,
        Values = Array.ConvertAll(axis.Values, axis.Parameter.Reported),
        IsSampled = axis.IsSampled,
    };

    private static (RunStatus Status, string? Problem) Outcome(SweepPlan plan, SweepStatistics statistics, int left)
    {
        if (left > 0) return (RunStatus.Interrupted, $"Interrupted with {Cases(left)} to go.");
        if (statistics.Unbalanced.First is { } leaking)
        {
            return (
                RunStatus.Unbalanced,
                $"The balance does not close in {Cases(statistics.Unbalanced.Count)}. {Example(plan, leaking)}");
        }

        if (statistics.Done == 0 && statistics.Failed.First is { } failed)
            return (RunStatus.Failed, $"Every case failed. {Example(plan, failed)}");
        return (RunStatus.Done, null);
    }

    private static List<string> Warnings(SweepPlan plan, SweepStatistics statistics, RunStatus status)
    {
        List<string> warnings = [.. plan.Model.Warnings];
        if (status != RunStatus.Failed && statistics.Failed.First is { } failed)
            warnings.Add($"{Cases(statistics.Failed.Count)} failed, and the figures cover only the rest. "
                + $"{Example(plan, failed)}");
        if (statistics.Warned.First is { } warned)
            warnings.Add($"{Cases(statistics.Warned.Count)} gave warnings. "
                + $"In {plan.Describe(warned.Index)}: {warned.Warnings[0]}");
        return warnings;
    }

    private static string Example(SweepPlan plan, CaseRecord record) =>
        $"In {plan.Describe(record.Index)}: {record.Problem}";

    private static string Cases(int count) => count == 1 ? "1 case" : FormattableString.Invariant($"{count:N0} cases");
}
