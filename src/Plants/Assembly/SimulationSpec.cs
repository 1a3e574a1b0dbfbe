using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Reading.Tables;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Assembly;

/// <summary>
/// The <c>simulation</c> section. Its times are formulas, since they may use a parameter that a study varies.
/// </summary>
internal sealed class SimulationSpec
{
    private const int DefaultRows = 200;

    /// <summary>The length in seconds of a run with no end, which is only ever started.</summary>
    private const double DurationWithoutEnd = 1;

    /// <summary>More would take hours even for the smallest plant, so the step is a slip.</summary>
    private const double MostFixedSteps = 1e9;

    /// <summary>Below this, round-off is larger than the error that is asked for.</summary>
    private const double TightestTolerance = 1e-14;

    /// <summary>Above this, a method's estimate of its error means nothing.</summary>
    private const double LoosestTolerance = 0.1;

    /// <summary>
    /// By default, a value is held to its relative tolerance until it falls this many times below its nominal size.
    /// </summary>
    private const double RelativeOverAbsolute = 1000;

    /// <summary>Times that are meant to be equal differ by less than this part of their size.</summary>
    private const double RoundOff = 1e-12;

    private static readonly Field EndField = new("end", "s", "The time at which the run ends. Time is reported in its unit.");
    private static readonly Field StartField = new("start", "s", "The time at which it starts.") { Default = "0" };

    private static readonly Field Date = new("date", FieldKind.Text,
        "The date and time at t = 0, for tables with timestamps; by default the earliest of those.");

    private static readonly Field Every =
        new("every", "s", "The time between rows; by default a 200th of the run.") { Range = FieldRange.Positive };

    private static readonly Field Times =
        new("times", FieldKind.List, "Exactly these rows.") { Item = new Field("", "s", "") };
    private static readonly Field Method = Field.Choice("method", "The method of integration.", [.. Steppers.Names]);

    private static readonly Field Step =
        new("step", "s", "A fixed step, for euler, implicit-euler, midpoint and rk4.") { Range = FieldRange.Positive };

    private static readonly Field Relative =
        new("rtol", "", "The relative tolerance.") { Default = "1e-6", Range = FieldRange.Positive };

    private static readonly Field Absolute =
        new("atol", "", "The absolute tolerance, as a fraction of each quantity's typical size; rtol / 1000 by default.")
        {
            Range = FieldRange.Positive,
        };

    private static readonly Field Initial =
        Field.Choice("initial", "Whether the run starts from the given values or from the steady state.", "given", "steady");

    private readonly YamlSetting section;
    private readonly Expr? every;
    private readonly Expr[]? times;
    private readonly string method;
    private readonly Expr? step;
    private readonly Expr relativeTolerance;
    private readonly Expr? absoluteTolerance;
    private readonly bool isSound;

    /// <summary>Also loads the tables, which need to know the run.</summary>
    public SimulationSpec(YamlSetting section)
    {
        this.section = section;
        int errorsBefore = Build.Diagnostics.ErrorCount;
        Start = ReadTime(section[StartField]);
        End = section[EndField].IsGiven ? ReadTime(section[EndField]) : (Expr?)null;
        TimeUnit = ReadTimeUnit();
        StartsSteady = section[Initial].Word() == "steady";
        if (section.OneOf(needed: false, Every, Times) == Times)
            times = [.. section[Times].Entries.Select(time => time.Value()).OrderBy(AsWritten)];
        else
            every = section[Every].ValueIfGiven();
        method = section[Method].Word();
        step = section[Step].ValueIfGiven();
        relativeTolerance = section[Relative].Value();
        absoluteTolerance = section[Absolute].ValueIfGiven();

        double start = AsWritten(Start);
        double? end = End is { } last ? AsWritten(last) : null;
        Duration = end > start ? end.Value - start : DurationWithoutEnd;
        isSound = Build.Diagnostics.ErrorCount == errorsBefore;
        if (isSound) CheckAccuracy(start, end ?? start + DurationWithoutEnd);
        if (isSound && end is not null) CheckPeriod(start, end.Value);
        Build.Tables.Load(new RunPeriod(start, end, TimeUnit, ReadDate(), section[Date].At));
    }

    public static Field Section { get; } =
        Field.Group("simulation", "The run.", EndField, StartField, Date, Every, Times, Method, Step, Relative, Absolute, Initial);

    public Expr Start { get; }

    /// <summary>Null if the file is only for steady states.</summary>
    public Expr? End { get; }

    /// <summary>In seconds; 1 if there is no end.</summary>
    public double Duration { get; }

    public Measure TimeUnit { get; }

    public bool StartsSteady { get; }

    public Solver.SourcePosition At => section.At;

    private Build Build => section.Scope.Build;

    /// <summary>Without an end, the settings are of a run one second long.</summary>
    public RunSettings Settings(Func<Expr, double> valueOf)
    {
        double start = valueOf(Start);
        double end = End is { } last ? valueOf(last) : start + DurationWithoutEnd;
        RowTimes rows = times is not null
            ? new RowTimes([.. times.Select(valueOf).Order()])
            : new RowTimes(start, end, every is { } interval ? valueOf(interval) : (end - start) / DefaultRows);
        RunSettings settings = WithAccuracy(new RunSettings(start, end, rows), valueOf);

        // The file's own values were checked when it was read, but a study may give others.
        if (AccuracyFaults(settings).FirstOrDefault() is { Field: not null } fault)
            throw Build.Diagnostics.Alone(section[fault.Field].At, fault.Message, fault.Fix);
        return settings;
    }

    /// <exception cref="FlowsheetException">The result would be over the limit.</exception>
    public void CheckRows(long outputs)
    {
        double intervals = every is { } interval ? Duration / AsWritten(interval) : DefaultRows;
        double rows = times?.Length ?? intervals + 1;
        if (!isSound || rows * Math.Max(outputs, 1) <= Limits.RowValues) return;

        const double LongestCountInFull = 1e15;
        string asked = rows < LongestCountInFull ? $"{rows:N0} rows" : $"{rows:g2} rows";
        if (outputs > 1) asked += $" of {outputs:N0} or more outputs";
        section[times is null ? Every : Times].Error($"{asked} are over the limit of {Limits.RowValues:N0} values.",
            "Ask for fewer rows, or list fewer 'outputs'.");
        Build.Diagnostics.ThrowIfErrors();
    }

    // As an expression, 2024-05-01 would be a subtraction.
    private static bool IsDate(YamlSetting time) =>
        time.Node is Scalar text
        && Timestamp.TryParse(text.Text, out Timestamp stamp)
        && stamp.Order == DateOrder.YearFirst
        && stamp.Day(DateOrder.YearFirst) is not null;

    private static Expr ReadTime(YamlSetting time)
    {
        if (!IsDate(time)) return time.Value();
        time.Error($"'{time.Key}' is a time of the run, such as 0 or 24 h, and not a date.", "Give the date at t = 0 as 'date'.");
        return 0;
    }

    private double AsWritten(Expr formula) => Build.Model.ValueAsWritten(formula);

    private Measure ReadTimeUnit()
    {
        Measure? written = End is null || IsDate(section[EndField]) ? null : section[EndField].Typed.Written;
        return written?.Dimension == Dimension.Time ? written : Measure.Si(Dimension.Time);
    }

    private Moment? ReadDate()
    {
        if (!section[Date].IsGiven || section[Date].Text() is not { Length: > 0 } text) return null;
        bool isClear = Timestamp.TryParse(text, out Timestamp stamp) && stamp.HasDate && stamp.DoubtfulZone is null
            && (stamp.Order != DateOrder.Open || (stamp.IsDotted && !stamp.HasShortYear));
        if (isClear && stamp.Day(DateOrder.DayFirst) is { } day)
            return new Moment((double)day * Timestamp.SecondsInDay + stamp.Seconds, stamp.ZoneOffset);
        section[Date].Error($"'{text}' is not a date with one meaning.",
            "Write it like 2024-05-01, 2024-05-01 06:00 or 2024-05-01T06:00+02:00.");
        return null;
    }

    private RunSettings WithAccuracy(RunSettings run, Func<Expr, double> valueOf)
    {
        double relative = valueOf(relativeTolerance);
        return run with
        {
            Method = method,
            Step = step is { } size ? valueOf(size) : null,
            RelativeTolerance = relative,
            AbsoluteTolerance = absoluteTolerance is { } absolute ? valueOf(absolute) : relative / RelativeOverAbsolute,
        };
    }

    private void CheckAccuracy(double start, double end)
    {
        RunSettings asWritten = WithAccuracy(new RunSettings(start, end, new RowTimes([])), AsWritten);
        foreach (var (field, message, fix) in AccuracyFaults(asWritten)) section[field].Error(message, fix);
        if (times is []) section[Times].Error("'times' lists no time.", "List some, or leave it out.");
    }

    private IEnumerable<(Field Field, string Message, string? Fix)> AccuracyFaults(RunSettings run)
    {
        if (run.RelativeTolerance is < TightestTolerance or > LoosestTolerance)
            yield return (Relative, "'rtol' must be from 1e-14 to 0.1.", "The default is 1e-6.");
        if (run.AbsoluteTolerance > LoosestTolerance)
            yield return (Absolute, "'atol' is a fraction of each quantity's typical size, so it must be under 0.1.", null);
        if (run.Step is not { } size) yield break;

        if (!Steppers.TakesFixedStep(method))
        {
            yield return (Step, $"The method '{method}' chooses its own steps.",
                "Leave the step out, or use euler, implicit-euler, midpoint or rk4.");
        }

        double duration = run.End - run.Start;
        bool canBeCounted = End is not null && double.IsFinite(duration) && size > 0;
        if (canBeCounted && duration / size > MostFixedSteps)
            yield return (Step, "The run would take more than 1,000,000,000 steps of this size.", "Take a longer step.");
    }

    private void CheckPeriod(double start, double end)
    {
        double slack = RoundOff * Math.Max(Math.Abs(start), Math.Abs(end));
        if (!double.IsFinite(end - start))
        {
            section[EndField].Error("The run is too long to count.");
        }
        else if (end - start <= slack)
        {
            section[EndField].Error("The run must end after its start.",
                "'end' is a time on the same clock as 'start', which is 0 unless given.");
        }
        else if (times is not null)
        {
            foreach (YamlSetting row in section[Times].Entries)
            {
                double time = AsWritten(row.Value());
                if (time < start - slack || time > end + slack)
                    row.Error("This row lies outside the run.", "Remove it, or move 'start' or 'end'.");
            }
        }
    }
}
