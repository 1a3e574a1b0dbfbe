using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The JSON and the CSV files of a fit.</summary>
internal static class FitFiles
{
    public static void WriteJson(JsonWriter json, FitResult fit, RunResult fittedRun)
    {
        if (fit.Problem is not null) json.Text("problem", fit.Problem);

        json.Object("estimates");
        foreach (FitEstimate estimate in fit.Estimates)
        {
            json.Object(estimate.Name)
                .Number("value", estimate.Value)
                .Number("standard_error", estimate.StandardError)
                .Text("measure", estimate.Unit)
                .Number("start", estimate.Start)
                .Numbers("interval", [estimate.Value - estimate.Margin, estimate.Value + estimate.Margin])
                .Text("bound", estimate.Bound)
                .End();
        }

        json.End();
        json.Number("residual_sum_of_squares", fit.SumOfSquares)
            .Number("degrees_of_freedom", fit.DegreesOfFreedom)
            .Number("residual_standard_deviation", fit.ResidualDeviation)
            .Matrix("correlation", fit.Correlation)
            .Flag("identifiable", fit.IsIdentifiable);

        json.Object("data");
        foreach (FitSeries series in fit.Series)
        {
            json.Object(series.Name)
                .Numbers("time", series.Times)
                .Numbers("measured", series.Measured)
                .Numbers("fitted", series.Fitted)
                .End();
        }

        json.End();

        json.Object("balance")
            .Number("closure", fittedRun.Balance.Closure)
            .Number("audit", fittedRun.Balance.Audit)
            .End();
        json.Object("work")
            .Text("derivatives", fit.WhyDifferences is null ? "sensitivities" : "differences")
            .Text("reason", fit.WhyDifferences)
            .Number("iterations", fit.Iterations)
            .Number("runs", fit.Runs)
            .Number("starts", fit.Starts)
            .Number("rtol", fittedRun.Solver.RelativeTolerance)
            .End();
    }

    public static void WriteResiduals(OutputFolder folder, Plant plant, FitResult fit)
    {
        string[] header = [plant.TimeTitle(), "output", "measure", "measured", "fitted", "residual", "weight"];
        var csv = new CsvWriter(
            folder.Create(RunCsv.ResultsFile),
            header,
            fit.Series.Select(series => series.Name + series.Unit));
        foreach (FitSeries series in fit.Series)
        {
            for (int i = 0; i < series.Times.Count; i++)
            {
                csv.Number(series.Times[i]).Text(series.Name).Text(series.Unit);
                csv.Numbers(series.Measured[i], series.Fitted[i], series.Residuals[i], series.Weights[i]).EndRow();
            }
        }
    }

    public static void WriteEstimates(OutputFolder folder, FitResult fit)
    {
        string[] header = ["parameter", "measure", "start", "value", "standard_error"];
        var csv = new CsvWriter(
            folder.Create("estimates.csv"),
            header,
            fit.Estimates.Select(estimate => estimate.Name + estimate.Unit));
        foreach (FitEstimate estimate in fit.Estimates)
        {
            csv.Text(estimate.Name)
                .Text(estimate.Unit)
                .Numbers(estimate.Start, estimate.Value, estimate.StandardError)
                .EndRow();
        }
    }
}
