using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>A sweep's tables, and its summary on the terminal.</summary>
internal static class SweepText
{
    /// <summary>A sweep of up to this many cases is also listed case by case.</summary>
    public const int MaxCasesListed = 24;

    private const int MaxOutputsListed = 5;
    private const int MaxNotDoneShown = 5;

    /// <summary>A parameter that explains under this percentage of the variance is not said to matter.</summary>
    private const double MinPercentToMatter = 5;

    private static readonly double[] Percents = [0, 5, 50, 95, 100];

    public static void Write(Terminal terminal, FinishedSweep sweep)
    {
        terminal.Title(sweep.Plant.Name);
        terminal.Show("Varied", Varied(sweep.Result));
        if (sweep.Result.Planned <= MaxCasesListed) terminal.Show("Final values", Cases(sweep));
        terminal.Show("Over the cases", Spreads(sweep, sweep.Spreads.Where(spread => spread.Figure is "final" or "max")));
        if (OutputsLeftOut(sweep) is { } note) terminal.Note(note);
        terminal.Show("Not done", NotDone(sweep, MaxNotDoneShown));

        Verdict verdict = sweep.Judge();
        terminal.Say();
        terminal.Say(verdict.ToString(), verdict.Ink);
        terminal.Say(sweep.Effort, Ink.Faint);
    }

    public static string? OutputsLeftOut(FinishedSweep sweep)
    {
        int all = sweep.Plant.Columns.Count;
        int shown = sweep.Result.Outputs.Count;
        return shown < all
            ? $"These are the first {shown} of {all:N0} outputs. The JSON and results.csv have them all."
            : null;
    }

    public static TextTable Varied(SweepResult result)
    {
        var table = new TextTable("<parameter", "<unit", "least", "greatest", "<taken as");
        foreach (SweepParameter parameter in result.Parameters)
        {
            table.Add(
                parameter.Name,
                parameter.Unit,
                Figures.Short(parameter.Values.Min()),
                Figures.Short(parameter.Values.Max()),
                Figures.Count(parameter.Values.Count, parameter.IsSampled ? "sample" : "value"));
        }

        return table;
    }

    public static TextTable Cases(FinishedSweep sweep)
    {
        var table = new TextTable(
            ["case", .. sweep.ParameterTitles, .. sweep.Plant.OutputTitles().Take(MaxOutputsListed)]);
        foreach (SweepCase one in sweep.Result.Cases)
        {
            IEnumerable<double> finals = one.Outputs.Take(MaxOutputsListed).Select(output => output.Final);
            table.Add([$"{one.Index}", .. one.Parameters.Concat(finals).Select(value => Figures.Short(value))]);
        }

        return table;
    }

    /// <summary>
    /// Final values, and other figures that vary. One that repeats another is left out, as when an output's greatest
    /// value is its last.
    /// </summary>
    public static IEnumerable<FigureSpread> WorthShowing(IEnumerable<FigureSpread> spreads) => spreads
        .Where(figure => figure.Spread.Sorted.Count > 0 && (figure.Figure == "final" || figure.Varies))
        .DistinctBy(figure => (figure.Column, string.Join(' ', Percentiles(figure.Spread))));

    public static TextTable Spreads(FinishedSweep sweep, IEnumerable<FigureSpread> spreads)
    {
        var table = new TextTable(
            "<output", "<unit", "<figure", "least", "5 %", "median", "95 %", "greatest", "<matters most");
        foreach (var (column, figure, spread) in WorthShowing(spreads))
        {
            IEnumerable<string> leading = Ranked(sweep, spread)
                .Where(parameter => parameter.Percent >= MinPercentToMatter)
                .Take(2)
                .Select(parameter => $"{parameter.Name} ({parameter.Percent:0} %)");
            table.Add([column.Name, column.Unit, figure, .. Percentiles(spread), string.Join(", ", leading)]);
        }

        return table;
    }

    /// <summary>Each parameter with its share of the variance, the greatest first.</summary>
    public static IEnumerable<(string Name, double Percent)> Ranked(FinishedSweep sweep, SweepSpread spread) =>
        spread.VarianceShares
        .Select((share, i) => (sweep.Result.Parameters[i].Name, Percent: Math.Round(100 * share, 1)))
        .OrderByDescending(parameter => parameter.Percent);

    public static TextTable NotDone(FinishedSweep sweep, int maxCases)
    {
        var table = new TextTable("case", "<values", "<reason");
        foreach (SweepCase one in sweep.NotDone.Take(maxCases))
            table.Add($"{one.Index}", sweep.Values(one), one.Problem ?? "");

        int more = sweep.Result.Failed + sweep.Result.Unbalanced - table.Rows.Count;
        if (more > 0) table.Add("", $"and {more:N0} more", "");
        return table;
    }

    private static IEnumerable<string> Percentiles(SweepSpread spread) =>
        Percents.Select(percent => Figures.Short(spread.Percentile(percent), 5));
}
