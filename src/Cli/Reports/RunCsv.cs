using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>results.csv and balance.csv.</summary>
internal static class RunCsv
{
    public static CsvWriter StartResults(TextWriter to, Plant plant) =>
        new(to, [Figures.Titled("time", plant.TimeUnit), .. plant.Columns.Select(column => Figures.Titled(column.Name, column.Unit))]);

    public static void WriteBalance(TextWriter to, BalanceReport balance)
    {
        var accounts = balance.Units.Prepend(new("(plant)", balance.Plant));
        var csv = new CsvWriter(
            to,
            ["unit", "quantity", "measure", "initial", "in", "generated", "out", "spilled", "final", "error", "closure", "audit"],
            balance.Units.Keys.Concat(balance.Plant.Select(line => line.Quantity)));
        foreach (var (name, lines) in accounts)
        {
            foreach (var line in lines)
            {
                csv.Text(name).Text(line.Quantity).Text(line.Unit)
                    .Numbers(line.Initial, line.In, line.Generated, line.Out, line.Spilled, line.Final, line.Error, line.Closure, line.Audit).EndRow();
            }
        }
    }
}
