using Flowsheet.Running;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Running;
using static System.FormattableString;

namespace Flowsheet.Studies.Fits;

/// <summary>The model cannot be run from the file's values, so the fit cannot begin.</summary>
internal sealed class FitException(string message) : Exception(message);

/// <summary>Descends from the file's values, and from others if that ends somewhere doubtful.</summary>
internal sealed class Fitter(FitPlan plan, Action<string>? log = null, CancellationToken cancellation = default)
{
    private const int MostRounds = 3, StartsInRound = 3, SamplesPerUnknown = 30, CurveRows = 400;

    /// <summary>A fit that leaves more than this part of the data's variation unexplained may be a local minimum.</summary>
    private const double Suspect = 0.05, Poor = 0.5;

    /// <summary>How far samples reach on either side, in turn: a rate may be wrong by decades, an absolute temperature only by a little.</summary>
    private static readonly double[] Decades = [3, 0.5, 0.05];

    private readonly Objective objective = new(plan, cancellation);
    private int iterations;
    private int starts;

    /// <exception cref="FlowsheetException">The file's values give no valid start.</exception>
    /// <exception cref="FitException">The run from the file's values fails.</exception>
    /// <exception cref="OperationCanceledException">It was interrupted.</exception>
    public FitResult Run()
    {
        Trial first = objective.Try([.. plan.Unknowns.Select(unknown => Math.Clamp(unknown.Knob.Value, unknown.Min, unknown.Max))]) ?? throw CannotStart();
        objective.LimitSteps();
        Descent best = Descend(first);
        for (int round = 0; round < MostRounds && IsDoubtful(best); round++)
        {
            Descent before = best;
            foreach (Trial start in Candidates(best.Best, first, round).Select(objective.Try).OfType<Trial>()
                .Where(trial => Math.Abs(trial.SumOfSquares - before.Best.SumOfSquares) > Margin(before.Best)).OrderBy(trial => trial.SumOfSquares)
                .Take(StartsInRound))
            {
                if (Descend(start) is var other && other.Best.SumOfSquares < best.Best.SumOfSquares - Margin(best.Best)) best = other;
                if (!IsDoubtful(best)) break;
            }

            if (best == before) break;
        }

        return Result(best);
    }

    private Exception CannotStart()
    {
        Failure failure = objective.Predictor.Failure ?? new Failure("the sum of squares is too large to be a number", null);
        if (failure.BlamesInput) return plan.Model.Fault(failure);
        string moment = new Recorder(plan.Model, new RunOptions()).Moment(objective.Predictor.Reached);
        return new FitException($"{Runner.Describe(failure, moment)} A fit must start from values that run through all the data.");
    }

    private double Margin(Trial best) => 1e-6 * best.SumOfSquares + 10 * objective.Noise(best);

    private Descent Descend(Trial start)
    {
        void Tell(string label, Trial at) => log?.Invoke(Invariant($"{label}: sum of squares {at.SumOfSquares:g10} at ")
            + string.Join(", ", plan.Unknowns.Select((unknown, i) => Invariant($"{unknown.Knob.Name} = {unknown.Knob.Shown(at.Values[i]):g8}"))));
        Tell($"start {++starts}", start);
        Descent descent = new Descent(objective, start).Run(state => Tell($"iteration {state.Iterations}", state.Best));
        iterations += descent.Iterations;
        return descent;
    }

    private bool IsExact(Trial fit) => fit.Residuals.L2Norm() <= 1e-6 * objective.Size(fit);

    private bool IsDoubtful(Descent fit) =>
        !IsExact(fit.Best)
        && (!fit.HasConverged || fit.HasStalled || fit.Edges.Count > 0 || fit.Best.SumOfSquares > Suspect * Scatter()
            || new Uncertainty(objective, fit) is { Idle.Length: > 0 } or { Confounded.Length: > 0 });

    /// <summary>The sum of squares that each output's plain mean would leave.</summary>
    private double Scatter() => plan.Data.Series.Sum(series =>
    {
        double mean = series.Values.Zip(series.Factors, (value, factor) => value * factor * factor).Sum() / series.Factors.Sum(factor => factor * factor);
        return series.Values.Zip(series.Factors, (value, factor) => Math.Pow((value - mean) * factor, 2)).Sum();
    });

    /// <summary>Each unknown moved alone by powers of ten, from the best point and from the file's; then a Latin hypercube of them all.</summary>
    private IEnumerable<double[]> Candidates(Trial best, Trial first, int round)
    {
        double Size(int i) => first.Values[i] != 0 ? first.Values[i] : plan.Unknowns[i].Knob.Unit.Factor;
        foreach (double[] centre in round == 0 ? new[] { best.Values, first.Values } : [best.Values])
        {
            for (int i = 0; i < centre.Length; i++)
            {
                foreach (double power in (double[])[-6, -4, -3, -2, -1, -0.3, 0.3, 1, 2, 3, 4, 6])
                {
                    double[] moved = [.. centre];
                    moved[i] = (centre[i] != 0 ? centre[i] : Size(i)) * Math.Pow(10, power);
                    if (moved[i] > plan.Unknowns[i].Min && moved[i] < plan.Unknowns[i].Max) yield return moved;
                }
            }
        }

        int count = SamplesPerUnknown * plan.Unknowns.Count;
        List<double[]> draws = plan.Unknowns.ConvertAll(unknown => Hypercube.Column(count, (ulong)round, unknown.Knob.Name));
        for (int sample = 0; sample < count; sample++)
        {
            yield return [.. plan.Unknowns.Select((unknown, i) => double.IsFinite(unknown.Max - unknown.Min) && sample % 2 == 0
                ? unknown.Min + draws[i][sample] * (unknown.Max - unknown.Min)
                : Math.Clamp(Size(i) * Math.Pow(10, Decades[sample % Decades.Length] * (2 * draws[i][sample] - 1)), unknown.Min, unknown.Max))];
        }
    }

    private FitResult Result(Descent fit)
    {
        var uncertainty = new Uncertainty(objective, fit);
        double[] values = fit.Best.Values;
        RunSettings settings = objective.Predictor.Settings(values);
        settings = settings with { Rows = new RowTimes(settings.Start, settings.End, (settings.End - settings.Start) / CurveRows) };
        RunResult run = new Runner(plan.Model).Run(settings, new RunOptions { Cancellation = cancellation });
        cancellation.ThrowIfCancellationRequested();

        Estimate[] estimates = [.. plan.Unknowns.Select((unknown, i) => new Estimate(
            unknown.Knob.Name, unknown.Knob.Unit.Text, unknown.Knob.Shown(unknown.Knob.Value), unknown.Knob.Shown(values[i]),
            uncertainty.StandardErrors[i] / unknown.Knob.Unit.Factor, values[i] == unknown.Min ? "min" : values[i] == unknown.Max ? "max" : null))];
        List<string> warnings = [.. run.Warnings, .. uncertainty.Warnings()];
        for (int i = 0; i < estimates.Length; i++)
        {
            var (name, _, _, _, error, bound) = estimates[i];
            if (bound is not null) warnings.Add($"{name} lies on its '{bound}', which holds it back, so the standard errors are only a guide.");
            else if (fit.Edges.TryGetValue(i, out string? reason))
                warnings.Add($"{name} is held back, because just beyond its estimate the model cannot be run: {reason}.");
            else if (uncertainty.StandardErrors[i] > Math.Abs(values[i]) && !IsExact(fit.Best))
                warnings.Add(Invariant($"The data say little about {name}: its standard error, {error:g3}, is larger than its value."));
        }

        if (!IsExact(fit.Best) && fit.HasStalled)
            warnings.Add("The search stalled at a jump in the model's response, so a better fit may lie beyond it. Leave out outputs that switch on and off.");
        if (!IsExact(fit.Best) && fit.Best.SumOfSquares > Poor * Scatter())
            warnings.Add("The fitted model explains under half of the variation in the data. Look at the residuals: the model may lack something, or need a closer start.");
        if (plan.Model.Settings().Method is var method && Steppers.TakesFixedStep(method))
            warnings.Add($"A fit needs tight error control, so it integrated with 'auto', not '{method}'.");
        return new FitResult(estimates, [.. Fitted(fit.Best, run)], fit.Best.SumOfSquares, uncertainty, run)
        {
            HasConverged = fit.HasConverged,
            Iterations = iterations,
            Runs = objective.Runs,
            Starts = starts,
            WhyDifferences = objective.WhyDifferences,
            Warnings = warnings,
        };
    }

    private IEnumerable<FittedSeries> Fitted(Trial best, RunResult run)
    {
        int offset = 0;
        foreach (var (output, rows, measured, factors) in plan.Data.Series)
        {
            double[] times = Array.ConvertAll(rows, row => Knob.Tidy(plan.Model.Simulation.TimeUnit.FromSi(plan.Data.Times[row])));
            Output curve = run.Outputs[output];
            yield return new FittedSeries(curve.Name, curve.Unit, times, measured, best.Predictions[offset..(offset += rows.Length)],
                Array.ConvertAll(factors, factor => factor * factor), curve.Values);
        }
    }
}
