using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The keys of <c>run --json</c>.</summary>
internal static class RunJson
{
    public static void Write(JsonWriter json, FinishedRun run)
    {
        var result = run.Result;
        if (result.Problem is not null)
            json.Text("problem", result.Problem);
        WriteColumn(json, "time", run.Rows, RowStore.Time);
        json.Object("outputs");
        for (int i = 0; i < result.Outputs.Count; i++)
            WriteColumn(json, result.Outputs[i].Name, run.Rows, i);
        json.End();
        WriteSummary(json, result.Outputs);

        json.Array("events");
        for (int i = 0; i < result.Events.Count; i++)
            json.Object().Number("time", result.Events[i].Time).Text("name", result.Events[i].Name).End();
        json.End();

        json.Object("balance").Number("closure", result.Balance.Closure).Number("audit", result.Balance.Audit);
        WriteAccount(json, "plant", result.Balance.Plant);
        json.Object("units");
        foreach (var (name, lines) in result.Balance.Units)
            WriteAccount(json, name, lines);
        json.End().End();

        var solver = result.Solver;
        json.Object("solver").Number("states", solver.States).Number("steps", solver.Steps).Number("rejected", solver.Rejected)
            .Number("evaluations", solver.Evaluations).Number("jacobians", solver.Jacobians).Number("factorizations", solver.Factorizations)
            .Texts("methods", solver.Methods).Number("setup_seconds", solver.SetupSeconds).Number("seconds", run.Seconds).End();
    }

    /// <summary>The key <c>summary</c>.</summary>
    public static void WriteSummary(JsonWriter json, IReadOnlyList<Output> outputs)
    {
        json.Object("summary");
        foreach (var output in outputs)
        {
            json.Object(output.Name).Number("initial", output.Initial).Number("min", output.Min).Number("max", output.Max).Number("final", output.Final)
                .Number("mean", output.Mean).Number("time_of_min", output.TimeOfMin).Number("time_of_max", output.TimeOfMax).End();
        }

        json.End();
    }

    private static void WriteColumn(JsonWriter json, string name, RowStore rows, int column)
    {
        json.Array(name);
        for (int piece = 0; piece < rows.Pieces; piece++)
        {
            foreach (double value in rows.Read(column, piece))
                json.Number(null, value);
        }

        json.End();
    }

    private static void WriteAccount(JsonWriter json, string name, IReadOnlyList<BalanceLine> lines)
    {
        json.Object(name);
        for (int i = 0; i < lines.Count; i++)
        {
            var line = lines[i];
            json.Object(line.Quantity).Text("measure", line.Unit).Number("initial", line.Initial).Number("in", line.In).Number("out", line.Out)
                .Number("spilled", line.Spilled).Number("generated", line.Generated).Number("final", line.Final).Number("error", line.Error).End();
        }

        json.End();
    }
}
