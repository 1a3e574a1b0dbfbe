using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports.Studies;
using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Cli.Commands;

internal sealed class SweepCommand : Command
{
    public static readonly Option Jobs = new("--jobs", "N", "run N cases at a time (one for each core)");
    public static readonly Option TimeLimit = new("--time-limit", "TIME", "count a case as failed once it has taken this long, such as 30s");
    public static readonly Option Part = new("--shard", "I/N", "run only every Nth case, from case I (0 to N-1), into the folder of --out");
    public static readonly Option Merge = new("--merge", null, "run nothing, and make the results from the shards in the folder of --out");
    public static readonly Option Slurm = new("--slurm", "N", "submit N shards as a Slurm job array, and a merge to follow them");
    public static readonly Option Sbatch = new("--sbatch", "OPTION", "pass an option to sbatch, written as --sbatch=--time=30; may be repeated") { Repeats = true };
    private static readonly Option Fresh = new("--fresh", null, "discard the cases in the folder of --out, where a sweep would otherwise resume");

    private const int MostJobs = 4096, MostShardsNamed = 40;

    public override string Name => "sweep";

    public override string Summary => "run the cases of the file's sweep, on every core or on a Slurm cluster";

    public override Option[] Options => [Option.Set, .. Option.Simulation, Jobs, TimeLimit, Fresh, Part, Merge, Slurm, Sbatch, .. Option.Results];

    public override string Example => "plant.yaml --out results --open";

    public override ExitCode Execute(Invocation call)
    {
        var arguments = call.Arguments;
        CheckOptions(arguments);
        int jobs = Math.Min(arguments.Integer(Jobs, Environment.ProcessorCount), MostJobs), shards = arguments.Integer(Slurm, 1);
        var timeLimit = arguments.Duration(TimeLimit);
        var shard = arguments.Text(Part) is { } text
            ? Shard.Parse(text) ?? throw new UsageException($"--shard needs I/N with I from 0 to N-1, not '{text}'", "The first of four is: --shard 0/4")
            : Shard.Whole;

        var plant = call.LoadPlant();
        var plan = new SweepPlan(plant);
        var cases = call.Folder is { } folder ? new CaseFolder(folder.Path, plant.Fingerprint) : null;
        if (arguments.Has(Fresh))
            cases!.Clear();
        if (arguments.Has(Slurm))
            return new SlurmSubmission(call, cases!, Math.Min(shards, plan.Count)).Submit(plant, plan.Count);
        if (arguments.Has(Merge))
            return MergeShards(call, plant, plan, cases!);

        using var store = cases is null ? CaseStore.Temporary(plan) : CaseStore.Open(cases, plan.Count, shard);
        SweepWork work;
        using (var progress = call.Progress("Sweeping"))
        {
            void Report(CaseResult result, double fraction)
            {
                progress.Report(fraction);
                call.Log?.Invoke($"case {result.Index} ({fraction * 100:0} %): {result.Problem ?? "done"}");
            }

            work = new Sweeper(plan, store) { Cancellation = call.Terminal.Cancellation, TimeLimit = timeLimit, Progress = Report }.Run(shard, jobs);
        }

        var sweep = new FinishedSweep(plant, plan, store, work);
        return arguments.Has(Part) ? EndShard(call, sweep, shard) : Present(call, sweep);
    }

    private static void CheckOptions(Arguments arguments)
    {
        Option[] ways = Array.FindAll([Part, Merge, Slurm], arguments.Has);
        if (ways.Length > 1 || (arguments.Has(Fresh) && ways is [var way] && way != Slurm))
            throw new UsageException($"{ways[0].Name} and {(ways.Length > 1 ? ways[1] : Fresh).Name} cannot be used together", "Keep one of them.");
        if (Array.Find([Part, Merge, Slurm, Fresh], arguments.Has) is { } option && !arguments.Has(Option.Out))
            throw new UsageException($"{option.Name} needs the folder that holds the cases", "Add --out DIR.");
        if (arguments.Has(Sbatch) && !arguments.Has(Slurm))
            throw new UsageException("--sbatch has no effect without --slurm", "Add --slurm N, with N the number of shards.");
        if (arguments.Has(Option.Open) && (arguments.Has(Part) || arguments.Has(Slurm)))
            throw new UsageException("--open has no report to open until the shards are merged", "Use it with --merge.");
    }

    private static ExitCode MergeShards(Invocation call, Plant plant, SweepPlan plan, CaseFolder cases)
    {
        if (cases.Shards() is not { Count: > 0 } found)
            throw new UsageException($"no shard has written its cases in '{cases.Path}'", "Run each with --shard I/N and the same --out.");
        using var store = CaseStore.Open(cases, plan.Count, own: null);
        int of = found.Max(shard => shard.Of);
        int[] lacking = [.. Enumerable.Range(0, plan.Count).Where(index => !store.Has(index))];
        if (lacking.Length == 0)
            return Present(call, new FinishedSweep(plant, plan, store, new SweepWork(0, plan.Count, 0, 0, 0)));

        string[] gaps = [.. lacking.CountBy(index => index % of).OrderBy(gap => gap.Key).Select(gap =>
            new Shard(gap.Key, of) is var shard && found.Contains(shard) ? $"shard {shard} lacks {Figures.Count(gap.Value, "case")}" : $"shard {shard} is missing")];
        throw new UsageException(
            "cannot merge: " + Figures.Some(gaps, MostShardsNamed),
            "Run those again with --shard, or finish the sweep here by leaving out --merge. Finished cases are kept.");
    }

    // Shards share the folder, so they leave its result files to the merge.
    private static ExitCode EndShard(Invocation call, FinishedSweep sweep, Shard shard)
    {
        if (call.WantsJson)
            call.WriteJson(sweep.Plant, sweep.Status, sweep.Warnings, json => SweepFiles.WriteJson(json.Text("shard", shard.ToString()), sweep), toFile: false);
        else
            call.Terminal.Say($"Shard {shard}: {sweep.Tally}. {sweep.Effort}");
        return call.Finish(sweep.ExitCode, sweep.Warnings, sweep.Problem(canResume: true));
    }

    private static ExitCode Present(Invocation call, FinishedSweep sweep)
    {
        if (!call.WantsJson)
            SweepText.Write(call.Terminal, sweep);
        call.WriteJson(sweep.Plant, sweep.Status, sweep.Warnings, json => SweepFiles.WriteJson(json, sweep));
        if (call.Folder is { } folder)
        {
            SweepFiles.WriteCsv(folder.Create("results.csv"), sweep);
            SweepReport.Make(sweep).Write(call);
        }

        return call.Finish(sweep.ExitCode, sweep.Warnings, sweep.Problem(canResume: call.Folder is not null));
    }
}
