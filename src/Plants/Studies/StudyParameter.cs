using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Running;
using Flowsheet.Units.Measures;

namespace Flowsheet.Studies;

/// <summary>A parameter or <c>UNIT.field</c> that a study changes.</summary>
internal sealed class StudyParameter
{
    // A bare zero, or a bare number where dimensions are not checked, has none until a value of the study gives it one.
    private Dimension? dimension;

    private StudyParameter(Tunable tunable, PlantModel model)
    {
        Name = tunable.Name;
        Unit = tunable.Unit;
        Slot = model.System.Parameters.IndexOf(tunable.Variable);
        Value = model.Build.Model.ValueAsWritten(tunable.Variable.Nominal);

        bool isBare = Unit.Dimension.IsNone && (Value == 0 || !model.Build.ChecksDimensions);
        dimension = isBare ? null : Unit.Dimension;
    }

    public string Name { get; }

    /// <summary>The unit that the file writes it in.</summary>
    public Measure Unit { get; private set; }

    /// <summary>Its place among the parameters of a run.</summary>
    public int Slot { get; }

    /// <summary>As the file has it, in SI.</summary>
    public double Value { get; }

    /// <summary>
    /// What the key of <paramref name="entry"/> names, in a model that has it as a tunable; null, with an error, if
    /// nothing.
    /// </summary>
    public static StudyParameter? Named(YamlSetting entry, PlantModel model)
    {
        if (model.TunableNamed(entry.Key) is { } tunable) return new StudyParameter(tunable, model);
        ReportUnknown(entry, model.Build.Top);
        return null;
    }

    /// <summary>A plain number, such as a count or a seed.</summary>
    public static double ReadNumber(YamlSetting setting) => InSi(setting, Dimension.None);

    /// <summary>A spread, in which 2 degC is 2 K.</summary>
    public static double ReadDifference(YamlSetting setting, Dimension dimension)
    {
        double value = InSi(setting, dimension);
        return setting.Typed is { Reckoning: Reckoning.Offset, Written: { } written } ? value - written.Offset : value;
    }

    /// <summary>A value of this parameter, in SI.</summary>
    public double Read(YamlSetting setting, bool isDifference = false)
    {
        if (dimension is null && setting.Typed is { Dimension: { IsNone: false } given } typed)
        {
            dimension = given;
            Unit = typed.Written ?? Measure.Si(given);
        }

        Dimension expected = dimension ?? Dimension.None;
        return isDifference ? ReadDifference(setting, expected) : InSi(setting, expected);
    }

    /// <summary>A value in SI, converted to <see cref="Unit"/>.</summary>
    public double Reported(double value) => Reporting.Rounded(Unit.FromSi(value));

    /// <summary>"2 L/s".</summary>
    public string Text(double value) => FormattableString.Invariant($"{Reported(value):g6} {Unit.Text}").TrimEnd();

    private static double InSi(YamlSetting setting, Dimension dimension) =>
        setting.Scope.Build.Model.ValueAsWritten(setting.Value(dimension));

    private static void ReportUnknown(YamlSetting entry, Scope top)
    {
        if (entry.Key.Split('.', 2) is not [var unit, var field])
        {
            entry.Unknown("parameter", top.Parameters.Keys);
        }
        else if (top.MemberNamed(unit) is not { } member)
        {
            entry.Unknown("field", top.Members.Keys.Select(name => $"{name}.{field}"));
        }
        else if (member.Type?.Fields is { } fields && !fields.Any(known => known.Name == field.Split('.')[0]))
        {
            entry.Unknown("field", fields.Select(known => $"{unit}.{known.Name}"));
        }
        else
        {
            entry.Error(
                $"'{entry.Key}' is not a constant that the file gives, so a study cannot change it.",
                "Give it a plain value in the unit, or write it in terms of a parameter and name that.");
        }
    }
}
