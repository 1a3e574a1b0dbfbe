using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

internal sealed class RunCommand : Command
{
    private static readonly Option Repeat = new("--repeat", "N", "integrate N times and report the least time");
    private static readonly Option TimeLimit = new("--time-limit", "TIME", "give up after this long on the clock, such as 30s or 5min, keeping the rows so far");

    public override string Name => "run";

    public override string Summary => "simulate a plant, and show its outputs, events and balance";

    public override Option[] Options => [Option.Set, .. Option.Simulation, TimeLimit, Repeat, .. Option.Results];

    public override string Example => "plant.yaml --set \"feed.flow=2 L/s\" --out results --open";

    public override ExitCode Execute(Invocation call)
    {
        int repeats = call.Arguments.Integer(Repeat, 1);
        var timeLimit = call.Arguments.Duration(TimeLimit);
        var plant = call.LoadPlant();
        var folder = call.Folder;
        int kept = call.WantsJson || folder is not null ? plant.Columns.Count : Math.Min(plant.Columns.Count, RunSummary.MostOutputs);
        using var rows = new RowStore(kept, folder);
        var csv = folder is null ? null : RunCsv.StartResults(folder.Create("results.csv"), plant);

        RunResult result;
        double seconds;
        using (var progress = call.Progress("Running"))
        {
            int round = 0;
            RunResult Run(RowHandler onRow, Action<string>? log, int frames) => plant.Run(new RunOptions
            {
                Cancellation = call.Terminal.Cancellation,
                TimeLimit = timeLimit,
                Progress = fraction => progress.Report((round + fraction) / repeats),
                Log = log,
                OnRow = onRow,
                KeepRows = false,
                Frames = frames,
            });

            result = Run(
                (time, outputs) =>
                {
                    rows.Add(time, outputs);
                    csv?.Number(time).Numbers(outputs).EndRow();
                },
                call.Log,
                folder is not null ? RunReport.FramesFor(plant) : call.WantsJson ? 0 : RunSummary.Frames);
            seconds = result.Solver.Seconds;

            // The first run gives the results. The others make and store the same rows, and give only their time.
            using var spare = new RowStore(kept, folder);
            for (round = 1; round < repeats && result.Status is RunStatus.Done or RunStatus.Unbalanced; round++)
            {
                spare.Clear();
                var again = Run(spare.Add, null, 0);
                if (again.Status != result.Status)
                    break;
                seconds = Math.Min(seconds, again.Solver.Seconds);
            }
        }

        var run = new FinishedRun(plant, result, rows, seconds);
        call.Log?.Invoke($"{run.Status}: {run.Work}");
        if (!call.WantsJson)
            RunSummary.Write(call.Terminal, run);
        call.WriteJson(plant, run.Status, result.Warnings, json => RunJson.Write(json, run));
        if (folder is not null)
        {
            RunCsv.WriteBalance(folder.Create("balance.csv"), result.Balance);
            RunReport.Make(run).Write(call);
        }

        return call.Finish(run.ExitCode, result.Warnings, result.Problem);
    }
}
