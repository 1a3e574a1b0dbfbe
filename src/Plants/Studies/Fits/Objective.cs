using Flowsheet.Solver.Sensitivity;
using MathNet.Numerics.LinearAlgebra;

namespace Flowsheet.Studies.Fits;

/// <summary>
/// Values of the unknowns in SI, with the model's predictions and the weighted residuals, model minus data.
/// </summary>
internal sealed record Trial(double[] Values, double[] Predictions, Vector<double> Residuals)
{
    public double SumOfSquares { get; } = Residuals.DotProduct(Residuals);
}

/// <summary>
/// The residuals of a fit and their derivatives: by forward sensitivities, until those prove unfit for the model, and
/// then by differences.
/// </summary>
internal sealed class Objective
{
    /// <summary>
    /// As a fraction of a parameter's reach. At the fit's tolerance, truncation and noise are then both near 1e-6.
    /// </summary>
    private const double DifferenceStep = 3e-4;

    /// <summary>A sensitivity is right if it is within this fraction of a difference.</summary>
    private const double Agreement = 2e-4;

    /// <summary>The error of a run at the fit's tolerance, as a fraction of its values.</summary>
    private const double RunError = 1e-8;

    /// <summary>Its square is still a number.</summary>
    private const double MinSize = 1e-150;

    private readonly FitPlan plan;
    private readonly double[] measured;
    private readonly double[] factors;
    private Predictor? sensitivities;
    private int sensitivityRuns;

    public Objective(FitPlan plan, CancellationToken cancellation)
    {
        this.plan = plan;
        Predictor = new Predictor(plan, plan.Model, cancellation);
        measured = [.. plan.Data.Series.SelectMany(series => series.Values)];
        factors = [.. plan.Data.Series.SelectMany(series => series.Factors)];
        DataSize = Weighted(measured).L2Norm();
        if (Variation.MovedBy(plan.Model.System.Model) is { } moved)
            WhyDifferences = $"a parameter sets the timing of {moved}";
        else if (plan.Model.Simulation.Start.Number is null) WhyDifferences = "a parameter sets the start of the run";
        else
        {
            try
            {
                sensitivities = new Predictor(plan, plan.Compile(withSensitivities: true), cancellation);
            }
            catch (FlowsheetException)
            {
                WhyDifferences = "the differentiated equations do not determine every sensitivity";
            }
        }
    }

    public Predictor Predictor { get; }

    public IReadOnlyList<Unknown> Unknowns => plan.Unknowns;

    /// <summary>A clause; null while sensitivities are used.</summary>
    public string? WhyDifferences { get; private set; }

    public int Runs => Predictor.Runs + sensitivityRuns;

    /// <summary>The length of the weighted data.</summary>
    public double DataSize { get; }

    /// <summary>The length of the weighted data, or of the misfit if the data are all 0.</summary>
    public double Size(Trial at) => DataSize > 0 ? DataSize : Math.Max(at.Residuals.L2Norm(), MinSize);

    /// <summary>How far the integration error can move the sum of squares.</summary>
    public double Noise(Trial at) => 2 * RunError * Size(at) * (at.Residuals.L2Norm() + RunError * Size(at));

    /// <summary>Allows later runs far more steps than the last one took, and no more.</summary>
    public void LimitSteps()
    {
        Predictor.MaxSteps = 10_000 + 30 * Predictor.Steps;
        sensitivities?.MaxSteps = 2 * Predictor.MaxSteps;
    }

    /// <summary>Null if the model cannot be run there.</summary>
    public Trial? Try(double[] values)
    {
        if (!Array.TrueForAll(values, double.IsFinite) || Predictor.Predict(values) is not { } predictions) return null;
        var trial = new Trial(
            values,
            predictions,
            Weighted([.. predictions.Zip(measured, (model, data) => model - data)]));
        return double.IsFinite(trial.SumOfSquares) ? trial : null;
    }

    /// <summary>The derivatives of the residuals by the unknowns.</summary>
    /// <param name="at">Where.</param>
    /// <param name="reach">For each unknown, a change that would alter the model, but not beyond recognition.</param>
    public Matrix<double> Jacobian(Trial at, double[] reach)
    {
        Vector<double> Column(double size, int i) => Sensitivity(at, i, size) ?? Difference(at, i, DifferenceStep * size);
        return Matrix<double>.Build.DenseOfColumnVectors([.. reach.Select(Column)]);
    }

    /// <summary>
    /// Checks sensitivities against differences, and gives them up if they disagree. That is what shows a parameter
    /// moving a jump in a rate: from the equations alone it cannot be told whether a switch will act in this run, or
    /// whether a rate jumps there.
    /// </summary>
    public bool Confirm(Trial at, Matrix<double> jacobian, double[] reach)
    {
        for (int i = 0; i < reach.Length && sensitivities is not null; i++)
        {
            Vector<double> column = jacobian.Column(i);
            double noise = RunError * (Size(at) + at.Residuals.L2Norm());
            bool Agrees(double step) =>
                (Difference(at, i, step) - column).L2Norm() <= Agreement * column.L2Norm() + noise / step;
            // A shorter step is asked too, since a curved or kinked response can spoil the first.
            if (Agrees(DifferenceStep * reach[i]) || (Agrees(DifferenceStep * reach[i] / 10) && column.L2Norm() > 0))
                continue;
            GiveUpSensitivities($"{plan.Unknowns[i].Name} moves a switch or an event");
            return false;
        }

        return true;
    }

    private void GiveUpSensitivities(string why)
    {
        sensitivities = null;
        WhyDifferences = why;
    }

    private Vector<double> Weighted(double[] values) =>
        Vector<double>.Build.Dense(values.Length, i => values[i] * factors[i]);

    private Vector<double>? Sensitivity(Trial at, int unknown, double seed)
    {
        if (sensitivities is null) return null;
        var seeds = new double[at.Values.Length];
        seeds[unknown] = seed;
        sensitivityRuns++;
        if (sensitivities.Predict(at.Values, seeds) is { } changes) return Weighted(changes) / seed;
        GiveUpSensitivities($"the sensitivities could not be integrated: {sensitivities.Failure!.Reason}");
        return null;
    }

    /// <summary>
    /// Central where it can be; one-sided, and still of second order, at a bound or at the edge of what runs.
    /// </summary>
    private Vector<double> Difference(Trial at, int unknown, double step)
    {
        var (_, min, max) = plan.Unknowns[unknown];
        step = Math.Min(step, (max - min) / 4);
        Vector<double>? Moved(double steps)
        {
            double[] values = [.. at.Values];
            values[unknown] += steps * step;
            bool isInBounds = values[unknown] >= min && values[unknown] <= max;
            if (!isInBounds || Predictor.Predict(values) is not { } moved) return null;

            // Predictions, not residuals: where the model is far under the data, its change would be lost in their
            // round-off.
            return Weighted(moved) - Weighted(at.Predictions);
        }

        Vector<double>? ahead = Moved(1);
        Vector<double>? behind = Moved(-1);
        if (ahead is not null && behind is not null) return (ahead - behind) / (2 * step);
        if ((ahead ?? behind) is not { } near) return Vector<double>.Build.Dense(measured.Length);
        double side = ahead is null ? -1 : 1;
        return (Moved(2 * side) is { } far ? 2 * near - far / 2 : near) / (side * step);
    }
}
