using Flowsheet.Reading;
using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Dimensions = Flowsheet.Units.Measures.Dimension;

namespace Flowsheet.Binding;

// This part reads {steps: ...} and {linear: ...}, and other maps from one quantity to another.
internal sealed partial class YamlSetting
{
    private static readonly Field Steps = new("steps", FieldKind.Points, "The value from each time on.") { KeyUnit = "s" };
    private static readonly Field Linear = new("linear", FieldKind.Points, "The value at each time, with straight lines between.") { KeyUnit = "s" };
    private static readonly Field Repeat = new("repeat", "s", "The period after which it starts again.") { Range = FieldRange.Positive };

    private SignalText? signal;

    public static Field Signal { get; } = Field.Group("", "A value that changes at given times.", Steps, Linear, Repeat);

    private bool IsSignal =>
        Field.Kind == FieldKind.Number && Node is Mapping map && (Field.Members.Count == 0 || (map[Steps.Name] ?? map[Linear.Name]) is not null);

    public override IReadOnlyList<(Expr X, Expr Y)> Points() =>
        [.. Pairs(Field.KeyUnit!, new Field("", Field.Unit!, "")).Select(point => (point.X, point.Y.Value()))];

    private SignalText SignalParts()
    {
        if (signal is not null) return signal;
        YamlSetting group = As(Signal);
        string first = Node is Mapping { Entries: [var entry, ..] } ? entry.Key.Text : "";
        Field? kind = null;
        if (!Field.Varies) Error($"{Label} must be one constant value, not a map.", "Write a number with its unit, or an expression in parameters.");
        else if (first is [>= '0' and <= '9', ..]) Error($"{Label} has points, but does not say how to join them.", "Write {steps: {...}} or {linear: {...}}.");
        else kind = group.OneOf(needed: true, Steps, Linear);
        var item = new Field("", FieldKind.Number, "") { Range = Field.Range, Varies = true };
        return signal = new SignalText(group, kind == Linear, kind is null ? [] : group[kind].Pairs("s", item));
    }

    /// <summary>In the order of their keys.</summary>
    private List<Point> Pairs(string keyUnit, Field item)
    {
        isUsed = true;
        if (Node is not Mapping { Entries.Count: > 0 } map)
        {
            if (Node is null) Scalar();
            else Error($"{Label} must be a map with at least one point.", $"Write {{0 {keyUnit}: ..., 10 {keyUnit}: ...}}.");
            return [];
        }

        var keyField = new Field("", keyUnit, "");
        string name = FullName, keyLabel = $"This key of '{name}'", valueLabel = $"This value of '{name}'";
        List<Point> points = new(map.Entries.Count);
        foreach (var (key, value) in map.Entries)
        {
            Expr x = new YamlSetting(keyField, key.Text, key.At, key, this, Scope) { label = keyLabel }.Value();
            points.Add(new Point(x, Model.ValueAsWritten(x), new YamlSetting(item, key.Text, key.At, value, this, Scope) { label = valueLabel }));
        }

        points.Sort((a, b) => a.Place.CompareTo(b.Place));
        return points;
    }

    private Typed ReadSignal()
    {
        var (group, isLinear, points) = SignalParts();
        if (points.Count == 0) return Typed.Faulty;
        // Where a unit is left off some of the values, it is those that are wrong.
        Point? withUnit = points.Find(point => point.Y.Dimension is { IsNone: false }) ?? points.Find(point => point.Y.Dimension is not null);
        Typed model = (withUnit ?? points[0]).Y.Typed;
        Expr[] times = new Expr[points.Count], values = new Expr[points.Count];
        for (int i = 0; i < points.Count; i++) (times[i], values[i]) = (points[i].X, points[i].Y.Value(model.Dimension ?? Dimensions.None));
        Expr period = group[Repeat].ValueIfGiven() ?? 0;
        if (!Root.hasFault) CheckTimes(points, group[Repeat], Model.ValueAsWritten(period));

        Expr Through(Expr[] through) => Model.Signal(times, through, period, isLinear, Origin);
        Expr[] varying = Array.FindAll(values, point => !Model.IsFixed(point));
        if (varying.Length > 1) varying = [.. varying.DistinctBy(point => point.In(Model.Graph))];
        if (varying.Length > Limits.VaryingPoints)
        {
            Error($"{Label} has more than the limit of {Limits.VaryingPoints} different values that vary.", "Multiply a signal of constants by what varies.");
            return Typed.Faulty;
        }

        Expr sum = Through(varying.Length == 0 ? values : Array.ConvertAll(values, point => Model.IsFixed(point) ? point : 0));
        // A value that varies is weighted by a signal that is 1 at its points and 0 at the others.
        foreach (Expr value in varying)
            sum += value * Through(Array.ConvertAll(values, point => (Expr)(point.In(Model.Graph) == value.In(Model.Graph) ? 1 : 0)));
        return new Typed(sum, model.Dimension) { Written = model.Written, Reckoning = model.Reckoning };
    }

    private static void CheckTimes(List<Point> points, YamlSetting repeat, double period)
    {
        for (int i = 1; i < points.Count; i++)
        {
            if (points[i].Place == points[i - 1].Place)
                points[i].Y.KeyError($"'{points[i].Y.Key}' is the same time as '{points[i - 1].Y.Key}'.", "Keep one of them.");
        }

        if (repeat.IsGiven && points[^1].Place - points[0].Place > period * (1 + 1e-9))
            repeat.Error("The points span more than this period.", "Lengthen 'repeat', or drop the last points.");
    }

    /// <param name="X">The key.</param>
    /// <param name="Place">The key, with the parameters as the file has them.</param>
    /// <param name="Y">The value, still unread.</param>
    private sealed record Point(Expr X, double Place, YamlSetting Y);

    private sealed record SignalText(YamlSetting Group, bool IsLinear, List<Point> Points);
}
