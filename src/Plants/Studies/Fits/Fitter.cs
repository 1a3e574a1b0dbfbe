using Flowsheet.Running;
using Flowsheet.Solver.Running;
using static System.FormattableString;

namespace Flowsheet.Studies.Fits;

/// <summary>Descends from the file's values, and from others if that ends somewhere doubtful.</summary>
internal sealed class Fitter(FitPlan plan, FitOptions options)
{
    private const int MaxRounds = 3;
    private const int StartsInRound = 3;
    private const int SamplesPerUnknown = 30;

    /// <summary>
    /// A fit that leaves more than this part of the data's variation unexplained may be a local minimum.
    /// </summary>
    private const double SuspectFraction = 0.05;

    // Two sums of squares are the same if they differ by less than this fraction, and this many times their noise.
    private const double SameSumOfSquares = 1e-6;
    private const double NoiseFactor = 10;

    /// <summary>The powers of ten by which each unknown is moved alone.</summary>
    private static readonly double[] SingleMoves = [-6, -4, -3, -2, -1, -0.3, 0.3, 1, 2, 3, 4, 6];

    /// <summary>
    /// How far samples reach, in turn: a rate may be wrong by decades, an absolute temperature only by a little.
    /// </summary>
    private static readonly double[] SampledDecades = [3, 0.5, 0.05];

    private readonly Objective objective = new(plan, options.Cancellation);
    private int iterations;
    private int starts;

    /// <exception cref="FlowsheetException">The file's values give no valid start.</exception>
    /// <exception cref="OperationCanceledException">It was interrupted.</exception>
    public FitResult Run()
    {
        double[] fileValues = [.. plan.Unknowns.Select(unknown => unknown.Clamp(unknown.Parameter.Value))];
        if (objective.Try(fileValues) is not { } first) return CannotStart();

        objective.LimitSteps();
        Descent best = Descend(first);
        for (int round = 0; round < MaxRounds && IsDoubtful(best); round++)
        {
            Descent better = Restart(best, fileValues, round);
            if (better == best) break;
            best = better;
        }

        return new FitSummary(plan, objective, best).ToResult(iterations, starts, options.Cancellation);
    }

    private FitResult CannotStart()
    {
        Failure failure = objective.Predictor.Failure
            ?? new Failure("the sum of squares is too large to be a number", null);
        if (failure.BlamesInput) throw plan.Model.Fault(failure);

        string stop = plan.Model.DescribeStop(failure, objective.Predictor.Reached);
        return new FitResult
        {
            Status = RunStatus.Failed,
            Problem = $"{stop} A fit must start from values that run through all the data.",
            Warnings = plan.Model.Warnings,
            Runs = objective.Runs,
        };
    }

    /// <summary>Descends from the best few of many other points, and gives the best fit so far.</summary>
    private Descent Restart(Descent best, double[] fileValues, int round)
    {
        Trial before = best.Best;
        IEnumerable<double[]> points = MovedAlone(before.Values, fileValues);
        if (round == 0) points = points.Concat(MovedAlone(fileValues, fileValues));

        // A point with the same sum of squares is on the same plateau.
        IEnumerable<Trial> promising = points.Concat(Samples(fileValues, round))
            .Select(objective.Try)
            .OfType<Trial>()
            .Where(trial => Math.Abs(trial.SumOfSquares - before.SumOfSquares) > Resolution(before))
            .OrderBy(trial => trial.SumOfSquares)
            .Take(StartsInRound);

        foreach (Trial start in promising)
        {
            Descent other = Descend(start);
            if (other.Best.SumOfSquares < best.Best.SumOfSquares - Resolution(best.Best)) best = other;
            if (!IsDoubtful(best)) break;
        }

        return best;
    }

    /// <summary>The least difference in the sum of squares that counts.</summary>
    private double Resolution(Trial at) => SameSumOfSquares * at.SumOfSquares + NoiseFactor * objective.Noise(at);

    private Descent Descend(Trial start)
    {
        starts++;
        Log($"start {starts}", start);
        Descent descent = new Descent(objective, start).Run(state => Log($"iteration {state.Iterations}", state.Best));
        iterations += descent.Iterations;
        return descent;
    }

    private void Log(string label, Trial at)
    {
        if (options.Log is not { } log) return;
        var values = plan.Unknowns.Select(
            (unknown, i) => Invariant($"{unknown.Name} = {unknown.Parameter.Reported(at.Values[i]):g8}"));
        log(Invariant($"{label}: sum of squares {at.SumOfSquares:g10} at {string.Join(", ", values)}"));
    }

    private bool IsDoubtful(Descent fit)
    {
        if (fit.IsExact) return false;
        if (!fit.HasConverged || fit.HasStalled || fit.Edges.Count > 0) return true;
        if (fit.Best.SumOfSquares > SuspectFraction * plan.Data.Variation) return true;
        return !new Uncertainty(objective, fit).IsIdentifiable;
    }

    /// <summary>The file's value of an unknown, or one of its units if that is 0.</summary>
    private double Magnitude(double[] fileValues, int i) =>
        fileValues[i] != 0 ? fileValues[i] : plan.Unknowns[i].Parameter.Unit.Factor;

    private IEnumerable<double[]> MovedAlone(double[] centre, double[] fileValues)
    {
        for (int i = 0; i < centre.Length; i++)
        {
            double from = centre[i] != 0 ? centre[i] : Magnitude(fileValues, i);
            foreach (double power in SingleMoves)
            {
                double[] moved = [.. centre];
                moved[i] = from * Math.Pow(10, power);
                if (moved[i] > plan.Unknowns[i].Min && moved[i] < plan.Unknowns[i].Max) yield return moved;
            }
        }
    }

    /// <summary>
    /// A Latin hypercube around the file's values. Every second sample of a bounded unknown is spread between its
    /// bounds.
    /// </summary>
    private IEnumerable<double[]> Samples(double[] fileValues, int round)
    {
        int count = SamplesPerUnknown * plan.Unknowns.Count;
        List<double[]> draws = plan.Unknowns.ConvertAll(unknown => Hypercube.Column(count, (ulong)round, unknown.Name));
        double Value(int sample, int i)
        {
            Unknown unknown = plan.Unknowns[i];
            double width = unknown.Max - unknown.Min;
            if (double.IsFinite(width) && sample % 2 == 0) return unknown.Min + draws[i][sample] * width;

            double decades = SampledDecades[sample % SampledDecades.Length] * (2 * draws[i][sample] - 1);
            return unknown.Clamp(Magnitude(fileValues, i) * Math.Pow(10, decades));
        }

        for (int sample = 0; sample < count; sample++) yield return [.. plan.Unknowns.Select((_, i) => Value(sample, i))];
    }
}
