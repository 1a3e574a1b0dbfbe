using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Reads a column of numbers. Its decimal mark is the one stated, or else shown by the column, or else by the rest of the file.
/// </summary>
internal sealed class NumberColumns(TableSource source)
{
    /// <summary>Of one column. More would only repeat the cause.</summary>
    private const int MostErrors = 5;

    /// <summary>
    /// A number such as 999.9 may be a true density. So many times any other value, it is more likely a mark.
    /// </summary>
    private const double OutlierRatio = 3;

    private const string StateIt = "Add 'decimal: point' or 'decimal: comma' beside 'file'.";

    private static readonly Marks NoMarks = new();
    private static readonly Measure Percent = Measure.Parse("%");

    private DecimalMarks? shownByFile;

    /// <summary>Values in SI with NaN for a gap, or null after an error.</summary>
    public double[]? ReadValues(Header header, int[] rows, Diagnostics diagnostics)
    {
        if (Read(header, header.Unit, rows, source.Options.Marks, diagnostics) is not { } values) return null;
        WarnOfLikelyMark(header, rows, values, diagnostics);
        WarnOfFailedFormula(header, rows, values, diagnostics);
        return values;
    }

    /// <summary>
    /// The same for a column of times, in which no mark counts. With no unit, its numbers as they stand.
    /// </summary>
    public double[]? ReadTimes(Header header, Measure? unit, int[] rows, Diagnostics diagnostics) =>
        Read(header, unit, rows, NoMarks, diagnostics);

    private static bool IsGap(ReadOnlySpan<char> cell) => CellNumber.IsGap(cell) || Cells.IsSpreadsheetError(cell);

    /// <summary>A cell without a unit that repeats the column's, or without the % of a column of pure numbers.</summary>
    private static ReadOnlySpan<char> Digits(ReadOnlySpan<char> cell, Marks marks, ref Measure? unit)
    {
        if (marks.LimitRule(cell) is not null) cell = cell[1..].TrimStart("= ");
        if (cell is [_, .., '%'] && (unit is null or { Dimension.IsNone: true, Factor: 1 } || unit.Text.Contains('%')))
            unit = Percent;
        if (unit is not { Text: [not (>= '0' and <= '9'), ..] and var symbol }) return cell;
        return cell.Length > symbol.Length && cell.EndsWith(symbol) ? cell[..^symbol.Length].TrimEnd() : cell;
    }

    private static double NumberIn(ReadOnlySpan<char> cell, char decimalMark, Marks marks, ref Measure? unit)
    {
        if (marks.ValueOf(cell) is { } marked) return marked;
        ReadOnlySpan<char> digits = Digits(cell, marks, ref unit);
        if (IsGap(digits)) return double.NaN;
        double number = CellNumber.Value(digits, decimalMark);
        return marks.LimitRule(cell) switch
        {
            null => marks.ValueOf(number) ?? number,
            BeyondLimit.Limit => number,
            BeyondLimit.Half => number / 2,
            BeyondLimit.Zero => 0,
            _ => double.NaN,
        };
    }

    private static string Word(DecimalMarks mark) => mark == DecimalMarks.Comma ? "comma" : "point";

    private double[]? Read(Header header, Measure? columnUnit, int[] rows, Marks marks, Diagnostics diagnostics)
    {
        if (FindDecimalMark(header, columnUnit, rows, marks, diagnostics) is not { } decimalMark) return null;
        double[] values = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            Measure? unit = columnUnit;
            double number = NumberIn(source[rows[i], header], decimalMark, marks, ref unit);
            values[i] = unit?.ToSi(number) ?? number;
            if (!double.IsInfinity(values[i])) continue;
            diagnostics.Error(source.At(rows[i], header), "This number is too large.");
            return null;
        }

        if (!Array.TrueForAll(values, double.IsNaN)) return values;
        diagnostics.Error(header.At, $"The column '{header.Title}' has no values.");
        return null;
    }

    private void WarnOfFailedFormula(Header header, int[] rows, double[] values, Diagnostics diagnostics)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (!double.IsNaN(values[i])) continue;
            ReadOnlySpan<char> cell = source[rows[i], header];
            if (!Cells.IsSpreadsheetError(cell) || source.Options.Marks.ValueOf(cell) is not null) continue;
            diagnostics.Warning(source.At(rows[i], header),
                $"{cell} in {header.Label} is taken as a gap, as is any other formula that has failed.");
            return;
        }
    }

    private void WarnOfLikelyMark(Header header, int[] rows, double[] values, Diagnostics diagnostics)
    {
        // Rounding undoes the round-off of the conversion to SI and back.
        double AsWritten(double value) => Math.Round(header.Unit?.FromSi(value) ?? value, 6);

        double greatestOther = 0;
        double leastOther = 0;
        List<int> suspects = [];
        for (int i = 0; i < values.Length; i++)
        {
            double number = AsWritten(values[i]);
            bool isBelowAbsoluteZero = header.Unit is { Offset: > 0 } && values[i] < 0;
            if (Marks.IsUsualForMissing(number) || isBelowAbsoluteZero)
            {
                suspects.Add(i);
            }
            else if (!double.IsNaN(number))
            {
                greatestOther = Math.Max(greatestOther, Math.Abs(number));
                leastOther = Math.Min(leastOther, number);
            }
        }

        HashSet<double> announced = [];
        foreach (int i in suspects)
        {
            double number = AsWritten(values[i]);
            bool standsOut = greatestOther > 0 && Math.Abs(number) > OutlierRatio * greatestOther;
            bool isLikely = standsOut || values[i] < 0 || number < OutlierRatio * leastOther;
            if (!isLikely || announced.Count == MostErrors || !announced.Add(number)) continue;
            ReadOnlySpan<char> cell = source[rows[i], header];
            diagnostics.Warning(source.At(rows[i], header),
                $"{cell} is read as a value. If it marks a gap, add marks: {{\"{cell}\": gap}} beside 'file'.");
        }
    }

    /// <summary>Also checks that every cell is a gap, a mark or a number with that decimal mark.</summary>
    private char? FindDecimalMark(Header header, Measure? columnUnit, int[] rows, Marks marks, Diagnostics diagnostics)
    {
        DecimalMarks possible = source.Options.Decimal;
        int errors = 0;
        int? decidingRow = null;
        (int Row, string Digits)? doubtful = null;
        foreach (int row in rows)
        {
            Measure? unit = columnUnit;
            ReadOnlySpan<char> digits = Digits(source[row, header], marks, ref unit);
            if (IsGap(digits) || marks.ValueOf(source[row, header]) is not null) continue;
            DecimalMarks fitting = CellNumber.Marks(digits);
            if ((fitting & possible) == 0)
            {
                if (fitting == DecimalMarks.Neither) RefuseText(row, header, diagnostics);
                else RefuseOtherMark(row, header, fitting, decidingRow, diagnostics);
                if (++errors == MostErrors) break;
            }
            else if (fitting != DecimalMarks.Either && possible == DecimalMarks.Either)
            {
                possible = fitting;
                decidingRow = row;
            }
            else if (IsMoreDoubtful(digits, doubtful?.Digits))
            {
                doubtful = (row, digits.ToString());
            }
        }

        if (errors > 0) return null;
        if (possible == DecimalMarks.Either && doubtful is { } cell)
            possible = Settle(cell.Digits, cell.Row, header, diagnostics);
        return possible switch
        {
            DecimalMarks.Neither => null,
            DecimalMarks.Comma => ',',
            _ => '.',
        };
    }

    // 1,234 is in more doubt than 1.234, and that in more than 1234.
    private static bool IsMoreDoubtful(ReadOnlySpan<char> digits, string? than) =>
        than is null ? digits.ContainsAny('.', ',') : digits.Contains(',') && !than.Contains(',');

    private void RefuseText(int row, Header header, Diagnostics diagnostics)
    {
        string cell = source[row, header].ToString();
        if (Cells.IsFormula(cell))
        {
            diagnostics.Error(source.At(row, header), $"This formula in the column '{header.Title}' has no stored result.",
                "Open the file in a spreadsheet and save it again, or have the script write values.");
            return;
        }

        string fix = cell[0] switch
        {
            '<' or '≤' => "Say beside 'file' what lies below a limit: marks: {\"<\": half}, or zero, limit or gap.",
            '>' or '≥' => "Say beside 'file' what lies above a limit: marks: {\">\": limit}, or gap.",
            _ => "Write it like -1.5, with its unit in the header. "
                + $"If it marks a gap, add marks: {{\"{cell}\": gap}} beside 'file'.",
        };
        diagnostics.Error(source.At(row, header), $"'{cell}' in the column '{header.Title}' is not a number.", fix);
    }

    private void RefuseOtherMark(int row, Header header, DecimalMarks mark, int? decidingRow, Diagnostics diagnostics)
    {
        string found = $"'{source[row, header]}' has a decimal {Word(mark)}";
        if (decidingRow is { } other)
        {
            diagnostics.Error(source.At(row, header),
                $"{found}, unlike '{source[other, header]}' at line {source.At(other, header).Line}.",
                "Use one decimal mark in the whole column.");
        }
        else
        {
            diagnostics.Error(source.At(row, header), $"{found}, but the flowsheet says 'decimal: {Word(source.Options.Decimal)}'.",
                "Correct one of them.");
        }
    }

    /// <summary>Decides for a column whose every mark is followed by three digits, as in 1,234.</summary>
    private DecimalMarks Settle(string digits, int row, Header header, Diagnostics diagnostics)
    {
        shownByFile ??= ShownByFile();
        if (shownByFile is DecimalMarks.Point or DecimalMarks.Comma) return shownByFile.Value;

        // The separator shows the custom of the program that wrote the file. That is likely but no proof, so it is announced.
        bool fileMixesMarks = shownByFile == DecimalMarks.Neither;
        bool hasPoint = digits.Contains('.');
        char separator = source.Grid.Separator;
        if (hasPoint && separator == ',' && !fileMixesMarks) return DecimalMarks.Point;
        DecimalMarks customary = (separator, hasPoint) switch
        {
            _ when fileMixesMarks => DecimalMarks.Neither,
            (';', false) => DecimalMarks.Comma,
            (',', _) or (not ';', true) => DecimalMarks.Point,
            _ => DecimalMarks.Neither,
        };

        string small = digits.Replace(',', '.');
        string large = small.Replace(".", "");
        const string Unshown = "the file does not show its decimal mark.";
        string taken = separator == ',' ? large : small;
        if (customary == DecimalMarks.Neither)
            diagnostics.Error(source.At(row, header), $"'{digits}' could be {small} or {large}: {Unshown}", StateIt);
        else
            diagnostics.Warning(source.At(row, header), $"'{digits}' is read as {taken}, but {Unshown} {StateIt}");
        return customary;
    }

    private DecimalMarks ShownByFile()
    {
        DecimalMarks possible = DecimalMarks.Either;
        foreach (int row in source.Rows)
        {
            for (int column = 0; column < source.Grid.Width(row); column++)
                if (CellNumber.Marks(source.Grid[row, column]) is not DecimalMarks.Neither and var fitting)
                    possible &= fitting;
        }

        return possible;
    }
}
