using Flowsheet.Cli.Reports.Pages;
using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The page of <c>run --out</c>. Each table is cut to what a browser shows quickly, and says so.</summary>
internal static class RunReport
{
    private const int MaxOutputs = 300;
    private const int MaxOutputsUnfolded = 30;
    private const int MaxUnits = 100;
    private const int MaxQuantities = 100;
    private const int MaxEventNames = 200;
    private const int MaxTimesOfEvent = 12;

    // Enough frames for a smooth slider, and fewer where they would take more than about 16 MB.
    private const int MaxFrames = 201;
    private const int MinFrames = 11;
    private const int MaxValuesInFrames = 2_000_000;

    public static int FramesFor(Plant plant)
    {
        int valuesInFrame = 1 + plant.Layout.Units.Count + plant.Layout.Streams.Count + plant.Columns.Count;
        return Math.Clamp(MaxValuesInFrames / valuesInFrame, MinFrames, MaxFrames);
    }

    public static ReportPage Make(FinishedRun run)
    {
        RunResult result = run.Result;
        Verdict balance = BalanceText.Judge(result.Balance);
        Verdict overall = run.EndedEarly
            ? new Verdict(Ink.Bad, run.Ending, result.Problem ?? "")
            : new Verdict(balance.Ink, $"{run.Ending} {balance.Headline}", result.Problem ?? "");

        var page = new ReportPage(run.Plant, "Dynamic simulation").Verdict(overall).Warnings(result.Warnings);
        if (MakesAPicture(run.Plant.Layout)) page.Section("Flowsheet").Diagram(result.Frames);
        if (result.Outputs.Count > 0) AddOutputs(page, run);
        if (result.Events.Count > 0) page.Section("Events").Table(run.EventTable(MaxEventNames, MaxTimesOfEvent));
        if (result.Balance.Plant.Count > 0) AddConservation(page, result.Balance, balance);
        AddSolver(page, result.Solver, run.Seconds);
        return page;
    }

    /// <summary>A lone block of equations does not, but a lone tank shows its level.</summary>
    private static bool MakesAPicture(PlantLayout layout) =>
        layout.Units.Count > 1 || layout.Units.Any(unit => unit.Type == "tank");

    private static void AddOutputs(ReportPage page, FinishedRun run)
    {
        page.Section("Outputs");
        RunCharts.Add(page, run);

        int count = run.Result.Outputs.Count;
        TextTable table = OutputTable(run.Result);
        string aside = $"{table.Rows.Count:N0} of {count:N0} outputs; result.json has all";
        if (count <= MaxOutputsUnfolded) page.Table(table);
        else page.Folded("Least, greatest and final values", () => page.Table(table), aside);
    }

    private static TextTable OutputTable(RunResult result)
    {
        string at = $"at [{result.TimeUnit}]";
        var table = new TextTable("<output", "<unit", "initial", "least", at, "greatest", at, "mean", "final");
        foreach (Output output in result.Outputs.Take(MaxOutputs))
        {
            table.Add(
                output.Name,
                output.Unit,
                Figures.Short(output.Initial),
                FinishedRun.Least(output),
                Figures.Short(output.TimeOfMin, 4),
                Figures.Short(output.Max),
                Figures.Short(output.TimeOfMax, 4),
                Figures.Short(output.Mean),
                Figures.Short(output.Final));
        }

        return table;
    }

    private static void AddConservation(ReportPage page, BalanceReport balance, Verdict verdict)
    {
        page.Section("Conservation").Verdict(verdict).Table(BalanceText.Table(balance.Plant, MaxQuantities));
        page.Note("Inventories come from the states, and totals from each stream's own integral: "
            + "no figure is worked out as the remainder.");

        var units = balance.Units.Where(unit => unit.Value.Count > 0).ToList();
        if (units.Count > MaxUnits)
        {
            int closing = units.Count(unit => BalanceText.Closes(unit.Value, balance));
            page.Paragraph($"{closing:N0} of {units.Count:N0} units close. "
                + $"These are the {MaxUnits} with the largest errors; balance.csv has all.");
            units = [.. units.OrderByDescending(unit => BalanceText.Closure(unit.Value)).Take(MaxUnits)];
        }

        foreach (var (name, lines) in units)
        {
            bool closes = BalanceText.Closes(lines, balance);
            double closure = BalanceText.Closure(lines);
            string aside = closes
                ? $"closes: error {BalanceText.Size(closure)}"
                : $"does not close: off by {Figures.Short(closure, 2)} of turnover";
            page.Folded(
                name,
                () => page.Table(BalanceText.Table(lines, MaxQuantities)),
                aside,
                closes ? Ink.Good : Ink.Bad,
                open: !closes);
        }
    }

    private static void AddSolver(ReportPage page, SolverReport solver, double seconds) => page.Section("Solver").Facts(
        ("Method", solver.Methods.Count > 0 ? string.Join(", ", solver.Methods) : "none"),
        ("Tolerance", Figures.Short(solver.RelativeTolerance)),
        ("States", $"{solver.States:N0}"),
        ("Steps", $"{solver.Steps:N0}"),
        ("Rejected", $"{solver.Rejected:N0}"),
        ("Evaluations", $"{solver.Evaluations:N0}"),
        ("Jacobians", $"{solver.Jacobians:N0}"),
        ("Factorisations", $"{solver.Factorizations:N0}"),
        ("Set-up", Figures.Seconds(solver.SetupSeconds)),
        ("Run", Figures.Seconds(seconds)));
}
