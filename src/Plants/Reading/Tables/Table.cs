using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>
/// Values in SI, one for each of a table's times, with NaN for a gap. The unit is null if none is given.
/// </summary>
internal sealed record TableColumn(double[] Values, Measure? Unit);

/// <summary>One column with its own times. At least one value is a number, and NaN is a gap.</summary>
internal sealed record TableSeries(Header Header, TimeAxis Axis, double[] Times, double[] Values)
{
    /// <summary>The places of the values that are not gaps.</summary>
    public int[] Filled { get; } = PlacesOfNumbers(Values);

    private static int[] PlacesOfNumbers(double[] values)
    {
        List<int> places = new(values.Length);
        for (int i = 0; i < values.Length; i++)
            if (!double.IsNaN(values[i])) places.Add(i);
        return [.. places];
    }
}

/// <summary>
/// Columns against time. A column is parsed when first asked for, so one that nothing uses may hold anything.
/// </summary>
internal sealed class Table
{
    private readonly TableSource source;
    private readonly NumberColumns numbers;
    private readonly List<Group> groups;
    private readonly HashSet<Header> timeColumns;
    private readonly OrderedDictionary<Header, TableSeries> used = [];
    private (double Time, TimeAxis Axis, int Index)[]? allTimes;

    /// <param name="source">The file.</param>
    /// <param name="numbers">Reads its columns.</param>
    /// <param name="groups">Its columns of times, from left to right. The first has been read without fault.</param>
    public Table(TableSource source, NumberColumns numbers, List<Group> groups)
    {
        this.source = source;
        this.numbers = numbers;
        this.groups = groups;
        timeColumns = [.. groups.SelectMany(group => group.Columns.All)];
        if (groups[0].Axis!.Start is not { } first) return;
        double earliest = Axes.Min(SinceFirstAxis);
        Start = first.Plus(earliest);
        Duration = Axes.Max(axis => SinceFirstAxis(axis) + axis.Times[^1]) - earliest;
    }

    public string Path => source.Grid.File;

    public SourcePosition NamedAt => source.NamedAt;

    public List<string> Notes => source.Notes;

    /// <summary>Its earliest timestamp; null if its times are numbers, which are used as they stand.</summary>
    public Moment? Start { get; }

    /// <summary>The seconds from its earliest timestamp to its latest.</summary>
    public double Duration { get; }

    /// <summary>The time of the run at <see cref="Start"/>. It is set before any column is asked for.</summary>
    public double Shift { get; set; }

    /// <summary>What to add to the fix for a column that is not found, if the names may be garbled.</summary>
    public string? EncodingAdvice { get; init; }

    /// <summary>The times of all its columns, in seconds of the run. A repeat is a jump.</summary>
    public double[] Times => field ??= Array.ConvertAll(AllTimes, entry => entry.Time);

    /// <summary>The columns that are not time, named as an expression can write them.</summary>
    public IReadOnlyList<string> Columns => field ??=
        [.. source.Headers.All.Where(header => IsValue(header) && header.Title.Length > 0).Select(header => header.Name)];

    /// <summary>The columns that have been asked for.</summary>
    public IEnumerable<TableSeries> Used => used.Values;

    private IEnumerable<TimeAxis> Axes => groups.Select(group => group.Axis).OfType<TimeAxis>();

    private (double Time, TimeAxis Axis, int Index)[] AllTimes => allTimes ??= MergeTimes();

    public bool Has(string name) => source.Headers.Matching(name, IsValue).Count > 0;

    /// <summary>Null after an error.</summary>
    public TableSeries? Series(string name, Diagnostics diagnostics, SourcePosition usedAt)
    {
        if (Find(name, diagnostics, usedAt) is not { } header) return null;

        // Asked for as Q_inlet, the brackets of "Q (inlet)" are part of the name and not a misspelt unit.
        bool isAskedWithBrackets = header.Text != header.Title && Headers.Key(name) == Headers.Key(header.Text);
        bool bracketsAreName = isAskedWithBrackets && header.UnitCell.Length == 0;
        if (header.UnitFault is not null && !bracketsAreName)
        {
            diagnostics.Error(header.At, header.UnitFault,
                WithEncodingAdvice($"Correct the header, or give the unit beside 'file': columns: {{{header.Name}: UNIT}}"));
            return null;
        }

        if (used.TryGetValue(header, out TableSeries? known)) return known;
        if (AxisOf(header, diagnostics) is not { } axis) return null;
        var checks = new ColumnChecks(source, header, diagnostics);
        if (!checks.TakeUnitFromRows() || numbers.ReadValues(header, axis.Rows, diagnostics) is not { } values) return null;
        var series = new TableSeries(header, axis, TimesOnClock(axis), values);
        if (!checks.Accept(series)) return null;
        used[header] = series;
        return series;
    }

    /// <summary>A series at each of <see cref="Times"/>. Null after an error.</summary>
    public TableColumn? Column(string name, Diagnostics diagnostics, SourcePosition usedAt)
    {
        if (Series(name, diagnostics, usedAt) is not { } series) return null;
        double[] values = Array.ConvertAll(AllTimes,
            entry => ReferenceEquals(entry.Axis, series.Axis) ? series.Values[entry.Index] : double.NaN);
        return new TableColumn(values, series.Header.Unit);
    }

    // An hour that is a part of the time may also be used as a value.
    private bool IsValue(Header header) =>
        !timeColumns.Contains(header) || groups.Exists(group => group.Columns.Parts.Values.Contains(header));

    private string? WithEncodingAdvice(string? fix) => EncodingAdvice is null ? fix : $"{fix} {EncodingAdvice}".TrimStart();

    private Header? Find(string name, Diagnostics diagnostics, SourcePosition usedAt)
    {
        switch (source.Headers.Matching(name, IsValue))
        {
            case [var only]:
                return only;
            case [var first, var second, ..]:
                diagnostics.Error(second.At, $"Columns {first.Index + 1} and {second.Index + 1} are both called '{name}'.",
                    first.OtherTitles is [var other, ..]
                        ? $"Use its name in another row of the header, such as {HeaderText.AsName(other)}."
                        : "Rename one of them.");
                return null;
            default:
                diagnostics.Error(usedAt, $"'{Path}' has no column '{name}'.", WithEncodingAdvice(Suggest.Fix(name, Columns)));
                return null;
        }
    }

    /// <summary>The nearest times to its left. Their faults are told only now, since nothing may need them.</summary>
    private TimeAxis? AxisOf(Header header, Diagnostics diagnostics)
    {
        Group group = groups.FindLast(group => group.Columns.Main.Index < header.Index) ?? groups[0];
        return group.Read(diagnostics) is null ? null : group.Axis;
    }

    private double SinceFirstAxis(TimeAxis axis)
    {
        if (axis.Start is not { } start || groups[0].Axis!.Start is not { } first) return 0;
        int zone = first.Zone ?? start.Zone ?? 0;
        double byDay = start.Instant(zone) - first.Instant(zone);
        double byMonth = start.Instant(zone, monthFirst: true) - first.Instant(zone, monthFirst: true);
        return Math.Round(Math.Abs(byMonth) < Math.Abs(byDay) ? byMonth : byDay, Clock.Decimals);
    }

    private double[] TimesOnClock(TimeAxis axis)
    {
        double shift = axis.Start is null ? 0 : Shift + SinceFirstAxis(axis) - Axes.Min(SinceFirstAxis);
        return shift == 0 ? axis.Times : Array.ConvertAll(axis.Times, time => Math.Round(time + shift, Clock.Decimals));
    }

    private (double Time, TimeAxis Axis, int Index)[] MergeTimes()
    {
        var entries = Axes.SelectMany(axis => TimesOnClock(axis).Select((time, index) => (Time: time, axis, index)));
        return groups.Count == 1 ? [.. entries] : [.. entries.OrderBy(entry => entry.Time)];
    }

    /// <summary>Columns of times, which serve the values to their right.</summary>
    /// <param name="Columns">Where the times are.</param>
    /// <param name="Axis">The times, or null if they are faulty.</param>
    /// <param name="Read">Gives the times, and tells what is wrong or doubtful about them.</param>
    internal sealed record Group(TimeColumns Columns, TimeAxis? Axis, Func<Diagnostics, TimeAxis?> Read);
}
