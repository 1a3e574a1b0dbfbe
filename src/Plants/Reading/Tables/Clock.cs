using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Puts tables with timestamps on the run's one clock. Tables whose times are numbers are on it already.
/// </summary>
internal sealed class Clock
{
    /// <summary>Seconds since 1970 hold no more than microseconds.</summary>
    public const int Decimals = 6;

    private readonly List<Table> tables;
    private readonly Moment? date;
    private readonly Diagnostics diagnostics;
    private readonly Dictionary<string, (double Shift, Moment Origin)> placesByKey = [];

    /// <summary>
    /// The zone of a moment that gives none: that of the date, or else of the earliest table that has one.
    /// </summary>
    private readonly int? zone;

    private readonly bool monthFirst;

    /// <param name="all">Every table of the flowsheet, and its measurements.</param>
    /// <param name="date">The date and time at t = 0, if the flowsheet gives it.</param>
    /// <param name="dateAt">Where it does.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    public Clock(IEnumerable<Table> all, Moment? date, SourcePosition dateAt, Diagnostics diagnostics)
    {
        this.date = date;
        this.diagnostics = diagnostics;
        tables = [.. all.Where(table => table.Start is not null).OrderBy(table => table.Start!.Instant(0))];
        if (tables.Count == 0) return;

        zone = date?.Zone ?? tables.Select(table => table.Start!.Zone).FirstOrDefault(offset => offset is not null);
        monthFirst = Spread(monthFirst: true) < Spread(monthFirst: false);
        WarnOfGuesses(dateAt);

        if (date is null) PlaceByOverlap();
        else foreach (Table table in tables) Place(table, date, date.Instant(zone ?? 0));
    }

    /// <summary>
    /// Sets the table's shift, and gives the date and time at its t = 0. Null if its times are numbers.
    /// </summary>
    public Moment? Apply(Table table)
    {
        if (table.Start is null) return null;
        // Measurements that were not known to share a clock with anything count from the date, or from their first row.
        if (!placesByKey.ContainsKey(Key(table)))
            Place(table, date ?? table.Start, date?.Instant(zone ?? 0) ?? InstantOf(table));
        (table.Shift, Moment origin) = placesByKey[Key(table)];
        return origin;
    }

    // Measurements are read again for each fit.
    private static string Key(Table table) => $"{table.NamedAt} {table.Start}";

    private double InstantOf(Table table)
    {
        // Times of day with no date are of the day on which the run starts.
        double day = table.Start!.HasDate || date is null ? 0 : Math.Floor(date.Local / Timestamp.SecondsInDay);
        return day * Timestamp.SecondsInDay + table.Start.Instant(zone ?? 0, monthFirst);
    }

    private IEnumerable<Moment> Dates() =>
        tables.Select(table => table.Start!).Append(date).OfType<Moment>().Where(moment => moment.HasDate);

    /// <summary>How far apart the starts are. Files that are used together are likelier to be close.</summary>
    private double Spread(bool monthFirst)
    {
        double[] instants = [.. Dates().Select(moment => moment.Instant(zone ?? 0, monthFirst))];
        return instants.Length == 0 ? 0 : instants.Max() - instants.Min();
    }

    private void WarnOfGuesses(SourcePosition dateAt)
    {
        if (zone is { } offset)
        {
            string assumed = $"no time zone, and taken to be in {Zones.Text(offset)}";
            if (date is { Zone: null })
                diagnostics.Warning(dateAt, $"The date is given with {assumed}, as the tables are. Add its zone.");
            foreach (Table table in tables.Where(table => table.Start is { Zone: null, HasDate: true }))
            {
                diagnostics.Warning(table.NamedAt, $"'{table.Path}' has timestamps with {assumed}, like the others. "
                    + "To confirm or correct that, put the zone in the heading of its times, as in 'time (UTC+01:00)'.");
            }
        }

        bool orderMatters = Spread(monthFirst: true) != Spread(monthFirst: false);
        foreach (Table table in tables.Where(table => orderMatters && table.Start!.IfMonthFirst is not null))
        {
            diagnostics.Warning(table.NamedAt, $"The dates of '{table.Path}' are read {(monthFirst ? "month" : "day")} first, "
                + "which puts them nearest to the others. Add 'dates: day_first' or 'dates: month_first' beside 'file'.");
        }
    }

    /// <summary>Tables that overlap, if only through others, count from the earliest among them.</summary>
    private void PlaceByOverlap()
    {
        Table? first = null;
        Table? leader = null;
        double end = 0;
        foreach (Table table in tables.OrderBy(table => !table.Start!.HasDate).ThenBy(InstantOf))
        {
            bool overlaps = leader is not null && leader.Start!.HasDate == table.Start!.HasDate && InstantOf(table) <= end;
            if (!overlaps)
            {
                if (first is not null) WarnOfOwnClock(table, first);
                leader = table;
                end = double.NegativeInfinity;
            }

            first ??= table;
            end = Math.Max(end, InstantOf(table) + table.Duration);
            Place(table, Settled(leader!.Start!), InstantOf(leader));
        }
    }

    private Moment Settled(Moment start) => monthFirst ? start with { Local = start.IfMonthFirst ?? start.Local } : start;

    private void WarnOfOwnClock(Table table, Table first)
    {
        string cause = table.Start!.HasDate == first.Start!.HasDate
            ? $"begins at {Settled(table.Start)}, after '{first.Path}' has ended"
            : $"has times of day with no date, unlike '{first.Path}'";
        diagnostics.Warning(table.NamedAt,
            $"'{table.Path}' {cause}, so each counts from its own first row. "
            + "To put them on one clock, give 'date' under 'simulation'.");
    }

    private void Place(Table table, Moment origin, double originInstant) =>
        placesByKey[Key(table)] = (Math.Round(InstantOf(table) - originInstant, Decimals), origin);
}
