namespace Flowsheet.Reading.Tables;

// This part puts timestamps together from their columns, and settles the order of day and month.
internal sealed partial class TimeReader
{
    /// <summary>To a nanosecond, so that 08:00:00.3 less 08:00:00.1 is the 0.2 that a flowsheet would write.</summary>
    private const int DecimalsOfStamp = 9;

    private const int Hour = 3600;

    private bool HasYearColumn =>
        Titles.PartOfTime(Main.Title) == TimePart.Year && columns.Parts.Keys.Any(part => part < TimePart.Hour);

    private bool HoldsDates()
    {
        if (HasYearColumn || Cells.IsTimestamp(source[rows[0], Main])) return true;
        bool isBare = !Main.HasUnitOfTime && source.Headers.UnitOfTime is null && !Titles.MentionsEpoch(Main.Text);
        return isBare && !source.Options.BareNumbersAreSi && rows.All(row => Epochs.TryReadDigits(source[row, Main], out _));
    }

    private TimeAxis? FromTimestamps()
    {
        if (TimesOfDay() is not { } timesOfDay) return null;
        var stamps = new Timestamp[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            if (!TryReadStamp(rows[i], out stamps[i]) || stamps[i].HasDate != stamps[0].HasDate)
            {
                return Fail<TimeAxis>(i, $"'{Cell(i)}' is not a timestamp like that of the first row.",
                    "Write every row in one form, such as 2024-03-20 08:00.");
            }

            if (columns.Clock is null) stamps[i].Seconds += timesOfDay[i];
            if (FaultIn(stamps[i], stamps[0]) is var (message, fix)) return Fail<TimeAxis>(i, $"'{Cell(i)}' {message}", fix);
        }

        if (InTheOneOrder(stamps) is not { } axis) return null;
        if (stamps[0].HasShortYear && Dated(stamps, DateOrder.YearFirst) is { } other && IsLikelier(other, axis))
            return Fail<TimeAxis>(0, $"The year in '{Cell(0)}' could be the first number or the last.", "Write years with four digits.");
        if (stamps[0].ZoneOffset is null) WarnOfLostHour(axis);
        return axis;
    }

    // Rows a day apart are likelier than rows a year apart, and oldest first is likelier than newest first.
    private static bool IsLikelier(TimeAxis other, TimeAxis axis)
    {
        double span = axis.Times[^1];
        double otherSpan = other.Times[^1];
        if (otherSpan == 0 || (otherSpan < 0 && span > 0)) return false;
        return Math.Abs(otherSpan) < Math.Abs(span);
    }

    private bool TryReadStamp(int row, out Timestamp stamp)
    {
        if (!TryReadDate(row, out stamp)) return false;
        if (columns.Clock is { } column)
        {
            if (!Timestamp.TryParse(WithHalfOfDay(row, column), out Timestamp clock)) return false;
            stamp.TakeClock(clock);
        }

        if (columns.Zone is not { } zone || source[row, zone].IsEmpty) return true;
        if (CellNumber.LikelyValue(source[row, zone]) is not { } hours) stamp.TakeZone(source[row, zone]);
        else if (Math.Abs(hours) < 24) stamp.TakeZone((int)(hours * Hour));
        else if (Zones.Offset(source[row, zone]) is { } offset) stamp.TakeZone(offset);
        else return false;
        return true;
    }

    private ReadOnlySpan<char> WithHalfOfDay(int row, Header column) =>
        columns.HalfOfDay is { } half ? $"{source[row, column]} {source[row, half]}" : source[row, column];

    private bool TryReadDate(int row, out Timestamp stamp)
    {
        if (!HasYearColumn)
        {
            bool holdsClock = columns.Clock is null && columns.Parts.Count == 0;
            ReadOnlySpan<char> cell = holdsClock ? WithHalfOfDay(row, Main) : source[row, Main];
            return Timestamp.TryParse(cell, out stamp) || Epochs.TryReadDigits(cell, out stamp);
        }

        int? Whole(Header? column)
        {
            if (column is null) return 1;
            return int.TryParse(source[row, column], out int value) ? value : null;
        }

        // With no month, a day is counted through the year.
        Header? monthColumn = columns.Parts.GetValueOrDefault(TimePart.Month);
        Header? dayColumn =
            columns.Parts.GetValueOrDefault(TimePart.Day) ?? columns.Parts.GetValueOrDefault(TimePart.DayOfYear);
        bool countsThroughYear = dayColumn is not null && (monthColumn is null || !columns.Parts.ContainsKey(TimePart.Day));
        stamp = default;
        if (Whole(Main) is not { } year || Whole(monthColumn) is not { } month || Whole(dayColumn) is not { } day)
            return false;
        if (countsThroughYear && year is > 0 and < 9999 && day is >= 1 and <= 366)
            (year, month, day) = new DateOnly(year, 1, 1).AddDays(day - 1);
        stamp = Timestamp.Of(year, month, day);
        return true;
    }

    /// <summary>The seconds that the columns of the time of day add to each row. Null after an error.</summary>
    private double[]? TimesOfDay()
    {
        double[] seconds = new double[rows.Length];
        foreach (var (part, column) in columns.Parts.Where(entry => entry.Key >= TimePart.Hour))
        {
            if (numbers.ReadTimes(column, null, rows, diagnostics) is not { } values) return null;
            if (SecondsIn(part, column, values) is not { } secondsIn) return null;
            for (int i = 0; i < rows.Length; i++)
            {
                double added = secondsIn(values[i]);
                if (part == TimePart.Hour && columns.HalfOfDay is { } half)
                    added = added % (12 * Hour) + (source[rows[i], half] is "PM" or "pm" ? 12 * Hour : 0);
                if (added is not (>= 0 and <= Timestamp.SecondsInDay))
                    return Fail<double[]>(i, $"'{Cell(i)}' has no time of day.", null);
                seconds[i] += added;
            }
        }

        // Beside a count of days. A date takes its clock with the zone, as each stamp is read.
        for (int i = 0; i < rows.Length && columns.Clock is not null; i++)
        {
            if (!Timestamp.TryParse(source[rows[i], columns.Clock], out Timestamp clock))
                return Fail<double[]>(i, $"'{Cell(i)}' has no time of day like that of the first row.", "Write it like 08:00.");
            seconds[i] = clock.Seconds;
        }

        return seconds;
    }

    /// <summary>What a number of this column means. Null after an error.</summary>
    private Func<double, double>? SecondsIn(TimePart part, Header column, double[] values)
    {
        if (part == TimePart.Minute) return minutes => 60 * minutes;
        if (part == TimePart.Second) return seconds => seconds;
        if (column is { HasUnitOfTime: true, Unit: { } unit }) return unit.ToSi;

        // Loggers write 08:30 as 830.
        bool isHoursAndMinutes = values.Max() > 24 || column.Text.Contains("hhmm", StringComparison.OrdinalIgnoreCase);
        if (isHoursAndMinutes)
            return time => time % 100 < 60 ? Hour * Math.Floor(time / 100) + 60 * (time % 100) : double.NaN;
        if (Titles.PartOfTime(column.Title) == TimePart.Hour) return hours => Hour * hours;
        diagnostics.Error(column.At, $"The time of day in {column.Label} has no unit.",
            $"Give it beside 'file': columns: {{{column.Name}: h}}, or d for a fraction of a day.");
        return null;
    }

    private (string Message, string Fix)? FaultIn(Timestamp stamp, Timestamp first)
    {
        if (stamp.HasZone != first.HasZone)
            return ("differs from the first row in whether it gives a time zone.", "Give the zone in all rows or in none.");
        bool changesZone = stamp.DoubtfulZone != first.DoubtfulZone;
        if (changesZone && (stamp.ZoneOffset is null || first.ZoneOffset is null))
            return ("is in another time zone than the first row, and one of them is not known.", "Give offsets such as +01:00.");

        bool headedInMinutes = Main.Unit is { Factor: < Hour } || (Main.Text.Contains("mm:ss") && !Main.Text.Contains(":mm"));
        if (stamp is { HasDate: false, ClockParts: 2 } && (headedInMinutes || source.Headers.UnitOfTime is { Factor: < Hour }))
            return ("could be hours and minutes, or minutes and seconds.", "Write hours:minutes:seconds, or plain numbers.");
        return null;
    }

    private TimeAxis? InTheOneOrder(Timestamp[] stamps)
    {
        int FirstImpossible(DateOrder order) => Array.FindIndex(stamps, stamp => stamp.Day(order) is null);

        if (source.Options.Dates is { } stated)
        {
            if (Dated(stamps, stated) is { } axis) return axis;
            int bad = FirstImpossible(stated);
            string order = stated == DateOrder.DayFirst ? "day first" : "month first";
            return Fail<TimeAxis>(bad, $"'{Cell(bad)}' is not a date when read {order}.",
                "Correct the date, or the key 'dates'.");
        }

        TimeAxis? byDay = Dated(stamps, DateOrder.DayFirst);
        bool isOpen = Array.Exists(stamps, stamp => stamp.Order == DateOrder.Open);
        if (byDay is not null && (!isOpen || stamps[0].IsDotted)) return byDay;
        TimeAxis? byMonth = Dated(stamps, DateOrder.MonthFirst);
        if (byDay is null && byMonth is null)
            return RefuseDates(stamps, FirstImpossible(DateOrder.DayFirst), FirstImpossible(DateOrder.MonthFirst));
        if (byDay is null || byMonth is null) return byDay ?? byMonth;

        int same = byDay.Times.AsSpan().CommonPrefixLength(byMonth.Times);
        if (same < rows.Length)
        {
            return Fail<TimeAxis>(same, $"Day and month cannot be told apart in '{Cell(same)}', nor in any other row.",
                "Add 'dates: day_first' or 'dates: month_first' beside 'file'.");
        }

        // The rows are of one day. Which day matters only beside another file.
        if (byMonth.Start == byDay.Start) return byDay;
        return byDay with { Start = byDay.Start! with { IfMonthFirst = byMonth.Start!.Local } };
    }

    private TimeAxis? RefuseDates(Timestamp[] stamps, int notDayFirst, int notMonthFirst)
    {
        int early = Math.Min(notDayFirst, notMonthFirst);
        int late = Math.Max(notDayFirst, notMonthFirst);
        bool exists = (stamps[late].Day(DateOrder.DayFirst) ?? stamps[late].Day(DateOrder.MonthFirst)) is not null;
        if (!exists) return Fail<TimeAxis>(late, $"There is no date '{Cell(late)}'.", null);
        int line = source.At(rows[early], Main).Line;
        return Fail<TimeAxis>(late, $"'{Cell(late)}' has day and month in another order than '{Cell(early)}' at line {line}.", null);
    }

    /// <summary>The times since the first row, if every date exists in this order.</summary>
    private TimeAxis? Dated(Timestamp[] stamps, DateOrder order)
    {
        static double SinceMidnight(Timestamp stamp) => stamp.Seconds - (stamp.ZoneOffset ?? 0);

        Timestamp first = stamps[0];
        if (first.Day(order) is not { } firstDay) return null;
        double[] times = new double[stamps.Length];
        for (int i = 0; i < stamps.Length; i++)
        {
            if (stamps[i].Day(order) is not { } day) return null;
            double wholeDays = (double)Timestamp.SecondsInDay * (day - firstDay);
            times[i] = Math.Round(wholeDays + (SinceMidnight(stamps[i]) - SinceMidnight(first)), DecimalsOfStamp);
        }

        double local = (double)Timestamp.SecondsInDay * firstDay + first.Seconds;
        return new TimeAxis(columns, rows, times, new Moment(local, ZoneOf(stamps)) { HasDate = first.HasDate });
    }

    private int? ZoneOf(Timestamp[] stamps)
    {
        Timestamp first = stamps[0];
        if (!first.HasZone)
            return Zones.InHeading(string.Join(' ', columns.All.Select(column => $"{column.Text} {column.UnitCell}")));

        // CST beside CDT is America's.
        bool isSettled = first.DoubtfulZone is null || Array.Exists(stamps, stamp => stamp.DoubtfulZone is null);
        return isSettled ? first.ZoneOffset : null;
    }

    /// <summary>
    /// When the clocks go forward, early on a Sunday in spring, even rows skip an hour that never was.
    /// When they go back, time runs backwards or stands still, which is found as that.
    /// </summary>
    private void WarnOfLostHour(TimeAxis axis)
    {
        if (axis.Start is not { HasDate: true, Zone: null } start) return;
        double[] times = axis.Times;
        for (int i = 1; i < times.Length; i++)
        {
            int neighbour = i > 1 ? i - 1 : i + 1;
            if (neighbour == times.Length) return;
            double usual = Math.Abs(times[neighbour] - times[neighbour - 1]);
            if (usual > Hour || Math.Abs(times[i] - times[i - 1]) != usual + Hour) continue;

            DateTime after = start.Plus(Math.Max(times[i], times[i - 1])).OnItsClock;
            if (after is not { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10, Hour: <= 4 }) continue;
            diagnostics.Warning(source.At(rows[i], Main),
                $"An hour is skipped at '{Cell(i)}', and counts as time. If the clocks went forward, export UTC or give the zone.");
        }
    }
}
