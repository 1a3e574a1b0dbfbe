using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

internal sealed class RunCommand : Command
{
    private static readonly Option Repeat = new("--repeat", "N", "integrate N times and report the least time");
    private static readonly Option TimeLimit =
        new("--time-limit", "TIME", "give up after this long on the clock, such as 30s or 5min, keeping the rows so far");
    private static readonly Option FromState =
        new("--from-state", "FILE", "carry on from a saved state, to the flowsheet's end");
    private static readonly Option SaveState =
        new("--save-state", "FILE", "save the state in which the run ends or is interrupted");

    public override string Name => "run";

    public override string Summary => "simulate a plant, and show its outputs, events and balance";

    public override Option[] Options =>
        [Option.Set, .. Option.Simulation, TimeLimit, Repeat, FromState, SaveState, .. Option.Results];

    public override string Example => "plant.yaml --set \"feed.flow=2 L/s\" --out results --open";

    public override ExitCode Execute(Invocation call)
    {
        int repeats = call.Arguments.Count(Repeat) ?? 1;
        TimeSpan? timeLimit = call.Arguments.Duration(TimeLimit);
        Plant plant = call.LoadPlant();
        PlantState? start = call.Arguments.Text(FromState) is { } path ? PlantState.Load(path) : null;
        OutputFolder? folder = call.OpenFolder();
        using StateDraft? stateDraft = DraftState(call, plant);

        bool reportsEveryOutput = call.WantsJson || folder is not null;
        int keptOutputs = reportsEveryOutput ? plant.Columns.Count : Math.Min(plant.Columns.Count, RunSummary.MaxOutputs);
        using var rows = new RowStore(keptOutputs, folder);

        FinishedRun run;
        using (ProgressBar progress = call.ShowProgress("Running"))
        {
            var runs = new RepeatedRun(call, plant, progress) { Repeats = repeats, TimeLimit = timeLimit, Start = start };
            RunResult result = runs.RunForResults(rows);
            run = new FinishedRun(plant, result, rows, runs.LeastSeconds(result, keptOutputs));
        }

        // The state goes last: if the results cannot be written, the same command makes them again.
        ExitCode code = Present(call, run);
        if (stateDraft is not null) call.Tell(stateDraft.Save(run.Result));
        return code;
    }

    private static StateDraft? DraftState(Invocation call, Plant plant)
    {
        if (call.OutputPath(SaveState) is not { } path) return null;

        string fullPath = Path.GetFullPath(path);
        string[] results = [RunCsv.ResultsFile, RunCsv.BalanceFile, Invocation.JsonFile, Invocation.PageFile];
        bool isResult = call.OpenFolder() is { } folder
            && Array.Exists(results, name => Path.GetFullPath(Path.Join(folder.Path, name)) == fullPath);
        if (isResult || plant.Files.Contains(fullPath))
        {
            string use = isResult ? "--out writes" : "the flowsheet reads";
            throw new UsageException($"{SaveState.Name} would replace {path}, which {use}", "Name another file.");
        }

        return new StateDraft(path);
    }

    private static ExitCode Present(Invocation call, FinishedRun run)
    {
        RunResult result = run.Result;
        var outcome = Outcome.Of(result.Status);
        call.Log?.Invoke($"{outcome.Status}: {run.Work}");

        if (!call.WantsJson) RunSummary.Write(call.Terminal, run);
        call.WriteJson(run.Plant, outcome, result.Warnings, json => RunJson.Write(json, run));
        if (call.OpenFolder() is { } folder)
        {
            RunCsv.WriteBalance(folder, result.Balance);
            call.WritePage(RunReport.Make(run));
        }

        return call.Finish(outcome, result.Warnings, result.Problem);
    }

    /// <summary>The runs of one command. The first gives the results, and any others only their time.</summary>
    private sealed class RepeatedRun(Invocation call, Plant plant, ProgressBar progress)
    {
        private int finished;

        public required int Repeats { get; init; }

        public required TimeSpan? TimeLimit { get; init; }

        public required PlantState? Start { get; init; }

        /// <summary>Rows go to the store, and to results.csv, as they are made.</summary>
        public RunResult RunForResults(RowStore rows)
        {
            OutputFolder? folder = call.OpenFolder();
            CsvWriter? csv = folder is null ? null : RunCsv.StartResults(folder, plant);
            void TakeRow(double time, ReadOnlySpan<double> outputs)
            {
                rows.Add(time, outputs);
                csv?.Number(time).Numbers(outputs).EndRow();
            }

            int summaryFrames = call.WantsJson ? 0 : RunSummary.Frames;
            return Run(TakeRow, call.Log, folder is null ? summaryFrames : RunReport.FramesFor(plant));
        }

        /// <summary>The other runs make and store the same rows, so that their times compare.</summary>
        public double LeastSeconds(RunResult first, int keptOutputs)
        {
            double least = first.Solver.Seconds;
            bool reachedEnd = first.Status is RunStatus.Done or RunStatus.Unbalanced;
            using var rows = new RowStore(keptOutputs, call.OpenFolder());
            while (reachedEnd && finished < Repeats)
            {
                rows.Clear();
                RunResult again = Run(rows.Add, log: null, frames: 0);
                if (again.Status != first.Status) break;
                least = Math.Min(least, again.Solver.Seconds);
            }

            return least;
        }

        private RunResult Run(RowHandler onRow, Action<string>? log, int frames)
        {
            RunResult result = plant.Run(new RunOptions
            {
                StartFrom = Start,
                KeepFinalState = finished == 0 && call.Arguments.Has(SaveState),
                Cancellation = call.Terminal.Cancellation,
                TimeLimit = TimeLimit,
                Progress = fraction => progress.Report((finished + fraction) / Repeats),
                Log = log,
                OnRow = onRow,
                KeepRows = false,
                Frames = frames,
            });
            finished++;
            return result;
        }
    }
}
