using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>Turns one sheet of a workbook into tab-separated text, a line to a row, so that the rules for CSV serve both.</summary>
internal static class Workbook
{
    private const int RowsToProbe = 200;

    public static string? ToText(byte[] bytes, string path, TableOptions options, Diagnostics diagnostics, SourcePosition usedAt)
    {
        try
        {
            if (bytes[0] == 'P' && UnpackedBytes(bytes) > Limits.UnpackedWorkbookBytes)
            {
                diagnostics.Error(usedAt, $"'{path}' unpacks to more than the limit of {Limits.UnpackedWorkbookBytes >> 20} MiB.",
                    "Save the sheet as CSV.");
                return null;
            }
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // the library asks for Windows-1252 as it starts
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            if (!MoveToSheet(reader, path, options, diagnostics, usedAt)) return null;
            string? text = Render(reader, int.MaxValue, options);
            if (text is null) Grid.ReportTooLarge(path, diagnostics);
            else diagnostics.AddSource(path, text);
            return text;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // A damaged workbook surfaces as almost any exception, from the zip, the XML or the library.
            diagnostics.Error(usedAt, $"'{path}' cannot be read as a workbook: it is damaged, has a password, or is of another kind.",
                "Save it again as .xlsx or CSV.");
            return null;
        }
    }

    private static double UnpackedBytes(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return zip.Entries.Sum(entry => (double)entry.Length);
    }

    /// <summary>To the sheet named, or else to the only visible one that holds a table.</summary>
    private static bool MoveToSheet(IExcelDataReader reader, string path, TableOptions options, Diagnostics diagnostics, SourcePosition usedAt)
    {
        if (options.Sheet is null && reader.ResultsCount == 1) return true;
        List<string> sheets = [], tables = [];
        do
        {
            if (reader.Name.Trim().Equals(options.Sheet?.Trim(), StringComparison.OrdinalIgnoreCase)) return true;
            sheets.Add(reader.Name);
            if (options.Sheet is null && reader.VisibleState == "visible" && Render(reader, RowsToProbe, options) is { } start
                && Grid.Split(start, '\t', path, new Diagnostics()) is { } grid && Layout.Find(grid) is not null) tables.Add(reader.Name);
        }
        while (reader.NextResult());
        if (options.Sheet is not null) diagnostics.Error(usedAt, $"'{path}' has no sheet '{options.Sheet}'.", Suggest.Fix(options.Sheet, sheets));
        else if (tables.Count > 1)
            diagnostics.Error(usedAt, $"Several sheets of '{path}' hold a table: {string.Join(", ", tables)}.",
                $"Add 'sheet: {tables[0]}' beside 'file'.");
        else
        {
            reader.Reset();
            while (tables.Count == 1 && reader.Name != tables[0] && reader.NextResult()) continue;
            return true;
        }
        return false;
    }

    private static string? Render(IExcelDataReader reader, int mostRows, TableOptions options)
    {
        if ((long)Math.Min(mostRows, reader.RowCount) * reader.FieldCount > Limits.TableCells) return null;
        var text = new StringBuilder();
        for (int row = 0; row < mostRows && reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                text.Append(column > 0 ? "\t" : "").Append(Cell(reader, column, options));
                if (text.Length > Limits.FileBytes) return null;
            }
            text.Append('\n');
        }
        return text.ToString();
    }

    private static string? Cell(IExcelDataReader reader, int column, TableOptions options) => reader.GetValue(column) switch
    {
        double number => Number(number, reader.GetNumberFormatString(column), options),
        // A time of day comes on day zero of the workbook's calendar, which old Macs start in 1904.
        DateTime clock when clock is { Year: < 1900 } or { Year: 1904, DayOfYear: 1 } => Clock(clock.TimeOfDay),
        DateTime { TimeOfDay.Ticks: 0 } date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan duration => Clock(TimeSpan.FromMilliseconds(Math.Round(duration.TotalMilliseconds))),
        bool truth => truth ? "1" : "0",
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)?.Replace('\t', ' ').Replace('"', '″').ReplaceLineEndings(" "),
    };

    private static string Clock(TimeSpan time) => (long)time.TotalHours + time.ToString(@"\:mm\:ss\.fff", CultureInfo.InvariantCulture);

    private static string Number(double number, string? format, TableOptions options)
    {
        // A cell shown as 30% holds 0.3, which under a header of [%] would be a hundred times too small.
        bool percent = format is not null && format.Contains('%') && !format.Contains("\\%") && !format.Contains("%\"");
        string text = percent ? (100 * number).ToString("G15", CultureInfo.InvariantCulture) : number.ToString("R", CultureInfo.InvariantCulture);
        if (text.Contains('.') && CellNumber.Marks(text) == DecimalMarks.Either) text += "0"; // 1.2340 cannot be taken for thousands
        return (options.Decimal == "comma" ? text.Replace('.', ',') : text) + (percent ? "%" : "");
    }
}
