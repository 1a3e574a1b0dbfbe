using Flowsheet.Reading;
using Flowsheet.Reading.Tables;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Binding;

/// <summary>The run that tables are read for.</summary>
/// <param name="Start">In seconds, with the parameters as the file has them.</param>
/// <param name="End">Null if the file is only for steady states.</param>
/// <param name="TimeUnit">The unit in which messages give times.</param>
/// <param name="Date">The date and time at t = 0, if the file gives it.</param>
/// <param name="DateAt">Where it does.</param>
internal sealed record RunPeriod(double Start, double? End, Measure TimeUnit, Moment? Date, SourcePosition DateAt);

/// <summary>The file's tables, on one clock. A column becomes a signal when something first uses it.</summary>
internal sealed class TableColumns(Build build)
{
    /// <summary>
    /// Times that are meant to be equal may differ by this part of the span, after a conversion or a rounded cell.
    /// </summary>
    private const double TimeTolerance = 1e-6;

    private const string Measurements = "fit";

    private static readonly Field File = new("file", FieldKind.Text, "A CSV or Excel file, relative to this one.");

    private static readonly Field Interpolate =
        Field.Choice("interpolate", "Whether a value runs straight to the next row or holds until then.", "linear", "step");

    private static readonly Field Hold =
        new("hold", FieldKind.Flag, "Whether its first and last values are meant to hold beyond its rows. If not, that gets a warning.")
        {
            Default = "false",
        };

    private readonly OrderedDictionary<string, Declared> tables = [];
    private readonly Dictionary<string, Typed> signals = [];
    private YamlSetting? fit;
    private RunPeriod run = new(0, null, Measure.Si(Dimension.Time), null, default);
    private Clock? clock;
    private Tuple<Table, Moment?>? measured;

    /// <summary>The keys that say how to read a table's file.</summary>
    public static Field[] Reading => TableKeys.All;

    public static Field Section { get; } = Field.Map("tables", "Data against time; 'rain.Q' is column Q of the table rain.",
        Field.Group("", "", [File, Interpolate, YamlSetting.Repeat, Hold, .. Reading]));

    public IEnumerable<string> Names => tables.Keys;

    /// <summary>
    /// The date and time at t = 0, if a fit's data begin before the tables and so move them; otherwise null.
    /// </summary>
    public string? OriginSetByFit { get; private set; }

    /// <summary>The tables in the file's order, and then a fit's data if they have been opened.</summary>
    public IReadOnlyList<TableSummary> Summaries
    {
        get
        {
            List<TableSummary> summaries = [];
            foreach (var (name, declared) in tables)
                if (declared.Table is { } table) summaries.Add(TableSummary.Of(name, table, declared.Origin));
            if (measured is var (data, origin)) summaries.Add(TableSummary.Of(Measurements, data, origin));
            return summaries;
        }
    }

    /// <summary>Reads a fit's data onto the tables' clock, with the <see cref="Reading"/> keys of its group.</summary>
    public static Table? Open(YamlSetting group, YamlSetting file, bool areMeasurements = false)
    {
        TableColumns tables = group.Scope.Build.Tables;
        if (tables.ReadFile(group, file, areMeasurements) is not { } table) return null;
        lock (tables.tables) tables.measured = Tuple.Create(table, tables.clock?.Apply(table));
        return table;
    }

    /// <summary>Declares the tables. Their files are read by <see cref="Load"/>.</summary>
    public void Read(YamlSetting section)
    {
        fit = section.Parent?.Given(Measurements);
        foreach (YamlSetting table in section.Entries)
        {
            if (build.Top.Members.ContainsKey(table.Name()))
                table.KeyError($"'{table.Key}' is the name of a unit too.", "Rename one of them.");
            tables[table.Key] = new Declared(table);
        }
    }

    /// <summary>Reads the files, and puts those with timestamps on the run's clock.</summary>
    public void Load(RunPeriod period)
    {
        if (clock is not null) return;
        run = period;
        if (tables.Count == 0 && run.Date is null) return;

        foreach (Declared declared in tables.Values)
            declared.Table = ReadFile(declared.Keys, declared.Keys[File], areMeasurements: false);

        List<Table> all = [.. tables.Values.Select(declared => declared.Table).OfType<Table>()];
        bool needsClock = run.Date is not null || all.Exists(table => table.Start is not null);
        Table? data = needsClock ? PeekAtMeasurements() : null;
        if (data is not null) all.Add(data);
        clock = new Clock(all, run.Date, run.DateAt, build.Diagnostics);
        if (run.Date is not null && !build.Diagnostics.HasErrors && !all.Exists(table => table.Start is not null))
            build.Diagnostics.Warning(run.DateAt, "No table has timestamps, so 'date' has no effect.");

        foreach (Declared declared in tables.Values)
        {
            declared.Origin = declared.Table is null ? null : clock.Apply(declared.Table);
            declared.IsLinear = declared.Keys[Interpolate].Word() == "linear";
            declared.Holds = declared.Keys[Hold].Flag();
            declared.Period = declared.Keys[YamlSetting.Repeat].ValueIfGiven() ?? 0;
        }

        if (run.Date is not null || data is null || clock.Apply(data) is not { } origin) return;
        Table[] sharing = [.. tables.Values.Where(declared => declared.Origin == origin).Select(declared => declared.Table!)];
        if (sharing.Length > 0 && sharing.All(table => table.Shift > 0)) OriginSetByFit = origin.ToString();
    }

    public bool Has(string table) => tables.ContainsKey(table);

    public Typed Column(string table, string name, SourcePosition at)
    {
        // Only a constant is worked out before the run is known, and a table in one is about to be refused.
        Load(run);
        if (signals.TryGetValue($"{table}.{name}", out Typed? known)) return known;
        Declared declared = tables[table];
        if (declared.Table?.Series(name, build.Diagnostics, at) is not { } series) return Typed.Faulty;
        WarnOfSpan(declared, series, at);

        Expr[] times = Array.ConvertAll(series.Filled, i => (Expr)series.Times[i]);
        double[] numbers = Array.ConvertAll(series.Filled, i => series.Values[i]);
        Expr[] values = Array.ConvertAll(numbers, number => (Expr)number);
        Expr signal = build.Model.Signal(times, values, declared.Period, declared.IsLinear, new Origin(table, name, at));
        Measure? unit = series.Header.Unit;
        var column = new Typed(signal, unit?.Dimension ?? (build.ChecksDimensions ? Dimension.None : null))
        {
            Written = unit,
            Reckoning = unit is { Offset: not 0 } ? Reckoning.Offset : Reckoning.Plain,
            Extremes = [numbers.Min(), numbers.Max()],
        };
        signals[$"{table}.{name}"] = column;
        return column;
    }

    private Table? ReadFile(YamlSetting group, YamlSetting file, bool areMeasurements)
    {
        Diagnostics diagnostics = group.Scope.Build.Diagnostics;
        int errorsBefore = diagnostics.ErrorCount;
        TableOptions options =
            TableKeys.Read(group) with { AreMeasurements = areMeasurements, RunReaches = run.End ?? run.Start };
        if (file.Path() is not { } path || diagnostics.ErrorCount > errorsBefore) return null;
        return TableReader.Read(path, options, diagnostics, file.At);
    }

    /// <summary>
    /// A fit's data share the clock, and a run must have the same clock as the fit. But a run does not need them,
    /// so their faults are dropped here, and told when they are opened.
    /// </summary>
    private Table? PeekAtMeasurements()
    {
        if (fit is null) return null;
        var aside = new Build(new Diagnostics(), []) { ChecksDimensions = build.ChecksDimensions };
        var section = new YamlSetting(fit.Field, fit.Key, fit.KeyAt, fit.Node, aside.Top);
        return section.Given("data") is { } file ? ReadFile(section, file, areMeasurements: true) : null;
    }

    private void WarnOfSpan(Declared declared, TableSeries series, SourcePosition at)
    {
        string Shown(double seconds) =>
            FormattableString.Invariant($"t = {run.TimeUnit.FromSi(seconds):g6} {run.TimeUnit.Text}");
        void Warn(string message) => build.Diagnostics.Warning(at, message);

        string table = declared.Keys.Key;
        double from = series.Times[series.Filled[0]];
        double to = series.Times[series.Filled[^1]];
        if (declared.Period.Number != 0)
        {
            if (to - from > build.Model.ValueAsWritten(declared.Period) * (1 + TimeTolerance))
                Warn($"The table {table} is longer than its 'repeat', so its last rows are never used.");
            return;
        }

        if (declared.Holds || run.End is not { } end) return;
        double slack = TimeTolerance * (end - run.Start);
        string column = $"{table}.{series.Header.Name}";
        const string IfMeant = "If that is meant, add 'hold: true' beside 'file'.";
        if (from > run.Start + slack)
            Warn($"{column} begins at {Shown(from)}, after the run does, so its first value is held until then. {IfMeant}");
        if (to < end - slack)
            Warn($"{column} ends at {Shown(to)}, before the run does, so its last value is held. {IfMeant}");
    }

    /// <summary>A table's keys, and once it is loaded, what they say.</summary>
    private sealed class Declared(YamlSetting keys)
    {
        public YamlSetting Keys { get; } = keys;

        /// <summary>Null after an error.</summary>
        public Table? Table { get; set; }

        public Moment? Origin { get; set; }

        public bool IsLinear { get; set; }

        public bool Holds { get; set; }

        /// <summary>0 if it does not repeat.</summary>
        public Expr Period { get; set; } = 0;
    }
}
