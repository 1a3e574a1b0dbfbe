using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Measures;

namespace Flowsheet.Assembly;

/// <summary>The <c>simulation</c> section. Its times are formulas, since they may use a parameter that a study varies.</summary>
internal sealed class SimulationSpec
{
    private const int DefaultRows = 200;
    private const double MostFixedSteps = 1e9;

    private static readonly Field EndField = new("end", "s", "The time at which the run ends. Time is reported in its unit.");
    private static readonly Field StartField = new("start", "s", "The time at which it starts.") { Default = "0" };
    private static readonly Field Every = new("every", "s", "The time between rows; by default a 200th of the run.") { Range = FieldRange.Positive };
    private static readonly Field Times = new("times", FieldKind.List, "Exactly these rows.") { Item = new Field("", "s", "") };
    private static readonly Field Method = Field.Choice("method", "The method of integration.", [.. Steppers.Names]);
    private static readonly Field Step = new("step", "s", "A fixed step, for euler, implicit-euler, midpoint and rk4.") { Range = FieldRange.Positive };
    private static readonly Field Relative = new("rtol", "", "The relative tolerance.") { Default = "1e-6", Range = FieldRange.Positive };
    private static readonly Field Absolute =
        new("atol", "", "The absolute tolerance, as a fraction of each quantity's typical size; rtol / 1000 by default.") { Range = FieldRange.Positive };
    private static readonly Field Initial =
        Field.Choice("initial", "Whether the run starts from the given values or from the steady state.", "given", "steady");

    private readonly YamlSetting section;
    private readonly Expr? every;
    private readonly Expr[]? times;
    private readonly RunSettings accuracy;
    private readonly bool isSound;

    public SimulationSpec(YamlSetting section)
    {
        this.section = section;
        Func<Expr, double> valueOf = section.Scope.Build.Model.ValueAsWritten;
        int errors = section.Scope.Build.Diagnostics.ErrorCount;
        (Start, End) = (section[StartField].Value(), section[EndField].ValueIfGiven());
        TimeUnit = End is not null && section[EndField].Typed.Written is { } written && written.Dimension == Dimension.Time
            ? written
            : Measure.Si(Dimension.Time);
        StartsSteady = section[Initial].Word() == "steady";
        if (section.OneOf(needed: false, Every, Times) == Times) times = [.. section[Times].Entries.Select(time => time.Value()).OrderBy(valueOf)];
        else every = section[Every].ValueIfGiven();

        double relative = valueOf(section[Relative].Value());
        accuracy = new RunSettings(0, 0, new RowTimes([]))
        {
            Method = section[Method].Word(),
            Step = section[Step].IsGiven ? valueOf(section[Step].Value()) : null,
            RelativeTolerance = relative,
            AbsoluteTolerance = valueOf(section[Absolute].ValueIfGiven() ?? relative / 1000),
        };
        Duration = End is { } end && valueOf(end - Start) is > 0 and var span ? span : 1;
        isSound = section.Scope.Build.Diagnostics.ErrorCount == errors;
        if (isSound) Check(valueOf);
    }

    public static Field Section { get; } = Field.Group("simulation", "The run.", EndField, StartField, Every, Times, Method, Step, Relative, Absolute, Initial);

    public Expr Start { get; }

    /// <summary>Null if the file is only for steady states.</summary>
    public Expr? End { get; }

    /// <summary>In seconds; 1 if there is no end.</summary>
    public double Duration { get; }

    public Measure TimeUnit { get; }

    public bool StartsSteady { get; }

    public Solver.SourcePosition At => section.At;

    /// <summary>Without an end, the settings are of a run one second long.</summary>
    public RunSettings Settings(Func<Expr, double> valueOf)
    {
        double start = valueOf(Start), end = End is { } last ? valueOf(last) : start + 1;
        RowTimes rows = times is not null
            ? new RowTimes([.. times.Select(valueOf).Order()])
            : new RowTimes(start, end, every is { } gap ? valueOf(gap) : (end - start) / DefaultRows);
        return accuracy with { Start = start, End = end, Rows = rows };
    }

    public void CheckRows(long outputs)
    {
        double rows = times?.Length ?? (every is { } gap ? Duration / section.Scope.Build.Model.ValueAsWritten(gap) : DefaultRows) + 1;
        if (!isSound || rows * Math.Max(outputs, 1) <= Limits.RowValues) return;
        string asked = rows < 1e15 ? $"{rows:N0} rows" : $"{rows:g2} rows", of = outputs <= 1 ? "" : $" of {outputs:N0} or more outputs";
        section[times is null ? Every : Times].Error($"{asked}{of} are over the limit of {Limits.RowValues:N0} values.",
            "Ask for fewer rows, or list fewer 'outputs'.");
        section.Scope.Build.Diagnostics.ThrowIfErrors();
    }

    private void Check(Func<Expr, double> valueOf)
    {
        if (accuracy.RelativeTolerance is < 1e-14 or > 0.1) section[Relative].Error("'rtol' must be from 1e-14 to 0.1.", "The default is 1e-6.");
        if (accuracy.AbsoluteTolerance > 0.1) section[Absolute].Error("'atol' is a fraction of each quantity's typical size, so it must be under 0.1.");
        if (accuracy.Step is not null && !Steppers.TakesFixedStep(accuracy.Method))
            section[Step].Error($"The method '{accuracy.Method}' chooses its own steps.", "Leave the step out, or use euler, implicit-euler, midpoint or rk4.");
        if (times is []) section[Times].Error("'times' lists no time.", "List some, or leave it out.");
        if (End is not { } end) return;
        double first = valueOf(Start), last = valueOf(end), slack = 1e-12 * Math.Max(Math.Abs(first), Math.Abs(last));
        if (!double.IsFinite(last - first)) section[EndField].Error("The run is too long to count.");
        else if (!(last - first > slack))
            section[EndField].Error("The run must end after its start.", "'end' is a time on the same clock as 'start', which is 0 unless given.");
        else if (Duration / accuracy.Step > MostFixedSteps)
            section[Step].Error("The run would take more than 1,000,000,000 steps of this size.", "Take a longer step.");
        else
        {
            foreach (YamlSetting time in times is null ? [] : section[Times].Entries)
                if (valueOf(time.Value()) is var row && (row < first - slack || row > last + slack))
                    time.Error("This row lies outside the run.", "Remove it, or move 'start' or 'end'.");
        }
    }
}
