using System.Globalization;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports.Studies;
using Flowsheet.Cli.Slurm;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

internal sealed class SweepCommand : Command
{
    private const int MaxShardsNamed = 40;

    private static readonly Option Jobs = new("--jobs", "N", "run N cases at a time (one for each core)");
    private static readonly Option TimeLimit =
        new("--time-limit", "TIME", "count a case as failed once it has taken this long, such as 30s");
    private static readonly Option Fresh =
        new("--fresh", null, "discard the cases in the folder of --out, where a sweep would otherwise resume");
    private static readonly Option Shard =
        new("--shard", "I/N", "run only every Nth case, from case I (0 to N-1), into the folder of --out");
    private static readonly Option Merge =
        new("--merge", null, "run nothing, and make the results from the shards in the folder of --out");
    private static readonly Option Slurm =
        new("--slurm", "N", "submit N shards as a Slurm job array, and a merge to follow them");
    private static readonly Option ForSbatch =
        new("--sbatch", "OPTION", "pass an option to sbatch, written as --sbatch=--time=30; may be repeated")
        {
            Repeats = true,
        };

    public override string Name => "sweep";

    public override string Summary => "run the cases of the file's sweep, on every core or on a Slurm cluster";

    public override Option[] Options =>
        [Option.Set, .. Option.Simulation, Jobs, TimeLimit, Fresh, Shard, Merge, Slurm, ForSbatch, .. Option.Results];

    public override string Example => "plant.yaml --out results --open";

    public override ExitCode Execute(Invocation call)
    {
        Arguments arguments = call.Arguments;
        CheckCombination(arguments);
        int jobs = arguments.Count(Jobs) ?? Environment.ProcessorCount;
        int? slurmShards = arguments.Count(Slurm);
        TimeSpan? timeLimit = arguments.Duration(TimeLimit);
        SweepShard? shard = arguments.Text(Shard) is { } text ? ReadShard(text) : null;

        Plant plant = call.LoadPlant();
        string? cases = call.OpenFolder() is { } folder ? Path.Join(folder.Path, "cases") : null;
        bool runsHere = slurmShards is null && !arguments.Has(Merge);
        SweepResult result;
        using (ProgressBar progress = call.ShowProgress("Sweeping"))
        {
            result = Sweep(plant, new SweepOptions
            {
                Jobs = jobs,
                TimeLimit = timeLimit,
                Folder = cases,
                Fresh = arguments.Has(Fresh),
                Shard = shard,
                RunCases = runsHere,
                Cancellation = runsHere ? call.Terminal.Cancellation : default,
                OnCase = (one, fraction) =>
                {
                    progress.Report(fraction);
                    call.Log?.Invoke($"case {one.Index} ({fraction * 100:0} %): {one.Problem ?? "done"}");
                },
            });
        }

        if (slurmShards is { } shards) return Submit(call, plant, result, cases!, Math.Min(shards, result.Planned));
        if (arguments.Has(Merge)) RequireEveryCase(result, cases!);

        var sweep = new FinishedSweep(plant, result, canResume: cases is not null);
        return shard is null ? Present(call, sweep) : PresentShard(call, sweep, shard);
    }

    private static void CheckCombination(Arguments arguments)
    {
        static UsageException Conflict(Option one, Option other) =>
            new($"{one.Name} and {other.Name} cannot be used together", "Keep one of them.");

        Option[] modes = Array.FindAll([Shard, Merge, Slurm], arguments.Has);
        if (modes is [var first, var second, ..]) throw Conflict(first, second);
        if (modes is [var mode] && mode != Slurm && arguments.Has(Fresh)) throw Conflict(mode, Fresh);
        if (Array.Find([Shard, Merge, Slurm, Fresh], arguments.Has) is { } option && !arguments.Has(Option.Out))
            throw new UsageException($"{option.Name} needs the folder that holds the cases", "Add --out DIR.");
        if (arguments.Has(ForSbatch) && !arguments.Has(Slurm))
        {
            throw new UsageException(
                "--sbatch has no effect without --slurm",
                "Add --slurm N, with N the number of shards.");
        }

        if (arguments.Has(Option.Open) && (arguments.Has(Shard) || arguments.Has(Slurm)))
            throw new UsageException("--open has no report to open until the shards are merged", "Use it with --merge.");
    }

    private static SweepShard ReadShard(string text)
    {
        static int? Whole(string digits) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int n) ? n : null;

        if (Array.ConvertAll(text.Split('/'), Whole) is [{ } index, { } count] && index < count)
            return new SweepShard(index, count);
        throw new UsageException(
            $"--shard needs I/N with I from 0 to N-1, not '{text}'",
            "The first of four is: --shard 0/4");
    }

    private static SweepResult Sweep(Plant plant, SweepOptions options)
    {
        try
        {
            return plant.Sweep(options);
        }
        catch (OptionException refusal) when (refusal.ParamName == nameof(SweepOptions.Folder))
        {
            throw new UsageException(
                $"'{options.Folder}' {refusal.Reason}", $"{refusal.Fix} Or add --fresh to discard them and start again.");
        }
    }

    private static void RequireEveryCase(SweepResult result, string cases)
    {
        if (result.Shards.Count == 0)
        {
            throw new UsageException(
                $"no shard has written its cases in '{cases}'",
                "Run each with --shard I/N and the same --out.");
        }

        if (result.Left == 0) return;

        int count = result.Shards.Max(shard => shard.Count);
        string DescribeGap(int index, int lacking)
        {
            bool hasBegun = result.Shards.Any(shard => shard.Index == index && shard.Count == count);
            return hasBegun
                ? $"shard {index}/{count} lacks {Figures.Count(lacking, "case")}"
                : $"shard {index}/{count} is missing";
        }

        string[] gaps = [.. Enumerable.Range(0, result.Planned)
            .Except(result.Cases.Select(one => one.Index))
            .CountBy(index => index % count)
            .OrderBy(gap => gap.Key)
            .Select(gap => DescribeGap(gap.Key, gap.Value))];
        throw new UsageException(
            "cannot merge: " + Figures.Some(gaps, MaxShardsNamed),
            "Run those again with --shard, or finish the sweep here by leaving out --merge. Finished cases are kept.");
    }

    private static ExitCode Submit(Invocation call, Plant plant, SweepResult soFar, string cases, int shards)
    {
        Arguments arguments = call.Arguments;
        string results = call.OpenFolder()!.Path;
        List<string> sweep = ["sweep", Path.GetFullPath(call.FlowsheetPath), "--out=" + Path.GetFullPath(results)];
        foreach (Option option in (Option[])[Option.Set, .. Option.Simulation, TimeLimit])
            sweep.AddRange(arguments.All(option).Select(value => $"{option.Name}={value}"));
        if (arguments.Has(Option.Verbose)) sweep.Add(Option.Verbose.Name);

        var submission = new SlurmSubmission(sweep, cases, new Sbatch(call.Tell, call.Log));
        var (array, merge) = submission.Submit(
            shards,
            arguments.Count(Jobs),
            new SbatchOptions(arguments.All(ForSbatch)));

        if (call.WantsJson)
        {
            Invocation.WriteJson(call.Terminal.Out, plant, Outcome.Submitted, soFar.Warnings, json => json
                .Number("shards", shards)
                .Text("array_job", array.Id)
                .Text("merge_job", merge.Id)
                .Text("cluster", array.Cluster));
        }
        else
        {
            string work = $"{Figures.Count(soFar.Planned, "case")} in {Figures.Count(shards, "shard")}";
            string watch =
                $"squeue {(array.Cluster is null ? "" : $"--clusters {array.Cluster} ")}--jobs {array.Id},{merge.Id}";
            call.Terminal.Say($"Submitted {work} as job {array.Id}, and their merge as job {merge.Id}.");
            call.Terminal.Say(
                $"The results will be in {results}, and the jobs' logs in {cases}. To watch: {watch}",
                Ink.Faint);
        }

        return call.Finish(Outcome.Submitted, soFar.Warnings);
    }

    /// <summary>Shards share the folder, so they leave its result files to the merge.</summary>
    private static ExitCode PresentShard(Invocation call, FinishedSweep sweep, SweepShard shard)
    {
        if (call.WantsJson)
        {
            Invocation.WriteJson(call.Terminal.Out, sweep.Plant, sweep.Outcome, sweep.Result.Warnings, json =>
                SweepFiles.WriteJson(json.Text("shard", shard.ToString()), sweep));
        }
        else
        {
            call.Terminal.Say($"Shard {shard}: {sweep.Tally}. {sweep.Effort}");
        }

        return call.Finish(sweep.Outcome, sweep.Result.Warnings, sweep.Problem);
    }

    private static ExitCode Present(Invocation call, FinishedSweep sweep)
    {
        if (!call.WantsJson) SweepText.Write(call.Terminal, sweep);
        call.WriteJson(sweep.Plant, sweep.Outcome, sweep.Result.Warnings, json => SweepFiles.WriteJson(json, sweep));
        if (call.OpenFolder() is { } folder)
        {
            SweepFiles.WriteCsv(folder, sweep);
            call.WritePage(SweepReport.Make(sweep));
        }

        return call.Finish(sweep.Outcome, sweep.Result.Warnings, sweep.Problem);
    }
}
