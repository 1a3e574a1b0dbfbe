using Flowsheet.Analysis;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;

namespace Flowsheet.Cli.Commands;

internal sealed class VerifyCommand : Command
{
    private static readonly Option Accept = new("--accept", "NUMBER", "the error that is trusted, relative to each output's greatest size (1e-3)");

    public override string Name => "verify";

    public override string Summary => "estimate the true error of a run, output by output";

    public override Option[] Options => [Option.Set, .. Option.Simulation, Accept, .. Option.Results];

    public override string Example => "plant.yaml --rtol 1e-3 --accept 1e-4";

    public override ExitCode Execute(Invocation call)
    {
        double accept = call.Arguments.Positive(Accept, 1e-3);
        var plant = call.LoadPlant();
        var folder = call.Folder;
        return Analyses.Interruptibly(call, plant, cancellation =>
        {
            Verification result;
            using (var progress = call.Progress("Verifying"))
                result = new Verification(plant.Model, accept, progress.Report, call.Log, cancellation);
            var (code, status) = result.Run.Status == RunStatus.Failed ? (ExitCode.SolverFailed, "failed") : result.IsTrusted ? (ExitCode.Done, "done") : (ExitCode.Untrusted, "untrusted");
            var report = new VerifyReport(plant, result);
            if (!call.WantsJson) report.Summarise(call.Terminal);
            call.WriteJson(plant, status, result.Warnings, report.WriteJson);
            if (folder is not null)
            {
                report.WriteTables(folder);
                report.Page().Write(call);
            }

            return call.Finish(code, result.Warnings, result.Problem is null ? null : $"{result.Problem} {report.Advice}".TrimEnd());
        });
    }
}
