using Flowsheet.Reading.Text;
using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>What the flowsheet says about a table, where the file itself does not.</summary>
internal sealed record TableOptions
{
    /// <summary>The key <c>columns</c>: units by column name. "time" always names the first column.</summary>
    public IReadOnlyDictionary<string, Measure> Units { get; init; } = new Dictionary<string, Measure>();

    /// <summary>day_first or month_first.</summary>
    public string? Dates { get; init; }

    /// <summary>comma or point.</summary>
    public string? Decimal { get; init; }

    public string? Sheet { get; init; }

    public bool BareNumbersAreSi { get; init; }

    /// <summary>The rows are not a signal, so any number may share a time, and times that are numbers may come in any order.</summary>
    public bool AreMeasurements { get; init; }
}

/// <summary>Reads a CSV file or a workbook as a series in time.</summary>
internal static class TableReader
{
    public static Table? Read(string path, TableOptions options, Diagnostics diagnostics, SourcePosition usedAt)
    {
        options = options with { Dates = options.Dates?.ToLowerInvariant(), Decimal = options.Decimal?.ToLowerInvariant() };
        bool understood = IsChoice("dates", options.Dates, "day_first", "month_first") & IsChoice("decimal", options.Decimal, "comma", "point");
        if (!understood || TextFile.ReadBytes(path, diagnostics, usedAt) is not { } bytes) return null;

        // By content, since exports are often CSV under the name .xls.
        bool isWorkbook = bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];
        string? text = isWorkbook ? Workbook.ToText(bytes, path, options, diagnostics, usedAt) : TextFile.Decode(bytes, path, null, diagnostics, usedAt)?.Text;
        if (text is null || Grid.Split(text, isWorkbook ? '\t' : Separators.Find(text), path, diagnostics) is not { } grid) return null;
        if (Layout.Find(grid) is not { } layout)
        {
            diagnostics.Error(new(path, grid.Rows > 0 ? grid.At(0, 0).Line : 0, 1), "No header with rows of data under it was found.",
                "A table has a header like 'time [h],Q [m3/h]', then rows that start with a number or a timestamp, split by commas, semicolons or tabs.");
            return null;
        }
        int errors = diagnostics.ErrorCount;
        var headers = new Headers(grid, layout, options.Units, diagnostics, usedAt);
        int[] rows = layout.DataRows(diagnostics);
        var numbers = new NumberColumns(grid, rows, options.Decimal);
        double[]? times = diagnostics.ErrorCount > errors ? null : new TimeColumn(grid, rows, headers.Time, options, diagnostics).Read(numbers);
        return times is null ? null : new Table(path, times, headers, numbers);

        bool IsChoice(string key, string? value, string first, string second)
        {
            if (value is null || value == first || value == second) return true;
            diagnostics.Error(usedAt, $"'{key}' is {first} or {second}, not '{value}'.");
            return false;
        }
    }
}
