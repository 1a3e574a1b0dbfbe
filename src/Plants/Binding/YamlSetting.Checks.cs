using Flowsheet.Reading;
using Flowsheet.Reading.Syntax;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using static System.FormattableString;
using static Flowsheet.Solver.Symbolic.Formula;
using Dimensions = Flowsheet.Units.Measures.Dimension;

namespace Flowsheet.Binding;

// This part checks a number against its field: dimension, range, and whether it may vary.
internal sealed partial class YamlSetting
{
    private const string NotFiniteFix = "Look for a division by zero, or a root or logarithm of a negative number.";

    /// <summary>The value after an error. It is in every range, and safe to divide by.</summary>
    private const double Harmless = 1;

    /// <summary>A count such as 0.3 m / 0.1 m misses its whole number by round-off.</summary>
    private const double WholeNumberTolerance = 1e-9;

    /// <summary>Keeps the margin of a warning above 0 for a value whose nominal size is 0.</summary>
    private const double LeastMargin = 1e-300;

    public override int Count()
    {
        int least = Field.Range == FieldRange.Positive ? 1 : 0;
        if (Value(Dimensions.None).Number is not { } count) Error($"{Label} shapes the model, so a study cannot vary it.");
        else if (Math.Abs(count - Math.Round(count)) > WholeNumberTolerance) Error($"{Label} must be a whole number.");
        else if (count > Limits.Cells) Error($"{Label} is over the limit of {Limits.Cells:N0}.", "Use fewer.");
        else return Math.Max(least, (int)Math.Round(count));
        return least;
    }

    /// <summary>
    /// Checks dimension and range, and converts. The first of the accepted dimensions counts for a bare number.
    /// </summary>
    public Expr Converted(Typed value, Conversion[] accepted, bool isFormula = false)
    {
        Conversion usual = accepted[0];
        if (Build.FreeFields.Count > 0 && IsFree) Build.FreeFields[FullName] = value with { Dimension = usual.From };
        if (value.Dimension is not { } given) return InRange(value, isFormula) * usual.Factor;

        foreach (Conversion conversion in accepted)
            if (conversion.From == given) return InRange(value, isFormula) * conversion.Factor;
        foreach (Conversion conversion in accepted)
            if (value.Recounted(conversion.From) is { } recounted) return InRange(recounted, isFormula) * conversion.Factor;
        if (!Build.ChecksDimensions) return InRange(value, isFormula) * usual.Factor;

        string wanted = Wording.List(Array.ConvertAll(accepted, conversion => Typed.Described(conversion.From)), "or");
        string found = given.IsNone ? "has no unit" : $"is {Typed.Described(given)}";
        Error($"{Label} {found}, but must be {wanted}.", FixForDimension(given, usual.From) + WhereParameterIsGiven());
        return Harmless;
    }

    private string FixForDimension(Dimensions given, Dimensions due)
    {
        if (given.DiffersByMolarMass(due)) return "To mix mass and moles, give the component a 'molar_mass'.";
        if (due.IsNone) return "Leave the unit out.";

        // Valve makers quote Kv in m^3/h.
        string example = Field.Name == "kv" ? "m^3/h" : due.Example;
        return given.IsNone ? $"Add a unit, such as {example}." : $"Use a unit such as {example}.";
    }

    private string WhereParameterIsGiven() =>
        term is Name name && Scope.ParameterNamed(name.Text) is { } parameter
            ? $" {name.Text} is given at {parameter.Setting.At}."
            : "";

    /// <summary>Reports that a constant was due.</summary>
    private Typed Varying()
    {
        string fix = parent?.Key == "parameters"
            ? "Write what varies in the field that uses it, or as a variable of an 'equations' unit."
            : "Use only numbers and parameters here.";
        Error($"{Label} must be constant, so it cannot depend on time, a table, an event or a unit's variable.", fix);
        return Typed.Faulty;
    }

    /// <summary>Checks now what is known now, and has each run check the rest.</summary>
    private Expr InRange(Typed given, bool isFormula = false)
    {
        Expr value = given.Value;
        if (given.IsFaulty) return value;
        if (!HasRightMeaning(given)) return Harmless;
        foreach (double extreme in given.Extremes ?? []) CheckValueOfTable(given, extreme);

        if (Model.IsFixed(value))
        {
            if (!IsConstantInRange(given)) return Harmless;
            if (value.Number is null) CheckInEachRun(given);
            return value;
        }

        if (!Field.Varies && !isFormula) return Varying().Value;
        if (Field.Range == FieldRange.Any) return value;
        if (Build.FollowsEvent(value)) CheckInEachRun(given);
        else if (!isFormula && !Field.IsClamped && !IsFree) WarnIfNegative(value);
        return value;
    }

    /// <summary>Finds the slips that have the right dimension.</summary>
    private bool HasRightMeaning(Typed given)
    {
        if (IsAbsoluteTemperature(given) && given.Reckoning == Reckoning.Difference)
        {
            Error($"{Label} is one temperature minus another, which is a difference and not a temperature.",
                "Write a fall in K, as in 25 degC - 5 K.");
            return false;
        }

        if (given.Written is not { FractionOf: not FractionOf.Unstated } unit) return true;
        if (Fractions.Mismatch(FullName, unit) is not { } mismatch) return true;
        Error(mismatch, "Give wt% under 'mass_fraction', and mol% or ppmv under 'mole_fraction'.");
        return false;
    }

    private void CheckValueOfTable(Typed column, double value)
    {
        if (IsOutside(value).Number == 0) return;
        string found = Invariant($"{column.Written?.FromSi(value) ?? value:g6} {column.Written?.Text}").TrimEnd();
        Error($"{Label} must be {RangeInWords(column)}, but its table has {found}.",
            "If that marks a gap, list it under 'marks' beside 'file'. Otherwise bound the column with max().");
    }

    private bool IsConstantInRange(Typed given)
    {
        double number = Model.ValueAsWritten(given.Value);
        if (!double.IsFinite(number)) Error($"{Label} is not a finite number.", NotFiniteFix);
        else if (IsOutside(number).Number != 0) Error($"{Label} must be {RangeInWords(given)}.", FixForRange(given, number));
        else return true;
        return false;
    }

    private string? FixForRange(Typed given, double number)
    {
        if (term is not Quantity literal) return Invariant($"It comes to {number:g6} {given.Dimension}").TrimEnd() + ".";
        bool isPercentage = Field.Range == FieldRange.Fraction && literal.Unit is null && number is > 1 and <= 100;
        return isPercentage ? Invariant($"For a percentage, write {number} %.") : null;
    }

    /// <summary>A study or an event may give a parameter another value.</summary>
    private void CheckInEachRun(Typed given)
    {
        if (Field.Range == FieldRange.Any) return;
        Model.Rules.Add(new Rule(IsOutside(given.Value), Origin)
        {
            Failure = $"'{FullName}' must be {RangeInWords(given)}",
            BlamesInput = true,
        });
    }

    private void WarnIfNegative(Expr value)
    {
        if (Model.Graph.IsNonNegative(value.In(Model.Graph))) return;
        Model.WarnOnce(-value, Binder.Undershoot * Model.SizeOf(value) + LeastMargin, Origin,
            $"'{FullName}' falls below 0, which it should not; bound it with max(), or its controller with 'min'");
    }

    private Expr IsOutside(Expr x) => Field.Range switch
    {
        FieldRange.Positive => AtLeast(0, x),
        FieldRange.NonNegative => Above(0, x),
        FieldRange.Fraction => Or(Above(0, x), Above(x, 1)),
        _ => 0,
    };

    private bool IsAbsoluteTemperature(Typed given) =>
        given.Dimension == Dimensions.Temperature && Field.Range == FieldRange.Positive;

    private string RangeInWords(Typed given) => Field.Range switch
    {
        FieldRange.Positive => IsAbsoluteTemperature(given) ? "above absolute zero" : "above 0",
        FieldRange.NonNegative => "0 or more",
        _ => "from 0 to 1 (100 %)",
    };
}
