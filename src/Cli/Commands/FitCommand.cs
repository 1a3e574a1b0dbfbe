using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports.Studies;
using Flowsheet.Studies.Fits;

namespace Flowsheet.Cli.Commands;

internal sealed class FitCommand : Command
{
    public override string Name => "fit";

    public override string Summary => "estimate parameters from measurements, with standard errors";

    public override Option[] Options => [Option.Set, Option.Method, Option.Rtol, Option.Atol, .. Option.Results];

    public override string Example => "plant.yaml --out results --open";

    public override ExitCode Execute(Invocation call)
    {
        var plant = call.LoadPlant();
        var plan = new FitPlan(plant);
        var folder = call.Folder;
        if (folder is not null && Path.GetFullPath(Path.Join(folder.Path, FitFiles.Csv)) == Path.GetFullPath(plan.Data.Path))
            throw new UsageException($"--out would replace the data, {plan.Data.Path}", "Choose another folder.");

        FitResult fit;
        try
        {
            fit = new Fitter(plan, call.Log, call.Terminal.Cancellation).Run();
        }
        catch (FitException failure)
        {
            call.WriteJson(plant, "failed", plan.Model.Warnings, json => json.Text("problem", failure.Message));
            return call.Finish(ExitCode.SolverFailed, plan.Model.Warnings, failure.Message);
        }

        var (status, code, problem) = fit switch
        {
            { HasConverged: false } =>
                ("failed", ExitCode.SolverFailed,
                    "The fit did not converge. These are the best values so far: start again from them, or estimate fewer parameters."),
            { Run.Status: RunStatus.Unbalanced } => ("unbalanced", ExitCode.Untrusted, fit.Run.Problem),
            { Run.Status: not RunStatus.Done } => ("failed", ExitCode.SolverFailed, fit.Run.Problem),
            _ => ("done", ExitCode.Done, null),
        };
        if (!call.WantsJson)
            FitText.Write(call.Terminal, plant, fit);
        call.WriteJson(plant, status, fit.Warnings, json => FitFiles.WriteJson(json, fit, problem));
        if (folder is not null)
        {
            FitFiles.WriteCsv(folder.Create(FitFiles.Csv), plant, fit);
            FitFiles.WriteEstimates(folder.Create("estimates.csv"), fit);
            Reports.RunCsv.WriteBalance(folder.Create("balance.csv"), fit.Run.Balance);
            FitReport.Make(plant, fit).Write(call);
        }

        return call.Finish(code, fit.Warnings, problem);
    }
}
