namespace Flowsheet.Reading.Tables;

/// <summary>Finds the columns that say more about the times of a main one: a time of day, an hour, a zone.</summary>
internal sealed class TimeCompanions
{
    private readonly TableSource source;
    private readonly ColumnKinds kinds;
    private readonly Header main;
    private readonly List<Header> beside;
    private readonly bool areStated;
    private readonly bool isYear;

    /// <summary>Whether the main column is on a calendar, and not a time elapsed.</summary>
    private readonly bool isDated;

    private readonly bool hasTimeOfDay;

    /// <summary>
    /// Whether the main column cannot be the whole time, as when its dates repeat. Beside daily rows, a column
    /// such as "Hours" or "Pump ran" is more likely a value.
    /// </summary>
    private readonly bool isIncomplete;

    /// <param name="source">The file.</param>
    /// <param name="kinds">What its columns hold.</param>
    /// <param name="main">Timestamps, dates, years or numbers.</param>
    /// <param name="candidates">The columns that may belong to it.</param>
    /// <param name="areStated">Whether the flowsheet says that they all do.</param>
    public TimeCompanions(TableSource source, ColumnKinds kinds, Header main, List<Header> candidates, bool areStated)
    {
        this.source = source;
        this.kinds = kinds;
        this.main = main;
        this.areStated = areStated;
        beside = candidates.FindAll(header => header != main);
        isYear = kinds.YearAmong(candidates) == main;
        isDated = isYear || kinds.IsStamped(main);
        hasTimeOfDay = kinds.IsStamped(main) && !kinds.IsDateAlone(main);
        isIncomplete = areStated || isYear || (!hasTimeOfDay && source.Repeats(main));
    }

    private bool CountsDays =>
        isDated || ColumnKinds.IsTitled(TimePart.Day, main) || main.Unit?.Factor == Timestamp.SecondsInDay;

    public TimeColumns Find()
    {
        bool takesMore = isDated ? !hasTimeOfDay : isIncomplete && kinds.HoldsNumbers(main);
        Header? clock = takesMore && CountsDays ? beside.Find(IsClock) : null;
        Dictionary<TimePart, Header> parts = [];
        foreach (Header header in takesMore ? beside.FindAll(kinds.HoldsNumbers) : [])
            if (PartIn(header) is { } part && (clock is null || part < TimePart.Hour)) parts.TryAdd(part, header);

        return new TimeColumns(main)
        {
            Clock = clock,
            Parts = parts,
            HalfOfDay = isDated ? beside.Find(header => source.FirstValue(header) is "AM" or "PM" or "am" or "pm") : null,
            Zone = isDated ? beside.Find(kinds.IsZone) : null,
        };
    }

    private bool IsClock(Header header)
    {
        if (!kinds.IsStamped(header)) return false;
        bool isTitled = Titles.IsTime(header.Title) || ColumnKinds.IsTitled(TimePart.Hour, header);
        if (!kinds.IsClock(header)) return isTitled && !kinds.IsDateAlone(header);
        return isTitled || isIncomplete || Math.Abs(header.Index - main.Index) == 1;
    }

    private TimePart? PartIn(Header header)
    {
        TimePart? part = Titles.PartOfTime(header.Title);
        if (part is null && areStated && isDated && header.HasUnitOfTime) return TimePart.Hour;
        if (part is null) return isDated && isIncomplete && IsTimeOfDay(header) ? TimePart.Hour : null;
        if (part < TimePart.Hour) return isYear && part != TimePart.Year ? part : null;

        bool isMinimum = Headers.Key(header.Title) == "min" && source.Headers.Matching("max").Count > 0;
        bool isFiner = isDated || (Titles.PartOfTime(main.Title) < part && !kinds.IsConstant(header));
        bool isHourOfDay = part == TimePart.Hour && !header.Title.EndsWith('s');
        return isFiner && !isMinimum && (isHourOfDay || isIncomplete) ? part : null;
    }

    /// <summary>A number headed "Time" that starts again with each day, unlike a time elapsed.</summary>
    private bool IsTimeOfDay(Header header)
    {
        if (!Titles.IsTime(header.Title)) return false;
        if (!header.HasUnitOfTime) return true;
        double day = Timestamp.SecondsInDay / header.Unit!.Factor;
        return source.FindRow(header, cell => CellNumber.LikelyValue(cell) >= day) is null;
    }
}
