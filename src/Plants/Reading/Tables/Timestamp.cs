using System.Globalization;

namespace Flowsheet.Reading.Tables;

internal enum DateOrder
{
    /// <summary>A time of day alone.</summary>
    NoDate,
    YearFirst,
    DayFirst,
    MonthFirst,

    /// <summary>Three numbers, with the year last.</summary>
    Open,
}

/// <summary>
/// A date, a time of day or both, with the date's three parts as written. DateTime.Parse would settle 01/02/2024 by a
/// culture and cell by cell; here the order stays open until the whole column has been seen.
/// </summary>
internal struct Timestamp
{
    public const int SecondsInDay = 86400;

    private const int Shortest = 4;
    private const int Longest = 64;

    /// <summary>A year of two digits is from 1969 to 2068, as in POSIX.</summary>
    private const int FirstShortYear = 69;

    private const string BeforeClock = "T ,_-\u00A0";

    private static readonly string[] Weekdays = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

    private static readonly string[][] MonthNames =
    [
        ["january", "januar", "janvier", "janv", "jan"],
        ["february", "februar", "février", "févr", "feb"],
        ["march", "märz", "mars", "mär", "mrz", "mar"],
        ["april", "avril", "avr", "apr"],
        ["may", "mai"],
        ["june", "juni", "juin", "jun"],
        ["july", "juli", "juillet", "juil", "jul"],
        ["august", "août", "aug"],
        ["september", "septembre", "sept", "sep"],
        ["october", "oktober", "octobre", "okt", "oct"],
        ["november", "novembre", "nov"],
        ["december", "dezember", "décembre", "déc", "dez", "dec"],
    ];

    private int first;
    private int second;
    private int third;

    public DateOrder Order { get; private set; }

    public readonly bool HasDate => Order != DateOrder.NoDate;

    /// <summary>Written like 20.03.2024, which no country reads month first.</summary>
    public bool IsDotted { get; private set; }

    public readonly bool HasShortYear => Order == DateOrder.Open && third < 100;

    /// <summary>0 for a date alone, 2 for 08:05, 3 for 08:05:30.</summary>
    public int ClockParts { get; private set; }

    /// <summary>Since midnight, on the clock that wrote it.</summary>
    public double Seconds { get; set; }

    /// <summary>Seconds ahead of UTC, if it gives a zone that is known.</summary>
    public int? ZoneOffset { get; private set; }

    /// <summary>The name of its zone, if that is unknown or has several meanings.</summary>
    public string? DoubtfulZone { get; private set; }

    public readonly bool HasZone => ZoneOffset is not null || DoubtfulZone is not null;

    public static Timestamp Of(int year, int month, int day) =>
        new() { first = year, second = month, third = day, Order = DateOrder.YearFirst };

    public static bool TryParse(ReadOnlySpan<char> cell, out Timestamp stamp)
    {
        stamp = default;
        if (cell.Length is < Shortest or > Longest) return false;
        ReadOnlySpan<char> rest = WithoutWeekday(cell);
        if (stamp.ReadDate(ref rest))
            return rest.IsEmpty || (BeforeClock.Contains(rest[0]) && stamp.ReadClock(rest.TrimStart(BeforeClock)));

        stamp = default;
        return stamp.ReadClock(cell) || TryParseDateLast(cell, out stamp);
    }

    /// <summary>Moves past as many digits as there are, up to a number.</summary>
    public static (int Value, int Count) TakeDigits(ref ReadOnlySpan<char> text, int most)
    {
        int value = 0;
        int count = 0;
        while (count < most && count < text.Length && char.IsAsciiDigit(text[count]))
            value = 10 * value + (text[count++] - '0');
        text = text[count..];
        return (value, count);
    }

    /// <summary>
    /// Days since 1970, or null if there is no such date. The order given is used only where this one's is open.
    /// </summary>
    public readonly int? Day(DateOrder ifOpen)
    {
        if (!HasDate) return 0;
        (int year, int month, int day) = (Order == DateOrder.Open ? ifOpen : Order) switch
        {
            DateOrder.YearFirst => (first, second, third),
            DateOrder.DayFirst => (third, second, first),
            _ => (third, first, second),
        };
        if (year is >= 0 and < 100) year += year < FirstShortYear ? 2000 : 1900;
        bool exists =
            year is > 0 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? (new DateTime(year, month, day) - DateTime.UnixEpoch).Days : null;
    }

    /// <summary>Takes the time of day of another column's stamp, and its zone if it has one.</summary>
    public void TakeClock(Timestamp clock)
    {
        Seconds = clock.Seconds;
        ClockParts = clock.ClockParts;
        if (!clock.HasZone) return;
        ZoneOffset = clock.ZoneOffset;
        DoubtfulZone = clock.DoubtfulZone;
    }

    public void TakeZone(int offset) => ZoneOffset = offset;

    /// <summary>Takes a zone as it is written. Any name is accepted, since one that never changes does no harm.</summary>
    public void TakeZone(ReadOnlySpan<char> zone)
    {
        ZoneOffset = Zones.Offset(zone);
        if (ZoneOffset is not null && !Zones.CouldBeName(zone)) return;
        string name = zone.ToString();
        if (ZoneOffset is null || Zones.HasSeveralMeanings(name)) DoubtfulZone = name;
    }

    private static ReadOnlySpan<char> WithoutWeekday(ReadOnlySpan<char> cell)
    {
        const int ShortestName = 3;
        int length = char.IsLetter(cell[0]) ? cell.IndexOfAny(' ', ',') : -1;
        if (length < ShortestName) return cell;
        foreach (string day in Weekdays)
            if (day.AsSpan().StartsWith(cell[..length], StringComparison.OrdinalIgnoreCase)) return cell[length..].TrimStart(", ");
        return cell;
    }

    // As in "08:00:00 20.03.2024".
    private static bool TryParseDateLast(ReadOnlySpan<char> cell, out Timestamp stamp)
    {
        stamp = default;
        int space = cell.LastIndexOf(' ');
        ReadOnlySpan<char> date = cell[(space + 1)..];
        return space > 0 && stamp.ReadDate(ref date) && date.IsEmpty && stamp.ReadClock(cell[..space].TrimEnd(", "));
    }

    private static bool Skip(ref ReadOnlySpan<char> text, string word)
    {
        if (!text.StartsWith(word, StringComparison.OrdinalIgnoreCase)) return false;
        text = text[word.Length..];
        return true;
    }

    private static int? TakeMonthName(ref ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && char.IsLetter(text[length])) length++;
        for (int month = 1; length > 0 && month <= MonthNames.Length; month++)
        {
            foreach (string name in MonthNames[month - 1])
            {
                if (!text[..length].Equals(name, StringComparison.OrdinalIgnoreCase)) continue;
                text = text[length..];
                return month;
            }
        }

        return null;
    }

    private static char TakeSeparator(ref ReadOnlySpan<char> text)
    {
        if (text is not [('-' or '/' or '.' or ' ' or ',') and var separator, .. var rest]) return '\0';
        text = rest.TrimStart(' ');
        return separator;
    }

    private bool ReadDate(ref ReadOnlySpan<char> text)
    {
        int? monthFirst = TakeMonthName(ref text);
        (first, int firstDigits) = monthFirst is { } leadingMonth ? (leadingMonth, 1) : TakeDigits(ref text, 4);
        char separator = TakeSeparator(ref text);
        if (firstDigits is 0 or 3 || separator is '\0' or ',') return false;

        int? monthSecond = monthFirst is null ? TakeMonthName(ref text) : null;
        (second, int secondDigits) = monthSecond is { } middleMonth ? (middleMonth, 1) : TakeDigits(ref text, 2);
        char nextSeparator = TakeSeparator(ref text);
        if (secondDigits == 0 || nextSeparator == '\0') return false;
        // Three numbers need the same mark twice, and with spaces they are just numbers.
        bool namesMonth = (monthFirst ?? monthSecond) is not null;
        if (!namesMonth && (nextSeparator != separator || separator == ' ')) return false;

        IsDotted = separator == '.';
        if (firstDigits == 4) Order = DateOrder.YearFirst;
        else if (monthFirst is not null) Order = DateOrder.MonthFirst;
        else Order = monthSecond is not null ? DateOrder.DayFirst : DateOrder.Open;

        bool endsWithDay = Order == DateOrder.YearFirst;
        (third, int thirdDigits) = TakeDigits(ref text, endsWithDay ? 2 : 4);
        return endsWithDay ? thirdDigits > 0 : thirdDigits is 2 or 4;
    }

    /// <summary>With no date it may be a time elapsed, of any number of hours.</summary>
    private bool ReadClock(ReadOnlySpan<char> text)
    {
        var (hours, hourDigits) = TakeDigits(ref text, 6);
        if (hourDigits == 0 || !Skip(ref text, ":")) return false;
        var (minutes, minuteDigits) = TakeDigits(ref text, 2);
        ClockParts = Skip(ref text, ":") ? 3 : 2;
        double? seconds = ClockParts == 3 ? TakeSeconds(ref text) : 0;
        if (minuteDigits != 2 || minutes >= 60 || seconds is not < 60) return false;

        text = text.TrimStart();
        bool isAfternoon = Skip(ref text, "pm") || Skip(ref text, "p.m.");
        if (isAfternoon || Skip(ref text, "am") || Skip(ref text, "a.m."))
        {
            if (hours > 12) return false;
            hours = hours % 12 + (isAfternoon ? 12 : 0);
        }

        Seconds = 3600.0 * hours + 60 * minutes + seconds.Value;
        return (!HasDate || Seconds <= SecondsInDay) && ReadZone(text.TrimStart());
    }

    private static double? TakeSeconds(ref ReadOnlySpan<char> text)
    {
        var (whole, digits) = TakeDigits(ref text, 2);
        if (digits != 2) return null;
        if (text is not ['.' or ',', >= '0' and <= '9', ..]) return whole;
        ReadOnlySpan<char> rest = text[1..].TrimStart("0123456789");
        double fraction = double.Parse(string.Concat(".", text[1..^rest.Length]), CultureInfo.InvariantCulture);
        text = rest;
        return whole + fraction;
    }

    private bool ReadZone(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty) return true;
        // With no date, 08:00-09:00 is a period.
        if (!HasDate && text[0] == '-') return false;
        if (text is ['(' or '[', .. var bracketed, ')' or ']']) text = bracketed;

        // Of "+0100 CET" and "+01:00[Europe/Berlin]", the offset says all.
        int nameStart = text.IndexOfAny(' ', '[');
        if (nameStart > 0 && text[0] is '+' or '-') text = text[..nameStart];
        if (Zones.Offset(text) is null && !Zones.CouldBeName(text)) return false;
        TakeZone(text);
        return true;
    }
}
