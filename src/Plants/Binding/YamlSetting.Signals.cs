using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Dimensions = Flowsheet.Units.Measures.Dimension;

namespace Flowsheet.Binding;

// This part reads {steps: ...} and {linear: ...}, and other maps from one quantity to another.
internal sealed partial class YamlSetting
{
    /// <summary>Points that span exactly one period, in another unit, may exceed it by round-off.</summary>
    private const double PeriodTolerance = 1e-9;

    private static readonly Field Steps = new("steps", FieldKind.Points, "The value from each time on.") { KeyUnit = "s" };

    private static readonly Field Linear =
        new("linear", FieldKind.Points, "The value at each time, with straight lines between.") { KeyUnit = "s" };

    private SignalText? signalText;

    public static Field Repeat { get; } =
        new("repeat", "s", "The period after which it starts again.") { Range = FieldRange.Positive };

    public static Field Signal { get; } = Field.Group("", "A value that changes at given times.", Steps, Linear, Repeat);

    /// <summary>
    /// A map where a number is due is a signal, unless the field may also be a group and it looks like that.
    /// </summary>
    private bool IsSignal =>
        Field.Kind == FieldKind.Number
        && Node is Mapping map
        && (Field.Members.Count == 0 || (map[Steps.Name] ?? map[Linear.Name]) is not null);

    public override IReadOnlyList<(Expr X, Expr Y)> Points() =>
        [.. ReadPoints(Field.KeyUnit!, new Field("", Field.Unit!, "")).Select(point => (point.X, point.Y.Value()))];

    private static void CheckTimes(List<Point> points, YamlSetting repeat, double period)
    {
        foreach (var (earlier, later) in points.Zip(points.Skip(1)))
        {
            if (later.WrittenX == earlier.WrittenX)
                later.Y.KeyError($"'{later.Y.Key}' is the same time as '{earlier.Y.Key}'.", "Keep one of them.");
        }

        double span = points[^1].WrittenX - points[0].WrittenX;
        if (repeat.IsGiven && span > period * (1 + PeriodTolerance))
            repeat.Error("The points span more than this period.", "Lengthen 'repeat', or drop the last points.");
    }

    /// <summary>
    /// The point whose unit the others must fit. Where a unit is left off some values, it is those that are wrong.
    /// </summary>
    private static Point Leading(List<Point> points) =>
        points.Find(point => point.Y.Dimension is { IsNone: false })
        ?? points.Find(point => point.Y.Dimension is not null)
        ?? points[0];

    private SignalText SignalParts()
    {
        if (signalText is not null) return signalText;
        YamlSetting group = As(Signal);
        Field? kind = KindOfSignal(group);
        var value = new Field("", FieldKind.Number, "") { Range = Field.Range, Varies = true };
        signalText = new SignalText(group, kind == Linear, kind is null ? [] : group[kind].ReadPoints("s", value));
        return signalText;
    }

    /// <summary>Steps or linear; or null after an error.</summary>
    private Field? KindOfSignal(YamlSetting group)
    {
        if (!Field.Varies)
        {
            Error($"{Label} must be one constant value, not a map.",
                "Write a number with its unit, or an expression in parameters.");
            return null;
        }

        bool startsWithTime = Node is Mapping { Entries: [{ Key.Text: [>= '0' and <= '9', ..] }, ..] };
        if (!startsWithTime) return group.OneOf(needed: true, Steps, Linear);
        Error($"{Label} has points, but does not say how to join them.", "Write {steps: {...}} or {linear: {...}}.");
        return null;
    }

    /// <summary>In the order of their keys.</summary>
    private List<Point> ReadPoints(string keyUnit, Field valueField)
    {
        isUsed = true;
        if (Node is not Mapping { Entries.Count: > 0 } map)
        {
            if (Node is null) ReportAbsent();
            else Error($"{Label} must be a map with at least one point.", $"Write {{0 {keyUnit}: ..., 10 {keyUnit}: ...}}.");
            return [];
        }

        var keyField = new Field("", keyUnit, "");
        string keyLabel = $"This key of '{FullName}'";
        string valueLabel = $"This value of '{FullName}'";
        List<Point> points = new(map.Entries.Count);
        foreach (var (key, value) in map.Entries)
        {
            Expr x = new YamlSetting(keyField, key.Text, key.At, key, this, Scope) { label = keyLabel }.Value();
            var y = new YamlSetting(valueField, key.Text, key.At, value, this, Scope) { label = valueLabel };
            points.Add(new Point(x, Model.ValueAsWritten(x), y));
        }

        points.Sort((a, b) => a.WrittenX.CompareTo(b.WrittenX));
        return points;
    }

    private Typed ReadSignal()
    {
        var (group, isLinear, points) = SignalParts();
        if (points.Count == 0) return Typed.Faulty;

        Typed leading = Leading(points).Y.Typed;
        Expr[] times = [.. points.Select(point => point.X)];
        Expr[] values = [.. points.Select(point => point.Y.Value(leading.Dimension ?? Dimensions.None))];
        Expr period = group[Repeat].ValueIfGiven() ?? 0;
        if (!Root.hasFault) CheckTimes(points, group[Repeat], Model.ValueAsWritten(period));

        if (SumOfSignals(values, constants => Model.Signal(times, constants, period, isLinear, Origin)) is not { } sum)
            return Typed.Faulty;
        return new Typed(sum, leading.Dimension) { Written = leading.Written, Reckoning = leading.Reckoning };
    }

    /// <summary>
    /// The solver's signals pass through constants only. So each value that varies is weighted by a signal of its own,
    /// which is 1 at its points and 0 at the others.
    /// </summary>
    private Expr? SumOfSignals(Expr[] values, Func<Expr[], Expr> signalThrough)
    {
        Expr[] varying = Array.FindAll(values, value => !Model.IsFixed(value));
        if (varying.Length == 0) return signalThrough(values);

        varying = [.. varying.DistinctBy(value => value.In(Model.Graph))];
        if (varying.Length > Limits.VaryingPoints)
        {
            Error($"{Label} has more than the limit of {Limits.VaryingPoints} different values that vary.",
                "Multiply a signal of constants by what varies.");
            return null;
        }

        Expr sum = signalThrough(Array.ConvertAll(values, value => Model.IsFixed(value) ? value : 0));
        foreach (Expr formula in varying)
        {
            int node = formula.In(Model.Graph);
            Expr[] weights = Array.ConvertAll(values, value => (Expr)(value.In(Model.Graph) == node ? 1 : 0));
            sum += formula * signalThrough(weights);
        }

        return sum;
    }

    /// <param name="X">The key.</param>
    /// <param name="WrittenX">The key, with the parameters as the file has them.</param>
    /// <param name="Y">The value, still unread.</param>
    private sealed record Point(Expr X, double WrittenX, YamlSetting Y);

    private sealed record SignalText(YamlSetting Group, bool IsLinear, List<Point> Points);
}
