using Flowsheet.Solver.Integration.Tables;

namespace Flowsheet.Solver.Integration;

/// <summary>Runs <see cref="Rodas5P"/>: one Jacobian and one factorisation a step, and no iteration.</summary>
internal sealed unsafe class Rosenbrock : OneStepMethod
{
    private const int Count = Rodas5P.Count;

    private readonly IterationMatrix _matrix;
    private readonly ChatterWatch _chatter = new();
    private readonly double* _rates, _stages, _point, _change, _defect, _endRates, _residuals;
    private readonly double[] _weights = new double[Count], _rateWeights = new double[Count];
    private readonly double[] _endRateWeights = new double[Count], _middle = new double[Count], _middleSlope = new double[Count];
    private bool _moved, _hasEndRates, _linearized;

    public Rosenbrock(IOdeSystem system, WorkCount work, IterationMatrix matrix)
        : base("rosenbrock", system, work, system.Pattern.Auxiliaries)
    {
        _matrix = matrix;
        _rates = Vectors.Allocate(Count);
        _stages = Vectors.Allocate(Count);
        _point = Vectors.Allocate();
        _change = Vectors.Allocate();
        _defect = Vectors.Allocate();
        _endRates = Vectors.Allocate();
        _residuals = Vectors.Allocate(2);
        FindRateWeights(Rodas5P.Solution, _endRateWeights);
        FindWeights(0.5, _middle);
        for (int j = 0; j < Count; j++)
            _middleSlope[j] = Rodas5P.Solution[j] + ((Rodas5P.Dense[1][j] + Rodas5P.Dense[2][j]) / 4);
    }

    public override bool IsSettling => _chatter.IsBusy;

    protected override int ErrorOrder => 5;

    protected override double* StartRates => _rates;

    public override void Reset()
    {
        base.Reset();
        _matrix.Reset();
        _chatter.Reset();
    }

    protected override bool Begin()
    {
        _moved = _linearized = false;
        return base.Begin();
    }

    protected override double Attempt(double h, double end)
    {
        if (!Prepare())
            return double.NaN;
        Cost += _matrix.FactorCost + ((Count + 1) * (_matrix.SolveCost + (2 * States)));
        if (!_matrix.Factor(Rodas5P.Gamma * h))
            return double.PositiveInfinity;

        int stride = Vectors.Stride;
        for (int i = 0; i < Count; i++)
        {
            double* rates = _rates + (i * stride), stage = _stages + (i * stride);
            if (i > 0)
            {
                Vectors.Combine(_point, Current, 1, Rodas5P.Stages[i], _stages, States);
                if (!Evaluate(Rodas5P.Nodes[i] == 1 ? end : Time + (Rodas5P.Nodes[i] * h), _point, rates))
                    return double.NaN;
            }

            Vectors.Combine(stage, rates, 1 / h, Rodas5P.Coupling[i], _stages, States);
            if (i >= Count - 2)
                Vectors.Copy(stage, _residuals + ((i - Count + 2) * stride), States);
            _matrix.Solve(stage, Rodas5P.TimeWeights[i] * h);
        }

        Vectors.Copy(_stages + ((Count - 1) * stride), Error, States);
        Vectors.Combine(_change, null, 1, Rodas5P.Solution, _stages, States);
        Vectors.Advance(Other, Current, _change, States);
        Weigh(Other);
        double error = Norm(Error);
        if (IsFixed || !(error <= 1))
            return error;

        // The last two stages are both at the end of the step, and act as two iterations of Newton's method.
        if (IsHeldBack(end, Rodas5P.Gamma * h, _point, _rates + ((Count - 1) * stride), _residuals, _residuals + stride))
            return double.PositiveInfinity;
        if (_chatter.WantsLook)
            _chatter.Report(IsRough(h, error), h);
        return Math.Max(error, InterpolationError(h));
    }

    protected override bool Complete(double h, double end, bool atLimit)
    {
        FindChangeOfTotals(_change + States, h, _endRateWeights);
        _matrix.Refine(_change, Rodas5P.Gamma * h, Weights);
        if (!Vectors.Advance(Other, Current, _change, Width))
            return false;

        // A limit is usually followed by a restart, which would waste the evaluation.
        _hasEndRates = !atLimit;
        return _moved = atLimit || (Evaluate(end, Other, _endRates) && IsFinite(_endRates));
    }

    protected override double StepAfterSuccess(double h, double error, int failures) => _chatter.Limit(base.StepAfterSuccess(h, error, failures), h);

    protected override void DenseOutput(double fraction, double* solution, int length)
    {
        FindWeights(fraction, _weights);
        Vectors.Combine(solution, length == States ? Other : null, 1, _weights, _stages, States);
        if (length == States)
            return;
        FindRateWeights(_weights, _rateWeights);
        FindChangeOfTotals(solution + States, LastStep, _rateWeights);
        _matrix.Refine(solution, Rodas5P.Gamma * LastStep, Weights);
        Vectors.Combine(solution, solution, 1, [1], Other, Width);
    }

    private static void FindWeights(double x, double[] weights)
    {
        double[] solution = Rodas5P.Solution, first = Rodas5P.Dense[0], second = Rodas5P.Dense[1], third = Rodas5P.Dense[2];
        for (int j = 0; j < Count; j++)
            weights[j] = x * (solution[j] + ((1 - x) * (first[j] + (x * (second[j] + (x * third[j]))))));
    }

    /// <summary>Turns weights of the stages into weights of their linearised rates: w (I / Gamma - Coupling)^-1.</summary>
    private static void FindRateWeights(double[] weights, double[] rateWeights)
    {
        for (int j = Count - 1; j >= 0; j--)
        {
            double sum = weights[j];
            for (int i = j + 1; i < Count; i++)
                sum += rateWeights[i] * Rodas5P.Coupling[i][j];
            rateWeights[j] = Rodas5P.Gamma * sum;
        }
    }

    /// <summary>h sum b_i (F_i + F_y k_i + TimeWeights_i h F_t), which takes one product with the Jacobian, not eight.</summary>
    private void FindChangeOfTotals(double* change, double h, double[] rateWeights)
    {
        double time = 0;
        for (int j = 0; j < Count; j++)
            time += rateWeights[j] * Rodas5P.TimeWeights[j];
        Vectors.Combine(change, null, h, rateWeights, _rates + States, Width - States);
        Vectors.Combine(_point, null, 1, rateWeights, _stages, _matrix.Size);
        _matrix.AddChangeOfTotals(change, h, _point, time * h);
    }

    private bool Prepare()
    {
        if (_moved)
        {
            if (_hasEndRates)
                Vectors.Copy(_endRates, _rates, Width);
            else if (!Evaluate(Time, Current, _rates))
                return false;
            _moved = _linearized = false;
        }

        if (_linearized)
            return true;
        Cost += 3 * EvaluationCost;
        return _linearized = _matrix.Linearize(Time, Current);
    }

    /// <summary>Whether the rates are far from linear within a few times the error, which a smooth system never is.</summary>
    private bool IsRough(double h, double error)
    {
        const double Reach = 8;
        if (error < 0.01)
            return false;

        // f(y + Reach k) - f(y) - Reach J k, where J k is known from the equation that gave k.
        double* k = _stages + ((Count - 1) * Vectors.Stride);
        Vectors.Combine(_point, Current, Reach, [1], k, States);
        if (!Evaluate(Time, _point, _defect))
            return false;
        Vectors.Combine(_defect, _defect, -1, [1], _rates, States);
        Vectors.Combine(_defect, _defect, Reach, [0, 1], _residuals, States);
        Vectors.Combine(_defect, _defect, -Reach / (Rodas5P.Gamma * h), [1], k, States);
        _matrix.Solve(_defect);
        return Norm(_defect) > 0.05 * Reach * error;
    }

    /// <summary>
    /// A very stiff state is exact at the end of any step, however long, so the embedded estimate cannot see that the
    /// interpolant is off. Its defect in the middle can: one Newton correction turns that into the error of such a state.
    /// </summary>
    private double InterpolationError(double h)
    {
        Vectors.Combine(_point, Current, 1, _middle, _stages, States);
        if (!Evaluate(Time + (h / 2), _point, _defect))
            return double.NaN;
        Vectors.Combine(_defect, _defect, -1 / h, _middleSlope, _stages, States);
        _matrix.Solve(_defect);
        double error = Norm(_defect);
        if (error > Norm(Error))
            Vectors.Copy(_defect, Error, States);
        return error;
    }
}
