namespace Flowsheet;

/// <summary>What a fit found.</summary>
public sealed class FitResult
{
    internal FitResult()
    {
    }

    /// <summary>Failed if the search could not start or did not converge; otherwise that of <see cref="Run"/>.</summary>
    public RunStatus Status { get; internal init; }

    /// <summary>Why the status is not <see cref="RunStatus.Done"/>.</summary>
    public string? Problem { get; internal init; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    public bool HasConverged { get; internal init; }

    /// <summary>Whether the data determine every parameter.</summary>
    public bool IsIdentifiable { get; internal init; }

    /// <summary>In the order of <c>estimate</c>; empty if the file's values could not be run.</summary>
    public IReadOnlyList<FitEstimate> Estimates { get; internal init; } = [];

    /// <summary>Between the estimates, as a list of rows.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Correlation { get; internal init; } = [];

    /// <summary>Each measured output.</summary>
    public IReadOnlyList<FitSeries> Series { get; internal init; } = [];

    /// <summary>Of the weighted residuals.</summary>
    public double SumOfSquares { get; internal init; } = double.NaN;

    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The root of the sum of squares over the degrees of freedom.</summary>
    public double ResidualDeviation { get; internal init; } = double.NaN;

    /// <summary>
    /// The run at the estimates, with its curves and its balance; null if the file's values could not be run.
    /// </summary>
    public RunResult? Run { get; internal init; }

    public int Iterations { get; internal init; }

    public int Runs { get; internal init; }

    /// <summary>The starting points tried, the file's included.</summary>
    public int Starts { get; internal init; }

    /// <summary>A clause on why the derivatives were differences; null if they were forward sensitivities.</summary>
    public string? WhyDifferences { get; internal init; }

    /// <summary>The estimate of this name.</summary>
    public FitEstimate this[string name] =>
        Estimates.FirstOrDefault(estimate => estimate.Name == name)
        ?? throw new KeyNotFoundException($"The fit has no estimate of '{name}'. {Problem}".TrimEnd());
}

/// <summary>One parameter, in the unit that the file writes it in.</summary>
public sealed class FitEstimate
{
    internal FitEstimate()
    {
    }

    public string Name { get; internal init; } = "";

    /// <summary>Empty for a pure number.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>The file's value.</summary>
    public double Start { get; internal init; }

    public double Value { get; internal init; }

    /// <summary>NaN if the data do not determine it.</summary>
    public double StandardError { get; internal init; }

    /// <summary>Half the width of the 95 % confidence interval, by Student's t.</summary>
    public double Margin { get; internal init; }

    /// <summary>"min" or "max" if it lies on that bound.</summary>
    public string? Bound { get; internal init; }
}

/// <summary>The measurements of one output beside the fitted model, in reporting units.</summary>
public sealed class FitSeries
{
    internal FitSeries()
    {
    }

    public string Name { get; internal init; } = "";

    public string Unit { get; internal init; } = "";

    public IReadOnlyList<double> Times { get; internal init; } = [];

    public IReadOnlyList<double> Measured { get; internal init; } = [];

    public IReadOnlyList<double> Fitted { get; internal init; } = [];

    /// <summary>Measured minus fitted.</summary>
    public IReadOnlyList<double> Residuals => field ??= [.. Measured.Zip(Fitted, (data, model) => data - model)];

    /// <summary>What each squared residual was multiplied by.</summary>
    public IReadOnlyList<double> Weights { get; internal init; } = [];
}
