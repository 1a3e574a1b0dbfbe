using Flowsheet.Analysis;
using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;

namespace Flowsheet.Cli.Commands;

internal sealed class LinearizeCommand : Command
{
    private static readonly Option Inputs = new("--inputs", "A,B", "the parameters or UNIT.fields that are the inputs");
    private static readonly Option At = new("--at", "TIME", "at this time along the run, such as \"1 h\", in place of the steady state");

    public override string Name => "linearize";

    public override string Summary => "give the linear model: A, B, C, D, eigenvalues, time constants and zeros";

    public override Option[] Options => [Option.Set, Inputs, At, .. Option.Simulation, .. Option.Results];

    public override string Example => "plant.yaml --inputs q1,q2 --out model";

    public override ExitCode Execute(Invocation call)
    {
        string[] inputs = call.Arguments.Text(Inputs)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (inputs.Distinct().Count() < inputs.Length) throw new UsageException("--inputs names the same input twice", "Keep one of them.");
        var plant = call.LoadPlant();
        double? time = ReadTime(call.Arguments.Text(At), plant);
        var model = Analyses.WithInputs(plant, inputs, Inputs);
        var folder = call.Folder;
        return Analyses.Interruptibly(call, plant, cancellation =>
        {
            var result = new Linearization(model, inputs, time, cancellation);
            var report = new LinearReport(plant, result, time);
            if (!call.WantsJson) report.Summarise(call.Terminal);
            call.WriteJson(plant, result.Problem is null ? "done" : "failed", result.Warnings, report.WriteJson);
            if (folder is not null)
            {
                report.WriteMatrices(folder);
                report.Page().Write(call);
            }

            return call.Finish(result.Problem is null ? ExitCode.Done : ExitCode.SolverFailed, result.Warnings, result.Problem);
        });
    }

    private static double? ReadTime(string? text, Plant plant)
    {
        if (text is null) return null;
        double time = Linearization.ParseTime(plant.Model, text) ?? throw new UsageException($"--at needs a time with its unit, not '{text}'", $"For example: --at \"10 {plant.TimeUnit}\"");
        return time >= plant.Model.Settings().Start ? time : throw new UsageException($"--at {text} is before the start of the run", "Give a later time.");
    }
}
