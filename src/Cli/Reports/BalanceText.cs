using Flowsheet.Cli.Writing;

namespace Flowsheet.Cli.Reports;

/// <summary>The balance in words and as a table, for the terminal and the page.</summary>
internal static class BalanceText
{
    public static (Ink Ink, string Headline, string Detail) Verdict(BalanceReport balance)
    {
        string closure = Size(balance.Closure), audit = Size(balance.Audit);
        if (balance.Plant.Count == 0)
            return (Ink.Faint, "There is nothing to balance.", "No unit of this plant holds or passes matter.");
        if (!(balance.Closure <= balance.ClosureLimit))
        {
            string[] leaking = [.. balance.Units.Where(unit => !Closes(unit.Value, balance)).Select(unit => unit.Key)];
            return (Ink.Bad, leaking.Length == 0 ? "The balance does not close." : $"The balance does not close in {Figures.Some(leaking, 5)}.",
                $"The largest error is {closure} of turnover, and the limit is {Figures.Short(balance.ClosureLimit, 2)}. Do not rely on these results.");
        }

        if (!(balance.Audit <= balance.AuditLimit))
        {
            return (Ink.Doubtful, "The balance closes, but the integration is coarse.",
                $"The largest error is {closure} of turnover, but an independent audit finds {audit}. Tighten rtol or shorten the step.");
        }

        string[] excused = [.. balance.Plant.Where(line => line.Excused).Select(line => line.Quantity)];
        return (Ink.Good, "The balance closes.", $"The largest error is {closure} of turnover; an independent audit finds {audit}."
            + (excused.Length == 0 ? "" : $" Not counted, because the model does not conserve them: {Figures.Some(excused, 8)}."));
    }

    /// <summary>An error that happens to round to nothing is not called 0.</summary>
    public static string Size(double error) => error < 1e-15 ? "under 1e-15" : Figures.Short(error, 2);

    public static bool Closes(IReadOnlyList<BalanceLine> lines, BalanceReport balance) => Closure(lines) <= balance.ClosureLimit;

    public static double Closure(IReadOnlyList<BalanceLine> lines) => lines.Aggregate(0.0, (worst, line) => line.Excused ? worst : Math.Max(worst, line.Closure));

    /// <summary>The columns for reactions and spills appear only where there are any.</summary>
    public static TextTable Table(IReadOnlyList<BalanceLine> lines, int most = int.MaxValue)
    {
        bool generated = lines.Any(line => line.Generated != 0), spilled = lines.Any(line => line.Spilled != 0);
        string[] Shown(params string[] cells) => [.. cells.Where((_, i) => (i != 4 || generated) && (i != 6 || spilled))];

        var table = new TextTable(Shown("<quantity", "<unit", "initial", "+ in", "+ generated", "- out", "- spilled", "- final", "= error"));
        for (int i = 0; i < Math.Min(lines.Count, most); i++)
        {
            var line = lines[i];
            table.Add(Shown(line.Quantity, line.Unit, Figures.Short(line.Initial), Figures.Short(line.In), Figures.Short(line.Generated),
                Figures.Short(line.Out), Figures.Short(line.Spilled), Figures.Short(line.Final), Figures.Short(line.Error, 2)));
        }

        if (lines.Count > most)
            table.Add($"and {lines.Count - most:N0} more");
        return table;
    }
}
