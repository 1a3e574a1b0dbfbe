using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The keys of <c>run --json</c>.</summary>
internal static class RunJson
{
    public static void Write(JsonWriter json, FinishedRun run)
    {
        RunResult result = run.Result;
        if (result.Problem is not null) json.Text("problem", result.Problem);
        WriteRows(json, run);
        WriteSummary(json, result.Outputs);
        WriteEvents(json, result.Events);
        WriteBalance(json, result.Balance);
        WriteSolver(json, result.Solver, run.Seconds);
    }

    public static void WriteSummary(JsonWriter json, IReadOnlyList<Output> outputs)
    {
        json.Object("summary");
        foreach (Output output in outputs)
        {
            json.Object(output.Name)
                .Number("initial", output.Initial)
                .Number("min", output.Min)
                .Number("max", output.Max)
                .Number("final", output.Final)
                .Number("mean", output.Mean)
                .Number("time_of_min", output.TimeOfMin)
                .Number("time_of_max", output.TimeOfMax)
                .End();
        }

        json.End();
    }

    private static void WriteRows(JsonWriter json, FinishedRun run)
    {
        WriteColumn(json, "time", run.Rows, RowStore.Time);
        json.Object("outputs");
        for (int i = 0; i < run.Result.Outputs.Count; i++) WriteColumn(json, run.Result.Outputs[i].Name, run.Rows, i);
        json.End();
    }

    private static void WriteColumn(JsonWriter json, string name, RowStore rows, int column)
    {
        json.Array(name);
        for (int piece = 0; piece < rows.Pieces; piece++)
        {
            foreach (double value in rows.Read(column, piece)) json.Number(null, value);
        }

        json.End();
    }

    private static void WriteEvents(JsonWriter json, IReadOnlyList<RunEvent> events)
    {
        json.Array("events");
        for (int i = 0; i < events.Count; i++)
            json.Object().Number("time", events[i].Time).Text("name", events[i].Name).End();
        json.End();
    }

    private static void WriteBalance(JsonWriter json, BalanceReport balance)
    {
        json.Object("balance")
            .Number("closure", balance.Closure)
            .Number("audit", balance.Audit);
        WriteAccount(json, "plant", balance.Plant);

        json.Object("units");
        foreach (var (unit, lines) in balance.Units) WriteAccount(json, unit, lines);
        json.End().End();
    }

    private static void WriteAccount(JsonWriter json, string owner, IReadOnlyList<BalanceLine> lines)
    {
        json.Object(owner);
        for (int i = 0; i < lines.Count; i++)
        {
            BalanceLine line = lines[i];
            json.Object(line.Quantity)
                .Text("measure", line.Unit)
                .Number("initial", line.Initial)
                .Number("in", line.In)
                .Number("out", line.Out)
                .Number("spilled", line.Spilled)
                .Number("generated", line.Generated)
                .Number("final", line.Final)
                .Number("error", line.Error)
                .End();
        }

        json.End();
    }

    private static void WriteSolver(JsonWriter json, SolverReport solver, double seconds) => json.Object("solver")
        .Number("states", solver.States)
        .Number("steps", solver.Steps)
        .Number("rejected", solver.Rejected)
        .Number("evaluations", solver.Evaluations)
        .Number("jacobians", solver.Jacobians)
        .Number("factorizations", solver.Factorizations)
        .Texts("methods", solver.Methods)
        .Number("setup_seconds", solver.SetupSeconds)
        .Number("seconds", seconds)
        .End();
}
