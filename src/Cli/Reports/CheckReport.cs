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
        foreach (TableReport table in result.Tables) Summarise(terminal, table);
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

        json.Array("tables");
        foreach (TableReport table in result.Tables) WriteJson(json, table);
        json.End();

        if (withEquations) json.Texts("equations", result.Equations);
    }

    private void Summarise(Terminal terminal, TableReport table)
    {
        terminal.Heading(Plain.Line($"Table {table.Name}, from {table.File}"));
        if (table.Origin is { } origin) terminal.Say($"  t = 0 is {origin}.");
        foreach (string note in table.Notes) terminal.Paragraph(note, indent: "  ");
        if (table.Columns.Count == 0)
        {
            terminal.Say("  None of its columns is used.");
            return;
        }

        string Timed(string heading) => Figures.Titled(heading, plant.TimeUnit);
        var columns = new TextTable(
            "<column", "<unit", "<time column", Timed("from"), Timed("to"), "values", "gaps", Timed("longest interval"));
        foreach (TableColumnReport column in table.Columns.Take(MaxListed))
        {
            columns.Add(
                column.Name,
                column.Unit,
                column.TimeColumn,
                Figures.Short(column.From),
                Figures.Short(column.To),
                $"{column.Values:N0}",
                $"{column.Gaps:N0}",
                Figures.Short(column.LongestInterval));
        }

        columns.Write(terminal.Out);
        NoteLeftOut(terminal, table.Columns.Count);
    }

    private static void WriteJson(JsonWriter json, TableReport table)
    {
        json.Object()
            .Text("name", table.Name)
            .Text("file", table.File)
            .Text("origin", table.Origin)
            .Texts("notes", table.Notes)
            .Array("columns");
        foreach (TableColumnReport column in table.Columns)
        {
            json.Object()
                .Text("name", column.Name)
                .Text("measure", column.Unit)
                .Text("time_column", column.TimeColumn)
                .Number("from", column.From)
                .Number("to", column.To)
                .Number("values", column.Values)
                .Number("gaps", column.Gaps)
                .Number("longest_interval", column.LongestInterval)
                .End();
        }

        json.End().End();
    }

    private static void NoteLeftOut(Terminal terminal, int count)
    {
        if (count > MaxListed) terminal.Note($"and {count - MaxListed:N0} more; --json lists them all");
    }

    private static void List<T>(Terminal terminal, string heading, IReadOnlyList<T> items, Func<T, string[]> cells)
    {
        var table = new TextTable("<", "<");
        foreach (T item in items.Take(MaxListed)) table.Add(cells(item));
        terminal.Show(heading, table);
        NoteLeftOut(terminal, items.Count);
    }
}
