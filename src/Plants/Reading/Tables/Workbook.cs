using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Turns one sheet of a workbook into tab-separated text, a line to a row, so that the rules for CSV serve both.
/// </summary>
internal sealed class Workbook(byte[] bytes, string path, TableOptions options)
{
    public const char Separator = '\t';

    /// <summary>How far down a sheet is searched for the start of a table.</summary>
    private const int RowsProbed = 200;

    private bool IsZipped => bytes[0] == 'P';

    /// <summary>An .xlsx file is a zip archive, and an .xls file a compound document.</summary>
    public static bool IsOne(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Null after an error.</summary>
    public string? ToText(Diagnostics diagnostics, SourcePosition usedAt)
    {
        try
        {
            using ZipArchive? zip = IsZipped ? new ZipArchive(new MemoryStream(bytes)) : null;
            if (zip?.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
            {
                diagnostics.Error(usedAt, $"'{path}' unpacks to more than the limit of {Limits.UnpackedWorkbookBytes >> 20} MiB.",
                    "Save the sheet as CSV.");
                return null;
            }

            // The library asks for Windows-1252 as it starts.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            if (!MoveToSheet(reader, diagnostics, usedAt)) return null;

            string? text = Render(reader, int.MaxValue, zip is null ? [] : UnreadCells.In(zip, reader.Name));
            if (text is null) Grid.ReportTooLarge(path, diagnostics);
            else diagnostics.AddSource(path, text);
            return text;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // A damaged workbook surfaces as almost any exception, from the zip, the XML or the library.
            diagnostics.Error(usedAt, $"'{path}' cannot be read as a workbook: it is damaged, has a password, or is of another kind.",
                "Save it again as .xlsx or CSV.");
            return null;
        }
    }

    /// <summary>To the sheet named, or else to the only visible one that holds a table.</summary>
    private bool MoveToSheet(IExcelDataReader reader, Diagnostics diagnostics, SourcePosition usedAt)
    {
        if (options.Sheet is { } named) return MoveTo(named, reader, diagnostics, usedAt);
        if (reader.ResultsCount == 1) return true;

        List<string> tables = [];
        do
        {
            if (reader.VisibleState == "visible" && HoldsTable(reader)) tables.Add(reader.Name);
        }
        while (reader.NextResult());

        reader.Reset();
        if (tables.Count < 2) return tables.Count == 0 || MoveTo(tables[0], reader, diagnostics, usedAt);
        diagnostics.Error(usedAt, $"Several sheets of '{path}' hold a table: {string.Join(", ", tables)}.",
            $"Add 'sheet: {tables[0]}' beside 'file'.");
        return false;
    }

    private bool MoveTo(string sheet, IExcelDataReader reader, Diagnostics diagnostics, SourcePosition usedAt)
    {
        List<string> sheets = [];
        do
        {
            if (reader.Name.Trim().Equals(sheet.Trim(), StringComparison.OrdinalIgnoreCase)) return true;
            sheets.Add(reader.Name);
        }
        while (reader.NextResult());

        diagnostics.Error(usedAt, $"'{path}' has no sheet '{sheet}'.", Suggest.Fix(sheet, sheets));
        return false;
    }

    /// <summary>A sheet of labels and numbers, such as a summary, is a table only if it has a column of times.</summary>
    private bool HoldsTable(IExcelDataReader reader)
    {
        if (Render(reader, RowsProbed, []) is not { } start) return false;
        if (Grid.Split(start, Separator, path, new Diagnostics()) is not { } grid) return false;
        if (LayoutFinder.Find(grid) is not { } layout) return false;
        return layout.KeyColumn == layout.FirstColumn || HeaderBlock.NamesTime(grid, layout.Header.NameRow);
    }

    /// <summary>Null if it is over a limit.</summary>
    private string? Render(IExcelDataReader reader, int mostRows, Dictionary<(int Row, int Column), string> unread)
    {
        // The library does not count the last rows and columns if they hold nothing but formulas with no result.
        int rows = Math.Min(mostRows, unread.Keys.Select(cell => cell.Row + 1).Append(reader.RowCount).Max());
        int columns = unread.Keys.Select(cell => cell.Column + 1).Append(reader.FieldCount).Max();
        if ((long)rows * columns > Limits.TableCells) return null;

        var text = new StringBuilder();
        for (int row = 0; row < rows; row++)
        {
            int stored = reader.Read() ? reader.FieldCount : 0;
            for (int column = 0; column < columns; column++)
            {
                if (column > 0) text.Append(Separator);
                if (unread.TryGetValue((row, column), out string? cell)) text.Append(WorkbookCell.Plain(cell));
                else if (column < stored) text.Append(WorkbookCell.Text(reader, column, options.Decimal));
                if (text.Length > Limits.FileBytes) return null;
            }

            text.Append('\n');
        }

        return text.ToString();
    }
}
