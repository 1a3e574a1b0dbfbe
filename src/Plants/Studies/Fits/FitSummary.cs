using Flowsheet.Running;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Running;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Flowsheet.Studies.Fits;

/// <summary>Turns the best descent into a result: runs the plant there, and says what is doubtful.</summary>
internal sealed class FitSummary(FitPlan plan, Objective objective, Descent fit)
{
    private const int CurveRows = 400;

    /// <summary>A fit is poor if it leaves more than this part of the data's variation unexplained.</summary>
    private const double PoorFraction = 0.5;

    /// <summary>Data that do not vary are fitted poorly if the residuals are more than this part of their size.</summary>
    private const double PoorMisfit = 0.1;

    /// <summary>The upper end of a 95 % interval.</summary>
    private const double Quantile = 0.975;

    /// <summary>Beyond this, Student's distribution is the normal one to five digits.</summary>
    private const int MaxStudentFreedom = 100_000;

    private readonly Uncertainty uncertainty = new(objective, fit);

    /// <summary>How many standard errors the 95 % interval reaches on either side.</summary>
    private double Coverage => uncertainty.DegreesOfFreedom switch
    {
        0 => double.NaN,
        > MaxStudentFreedom => Normal.InvCDF(0, 1, Quantile),
        var freedom => StudentT.InvCDF(0, 1, freedom, Quantile),
    };

    public FitResult ToResult(int iterations, int starts, CancellationToken cancellation)
    {
        RunResult run = RunAtEstimates(cancellation);
        FitEstimate[] estimates = [.. plan.Unknowns.Select(EstimateOf)];
        return new FitResult
        {
            Status = fit.HasConverged ? run.Status : RunStatus.Failed,
            Problem = fit.HasConverged
                ? run.Problem
                : "The fit did not converge. These are the best values so far: "
                    + "start again from them, or estimate fewer parameters.",
            Warnings = [.. run.Warnings, .. uncertainty.Warnings(), .. WarningsOfEstimates(estimates), .. WarningsOfSearch()],
            HasConverged = fit.HasConverged,
            IsIdentifiable = uncertainty.IsIdentifiable,
            Estimates = estimates,
            Correlation = uncertainty.Correlation,
            Series = [.. FittedSeries()],
            SumOfSquares = fit.Best.SumOfSquares,
            DegreesOfFreedom = uncertainty.DegreesOfFreedom,
            ResidualDeviation = uncertainty.ResidualDeviation,
            Run = run,
            Iterations = iterations,
            Runs = objective.Runs,
            Starts = starts,
            WhyDifferences = objective.WhyDifferences,
        };
    }

    private RunResult RunAtEstimates(CancellationToken cancellation)
    {
        RunSettings settings = objective.Predictor.Settings(fit.Best.Values);
        var rows = new RowTimes(settings.Start, settings.End, (settings.End - settings.Start) / CurveRows);
        RunResult run = new Runner(plan.Model).Run(
            settings with { Rows = rows },
            new RunOptions { Cancellation = cancellation });
        cancellation.ThrowIfCancellationRequested();
        return run;
    }

    private FitEstimate EstimateOf(Unknown unknown, int i)
    {
        StudyParameter parameter = unknown.Parameter;
        double value = fit.Best.Values[i];
        double standardError = uncertainty.StandardErrors[i] / parameter.Unit.Factor;
        return new FitEstimate
        {
            Name = parameter.Name,
            Unit = parameter.Unit.Text,
            Start = parameter.Reported(parameter.Value),
            Value = parameter.Reported(value),
            StandardError = standardError,
            Margin = Coverage * standardError,
            Bound = value == unknown.Min ? "min" : value == unknown.Max ? "max" : null,
        };
    }

    private IEnumerable<string> WarningsOfEstimates(FitEstimate[] estimates)
    {
        foreach (var (i, estimate) in estimates.Index())
        {
            string name = estimate.Name;
            if (estimate.Bound is { } bound)
                yield return $"{name} lies on its '{bound}', which holds it back, so the standard errors are only a guide.";
            else if (fit.Edges.TryGetValue(i, out string? reason))
                yield return $"{name} is held back, because just beyond its estimate the model cannot be run: {reason}.";
            else if (uncertainty.StandardErrors[i] > Math.Abs(fit.Best.Values[i]) && !fit.IsExact)
                yield return Invariant($"The data say little about {name}: ")
                    + Invariant($"its standard error, {estimate.StandardError:g3}, is larger than its value.");
        }
    }

    private IEnumerable<string> WarningsOfSearch()
    {
        if (!fit.IsExact && fit.HasStalled)
        {
            yield return "The search stalled at a jump in the model's response, so a better fit may lie beyond it. "
                + "Leave out outputs that switch on and off.";
        }

        if (!fit.IsExact && DescribePoorFit() is { } poor)
            yield return $"{poor} Look at the residuals: the model may lack something, or need a closer start.";

        string method = plan.Model.Settings().Method;
        if (Steppers.TakesFixedStep(method))
            yield return $"A fit needs tight error control, so it integrated with 'auto', not '{method}'.";
    }

    /// <summary>Null if it is not poor. Data that are all 0 have neither a variation nor a size to judge it by.</summary>
    private string? DescribePoorFit()
    {
        if (plan.Data.Varies)
        {
            bool isPoor = fit.Best.SumOfSquares > PoorFraction * plan.Data.Variation;
            return isPoor ? "The fitted model explains under half of the variation in the data." : null;
        }

        double misfit = fit.Best.Residuals.L2Norm() / objective.DataSize;
        return objective.DataSize > 0 && misfit > PoorMisfit
            ? Invariant($"The fitted model misses the data by {100 * misfit:0} % of their size.")
            : null;
    }

    private IEnumerable<FitSeries> FittedSeries()
    {
        int offset = 0;
        foreach (var (output, rows, measured, factors) in plan.Data.Series)
        {
            yield return new FitSeries
            {
                Name = plan.Model.Outputs[output].Name,
                Unit = plan.Model.Outputs[output].Unit.Text,
                Times = Array.ConvertAll(rows, row => plan.Model.ReportedTime(plan.Data.Times[row])),
                Measured = measured,
                Fitted = fit.Best.Predictions[offset..(offset + rows.Length)],
                Weights = Array.ConvertAll(factors, factor => factor * factor),
            };
            offset += rows.Length;
        }
    }
}
