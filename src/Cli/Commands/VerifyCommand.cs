using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

internal sealed class VerifyCommand : Command
{
    private static readonly Option Accept =
        new("--accept", "NUMBER", "the error that is trusted, relative to each output's greatest size (1e-3)");
    private static readonly Option TimeLimit =
        new(
            "--time-limit",
            "TIME",
            "give up after this long on the clock for all its runs together, such as 30s or 5min");

    public override string Name => "verify";

    public override string Summary => "estimate the true error of a run, output by output";

    public override Option[] Options => [Option.Set, .. Option.Simulation, Accept, TimeLimit, .. Option.Results];

    public override string Example => "plant.yaml --rtol 1e-3 --accept 1e-4";

    public override ExitCode Execute(Invocation call)
    {
        double accept = call.Arguments.Positive(Accept) ?? new VerifyOptions().Accept;
        TimeSpan? timeLimit = call.Arguments.Duration(TimeLimit);
        Plant plant = call.LoadPlant();
        call.OpenFolder();

        VerifyResult Verify()
        {
            using ProgressBar progress = call.ShowProgress("Verifying");
            return plant.Verify(new VerifyOptions
            {
                Accept = accept,
                TimeLimit = timeLimit,
                Cancellation = call.Terminal.Cancellation,
                Progress = progress.Report,
                Log = call.Log,
            });
        }

        return call.Interruptibly(plant, () => Present(call, plant, Verify(), accept));
    }

    private static ExitCode Present(Invocation call, Plant plant, VerifyResult result, double accept)
    {
        Outcome outcome = result switch
        {
            { Run.Status: RunStatus.Failed } or { IsOutOfTime: true } => Outcome.Failed,
            { IsTrusted: true } => Outcome.Done,
            _ => Outcome.Untrusted,
        };
        var report = new VerifyReport(plant, result, accept);

        if (!call.WantsJson) report.Summarise(call.Terminal);
        call.WriteJson(plant, outcome, result.Warnings, report.WriteJson);
        if (call.OpenFolder() is { } folder)
        {
            report.WriteTables(folder);
            call.WritePage(report.Page());
        }

        return call.Finish(outcome, result.Warnings, report.ProblemWithAdvice);
    }
}
