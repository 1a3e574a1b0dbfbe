using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Flowsheet.Reading.Tables;

/// <summary>Writes a workbook's cell as the text that means what the sheet shows.</summary>
internal static partial class WorkbookCell
{
    // The library gives day 0 of a workbook's calendar as one of these. Old Macs count from the second.
    private static readonly DateTime DayZero = new(1899, 12, 31);
    private static readonly DateTime DayZeroOnMac = new(1904, 1, 1);

    /// <summary>From here on, the library makes up for the 29 February that Excel has and 1900 had not.</summary>
    private static readonly DateTime AfterFalseLeapDay = new(1900, 3, 1);

    /// <summary>A time that is shown without its date, and lies later than this, is a date all the same.</summary>
    private static readonly DateTime LatestElapsed = new(1908, 1, 1);

    public static string Text(IExcelDataReader reader, int column, DecimalMarks mark) => reader.GetValue(column) switch
    {
        double number => Number(number, reader.GetNumberFormatString(column) ?? "", mark),
        DateTime moment => DateOrTime(moment, reader.GetNumberFormatString(column) ?? ""),
        TimeSpan duration => Elapsed(duration),
        bool truth => truth ? "1" : "0",
        var other => Plain(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    /// <summary>Without what would end or quote a cell.</summary>
    public static string Plain(string text) =>
        text.Replace(Workbook.Separator, ' ').Replace('"', '″').ReplaceLineEndings(" ");

    private static string DateOrTime(DateTime moment, string format)
    {
        bool showsYear = Codes(format).Contains('y', StringComparison.OrdinalIgnoreCase);
        bool isOnDayZero = moment.Year < 1900 || moment.Date == DayZeroOnMac;
        if (isOnDayZero) return Elapsed(moment.TimeOfDay);
        if (showsYear || moment >= LatestElapsed)
            return moment.ToString(moment.TimeOfDay.Ticks == 0 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture);

        // Shown as h:mm, 25 hours look like 1:00 and come as a date in 1900.
        if (moment >= DayZeroOnMac) return Elapsed(moment - DayZeroOnMac);
        return Elapsed(moment - DayZero + TimeSpan.FromDays(moment >= AfterFalseLeapDay ? 1 : 0));
    }

    private static string Elapsed(TimeSpan time)
    {
        time = TimeSpan.FromMilliseconds(Math.Round(time.TotalMilliseconds));
        return (long)time.TotalHours + time.ToString(@"\:mm\:ss\.fff", CultureInfo.InvariantCulture);
    }

    private static string Number(double number, string format, DecimalMarks mark)
    {
        // A cell shown as 30% holds 0.3, which under a header of [%] would be a hundred times too small.
        // A % in quotes is only a label: the cell shown as 30 % then holds 30.
        bool showsPercent = format.Contains('%');
        bool isScaled = showsPercent && Codes(format).Contains('%');
        string text = isScaled
            ? (100 * number).ToString("G15", CultureInfo.InvariantCulture)
            : number.ToString("R", CultureInfo.InvariantCulture);

        // 1.2340 cannot be taken for thousands.
        if (text.Contains('.') && CellNumber.Marks(text) == DecimalMarks.Either) text += "0";
        if (mark == DecimalMarks.Comma) text = text.Replace('.', ',');
        return isScaled || (showsPercent && PercentAsLabel().IsMatch(format)) ? text + "%" : text;
    }

    /// <summary>A number format without its literal text, padding, colours and conditions.</summary>
    private static string Codes(string format) => Literals().Replace(format, "");

    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[[^\]]*\]
        """)]
    private static partial Regex Literals();

    [GeneratedRegex("""
        \\%|"[^"/]*%[^"/]*"
        """)]
    private static partial Regex PercentAsLabel();
}
