using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>What each column of a table holds, as far as the search for time needs to know.</summary>
internal sealed class ColumnKinds
{
    /// <summary>Programs differ by a day or two in where a spreadsheet's calendar starts.</summary>
    private const int DaysRoundDayZero = 2;

    private readonly TableSource source;
    private readonly OrderedDictionary<Header, Timestamp> firstStamps = [];

    public ColumnKinds(TableSource source)
    {
        this.source = source;
        foreach (Header header in source.Headers.All)
            if (Timestamp.TryParse(source.FirstValue(header), out Timestamp stamp)) firstStamps[header] = stamp;
    }

    public IReadOnlyCollection<Header> Stamped => firstStamps.Keys;

    /// <summary>A column headed "hours" or "day" has said its unit.</summary>
    public static Measure? UnitInTitle(Header header)
    {
        if (header is not { Unit: null, UnitFault: null, Title.Length: > 2 }) return null;
        return Measure.TryParse(header.Title, out Measure? unit, out _) && unit.Dimension == Dimension.Time ? unit : null;
    }

    public static bool HasUnitOfTime(Header header) => header.HasUnitOfTime || UnitInTitle(header) is not null;

    public static bool IsTitled(TimePart part, Header header) => Titles.PartOfTime(header.Title) == part;

    public bool IsStamped(Header header) => firstStamps.ContainsKey(header);

    public bool HasDate(Header header) => firstStamps.TryGetValue(header, out Timestamp stamp) && stamp.HasDate;

    public bool HoldsNumbers(Header header) => !IsStamped(header) && Cells.CouldBeTime(source.FirstValue(header));

    public bool IsConstant(Header header) => source.Rows.Length > 1 && source.Distinct(header, 2).Count == 1;

    /// <summary>
    /// Times of day. Databases and spreadsheets put those on a dummy date, at the start of their calendar.
    /// </summary>
    public bool IsClock(Header header)
    {
        if (!firstStamps.TryGetValue(header, out Timestamp stamp)) return false;
        if (!stamp.HasDate) return true;
        if ((stamp.Day(DateOrder.DayFirst) ?? stamp.Day(DateOrder.MonthFirst)) is not { } day) return false;
        bool isOnDayZero = day == 0 || Math.Abs(day - Epochs.ExcelDayZero) <= DaysRoundDayZero;
        return isOnDayZero && stamp.ClockParts > 0 && firstStamps.Count > 1;
    }

    /// <summary>Dates with no time of day, or with a dummy midnight in every row.</summary>
    public bool IsDateAlone(Header header)
    {
        static bool HasTimeOfDay(ReadOnlySpan<char> cell) => Timestamp.TryParse(cell, out var stamp) && stamp.Seconds != 0;

        return HasDate(header) && source.FindRow(header, HasTimeOfDay) is null;
    }

    /// <summary>
    /// Whether it starts at 0 or 1 and rises by at least one a row. Of chosen rows, only that it rises is known.
    /// </summary>
    public bool CountsRows(Header header)
    {
        double? first = CellNumber.LikelyValue(source[source.Rows[0], header]);
        double? last = CellNumber.LikelyValue(source[source.Rows[^1], header]);
        if (source.Options.Where.Count > 0) return last >= first;
        return first is 0 or 1 && last - first >= source.Rows.Length - 1;
    }

    /// <summary>A "Zone" that holds North or 3 is a part of the plant.</summary>
    public bool IsZone(Header header)
    {
        ReadOnlySpan<char> cell = source.FirstValue(header);
        if (cell.IsEmpty) return false;
        if (Titles.IsZoneOffset(header.Title)) return true;
        if (Zones.Offset(cell) is null || CellNumber.IsNumber(cell)) return false;
        if (Titles.IsZone(header.Title)) return true;
        return cell is not "Z" && source.FindRow(header, other => Zones.Offset(other) is null) is null;
    }

    /// <summary>The column of years, if others give the rest of a date.</summary>
    public Header? YearAmong(List<Header> columns)
    {
        Header? Find(TimePart part) => columns.Find(header => IsTitled(part, header) && HoldsNumbers(header));

        if (Find(TimePart.Year) is not { } year) return null;
        if ((Find(TimePart.Month) ?? Find(TimePart.DayOfYear)) is not null) return year;

        // With no month, a day after the year is counted through it. One before it counts the days of an experiment.
        return Find(TimePart.Day)?.Index > year.Index ? year : null;
    }
}
