using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;
using Flowsheet.Cli.Reports.Studies;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

internal sealed class FitCommand : Command
{
    public override string Name => "fit";

    public override string Summary => "estimate parameters from measurements, with standard errors";

    public override Option[] Options => [Option.Set, Option.Method, Option.Rtol, Option.Atol, .. Option.Results];

    public override string Example => "plant.yaml --out results --open";

    public override ExitCode Execute(Invocation call)
    {
        Plant plant = call.LoadPlant();
        OutputFolder? folder = call.OpenFolder();
        if (folder is not null) ProtectData(plant, folder);

        FitResult fit = plant.Fit(new FitOptions { Cancellation = call.Terminal.Cancellation, Log = call.Log });
        var outcome = Outcome.Of(fit.Status);
        if (fit.Run is not { } fittedRun)
        {
            call.WriteJson(plant, outcome, fit.Warnings, json => json.Text("problem", fit.Problem));
            return call.Finish(outcome, fit.Warnings, fit.Problem);
        }

        if (!call.WantsJson) FitText.Write(call.Terminal, plant, fit);
        call.WriteJson(plant, outcome, fit.Warnings, json => FitFiles.WriteJson(json, fit, fittedRun));
        if (folder is not null)
        {
            FitFiles.WriteResiduals(folder, plant, fit);
            FitFiles.WriteEstimates(folder, fit);
            RunCsv.WriteBalance(folder, fittedRun.Balance);
            call.WritePage(FitReport.Make(plant, fit, fittedRun));
        }

        return call.Finish(outcome, fit.Warnings, fit.Problem);
    }

    /// <summary>Measurements are often kept under the very name that the results get.</summary>
    private static void ProtectData(Plant plant, OutputFolder folder)
    {
        string results = Path.Join(folder.Path, RunCsv.ResultsFile);
        if (plant.Files.Contains(Path.GetFullPath(results)))
            throw new UsageException($"--out would replace the data, {results}", "Choose another folder.");
    }
}
