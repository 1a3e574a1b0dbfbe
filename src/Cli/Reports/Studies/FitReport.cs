using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Fits;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The report of a fit: the estimates, then each output's data beside the model, and its residuals.</summary>
internal static class FitReport
{
    private const int MostCharted = 24, MostPoints = 5000;

    public static ReportPage Make(Plant plant, FitResult fit)
    {
        var (ink, headline, detail) = FitText.Verdict(fit);
        var page = new ReportPage(plant, "Fit to data").Verdict(ink, headline, detail).Warnings(fit.Warnings)
            .Section("Estimates").Table(FitText.Estimates(fit))
            .Note("The errors assume that the model is right, and that the weighted residuals are independent and equally spread. " + FitText.Effort(fit));
        if (fit.Estimates.Length > 1)
            page.Table(FitText.Correlation(fit));

        page.Section("Data, fit and residuals").Table(FitText.Outputs(fit));
        foreach (var series in fit.Series.Take(MostCharted))
        {
            int stride = (series.Times.Length + MostPoints - 1) / MostPoints;
            double[] Shown(double[] values) => [.. values.Where((_, i) => i % stride == 0)];
            Chart Over(string title) => new(title, Figures.Titled("time", plant.TimeUnit), Html.Unit(series.Unit))
            {
                OverTime = true,
                Note = stride > 1 ? $"One measurement in {stride} is shown." : null,
            };
            page.Charts(
                Over(series.Name).Points("measured", Shown(series.Times), Shown(series.Measured)).Line("fitted", fit.Run.Time, series.Curve),
                Over($"{series.Name}, residuals").Points("measured − fitted", Shown(series.Times), Shown(series.Residuals)).MarkY(0, ""));
        }

        page.Note("Residuals that drift or wave, and do not just scatter, show something that the model lacks."
            + (fit.Series.Length > MostCharted ? $" The first {MostCharted} outputs are charted; results.csv has them all." : ""));
        var balance = BalanceText.Verdict(fit.Run.Balance);
        return page.Section("Plant").Verdict(balance.Ink, balance.Headline, balance.Detail).Diagram();
    }
}
