using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Reads a table's first column as seconds.</summary>
internal sealed class TimeColumn(Grid grid, int[] rows, Header header, TableOptions options, Diagnostics diagnostics)
{
    private const string StateOrder = "Add 'dates: day_first' or 'dates: month_first' beside 'file'.";

    public double[]? Read(NumberColumns numbers)
    {
        for (int i = 0; i < rows.Length; i++)
            if (CellNumber.IsGap(grid[rows[i], header.Index])) return Fail(i, "This row has no time.", "Fill it in, or remove the row.");
        bool stamped = Timestamp.TryParse(grid[rows[0], header.Index], out _);
        double[]? times = stamped ? FromTimestamps() : FromNumbers(numbers);
        for (int i = 1; i < times?.Length; i++)
        {
            if (times[i] >= times[i - 1] || (options.AreMeasurements && !stamped)) continue;
            return Fail(i, $"Time runs backwards: '{Cell(i)}' comes after '{Cell(i - 1)}'.",
                "Sort the rows by time, oldest first." + (stamped
                    ? " Across midnight give dates; across a change of the clocks give UTC, or offsets such as +01:00." : ""));
        }
        for (int i = 2; i < times?.Length; i++)
        {
            if (times[i] != times[i - 2] || options.AreMeasurements) continue;
            // Two rows are a jump. More usually mean that the timestamps have lost their seconds or their hours.
            string message = $"Three or more rows have the time '{Cell(i)}', so only the first and the last can count.";
            if (stamped) return Fail(i, message, "Export the timestamps in full, or remove the rows between.");
            diagnostics.Warning(At(i), message);
            break;
        }
        return times;
    }

    private SourcePosition At(int i) => grid.At(rows[i], header.Index);

    private string Cell(int i) => grid[rows[i], header.Index].ToString();

    private double[]? Fail(int i, string message, string? fix)
    {
        diagnostics.Error(At(i), message, fix);
        return null;
    }

    private double[]? FromNumbers(NumberColumns numbers)
    {
        // A column headed "hours" or "day" has said its unit.
        if (header is { Unit: null, UnitFault: null, Title.Length: > 2 } && Measure.TryParse(header.Title, out Measure? own, out _)
            && own.Dimension == Dimension.Time)
            header.Unit = own;
        string? fault = header.UnitFault ?? (header.Unit is { } unit && (unit.Text.Length > 0 || !options.BareNumbersAreSi)
            ? unit.Dimension == Dimension.Time ? null : $"The first column must be time, but '{header.Text}' is not."
            : options.BareNumbersAreSi ? null : $"The time column '{header.Title}' has no unit.");
        if (fault is not null)
        {
            string name = header.Name.Length > 0 ? header.Name : "time";
            diagnostics.Error(header.At, fault, header.Unit is { Dimension.IsNone: false } ? "Move the column of times to the front."
                : $"Head it like '{name} [h]', or give the unit beside 'file': columns: {{{name}: h}}");
            return null;
        }
        double[]? times = numbers.Read(header, diagnostics);
        if (times is [> 1e8, ..] && times[^1] < 1.1 * times[0])
            diagnostics.Warning(At(0),
                "Time starts years after 0, as a Unix time or a spreadsheet's day number does. Only timestamps are counted from the first row.");
        return times;
    }

    private double[]? FromTimestamps()
    {
        // Loggers often give the date and the time of day in two columns.
        bool split = Timestamp.TryParse(Cell(0), out Timestamp date) && date.ClockParts == 0
            && Timestamp.TryParse(grid[rows[0], header.Index + 1], out Timestamp clock) && clock.Order == DateOrder.NoDate;
        var stamps = new Timestamp[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<char> cell = split ? $"{Cell(i)} {grid[rows[i], header.Index + 1]}" : grid[rows[i], header.Index];
            if (!Timestamp.TryParse(cell, out stamps[i]) || stamps[i].Order == DateOrder.NoDate != (stamps[0].Order == DateOrder.NoDate))
                return Fail(i, $"'{cell}' is not a timestamp like that of the first row.", "Write every row in one form, such as 2024-03-20 08:00.");
            if (stamps[i].HasZone != stamps[0].HasZone)
                return Fail(i, "Some timestamps give a time zone and others do not.", "Give it in all or in none.");
            bool minutes = header.Unit is { Factor: < 3600 } || (header.Text.Contains("mm:ss") && !header.Text.Contains(":mm"));
            if (minutes && stamps[i] is { Order: DateOrder.NoDate, ClockParts: 2 })
                return Fail(i, $"'{cell}' could be hours and minutes, or minutes and seconds.", "Write hours:minutes:seconds, or plain numbers.");
        }
        double[]? times = InTheOneOrder(stamps);
        if (times is not null && stamps[0].HasShortYear && Elapsed(stamps, DateOrder.YearFirst, out _) is { } other && other[^1] > 0
            && other[^1] < times[^1])
            return Fail(0, $"The year in '{Cell(0)}' could be the first number or the last.", "Write years with four digits.");
        return times;
    }

    private double[]? InTheOneOrder(Timestamp[] stamps)
    {
        double[]? byDay = Elapsed(stamps, DateOrder.DayFirst, out int notByDay), byMonth = Elapsed(stamps, DateOrder.MonthFirst, out int notByMonth);
        if (options.Dates is { } stated)
        {
            (double[]? times, int bad) = stated == "day_first" ? (byDay, notByDay) : (byMonth, notByMonth);
            return times ?? Fail(bad, $"'{Cell(bad)}' is not a date when read {stated.Replace('_', ' ')}.", "Correct the date, or the key 'dates'.");
        }
        if (byDay is null && byMonth is null)
        {
            (int early, int late) = (Math.Min(notByDay, notByMonth), Math.Max(notByDay, notByMonth));
            bool exists = stamps[late].Day(DateOrder.DayFirst) is not null || stamps[late].Day(DateOrder.MonthFirst) is not null;
            return Fail(late, exists ? $"'{Cell(late)}' has day and month in another order than '{Cell(early)}' at line {At(early).Line}."
                : $"There is no date '{Cell(late)}'.", null);
        }
        if (byDay is null || byMonth is null || stamps[0].IsDotted) return byDay ?? byMonth;
        for (int i = 0; i < rows.Length; i++)
            if (byDay[i] != byMonth[i]) return Fail(i, $"Day and month cannot be told apart in '{Cell(i)}', nor in any other row.", StateOrder);
        return byDay;
    }

    private static double[]? Elapsed(Timestamp[] stamps, DateOrder order, out int impossible)
    {
        double[] times = new double[stamps.Length];
        int start = stamps[0].Day(order) ?? 0;
        for (impossible = 0; impossible < times.Length; impossible++)
        {
            if (stamps[impossible].Day(order) is not { } day) return null;
            // Rounded to a nanosecond, so that 08:00:00.3 less 08:00:00.1 is the 0.2 that a flowsheet would write.
            times[impossible] = Math.Round(86400.0 * (day - start) + (stamps[impossible].Seconds - stamps[0].Seconds), 9);
        }
        return times;
    }
}
