using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;

namespace Flowsheet.Cli.Commands;

internal sealed class LinearizeCommand : Command
{
    private static readonly Option Inputs =
        new("--inputs", "A,B", "the parameters or UNIT.fields that are the inputs")
        {
            Property = nameof(LinearizeOptions.Inputs),
        };
    private static readonly Option At =
        new("--at", "TIME", "at this time along the run, such as \"1 h\", in place of the steady state")
        {
            Property = nameof(LinearizeOptions.At),
        };

    public override string Name => "linearize";

    public override string Summary => "give the linear model: A, B, C, D, eigenvalues, time constants and zeros";

    public override Option[] Options => [Option.Set, Inputs, At, .. Option.Simulation, .. Option.Results];

    public override string Example => "plant.yaml --inputs q1,q2 --out model";

    public override ExitCode Execute(Invocation call)
    {
        Plant plant = call.LoadPlant();
        call.OpenFolder();

        var options = new LinearizeOptions { At = call.Arguments.Text(At), Cancellation = call.Terminal.Cancellation };
        string inputs = call.Arguments.Text(Inputs) ?? "";
        foreach (string input in inputs.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            options.Inputs.Add(input);
        return call.Interruptibly(plant, () => Present(call, plant, plant.Linearize(options)));
    }

    private static ExitCode Present(Invocation call, Plant plant, LinearizeResult result)
    {
        Outcome outcome = result.Problem is null ? Outcome.Done : Outcome.Failed;
        var report = new LinearReport(plant, result);

        if (!call.WantsJson) report.Summarise(call.Terminal);
        call.WriteJson(plant, outcome, result.Warnings, report.WriteJson);
        if (call.OpenFolder() is { } folder)
        {
            report.WriteMatrices(folder);
            call.WritePage(report.Page());
        }

        return call.Finish(outcome, result.Warnings, report.Problem);
    }
}
