using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Fits;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The JSON and the CSV files of a fit.</summary>
internal static class FitFiles
{
    public const string Csv = "results.csv";

    public static void WriteJson(JsonWriter json, FitResult fit, string? problem)
    {
        if (problem is not null)
            json.Text("problem", problem);
        json.Object("estimates");
        foreach (var estimate in fit.Estimates)
        {
            json.Object(estimate.Name).Number("value", estimate.Value).Number("standard_error", estimate.StandardError).Text("measure", estimate.Unit)
                .Number("start", estimate.Start).Numbers("interval", [estimate.Value - fit.Margin(estimate), estimate.Value + fit.Margin(estimate)])
                .Text("bound", estimate.Bound).End();
        }

        json.End().Number("residual_sum_of_squares", fit.SumOfSquares).Number("degrees_of_freedom", fit.Uncertainty.DegreesOfFreedom)
            .Number("residual_standard_deviation", fit.Uncertainty.ResidualDeviation).Array("correlation");
        foreach (double[] row in fit.Uncertainty.Correlation)
            json.Numbers(null, row);
        json.End().Flag("identifiable", fit.IsDetermined).Object("data");
        foreach (var series in fit.Series)
            json.Object(series.Name).Numbers("time", series.Times).Numbers("measured", series.Measured).Numbers("fitted", series.Fitted).End();
        json.End().Object("balance").Number("closure", fit.Run.Balance.Closure).Number("audit", fit.Run.Balance.Audit).End();
        json.Object("work").Text("derivatives", fit.WhyDifferences is null ? "sensitivities" : "differences").Text("reason", fit.WhyDifferences)
            .Number("iterations", fit.Iterations).Number("runs", fit.Runs).Number("starts", fit.Starts).Number("rtol", fit.Run.Solver.RelativeTolerance).End();
    }

    public static void WriteCsv(TextWriter to, Plant plant, FitResult fit)
    {
        var csv = new CsvWriter(
            to, [Figures.Titled("time", plant.TimeUnit), "output", "measure", "measured", "fitted", "residual", "weight"],
                fit.Series.Select(series => series.Name + series.Unit));
        foreach (var series in fit.Series)
        {
            for (int i = 0; i < series.Times.Length; i++)
                csv.Number(series.Times[i]).Text(series.Name).Text(series.Unit)
                    .Numbers(series.Measured[i], series.Fitted[i], series.Residuals[i], series.Weights[i]).EndRow();
        }
    }

    public static void WriteEstimates(TextWriter to, FitResult fit)
    {
        var csv = new CsvWriter(to, ["parameter", "measure", "start", "value", "standard_error"], fit.Estimates.Select(estimate => estimate.Name + estimate.Unit));
        foreach (var estimate in fit.Estimates)
            csv.Text(estimate.Name).Text(estimate.Unit).Numbers(estimate.Start, estimate.Value, estimate.StandardError).EndRow();
    }
}
