using Flowsheet.Cli.Writing;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Cli.Reports.Studies;

/// <summary>A sweep's tables, and its summary on the terminal.</summary>
internal static class SweepText
{
    /// <summary>A sweep of up to this many cases is also listed case by case.</summary>
    public const int MostListed = 24;

    private const int MostListedOutputs = 5, MostTroubled = 5;

    private static readonly double[] Percents = [0, 5, 50, 95, 100];

    public static void Write(Terminal terminal, FinishedSweep sweep)
    {
        void Show(string heading, TextTable table)
        {
            if (table.Rows.Count == 0)
                return;
            terminal.Say();
            terminal.Say(heading, Ink.Heading);
            table.Write(terminal.Out);
        }

        terminal.Say(Plain.Line(sweep.Plant.Name), Ink.Heading);
        Show("Varied", Varied(sweep.Plan));
        if (sweep.Plan.Count <= MostListed)
            Show("Final values", Cases(sweep));
        Show("Over the cases", Spreads(sweep, "final", "max"));
        if (Uncharted(sweep) is { } note)
            terminal.Say("  " + note, Ink.Faint);
        Show("Not done", Troubled(sweep, MostTroubled));
        var (ink, headline, detail) = sweep.Verdict;
        terminal.Say();
        terminal.Say($"{headline} {detail}".TrimEnd(), ink);
        terminal.Say(sweep.Effort, Ink.Faint);
    }

    public static string? Uncharted(FinishedSweep sweep) => sweep.Plant.Columns.Count > sweep.Plan.Charted
        ? $"These are the first {sweep.Plan.Charted} of {sweep.Plant.Columns.Count:N0} outputs. The JSON and results.csv have them all."
        : null;

    public static TextTable Varied(SweepPlan plan)
    {
        var table = new TextTable("<parameter", "<unit", "least", "greatest", "<taken as");
        foreach (var (knob, values, isSampled) in plan.Axes)
            table.Add(knob.Name, knob.Unit.Text, Figures.Short(knob.Shown(values.Min())), Figures.Short(knob.Shown(values.Max())),
                Figures.Count(values.Length, isSampled ? "sample" : "value"));
        return table;
    }

    public static TextTable Cases(FinishedSweep sweep)
    {
        var (plan, columns) = (sweep.Plan, sweep.Plant.Columns.Take(MostListedOutputs).ToList());
        int final = Array.IndexOf(CaseResult.Figures, "final");
        var table = new TextTable([
            "case", .. plan.Axes.Select(axis => Figures.Titled(axis.Knob.Name, axis.Knob.Unit.Text)),
                .. columns.Select(column => Figures.Titled(column.Name, column.Unit))]);
        foreach (var result in sweep.Store.Results())
        {
            table.Add([$"{result.Index}", .. plan.Axes.Select((_, axis) => Figures.Short(plan.Shown(result.Index, axis))),
                .. columns.Select((_, output) => Figures.Short(result.Figure(output, final)))]);
        }

        return table;
    }

    /// <summary>A figure that is the same as the one before it is left out, as when an output's greatest value is its last.</summary>
    public static IEnumerable<Spread> Distinct(FinishedSweep sweep, params string[] figures) => sweep.Statistics.Spreads
        .Where(spread => spread.Sorted.Length > 0 && figures.Contains(spread.Figure) && (spread.Figure == "final" || spread.Shares.Length > 0))
        .DistinctBy(spread => (spread.Output, string.Join(' ', Percents.Select(percent => Figures.Short(spread.Percentile(percent), 5)))));

    public static TextTable Spreads(FinishedSweep sweep, params string[] figures)
    {
        var table = new TextTable("<output", "<unit", "<figure", "least", "5 %", "median", "95 %", "greatest", "<matters most");
        foreach (var spread in Distinct(sweep, figures))
        {
            var column = sweep.Plant.Columns[spread.Output];
            string most = string.Join(", ", Ranked(sweep, spread).Where(axis => axis.Share >= 5).Take(2).Select(axis => $"{axis.Name} ({axis.Share:0} %)"));
            table.Add([column.Name, column.Unit, spread.Figure, .. Percents.Select(percent => Figures.Short(spread.Percentile(percent), 5)), most]);
        }

        return table;
    }

    /// <summary>Each varied parameter with its share of the variance in per cent, the greatest first.</summary>
    public static List<(string Name, double Share)> Ranked(FinishedSweep sweep, Spread spread) =>
        [.. spread.Shares.Select((share, axis) => (sweep.Plan.Axes[axis].Knob.Name, Share: Math.Round(100 * share, 1))).OrderByDescending(axis => axis.Share)];

    public static TextTable Troubled(FinishedSweep sweep, int most)
    {
        var table = new TextTable("case", "<values", "<reason");
        foreach (var result in sweep.Statistics.Troubled.Take(most))
            table.Add($"{result.Index}", sweep.Values(result.Index), result.Problem ?? "");
        if (sweep.Statistics.Failed + sweep.Statistics.Unbalanced - table.Rows.Count is > 0 and var more)
            table.Add("", $"and {more:N0} more", "");
        return table;
    }
}
