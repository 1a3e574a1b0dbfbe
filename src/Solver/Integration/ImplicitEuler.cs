namespace Flowsheet.Solver.Integration;

/// <summary>y1 = y0 + h f(t1, y1), solved to round-off by Newton's method. Without a fixed step it adapts by step doubling.</summary>
internal sealed unsafe class ImplicitEuler : OneStepMethod
{
    private const int MostIterations = 60;

    private readonly IterationMatrix _matrix;

    // The changes over the whole step, its first half and its second half.
    private readonly double* _changes;
    private readonly double* _startRates, _rates, _middle, _point, _correction;

    public ImplicitEuler(IOdeSystem system, WorkCount work)
        : base("implicit-euler", system, work, system.Pattern.Auxiliaries)
    {
        _matrix = new IterationMatrix(system, work);
        _changes = Vectors.Allocate(3);
        _startRates = Vectors.Allocate();
        _rates = Vectors.Allocate();
        _middle = Vectors.Allocate();
        _point = Vectors.Allocate();
        _correction = Vectors.Allocate();
    }

    protected override int ErrorOrder => 2;

    protected override double* StartRates => _startRates;

    public override void Reset()
    {
        base.Reset();
        _matrix.Reset();
    }

    protected override double Attempt(double h, double end)
    {
        double failure = Solve(Current, h, end, _changes), error = 0;
        if (failure != 0)
            return failure;
        if (!IsFixed)
        {
            if ((failure = Solve(Current, h / 2, Time + (h / 2), _changes + Vectors.Stride)) != 0)
                return failure;
            Vectors.Combine(_middle, Current, 1, [0, 1], _changes, States);
            if ((failure = Solve(_middle, h / 2, end, _changes + (2 * Vectors.Stride))) != 0)
                return failure;

            // Unequal halves are the error of the straight interpolant, which stiff states have without any at the end.
            Vectors.Combine(_correction, null, 0.5, [1, 1], _changes + Vectors.Stride, States);
            Vectors.Combine(_correction, _correction, -1, [1], _changes + Vectors.Stride, States);
            Vectors.Combine(Error, null, 1, [-1, 1, 1], _changes, States);
            error = Math.Max(Norm(Error), Norm(_correction));
            Vectors.Combine(_changes, null, 1, [-1, 2, 2], _changes, Width);
        }

        return Vectors.Advance(Other, Current, _changes, Width) ? error : double.NaN;
    }

    protected override void DenseOutput(double fraction, double* solution, int length) =>
        Vectors.Combine(solution, Other, fraction, [1], _changes, length);

    /// <summary>Finds the change of states and totals. Returns 0, or the error with which the attempt fails.</summary>
    private double Solve(double* start, double h, double end, double* change)
    {
        new Span<double>(change, Vectors.Stride).Clear();
        double last = double.PositiveInfinity, rate = 1, retreat = 1, tolerance = System.RelativeTolerance;
        for (int iteration = 0; iteration < (IsFixed ? MostIterations : 10); iteration++)
        {
            Vectors.Combine(_point, start, 1, [1], change, States);
            if (!Evaluate(end, _point, _rates) || !IsFinite(_rates) || (rate > 0.01 && !_matrix.Linearize(end, _point)))
            {
                if (iteration == 0)
                    return double.NaN;
                Vectors.Combine(change, change, -(retreat /= 2), [1], _correction, States);
                continue;
            }

            if (rate > 0.01 && !_matrix.Factor(h))
                break;
            Vectors.Combine(_correction, _rates, -1 / h, [1], change, States);
            _matrix.Solve(_correction);
            Vectors.Combine(change, change, 1, [1], _correction, States);
            Vectors.Copy(_correction, Error, States);
            Weigh(_point);
            double size = Norm(_correction) * tolerance;
            (rate, last, retreat) = (size / last, size, 1);

            // Noise in the rates may keep the corrections from ever reaching the round-off of the states.
            if (size < 1e-14 || (rate > 0.5 && size < Math.Min(1e-9, 0.01 * tolerance)))
            {
                Vectors.Combine(change + States, null, h, [1], _rates + States, Width - States);
                _matrix.AddChangeOfTotals(change + States, h, _correction);
                return 0;
            }
        }

        return double.PositiveInfinity;
    }
}
