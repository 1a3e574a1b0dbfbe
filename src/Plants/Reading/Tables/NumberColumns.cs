using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Reads a column of numbers. Its decimal mark is the one stated, or else shown by the column, or else by the rest of the file.</summary>
internal sealed class NumberColumns(Grid grid, int[] rows, string? stated)
{
    private const int MostErrors = 5;
    private const string StateIt = "Add 'decimal: point' or 'decimal: comma' beside 'file'.";

    private DecimalMarks? shownByFile;

    /// <summary>Values in SI with NaN for a gap, or null after an error.</summary>
    public double[]? Read(Header header, Diagnostics diagnostics)
    {
        if (FindMark(header, diagnostics) is not { } mark) return null;
        double[] values = new double[rows.Length];
        int filled = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<char> cell = Digits(rows[i], header, out Measure? unit);
            values[i] = double.NaN;
            if (CellNumber.IsGap(cell)) continue;
            double number = CellNumber.Value(cell, mark);
            values[i] = unit?.ToSi(number) ?? number;
            if (!double.IsFinite(values[i]))
            {
                diagnostics.Error(grid.At(rows[i], header.Index), "This number is too large.");
                return null;
            }
            if (number is -999 or -9999 or -99999 && (i == 0 || values[i - 1] != values[i]) && diagnostics.Warnings.Count < MostErrors)
                diagnostics.Warning(grid.At(rows[i], header.Index), $"{cell} is read as a value. If it marks a gap, leave the cell empty.");
            filled++;
        }
        if (filled > 0) return values;
        diagnostics.Error(header.At, $"The column '{header.Title}' has no values.");
        return null;
    }

    /// <summary>A cell without a unit that repeats the column's, or without the % of a column of pure numbers.</summary>
    private ReadOnlySpan<char> Digits(int row, Header header, out Measure? unit)
    {
        ReadOnlySpan<char> cell = grid[row, header.Index];
        unit = header.Unit;
        if (cell is [_, .., '%'] && unit is null or { Dimension.IsNone: true, Factor: 1 }) unit = Measure.Parse("%");
        bool repeated = unit is { Text: [not (>= '0' and <= '9'), ..] } && cell.Length > unit.Text.Length && cell.EndsWith(unit.Text);
        return repeated ? cell[..^unit!.Text.Length].TrimEnd() : cell;
    }

    /// <summary>Also checks that every cell is a gap or a number with that mark.</summary>
    private char? FindMark(Header header, Diagnostics diagnostics)
    {
        DecimalMarks possible = stated is null ? DecimalMarks.Either : stated == "comma" ? DecimalMarks.Comma : DecimalMarks.Point;
        int errors = 0, witness = -1, doubtful = -1;
        for (int i = 0; i < rows.Length && errors < MostErrors; i++)
        {
            ReadOnlySpan<char> cell = Digits(rows[i], header, out _);
            if (CellNumber.IsGap(cell)) continue;
            DecimalMarks marks = CellNumber.Marks(cell);
            if ((marks & possible) == 0)
            {
                errors++;
                Refuse(rows[i], header, marks, witness, diagnostics);
            }
            else if (marks != DecimalMarks.Either && possible == DecimalMarks.Either) (possible, witness) = (marks, rows[i]);
            else if (doubtful < 0 ? cell.ContainsAny('.', ',') : cell.Contains(',') && !grid[doubtful, header.Index].Contains(',')) doubtful = rows[i];
        }
        if (errors > 0) return null;
        if (possible == DecimalMarks.Either && doubtful >= 0) possible = Settle(doubtful, header, diagnostics);
        return possible == DecimalMarks.Neither ? null : possible == DecimalMarks.Comma ? ',' : '.';
    }

    private void Refuse(int row, Header header, DecimalMarks marks, int witness, Diagnostics diagnostics)
    {
        string cell = grid[row, header.Index].ToString(), mark = marks == DecimalMarks.Comma ? "comma" : "point";
        (string message, string fix) = marks == DecimalMarks.Neither
            ? ($"'{cell}' in the column '{header.Title}' is not a number.",
                "Write it like -1.5, with its unit in the header; or leave the cell empty for a gap.")
            : witness < 0 ? ($"'{cell}' has a decimal {mark}, but the flowsheet says 'decimal: {stated}'.", "Correct one of them.")
            : ($"'{cell}' has a decimal {mark}, unlike '{grid[witness, header.Index]}' at line {grid.At(witness, 0).Line}.",
                "Use one decimal mark in the whole column.");
        diagnostics.Error(grid.At(row, header.Index), message, fix);
    }

    /// <summary>Decides for a column whose every mark is followed by three digits, as in 1,234.</summary>
    private DecimalMarks Settle(int row, Header header, Diagnostics diagnostics)
    {
        shownByFile ??= ShownByFile();
        if (shownByFile is DecimalMarks.Point or DecimalMarks.Comma) return shownByFile.Value;
        string cell = Digits(row, header, out _).ToString();
        bool hasPoint = cell.Contains('.');
        if (hasPoint && grid.Separator == ',' && shownByFile == DecimalMarks.Either) return DecimalMarks.Point;

        // The separator shows the custom of the program that wrote the file. That is likely but no proof, so the reading is announced.
        DecimalMarks customary = shownByFile == DecimalMarks.Neither ? DecimalMarks.Neither
            : grid.Separator == ';' ? (hasPoint ? DecimalMarks.Neither : DecimalMarks.Comma)
            : grid.Separator == ',' || hasPoint ? DecimalMarks.Point : DecimalMarks.Neither;
        string small = cell.Replace(',', '.'), large = small.Replace(".", "");
        if (customary == DecimalMarks.Neither)
            diagnostics.Error(grid.At(row, header.Index), $"'{cell}' could be {small} or {large}: the file does not show its decimal mark.", StateIt);
        else
            diagnostics.Warning(grid.At(row, header.Index),
                $"'{cell}' is read as {(grid.Separator == ',' ? large : small)}, but the file does not show its decimal mark. {StateIt}");
        return customary;
    }

    private DecimalMarks ShownByFile()
    {
        DecimalMarks possible = DecimalMarks.Either;
        foreach (int row in rows)
        {
            for (int column = 0; column < grid.Width(row); column++)
                if (CellNumber.Marks(grid[row, column]) is not DecimalMarks.Neither and var marks) possible &= marks;
        }
        return possible;
    }
}
