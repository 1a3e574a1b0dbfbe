using MathNet.Numerics.LinearAlgebra;

namespace Flowsheet.Studies.Fits;

/// <summary>
/// Levenberg-Marquardt with a trust region and bounds, from one starting point. Steps are measured against each parameter's
/// own size, not against its effect: a parameter with little effect would otherwise be sent far off, to where it has none.
/// </summary>
internal sealed class Descent
{
    private const int MostIterations = 400;
    private const double Settled = 1e-9, WidestRadius = 10, ShareOfTheWay = 0.9;

    private readonly Objective objective;
    private readonly double[] start;
    private readonly double[] scales;
    private readonly bool[] nearedBound;
    private double radius = 1;
    private bool promisesMuch;
    private double lastPolish = double.PositiveInfinity;

    public Descent(Objective objective, Trial from)
    {
        (this.objective, Best, start) = (objective, from, from.Values);
        scales = [.. objective.Unknowns.Select((unknown, i) => start[i] != 0 ? Math.Abs(start[i]) : Math.Min(unknown.Max - unknown.Min, unknown.Knob.Unit.Factor))];
        (Reach, nearedBound) = ([.. scales], new bool[scales.Length]);
        Linearise();
    }

    public Trial Best { get; private set; }

    /// <summary>At <see cref="Best"/>.</summary>
    public Matrix<double> Jacobian { get; private set; } = null!;

    /// <summary>For each unknown its size, or less if less would change the model as much as the data are large.</summary>
    public double[] Reach { get; }

    /// <summary>The unknowns that would go further if the model could be run there, and why it cannot.</summary>
    public Dictionary<int, string> Edges { get; } = [];

    public int Iterations { get; private set; }

    public bool HasConverged { get; private set; }

    /// <summary>No step helped, though the derivatives promise much: the sum of squares jumps or has a corner here.</summary>
    public bool HasStalled => HasConverged && promisesMuch && Edges.Count == 0;

    public Descent Run(Action<Descent>? onIteration = null)
    {
        Confirm();
        while (Iterations < MostIterations)
        {
            if (Advance())
            {
                Iterations++;
                onIteration?.Invoke(this);
            }
            else if (Confirm())
            {
                HasConverged = true;
                break;
            }
        }

        return this;
    }

    /// <summary>False if the derivatives were wrong, and have been replaced.</summary>
    private bool Confirm()
    {
        if (objective.Confirm(Best, Jacobian, Reach)) return true;
        (radius, lastPolish) = (1, double.PositiveInfinity);
        Linearise();
        return false;
    }

    private void Linearise()
    {
        Jacobian = objective.Jacobian(Best, Reach);
        Vector<double> effects = Jacobian.ColumnNorms(2);
        for (int i = 0; i < scales.Length; i++)
        {
            // A parameter near zero has no size of its own, so its effect gives it one, and it can change sign.
            double decisive = objective.Size(Best) / effects[i], floor = Math.Min(start[i] == 0 ? 1e6 * scales[i] : Math.Abs(start[i]), 0.1 * decisive);
            if (effects[i] > 0 || Best.Values[i] != 0) scales[i] = Math.Max(Math.Abs(Best.Values[i]), effects[i] > 0 ? floor : 0);
            Reach[i] = Math.Clamp(decisive, 1e-3 * scales[i], scales[i]);
        }
    }

    /// <summary>False if no step helps.</summary>
    private bool Advance()
    {
        var linear = new LinearFit(Jacobian * Matrix<double>.Build.DenseOfDiagonalArray(scales), Best.Residuals);
        double[] low = [.. objective.Unknowns.Select((unknown, i) => Room(i, unknown.Min))],
            high = [.. objective.Unknowns.Select((unknown, i) => Room(i, unknown.Max))];
        double noise = objective.Noise(Best);
        Edges.Clear();
        promisesMuch = linear.Gain(linear.Step(0.1, low, high)) > 0.05 * Best.SumOfSquares + 100 * noise;
        while (radius > Settled)
        {
            Vector<double> step = linear.Step(radius, low, high);
            double length = step.L2Norm(), gain = linear.Gain(step);
            if (length <= Settled) return false;
            bool isPolish = gain <= noise && length < 0.9 * radius;
            // A long step that promises nothing would only follow the noise in the derivative of a parameter that has no effect.
            if (gain > 0 && gain <= 1e-3 * noise && (length > 0.01 || !isPolish)) return false;
            // Near the optimum the sum of squares is too flat to judge a step, so Gauss-Newton steps go on while they shrink.
            if (isPolish && gain >= 0 && length >= 0.95 * lastPolish) return false;

            Trial? trial = gain > 0 ? Better(step) : null;
            if (trial is null && gain > 0 && Fence(step, low, high)) continue;
            double ratio = trial is null ? -1 : (Best.SumOfSquares - trial.SumOfSquares) / gain;
            if (trial is not null && (ratio > 1e-4 || (isPolish && trial.SumOfSquares <= Best.SumOfSquares + noise)))
            {
                if (!isPolish) radius = ratio < 0.25 ? length / 2 : ratio > 0.7 ? Math.Min(Math.Max(radius, 2 * length), WidestRadius) : radius;
                for (int i = 0; i < step.Count; i++) nearedBound[i] = MeetsBound(i, step[i]);
                (Best, lastPolish) = (trial, isPolish ? length : double.PositiveInfinity);
                Linearise();
                return true;
            }

            if (isPolish && gain > 0) return false;
            radius = Math.Min(radius, length) / 3;
        }

        return false;
    }

    /// <summary>A bound is reached only at the second attempt, since a rate or a size of exactly zero hides the other parameters' effects.</summary>
    private double Room(int i, double bound) => (bound - Best.Values[i]) / scales[i] * (nearedBound[i] ? 1 : ShareOfTheWay);

    private bool MeetsBound(int i, double step) => step == Room(i, objective.Unknowns[i].Min) || step == Room(i, objective.Unknowns[i].Max);

    /// <summary>After a step that cannot be run, shortens the range of each unknown that spoils it alone, so that the others can still move.</summary>
    private bool Fence(Vector<double> step, double[] low, double[] high)
    {
        bool found = false;
        for (int i = 0; i < step.Count; i++)
        {
            double[] moved = [.. Best.Values];
            moved[i] = Math.Clamp(moved[i] + step[i] * scales[i], objective.Unknowns[i].Min, objective.Unknowns[i].Max);
            if (step[i] == 0 || objective.Try(moved) is not null) continue;
            bool isAtEdge = Math.Abs(step[i]) < 1e-3;
            (step[i] < 0 ? low : high)[i] = isAtEdge ? 0 : step[i] / 4;
            if (isAtEdge) Edges[i] = objective.Predictor.Failure?.Reason ?? "its results are too large";
            found = true;
        }

        return found;
    }

    /// <summary>Tries a long step both as a sum and as a ratio. As a ratio it follows the curved valley that a product or an Arrhenius law makes.</summary>
    private Trial? Better(Vector<double> step)
    {
        Trial? Take(bool asRatio) => objective.Try([.. objective.Unknowns.Select((unknown, i) =>
        {
            double value = Best.Values[i], change = step[i] * scales[i];
            if (asRatio && Math.Abs(value) == scales[i]) change = value * (Math.Exp(change / value) - 1);
            else if (nearedBound[i] && step[i] != 0 && MeetsBound(i, step[i])) return step[i] < 0 ? unknown.Min : unknown.Max;
            return Math.Clamp(value + change, unknown.Min, unknown.Max);
        })]);

        Trial? added = Take(asRatio: false), scaled = step.L2Norm() > 1e-3 ? Take(asRatio: true) : null;
        return added is null || scaled?.SumOfSquares < added.SumOfSquares ? scaled : added;
    }
}
