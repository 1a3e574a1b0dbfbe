using Flowsheet.Reading.Tables;

namespace Flowsheet.Binding;

/// <summary>How a table was read, for a user who wants to check.</summary>
/// <param name="Name">Its key under <c>tables</c>, or "fit" for the measurements.</param>
/// <param name="File">The path.</param>
/// <param name="Origin">The date and time at t = 0; null if its times are numbers.</param>
/// <param name="Notes">Whole sentences on what was decided.</param>
/// <param name="Columns">Those that the flowsheet uses.</param>
internal sealed record TableSummary(
    string Name, string File, string? Origin, IReadOnlyList<string> Notes, IReadOnlyList<ColumnSummary> Columns)
{
    public static TableSummary Of(string name, Table table, Moment? origin) =>
        new(name, table.Path, origin?.ToString(), [.. table.Notes.Distinct()], [.. table.Used.Select(ColumnSummary.Of)]);
}

/// <summary>One column of a table. Times are in seconds on the run's clock.</summary>
/// <param name="Name">As an expression writes it.</param>
/// <param name="Unit">Empty for a pure number.</param>
/// <param name="TimeColumn">The titles of the columns that give its times.</param>
/// <param name="From">The time of its first value.</param>
/// <param name="To">The time of its last.</param>
/// <param name="Values">How many rows have one.</param>
/// <param name="Gaps">How many have none.</param>
/// <param name="LongestInterval">The longest time between two values.</param>
internal sealed record ColumnSummary(
    string Name, string Unit, string TimeColumn, double From, double To, int Values, int Gaps, double LongestInterval)
{
    public static ColumnSummary Of(TableSeries series)
    {
        double[] times = [.. series.Filled.Select(i => series.Times[i]).Order()];
        return new ColumnSummary(
            series.Header.Name,
            series.Header.Unit?.Text ?? "",
            series.Axis.Columns.Label,
            From: times[0],
            To: times[^1],
            Values: times.Length,
            Gaps: series.Values.Length - times.Length,
            LongestInterval: times.Zip(times.Skip(1), (before, after) => after - before).DefaultIfEmpty().Max());
    }
}
