using System.Text;
using Flowsheet.Reading.Text;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Reads a CSV file or a workbook as series in time: its cells, then its header and rows, then their times.
/// </summary>
internal static class TableReader
{
    private const string EncodingAdvice =
        "The file is not UTF-8, and was read as Windows-1252. If its letters come out wrong, save it as UTF-8, "
        + "or give its encoding beside 'file', as in encoding: shift_jis.";

    /// <summary>Null after an error.</summary>
    public static Table? Read(string path, TableOptions options, Diagnostics diagnostics, SourcePosition usedAt)
    {
        if (ReadCells(path, options, diagnostics, usedAt) is not var (grid, guess)) return null;
        if (LayoutFinder.Find(grid) is not { } layout)
        {
            diagnostics.Error(new(path, grid.Rows > 0 ? grid.At(0, 0).Line : 0, 1), "No header with rows of data under it was found.",
                "A table has a header like 'time [h],Q [m3/h]', then rows that each have a number or a timestamp for their time, "
                + "split by commas, semicolons or tabs.");
            return null;
        }

        int errorsBefore = diagnostics.ErrorCount;
        var headers = new Headers(layout);
        bool mayBeGarbled = guess != Guess.None && headers.All.Any(header => !Ascii.IsValid(header.Text + header.UnitCell));
        if (guess == Guess.Doubtful) diagnostics.Warning(new(path, 0, 0), EncodingAdvice);
        headers.State(options.Units, diagnostics, usedAt);
        var all = new TableSource(grid, headers, layout.DataRows(diagnostics), options, usedAt);
        all.Notes.Add(Describe(layout));

        TableSource? source = diagnostics.ErrorCount == errorsBefore ? TagLists.Choose(all, diagnostics) : null;
        Table? table = source is null ? null : ReadTimes(source, mayBeGarbled ? EncodingAdvice : null, diagnostics);
        IEnumerable<string> namesInKeys = [.. options.Units.Keys, .. options.TimeColumns, .. options.Where.Keys];
        bool mayBeTheCause = guess == Guess.Doubtful || namesInKeys.Any(name => !Ascii.IsValid(name));
        if (table is null && mayBeGarbled && mayBeTheCause) diagnostics.Error(new(path, 0, 0), EncodingAdvice);
        return table;
    }

    private static (Grid Grid, Guess Guess)? ReadCells(string path, TableOptions options, Diagnostics diagnostics, SourcePosition usedAt)
    {
        if (TextFile.ReadBytes(path, diagnostics, usedAt) is not { } bytes) return null;

        // By content, since exports are often CSV under the name .xls.
        if (Workbook.IsOne(bytes))
        {
            if (options.Encoding is not null)
                diagnostics.Warning(usedAt, $"'{path}' is a workbook, so 'encoding' has no effect.");
            if (new Workbook(bytes, path, options).ToText(diagnostics, usedAt) is not { } sheet) return null;
            return Grid.Split(sheet, Workbook.Separator, path, diagnostics) is { } cells ? (cells, Guess.None) : null;
        }

        if (options.Sheet is not null) diagnostics.Warning(usedAt, $"'{path}' is not a workbook, so 'sheet' has no effect.");
        if (TextFile.Decode(bytes, path, options.Encoding, diagnostics, usedAt) is not var (text, guess)) return null;
        return Grid.Split(text, Separators.Find(text), path, diagnostics) is { } grid ? (grid, guess) : null;
    }

    private static string Describe(Layout layout)
    {
        int LineOf(int row) => layout.Grid.At(row, 0).Line;

        string units = layout.Header.UnitRow is { } unitRow ? $", units on line {LineOf(unitRow)}," : "";
        return $"Names are on line {LineOf(layout.Header.NameRow)}{units} and data from line {LineOf(layout.FirstDataRow)}.";
    }

    private static Table? ReadTimes(TableSource source, string? encodingAdvice, Diagnostics diagnostics)
    {
        var finder = new TimeFinder(source, diagnostics);
        if (finder.Find() is not [var first, .. var others]) return null;
        var numbers = new NumberColumns(source);

        // Where each tag has its own times, some end before others.
        TimeAxis? ReadAxis(TimeColumns columns, Diagnostics faults)
        {
            bool HasTime(int row) => !CellNumber.IsGap(source[row, columns.Main]);

            int[] rows = others.Count == 0 ? source.Rows : Array.FindAll(source.Rows, HasTime);
            return new TimeReader(source, columns, rows.Length > 0 ? rows : source.Rows, numbers, faults).Read();
        }

        if (ReadAxis(first, diagnostics) is not { } axis) return null;
        List<Table.Group> groups = [new(first, axis, _ => axis)];
        List<Header> ignored = finder.Ignored;
        string stateIt = $"time: [{string.Join(", ", first.All.Select(column => column.Name))}] beside 'file'";
        foreach (TimeColumns columns in others)
        {
            TimeAxis? own = ReadAxis(columns, new Diagnostics());
            if (columns.IsDoubtful && own?.Overlaps(axis) != true)
            {
                ignored.Add(columns.Main);
                continue;
            }

            groups.Add(new(columns, own, faults => ReadAxis(columns, faults)));
            if (!columns.IsDoubtful) continue;
            diagnostics.Warning(columns.Main.At,
                $"The columns after '{columns.Label}' take their times from it. If they go by '{first.Label}', add {stateIt}.");
        }

        foreach (Header column in ignored)
        {
            diagnostics.Warning(column.At, $"Time is taken from '{first.Label}', and the times in {column.Label} are ignored. "
                + $"To confirm that, add {stateIt}; or name others there.");
        }

        return new Table(source, numbers, groups) { EncodingAdvice = encodingAdvice };
    }
}
