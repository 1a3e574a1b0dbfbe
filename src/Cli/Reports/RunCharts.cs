using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>Sorts a run's outputs into charts: by dimension and unit, then by variable where there are many, then by size.</summary>
internal static class RunCharts
{
    private const int MostCharts = 30;
    private const int MostLines = 12;
    private const int MostMarks = 200;
    private const int PointsInPage = 200_000;

    // Beside a line this many times larger, a line lies flat on the axis.
    private const double SizeRatio = 30;

    public static void Add(ReportPage page, FinishedRun run)
    {
        var outputs = run.Result.Outputs;
        var columns = run.Plant.Columns;
        bool manyAndSomeChange = outputs.Count > 2 * MostLines && outputs.Any(FinishedRun.Changes);

        // Where there are too many charts, each variable has its first before any has a second.
        var groups = Enumerable.Range(0, outputs.Count).Where(i => !manyAndSomeChange || FinishedRun.Changes(outputs[i]))
            .GroupBy(i => (columns[i].Kind, columns[i].Unit)).SelectMany(alike => ByVariable([.. alike], outputs))
            .SelectMany(members => BySize(members, outputs).Select((part, rank) => (Members: part, Rank: rank)))
            .Index().OrderBy(group => group.Item.Rank).Take(MostCharts).OrderBy(group => group.Index)
            .Select(group => (group.Item.Members, Shown: Representatives(group.Item.Members, outputs))).ToList();
        int lines = groups.Sum(group => group.Shown.Length), points = Math.Min(20_000, PointsInPage / lines);
        var marks = Marks(run.Result.Events);

        page.Charts(groups.Select(group =>
        {
            var column = columns[group.Members[0]];
            string variable = group.Members.Select(i => Variable(outputs[i])).Distinct().ToList() is [var shared] ? shared : "";
            string title = variable == "" ? column.Kind : variable.Contains('.') ? variable.Replace("_fraction.", " fraction.").Replace(".", " of ") : variable;
            title = title == "" ? "Value" : variable == "" || variable.Length > 3 ? char.ToUpperInvariant(title[0]) + title[1..] : title;
            var chart = new Chart(title, Figures.Titled("time", run.Result.TimeUnit), Html.Unit(column.Unit)) { OverTime = true };
            foreach (int i in group.Shown)
            {
                var curve = run.CurveOf(i, points);
                chart.Line(variable == "" ? outputs[i].Name : outputs[i].Name[..^(variable.Length + 1)], curve.Times, curve.Values);
            }

            marks.ForEach(mark => chart.MarkX(mark.Time, mark.Name));
            if (group.Shown.Length < group.Members.Length)
                chart.Note = $"{group.Shown.Length} of {group.Members.Length:N0}, with those that reach the least and the greatest value.";
            return chart;
        }));

        if (lines < outputs.Count)
            page.Note($"The charts show {lines:N0} of {outputs.Count:N0} outputs{(manyAndSomeChange ? ", and none that stays constant" : "")}. results.csv has all.");
        if (run.Rows.Count > points)
            page.Note($"The {run.Rows.Count:N0} rows are thinned to at most {points:N0} a line, keeping every peak. results.csv has all.");
        if (marks.Count < run.Result.Events.Count)
            page.Note($"{marks.Count:N0} of {run.Result.Events.Count:N0} events are marked. result.json has all.");
    }

    /// <summary>"level" of T1.level, "concentration.A" of S.underflow.concentration.A, and nothing of a name that the user chose.</summary>
    private static string Variable(Output output) => output.Name.Split('.') switch
    {
        _ when !output.Name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.') => "",
        [_, .., var measure and ("concentration" or "mass_fraction" or "mole_fraction" or "amount" or "total"), var component] => $"{measure}.{component}",
        [_, .., var last] => last,
        _ => "",
    };

    /// <summary>Variables earn charts of their own only if several units have them.</summary>
    private static IEnumerable<int[]> ByVariable(int[] alike, IReadOnlyList<Output> outputs)
    {
        var variables = alike.GroupBy(i => Variable(outputs[i])).ToList();
        return alike.Length > MostLines / 2 && variables.Count * 2 <= alike.Length ? variables.Select(members => members.ToArray()) : [alike];
    }

    private static IEnumerable<int[]> BySize(int[] members, IReadOnlyList<Output> outputs)
    {
        if (members.Length > 2 * MostLines)
            return [members];
        double Size(int i) => Math.Max(Math.Abs(outputs[i].Min), Math.Abs(outputs[i].Max));

        var classes = new List<List<int>>();
        foreach (int i in members.OrderByDescending(Size))
        {
            if (classes.Count == 0 || (classes.Count < 3 && Size(i) > 1e-9 * Size(classes[0][0]) && Size(i) * SizeRatio < Size(classes[^1][0])))
                classes.Add([]);
            classes[^1].Add(i);
        }

        return classes.OrderBy(sized => sized.Min())
            .SelectMany(sized => sized.Order().Chunk((int)Math.Ceiling(sized.Count / Math.Ceiling(sized.Count / (double)MostLines))));
    }

    private static int[] Representatives(int[] members, IReadOnlyList<Output> outputs) => members.Length <= MostLines ? members :
    [
        .. Enumerable.Range(0, MostLines - 2).Select(k => members[(long)k * (members.Length - 1) / (MostLines - 3)])
            .Union([members.MinBy(i => outputs[i].Min), members.MaxBy(i => outputs[i].Max)]).Order(),
    ];

    /// <summary>The rarest events first, so that one trip is not lost among a thousand switchings.</summary>
    private static List<RunEvent> Marks(IReadOnlyList<RunEvent> events) =>
        [.. events.GroupBy(happening => happening.Name).OrderBy(named => named.Count()).SelectMany(named => named).Take(MostMarks)];
}
