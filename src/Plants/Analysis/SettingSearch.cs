using Flowsheet.Assembly;
using Flowsheet.Solver.Running;

namespace Flowsheet.Analysis;

/// <summary>
/// Tries tighter settings of the file's method until one passes, so that the advice of <c>verify</c> has been tested.
/// </summary>
/// <param name="model">The plant.</param>
/// <param name="accept">The relative error to get under.</param>
/// <param name="errorWith">Makes a run and gives its worst relative error; null gives up the search.</param>
internal sealed class SettingSearch(PlantModel model, double accept, Func<RunSettings, double?> errorWith)
{
    private const int MaxTrials = 10;

    /// <summary>Steps times states: some seconds of work.</summary>
    private const double MaxFixedStepWork = 2e7;

    /// <summary>
    /// A tolerance under this many times the references' could not be judged by them: a decade, less round-off.
    /// </summary>
    private const double MinMarginOverReference = 9;

    // Each trial aims a little under the step that the method's order predicts, and shrinks it within these factors.
    private const double StepSafety = 0.9;
    private const double MinStepFactor = 0.05;

    /// <summary>Keeps a power of ten from being rounded to the one beside it.</summary>
    private const double LogSlack = 1e-9;

    private readonly RunSettings file = model.Settings();

    /// <summary>The absolute tolerance follows, as it does by default.</summary>
    public static RunSettings AtTolerance(RunSettings settings, double tolerance) => settings with
    {
        RelativeTolerance = tolerance,
        AbsoluteTolerance = Math.Min(settings.AbsoluteTolerance, 1e-3 * tolerance),
    };

    /// <summary>A power of ten; null if none is enough.</summary>
    public double? FindTolerance(double referenceTolerance)
    {
        double tolerance = file.RelativeTolerance;
        for (int trial = 0; trial < MaxTrials; trial++)
        {
            tolerance = Math.Pow(10, Math.Ceiling(Math.Log10(tolerance) - LogSlack) - 1);
            if (tolerance < MinMarginOverReference * referenceTolerance) return null;
            if (errorWith(AtTolerance(file, tolerance)) is not { } error) return null;
            if (error < accept) return tolerance;
        }

        return null;
    }

    /// <summary>In the reporting time unit; null if none is enough.</summary>
    /// <param name="error">At the file's step.</param>
    public double? FindStep(double error)
    {
        var timeUnit = model.Simulation.TimeUnit;
        int order = file.Method switch { "rk4" => 4, "midpoint" => 2, _ => 1 };
        double maxSteps = MaxFixedStepWork / Math.Max(1, model.System.Reduced.States.Count);
        double step = timeUnit.FromSi(file.Step!.Value);
        for (int trial = 0; trial < MaxTrials; trial++)
        {
            double predicted = Math.Pow(accept / error, 1.0 / order);
            step = RoundDown(step * Math.Clamp(StepSafety * predicted, MinStepFactor, StepSafety));
            if ((file.End - file.Start) / timeUnit.ToSi(step) > maxSteps) return null;
            if (errorWith(file with { Step = timeUnit.ToSi(step) }) is not { } found) return null;
            if (found < accept) return step;
            error = found;
        }

        return null;
    }

    /// <summary>To 1, 2 or 5 times a power of ten.</summary>
    private static double RoundDown(double value)
    {
        int exponent = (int)Math.Floor(Math.Log10(value) + LogSlack);
        double digit = (value / Math.Pow(10, exponent)) switch { > 4.999 => 5, > 1.999 => 2, _ => 1 };

        // Dividing by a whole power gives the nearest double to 0.002, which multiplying by 1e-3 may not.
        return exponent < 0 ? digit / Math.Pow(10, -exponent) : digit * Math.Pow(10, exponent);
    }
}
