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
    private static readonly string[] Months =
    [
        " january januar janvier janv jan ", " february februar février févr feb ", " march märz mars mär mrz mar ", " april avril avr apr ",
        " may mai ", " june juni juin jun ", " july juli juillet juil jul ", " august août aug ", " september septembre sept sep ",
        " october oktober octobre okt oct ", " november novembre nov ", " december dezember décembre déc dez dec ",
    ];

    private int first, second, third;

    public DateOrder Order { get; private set; }

    /// <summary>Written like 20.03.2024, which no country reads month first.</summary>
    public bool IsDotted { get; private set; }

    public readonly bool HasShortYear => Order == DateOrder.Open && third < 100;

    /// <summary>0 for a date alone, 2 for 08:05, 3 for 08:05:30.</summary>
    public int ClockParts { get; private set; }

    public bool HasZone { get; private set; }

    /// <summary>Since midnight, less the zone's offset.</summary>
    public double Seconds { get; private set; }

    public static bool TryParse(ReadOnlySpan<char> cell, out Timestamp stamp)
    {
        stamp = default;
        if (cell.Length is < 4 or > 64) return false;
        ReadOnlySpan<char> rest = cell;
        if (!stamp.ReadDate(ref rest))
        {
            stamp = default;
            return stamp.ReadClock(cell);
        }
        return rest.IsEmpty || (rest[0] is 'T' or ' ' or ',' or '_' or '\u00A0' && stamp.ReadClock(rest.TrimStart("T ,_\u00A0")));
    }

    /// <summary>The number of the day, or null if there is no such date. The order given is used only where this one's is open.</summary>
    public readonly int? Day(DateOrder open)
    {
        if (Order == DateOrder.NoDate) return 0;
        (int year, int month, int day) = (Order == DateOrder.Open ? open : Order) switch
        {
            DateOrder.YearFirst => (first, second, third),
            DateOrder.DayFirst => (third, second, first),
            _ => (third, first, second),
        };
        if (year < 100) year += year < 69 ? 2000 : 1900;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day).DayNumber : null;
    }

    private static int Digits(ref ReadOnlySpan<char> text, int most, out int value)
    {
        int count = 0;
        for (value = 0; count < most && count < text.Length && char.IsAsciiDigit(text[count]); count++) value = 10 * value + text[count] - '0';
        text = text[count..];
        return count;
    }

    private static bool Skip(ref ReadOnlySpan<char> text, string word)
    {
        if (!text.StartsWith(word, StringComparison.OrdinalIgnoreCase)) return false;
        text = text[word.Length..];
        return true;
    }

    private static bool MonthName(ref ReadOnlySpan<char> text, out int month)
    {
        int length = 0;
        while (length < text.Length && char.IsLetter(text[length])) length++;
        month = 0;
        for (int i = 0; i < Months.Length && length > 0; i++)
            if (Months[i].Contains($" {text[..length]} ", StringComparison.OrdinalIgnoreCase)) month = i + 1;
        if (month > 0) text = text[length..];
        return month > 0;
    }

    private bool ReadDate(ref ReadOnlySpan<char> text)
    {
        bool monthFirst = MonthName(ref text, out first);
        int lead = monthFirst ? 1 : Digits(ref text, 4, out first);
        if (lead is 0 or 3 || text is not [('-' or '/' or '.' or ' ') and var mark, ..]) return false;
        text = text[1..].TrimStart(' ');
        bool monthSecond = !monthFirst && MonthName(ref text, out second);
        if (!monthSecond && Digits(ref text, 2, out second) == 0) return false;
        bool named = monthFirst || monthSecond;
        if (text.IsEmpty || (named ? text[0] is not ('-' or '/' or '.' or ' ' or ',') : text[0] != mark || mark == ' ')) return false;
        text = text[1..].TrimStart(' ');
        int last = Digits(ref text, lead == 4 ? 2 : 4, out third);
        Order = lead == 4 ? DateOrder.YearFirst : monthFirst ? DateOrder.MonthFirst : monthSecond ? DateOrder.DayFirst : DateOrder.Open;
        IsDotted = mark == '.';
        return lead == 4 ? last > 0 : last is 2 or 4;
    }

    private bool ReadClock(ReadOnlySpan<char> text)
    {
        if (Digits(ref text, 6, out int hours) == 0 || !Skip(ref text, ":") || Digits(ref text, 2, out int minutes) != 2) return false;
        double seconds = 0;
        ClockParts = Skip(ref text, ":") ? 3 : 2;
        if (ClockParts == 3)
        {
            if (Digits(ref text, 2, out int whole) != 2) return false;
            seconds = whole;
            if (text is ['.' or ',', >= '0' and <= '9', ..])
            {
                ReadOnlySpan<char> after = text[1..].TrimStart("0123456789");
                seconds += double.Parse(string.Concat(".", text[1..^after.Length]), CultureInfo.InvariantCulture);
                text = after;
            }
        }
        text = text.TrimStart();
        bool afternoon = Skip(ref text, "pm") || Skip(ref text, "p.m.");
        if (afternoon || Skip(ref text, "am") || Skip(ref text, "a.m."))
        {
            if (hours > 12) return false;
            hours = hours % 12 + (afternoon ? 12 : 0);
        }
        Seconds = 3600.0 * hours + 60 * minutes + seconds;
        return minutes < 60 && seconds < 60 && (Order == DateOrder.NoDate || Seconds <= 86400) && ReadZone(text.TrimStart());
    }

    private bool ReadZone(ReadOnlySpan<char> text)
    {
        HasZone = !text.IsEmpty;
        _ = Skip(ref text, "Z") || Skip(ref text, "UTC") || Skip(ref text, "GMT");
        if (text.IsEmpty) return true;
        int sign = Skip(ref text, "+") ? 1 : Skip(ref text, "-") ? -1 : 0;
        if (sign == 0 || Order == DateOrder.NoDate || Digits(ref text, 2, out int hours) == 0) return false;
        Skip(ref text, ":");
        Digits(ref text, 2, out int minutes);
        Seconds -= sign * (3600 * hours + 60 * minutes);
        return text.IsEmpty && hours <= 14 && minutes < 60;
    }
}
