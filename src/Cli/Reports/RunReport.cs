using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The page of <c>run --out</c>.</summary>
internal static class RunReport
{
    private const int MostOutputs = 300;
    private const int MostUnits = 100;
    private const int MostQuantities = 100;

    /// <summary>Enough for a smooth slider, and fewer where they would take more than about 16 MB.</summary>
    public static int FramesFor(Plant plant) => Math.Clamp(2_000_000 / (plant.Layout.Units.Count + plant.Layout.Streams.Count + plant.Columns.Count + 1), 11, 201);

    public static ReportPage Make(FinishedRun run)
    {
        var (plant, result) = (run.Plant, run.Result);
        var page = new ReportPage(plant, "Dynamic simulation");
        var (ink, headline, detail) = BalanceText.Verdict(result.Balance);
        if (run.EndedEarly)
            page.Verdict(Ink.Bad, run.Outcome + ".", result.Problem ?? "");
        else
            page.Verdict(ink, $"{run.Outcome}. {headline}", result.Problem ?? "");
        page.Warnings(result.Warnings);

        // A lone block of equations makes no picture.
        if (plant.Layout.Units.Count > 1 || plant.Layout.Units.Any(unit => unit.Type == "tank"))
            page.Section("Flowsheet").Diagram(result.Frames);
        if (result.Outputs.Count > 0)
        {
            page.Section("Outputs");
            RunCharts.Add(page, run);
            AddOutputTable(page, result);
        }

        if (result.Events.Count > 0)
            page.Section("Events").Table(run.EventTable(mostNames: 200, mostTimes: 12));
        if (result.Balance.Plant.Count > 0)
        {
            page.Section("Conservation").Verdict(ink, headline, detail).Table(BalanceText.Table(result.Balance.Plant, MostQuantities));
            page.Note("Inventories come from the states, and totals from each stream's own integral: no figure is worked out as the remainder.");
            AddUnitBalances(page, result.Balance);
        }

        var solver = result.Solver;
        return page.Section("Solver").Facts(
            ("Method", solver.Methods.Count > 0 ? string.Join(", ", solver.Methods) : "none"), ("Tolerance", Figures.Short(solver.RelativeTolerance)),
            ("States", $"{solver.States:N0}"), ("Steps", $"{solver.Steps:N0}"), ("Rejected", $"{solver.Rejected:N0}"), ("Evaluations", $"{solver.Evaluations:N0}"),
            ("Jacobians", $"{solver.Jacobians:N0}"), ("Factorisations", $"{solver.Factorizations:N0}"),
            ("Set-up", Figures.Seconds(solver.SetupSeconds)), ("Run", Figures.Seconds(run.Seconds)));
    }

    private static void AddOutputTable(ReportPage page, RunResult result)
    {
        string at = $"at [{result.TimeUnit}]";
        var table = new TextTable("<output", "<unit", "initial", "least", at, "greatest", at, "mean", "final");
        foreach (var output in result.Outputs.Take(MostOutputs))
        {
            table.Add(output.Name, output.Unit, Figures.Short(output.Initial), FinishedRun.Least(output), Figures.Short(output.TimeOfMin, 4),
                Figures.Short(output.Max), Figures.Short(output.TimeOfMax, 4), Figures.Short(output.Mean), Figures.Short(output.Final));
        }

        if (result.Outputs.Count <= 30)
            page.Table(table);
        else
            page.Folded("Least, greatest and final values", () => page.Table(table),
                $"{table.Rows.Count:N0} of {result.Outputs.Count:N0} outputs; result.json has all");
    }

    private static void AddUnitBalances(ReportPage page, BalanceReport balance)
    {
        var units = balance.Units.Where(unit => unit.Value.Count > 0).ToList();
        if (units.Count > MostUnits)
        {
            page.Paragraph($"{units.Count(unit => BalanceText.Closes(unit.Value, balance)):N0} of {units.Count:N0} units close. "
                + $"These are the {MostUnits} with the largest errors; balance.csv has all.");
            units = [.. units.OrderByDescending(unit => BalanceText.Closure(unit.Value)).Take(MostUnits)];
        }

        foreach (var (name, lines) in units)
        {
            bool closes = BalanceText.Closes(lines, balance);
            double closure = BalanceText.Closure(lines);
            string verdict = closes ? "closes: error " + BalanceText.Size(closure) : $"does not close: off by {Figures.Short(closure, 2)} of turnover";
            page.Folded(name, () => page.Table(BalanceText.Table(lines, MostQuantities)), verdict, closes ? Ink.Good : Ink.Bad, open: !closes);
        }
    }
}
