using MathNet.Numerics.Distributions;

namespace Flowsheet.Studies.Fits;

/// <summary>One parameter, in the unit that the file writes it in.</summary>
/// <param name="Name">As in <c>estimate</c>.</param>
/// <param name="Unit">Empty for a pure number.</param>
/// <param name="Start">The file's value.</param>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">NaN if the data do not determine it.</param>
/// <param name="Bound">"min" or "max" if it lies on one.</param>
internal sealed record Estimate(string Name, string Unit, double Start, double Value, double StandardError, string? Bound);

/// <summary>The measurements of one output beside the fitted model, in reporting units.</summary>
internal sealed record FittedSeries(string Name, string Unit, double[] Times, double[] Measured, double[] Fitted, double[] Weights, IReadOnlyList<double> Curve)
{
    /// <summary>Measured minus fitted.</summary>
    public double[] Residuals { get; } = [.. Measured.Zip(Fitted, (data, model) => data - model)];

    public double RootMeanSquare => Math.Sqrt(Residuals.Average(residual => residual * residual));
}

/// <summary>What a fit found.</summary>
/// <param name="Estimates">In the order of <c>estimate</c>.</param>
/// <param name="Series">Each measured output.</param>
/// <param name="SumOfSquares">Of the weighted residuals.</param>
/// <param name="Uncertainty">Has the correlations and degrees of freedom.</param>
/// <param name="Run">At the estimates: it gives the curves, and has its balance checked.</param>
internal sealed record FitResult(Estimate[] Estimates, FittedSeries[] Series, double SumOfSquares, Uncertainty Uncertainty, RunResult Run)
{
    public required bool HasConverged { get; init; }

    public required int Iterations { get; init; }

    public required int Runs { get; init; }

    /// <summary>The starting points tried, the file's included.</summary>
    public required int Starts { get; init; }

    /// <summary>A clause; null if the derivatives were forward sensitivities.</summary>
    public required string? WhyDifferences { get; init; }

    public required List<string> Warnings { get; init; }

    public int Measurements => Series.Sum(series => series.Times.Length);

    public bool IsDetermined => Uncertainty.Idle.Length + Uncertainty.Confounded.Length == 0;

    /// <summary>Half the width of the 95 % confidence interval, by Student's t.</summary>
    public double Margin(Estimate estimate) => Uncertainty.DegreesOfFreedom switch
    {
        0 => double.NaN,
        > 100_000 => Normal.InvCDF(0, 1, 0.975),
        var freedom => StudentT.InvCDF(0, 1, freedom, 0.975),
    } * estimate.StandardError;
}
