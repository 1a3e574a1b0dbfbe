using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The report of a sweep: percentile bands over time, histograms, and the parameters that matter most.</summary>
internal static class SweepReport
{
    private const int MaxParametersRanked = 10;

    public static ReportPage Make(FinishedSweep sweep)
    {
        SweepResult result = sweep.Result;
        var page = new ReportPage(sweep.Plant, "Sweep").Verdict(sweep.Judge()).Warnings(result.Warnings);
        page.Section("Varied").Table(SweepText.Varied(result));
        if (result.Planned <= SweepText.MaxCasesListed)
            page.Folded("Final values, case by case", () => page.Table(SweepText.Cases(sweep)), open: true);

        if (result.Done > 0)
        {
            AddBands(page, sweep);
            AddSpreads(page, sweep);
        }

        if (sweep.NotDone.Count > 0) page.Section("Not done").Table(SweepText.NotDone(sweep, sweep.NotDone.Count));
        return page.Section("Plant").Diagram();
    }

    private static void AddBands(ReportPage page, FinishedSweep sweep)
    {
        SweepResult result = sweep.Result;
        IReadOnlyList<double> times = result.BandTimes;
        Chart Draw(SweepOutput output, int i) =>
            new Chart(output.Name, sweep.Plant.TimeTitle(), Html.Unit(sweep.Plant.Columns[i].Unit)) { OverTime = true }
                .Band("5 to 95 %", times, output.Band(5), output.Band(95), colour: 0)
                .Band("25 to 75 %", times, output.Band(25), output.Band(75), colour: 0)
                .Line("median", times, output.Band(50), colour: 0);

        string cases = result.BandCases < result.Done
            ? $"{Figures.Count(result.BandCases, "case")} drawn at random"
            : "all the cases that are done";
        string note = $"Percentiles at {times.Count} times, over {cases}. "
            + $"A case counts only while it runs. {SweepText.OutputsLeftOut(sweep)}";
        page.Section("Over time").Charts(result.Outputs.Select(Draw)).Note(note.TrimEnd());
    }

    private static void AddSpreads(ReportPage page, FinishedSweep sweep)
    {
        page.Section("Over the cases").Table(SweepText.Spreads(sweep, sweep.Spreads));
        List<FigureSpread> varying = [.. SweepText.WorthShowing(sweep.Spreads).Where(figure => figure.Varies)];
        if (varying.Count == 0)
        {
            page.Paragraph("No output differs between the cases.");
            return;
        }

        void AddHistograms(IEnumerable<FigureSpread> figures) => page.Charts(figures.Select(figure =>
            new Chart(Title(figure), Html.Unit(figure.Column.Unit), "cases").Histogram("cases", figure.Spread.Sorted)));

        void AddRankings(IEnumerable<FigureSpread> figures)
        {
            foreach (FigureSpread figure in figures)
                page.Ranking(Title(figure), [.. SweepText.Ranked(sweep, figure.Spread).Take(MaxParametersRanked)]);
        }

        ShowOnePerOutput(page, varying, AddHistograms);
        page.Section("What matters most");
        page.Paragraph("The part of each figure's variance, in per cent, that one parameter explains alone. "
            + "What is left of 100 comes from parameters acting together.");
        ShowOnePerOutput(page, varying, AddRankings);
    }

    /// <summary>The other figures are folded away.</summary>
    private static void ShowOnePerOutput(
        ReportPage page,
        List<FigureSpread> figures,
        Action<IEnumerable<FigureSpread>> show)
    {
        List<FigureSpread> leading = [.. figures.DistinctBy(figure => figure.Column)];
        show(leading);
        if (figures.Count > leading.Count) page.Folded("The other figures", () => show(figures.Except(leading)));
    }

    private static string Title(FigureSpread figure) => $"{figure.Column.Name}, {figure.Figure}";
}
