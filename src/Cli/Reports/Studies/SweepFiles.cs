using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The JSON and results.csv of a sweep. Both are written a case at a time.</summary>
internal static class SweepFiles
{
    private static readonly int[] Percents = [5, 25, 50, 75, 95];

    public static void WriteJson(JsonWriter json, FinishedSweep sweep)
    {
        SweepResult result = sweep.Result;
        json.Object("parameter_measures");
        foreach (SweepParameter parameter in result.Parameters) json.Text(parameter.Name, parameter.Unit);
        json.End();

        json.Array("cases");
        foreach (SweepCase one in result.Cases) WriteCase(json, one, result.Parameters);
        json.End();

        json.Object("counts")
            .Number("planned", result.Planned)
            .Number("done", result.Done)
            .Number("failed", result.Failed)
            .Number("unbalanced", result.Unbalanced)
            .End();
        WriteStatistics(json, sweep);
        json.Object("work")
            .Number("ran", result.Ran)
            .Number("resumed", result.Resumed)
            .Number("jobs", result.Jobs)
            .Number("seconds", result.Seconds)
            .End();
    }

    public static void WriteCsv(OutputFolder folder, FinishedSweep sweep)
    {
        IEnumerable<string> figures = sweep.Plant.Columns.SelectMany(
            column => FigureTitles(column, sweep.Plant.TimeUnit));
        string[] header = ["case", .. sweep.ParameterTitles, "status", .. figures, "closure", "audit", "problem"];
        var csv = new CsvWriter(
            folder.Create(RunCsv.ResultsFile),
            header,
            sweep.NotDone.Select(one => one.Problem ?? ""));
        foreach (SweepCase one in sweep.Result.Cases)
        {
            csv.Numbers([one.Index, .. one.Parameters]).Text(Outcome.Of(one.Status).Status);
            foreach (Output output in one.Outputs)
            {
                csv.Numbers(
                    output.Initial,
                    output.Min,
                    output.Max,
                    output.Final,
                    output.Mean,
                    output.TimeOfMin,
                    output.TimeOfMax);
            }

            csv.Numbers(one.Closure, one.Audit).Text(one.Problem ?? "").EndRow();
        }
    }

    private static IEnumerable<string> FigureTitles(OutputColumn column, string timeUnit)
    {
        foreach (string figure in (string[])["initial", "min", "max", "final", "mean"])
            yield return Figures.Titled($"{column.Name} {figure}", column.Unit);
        yield return Figures.Titled($"{column.Name} time_of_min", timeUnit);
        yield return Figures.Titled($"{column.Name} time_of_max", timeUnit);
    }

    private static void WriteCase(JsonWriter json, SweepCase one, IReadOnlyList<SweepParameter> parameters)
    {
        json.Object().Number("case", one.Index);
        WriteByParameter(json, "parameters", parameters, one.Parameters);
        json.Text("status", Outcome.Of(one.Status).Status);
        if (one.Problem is not null) json.Text("problem", one.Problem);
        if (one.Warnings.Count > 0) json.Texts("warnings", one.Warnings);
        RunJson.WriteSummary(json, one.Outputs);
        json.Object("balance").Number("closure", one.Closure).Number("audit", one.Audit).End();
        json.End();
    }

    private static void WriteStatistics(JsonWriter json, FinishedSweep sweep)
    {
        json.Object("statistics");
        foreach (var figures in sweep.Spreads.GroupBy(figure => figure.Column))
        {
            json.Object(figures.Key.Name);
            foreach (var (_, figure, spread) in figures)
            {
                json.Object(figure).Number("min", spread.Percentile(0)).Number("max", spread.Percentile(100));
                foreach (int percent in Percents) json.Number($"p{percent}", spread.Percentile(percent));
                WriteByParameter(json, "variance_shares", sweep.Result.Parameters, spread.VarianceShares);
                json.End();
            }

            json.End();
        }

        json.End();
    }

    private static void WriteByParameter(
        JsonWriter json,
        string key,
        IReadOnlyList<SweepParameter> parameters,
        IReadOnlyList<double> values)
    {
        json.Object(key);
        for (int i = 0; i < values.Count; i++) json.Number(parameters[i].Name, values[i]);
        json.End();
    }
}
