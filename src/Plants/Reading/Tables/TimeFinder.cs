using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Finds the columns that give time, by their titles and by what they hold.</summary>
internal sealed class TimeFinder(TableSource source, Diagnostics diagnostics)
{
    private const string NameIt = "Name the column of times beside 'file', as in time: NAME.";

    /// <summary>The first timestamp of each column that holds them.</summary>
    private readonly Dictionary<Header, Timestamp> stamps = [];

    /// <summary>Columns of timestamps that give the time of nothing.</summary>
    public List<Header> Ignored { get; } = [];

    /// <summary>Whether a column of bare numbers would have a unit, if it were taken for time.</summary>
    private bool HasDefaultUnit => source.Headers.UnitOfTime is not null || source.Options.BareNumbersAreSi;

    /// <summary>One set of columns for the whole table, or else one for each group of values. Empty after an error.</summary>
    public List<TimeColumns> Find()
    {
        List<Header> all = [.. source.Headers.All];
        foreach (Header header in all)
            if (Timestamp.TryParse(source.FirstValue(header), out Timestamp stamp)) stamps[header] = stamp;
        if (source.Options.TimeColumns.Count > 0) return FromKey() is { } stated ? [stated] : [];

        if (FindMain(all) is not { } main) return [];
        List<Header> own = OwnTimeColumns(all, main);
        List<TimeColumns> found = [Complete(main, all.FindAll(header => own.Count == 0 || header.Index < own[0].Index))];
        for (int i = 0; i < own.Count; i++)
        {
            int end = i + 1 < own.Count ? own[i + 1].Index - all[0].Index : all.Count;
            List<Header> group = all[(own[i].Index - all[0].Index)..end];
            found.Add(Complete(own[i], group) with { IsDoubtful = !IsTitledAsOwn(main, group) });
        }

        Ignored.AddRange(stamps.Keys.Except(found.SelectMany(columns => columns.All)));
        return found;
    }

    /// <summary>A column headed "hours" or "day" has said its unit.</summary>
    public static Measure? UnitInTitle(Header header)
    {
        bool isBare = header is { Unit: null, UnitFault: null, Title.Length: > 2 };
        return isBare && Measure.TryParse(header.Title, out Measure? unit, out _) && unit.Dimension == Dimension.Time ? unit : null;
    }

    private static bool HasUnitOfTime(Header header) => header.HasUnitOfTime || UnitInTitle(header) is not null;

    private static bool Is(TimePart part, Header header) => Titles.PartOfTime(header.Title) == part;

    private TimeColumns? FromKey()
    {
        List<Header> named = [];
        foreach (string name in source.Options.TimeColumns)
        {
            if (source.Headers.Named(name, "time", diagnostics, source.NamedAt) is not { } header) return null;
            named.Add(header);
        }

        Header main = MainOfTimestamps(named) ?? Year(named) ?? named[0];
        TimeColumns columns = Complete(main, named, areStated: true);
        if (named.Except(columns.All).FirstOrDefault() is not { } spare) return columns;
        diagnostics.Error(source.NamedAt, $"'time' names {spare.Label}, which adds nothing to {main.Label}.",
            "Name one column of timestamps or numbers; or a date with its time of day, hour and zone.");
        return null;
    }

    private Header? FindMain(List<Header> all)
    {
        // pandas and R put a row number with no name before the first real column.
        bool skipsFirst = all.Count > 2 && all[0].Title.Length == 0 && CountsRows(all[0]) && Cells.CouldBeTime(source.FirstValue(all[1]))
            && !HasUnitOfTime(all[0]);
        Header first = all[skipsFirst ? 1 : 0];
        bool numbersRows = Titles.IsRowNumber(first.Title) && !stamps.ContainsKey(first);
        bool isPartOfDate = Titles.PartOfTime(first.Title) is not null && (Year(all) ?? DateWithRepeats(all)) is not null;
        if (!numbersRows && !isPartOfDate && !stamps.ContainsKey(first) && SaysItIsTime(first)) return first;

        bool firstMayBeTime = !numbersRows && HoldsNumbers(first) && (first.Unit is null || first.Unit.Dimension.IsNone);
        if ((MainOfTimestamps(all) ?? Year(all)) is { } calendar)
        {
            // One date in every row may be a calibration's, and hours and minutes a pump's.
            bool mayBeValue = stamps.Keys.All(header => IsConstant(header) || (IsClock(header) && !Titles.MentionsTime(header.Title)));
            bool firstIsLikelier = stamps.Count > 0 && mayBeValue && firstMayBeTime && HasDefaultUnit;
            if (!firstIsLikelier) return calendar;
        }

        List<Header> others = all.FindAll(header => header != first && HoldsNumbers(header) && !Titles.IsRowNumber(header.Title));
        if (firstMayBeTime && Titles.MentionsTime(first.Title)) return first;
        if (others.Find(header => Titles.IsTime(header.Title)) is { } titled) return titled;

        if (firstMayBeTime && HasDefaultUnit) return first;
        if (others.FindAll(header => header.Unit is null && Titles.MentionsTime(header.Title)) is [var dated]) return dated;
        if (others.FindAll(HasUnitOfTime) is [var only] && (!firstMayBeTime || CountsRows(first) || skipsFirst))
        {
            // It may as well be a residence time, so only a title that says time is taken in silence.
            diagnostics.Warning(only.At, $"Time is taken from {only.Label}, the only column in a unit of time. {NameIt}");
            return only;
        }

        if (firstMayBeTime || Titles.IsTime(first.Title)) return first;
        string message = numbersRows
            ? $"{first.Label} numbers the rows, and no other column gives their time."
            : "No column holds timestamps, or is headed as time.";
        diagnostics.Error(first.At, message, $"Head it like 'time [h]'. Or else: {NameIt}");
        return null;
    }

    private bool SaysItIsTime(Header header) => HasUnitOfTime(header) || (HasDefaultUnit && Titles.MentionsTime(header.Title));

    private bool HoldsNumbers(Header header) => !stamps.ContainsKey(header) && Cells.CouldBeTime(source.FirstValue(header));

    private bool CountsRows(Header header)
    {
        double? start = CellNumber.LikelyValue(source[source.Rows[0], header]);
        double? end = CellNumber.LikelyValue(source[source.Rows[^1], header]);
        bool areRowsChosen = source.Options.Where.Count > 0;
        return areRowsChosen ? end >= start : start is 0 or 1 && end - start >= source.Rows.Length - 1;
    }

    /// <summary>The first column of dates that is a date and not only a dummy; or else the first of times of day.</summary>
    private Header? MainOfTimestamps(List<Header> columns)
    {
        List<Header> stamped = columns.FindAll(stamps.ContainsKey);
        if (stamped.Count == 0) return null;
        Header first = stamped[0];
        if (!IsClock(first)) return IsConstant(first) ? stamped.Find(header => !IsClock(header) && !IsConstant(header)) ?? first : first;
        if (stamped.Find(header => !IsClock(header) && IsDateAlone(header)) is { } date) return date;
        return Year(columns) ?? columns.Find(header => Is(TimePart.Day, header) && HoldsNumbers(header)) ?? first;
    }

    private Header? Year(List<Header> columns)
    {
        Header? Find(TimePart part) => columns.Find(header => Is(part, header) && HoldsNumbers(header));

        // With no month, a day after the year is counted through it. One before it counts the days of an experiment.
        Header? year = Find(TimePart.Year);
        bool hasRestOfDate = (Find(TimePart.Month) ?? Find(TimePart.DayOfYear)) is not null || Find(TimePart.Day)?.Index > year?.Index;
        return hasRestOfDate ? year : null;
    }

    private Header? DateWithRepeats(List<Header> columns) =>
        columns.Find(header => stamps.ContainsKey(header) && IsDateAlone(header) && source.Repeats(header) && !IsConstant(header));

    /// <summary>Databases and spreadsheets put a time of day on a dummy date, at the start of their calendar.</summary>
    private bool IsClock(Header header)
    {
        if (!stamps.TryGetValue(header, out Timestamp stamp)) return false;
        int? day = stamp.Day(DateOrder.DayFirst) ?? stamp.Day(DateOrder.MonthFirst);
        bool isOnDummyDate = stamp.ClockParts > 0 && (day == 0 || Math.Abs(day - Epochs.ExcelDayZero ?? int.MaxValue) <= 2);
        return !stamp.HasDate || (isOnDummyDate && stamps.Count > 1);
    }

    private bool IsConstant(Header header) => source.Rows.Length > 1 && source.Distinct(header, 2).Count == 1;

    /// <summary>With no time of day, or with a dummy midnight in every row.</summary>
    private bool IsDateAlone(Header header) =>
        stamps[header].HasDate && source.FindRow(header, cell => Timestamp.TryParse(cell, out var stamp) && stamp.Seconds != 0) is null;

    /// <summary>Later columns like the main one, each with values before it: an export in which each tag has its own times.</summary>
    private List<Header> OwnTimeColumns(List<Header> all, Header main)
    {
        List<Header> own = [];
        bool hasValues = false;
        for (int i = all.IndexOf(main) + 1; i < all.Count - 1; i++)
        {
            Header header = all[i];
            if (hasValues && IsLike(main, header, all[i + 1]))
            {
                own.Add(header);
                hasValues = false;
            }
            else if (!stamps.ContainsKey(header) && header.Title.Length > 0 && Titles.PartOfTime(header.Title) is null)
            {
                hasValues = true;
            }
        }

        return own;
    }

    /// <summary>"Time" again, or "Q Time" before Q, is plain enough. "Sample date" may be a note.</summary>
    private static bool IsTitledAsOwn(Header main, List<Header> group)
    {
        string[] words = Titles.Words(group[0].Title);
        bool namesItsValues = group.Count > 1 && words.Intersect(Titles.Words(group[1].Title)).Any();
        return words.Length == 0 || words.SequenceEqual(Titles.Words(main.Title)) || namesItsValues;
    }

    private bool IsLike(Header main, Header header, Header next)
    {
        if (stamps.TryGetValue(main, out Timestamp mainStamp))
        {
            bool isSameKind = stamps.TryGetValue(header, out Timestamp stamp) && stamp.HasDate == mainStamp.HasDate;
            bool isTitledAlike = header.Title.Length == 0 || Titles.MentionsTime(header.Title) || !Titles.MentionsTime(main.Title);
            return isSameKind && isTitledAlike && (header.Title == main.Title || !IsConstant(header));
        }

        // "time.1" and "t_Q" before Q are times; "residence time" is a value.
        string[] words = Titles.Words(header.Title);
        bool isTitledTime = Titles.IsTime(header.Title) && words.SequenceEqual(Titles.Words(main.Title));
        string[] ownWords = [.. words.Except(Titles.Words(next.Title))];
        bool isTitledForNext = ownWords.Length < words.Length && Titles.IsTime(string.Join(' ', ownWords));
        return (isTitledTime || isTitledForNext) && HoldsNumbers(header) && (header.Unit is null || header.HasUnitOfTime);
    }

    /// <summary>Adds to the main column those beside it that say more about the same times.</summary>
    private TimeColumns Complete(Header main, List<Header> beside, bool areStated = false)
    {
        beside = beside.FindAll(header => header != main);
        bool isStamped = stamps.ContainsKey(main);
        bool isYear = Is(TimePart.Year, main) && Year([main, .. beside]) is not null;
        bool isWhole = isStamped && !IsDateAlone(main);
        bool needsMore = areStated || isYear || (!isWhole && source.Repeats(main));
        bool lacksClock = isStamped ? !isWhole : isYear || (needsMore && HoldsNumbers(main));

        bool countsDays = isStamped || isYear || Is(TimePart.Day, main) || main.Unit?.Factor == Timestamp.SecondsInDay;
        Header? clock = lacksClock && countsDays ? beside.Find(header => IsClockOf(main, header, needsMore)) : null;
        Dictionary<TimePart, Header> parts = [];
        foreach (Header header in lacksClock ? beside.FindAll(HoldsNumbers) : [])
        {
            if (PartOf(main, header, isYear, needsMore) is not { } part) continue;
            if (clock is null || part < TimePart.Hour) parts.TryAdd(part, header);
        }

        if (!isStamped && !isYear) return new TimeColumns(main) { Clock = clock, Parts = parts };
        return new TimeColumns(main)
        {
            Clock = clock,
            Parts = parts,
            HalfOfDay = beside.Find(header => source.FirstValue(header) is "AM" or "PM" or "am" or "pm"),
            Zone = beside.Find(IsZone),
        };
    }

    /// <summary>Beside daily rows, a column such as "Pump ran" in hours and minutes is a value.</summary>
    private bool IsClockOf(Header date, Header header, bool needsMore)
    {
        if (!stamps.ContainsKey(header)) return false;
        bool isTitled = Titles.IsTime(header.Title) || Is(TimePart.Hour, header);
        if (!IsClock(header)) return isTitled && !IsDateAlone(header);
        return isTitled || needsMore || Math.Abs(header.Index - date.Index) == 1;
    }

    private TimePart? PartOf(Header main, Header header, bool isYear, bool needsMore)
    {
        TimePart? part = Titles.PartOfTime(header.Title);
        if (part < TimePart.Hour) return isYear && part != TimePart.Year ? part : null;
        if (part is null) return needsMore && IsTimeOfDay(header) && (isYear || stamps.ContainsKey(main)) ? TimePart.Hour : null;

        // "Hours" beside daily rows may be a pump's, and "Min" beside "Max" is no minute.
        bool isSingularHour = part == TimePart.Hour && !header.Title.EndsWith('s');
        bool isLeast = Headers.Key(header.Title) == "min" && source.Headers.Matching("max").Count > 0;
        bool isFiner = isYear || stamps.ContainsKey(main) || (Titles.PartOfTime(main.Title) < part && !IsConstant(header));
        return isFiner && !isLeast && (isSingularHour || needsMore) ? part : null;
    }

    /// <summary>A number headed "Time" that starts again with each day, unlike a time elapsed.</summary>
    private bool IsTimeOfDay(Header header)
    {
        if (!Titles.IsTime(header.Title)) return false;
        if (!header.HasUnitOfTime) return true;
        double day = Timestamp.SecondsInDay / header.Unit!.Factor;
        return source.FindRow(header, cell => CellNumber.LikelyValue(cell) >= day) is null;
    }

    /// <summary>A "Zone" that holds North or 3 is a part of the plant.</summary>
    private bool IsZone(Header header)
    {
        ReadOnlySpan<char> cell = source.FirstValue(header);
        if (cell.IsEmpty) return false;
        if (Titles.IsZoneOffset(header.Title)) return true;
        if (Zones.Offset(cell) is null || CellNumber.IsNumber(cell)) return false;
        return Titles.IsZone(header.Title) || source.FindRow(header, other => Zones.Offset(other) is null) is null && cell is not "Z";
    }
}
