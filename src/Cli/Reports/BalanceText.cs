using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The balance in words and as a table, for the terminal and the page.</summary>
internal static class BalanceText
{
    private const int MaxLeaksNamed = 5;
    private const int MaxExcusedNamed = 8;

    public static Verdict Judge(BalanceReport balance)
    {
        if (balance.Plant.Count == 0)
        {
            return new Verdict(
                Ink.Faint,
                "There is nothing to balance.",
                "No unit of this plant holds or passes matter.");
        }

        string largest = $"The largest error is {Size(balance.Closure)} of turnover";
        if (!(balance.Closure <= balance.ClosureLimit))
        {
            string[] leaking = [.. balance.Units.Where(unit => !Closes(unit.Value, balance)).Select(unit => unit.Key)];
            string place = leaking.Length == 0 ? "" : " in " + Figures.Some(leaking, MaxLeaksNamed);
            return new Verdict(
                Ink.Bad,
                $"The balance does not close{place}.",
                $"{largest}, and the limit is {Figures.Short(balance.ClosureLimit, 2)}. Do not rely on these results.");
        }

        string audit = $"an independent audit finds {Size(balance.Audit)}";
        if (!(balance.Audit <= balance.AuditLimit))
        {
            return new Verdict(
                Ink.Doubtful,
                "The balance closes, but the integration is coarse.",
                $"{largest}, but {audit}. Tighten rtol or shorten the step.");
        }

        string[] excused = [.. balance.Plant.Where(line => line.Excused).Select(line => line.Quantity)];
        string notCounted = excused.Length == 0
            ? ""
            : $" Not counted, because the model does not conserve them: {Figures.Some(excused, MaxExcusedNamed)}.";
        return new Verdict(Ink.Good, "The balance closes.", $"{largest}; {audit}.{notCounted}");
    }

    /// <summary>An error that happens to round to nothing is not called 0.</summary>
    public static string Size(double error) => error < 1e-15 ? "under 1e-15" : Figures.Short(error, 2);

    public static bool Closes(IReadOnlyList<BalanceLine> lines, BalanceReport balance) =>
        Closure(lines) <= balance.ClosureLimit;

    public static double Closure(IReadOnlyList<BalanceLine> lines)
    {
        double worst = 0;
        foreach (BalanceLine line in lines)
        {
            if (!line.Excused) worst = Math.Max(worst, line.Closure);
        }

        return worst;
    }

    /// <summary>The columns for reactions and spills appear only where there are any.</summary>
    public static TextTable Table(IReadOnlyList<BalanceLine> lines, int maxLines)
    {
        List<(string Heading, Func<BalanceLine, string> Cell)> columns =
        [
            ("<quantity", line => line.Quantity),
            ("<unit", line => line.Unit),
            ("initial", line => Figures.Short(line.Initial)),
            ("+ in", line => Figures.Short(line.In)),
        ];
        if (lines.Any(line => line.Generated != 0)) columns.Add(("+ generated", line => Figures.Short(line.Generated)));
        columns.Add(("- out", line => Figures.Short(line.Out)));
        if (lines.Any(line => line.Spilled != 0)) columns.Add(("- spilled", line => Figures.Short(line.Spilled)));
        columns.Add(("- final", line => Figures.Short(line.Final)));
        columns.Add(("= error", line => Figures.Short(line.Error, 2)));

        var table = new TextTable([.. columns.Select(column => column.Heading)]);
        foreach (BalanceLine line in lines.Take(maxLines)) table.Add([.. columns.Select(column => column.Cell(line))]);
        if (lines.Count > maxLines) table.Add($"and {lines.Count - maxLines:N0} more");
        return table;
    }
}
