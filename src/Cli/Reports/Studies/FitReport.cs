using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The report of a fit: the estimates, then each output's data beside the model, and its residuals.</summary>
internal static class FitReport
{
    private const int MaxOutputsCharted = 24;
    private const int MaxPointsInChart = 5000;

    public static ReportPage Make(Plant plant, FitResult fit, RunResult fittedRun)
    {
        var page = new ReportPage(plant, "Fit to data").Verdict(FitText.Judge(fit)).Warnings(fit.Warnings);
        page.Section("Estimates").Table(FitText.Estimates(fit));
        page.Note("The errors assume that the model is right, "
            + "and that the weighted residuals are independent and equally spread. "
            + FitText.Effort(fit));
        if (fit.Estimates.Count > 1) page.Table(FitText.Correlation(fit));

        page.Section("Data, fit and residuals").Table(FitText.Residuals(fit));
        foreach (FitSeries series in fit.Series.Take(MaxOutputsCharted)) AddCharts(page, plant, series, fittedRun);
        string leftOut = fit.Series.Count > MaxOutputsCharted
            ? $" The first {MaxOutputsCharted} outputs are charted; results.csv has them all."
            : "";
        page.Note(
            "Residuals that drift or wave, and do not just scatter, show something that the model lacks." + leftOut);

        return page.Section("Plant").Verdict(BalanceText.Judge(fittedRun.Balance)).Diagram();
    }

    private static void AddCharts(ReportPage page, Plant plant, FitSeries series, RunResult fittedRun)
    {
        int stride = (series.Times.Count + MaxPointsInChart - 1) / MaxPointsInChart;
        double[] Thinned(IReadOnlyList<double> values) => [.. values.Where((_, i) => i % stride == 0)];
        Chart NewChart(string title) => new(title, plant.TimeTitle(), Html.Unit(series.Unit))
        {
            OverTime = true,
            Note = stride > 1 ? $"One measurement in {stride} is shown." : null,
        };

        double[] times = Thinned(series.Times);
        Chart data = NewChart(series.Name)
            .Points("measured", times, Thinned(series.Measured))
            .Line("fitted", fittedRun.Time, fittedRun[series.Name].Values);
        Chart residuals = NewChart($"{series.Name}, residuals")
            .Points("measured − fitted", times, Thinned(series.Residuals))
            .MarkY(0, "");
        page.Charts(data, residuals);
    }
}
