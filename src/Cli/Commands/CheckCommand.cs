using Flowsheet.Cli.Parsing;
using Flowsheet.Cli.Reports.Diagrams;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private const int MostListed = 60;
    private static readonly Option Equations = new("--equations", null, "print the final system of equations");
    private static readonly Option Diagram = new("--diagram", "FILE", "draw the plant as .svg, .dot (Graphviz) or .mmd (Mermaid)");

    public override string Name => "check";

    public override string Summary => "read a plant without running it, and explain how it was understood";

    public override Option[] Options => [Option.Set, Equations, Diagram, .. Option.Simulation, Option.Json, Option.Verbose, Option.Log];

    public override string Example => "plant.yaml --equations --diagram plant.svg";

    public override ExitCode Execute(Invocation call)
    {
        string? diagram = call.OutputPath(Diagram);
        var draw = diagram is null ? null : DiagramFile.WriterFor(diagram);
        var plant = call.LoadPlant();

        // Before the analysis, because a picture helps most when the plant is wrongly joined.
        if (draw is not null)
        {
            OutputFolder.WriteFile(diagram!, to => draw(to, plant.Name, plant.Layout));
            call.Terminal.Tell("Wrote " + diagram);
        }

        var explanation = plant.Explain();
        var equations = call.Arguments.Has(Equations) ? explanation.Equations : null;
        call.WriteJson(plant, "done", explanation.Warnings, json => WriteJson(json, explanation, equations));
        if (!call.WantsJson)
            WriteText(call.Terminal, plant, explanation, equations);
        return call.Finish(ExitCode.Done, explanation.Warnings);
    }

    private static void WriteJson(JsonWriter json, Explanation explanation, IEnumerable<string>? equations)
    {
        json.Texts("states", explanation.States).Array("flows");
        foreach (var (stream, setBy) in explanation.Flows)
            json.Object().Text("stream", stream).Text("set_by", setBy).End();
        json.End().Texts("reductions", explanation.Reductions).Texts("loops", explanation.Loops).Array("recycles");
        foreach (var recycle in explanation.Recycles)
            json.Texts(null, recycle);
        json.End();
        if (equations is not null)
            json.Texts("equations", equations);
    }

    private static void WriteText(Terminal terminal, Plant plant, Explanation explanation, IEnumerable<string>? equations)
    {
        terminal.Say(Plain.Line(plant.Name), Ink.Heading);
        terminal.Say($"No errors: {Figures.Count(plant.Layout.Units.Count, "unit")}, {Figures.Count(plant.Layout.Streams.Count, "stream")}, "
            + $"{Figures.Count(explanation.States.Count, "state")} and {Figures.Count(plant.Columns.Count, "output")}.", Ink.Good);
        List(terminal, "States", explanation.States, state => [state]);
        List(terminal, "What sets each flow", explanation.Flows, flow => [flow.Stream, flow.SetBy]);
        List(terminal, "Differentiated", explanation.Reductions, sentence => [sentence]);
        List(terminal, "Solved together", explanation.Loops, sentence => [sentence]);
        List(terminal, "Recycles", explanation.Recycles, units => [Figures.Some(units, 12)]);
        if (equations is null)
            return;
        terminal.Say();
        terminal.Say("Equations", Ink.Heading);
        foreach (string equation in equations)
            terminal.Say("  " + equation);
    }

    private static void List<T>(Terminal terminal, string heading, IReadOnlyList<T> items, Func<T, string[]> cells)
    {
        if (items.Count == 0)
            return;
        terminal.Say();
        terminal.Say(heading, Ink.Heading);
        var table = new TextTable("<", "<");
        foreach (var item in items.Take(MostListed))
            table.Add(cells(item));
        table.Write(terminal.Out);
        if (items.Count > MostListed)
            terminal.Say($"  and {items.Count - MostListed:N0} more; --json lists them all", Ink.Faint);
    }
}
