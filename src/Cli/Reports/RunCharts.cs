using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The charts of a run's page.</summary>
internal static class RunCharts
{
    // More would make the page slow to open.
    private const int MaxPointsInPage = 200_000;
    private const int MaxPointsInLine = 20_000;
    private const int MaxEventMarks = 200;

    /// <summary>A name this short is a symbol, such as pH, whose letter case matters.</summary>
    private const int MaxSymbolLength = 3;

    public static void Add(ReportPage page, FinishedRun run)
    {
        var grouping = new ChartGrouping(run.Plant.Columns, run.Result.Outputs);
        List<ChartGroup> groups = grouping.Groups();
        int lines = groups.Sum(group => group.Shown.Length);
        int points = Math.Min(MaxPointsInLine, MaxPointsInPage / lines);
        List<RunEvent> marks = ChooseMarks(run.Result.Events);
        page.Charts(groups.Select(group => Draw(run, group, points, marks)));

        int outputs = run.Result.Outputs.Count;
        int events = run.Result.Events.Count;
        string constants = grouping.LeavesOutConstants ? ", and none that stays constant" : "";
        if (lines < outputs)
            page.Note($"The charts show {lines:N0} of {outputs:N0} outputs{constants}. results.csv has all.");
        if (run.Rows.Count > points)
            page.Note($"The {run.Rows.Count:N0} rows are thinned to at most {points:N0} a line, "
                + "keeping every peak. results.csv has all.");
        if (marks.Count < events) page.Note($"{marks.Count:N0} of {events:N0} events are marked. result.json has all.");
    }

    private static Chart Draw(FinishedRun run, ChartGroup group, int points, List<RunEvent> marks)
    {
        OutputColumn first = run.Plant.Columns[group.Members[0]];
        var chart = new Chart(Title(group.Variable, first.Kind), run.Plant.TimeTitle(), Html.Unit(first.Unit))
        {
            OverTime = true,
        };
        foreach (int output in group.Shown)
        {
            // The title has the variable, so the legend needs only the unit's name.
            string name = run.Plant.Columns[output].Name;
            string legend = group.Variable is null ? name : name[..^(group.Variable.Length + 1)];
            Curve curve = run.CurveOf(output, points);
            chart.Line(legend, curve.Times, curve.Values);
        }

        foreach (RunEvent mark in marks) chart.MarkX(mark.Time, mark.Name);
        if (group.Shown.Length < group.Members.Length)
            chart.Note = $"{group.Shown.Length} of {group.Members.Length:N0}, "
                + "with those that reach the least and the greatest value.";
        return chart;
    }

    /// <summary>"Level", "Mass fraction of A", or the dimension if the outputs are of different variables.</summary>
    private static string Title(string? variable, string kind)
    {
        if (variable is { Length: <= MaxSymbolLength }) return variable;
        string words = variable?.Replace("_fraction.", " fraction.").Replace(".", " of ") ?? kind;
        return words.Length == 0 ? "Value" : Plain.Capitalised(words);
    }

    /// <summary>The rarest events first, so that one trip is not lost among a thousand switchings.</summary>
    private static List<RunEvent> ChooseMarks(IReadOnlyList<RunEvent> events) => [.. events
        .GroupBy(happening => happening.Name)
        .OrderBy(sameName => sameName.Count())
        .SelectMany(sameName => sameName)
        .Take(MaxEventMarks)];
}
