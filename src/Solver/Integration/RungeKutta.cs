namespace Flowsheet.Solver.Integration;

/// <summary>Runs the table of an explicit Runge-Kutta method.</summary>
internal sealed unsafe class RungeKutta : OneStepMethod
{
    private readonly RungeKuttaTable _table;
    private readonly double[] _denseWeights;
    private readonly double* _rates, _point, _change;
    private readonly bool _endsWithRates;
    private bool _moved;
    private double _kinkBefore;

    public RungeKutta(string method, RungeKuttaTable table, IOdeSystem system, WorkCount work)
        : base(method, system, work)
    {
        _table = table;
        _endsWithRates = table.Solution.Length < table.Nodes.Length;
        _denseWeights = new double[table.Nodes.Length];
        _rates = Vectors.Allocate(table.Solution.Length + 1);
        _point = Vectors.Allocate();
        _change = Vectors.Allocate();
    }

    protected override int ErrorOrder => _table.Order;

    protected override double Gain => _table.Gain;

    protected override double Damping => 0.2;

    protected override double* StartRates => _rates;

    private double* EndRates => _rates + (_table.Solution.Length * Vectors.Stride);

    /// <summary>
    /// The last step times the dominant eigenvalue, as a difference quotient between the last two stages (Hairer and
    /// Wanner, section IV.2). It needs a table with both at the end of the step.
    /// </summary>
    public double Stiffness()
    {
        Vectors.Combine(_change, EndRates, -1, [1], EndRates - Vectors.Stride, States);
        double rise = Norm(_change);
        Vectors.Combine(_change, Current, -1, [1], _point, States);
        double run = Norm(_change);
        return run > 0 ? LastStep * rise / run : 0;
    }

    /// <summary>Whether the last step was as long as its error allowed and yet hardly moved the states, as when one chatters.</summary>
    public bool Creeps()
    {
        Vectors.Combine(_change, Current, -1, [1], Other, States);
        return Proposed < 2 * LastStep && Norm(_change) * System.RelativeTolerance < 3e-4 && Norm(Error) > 0.01 && Norm(_change) < 1e3;
    }

    protected override bool Begin()
    {
        (_moved, _kinkBefore) = (false, 0);
        return base.Begin();
    }

    protected override double Attempt(double h, double end)
    {
        // A fixed step may end where the model has no value; only the step after it fails.
        if (_moved && IsFixed && !_endsWithRates && !Evaluate(Time, Current, EndRates))
            return double.NaN;
        if (_moved)
            Vectors.Copy(EndRates, _rates, Width);
        _moved = false;

        double[] nodes = _table.Nodes;
        for (int stage = 1; stage < _table.Solution.Length; stage++)
        {
            Vectors.Combine(_point, Current, h, _table.Stages[stage], _rates, States);
            if (!Evaluate(nodes[stage] == 1 ? end : Time + (nodes[stage] * h), _point, _rates + (stage * Vectors.Stride)))
                return double.NaN;
        }

        Vectors.Combine(_change, null, h, _table.Solution, _rates, Width);
        if (!Vectors.Advance(Other, Current, _change, Width))
        {
            Vectors.Copy(_change, Error, States);
            return double.NaN;
        }

        if (_endsWithRates && !Evaluate(end, Other, EndRates))
            return double.NaN;
        Vectors.Combine(Error, null, h * _table.Caution, _table.Error, _rates, States);
        Weigh(Other);
        double error = Norm(Error);

        // An error far above the tolerance means a kink, of which an estimate of high order sees only about a tenth.
        if (error > 10 && LastStep > 0 && _table.Order > 3)
            _kinkBefore = end;
        return Time < _kinkBefore ? 3 * error : error;
    }

    protected override bool Complete(double h, double end, bool atLimit) =>
        _moved = IsFixed || ((_endsWithRates || Evaluate(end, Other, EndRates)) && IsFinite(EndRates));

    protected override void DenseOutput(double fraction, double* solution, int length)
    {
        double[][] dense = _table.Dense;
        for (int stage = 0; stage < _denseWeights.Length; stage++)
        {
            double weight = 0;
            for (int power = dense.Length - 1; power >= 0; power--)
                weight = (weight + dense[power][stage]) * fraction;
            _denseWeights[stage] = weight;
        }

        Vectors.Combine(solution, Other, LastStep, _denseWeights, _rates, length);
    }
}
