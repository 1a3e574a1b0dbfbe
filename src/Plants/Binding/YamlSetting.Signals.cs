using Flowsheet.Reading.Yaml;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;

namespace Flowsheet.Binding;

// This part reads {steps: ...} and {linear: ...}, and other maps from one quantity to another.
internal sealed partial class YamlSetting
{
    private static readonly Field Steps = new("steps", FieldKind.Points, "The value from each time on.") { KeyUnit = "s" };
    private static readonly Field Linear = new("linear", FieldKind.Points, "The value at each time, with straight lines between.") { KeyUnit = "s" };
    private static readonly Field Repeat = new("repeat", "s", "The period after which it starts again.") { Range = FieldRange.Positive };

    private (YamlSetting Group, Field? Kind, List<(Expr X, YamlSetting Y)> Points)? signal;

    public static Field Signal { get; } = Field.Group("", "A value that changes at given times.", Steps, Linear, Repeat);

    private bool IsSignal => Field.Kind == FieldKind.Number && Node is Mapping map && (Field.Members.Count == 0 || (map[Steps.Name] ?? map[Linear.Name]) is not null);

    private bool SignalNeedsUnits => SignalParts().Points.Exists(point => point.Y.NeedsUnits);

    private (YamlSetting Group, Field? Kind, List<(Expr X, YamlSetting Y)> Points) SignalParts()
    {
        if (signal is { } known) return known;
        YamlSetting group = As(Signal);
        if (!Field.Varies) Error($"'{FullName}' must be one constant value, not a map.");
        Field? kind = Field.Varies ? group.OneOf(needed: true, Steps, Linear) : null;
        var item = new Field("", FieldKind.Number, "") { Range = Field.Range, Varies = true };
        return (signal = (group, kind, kind is null ? [] : group[kind].Pairs("s", item))).Value;
    }

    private List<(Expr X, YamlSetting Y)> Pairs(string keyUnit, Field item)
    {
        isUsed = true;
        if (Node is not Mapping { Entries.Count: > 0 } map)
        {
            if (Node is null) Scalar();
            else Error($"'{FullName}' must be a map with at least one point.", $"Write {{0 {keyUnit}: ..., 10 {keyUnit}: ...}}.");
            return [];
        }

        var key = new Field("", keyUnit, "");
        return [.. map.Entries
            .Select(entry => (X: new YamlSetting(key, entry.Key.Text, entry.Key.At, entry.Key, this, Scope).Value(), Y: new YamlSetting(item, entry.Key.Text, entry.Key.At, entry.Value, this, Scope)))
            .OrderBy(pair => Model.Nominal(pair.X))];
    }

    private Typed ReadSignal()
    {
        var (group, kind, points) = SignalParts();
        if (points.Count == 0) return Typed.Faulty;
        Typed first = points.Select(point => point.Y.Typed).FirstOrDefault(value => value.Dimension is not null, points[0].Y.Typed);
        Expr[] times = [.. points.Select(point => point.X)];
        Expr[] values = [.. points.Select(point => point.Y.Value(point.Y.Dimension is null ? Units.Measures.Dimension.None : first.Dimension!.Value))];
        Expr period = group[Repeat].ValueIfGiven() ?? 0;
        for (int i = 1; i < times.Length; i++)
            if (Model.Nominal(times[i] - times[i - 1]) == 0 && !Root.hasFault) points[i].Y.Error("This time is given twice.", "Keep one of them.");
        if (group[Repeat].IsGiven && Model.Nominal(times[^1] - times[0] - period) > 1e-9 * Model.Nominal(period) && !Root.hasFault)
            group[Repeat].Error("The points span more than this period.", "Lengthen 'repeat', or drop the last points.");

        Expr Through(Expr[] through) => Model.Signal(times, through, period, kind == Linear, Origin);
        Expr value = Through(Array.ConvertAll(values, point => Model.IsFixed(point) ? point : 0));
        // A point whose value varies is weighted by a signal that is 1 there and 0 at the others.
        for (int i = 0; i < values.Length; i++)
            if (!Model.IsFixed(values[i])) value += values[i] * Through([.. values.Select((_, point) => (Expr)(point == i ? 1 : 0))]);
        return new Typed(value, first.Dimension) { Written = first.Written, Reckoning = first.Reckoning };
    }
}
