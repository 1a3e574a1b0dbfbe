using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Looks for whatever else in a table could change the meaning of one column that is used.</summary>
internal sealed class ColumnChecks(TableSource source, Header header, Diagnostics diagnostics)
{
    /// <summary>A stretch of gaps this many times the usual interval is an outage, and not a lost sample.</summary>
    private const double LongGap = 10;

    private static readonly string[] BadQualities =
        ["bad", "uncertain", "invalid", "questionable", "suspect", "fault", "error", "fail"];

    /// <summary>Takes the unit from a column "Unit", as lists of tags have. False after an error.</summary>
    public bool TakeUnitFromRows()
    {
        bool isTheValue = Titles.Words(header.Title) is ["value" or "result"];
        Header? column = source.Headers.OfUnits.Find(other => isTheValue || other.Index == header.Index + 1);
        if (column is null) return true;

        List<string> units = source.Distinct(column, TagLists.MostListed);
        bool lacksUnit = header is { Unit: null, UnitFault: null };
        if (units is [var only] && lacksUnit) header.Adopt(only);
        if (units.Count < 2) return true;

        string message = $"The rows of {header.Label} differ in {column.Label}: {string.Join(", ", units)}.";
        string fix = $"Choose one beside 'file': where: {{{column.Name}: \"{units[0]}\"}}";
        bool isCertain = lacksUnit && units.TrueForAll(unit => Measure.TryParse(unit, out _, out _));
        if (isCertain) diagnostics.Error(column.At, message, fix);
        else diagnostics.Warning(column.At, $"{message} {fix}");
        return !isCertain;
    }

    /// <summary>False after an error.</summary>
    public bool Accept(TableSeries series)
    {
        if (header.Doubt is { } doubt) diagnostics.Warning(header.At, doubt);
        WarnOfBadQuality(series);
        if (series.Axis.Rows.Length < source.Rows.Length && ValueWithoutTime(series) is { } row)
        {
            diagnostics.Error(source.At(row, header), "This value has no time.", "Fill it in, or remove the value.");
            return false;
        }

        if (source.Options.AreMeasurements) return true;
        WarnOfLongGap(series);
        return !IsRefusedAsDoubled(series);
    }

    private static bool IsBadQuality(ReadOnlySpan<char> cell)
    {
        if (cell is "<" or ">") return true;
        foreach (string word in BadQualities)
            if (cell.StartsWith(word, StringComparison.OrdinalIgnoreCase)) return true;
        return false;
    }

    private int? ValueWithoutTime(TableSeries series)
    {
        Header time = series.Axis.Columns.Main;
        foreach (int row in source.Rows)
            if (CellNumber.IsGap(source[row, time]) && !CellNumber.IsGap(source[row, header])) return row;
        return null;
    }

    /// <summary>The column of quality that belongs to this one is the next to its right, or else the only one.</summary>
    private void WarnOfBadQuality(TableSeries series)
    {
        List<Header> qualities = source.Headers.OfQuality.FindAll(other => other != header);
        Header? quality = qualities.Find(other => other.Index > header.Index) ?? (qualities is [var only] ? only : null);
        if (quality is null) return;

        int[] bad = [.. series.Filled.Select(i => series.Axis.Rows[i]).Where(row => IsBadQuality(source[row, quality]))];
        if (bad.Length == 0) return;
        int? goodRow = source.FindRow(quality, cell => !IsBadQuality(cell));
        string good = goodRow is { } row ? source[row, quality].ToString() : "Good";
        diagnostics.Warning(source.At(bad[0], quality),
            $"{quality.Label} says '{source[bad[0], quality]}' here, but the value of {header.Label} is used. "
            + $"To leave out such rows ({bad.Length} in all), add where: {{{quality.Name}: \"{good}\"}} beside 'file'.");
    }

    private void WarnOfLongGap(TableSeries series)
    {
        int[] filled = series.Filled;
        if (filled.Length < 3 || filled.Length == series.Values.Length) return;
        double[] intervals = [.. filled.Zip(filled.Skip(1), (before, after) => series.Times[after] - series.Times[before])];
        double usual = intervals.Order().ElementAt((intervals.Length - 1) / 2);
        for (int i = 0; i < intervals.Length; i++)
        {
            int gaps = filled[i + 1] - filled[i] - 1;
            if (gaps == 0 || usual == 0 || intervals[i] <= LongGap * usual) continue;
            diagnostics.Warning(source.At(series.Axis.Rows[filled[i] + 1], header),
                $"{header.Label} has no value for {intervals[i] / usual:0} times its usual interval from here. The gap is bridged.");
            return;
        }
    }

    /// <summary>With two rows at every time, and not as the corners of steps, it holds two signals.</summary>
    private bool IsRefusedAsDoubled(TableSeries series)
    {
        const int LeastRows = 6;
        int[] filled = series.Filled;
        if (filled.Length < LeastRows || filled.Length % 2 == 1) return false;
        bool jumps = false;
        bool slopes = false;
        for (int i = 0; i < filled.Length; i += 2)
        {
            if (series.Times[filled[i]] != series.Times[filled[i + 1]]) return false;
            jumps |= series.Values[filled[i]] != series.Values[filled[i + 1]];
            slopes |= i > 0 && series.Values[filled[i]] != series.Values[filled[i - 1]];
        }

        if (!jumps || !slopes) return false;
        var at = source.At(series.Axis.Rows[filled[1]], header);
        string message = $"Every time comes twice, with two values of {header.Label}.";
        const string Fix = "If the rows belong to two tags, choose one beside 'file': where: {COLUMN: TAG}";
        if (series.Axis.Start is null) diagnostics.Warning(at, $"{message} Each pair is read as a jump. {Fix}");
        else diagnostics.Error(at, message, Fix);
        return series.Axis.Start is not null;
    }
}
