namespace Flowsheet.Solver.Integration;

/// <summary>
/// What all methods share: the solution, which is one vector of the states and then the totals, and the loop that
/// tries a step until one is accepted.
/// </summary>
internal abstract unsafe class Stepper : IStepper
{
    /// <summary>The error of an attempt on which the model has no value.</summary>
    protected const double NoValue = double.NaN;

    /// <summary>The error of an attempt whose iteration or factorisation has failed.</summary>
    protected const double NotConverged = double.PositiveInfinity;

    private const double Ulp = 2.220446049250313e-16;

    /// <summary>The shortest step at time 0, where round-off sets no bound. Its square is still a number.</summary>
    private const double ShortestStep = 1e-150;

    /// <summary>A step is stretched by up to this factor to reach a limit.</summary>
    private const double MostStretch = 1.05;

    /// <summary>Two vectors.</summary>
    private readonly double* scratch;

    /// <summary>How far the run has to go from the last restart.</summary>
    private double span;

    private double startOfLastStep;
    private bool hasBegun;

    /// <param name="method">Its name.</param>
    /// <param name="system">What it integrates.</param>
    /// <param name="work">Where it counts.</param>
    /// <param name="auxiliaries">The room that its vectors need after the states, if that is more than the totals take.</param>
    protected Stepper(string method, IOdeSystem system, WorkCount work, int auxiliaries = 0)
    {
        Method = method;
        System = system;
        Work = work;
        States = system.States;
        Width = system.States + system.Totals;
        Vectors = new Vectors(Math.Max(Width, States + auxiliaries));
        Current = Vectors.Allocate(2);
        Other = Vectors.Allocate(2);
        Weights = Vectors.Allocate();
        Error = Vectors.Allocate();
        scratch = Vectors.Allocate(2);
    }

    public string Method { get; }

    public virtual bool IsMultistep => false;

    public double Time { get; private set; }

    public ReadOnlySpan<double> State => StatesOf(Current);

    public int WorstState
    {
        get
        {
            int worst = -1;
            double most = 0;
            for (int i = 0; i < States; i++)
            {
                if (!double.IsFinite(Error[i])) return i;
                double size = Math.Abs(Error[i] * Weights[i]);
                if (!(size > most)) continue;
                worst = i;
                most = size;
            }

            return worst;
        }
    }

    /// <summary>Whether each step goes straight to its limit, unchecked.</summary>
    public bool IsFixed { get; init; }

    /// <summary>The step that it would take next if there were no limit, or 0 before the first.</summary>
    public double Proposed { get; protected set; }

    /// <summary>Whether its steps are short only for now, and so no measure of what it can do.</summary>
    public virtual bool IsSettling => false;

    public double LastStep { get; private set; }

    /// <summary>A running estimate of its own work, in multiplications.</summary>
    public double Cost { get; protected set; }

    /// <summary>What an evaluation is taken to cost; the system does not say.</summary>
    public double EvaluationCost => 60 + (6.0 * Width);

    protected double JacobianCost => 3 * EvaluationCost;

    protected IOdeSystem System { get; }

    protected WorkCount Work { get; }

    protected Vectors Vectors { get; }

    protected int States { get; }

    /// <summary>The number of states and totals.</summary>
    protected int Width { get; }

    /// <summary>The solution at <see cref="Time"/>, followed by a vector of what rounding has dropped from it.</summary>
    protected double* Current { get; private set; }

    /// <summary>Likewise, the end of the step that is being tried; once that is accepted, its start.</summary>
    protected double* Other { get; private set; }

    /// <summary>For each state, 1 over the error that it may have.</summary>
    protected double* Weights { get; }

    protected double* Error { get; }

    /// <summary>The power of the step to which the first error estimate after a restart is proportional.</summary>
    protected abstract int ErrorOrder { get; }

    public virtual void Reset()
    {
        Vectors.Clear();
        Time = Proposed = LastStep = Cost = 0;
        hasBegun = false;
    }

    public void Restart(ReadOnlySpan<double> y, double span, bool stiff)
    {
        // The states may be its own, so they are copied before the rest is cleared.
        y.CopyTo(new Span<double>(Current, States));
        new Span<double>(Current + States, (2 * Vectors.Stride) - States).Clear();
        Time = 0;
        LastStep = 0;
        this.span = span;
        hasBegun = false;
    }

    /// <summary>Carries on from where another method has got to, totals included.</summary>
    public void TakeOver(Stepper from, double step)
    {
        Restart(from.State, from.span, stiff: false);
        Vectors.Copy(from.Current, Current, Width);
        Vectors.Copy(from.Current + from.Vectors.Stride, Current + Vectors.Stride, Width);
        Time = from.Time;
        Proposed = step;
    }

    public StepOutcome Step(double limit)
    {
        hasBegun = hasBegun || Begin();
        if (!hasBegun) return StepOutcome.Undefined;
        if (IsFixed) return StepTo(limit);

        double shortest = Math.Max(4 * Ulp * Time, ShortestStep);
        for (int failures = 0; ; failures++)
        {
            double end = EndOfStep(Math.Max(Proposed, shortest), limit);
            double h = end - Time;
            double error = Attempt(h, end);
            if (error <= 1) error = System.StepError(end, StatesOf(Other), StatesOf(Error), error);
            if (error <= 1 && !Complete(h, end, atLimit: end == limit)) error = NoValue;
            if (error <= 1)
            {
                Accept(h, end);
                Proposed = StepAfterSuccess(h, error, failures);
                return StepOutcome.Taken;
            }

            Work.Rejected++;
            if (h <= 1.5 * shortest)
                return double.IsNaN(error) ? StepOutcome.Undefined : StepOutcome.TooSmall;
            Proposed = StepAfterFailure(h, error, failures);
        }
    }

    public void Retract()
    {
        SwapEnds();
        Time = startOfLastStep;
        LastStep = 0;
        hasBegun = false;
        Work.Steps--;
        Work.Rejected++;
    }

    public void Shorten(double longest) => Proposed = Math.Min(Proposed, longest);

    public void Interpolate(double t, Span<double> y) => StatesOf(SolutionAt(t, States)).CopyTo(y);

    public void ReadTotals(double t, Span<double> totals) =>
        new ReadOnlySpan<double>(SolutionAt(t, Width) + States, Width - States).CopyTo(totals);

    public void AddTotals(double t, Span<double> totals)
    {
        double* solution = SolutionAt(t, Width);
        for (int i = States; i < Width; i++) totals[i - States] += solution[i];
    }

    /// <summary>Prepares the first step after a restart. False if the model has no value there.</summary>
    protected abstract bool Begin();

    /// <summary>
    /// Writes at least the states of <see cref="Other"/>, and <see cref="Error"/>, and returns the norm of that,
    /// or <see cref="NoValue"/>, or <see cref="NotConverged"/>.
    /// </summary>
    protected abstract double Attempt(double h, double end);

    /// <summary>Does what only a step that has passed needs. False if it proves to have no value after all.</summary>
    protected virtual bool Complete(double h, double end, bool atLimit) => true;

    protected abstract double StepAfterSuccess(double h, double error, int failures);

    protected abstract double StepAfterFailure(double h, double error, int failures);

    /// <summary>Writes the first <paramref name="length"/> of the solution at a fraction of the last step.</summary>
    protected abstract void DenseOutput(double fraction, double* solution, int length);

    /// <summary>Where a step of about h ends. The last two before a limit are made equal, so that none is a sliver.</summary>
    protected virtual double EndOfStep(double h, double limit)
    {
        double left = limit - Time;
        if (left <= MostStretch * h) return limit;
        return Time + (left < 2 * h ? left / 2 : h);
    }

    protected bool Evaluate(double t, double* y, double* rates)
    {
        Work.Evaluations++;
        Cost += EvaluationCost;
        return System.Rates(t, StatesOf(y), new Span<double>(rates, Width));
    }

    protected void Weigh(double* end) =>
        Vectors.Weigh(Weights, System.AbsoluteTolerance[..States], System.RelativeTolerance, Current, end);

    protected double Norm(double* values) => Vectors.Norm(values, Weights, States);

    protected bool IsFinite(double* rates) => !double.IsNaN(Vectors.Norm(rates, Weights, Width));

    /// <summary>
    /// A Jacobian from the steep side of a kink holds back a state that has left it: corrections and error estimate are
    /// all tiny, and wrong. The sign is a residual that a correction leaves as it was; the proof is that moving the state
    /// by its whole tolerance does not remove it either.
    /// </summary>
    /// <param name="t">The time of the residuals.</param>
    /// <param name="c">The time over which a residual acts.</param>
    /// <param name="y">The states after the correction.</param>
    /// <param name="rates">Their rates.</param>
    /// <param name="before">The residual before the correction, as a rate.</param>
    /// <param name="after">The residual after it.</param>
    protected bool IsHeldBack(double t, double c, double* y, double* rates, double* before, double* after)
    {
        int state = Vectors.FindUnchanged(before, after, Weights, 2 / c, States);
        if (state < 0) return false;
        double* moved = scratch + Vectors.Stride;
        Vectors.Copy(y, scratch, States);
        scratch[state] += Math.CopySign(1 / Weights[state], after[state]);
        return Evaluate(t, scratch, moved) && Math.Abs(moved[state] - rates[state]) < Math.Abs(after[state]) / 2;
    }

    /// <summary>A first step, from the shortest time in which a state would change by its own size.</summary>
    protected double FirstStep(double* rates)
    {
        Weigh(Current);
        double tolerance = Math.Max(System.RelativeTolerance, Ulp);
        double speed = Norm(rates) * tolerance;
        double time = speed * span > 1 ? 1 / speed : span;
        return time * StepControl.Power(tolerance, 1.0 / ErrorOrder);
    }

    private ReadOnlySpan<double> StatesOf(double* vector) => new(vector, States);

    private StepOutcome StepTo(double limit)
    {
        double h = limit - Time;
        double error = Attempt(h, limit);
        if (double.IsInfinity(error)) return StepOutcome.NotConverged;
        if (double.IsNaN(error) || !Complete(h, limit, atLimit: true)) return StepOutcome.Undefined;
        Accept(h, limit);
        return StepOutcome.Taken;
    }

    private void SwapEnds()
    {
        double* was = Current;
        Current = Other;
        Other = was;
    }

    private void Accept(double h, double end)
    {
        SwapEnds();
        startOfLastStep = Time;
        Time = end;
        LastStep = h;
        Work.Steps++;

        // The caller's work on each step: its judgement, events and audit.
        Cost += 2 * EvaluationCost;
    }

    private double* SolutionAt(double t, int length)
    {
        if (t == Time || LastStep == 0) return Current;
        DenseOutput(1 + ((t - Time) / LastStep), scratch, length);
        return scratch;
    }
}
