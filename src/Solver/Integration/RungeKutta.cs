namespace Flowsheet.Solver.Integration;

/// <summary>Runs the table of an explicit Runge-Kutta method.</summary>
internal sealed unsafe class RungeKutta : OneStepMethod
{
    /// <summary>
    /// An error this far above the tolerance means a kink, of which an estimate of high order sees only a little.
    /// </summary>
    private const double KinkError = 10;

    /// <summary>What the estimate is multiplied by until the kink has been passed.</summary>
    private const double CautionAtKink = 3;

    // A step creeps if its error is felt, and yet it moves no state by this fraction, or by this many tolerances.
    private const double FeltError = 0.01;
    private const double CreepFraction = 3e-4;
    private const double CreepTolerances = 1e3;

    private readonly RungeKuttaTable table;
    private readonly double[] denseWeights;

    /// <summary>A vector for each stage, and one for the end of the step.</summary>
    private readonly double* rates;

    private readonly double* point;
    private readonly double* change;

    /// <summary>The last stage is the rate at the solution ("first same as last").</summary>
    private readonly bool endsWithRates;

    /// <summary>A step has been accepted since the rates at the start were taken.</summary>
    private bool hasMoved;

    /// <summary>A time before which there is a kink.</summary>
    private double kinkBefore;

    public RungeKutta(string method, RungeKuttaTable table, IOdeSystem system, WorkCount work)
        : base(method, system, work)
    {
        this.table = table;
        endsWithRates = table.Solution.Length < table.Nodes.Length;
        denseWeights = new double[table.Nodes.Length];
        rates = Vectors.Allocate(table.Solution.Length + 1);
        point = Vectors.Allocate();
        change = Vectors.Allocate();
    }

    protected override int ErrorOrder => table.Order;

    protected override double Gain => table.Gain;

    protected override double Damping => 0.2;

    protected override double* StartRates => rates;

    private double* EndRates => rates + (table.Solution.Length * Vectors.Stride);

    /// <summary>
    /// The last step times the dominant eigenvalue, as a difference quotient between the last two stages (Hairer and
    /// Wanner, section IV.2). It needs a table with both at the end of the step.
    /// </summary>
    public double Stiffness()
    {
        Vectors.Add(change, EndRates, -1, EndRates - Vectors.Stride, States);
        double rise = Norm(change);
        Vectors.Add(change, Current, -1, point, States);
        double run = Norm(change);
        return run > 0 ? LastStep * rise / run : 0;
    }

    /// <summary>
    /// Whether the last step was as long as its error allowed and yet hardly moved the states, as when one chatters.
    /// </summary>
    public bool Creeps()
    {
        bool isHeldByError = Proposed < 2 * LastStep && Norm(Error) > FeltError;
        return isHeldByError && HardlyMoves();
    }

    public bool HardlyMoves()
    {
        Vectors.Add(change, Current, -1, Other, States);
        double moved = Norm(change);
        return moved * System.RelativeTolerance < CreepFraction && moved < CreepTolerances;
    }

    protected override bool Begin()
    {
        hasMoved = false;
        kinkBefore = 0;
        return base.Begin();
    }

    protected override double Attempt(double h, double end)
    {
        // A fixed step may end where the model has no value; only the step after it fails.
        if (hasMoved && IsFixed && !endsWithRates && !Evaluate(Time, Current, EndRates)) return NoValue;
        if (hasMoved) Vectors.Copy(EndRates, rates, Width);
        hasMoved = false;

        double[] nodes = table.Nodes;
        for (int stage = 1; stage < table.Solution.Length; stage++)
        {
            Vectors.Combine(point, Current, h, table.Stages[stage], rates, States);
            double time = nodes[stage] == 1 ? end : Time + nodes[stage] * h;
            if (!Evaluate(time, point, rates + (stage * Vectors.Stride))) return NoValue;
        }

        Vectors.Combine(change, null, h, table.Solution, rates, Width);
        if (!Vectors.Advance(Other, Current, change, Width))
        {
            Vectors.Copy(change, Error, States);
            return NoValue;
        }

        if (endsWithRates && !Evaluate(end, Other, EndRates)) return NoValue;
        Vectors.Combine(Error, null, h * table.Caution, table.Error, rates, States);
        Weigh(Other);
        double error = Norm(Error);
        if (error > KinkError && LastStep > 0 && table.Order > 3) kinkBefore = end;
        return Time < kinkBefore ? CautionAtKink * error : error;
    }

    protected override bool Complete(double h, double end, bool atLimit)
    {
        hasMoved = IsFixed || ((endsWithRates || Evaluate(end, Other, EndRates)) && IsFinite(EndRates));
        return hasMoved;
    }

    protected override void DenseOutput(double fraction, double* solution, int length)
    {
        double[][] dense = table.Dense;
        for (int stage = 0; stage < denseWeights.Length; stage++)
        {
            double weight = 0;
            for (int power = dense.Length - 1; power >= 0; power--)
                weight = (weight + dense[power][stage]) * fraction;
            denseWeights[stage] = weight;
        }

        Vectors.Combine(solution, Other, LastStep, denseWeights, rates, length);
    }
}
