namespace Flowsheet.Solver.Integration;

/// <summary>
/// Backward differentiation formulas of orders 1 to 5 with quasi-constant steps, after Shampine and Reichelt (1997).
/// Unlike there, every factorisation has a fresh Jacobian, which is cheap here, so that most steps need one iteration.
/// Errors and corrections are in units of the tolerance. c is the step over the formula's leading coefficient.
/// </summary>
internal sealed unsafe class Bdf : Stepper
{
    /// <summary>The error that steps aim at. It is low because the estimated error stays in the solution and adds up.</summary>
    private const double Aim = 0.12;

    /// <summary>An error at which the step is cut at once, before the order has had its run of equal steps.</summary>
    private const double NearRejection = 0.7;

    // A change of step costs a factorisation. It is made for this much growth, or else if the error is this high.
    private const double WorthwhileGrowth = 1.2;
    private const double UncomfortableError = 0.5;

    /// <summary>A step under this fraction of the spacing is taken along the history's polynomial.</summary>
    private const double Sliver = 0.01;

    /// <summary>Keeps the ratio of two errors finite where the states have none.</summary>
    private const double MostSeverity = 1e10;

    /// <summary>By order. Stretching the history multiplies its round-off by the ratio to the power of the order.</summary>
    private static readonly double[] MostGrowth = [100, 10, 5, 3, 2.5];

    private readonly BackwardDifferences history;
    private readonly IterationMatrix matrix;
    private readonly NewtonProgress newton = new();
    private readonly double* prediction;
    private readonly double* correction;
    private readonly double* update;
    private readonly double* rates;
    private readonly double* endRates;
    private readonly double* residual;
    private readonly double* scratch;
    private readonly double* totalWeights;

    private int order;
    private int nextOrder;
    private double spacing;

    /// <summary>How many steps have had this order and spacing.</summary>
    private int equalSteps;

    /// <summary>The error estimate of the last attempt, before the system added to it.</summary>
    private double ownError;

    /// <summary>What that would have been at the next order up.</summary>
    private double higherError;

    /// <summary>The part of a step that has been covered by sliding along the history since the last corrected step.</summary>
    private double slid;

    /// <summary>The c of the present factors, or 0 if there are none.</summary>
    private double factoredC;

    public Bdf(IOdeSystem system, WorkCount work, IterationMatrix matrix)
        : base("bdf", system, work, system.Pattern.Auxiliaries)
    {
        this.matrix = matrix;
        history = new BackwardDifferences(Vectors, Width);
        prediction = Vectors.Allocate();
        correction = Vectors.Allocate();
        update = Vectors.Allocate();
        rates = Vectors.Allocate();
        endRates = Vectors.Allocate();
        residual = Vectors.Allocate();
        scratch = Vectors.Allocate();
        totalWeights = Vectors.Allocate();
    }

    /// <summary>When Newton's iteration takes a new Jacobian.</summary>
    private enum Refresh
    {
        Never,
        AtPrediction,

        /// <summary>
        /// The last resort before a shorter step. A stiff flow can be far off at the prediction, even in sign, and with it
        /// the derivatives of all that it carries.
        /// </summary>
        AtEachIterate,
    }

    public override bool IsMultistep => true;

    protected override int ErrorOrder => 2;

    private double RefreshCost => JacobianCost + matrix.FactorCost;

    public override void Reset()
    {
        base.Reset();
        matrix.Reset();
    }

    protected override bool Begin()
    {
        if (!Evaluate(Time, Current, rates) || !IsFinite(rates)) return false;
        spacing = Proposed = FirstStep(rates);
        Vectors.Scale(history[1], spacing, rates, Width);
        order = nextOrder = 1;
        equalSteps = 0;
        slid = 0;
        factoredC = 0;
        newton.Restart(System.RelativeTolerance);
        return true;
    }

    protected override double EndOfStep(double h, double limit)
    {
        // After a step that a limit has cut short, the way back to the proposed one may take several.
        double resolvable = 1e-15 * Time;
        double longest = Math.Max(spacing * MostGrowth[nextOrder - 1], resolvable);
        return base.EndOfStep(Math.Min(h, longest), limit);
    }

    protected override double Attempt(double h, double end)
    {
        if (nextOrder != order)
        {
            order = nextOrder;
            equalSteps = 0;
        }

        // Shrinking the history to a sliver before a limit would wipe it out, and the polynomial is as good so near its end.
        if (slid + h / spacing < Sliver && h < 0.5 * Proposed) return Slide(h);

        slid = 0;
        double roundOffOfStep = Math.Min(4e-16 * end, 1e-6 * h);
        if (Math.Abs(h - spacing) > roundOffOfStep)
        {
            history.Rescale(h / spacing, order);
            spacing = h;
            equalSteps = 0;
        }

        double c = spacing / BackwardDifferences.Harmonic[order - 1];
        history.Predict(prediction, Current, order, States);
        Weigh(prediction);
        double spentOnOldFactors = newton.ExtraIterations * (EvaluationCost + matrix.SolveCost);
        bool refreshes = c != factoredC || spentOnOldFactors > RefreshCost;
        double failure = Correct(end, c, refreshes ? Refresh.AtPrediction : Refresh.Never);
        if (failure != 0 && !refreshes) failure = Correct(end, c, Refresh.AtPrediction);
        if (failure == NotConverged) failure = Correct(end, c, Refresh.AtEachIterate);
        if (failure != 0)
        {
            Vectors.Copy(update, Error, States);
            factoredC = 0;
            newton.NoteFailure();
            return failure;
        }

        Vectors.Scale(Error, 1.0 / (order + 1), correction, States);
        CorrectTotals();

        // What a total may be off by only grows, so an old weight is on the safe side.
        if (refreshes) System.WeighTotals(new Span<double>(totalWeights, Width - States));
        ownError = Math.Max(Norm(Error), NormOfTotals(correction) / (order + 1));
        return ownError;
    }

    protected override bool Complete(double h, double end, bool atLimit)
    {
        if (slid > 0)
        {
            history.Slide(scratch, h / spacing, order);
            return Vectors.Advance(Other, Current, scratch, Width);
        }

        equalSteps++;
        if (equalSteps > order && order < BackwardDifferences.HighestOrder)
        {
            Vectors.Add(scratch, correction, -1, history[order + 1], Width);
            higherError = NormOfAll(scratch) / (order + 2);
        }

        history.Append(correction, order);
        matrix.Refine(history[1], factoredC, Weights);
        Vectors.Advance(Other, Current, history[1], Width);
        Cost += 4 * Width;
        newton.NoteStep();
        return true;
    }

    protected override double StepAfterSuccess(double h, double error, int failures)
    {
        bool wasCutShort = spacing < 0.99 * Proposed;
        if (slid > 0 || (wasCutShort && error < Aim)) return Proposed;

        double same = Growth(error, order);
        if (equalSteps <= order) return error > NearRejection && equalSteps > 1 ? spacing * same : spacing;

        // What the system has added to the error is taken to hold at other orders too.
        double severity = error > ownError ? Math.Min(error / ownError, MostSeverity) : 1;
        double lower = order > 1 ? Growth(severity * NormOfAll(history[order]) / order, order - 1) : 0;
        double higher = order < BackwardDifferences.HighestOrder ? Growth(severity * higherError, order + 1) : 0;
        double best = Math.Max(same, Math.Max(lower, higher));
        if (best < WorthwhileGrowth && error < UncomfortableError) return spacing;

        if (best == same) nextOrder = order;
        else nextOrder = best == higher ? order + 1 : order - 1;
        return spacing * Math.Min(best, MostGrowth[nextOrder - 1]);
    }

    protected override double StepAfterFailure(double h, double error, int failures)
    {
        if (failures > 0 && order > 1) nextOrder = order - 1;
        return h * StepControl.Shrink(error / (2 * Aim), order + 1, failures);
    }

    protected override void DenseOutput(double fraction, double* solution, int length) =>
        history.Interpolate(solution, Current, (fraction - 1) * LastStep / spacing, order, length);

    private static double Growth(double error, int order) =>
        StepControl.Power(error / Aim + StepControl.LeastError, -1.0 / (order + 1));

    /// <summary>The totals obey the same formula, with the rates linearised exactly as in the states' last iteration.</summary>
    private void CorrectTotals()
    {
        double* totals = correction + States;
        Vectors.Scale(totals, factoredC, rates + States, Width - States);
        history.AddSlope(totals, totals, -factoredC / spacing, order, States, Width - States);
        matrix.AddChangeOfTotals(totals, factoredC, update);
    }

    private double NormOfTotals(double* values) => Vectors.Norm(values + States, totalWeights, Width - States);

    private double NormOfAll(double* values) => Math.Max(Norm(values), NormOfTotals(values));

    private double Slide(double h)
    {
        slid += h / spacing;
        new Span<double>(Error, States).Clear();
        history.Interpolate(Other, Current, h / spacing, order, States);
        return 0;
    }

    /// <summary>Newton's iteration from the prediction. Returns 0, or the error with which the attempt fails.</summary>
    private double Correct(double end, double c, Refresh refresh)
    {
        if (!Evaluate(end, prediction, rates)) return NoValue;
        if (refresh != Refresh.Never && Refactor(end, prediction, c) is not 0 and var failure) return failure;

        history.AddSlope(residual, rates, -1 / spacing, order, 0, States);
        for (int iteration = 0; iteration < NewtonProgress.MostIterations; iteration++)
        {
            Vectors.Copy(residual, update, States);
            matrix.Solve(update);
            Cost += matrix.SolveCost;
            Vectors.Add(correction, iteration == 0 ? null : correction, 1, update, States);
            Vectors.Add(Other, prediction, 1, correction, States);
            double updateSize = Norm(update);
            if (double.IsNaN(updateSize) || !Evaluate(end, Other, endRates)) return NoValue;

            double* newResidual = scratch;
            history.AddSlope(newResidual, endRates, -1 / spacing, order, 0, States);
            Vectors.Add(newResidual, newResidual, -1 / c, correction, States);
            double residualSize = c * Norm(newResidual);
            if (double.IsNaN(residualSize)) return NoValue;
            if (residualSize > 1 && IsHeldBack(end, c, Other, endRates, residual, newResidual)) return NotConverged;

            NewtonVerdict verdict = newton.Judge(iteration, updateSize, residualSize);
            if (verdict == NewtonVerdict.Converged) return 0;
            bool goesOn = refresh == Refresh.AtEachIterate ? Refactor(end, Other, c) == 0 : verdict == NewtonVerdict.GoOn;
            if (!goesOn) return NotConverged;
            Vectors.Copy(newResidual, residual, States);
            Vectors.Copy(endRates, rates, Width);
        }

        return NotConverged;
    }

    /// <summary>Returns 0, or the error with which the attempt fails.</summary>
    private double Refactor(double t, double* y, double c)
    {
        Cost += RefreshCost;
        factoredC = c;
        newton.NoteFreshFactors();
        if (!matrix.Linearize(t, y)) return NoValue;
        return matrix.Factor(c) ? 0 : NotConverged;
    }
}
