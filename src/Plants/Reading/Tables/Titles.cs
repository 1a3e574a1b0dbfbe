namespace Flowsheet.Reading.Tables;

/// <summary>A part of a date or time that has a column of its own.</summary>
internal enum TimePart
{
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
}

/// <summary>What loggers, historians and people call their columns and header rows.</summary>
internal static class Titles
{
    private static readonly HashSet<string> TimeWords =
    [
        "time", "date", "datetime", "timestamp", "ts", "when", "elapsed", "clock", "unix", "unixtime", "epoch",
        "zeit", "datum", "uhrzeit", "zeitstempel", "temps", "heure", "horodatage", "fecha", "hora", "tiempo", "tijd", "tid",
        "время", "дата", "时间", "日期", "時間", "時刻", "日時", "日付",
    ];

    /// <summary>
    /// Words that may stand beside a word for time without making it a measured quantity, as "residence" would.
    /// </summary>
    private static readonly HashSet<string> WordsBesideTime =
    [
        "t", "stamp", "of", "day", "and", "local", "utc", "gmt", "iso", "excel", "serial", "posix", "sample", "sampling",
        "s", "ms", "sec", "min", "h", "hr", "d", "seconds", "minutes", "hours", "days",
    ];

    /// <summary>Whether it says time and nothing else. A capital T alone is a temperature.</summary>
    public static bool IsTime(string title)
    {
        string[] words = Words(title);
        bool hasTimeWord = words.Any(TimeWords.Contains) || (words is ["t", ..] && title.Contains('t'));
        return hasTimeWord && words.All(word => TimeWords.Contains(word) || WordsBesideTime.Contains(word));
    }

    public static bool MentionsTime(string title) => IsTime(title) || Words(title).Any(TimeWords.Contains);

    /// <summary>Whether it says that its numbers count from a calendar's origin.</summary>
    public static bool MentionsEpoch(string title) =>
        Words(title).Any(word => word is "unix" or "unixtime" or "epoch" or "posix" or "excel" or "serial");

    public static bool IsRowNumber(string title) =>
        title is "#" or "№"
        || Joined(title) is "no" or "nr" or "num" or "number" or "id" or "index" or "idx" or "unnamed" or "seq" or "lfdnr"
            or "row" or "rowno" or "rownumber" or "line" or "lineno" or "obs" or "reading" or "scan" or "scanno"
            or "rec" or "recno" or "recnum" or "record" or "recordno" or "recordnumber" or "sampleno" or "samplenumber";

    public static bool IsZone(string title) => IsZoneOffset(title) || Joined(title) is "zone" or "offset";

    /// <summary>Whether a plain number under it is hours from UTC.</summary>
    public static bool IsZoneOffset(string title) =>
        Joined(title) is "tz" or "tzcd" or "timezone" or "zeitzone" or "utcoffset" or "gmtoffset" or "tzoffset";

    /// <summary>Whether it heads the names of a historian's signals.</summary>
    public static bool IsTag(string title) =>
        Joined(title) is "tag" or "tags" or "tagname" or "tagid" or "name" or "point" or "pointname" or "pointid" or "item"
            or "channel" or "signal" or "variable" or "varname" or "parameter" or "sensor" or "sensorid" or "series"
            or "field" or "measurement" or "analyte" or "determinand" or "messstelle";

    /// <summary>Whether it heads the places or instruments that rows come from.</summary>
    public static bool IsSource(string title) =>
        Joined(title) is "site" or "siteno" or "siteid" or "station" or "stationid" or "location" or "device" or "deviceid"
            or "logger" or "meter" or "id";

    public static bool IsQuality(string title) =>
        Words(title).Any(word => word is "quality" or "status" or "flag" or "flags" or "qualifier" or "qc" or "qualität");

    public static bool IsUnit(string title) =>
        Joined(title) is "uom" or "eu" or "engunit" or "engunits" or "unitofmeasure" or "unitofmeasurement"
        || Words(title) is [.., "unit" or "units" or "einheit" or "einheiten" or "unité" or "unités" or "unidad"];

    /// <summary>Whether it labels a row of a header block.</summary>
    public static bool IsRowLabel(string title) =>
        IsTag(title) || IsUnit(title) || Joined(title) is "description" or "descriptor" or "desc" or "comment" or "beschreibung";

    public static TimePart? PartOfTime(string title) => Joined(title) switch
    {
        "year" or "yyyy" or "yy" or "yr" or "jahr" => TimePart.Year,
        "month" or "mo" or "mon" or "monat" => TimePart.Month,
        "mm" => title == "MM" ? TimePart.Month : TimePart.Minute,
        "day" or "days" or "dd" or "dy" or "tag" => TimePart.Day,
        "doy" or "dayofyear" or "julianday" or "jday" => TimePart.DayOfYear,
        "hour" or "hours" or "hr" or "hh" or "hhmm" or "hourending" or "hourofday" => TimePart.Hour,
        "stunde" or "uhr" or "heure" or "hora" or "ora" or "uur" => TimePart.Hour,
        "minute" or "minutes" or "min" or "mi" or "mn" => TimePart.Minute,
        "second" or "seconds" or "sec" or "ss" or "sekunde" => TimePart.Second,
        _ => null,
    };

    /// <summary>Its runs of letters, in lower case.</summary>
    public static string[] Words(string title)
    {
        char[] letters = title.ToLowerInvariant().ToCharArray();
        for (int i = 0; i < letters.Length; i++)
            if (!char.IsLetter(letters[i])) letters[i] = ' ';
        return new string(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static string Joined(string title) => string.Concat(Words(title));
}
