using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The JSON and CSV of <c>steady</c>.</summary>
internal sealed class SteadyFiles(Plant plant, SteadyResult result)
{
    public void WriteJson(JsonWriter json)
    {
        json.Text("method", result.Method);
        if (result.Problem is { } problem) json.Text("problem", problem);
        if (result.Iterations is { } iterations) json.Number("iterations", iterations);
        if (result.Starts is { } starts) json.Number("starts", starts);

        json.Array("states");
        foreach (SteadyState state in result.States) WriteState(json, state);
        json.End();

        if (result.States.Count == 0) WriteIterates(json);
        if (result.Branch is { } branch) WriteBranch(json, branch);
    }

    public void WriteTables(OutputFolder folder)
    {
        if (result.Branch is { } branch) WriteBranch(folder, branch);

        var states = new CsvWriter(folder.Create("states.csv"), [.. plant.OutputTitles(), "stable"]);
        foreach (SteadyState state in result.States)
            states.Numbers([.. state.Outputs, state.Stability.IsStable ? 1 : 0]).EndRow();

        if (result.Iterates is not { } iterates) return;
        var trace = new CsvWriter(folder.Create("trace.csv"), ["iteration", .. result.IterateNames]);
        for (int i = 0; i < iterates.Count; i++) trace.Numbers([i, .. iterates[i]]).EndRow();
    }

    private void WriteState(JsonWriter json, SteadyState state)
    {
        json.Object();
        WriteOutputs(json, state.Outputs);
        json.Flag("stable", state.Stability.IsStable).Flag("all_eigenvalues", state.Stability.IsComplete);
        if (state.IsReached is { } isReached) json.Flag("reached", isReached);
        json.Complexes("eigenvalues", state.Stability.Eigenvalues);
        WriteIterates(json);
        json.End();
    }

    private void WriteBranch(JsonWriter json, SteadyBranch branch)
    {
        json.Object("vary").Text("name", branch.Name).Text("unit", branch.Unit).End();

        json.Array("branch");
        foreach (var (curve, points) in branch.Curves.Index())
        {
            foreach (BranchPoint point in points)
            {
                json.Object().Number("parameter", point.Parameter);
                WriteOutputs(json, point.Outputs);
                json.Flag("stable", point.IsStable).Number("piece", curve).End();
            }
        }

        json.End();
        json.Numbers("folds", branch.Folds.Select(point => point.Parameter));
        json.Numbers("hopf", branch.HopfPoints.Select(point => point.Parameter));
    }

    private void WriteBranch(OutputFolder folder, SteadyBranch branch)
    {
        string[] header = [Figures.Titled(branch.Name, branch.Unit), .. plant.OutputTitles(), "stable", "piece"];
        var csv = new CsvWriter(folder.Create("branch.csv"), header);
        foreach (var (curve, points) in branch.Curves.Index())
        {
            foreach (BranchPoint point in points)
                csv.Numbers([point.Parameter, .. point.Outputs, point.IsStable ? 1 : 0, curve]).EndRow();
        }
    }

    private void WriteOutputs(JsonWriter json, IReadOnlyList<double> outputs)
    {
        json.Object("outputs");
        for (int i = 0; i < outputs.Count; i++) json.Number(plant.Columns[i].Name, outputs[i]);
        json.End();
    }

    private void WriteIterates(JsonWriter json)
    {
        if (result.Iterates is not { } iterates) return;
        json.Array("trace");
        foreach (IReadOnlyList<double> iterate in iterates)
        {
            json.Object();
            for (int i = 0; i < iterate.Count; i++) json.Number(result.IterateNames[i], iterate[i]);
            json.End();
        }

        json.End();
    }
}
