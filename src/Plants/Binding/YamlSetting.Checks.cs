using Flowsheet.Reading;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using static System.FormattableString;
using static Flowsheet.Solver.Symbolic.Formula;
using Dimensions = Flowsheet.Units.Measures.Dimension;

namespace Flowsheet.Binding;

// This part checks a number against its field: dimension, range, and whether it may vary. After an error the value is a harmless 1.
internal sealed partial class YamlSetting
{
    private const string NotFiniteFix = "Look for a division by zero, or a root or logarithm of a negative number.";

    public override int Count()
    {
        int least = Field.Range == FieldRange.Positive ? 1 : 0;
        if (Value(Dimensions.None).Number is not { } count) Error($"{Label} shapes the model, so a study cannot vary it.");
        else if (Math.Abs(count - Math.Round(count)) > 1e-9) Error($"{Label} must be a whole number.");
        else if (count > Limits.Cells) Error($"{Label} is over the limit of {Limits.Cells:N0}.", "Use fewer.");
        else return Math.Max(least, (int)Math.Round(count));
        return least;
    }

    /// <summary>Checks dimension and range, and converts.</summary>
    public Expr Converted(Typed value, Conversion[] accepted, bool isFormula = false)
    {
        if (Build.FreeFields.Count > 0 && IsFree) Build.FreeFields[FullName] = value with { Dimension = accepted[0].From };
        Expr? factor = value.Dimension is null ? accepted[0].Factor : (Expr?)null;
        foreach (Conversion conversion in accepted)
            if (conversion.From == value.Dimension) factor ??= conversion.Factor;
        foreach (Conversion conversion in factor is null ? accepted : [])
            if (value.Recounted(conversion.From) is { } recounted) return InRange(recounted, isFormula) * conversion.Factor;
        if (factor is not null || !Build.ChecksDimensions) return InRange(value, isFormula) * (factor ?? accepted[0].Factor);
        ReportDimension(value.Dimension!.Value, accepted);
        return 1;
    }

    private void ReportDimension(Dimensions given, Conversion[] accepted)
    {
        Dimensions due = accepted[0].From;
        string wanted = Wording.List(Array.ConvertAll(accepted, conversion => Typed.Described(conversion.From)), "or");
        string example = Field.Name == "kv" ? "m^3/h" : due.Example;
        string fix = given / due == Dimensions.MolarMass || due / given == Dimensions.MolarMass ? "To mix mass and moles, give the component a 'molar_mass'."
            : due.IsNone ? "Leave the unit out."
            : $"{(given.IsNone ? "Add a unit," : "Use a unit")} such as {example}.";
        if (term is Name name && Scope.ParameterNamed(name.Text) is { } parameter) fix += $" {name.Text} is given at {parameter.Setting.At}.";
        Error($"{Label} {(given.IsNone ? "has no unit" : $"is {Typed.Described(given)}")}, but must be {wanted}.", fix);
    }

    private Typed Varying()
    {
        string fix = parent?.Key == "parameters"
            ? "Write what varies in the field that uses it, or as a variable of an 'equations' unit."
            : "Use only numbers and parameters here.";
        Error($"{Label} must be constant, so it cannot depend on time, a table, an event or a unit's variable.", fix);
        return Typed.Faulty;
    }

    private Expr InRange(Typed given, bool isFormula = false)
    {
        Expr value = given.Value;
        if (given.IsFaulty) return value;
        bool isTemperature = given.Dimension == Dimensions.Temperature && Field.Range == FieldRange.Positive;
        if (isTemperature && given.Reckoning == Reckoning.Difference)
        {
            Error($"{Label} is one temperature minus another, which is a difference and not a temperature.", "Write a fall in K, as in 25 degC - 5 K.");
            return 1;
        }

        foreach (double extreme in given.Extremes ?? [])
        {
            if (Outside(extreme).Number == 0) continue;
            string found = Invariant($"{given.Written?.FromSi(extreme) ?? extreme:g6} {given.Written?.Text}").TrimEnd();
            Error($"{Label} must be {RangeInWords(isTemperature)}, but its table has {found}.",
                "Empty that cell if it marks a gap, or bound the column with max().");
        }

        bool isFixed = Model.IsFixed(value);
        if (!isFixed && !Field.Varies && !isFormula) return Varying().Value;
        double number = isFixed ? Model.ValueAsWritten(value) : 1;
        if (double.IsFinite(number) && Outside(number).Number == 0)
        {
            // A study or an event may give a parameter another value, so each run checks again.
            if (value.Number is null && Field.Range != FieldRange.Any && (isFixed || Build.FollowsEvent(value)))
                Model.Rules.Add(new Rule(Outside(value), Origin) { Failure = $"'{FullName}' must be {RangeInWords(isTemperature)}", BlamesInput = true });
            else if (!isFixed && !isFormula && Field is { Range: not FieldRange.Any, IsClamped: false } && !IsFree && !Model.Graph.IsNonNegative(value.In(Model.Graph)))
                Model.WarnOnce(-value, 1e-6 * Model.SizeOf(value) + 1e-300, Origin, $"'{FullName}' falls below 0, which it should not; bound it with max(), or its controller with 'min'");
            return value;
        }

        bool isPercentage = Field.Range == FieldRange.Fraction && number is > 1 and <= 100 && term is Quantity { Unit: null };
        if (!double.IsFinite(number)) Error($"{Label} is not a finite number.", NotFiniteFix);
        else Error($"{Label} must be {RangeInWords(isTemperature)}.", isPercentage ? Invariant($"For a percentage, write {number} %.") : Found(given, number));
        return 1;
    }

    private string? Found(Typed given, double number) =>
        term is Quantity ? null : Invariant($"It comes to {number:g6} {given.Dimension}").TrimEnd() + ".";

    private Expr Outside(Expr x) => Field.Range switch
    {
        FieldRange.Positive => AtLeast(0, x),
        FieldRange.NonNegative => Above(0, x),
        FieldRange.Fraction => Or(Above(0, x), Above(x, 1)),
        _ => 0,
    };

    private string RangeInWords(bool isTemperature) => Field.Range switch
    {
        FieldRange.Positive => isTemperature ? "above absolute zero" : "above 0",
        FieldRange.NonNegative => "0 or more",
        _ => "from 0 to 1 (100 %)",
    };
}
