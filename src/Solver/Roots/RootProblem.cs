using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Structure;

namespace Flowsheet.Solver.Roots;

/// <summary>Equations f(x) = 0 with bounds, sizes and an exact sparse Jacobian. It belongs to one thread.</summary>
internal abstract class RootProblem
{
    /// <summary>A step this short, against <see cref="Weight"/>, ends an iteration.</summary>
    public const double Tolerance = 1e-11;

    /// <summary>An unknown that is under this fraction of its usual size is measured against that fraction.</summary>
    protected const double Small = 1e-4;

    /// <summary>A relative change that is only round-off.</summary>
    public const double RoundOff = 1e-14;

    /// <summary>A step over this fraction of the one before has stopped shrinking.</summary>
    public const double StalledRate = 0.9;

    /// <summary>Round-off makes no longer a step than this, even at a multiple root.</summary>
    private const double LongestNoisyStep = 1e-2;

    /// <summary>A step that would pass a bound leaves this fraction of the way to it.</summary>
    private const double ShortOfBound = 0.01;

    /// <summary>Pairs of opposite changes of x, which show the noise in f.</summary>
    private const int NoiseTrials = 3;

    /// <summary>A residual that is about to underflow has too few digits to show that it changes.</summary>
    private const double Underflowing = 1e-290;

    /// <summary>A residual that no change of x moves is met within this fraction of its nominal value.</summary>
    private const double ConstantResidual = 1e-15;

    private readonly Probe bounds;

    protected RootProblem(Workspace workspace, List<Variable> unknowns)
    {
        Workspace = workspace;
        Unknowns = unknowns;
        Size = unknowns.Count;
        Least = new double[Size];
        Greatest = new double[Size];
        Nominals = new double[Size];
        Floors = new double[Size];
        ResidualNominals = new double[Size];
        bounds = workspace.Probe(workspace.System.Layout.Compile([
            .. unknowns.ConvertAll(unknown => unknown.Detail?.Min ?? double.NegativeInfinity),
            .. unknowns.ConvertAll(unknown => unknown.Detail?.Max ?? double.PositiveInfinity)]));
        ReducedSystem reduced = workspace.System.Reduced;
        lock (reduced.Graph)
        {
            for (int i = 0; i < Size; i++) Nominals[i] = reduced.SizeOrOne(unknowns[i].Value.In(reduced.Graph));
        }

        for (int i = 0; i < Size; i++) Floors[i] = Small * Nominals[i];
    }

    public Workspace Workspace { get; }

    public List<Variable> Unknowns { get; }

    public int Size { get; }

    public double[] Least { get; }

    public double[] Greatest { get; }

    /// <summary>The usual size of each unknown.</summary>
    public double[] Nominals { get; }

    /// <summary>What each unknown is measured against when it is near 0.</summary>
    public double[] Floors { get; }

    public double[] ResidualNominals { get; }

    public abstract ShiftedMatrix Matrix { get; }

    /// <summary>0, unless something is conserved. Then J is singular, and steps with J - shift I keep what is held.</summary>
    public double Shift { get; set; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>
    /// Whether sizes are alike enough to be left unscaled, so that a method takes the steps that a textbook shows.
    /// </summary>
    public static bool AreOfOneSize(double[] sizes) => sizes.Length > 0 && sizes.Max() <= 1e3 * sizes.Min();

    /// <summary>
    /// False where f has no value. Unless <paramref name="settle"/>, the modes stay as they were at the last point.
    /// </summary>
    public bool Evaluate(double[] x, double[] f, bool settle = true)
    {
        Cancellation.ThrowIfCancellationRequested();
        return Residuals(x, f, settle) && Array.TrueForAll(f, double.IsFinite);
    }

    /// <summary>Fills <see cref="Matrix"/> at the last point evaluated.</summary>
    public abstract void Linearize();

    /// <summary>The unknowns as the workspace has them.</summary>
    public abstract double[] Present();

    /// <summary>Where a method begins, while the workspace is at its start.</summary>
    public virtual double[] Guess() => Present();

    /// <summary>
    /// Puts the workspace at a root. False if the plant could not stay there, since a switch or an event would act.
    /// </summary>
    public abstract bool Place(double[] x);

    /// <summary>Takes the workspace's present bounds, modes and switches as those that each evaluation begins from.</summary>
    public virtual void Anchor()
    {
        ReadOnlySpan<double> values = bounds.Read();
        values[..Size].CopyTo(Least);
        values[Size..].CopyTo(Greatest);
    }

    /// <summary>The shift that suits the last point linearised. It may spoil the factors.</summary>
    public virtual double ShiftHere() => Shift;

    public virtual bool Factor() => Matrix.Factor(ShiftHere());

    public double Weight(double[] x, int i) => Math.Abs(x[i]) + Floors[i];

    /// <summary>The largest relative entry of a step from x.</summary>
    public double Length(double[] step, double[] x)
    {
        double most = 0;
        for (int i = 0; i < Size; i++) most = Math.Max(most, Math.Abs(step[i]) / Weight(x, i));
        return most;
    }

    public double Distance(double[] from, double[] to) => Length(Arrays.Difference(to, from), from);

    public double ResidualNorm(double[] f) => Math.Sqrt(Arrays.Dot(f, f, ResidualNominals));

    /// <summary>-J⁻¹ f, with the last factors.</summary>
    public double[] StepFor(double[] f) => Matrix.Solve(f, -1);

    /// <summary>x + length * step. What would pass a bound stops just short of it, where slopes are still finite.</summary>
    public double[] Along(double[] x, double length, double[] step)
    {
        double[] next = Arrays.Sum(x, length, step);
        for (int i = 0; i < Size; i++)
        {
            double bound = Clamped(next[i], i);
            if (bound == next[i]) continue;
            bool onlyTouches = Math.Abs(next[i] - bound) <= Tolerance * Weight(x, i);
            next[i] = onlyTouches ? bound : bound + ShortOfBound * (Clamped(x[i], i) - bound);
        }

        return next;
    }

    /// <summary>
    /// x + step, for a step within the tolerance. What that all but cancels is on its way to zero, and becomes it.
    /// </summary>
    public double[] LastStep(double[] x, double[] step) =>
        Clamped(Arrays.Of(Size, i => Math.Abs(x[i] + step[i]) < 0.1 * Math.Abs(x[i]) ? 0 : x[i] + step[i]));

    public double[] Clamped(double[] x) => Arrays.Of(Size, i => Clamped(x[i], i));

    /// <summary>Whether an unknown that is not pinned is more than this many times its nominal value.</summary>
    public bool IsFarOff(double[] x, double times) =>
        x.Where((value, i) => !Matrix.Pinned[i] && Math.Abs(value) > times * Nominals[i]).Any();

    /// <summary>
    /// Whether an iteration may end at x: its step is negligible, or has stopped shrinking with f at round-off.
    /// </summary>
    public bool HasConverged(double[] x, double[] f, double step, double lastStep)
    {
        if (step <= Tolerance) return IsRoot(x, f, 10 * Tolerance);
        bool hasStalled = step > StalledRate * lastStep && step < LongestNoisyStep;
        return hasStalled && IsRoot(x, f, RoundOff);
    }

    /// <summary>
    /// Whether each residual is no more than a relative change of this size in x would make of it: a test that needs no
    /// scale for f.
    /// </summary>
    public bool IsRoot(double[] x, double[] f, double relative)
    {
        double[] noise = NoiseIn(x, f, relative);
        for (int i = 0; i < Size; i++)
        {
            bool isConstant = noise[i] == 0 && Math.Abs(f[i]) >= Underflowing;
            if (Math.Abs(f[i]) > (isConstant ? ConstantResidual * ResidualNominals[i] : noise[i])) return false;
        }

        return true;
    }

    protected abstract bool Residuals(double[] x, double[] f, bool settle);

    private double Clamped(double value, int i) => Math.Max(Least[i], Math.Min(Greatest[i], value));

    /// <summary>
    /// The most that each residual moves under small changes of x with no pattern. It leaves the problem at x.
    /// </summary>
    private double[] NoiseIn(double[] x, double[] f, double relative)
    {
        var random = new Random(1);
        var noise = new double[Size];
        var near = new double[Size];

        double Change(int i)
        {
            double factor = (0.5 + random.NextDouble()) * (2 * random.Next(2) - 1);
            return factor * (relative * Math.Abs(x[i]) + Tolerance * Floors[i]);
        }

        for (int trial = 0; trial < NoiseTrials; trial++)
        {
            double[] change = Arrays.Of(Size, Change);
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                if (!Evaluate(Clamped(Arrays.Sum(x, sign, change)), near, settle: false)) continue;
                for (int i = 0; i < Size; i++) noise[i] = Math.Max(noise[i], Math.Abs(near[i] - f[i]));
            }
        }

        Evaluate(x, near, settle: false);
        return noise;
    }
}
