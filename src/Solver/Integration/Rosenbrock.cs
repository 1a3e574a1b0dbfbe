using Flowsheet.Solver.Integration.Tables;

namespace Flowsheet.Solver.Integration;

/// <summary>Runs <see cref="Rodas5P"/>: one Jacobian and one factorisation a step, and no iteration.</summary>
internal sealed unsafe class Rosenbrock : OneStepMethod
{
    private const int Count = Rodas5P.Count;

    // A step is rough if, this many error estimates from its start, the rates miss their tangent by this fraction.
    private const double RoughReach = 8;
    private const double RoughFraction = 0.05;

    /// <summary>A step whose error is smaller is not held back by chatter.</summary>
    private const double LeastRoughError = 0.01;

    private readonly IterationMatrix matrix;
    private readonly ChatterWatch chatter = new();

    // A vector for each stage.
    private readonly double* rates;
    private readonly double* stages;

    /// <summary>Two vectors: the right sides of the last two stages.</summary>
    private readonly double* residuals;

    private readonly double* point;
    private readonly double* change;
    private readonly double* defect;
    private readonly double* endRates;

    // Weights for each stage: at a point being interpolated, at the end, and in the middle.
    private readonly double[] denseWeights = new double[Count];
    private readonly double[] denseRateWeights = new double[Count];
    private readonly double[] endRateWeights = new double[Count];
    private readonly double[] middleWeights = new double[Count];
    private readonly double[] middleSlopeWeights = new double[Count];

    /// <summary>A step has been accepted since the rates and the Jacobian at the start were taken.</summary>
    private bool hasMoved;

    private bool hasEndRates;
    private bool isLinearized;

    public Rosenbrock(IOdeSystem system, WorkCount work, IterationMatrix matrix)
        : base("rosenbrock", system, work, system.Pattern.Auxiliaries)
    {
        this.matrix = matrix;
        rates = Vectors.Allocate(Count);
        stages = Vectors.Allocate(Count);
        point = Vectors.Allocate();
        change = Vectors.Allocate();
        defect = Vectors.Allocate();
        endRates = Vectors.Allocate();
        residuals = Vectors.Allocate(2);
        FindRateWeights(Rodas5P.Solution, endRateWeights);
        FindWeights(0.5, middleWeights);
        for (int j = 0; j < Count; j++)
            middleSlopeWeights[j] = Rodas5P.Solution[j] + ((Rodas5P.Dense[1][j] + Rodas5P.Dense[2][j]) / 4);
    }

    public override bool IsSettling => chatter.IsBusy;

    protected override int ErrorOrder => 5;

    protected override double* StartRates => rates;

    /// <summary>It is also the error estimate.</summary>
    private double* LastStage => stages + (Count - 1) * Vectors.Stride;

    public override void Reset()
    {
        base.Reset();
        matrix.Reset();
        chatter.Reset();
    }

    protected override bool Begin()
    {
        hasMoved = isLinearized = false;
        return base.Begin();
    }

    protected override double Attempt(double h, double end)
    {
        if (!Prepare()) return NoValue;
        Cost += matrix.FactorCost + ((Count + 1) * (matrix.SolveCost + (2 * States)));
        if (!matrix.Factor(Rodas5P.Gamma * h)) return NotConverged;

        if (!FindStages(h, end)) return NoValue;

        Vectors.Copy(LastStage, Error, States);
        Vectors.Combine(change, null, 1, Rodas5P.Solution, stages, States);
        Vectors.Advance(Other, Current, change, States);
        Weigh(Other);
        double error = Norm(Error);
        if (IsFixed || !(error <= 1)) return error;

        // The last two stages are both at the end of the step, and act as two iterations of Newton's method.
        double* lastRates = rates + (Count - 1) * Vectors.Stride;
        if (IsHeldBack(end, Rodas5P.Gamma * h, point, lastRates, residuals, residuals + Vectors.Stride)) return NotConverged;
        if (chatter.WantsLook) chatter.Report(IsRough(h, error), h);
        return Math.Max(error, InterpolationError(h));
    }

    protected override bool Complete(double h, double end, bool atLimit)
    {
        FindChangeOfTotals(change + States, h, endRateWeights);
        matrix.Refine(change, Rodas5P.Gamma * h, Weights);
        if (!Vectors.Advance(Other, Current, change, Width)) return false;

        // A limit is usually followed by a restart, which would waste the evaluation.
        hasEndRates = !atLimit;
        hasMoved = atLimit || (Evaluate(end, Other, endRates) && IsFinite(endRates));
        return hasMoved;
    }

    protected override double StepAfterSuccess(double h, double error, int failures) =>
        chatter.Limit(base.StepAfterSuccess(h, error, failures), h);

    protected override void DenseOutput(double fraction, double* solution, int length)
    {
        FindWeights(fraction, denseWeights);
        Vectors.Combine(solution, length == States ? Other : null, 1, denseWeights, stages, States);
        if (length == States) return;
        FindRateWeights(denseWeights, denseRateWeights);
        FindChangeOfTotals(solution + States, LastStep, denseRateWeights);
        matrix.Refine(solution, Rodas5P.Gamma * LastStep, Weights);
        Vectors.Add(solution, solution, 1, Other, Width);
    }

    /// <summary>The weights of the stages at a fraction x of the step.</summary>
    private static void FindWeights(double x, double[] weights)
    {
        double[][] dense = Rodas5P.Dense;
        for (int j = 0; j < Count; j++)
        {
            double bulge = dense[0][j] + x * (dense[1][j] + x * dense[2][j]);
            weights[j] = x * (Rodas5P.Solution[j] + (1 - x) * bulge);
        }
    }

    /// <summary>Turns weights of the stages into weights of their linearised rates: w (I / Gamma - Coupling)^-1.</summary>
    private static void FindRateWeights(double[] weights, double[] rateWeights)
    {
        for (int j = Count - 1; j >= 0; j--)
        {
            double sum = weights[j];
            for (int i = j + 1; i < Count; i++) sum += rateWeights[i] * Rodas5P.Coupling[i][j];
            rateWeights[j] = Rodas5P.Gamma * sum;
        }
    }

    /// <summary>False if the model has no value at one of them.</summary>
    private bool FindStages(double h, double end)
    {
        int stride = Vectors.Stride;
        for (int i = 0; i < Count; i++)
        {
            double* stageRates = rates + i * stride;
            if (i > 0)
            {
                double time = Rodas5P.Nodes[i] == 1 ? end : Time + Rodas5P.Nodes[i] * h;
                Vectors.Combine(point, Current, 1, Rodas5P.Stages[i], stages, States);
                if (!Evaluate(time, point, stageRates)) return false;
            }

            double* stage = stages + i * stride;
            Vectors.Combine(stage, stageRates, 1 / h, Rodas5P.Coupling[i], stages, States);
            if (i >= Count - 2) Vectors.Copy(stage, residuals + (i - Count + 2) * stride, States);
            matrix.Solve(stage, Rodas5P.TimeWeights[i] * h);
        }

        return true;
    }

    /// <summary>
    /// h sum b_i (F_i + F_y k_i + TimeWeights_i h F_t), which takes one product with the Jacobian, not eight.
    /// </summary>
    private void FindChangeOfTotals(double* totals, double h, double[] rateWeights)
    {
        double time = 0;
        for (int j = 0; j < Count; j++) time += rateWeights[j] * Rodas5P.TimeWeights[j];
        Vectors.Combine(totals, null, h, rateWeights, rates + States, Width - States);
        Vectors.Combine(point, null, 1, rateWeights, stages, matrix.Size);
        matrix.AddChangeOfTotals(totals, h, point, time * h);
    }

    /// <summary>Takes the rates and the Jacobian at the start of the step, unless an earlier attempt has.</summary>
    private bool Prepare()
    {
        if (hasMoved)
        {
            if (hasEndRates) Vectors.Copy(endRates, rates, Width);
            else if (!Evaluate(Time, Current, rates)) return false;
            hasMoved = isLinearized = false;
        }

        if (isLinearized) return true;
        Cost += JacobianCost;
        return isLinearized = matrix.Linearize(Time, Current);
    }

    /// <summary>Whether the rates are far from linear within a few times the error, which a smooth system never is.</summary>
    private bool IsRough(double h, double error)
    {
        if (error < LeastRoughError) return false;

        // f(y + RoughReach k) - f(y) - RoughReach J k, where J k is known from the equation that gave k.
        double* k = LastStage;
        Vectors.Add(point, Current, RoughReach, k, States);
        if (!Evaluate(Time, point, defect)) return false;
        Vectors.Add(defect, defect, -1, rates, States);
        Vectors.Combine(defect, defect, RoughReach, [0, 1], residuals, States);
        Vectors.Add(defect, defect, -RoughReach / (Rodas5P.Gamma * h), k, States);
        matrix.Solve(defect);
        return Norm(defect) > RoughFraction * RoughReach * error;
    }

    /// <summary>
    /// A very stiff state is exact at the end of any step, however long, so the embedded estimate cannot see that the
    /// interpolant is off. Its defect in the middle can: one Newton correction turns that into the error of such a state.
    /// </summary>
    private double InterpolationError(double h)
    {
        Vectors.Combine(point, Current, 1, middleWeights, stages, States);
        if (!Evaluate(Time + (h / 2), point, defect)) return NoValue;
        Vectors.Combine(defect, defect, -1 / h, middleSlopeWeights, stages, States);
        matrix.Solve(defect);
        double error = Norm(defect);
        if (error > Norm(Error)) Vectors.Copy(defect, Error, States);
        return error;
    }
}
