using Flowsheet.Analysis;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The JSON and CSV of <c>steady</c>.</summary>
internal sealed class SteadyFiles(Plant plant, SteadyResult result, string method)
{
    public void WriteJson(JsonWriter json)
    {
        json.Text("method", method);
        if (result.Problem is { } problem) json.Text("problem", problem);
        if (result.Iterations is { } iterations) json.Number("iterations", iterations);
        if (result.Starts is { } starts) json.Number("starts", starts);
        json.Array("states");
        foreach (SteadyState state in result.States)
        {
            WriteOutputs(json.Object(), state.Outputs).Flag("stable", state.Spectrum.IsStable).Flag("all_eigenvalues", state.Spectrum.IsComplete);
            if (state.IsReached is { } isReached) json.Flag("reached", isReached);
            new SpectrumText(plant).WriteJson(json, "eigenvalues", state.Spectrum.Values.Select(each => each.Value));
            WriteTrace(json).End();
        }

        json.End();
        if (result.States.Count == 0) WriteTrace(json);
        if (result.Branch is not { } branch) return;
        json.Object("vary").Text("name", branch.Name).Text("unit", branch.Unit).End().Array("branch");
        for (int piece = 0; piece < branch.Pieces.Count; piece++)
            foreach (BranchPoint point in branch.Pieces[piece])
                WriteOutputs(json.Object().Number("parameter", point.Parameter), point.Outputs).Flag("stable", point.IsStable).Number("piece", piece).End();
        json.End().Numbers("folds", branch.Folds.Select(point => point.Parameter)).Numbers("hopf", branch.Hopf.Select(point => point.Parameter));
    }

    public void WriteTables(OutputFolder folder)
    {
        string[] outputs = [.. plant.Columns.Select(column => Figures.Titled(column.Name, column.Unit))];
        if (result.Branch is { } branch)
        {
            var csv = new CsvWriter(folder.Create("branch.csv"), [Figures.Titled(branch.Name, branch.Unit), .. outputs, "stable", "piece"]);
            for (int piece = 0; piece < branch.Pieces.Count; piece++)
                foreach (BranchPoint point in branch.Pieces[piece]) csv.Number(point.Parameter).Numbers(point.Outputs).Numbers(point.IsStable ? 1 : 0, piece).EndRow();
        }

        var states = new CsvWriter(folder.Create("states.csv"), [.. outputs, "stable"]);
        foreach (SteadyState state in result.States) states.Numbers(state.Outputs).Number(state.Spectrum.IsStable ? 1 : 0).EndRow();
        if (result.Trace is not { } trace) return;
        var iterates = new CsvWriter(folder.Create("trace.csv"), ["iteration", .. trace.Columns]);
        for (int i = 0; i < trace.Rows.Count; i++) iterates.Number(i).Numbers(trace.Rows[i]).EndRow();
    }

    private JsonWriter WriteOutputs(JsonWriter json, double[] outputs)
    {
        json.Object("outputs");
        for (int i = 0; i < outputs.Length; i++) json.Number(plant.Columns[i].Name, outputs[i]);
        return json.End();
    }

    private JsonWriter WriteTrace(JsonWriter json)
    {
        if (result.Trace is not { } trace) return json;
        json.Array("trace");
        foreach (double[] row in trace.Rows)
        {
            json.Object();
            for (int i = 0; i < row.Length; i++) json.Number(trace.Columns[i], row[i]);
            json.End();
        }

        return json.End();
    }
}
