using Flowsheet.Reading.Tables;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;

namespace Flowsheet.Binding;

/// <summary>The file's tables. A column becomes a signal when something first uses it.</summary>
internal sealed class TableColumns(Build build)
{
    private static readonly Field File = new("file", FieldKind.Text, "A CSV or Excel file, relative to this one. Its first column is time.");
    private static readonly Field Interpolate =
        Field.Choice("interpolate", "Whether a value runs straight to the next row or holds until then.", "linear", "step");
    private static readonly Field Repeat = new("repeat", "s", "The period after which it starts again.") { Range = FieldRange.Positive };
    private static readonly Field Columns = Field.Map("columns", "The unit of each column whose header has none.", new Field("", FieldKind.Text, ""));
    private static readonly Field Dates = new("dates", FieldKind.Choice, "Settles dates such as 01/02/2024.") { Words = ["day_first", "month_first"] };
    private static readonly Field DecimalMark = new("decimal", FieldKind.Choice, "Settles numbers such as 1,234.") { Words = ["comma", "point"] };
    private static readonly Field Sheet = new("sheet", FieldKind.Text, "The sheet of a workbook.");

    private readonly Dictionary<string, (Table? Table, bool IsLinear, Expr Period)> tables = [];
    private readonly Dictionary<string, Typed> signals = [];

    /// <summary>The keys that say how to read a table's file.</summary>
    public static Field[] Reading => [Columns, Dates, DecimalMark, Sheet];

    public static Field Section { get; } = Field.Map(
        "tables", "Data against time; 'rain.Q' is column Q of the table rain.", Field.Group("", "", [File, Interpolate, Repeat, .. Reading]));

    public IEnumerable<string> Names => tables.Keys;

    /// <summary>Reads the file that <paramref name="file"/> names, with the <see cref="Reading"/> keys of its group.</summary>
    public static Table? Open(YamlSetting group, YamlSetting file, bool areMeasurements = false)
    {
        Build build = group.Scope.Build;
        var units = new Dictionary<string, Measure>();
        foreach (YamlSetting column in group[Columns].Entries)
        {
            if (Measure.TryParse(column.Text(), out Measure? unit, out string? advice)) units[column.Key] = unit;
            else column.Error(advice);
        }

        var options = new TableOptions
        {
            Units = units,
            Dates = group[Dates].IsGiven ? group[Dates].Word() : null,
            Decimal = group[DecimalMark].IsGiven ? group[DecimalMark].Word() : null,
            Sheet = group[Sheet].IsGiven ? group[Sheet].Text() : null,
            AreMeasurements = areMeasurements,
            BareNumbersAreSi = !build.ChecksDimensions,
        };
        return file.Path() is { } path ? TableReader.Read(path, options, build.Diagnostics, file.At) : null;
    }

    public void Read(YamlSetting section)
    {
        foreach (YamlSetting table in section.Entries)
        {
            if (build.Top.Members.ContainsKey(table.Name())) table.KeyError($"'{table.Key}' is the name of a unit too.", "Rename one of them.");
            tables[table.Key] = (Open(table, table[File]), table[Interpolate].Word() == "linear", table[Repeat].ValueIfGiven() ?? 0);
        }
    }

    public bool Has(string table) => tables.ContainsKey(table);

    public Typed Column(string table, string name, SourcePosition at)
    {
        if (signals.TryGetValue($"{table}.{name}", out Typed? known)) return known;
        var (source, isLinear, period) = tables[table];
        if (source?.Column(name, build.Diagnostics, at) is not { } column) return Typed.Faulty;

        List<Expr> times = [], values = [];
        double least = double.MaxValue, greatest = double.MinValue;
        for (int row = 0; row < column.Values.Length; row++)
        {
            if (double.IsNaN(column.Values[row])) continue;
            times.Add(source.Times[row]);
            values.Add(column.Values[row]);
            (least, greatest) = (Math.Min(least, column.Values[row]), Math.Max(greatest, column.Values[row]));
        }

        if (times[^1].Number - times[0].Number > build.Model.ValueAsWritten(period) * (1 + 1e-6) && period.Number != 0)
            build.Diagnostics.Warning(at, $"The table {table} is longer than its 'repeat', so its last rows are never used.");
        Expr signal = build.Model.Signal([.. times], [.. values], period, isLinear, new Origin(table, name, at));
        Dimension? dimension = column.Unit?.Dimension ?? (build.ChecksDimensions ? Dimension.None : null);
        Reckoning reckoning = column.Unit is { Offset: not 0 } ? Reckoning.Offset : Reckoning.Plain;
        return signals[$"{table}.{name}"] = new Typed(signal, dimension) { Written = column.Unit, Reckoning = reckoning, Extremes = [least, greatest] };
    }
}
