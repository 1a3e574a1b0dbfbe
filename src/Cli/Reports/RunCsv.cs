using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>results.csv and balance.csv.</summary>
internal static class RunCsv
{
    public const string ResultsFile = "results.csv";
    public const string BalanceFile = "balance.csv";

    private static readonly string[] BalanceHeader =
        ["unit", "quantity", "measure", "initial", "in", "generated", "out", "spilled", "final", "error", "closure", "audit"];

    public static CsvWriter StartResults(OutputFolder folder, Plant plant) =>
        new(folder.Create(ResultsFile), [plant.TimeTitle(), .. plant.OutputTitles()]);

    public static void WriteBalance(OutputFolder folder, BalanceReport balance)
    {
        IEnumerable<string> names = balance.Units.Keys.Concat(balance.Plant.Select(line => line.Quantity));
        var csv = new CsvWriter(folder.Create(BalanceFile), BalanceHeader, names);
        WriteAccount(csv, "(plant)", balance.Plant);
        foreach (var (unit, lines) in balance.Units) WriteAccount(csv, unit, lines);
    }

    private static void WriteAccount(CsvWriter csv, string owner, IReadOnlyList<BalanceLine> lines)
    {
        foreach (BalanceLine line in lines)
        {
            csv.Text(owner).Text(line.Quantity).Text(line.Unit);
            csv.Numbers(line.Initial, line.In, line.Generated, line.Out, line.Spilled, line.Final);
            csv.Numbers(line.Error, line.Closure, line.Audit);
            csv.EndRow();
        }
    }
}
