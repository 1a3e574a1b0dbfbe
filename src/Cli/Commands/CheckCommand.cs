using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports;
using Flowsheet.Cli.Reports.Diagrams;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private static readonly Option Equations = new("--equations", null, "print the final system of equations");
    private static readonly Option Diagram =
        new("--diagram", "FILE", "draw the plant as .svg, .dot (Graphviz) or .mmd (Mermaid)");

    public override string Name => "check";

    public override string Summary => "read a plant without running it, and explain how it was understood";

    public override Option[] Options =>
        [Option.Set, Equations, Diagram, .. Option.Simulation, Option.Json, Option.Verbose, Option.Log];

    public override string Example => "plant.yaml --equations --diagram plant.svg";

    public override ExitCode Execute(Invocation call)
    {
        string? diagramPath = call.OutputPath(Diagram);
        var draw = diagramPath is null ? null : DiagramFile.WriterFor(diagramPath);
        Plant plant = call.LoadPlant();

        // Before the analysis, because a picture helps most when the plant is wrongly joined.
        if (draw is not null)
        {
            OutputFolder.WriteFile(diagramPath!, to => draw(to, plant.Name, plant.Layout));
            call.Tell("Wrote " + diagramPath);
        }

        CheckResult result = plant.Check();
        var report = new CheckReport(plant, result, withEquations: call.Arguments.Has(Equations));
        if (!call.WantsJson) report.Summarise(call.Terminal);
        call.WriteJson(plant, Outcome.Done, result.Warnings, report.WriteJson);
        return call.Finish(Outcome.Done, result.Warnings);
    }
}
