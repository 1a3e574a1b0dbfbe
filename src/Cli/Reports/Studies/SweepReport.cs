using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>The report of a sweep: percentile bands over time, histograms, and the parameters that matter most.</summary>
internal static class SweepReport
{
    private const int MostRanked = 10;

    public static ReportPage Make(FinishedSweep sweep)
    {
        var (ink, headline, detail) = sweep.Verdict;
        var page = new ReportPage(sweep.Plant, "Sweep").Verdict(ink, headline, detail).Warnings(sweep.Warnings);
        page.Section("Varied").Table(SweepText.Varied(sweep.Plan));
        if (sweep.Plan.Count <= SweepText.MostListed)
            page.Folded("Final values, case by case", () => page.Table(SweepText.Cases(sweep)), open: true);
        if (sweep.Statistics.Done > 0)
        {
            AddBands(page, sweep);
            AddSpreads(page, sweep);
        }

        if (sweep.Statistics.Troubled.Count > 0)
            page.Section("Not done").Table(SweepText.Troubled(sweep, int.MaxValue));
        return page.Section("Plant").Diagram();
    }

    private static void AddBands(ReportPage page, FinishedSweep sweep)
    {
        double[] times = Array.ConvertAll(sweep.Plan.TraceTimes, sweep.Plan.Model.Simulation.TimeUnit.FromSi);
        page.Section("Over time").Charts(sweep.Plant.Columns.Take(sweep.Plan.Charted).Select((column, output) =>
        {
            double[][] at = sweep.Statistics.Bands(output, 5, 25, 50, 75, 95);
            return new Chart(column.Name, Figures.Titled("time", sweep.Plant.TimeUnit), Html.Unit(column.Unit)) { OverTime = true }
                .Band("5 to 95 %", times, at[0], at[4], colour: 0).Band("25 to 75 %", times, at[1], at[3], colour: 0).Line("median", times, at[2], colour: 0);
        }));
        string source = sweep.Statistics.Traced < sweep.Statistics.Done ? $"{Figures.Count(sweep.Statistics.Traced, "case")} drawn at random" : "all the cases that are done";
        page.Note($"Percentiles at {times.Length} times, over {source}. A case counts only while it runs. {SweepText.Uncharted(sweep)}".TrimEnd());
    }

    private static void AddSpreads(ReportPage page, FinishedSweep sweep)
    {
        List<Spread> varying = [.. SweepText.Distinct(sweep, SweepStatistics.Figures).Where(spread => spread.Shares.Length > 0)];
        var leading = varying.DistinctBy(spread => spread.Output).ToList();
        string Title(Spread spread) => $"{sweep.Plant.Columns[spread.Output].Name}, {spread.Figure}";
        void Both(Action<List<Spread>> show)
        {
            show(leading);
            if (varying.Count > leading.Count)
                page.Folded("The other figures", () => show([.. varying.Except(leading)]));
        }

        page.Section("Over the cases").Table(SweepText.Spreads(sweep, SweepStatistics.Figures));
        if (varying.Count == 0)
        {
            page.Paragraph("No output differs between the cases.");
            return;
        }

        Both(spreads => page.Charts(spreads.Select(spread =>
            new Chart(Title(spread), Html.Unit(sweep.Plant.Columns[spread.Output].Unit), "cases").Histogram("cases", spread.Sorted))));
        page.Section("What matters most")
            .Paragraph("The part of each figure's variance, in per cent, that one parameter explains alone. What is left of 100 comes from parameters acting together.");
        Both(spreads => spreads.ForEach(spread => page.Ranking(Title(spread), [.. SweepText.Ranked(sweep, spread).Take(MostRanked)])));
    }
}
