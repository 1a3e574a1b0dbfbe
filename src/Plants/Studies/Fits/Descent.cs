using MathNet.Numerics.LinearAlgebra;

namespace Flowsheet.Studies.Fits;

/// <summary>
/// Levenberg-Marquardt with a trust region and bounds, from one starting point. Steps are measured against each
/// parameter's own size, not against its effect: a parameter with little effect would otherwise be sent far off, to
/// where it has none.
/// </summary>
internal sealed class Descent
{
    private const int MaxIterations = 400;

    // The trust region, in units of each parameter's scale. A step under the least is convergence.
    private const double MinRadius = 1e-9;
    private const double MaxRadius = 10;

    // The reduction of the sum of squares that a step achieved, over that predicted: to be taken, and to change the
    // radius.
    private const double AcceptedRatio = 1e-4;
    private const double PoorRatio = 0.25;
    private const double GoodRatio = 0.7;

    /// <summary>
    /// A first step towards a bound goes only this far, since a rate or a size of exactly zero hides the others'
    /// effects.
    /// </summary>
    private const double FractionToBound = 0.9;

    /// <summary>
    /// A scaled step under this is short: it is the same as a sum and as a ratio, and if it cannot be run, the edge is
    /// here.
    /// </summary>
    private const double ShortStep = 1e-3;

    /// <summary>Residuals under this fraction of the data are no more than the data's own rounding.</summary>
    private const double ExactBesideData = 1e-6;

    /// <summary>Residuals under this fraction of the parameters' effects are the error of the integration.</summary>
    private const double ExactBesideEffects = 1e-8;

    private readonly Objective objective;
    private readonly double[] start;
    private readonly double[] scales;
    private readonly bool[] hasNearedBound;
    private double radius = 1;
    private bool predictsLargeReduction;
    private double lastPolishLength = double.PositiveInfinity;

    public Descent(Objective objective, Trial from)
    {
        this.objective = objective;
        Best = from;
        start = from.Values;
        scales = [.. objective.Unknowns.Select(FirstScale)];
        Reach = [.. scales];
        hasNearedBound = new bool[scales.Length];
        Linearise();
    }

    public Trial Best { get; private set; }

    /// <summary>At <see cref="Best"/>.</summary>
    public Matrix<double> Jacobian { get; private set; } = null!;

    /// <summary>
    /// For each unknown its size, or less if less would change the model as much as the data are large.
    /// </summary>
    public double[] Reach { get; }

    /// <summary>The unknowns that would go further if the model could be run there, and why it cannot.</summary>
    public Dictionary<int, string> Edges { get; } = [];

    public int Iterations { get; private set; }

    public bool HasConverged { get; private set; }

    /// <summary>
    /// No step helped, though the derivatives predict much: the sum of squares jumps or has a corner here.
    /// </summary>
    public bool HasStalled => HasConverged && predictsLargeReduction && Edges.Count == 0;

    /// <summary>
    /// Nothing is left to fit. An output that is itself a residual has data of 0, which give no size to judge that by,
    /// so the misfit is also compared with the terms that cancel in it: each parameter's value times its effect.
    /// </summary>
    public bool IsExact
    {
        get
        {
            double misfit = Best.Residuals.L2Norm();
            double effects = Jacobian.ColumnNorms(2).PointwiseMultiply(Vector<double>.Build.Dense(Best.Values)).L2Norm();
            if (misfit <= ExactBesideData * objective.DataSize) return true;
            return objective.DataSize <= ExactBesideData * effects && misfit <= ExactBesideEffects * effects;
        }
    }

    public Descent Run(Action<Descent>? onIteration = null)
    {
        ConfirmDerivatives();
        while (Iterations < MaxIterations && !HasConverged)
        {
            if (TakeStep())
            {
                Iterations++;
                onIteration?.Invoke(this);
            }
            else
            {
                HasConverged = ConfirmDerivatives();
            }
        }

        return this;
    }

    private double FirstScale(Unknown unknown, int i) =>
        start[i] != 0 ? Math.Abs(start[i]) : Math.Min(unknown.Max - unknown.Min, unknown.Parameter.Unit.Factor);

    /// <summary>False if they were wrong, and have been replaced.</summary>
    private bool ConfirmDerivatives()
    {
        if (objective.Confirm(Best, Jacobian, Reach)) return true;
        radius = 1;
        lastPolishLength = double.PositiveInfinity;
        Linearise();
        return false;
    }

    private void Linearise()
    {
        Jacobian = objective.Jacobian(Best, Reach);
        Vector<double> effects = Jacobian.ColumnNorms(2);
        for (int i = 0; i < scales.Length; i++)
        {
            // The change that would move the model by as much as the data are large.
            double decisiveChange = objective.Size(Best) / effects[i];
            if (effects[i] > 0)
            {
                // A parameter near zero has no size of its own, so its effect gives it one, and it can change sign.
                double ceiling = start[i] == 0 ? 1e6 * scales[i] : Math.Abs(start[i]);
                scales[i] = Math.Max(Math.Abs(Best.Values[i]), Math.Min(ceiling, 0.1 * decisiveChange));
            }
            else if (Best.Values[i] != 0)
            {
                scales[i] = Math.Abs(Best.Values[i]);
            }

            Reach[i] = Math.Clamp(decisiveChange, ShortStep * scales[i], scales[i]);
        }
    }

    /// <summary>False if no step helps.</summary>
    private bool TakeStep()
    {
        var linear = new LinearLeastSquares(Jacobian * Matrix<double>.Build.DenseOfDiagonalArray(scales), Best.Residuals);
        double[] low = [.. objective.Unknowns.Select((unknown, i) => RoomTo(unknown.Min, i))];
        double[] high = [.. objective.Unknowns.Select((unknown, i) => RoomTo(unknown.Max, i))];
        double noise = objective.Noise(Best);
        predictsLargeReduction = PredictsLargeReduction(linear, low, high, noise);
        Edges.Clear();

        while (radius > MinRadius)
        {
            Vector<double> step = linear.Step(radius, low, high);
            double length = step.L2Norm();
            double predicted = linear.Reduction(step);

            // Near the optimum the sum of squares is too flat to judge a step, so full Gauss-Newton steps polish the
            // estimates.
            bool isPolish = predicted <= noise && length < 0.9 * radius;
            if (IsFutile(length, predicted, noise, isPolish)) return false;

            if (predicted > 0)
            {
                Trial? trial = TryStep(step);
                if (trial is null && ShortenRangesThatFail(step, low, high)) continue;
                if (trial is not null && TryAccept(trial, step, predicted, noise, isPolish)) return true;
                if (isPolish) return false;
            }

            radius = Math.Min(radius, length) / 3;
        }

        return false;
    }

    /// <summary>
    /// Whether a step of a tenth of each scale should take 5 % off the sum of squares, well clear of its noise.
    /// </summary>
    private bool PredictsLargeReduction(LinearLeastSquares linear, double[] low, double[] high, double noise) =>
        linear.Reduction(linear.Step(0.1, low, high)) > 0.05 * Best.SumOfSquares + 100 * noise;

    private bool IsFutile(double length, double predicted, double noise, bool isPolish)
    {
        if (length <= MinRadius) return true;

        // A long step that predicts nothing would only follow the noise in the derivative of a parameter that has no
        // effect.
        bool predictsNothing = predicted > 0 && predicted <= 1e-3 * noise;
        if (predictsNothing && (length > 0.01 || !isPolish)) return true;

        bool hasStoppedShrinking = length >= 0.95 * lastPolishLength;
        return isPolish && predicted >= 0 && hasStoppedShrinking;
    }

    private bool TryAccept(Trial trial, Vector<double> step, double predicted, double noise, bool isPolish)
    {
        double ratio = (Best.SumOfSquares - trial.SumOfSquares) / predicted;
        bool isHarmlessPolish = isPolish && trial.SumOfSquares <= Best.SumOfSquares + noise;
        if (!(ratio > AcceptedRatio || isHarmlessPolish)) return false;

        double length = step.L2Norm();
        if (!isPolish && ratio < PoorRatio) radius = length / 2;
        if (!isPolish && ratio > GoodRatio) radius = Math.Min(Math.Max(radius, 2 * length), MaxRadius);
        for (int i = 0; i < step.Count; i++) hasNearedBound[i] = MeetsBound(i, step[i]);
        lastPolishLength = isPolish ? length : double.PositiveInfinity;
        Best = trial;
        Linearise();
        return true;
    }

    /// <summary>The longest scaled step towards a bound.</summary>
    private double RoomTo(double bound, int i) =>
        (bound - Best.Values[i]) / scales[i] * (hasNearedBound[i] ? 1 : FractionToBound);

    private bool MeetsBound(int i, double step) =>
        step == RoomTo(objective.Unknowns[i].Min, i) || step == RoomTo(objective.Unknowns[i].Max, i);

    /// <summary>
    /// After a step that cannot be run, shortens the range of each unknown that spoils it alone, so that the others can
    /// still move.
    /// </summary>
    private bool ShortenRangesThatFail(Vector<double> step, double[] low, double[] high)
    {
        bool found = false;
        for (int i = 0; i < step.Count; i++)
        {
            double[] moved = [.. Best.Values];
            moved[i] = objective.Unknowns[i].Clamp(moved[i] + step[i] * scales[i]);
            if (step[i] == 0 || objective.Try(moved) is not null) continue;

            bool isAtEdge = Math.Abs(step[i]) < ShortStep;
            double[] side = step[i] < 0 ? low : high;
            side[i] = isAtEdge ? 0 : step[i] / 4;
            if (isAtEdge) Edges[i] = objective.Predictor.Failure?.Reason ?? "its results are too large";
            found = true;
        }

        return found;
    }

    /// <summary>
    /// A long step is tried as a ratio too, which follows the curved valley that a product or an Arrhenius law makes.
    /// </summary>
    private Trial? TryStep(Vector<double> step)
    {
        Trial? Try(bool asRatio) => objective.Try([.. step.Select((part, i) => Moved(i, part, asRatio))]);

        Trial? asSum = Try(asRatio: false);
        Trial? asRatio = step.L2Norm() > ShortStep ? Try(asRatio: true) : null;
        return asSum is null || asRatio?.SumOfSquares < asSum.SumOfSquares ? asRatio : asSum;
    }

    private double Moved(int i, double step, bool asRatio)
    {
        Unknown unknown = objective.Unknowns[i];
        double value = Best.Values[i];
        double change = step * scales[i];
        bool isItsOwnScale = Math.Abs(value) == scales[i];
        if (asRatio && isItsOwnScale) return unknown.Clamp(value + value * (Math.Exp(change / value) - 1));

        // Exactly, and not to within round-off.
        bool landsOnBound = hasNearedBound[i] && step != 0 && MeetsBound(i, step);
        if (landsOnBound) return step < 0 ? unknown.Min : unknown.Max;
        return unknown.Clamp(value + change);
    }
}
