using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The summary and JSON of <c>check</c>.</summary>
internal sealed class CheckReport(Plant plant, CheckResult result, bool withEquations)
{
    private const int MaxListed = 60;
    private const int MaxUnitsOfRecycle = 12;

    public void Summarise(Terminal terminal)
    {
        string units = Figures.Count(plant.Layout.Units.Count, "unit");
        string streams = Figures.Count(plant.Layout.Streams.Count, "stream");
        string states = Figures.Count(result.States.Count, "state");
        string outputs = Figures.Count(plant.Columns.Count, "output");
        terminal.Title(plant.Name);
        terminal.Say($"No errors: {units}, {streams}, {states} and {outputs}.", Ink.Good);

        List(terminal, "States", result.States, state => [state]);
        List(terminal, "What sets each flow", result.Flows, flow => [flow.Stream, flow.SetBy]);
        List(terminal, "Pressures", result.Pressures, sentence => [sentence]);
        List(terminal, "Differentiated", result.Reductions, sentence => [sentence]);
        List(terminal, "Solved together", result.Loops, sentence => [sentence]);
        List(terminal, "Recycles", result.Recycles, recycle => [Figures.Some(recycle, MaxUnitsOfRecycle)]);
        if (!withEquations) return;

        terminal.Heading("Equations");
        foreach (string equation in result.Equations) terminal.Say("  " + equation);
    }

    public void WriteJson(JsonWriter json)
    {
        json.Texts("states", result.States);

        json.Array("flows");
        foreach (var (stream, setBy) in result.Flows) json.Object().Text("stream", stream).Text("set_by", setBy).End();
        json.End();

        json.Texts("pressures", result.Pressures);
        json.Texts("reductions", result.Reductions);
        json.Texts("loops", result.Loops);

        json.Array("recycles");
        foreach (var recycle in result.Recycles) json.Texts(null, recycle);
        json.End();

        if (withEquations) json.Texts("equations", result.Equations);
    }

    private static void List<T>(Terminal terminal, string heading, IReadOnlyList<T> items, Func<T, string[]> cells)
    {
        var table = new TextTable("<", "<");
        foreach (T item in items.Take(MaxListed)) table.Add(cells(item));
        terminal.Show(heading, table);
        if (items.Count > MaxListed) terminal.Note($"and {items.Count - MaxListed:N0} more; --json lists them all");
    }
}
