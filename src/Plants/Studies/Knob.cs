using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Units.Measures;

namespace Flowsheet.Studies;

/// <summary>A parameter or <c>UNIT.field</c> that a study changes.</summary>
internal sealed class Knob
{
    private Dimension? dimension;

    private Knob(Tunable tunable, PlantModel model)
    {
        (Name, Unit, Slot) = (tunable.Name, tunable.Unit, model.System.Parameters.IndexOf(tunable.Variable));
        Value = model.Build.Model.ValueAsWritten(tunable.Variable.Nominal);
        // A bare number where dimensions are not checked, or a bare zero, has no dimension until a value gives it one.
        dimension = Unit.Dimension.IsNone && (Value == 0 || !model.Build.ChecksDimensions) ? null : Unit.Dimension;
    }

    public string Name { get; }

    /// <summary>The unit that the file writes it in.</summary>
    public Measure Unit { get; private set; }

    /// <summary>Its place among the parameters of a run.</summary>
    public int Slot { get; }

    /// <summary>As the file has it, in SI.</summary>
    public double Value { get; }

    /// <summary>What the key of <paramref name="entry"/> names in a model compiled with it as a slot; null, with an error, if nothing.</summary>
    public static Knob? Named(YamlSetting entry, PlantModel model)
    {
        if (model.TunableNamed(entry.Key) is { } tunable) return new Knob(tunable, model);
        Scope top = model.Build.Top;
        if (entry.Key.Split('.', 2) is not [var unit, var field]) entry.Unknown("parameter", top.Parameters.Keys);
        else if (top.MemberNamed(unit) is not { } member) entry.Unknown("field", top.Members.Keys.Select(name => $"{name}.{field}"));
        else if (member.Type?.Fields is { } fields && !fields.Any(known => known.Name == field.Split('.')[0]))
            entry.Unknown("field", fields.Select(known => $"{unit}.{known.Name}"));
        else entry.Error($"'{entry.Key}' is not a constant that the file gives, so a study cannot change it.",
            "Give it a plain value in the unit, or write it in terms of a parameter and name that.");
        return null;
    }

    /// <summary>A plain number, such as a count or a seed.</summary>
    public static double Number(YamlSetting setting) => InSi(setting, Dimension.None);

    /// <summary>A spread, in which 2 degC is 2 K.</summary>
    public static double Difference(YamlSetting setting, Dimension dimension) =>
        InSi(setting, dimension) - (setting.Typed is { Reckoning: Reckoning.Offset, Written: { } written } ? written.Offset : 0);

    /// <summary>A value of this, in SI.</summary>
    public double Read(YamlSetting setting, bool isDifference = false)
    {
        if (dimension is null && setting.Typed is { Dimension: { IsNone: false } given } typed) (dimension, Unit) = (given, typed.Written ?? Measure.Si(given));
        return isDifference ? Difference(setting, dimension ?? Dimension.None) : InSi(setting, dimension ?? Dimension.None);
    }

    /// <summary>A value in its own unit, without the round-off of the conversion: 3, not 3.0000000000000004.</summary>
    public double Shown(double value) => Tidy(Unit.FromSi(value));

    public static double Tidy(double value) => Math.Abs(value) is > 1e-12 and < 1e15 ? (double)(decimal)value : value;

    private static double InSi(YamlSetting setting, Dimension dimension) => setting.Scope.Build.Model.ValueAsWritten(setting.Value(dimension));
}
