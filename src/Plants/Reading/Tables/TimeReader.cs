using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Reads the times of a table's rows as seconds, and sees that they are in order.</summary>
/// <param name="source">The file.</param>
/// <param name="columns">Where the times are.</param>
/// <param name="rows">The rows that have one, in the file's order.</param>
/// <param name="numbers">Reads a column of numbers.</param>
/// <param name="diagnostics">Takes the faults.</param>
internal sealed partial class TimeReader(
    TableSource source, TimeColumns columns, int[] rows, NumberColumns numbers, Diagnostics diagnostics)
{
    /// <summary>Three years. No experiment's own clock starts so late.</summary>
    private const double FarFromZero = 1e8;

    /// <summary>Dates differ from one another by a small part of their count; times elapsed do not.</summary>
    private const double NarrowSpan = 0.1;

    /// <summary>A day number has about ten decimals that count, so a time is rounded to the millisecond.</summary>
    private const int DecimalsOfEpoch = 3;

    private Header Main => columns.Main;

    /// <summary>Null after an error.</summary>
    public TimeAxis? Read()
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (CellNumber.IsGap(source[rows[i], Main]))
                return Fail<TimeAxis>(i, "This row has no time.", "Fill it in, or remove the row.");
            if (!Cells.IsFormula(source[rows[i], Main])) continue;
            return Fail<TimeAxis>(i, "The formula for this time has no stored result.",
                "Open the file in a spreadsheet and save it again, or have the script write values.");
        }

        TimeAxis? axis = HoldsDates() ? FromTimestamps() : FromNumbers();
        if (axis is null) return null;
        if (source.Options.AreMeasurements && axis.Start is null) return axis;
        return InOrder(axis);
    }

    private string Cell(int i) => string.Join(' ', columns.All.Select(column => source[rows[i], column].ToString()));

    private T? Fail<T>(int i, string message, string? fix)
        where T : class
    {
        diagnostics.Error(source.At(rows[i], Main), message, fix);
        return null;
    }

    private TimeAxis? FromNumbers()
    {
        if (Main.Unit is null && source.Headers.UnitOfTime is { } stated) Main.State(stated);
        Measure? unit = Main.Unit is { Text.Length: > 0 } ? Main.Unit : ColumnKinds.UnitInTitle(Main);
        if (Main.IsUnitStated && Main.Doubt is { } doubt) diagnostics.Warning(Main.At, doubt);
        if (unit is not null && unit.Dimension != Dimension.Time)
            return RefuseUnit($"'{Main.Text}' is not in a unit of time.");

        if (unit is null && !Cells.CouldBeTime(source[rows[0], Main]))
        {
            return Fail<TimeAxis>(0, $"'{Cell(0)}' is not a number, nor a timestamp in a form that is known.",
                "Write it like 2024-03-20 08:00. If another column is time, add time: NAME beside 'file'.");
        }

        if (numbers.ReadTimes(Main, unit, rows, diagnostics) is not { } times) return null;
        if (Array.FindIndex(times, double.IsNaN) is >= 0 and int gap)
            return Fail<TimeAxis>(gap, "This row has no time.", "Fill it in.");
        if (EpochOf(times, unit) is { } epoch) return FromEpoch(times, unit, epoch);
        if (Main.UnitFault is not null) return RefuseUnit(Main.UnitFault);
        if (unit is null && !source.Options.BareNumbersAreSi)
            return RefuseUnit($"The time column '{Main.Title}' has no unit.");

        if (TimesOfDay() is not { } added) return null;
        for (int i = 0; i < times.Length; i++) times[i] += added[i];
        if (IsFarAndNarrow(times) && !RunReaches(times))
        {
            diagnostics.Warning(source.At(rows[0], Main),
                "Time starts years after 0, and is used as it stands. Only timestamps are counted from the first.");
        }

        return new TimeAxis(columns, rows, times, null);
    }

    private TimeAxis? RefuseUnit(string fault)
    {
        string name = Main.Name.Length > 0 ? Main.Name : "time";
        diagnostics.Error(Main.At, fault,
            $"Head it like '{name} [h]', or give the unit beside 'file': columns: {{{name}: h}}. "
            + "If another column is time, add time: NAME.");
        return null;
    }

    private static bool IsFarAndNarrow(double[] seconds) =>
        seconds.Min() > FarFromZero && seconds.Max() < (1 + NarrowSpan) * seconds.Min();

    private bool RunReaches(double[] seconds) => source.Options.RunReaches >= (1 - NarrowSpan) * seconds.Min();

    /// <summary>
    /// The calendar that the numbers count in, unless they could as well be, and are used as, times of the run.
    /// </summary>
    private Epoch? EpochOf(double[] times, Measure? unit)
    {
        double factor = unit?.Factor ?? 1;
        Epoch? epoch = Epochs.Of(times.Min() / factor, unit);
        if (epoch is null || epoch != Epochs.Of(times.Max() / factor, unit) || columns.All.Count() > 1) return null;
        if (unit is not null || source.Options.BareNumbersAreSi)
            return IsFarAndNarrow(times) && !RunReaches(times) ? epoch : null;
        return Titles.MentionsTime(Main.Text) || Titles.MentionsEpoch(Main.Text) ? epoch : null;
    }

    private TimeAxis FromEpoch(double[] times, Measure? unit, Epoch epoch)
    {
        double scale = unit is null ? epoch.Unit : 1;
        double first = times[0];
        var start = new Moment(epoch.Origin + Math.Round(first * scale, DecimalsOfEpoch), epoch.Zone);
        string reading = $"{Cell(0)} is read as {epoch.Name}: {start}.";
        const string Confirm = "To confirm that, put 'unix' or 'excel' in the column's name.";
        if (Titles.MentionsEpoch(Main.Text)) source.Notes.Add(reading);
        else diagnostics.Warning(source.At(rows[0], Main), $"{reading} {Confirm}");

        double[] sinceFirst = Array.ConvertAll(times, time => Math.Round((time - first) * scale, DecimalsOfEpoch));
        return new TimeAxis(columns, rows, sinceFirst, start);
    }

    /// <summary>Oldest first, or null after an error.</summary>
    private TimeAxis? InOrder(TimeAxis axis)
    {
        double[] times = axis.Times;
        int backwards = Enumerable.Range(1, times.Length - 1).FirstOrDefault(i => times[i] < times[i - 1], -1);
        bool isNewestFirst = backwards >= 0 && IsNewestFirst(axis);

        // A table in which each tag has its own times is no list of tags.
        bool servesAllColumns = ReferenceEquals(rows, source.Rows);
        if (servesAllColumns && new TagLists(source, axis).Refuse(backwards >= 0 && !isNewestFirst, diagnostics)) return null;
        if (backwards < 0) return CheckJumps(axis);
        if (isNewestFirst) return CheckJumps(axis) is null ? null : Reversed(axis);

        string fix = "Sort the rows by time.";
        if (axis.Start is not null)
            fix += " Across midnight give dates; across a change of the clocks give UTC, or offsets such as +01:00.";
        return Fail<TimeAxis>(backwards, $"Time runs backwards: '{Cell(backwards)}' comes after '{Cell(backwards - 1)}'.", fix);
    }

    private static bool IsNewestFirst(TimeAxis axis)
    {
        double[] times = axis.Times;
        // 23:50 and then 00:10 have passed midnight.
        if (axis.Start is { HasDate: false } && times.Length < 3) return false;
        return Enumerable.Range(1, times.Length - 1).All(i => times[i] <= times[i - 1]);
    }

    private TimeAxis Reversed(TimeAxis axis)
    {
        source.Notes.Add($"The rows of '{columns.Label}' are newest first.");
        int[] oldestFirst = [.. Enumerable.Reverse(rows)];
        double[] times = [.. Enumerable.Reverse(axis.Times)];
        if (axis.Start is not { } newest) return new TimeAxis(columns, oldestFirst, times, null);

        double earliest = times[0];
        double[] sinceEarliest = Array.ConvertAll(times, time => Math.Round(time - earliest, DecimalsOfStamp));
        return new TimeAxis(columns, oldestFirst, sinceEarliest, newest.Plus(earliest));
    }

    /// <summary>
    /// Two rows are a jump. More usually mean that the timestamps have lost their seconds or their hours.
    /// </summary>
    private TimeAxis? CheckJumps(TimeAxis axis)
    {
        double[] times = axis.Times;
        for (int i = 2; i < times.Length && !source.Options.AreMeasurements; i++)
        {
            if (times[i] != times[i - 2]) continue;
            string message = $"Three or more rows have the time '{Cell(i)}', so only the first and the last can count.";
            if (axis.Start is not null)
            {
                return Fail<TimeAxis>(i, message,
                    "Export the timestamps in full, or list all the columns that give time beside 'file', as in time: [Date, Hour].");
            }

            diagnostics.Warning(source.At(rows[i], Main), message);
            break;
        }

        return axis;
    }
}
