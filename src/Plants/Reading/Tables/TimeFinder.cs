namespace Flowsheet.Reading.Tables;

/// <summary>Finds the columns that give time, by their titles and by what they hold.</summary>
internal sealed class TimeFinder(TableSource source, Diagnostics diagnostics)
{
    private const string NameIt = "Name the column of times beside 'file', as in time: NAME.";

    private readonly ColumnKinds kinds = new(source);
    private readonly List<Header> all = [.. source.Headers.All];

    /// <summary>Columns of timestamps that give the time of nothing.</summary>
    public List<Header> Ignored { get; } = [];

    /// <summary>Whether a column of bare numbers would have a unit, if it were taken for time.</summary>
    private bool HasDefaultUnit => source.Headers.UnitOfTime is not null || source.Options.BareNumbersAreSi;

    /// <summary>
    /// One set of columns for the whole table, or else one for each group of values. Empty after an error.
    /// </summary>
    public List<TimeColumns> Find()
    {
        if (source.Options.TimeColumns.Count > 0) return FromKey() is { } stated ? [stated] : [];
        if (FindMain() is not { } main) return [];

        List<List<Header>> groups = GroupsByOwnTimes(main);
        List<TimeColumns> found = [WithCompanions(main, groups[0])];
        foreach (List<Header> group in groups.Skip(1))
            found.Add(WithCompanions(group[0], group) with { IsDoubtful = !IsTitledAsOwnTimes(group, main) });

        Ignored.AddRange(kinds.Stamped.Except(found.SelectMany(columns => columns.All)));
        return found;
    }

    /// <summary>"Time" again, or "Q Time" before Q, is plain enough. "Sample date" may be a note.</summary>
    private static bool IsTitledAsOwnTimes(List<Header> group, Header main)
    {
        string[] words = Titles.Words(group[0].Title);
        bool namesItsValues = group.Count > 1 && words.Intersect(Titles.Words(group[1].Title)).Any();
        return words.Length == 0 || words.SequenceEqual(Titles.Words(main.Title)) || namesItsValues;
    }

    private TimeColumns WithCompanions(Header main, List<Header> candidates, bool areStated = false) =>
        new TimeCompanions(source, kinds, main, candidates, areStated).Find();

    private TimeColumns? FromKey()
    {
        List<Header> named = [];
        foreach (string name in source.Options.TimeColumns)
        {
            if (source.Headers.Named(name, "time", diagnostics, source.NamedAt) is not { } header) return null;
            named.Add(header);
        }

        Header main = OnCalendar(named) ?? named[0];
        TimeColumns columns = WithCompanions(main, named, areStated: true);
        if (named.Except(columns.All).FirstOrDefault() is not { } spare) return columns;
        diagnostics.Error(source.NamedAt, $"'time' names {spare.Label}, which adds nothing to {main.Label}.",
            "Name one column of timestamps or numbers; or a date with its time of day, hour and zone.");
        return null;
    }

    /// <summary>The first column if it says that it is time; or else timestamps; or else the likeliest numbers.</summary>
    private Header? FindMain()
    {
        Header first = StartsWithUnnamedIndex() ? all[1] : all[0];
        if (SaysThatItIsTime(first)) return first;

        bool firstIsLikelier = CouldBeElapsed(first) && HasDefaultUnit && StampsMayBeValues();
        return (firstIsLikelier ? null : OnCalendar(all)) ?? AmongNumbers(first);
    }

    /// <summary>pandas and R put a row number with no name before the first real column.</summary>
    private bool StartsWithUnnamedIndex() =>
        all is [{ Title: "", HasUnitOfTime: false } index, var next, _, ..]
        && kinds.CountsRows(index)
        && Cells.CouldBeTime(source.FirstValue(next));

    /// <summary>By its title; or, beside timestamps, by counting the rows under a heading that says nothing of time.</summary>
    private bool IsRowNumber(Header header)
    {
        if (kinds.IsStamped(header)) return false;
        if (Titles.IsRowNumber(header.Title)) return true;

        bool isHeadedAsTime = Titles.MentionsTime(header.Title)
            || Titles.PartOfTime(header.Title) is not null
            || (ColumnKinds.HasUnitOfTime(header) && !header.IsUnitStated);
        return !isHeadedAsTime && kinds.Stamped.Count > 0 && !StampsMayBeValues() && kinds.CountsRows(header);
    }

    private bool CouldBeElapsed(Header header) =>
        kinds.HoldsNumbers(header) && !IsRowNumber(header) && header.Unit is null or { Dimension.IsNone: true };

    private bool SaysThatItIsTime(Header header)
    {
        if (kinds.IsStamped(header) || IsRowNumber(header) || IsPartOfDate(header)) return false;
        return ColumnKinds.HasUnitOfTime(header) || (HasDefaultUnit && Titles.MentionsTime(header.Title));
    }

    /// <summary>As "Hour" is in a table that also has years and months, or dates that repeat.</summary>
    private bool IsPartOfDate(Header header)
    {
        bool HoldsRepeatedDates(Header other) =>
            kinds.IsDateAlone(other) && source.Repeats(other) && !kinds.IsConstant(other);

        if (Titles.PartOfTime(header.Title) is null) return false;
        return kinds.YearAmong(all) is not null || all.Exists(HoldsRepeatedDates);
    }

    /// <summary>One date in every row may be a calibration's, and hours and minutes a pump's.</summary>
    private bool StampsMayBeValues()
    {
        bool MayBeValue(Header header) =>
            kinds.IsConstant(header) || (kinds.IsClock(header) && !Titles.MentionsTime(header.Title));

        return kinds.Stamped.Count > 0 && kinds.Stamped.All(MayBeValue);
    }

    /// <summary>The column that gives the day, or else the time of day; null if all are times elapsed.</summary>
    private Header? OnCalendar(List<Header> columns)
    {
        List<Header> stamped = columns.FindAll(kinds.IsStamped);
        if (stamped is not [var first, ..]) return kinds.YearAmong(columns);

        List<Header> dates = stamped.FindAll(header => !kinds.IsClock(header));
        if (!kinds.IsClock(first)) return dates.Find(header => !kinds.IsConstant(header)) ?? first;
        return dates.Find(kinds.IsDateAlone)
            ?? kinds.YearAmong(columns)
            ?? columns.Find(header => ColumnKinds.IsTitled(TimePart.Day, header) && kinds.HoldsNumbers(header))
            ?? first;
    }

    private Header? AmongNumbers(Header first)
    {
        bool firstCouldBe = CouldBeElapsed(first);
        List<Header> others = all.FindAll(header => header != first && kinds.HoldsNumbers(header) && !IsRowNumber(header));

        if (firstCouldBe && Titles.MentionsTime(first.Title)) return first;
        if (others.Find(header => Titles.IsTime(header.Title)) is { } titled) return titled;
        if (firstCouldBe && HasDefaultUnit) return first;
        if (others.FindAll(header => header.Unit is null && Titles.MentionsTime(header.Title)) is [var dated]) return dated;
        if (others.FindAll(ColumnKinds.HasUnitOfTime) is [var only] && (!firstCouldBe || kinds.CountsRows(first)))
        {
            // It may as well be a residence time, so only a title that says time is taken in silence.
            diagnostics.Warning(only.At, $"Time is taken from {only.Label}, the only column in a unit of time. {NameIt}");
            return only;
        }

        // Reading it says what it lacks.
        if (firstCouldBe || Titles.IsTime(first.Title)) return first;
        string message = IsRowNumber(first)
            ? $"{first.Label} numbers the rows, and no other column gives their time."
            : "No column holds timestamps, or is headed as time.";
        diagnostics.Error(first.At, message, $"A column of times is headed like 'time [h]'. {NameIt}");
        return null;
    }

    /// <summary>
    /// In some exports each tag has its own times. A group starts at each column like the main one that follows values.
    /// </summary>
    private List<List<Header>> GroupsByOwnTimes(Header main)
    {
        List<List<Header>> groups = [[]];
        bool followsValues = false;
        for (int i = 0; i < all.Count; i++)
        {
            Header header = all[i];
            bool startsGroup = followsValues && i + 1 < all.Count && IsLikeMain(header, main, next: all[i + 1]);
            if (startsGroup) groups.Add([]);
            groups[^1].Add(header);

            bool isValue = !kinds.IsStamped(header) && header.Title.Length > 0 && Titles.PartOfTime(header.Title) is null;
            followsValues = !startsGroup && (followsValues || (isValue && header.Index > main.Index));
        }

        return groups;
    }

    private bool IsLikeMain(Header header, Header main, Header next)
    {
        if (kinds.IsStamped(main))
        {
            if (!kinds.IsStamped(header) || kinds.HasDate(header) != kinds.HasDate(main)) return false;
            if (header.Title == main.Title) return true;
            bool titleFits =
                header.Title.Length == 0 || Titles.MentionsTime(header.Title) || !Titles.MentionsTime(main.Title);
            return titleFits && !kinds.IsConstant(header);
        }

        if (!kinds.HoldsNumbers(header) || (header.Unit is not null && !header.HasUnitOfTime)) return false;

        // "time.1" and "t_Q" before Q are times; "residence time" is a value.
        string[] words = Titles.Words(header.Title);
        string[] ownWords = [.. words.Except(Titles.Words(next.Title))];
        bool isTitledAgain = Titles.IsTime(header.Title) && words.SequenceEqual(Titles.Words(main.Title));
        bool isTitledForNext = ownWords.Length < words.Length && Titles.IsTime(string.Join(' ', ownWords));
        return isTitledAgain || isTitledForNext;
    }
}
