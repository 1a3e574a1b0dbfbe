using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>A way of counting from a calendar's origin.</summary>
/// <param name="Name">What messages call a number of this kind.</param>
/// <param name="Unit">The seconds in one count.</param>
/// <param name="Origin">Count 0, in seconds since 1970.</param>
/// <param name="Zone">0 if it counts in UTC; null if in local time.</param>
internal sealed record Epoch(string Name, double Unit, double Origin, int? Zone);

/// <summary>Tells a date that is written as one number from a time elapsed.</summary>
internal static class Epochs
{
    /// <summary>30 December 1899, in days since 1970.</summary>
    public const int ExcelDayZero = -25569;

    // A number is taken for a date only if that lies from 1980 to 2100.
    private const double Earliest = 315_532_800;
    private const double Latest = 4_102_444_800;

    private static readonly Epoch[] Known =
    [
        new("a spreadsheet's day number", Timestamp.SecondsInDay, (double)ExcelDayZero * Timestamp.SecondsInDay, null),
        new("a Unix time", 1, 0, 0),
        new("a Unix time in milliseconds", 1e-3, 0, 0),
        new("a Unix time in microseconds", 1e-6, 0, 0),
        new("a Unix time in nanoseconds", 1e-9, 0, 0),
    ];

    /// <summary>The count in which a number, in this unit if one is given, is a likely date.</summary>
    public static Epoch? Of(double number, Measure? unit) => Array.Find(Known, epoch =>
        (unit is null || unit.Factor == epoch.Unit) && epoch.Origin + number * epoch.Unit is >= Earliest and <= Latest);

    /// <summary>
    /// Reads 20240320, with hours, minutes and seconds after it if they are there, and perhaps a T between.
    /// </summary>
    public static bool TryReadDigits(ReadOnlySpan<char> cell, out Timestamp stamp)
    {
        var (year, _) = Timestamp.TakeDigits(ref cell, 4);
        var (month, _) = Timestamp.TakeDigits(ref cell, 2);
        var (day, dayDigits) = Timestamp.TakeDigits(ref cell, 2);
        cell = cell.TrimStart("T _");
        bool hasWholeParts = cell.TrimEnd('Z').Length % 2 == 0;
        var (hours, _) = Timestamp.TakeDigits(ref cell, 2);
        var (minutes, _) = Timestamp.TakeDigits(ref cell, 2);
        var (seconds, _) = Timestamp.TakeDigits(ref cell, 2);

        stamp = Timestamp.Of(year, month, day);
        stamp.Seconds = 3600 * hours + 60 * minutes + seconds;
        if (cell is "Z") stamp.TakeZone(0);
        bool isDate = year is >= 1900 and < 2100 && dayDigits == 2 && stamp.Day(DateOrder.YearFirst) is not null;
        return isDate && hasWholeParts && cell is "" or "Z" && hours <= 24 && minutes < 60 && seconds < 60;
    }
}
