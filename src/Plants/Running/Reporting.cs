using Flowsheet.Assembly;
using Flowsheet.Solver;
using Flowsheet.Solver.Running;

namespace Flowsheet.Running;

/// <summary>Puts what the solver finds in the user's units and words.</summary>
internal static class Reporting
{
    // Between these a decimal holds a double's first 15 digits.
    private const double MinDecimal = 1e-12;
    private const double MaxDecimal = 1e15;

    /// <summary>Without the round-off of a conversion of units: 0.3, not 0.30000000000000004.</summary>
    public static double Rounded(double value)
    {
        bool fitsDecimal = Math.Abs(value) is > MinDecimal and < MaxDecimal;
        return fitsDecimal && !double.IsInteger(value) ? (double)(decimal)value : value;
    }

    /// <summary>A time in the reporting unit.</summary>
    public static double ReportedTime(this PlantModel model, double seconds) =>
        Rounded(model.Simulation.TimeUnit.FromSi(seconds));

    /// <summary>"t = 2.5 h".</summary>
    public static string Moment(this PlantModel model, double seconds) =>
        FormattableString.Invariant($"t = {model.ReportedTime(seconds):g8} {model.Simulation.TimeUnit.Text}");

    /// <summary>"At t = 2.5 h, what happened."</summary>
    public static string Warning(this PlantModel model, double seconds, string clause) =>
        $"At {model.Moment(seconds)}, {clause}.";

    public static void ToReportingUnits(this PlantModel model, ReadOnlySpan<double> outputs, Span<double> converted)
    {
        for (int i = 0; i < converted.Length; i++) converted[i] = model.Outputs[i].Unit.FromSi(outputs[i]);
    }

    /// <summary>An output's nominal size, in its reporting unit.</summary>
    public static double NominalOutput(this PlantModel model, int output) =>
        model.System.OutputNominals[output] / model.Outputs[output].Unit.Factor;

    /// <summary>"FILE:LINE:COLUMN: The run stopped at t = ...: why. Advice."</summary>
    public static string DescribeStop(this PlantModel model, Failure failure, double seconds) =>
        Describe(failure, $"The run stopped at {model.Moment(seconds)}: {failure.Reason}");

    /// <summary>"FILE:LINE:COLUMN: Why. Advice."</summary>
    /// <exception cref="FlowsheetException">The file is to blame.</exception>
    public static string DescribeOrThrow(this PlantModel model, Failure failure) =>
        failure.BlamesInput ? throw model.Fault(failure) : Describe(failure, Wording.Capital(failure.Reason));

    private static string Describe(Failure failure, string sentence)
    {
        string place = failure.Origin is { At.Line: > 0 } origin ? $"{origin.At}: " : "";
        return $"{place}{sentence}. {failure.Advice}".TrimEnd();
    }
}
