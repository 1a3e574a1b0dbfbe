namespace Flowsheet.Solver.Integration;

/// <summary>
/// y1 = y0 + h f(t1, y1), solved to round-off by Newton's method. Without a fixed step it adapts by step doubling.
/// </summary>
internal sealed unsafe class ImplicitEuler : OneStepMethod
{
    // A fixed step has nothing to fall back on. Any other is cheaper to shorten.
    private const int MostIterationsIfFixed = 60;
    private const int MostIterations = 10;

    /// <summary>If a correction is more than this fraction of the one before, the Jacobian is taken afresh.</summary>
    private const double FastRate = 0.01;

    /// <summary>A relative correction that is round-off.</summary>
    private const double RoundOff = 1e-14;

    // Noise in the rates may keep the corrections from ever getting there. They may stop once they are this small,
    // in themselves and beside the tolerance, and no longer shrink at this rate.
    private const double Noise = 1e-9;
    private const double NoiseOfTolerance = 0.01;
    private const double StalledRate = 0.5;

    private readonly IterationMatrix matrix;

    /// <summary>Three vectors: the changes over the whole step, its first half and its second half.</summary>
    private readonly double* changes;

    private readonly double* startRates;
    private readonly double* rates;
    private readonly double* middle;
    private readonly double* point;
    private readonly double* correction;

    public ImplicitEuler(IOdeSystem system, WorkCount work)
        : base("implicit-euler", system, work, system.Pattern.Auxiliaries)
    {
        matrix = new IterationMatrix(system, work);
        changes = Vectors.Allocate(3);
        startRates = Vectors.Allocate();
        rates = Vectors.Allocate();
        middle = Vectors.Allocate();
        point = Vectors.Allocate();
        correction = Vectors.Allocate();
    }

    protected override int ErrorOrder => 2;

    protected override double* StartRates => startRates;

    public override void Reset()
    {
        base.Reset();
        matrix.Reset();
    }

    protected override double Attempt(double h, double end)
    {
        double failure = Solve(Current, h, end, changes);
        if (failure == 0 && !IsFixed) failure = SolveHalves(h, end);
        if (failure != 0) return failure;

        double error = IsFixed ? 0 : Extrapolate();
        return Vectors.Advance(Other, Current, changes, Width) ? error : NoValue;
    }

    protected override void DenseOutput(double fraction, double* solution, int length) =>
        Vectors.Add(solution, Other, fraction, changes, length);

    private double SolveHalves(double h, double end)
    {
        double failure = Solve(Current, h / 2, Time + h / 2, changes + Vectors.Stride);
        if (failure != 0) return failure;
        Vectors.Combine(middle, Current, 1, [0, 1], changes, States);
        return Solve(middle, h / 2, end, changes + 2 * Vectors.Stride);
    }

    /// <summary>Returns the error of the halves, and removes it from the whole change by Richardson's extrapolation.</summary>
    private double Extrapolate()
    {
        // Unequal halves are the error of the straight interpolant, which stiff states have without any at the end.
        double* firstHalf = changes + Vectors.Stride;
        Vectors.Combine(correction, null, 0.5, [1, 1], firstHalf, States);
        Vectors.Add(correction, correction, -1, firstHalf, States);
        Vectors.Combine(Error, null, 1, [-1, 1, 1], changes, States);
        Vectors.Combine(changes, null, 1, [-1, 2, 2], changes, Width);
        return Math.Max(Norm(Error), Norm(correction));
    }

    /// <summary>Finds the change of states and totals. Returns 0, or the error with which the attempt fails.</summary>
    private double Solve(double* start, double h, double end, double* change)
    {
        new Span<double>(change, Vectors.Stride).Clear();
        double tolerance = System.RelativeTolerance;
        double lastSize = double.PositiveInfinity;
        double rate = 1;
        double retreat = 1;
        for (int iteration = 0; iteration < (IsFixed ? MostIterationsIfFixed : MostIterations); iteration++)
        {
            Vectors.Add(point, start, 1, change, States);
            bool refreshes = rate > FastRate;
            bool hasValue = Evaluate(end, point, rates) && IsFinite(rates) && (!refreshes || matrix.Linearize(end, point));
            if (!hasValue)
            {
                if (iteration == 0) return NoValue;
                retreat /= 2;
                Vectors.Add(change, change, -retreat, correction, States);
                continue;
            }

            if (refreshes && !matrix.Factor(h)) return NotConverged;
            Vectors.Add(correction, rates, -1 / h, change, States);
            matrix.Solve(correction);
            Vectors.Add(change, change, 1, correction, States);
            Vectors.Copy(correction, Error, States);
            Weigh(point);

            double size = Norm(correction) * tolerance;
            rate = size / lastSize;
            lastSize = size;
            retreat = 1;
            bool isNoise = rate > StalledRate && size < Math.Min(Noise, NoiseOfTolerance * tolerance);
            if (size < RoundOff || isNoise)
            {
                Vectors.Scale(change + States, h, rates + States, Width - States);
                matrix.AddChangeOfTotals(change + States, h, correction);
                return 0;
            }
        }

        return NotConverged;
    }
}
