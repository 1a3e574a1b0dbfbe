namespace Flowsheet.Solver.Integration;

/// <summary>
/// Backward differentiation formulas of orders 1 to 5 with quasi-constant steps, after Shampine and Reichelt (1997).
/// Unlike there, every factorisation has a fresh Jacobian, which is cheap here, so that most steps need one iteration.
/// </summary>
internal sealed unsafe class Bdf : Stepper
{
    /// <summary>The error that steps aim at. It is low because the estimated error stays in the solution and adds up.</summary>
    private const double Aim = 0.12;

    private const double LoosestNewton = 0.05;

    /// <summary>By order. Stretching the history multiplies its round-off by the ratio to the power of the order.</summary>
    private static readonly double[] MostGrowth = [100, 10, 5, 3, 2.5];

    private readonly BackwardDifferences _history;
    private readonly IterationMatrix _matrix;
    private readonly double* _rates, _correction, _update, _prediction, _scratch, _residual, _endRates;

    // The order of the last attempt, the order of the next, and how many steps have had this order and spacing.
    private int _order, _nextOrder, _equalSteps;
    private double _spacing, _higherError, _stateError;

    // The part of a step that has been covered by sliding along the history since the last corrected step.
    private double _slid;

    // The c of the factors (0 if there are none), and the steps and extra iterations that they have served.
    private double _factored;
    private int _age, _extraIterations;

    // Newton's rate of convergence for each step of the Jacobian's age, and the steps since that was measured.
    private double _drift;
    private int _unmeasured;

    // The error that an iteration may leave. Failures tighten it: what was left may be all that keeps a state off a narrow smooth zone.
    private double _newtonTolerance;

    public Bdf(IOdeSystem system, WorkCount work, IterationMatrix matrix)
        : base("bdf", system, work, system.Pattern.Auxiliaries)
    {
        _matrix = matrix;
        _history = new BackwardDifferences(Vectors, Width);
        _rates = Vectors.Allocate();
        _correction = Vectors.Allocate();
        _update = Vectors.Allocate();
        _prediction = Vectors.Allocate();
        _scratch = Vectors.Allocate();
        _residual = Vectors.Allocate();
        _endRates = Vectors.Allocate();
    }

    public override bool IsMultistep => true;

    protected override int ErrorOrder => 2;

    private double RefreshCost => (3 * EvaluationCost) + _matrix.FactorCost;

    public override void Reset()
    {
        base.Reset();
        _matrix.Reset();
    }

    protected override bool Begin()
    {
        if (!Evaluate(Time, Current, _rates) || !IsFinite(_rates))
            return false;
        _spacing = Proposed = FirstStep(_rates);
        Vectors.Combine(_history[1], null, _spacing, [1], _rates, Width);
        (_order, _nextOrder, _equalSteps, _factored, _drift, _slid, _unmeasured) = (1, 1, 0, 0, 1, 0, 0);
        _newtonTolerance = LoosestNewton;
        return true;
    }

    protected override double Fit(double h, double limit)
    {
        // After a step that a limit has cut short, the way back to the proposed one may take several.
        h = Math.Min(h, Math.Max(_spacing * MostGrowth[_nextOrder - 1], 1e-15 * Time));
        return base.Fit(h, limit);
    }

    protected override double Attempt(double h, double end)
    {
        if (_nextOrder != _order)
            (_order, _equalSteps) = (_nextOrder, 0);

        // Shrinking the history to a sliver before a limit would wipe it out, and the polynomial is as good so near its end.
        if (_slid + (h / _spacing) < 0.01 && h < 0.5 * Proposed)
        {
            _slid += h / _spacing;
            new Span<double>(Error, States).Clear();
            _history.Interpolate(Other, Current, h / _spacing, _order, States);
            return 0;
        }

        _slid = 0;
        if (h != _spacing && Math.Abs(h - _spacing) > Math.Min(4e-16 * end, 1e-6 * h))
        {
            _history.Rescale(h / _spacing, _order);
            (_spacing, _equalSteps) = (h, 0);
        }

        double c = _spacing / BackwardDifferences.Harmonic[_order - 1];
        _history.Predict(_prediction, Current, _order, States);
        Weigh(_prediction);
        bool fresh = c != _factored || _extraIterations * (EvaluationCost + _matrix.SolveCost) > RefreshCost;
        double failure = Correct(end, c, fresh);
        if (failure != 0 && !fresh)
            failure = Correct(end, c, fresh: true);
        if (failure != 0)
        {
            Vectors.Copy(_update, Error, States);
            _factored = 0;
            _newtonTolerance = Math.Max(_newtonTolerance / 4, Math.Min(1e-10 / System.RelativeTolerance, LoosestNewton));
            return failure;
        }

        Vectors.Combine(Error, null, 1.0 / (_order + 1), [1], _correction, States);
        return _stateError = Norm(Error);
    }

    protected override bool Complete(double h, double end, bool atLimit)
    {
        if (_slid > 0)
        {
            _history.Slide(_scratch, h / _spacing, _order);
            return Vectors.Advance(Other, Current, _scratch, Width);
        }

        // The totals obey the same formula, with the rates linearised exactly as in the states' last iteration.
        double* totals = _correction + States;
        Vectors.Combine(totals, null, _factored, [1], _rates + States, Width - States);
        _history.AddSlope(totals, totals, -_factored / _spacing, _order, States, Width - States);
        _matrix.AddChangeOfTotals(totals, _factored, _update);
        if (!IsFinite(_correction))
            return false;

        if (++_equalSteps > _order && _order < BackwardDifferences.HighestOrder)
        {
            Vectors.Combine(_scratch, _correction, -1, [1], _history[_order + 1], States);
            _higherError = Norm(_scratch) / (_order + 2);
        }

        _history.Append(_correction, _order);
        _matrix.Refine(_history[1], _factored, Weights);
        Vectors.Advance(Other, Current, _history[1], Width);
        Cost += 4 * Width;
        _age++;
        _newtonTolerance = Math.Min(1.02 * _newtonTolerance, LoosestNewton);
        return true;
    }

    protected override double StepAfterSuccess(double h, double error, int failures)
    {
        if (_slid > 0 || (_spacing < 0.99 * Proposed && error < Aim))
            return Proposed;
        double factor = Growth(error, _order);
        if (_equalSteps <= _order)
            return error > 0.7 && _equalSteps > 1 ? _spacing * factor : _spacing;

        // What the system has added to the error is taken to hold at other orders too.
        double severity = error > _stateError ? Math.Min(error / _stateError, 1e10) : 1;
        double lower = _order > 1 ? Growth(severity * Norm(_history[_order]) / _order, _order - 1) : 0;
        double higher = _order < BackwardDifferences.HighestOrder ? Growth(severity * _higherError, _order + 1) : 0;
        double best = Math.Max(factor, Math.Max(lower, higher));

        // A change costs a factorisation, so it has to be worth one.
        if (best < 1.2 && error < 0.5)
            return _spacing;
        _nextOrder = best == factor ? _order : best == higher ? _order + 1 : _order - 1;
        return _spacing * Math.Min(best, MostGrowth[_nextOrder - 1]);
    }

    protected override double StepAfterFailure(double h, double error, int failures)
    {
        if (failures > 0 && _order > 1)
            _nextOrder = _order - 1;
        return h * StepControl.Shrink(error / (2 * Aim), _order + 1, failures);
    }

    protected override void DenseOutput(double fraction, double* solution, int length) =>
        _history.Interpolate(solution, Current, (fraction - 1) * LastStep / _spacing, _order, length);

    private static double Growth(double error, int order) => StepControl.Power((error / Aim) + 1e-30, -1.0 / (order + 1));

    /// <summary>Newton's iteration from the prediction. Returns 0, or the error with which the attempt fails.</summary>
    private double Correct(double end, double c, bool fresh)
    {
        double last = 0;
        if (!Evaluate(end, _prediction, _rates))
            return double.NaN;
        if (fresh)
        {
            Cost += RefreshCost;
            (_factored, _age, _extraIterations) = (c, 0, 0);
            if (!_matrix.Linearize(end, _prediction))
                return double.NaN;
            if (!_matrix.Factor(c))
                return double.PositiveInfinity;
        }

        _history.AddSlope(_residual, _rates, -1 / _spacing, _order, 0, States);
        for (int iteration = 0; iteration < 4; iteration++)
        {
            Vectors.Copy(_residual, _update, States);
            _matrix.Solve(_update);
            Cost += _matrix.SolveCost;
            Vectors.Combine(_correction, iteration == 0 ? null : _correction, 1, [1], _update, States);
            Vectors.Combine(Other, _prediction, 1, [1], _correction, States);

            double size = Norm(_update), rate = iteration == 0 ? _drift * (_age + 1) : size / (last + 1e-300);
            if (double.IsNaN(size) || !Evaluate(end, Other, _endRates))
                return double.NaN;
            _history.AddSlope(_scratch, _endRates, -1 / _spacing, _order, 0, States);
            Vectors.Combine(_scratch, _scratch, -1 / c, [1], _correction, States);
            double left = c * Norm(_scratch);
            if (double.IsNaN(left))
                return left;
            if (left > 1 && IsHeldBack(end, c, Other, _endRates, _residual, _scratch))
                break;
            if (iteration > 0)
                (_drift, _unmeasured, _extraIterations) = (Math.Max(rate / (_age + 1), 0.2 * Math.Min(_drift, 0.1)), 0, _extraIterations + 1);
            if (left < Math.Min(0.05 * size, 2 * _newtonTolerance) || HasConverged(iteration, size, rate))
                return 0;
            if (iteration > 0 && rate > 0.9)
                break;
            last = size;
            Vectors.Copy(_scratch, _residual, States);
            Vectors.Copy(_endRates, _rates, Width);
        }

        return double.PositiveInfinity;
    }

    /// <summary>The residual of a stiff state overstates its error, so this goes by the rate, which is measured every few steps.</summary>
    private bool HasConverged(int iteration, double size, double rate)
    {
        if (size * System.RelativeTolerance < 1e-15 || (iteration > 0 && _age == 0 && size < 1e-3 * _newtonTolerance))
            return true;
        return (iteration > 0 || ++_unmeasured < 8) && rate < 0.9 && size * rate / (1 - rate) < _newtonTolerance;
    }
}
