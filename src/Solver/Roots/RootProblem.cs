using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;

namespace Flowsheet.Solver.Roots;

/// <summary>Equations f(x) = 0 with bounds, sizes and an exact sparse Jacobian. It belongs to one thread.</summary>
internal abstract class RootProblem
{
    /// <summary>A step this short, against <see cref="Weight"/>, ends an iteration.</summary>
    public const double Tolerance = 1e-11;

    /// <summary>An unknown that is under this fraction of its usual size is measured against that fraction.</summary>
    protected const double Small = 1e-4;

    private readonly Probe bounds;

    protected RootProblem(Workspace workspace, List<Variable> unknowns)
    {
        (Workspace, Unknowns, Size) = (workspace, unknowns, unknowns.Count);
        (Least, Greatest, Sizes, Floors, ResidualSizes) = (new double[Size], new double[Size], new double[Size], new double[Size], new double[Size]);
        bounds = workspace.Probe(workspace.System.Layout.Compile([
            .. unknowns.ConvertAll(unknown => unknown.Detail?.Min ?? double.NegativeInfinity),
            .. unknowns.ConvertAll(unknown => unknown.Detail?.Max ?? double.PositiveInfinity)]));
        lock (workspace.System.Reduced.Graph)
            for (int i = 0; i < Size; i++) Sizes[i] = workspace.System.Reduced.SizeOrOne(unknowns[i].Value.In(workspace.System.Reduced.Graph));
        for (int i = 0; i < Size; i++) Floors[i] = Small * Sizes[i];
    }

    public Workspace Workspace { get; }

    public List<Variable> Unknowns { get; }

    public int Size { get; }

    public double[] Least { get; }

    public double[] Greatest { get; }

    /// <summary>The usual size of each unknown.</summary>
    public double[] Sizes { get; }

    public double[] Floors { get; }

    public double[] ResidualSizes { get; }

    public abstract ShiftedMatrix Matrix { get; }

    /// <summary>0, unless something is conserved. Then J is singular, and steps with J - shift I keep what is held.</summary>
    public double Shift { get; set; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>False where f has no value. Unless <paramref name="settle"/>, the modes stay as they were at the last point.</summary>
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

    /// <summary>Puts the workspace at a root. False if the plant could not stay there, since a switch or an event would act.</summary>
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

    public double Distance(double[] from, double[] to) => Length(Arrays.Sum(to, -1, from), from);

    public double ResidualNorm(double[] f) => Math.Sqrt(Arrays.Dot(f, f, ResidualSizes));

    /// <summary>-J⁻¹ f, with the last factors.</summary>
    public double[] StepFor(double[] f) => Matrix.Solve(f, -1);

    /// <summary>x + length * step. What would pass a bound stops just short of it, where slopes are still finite.</summary>
    public double[] Along(double[] x, double length, double[] step)
    {
        double[] next = Arrays.Sum(x, length, step);
        for (int i = 0; i < Size; i++)
        {
            double bound = Math.Max(Least[i], Math.Min(Greatest[i], next[i]));
            if (bound != next[i]) next[i] = Math.Abs(next[i] - bound) <= Tolerance * Weight(x, i) ? bound : bound + 0.01 * (Math.Max(Least[i], Math.Min(Greatest[i], x[i])) - bound);
        }

        return next;
    }

    /// <summary>x + step, for a step within the tolerance. What that all but cancels is on its way to zero, and becomes it.</summary>
    public double[] LastStep(double[] x, double[] step) => Clamped(Arrays.Of(Size, i => Math.Abs(x[i] + step[i]) < 0.1 * Math.Abs(x[i]) ? 0 : x[i] + step[i]));

    public double[] Clamped(double[] x) => Arrays.Of(Size, i => Math.Max(Least[i], Math.Min(Greatest[i], x[i])));

    /// <summary>Whether an iteration may end at x: its step is negligible, or has stopped shrinking with f at round-off.</summary>
    public bool HasConverged(double[] x, double[] f, double step, double lastStep) =>
        step <= Tolerance ? IsRoot(x, f, 10 * Tolerance) : step > 0.9 * lastStep && step < 1e-2 && IsRoot(x, f, 1e-14);

    /// <summary>Whether each residual is no more than a relative change of this size in x would make of it: a test that needs no scale for f.</summary>
    public bool IsRoot(double[] x, double[] f, double relative)
    {
        var random = new Random(1);
        double[] noise = new double[Size], near = new double[Size], change = new double[Size];
        for (int trial = 0; trial < 6; trial++)
        {
            for (int i = 0; i < Size; i++)
                change[i] = trial % 2 == 1 ? -change[i] : (0.5 + random.NextDouble()) * (2 * random.Next(2) - 1) * (relative * Math.Abs(x[i]) + Tolerance * Floors[i]);
            if (!Evaluate(Clamped(Arrays.Sum(x, 1, change)), near, settle: false)) continue;
            for (int i = 0; i < Size; i++) noise[i] = Math.Max(noise[i], Math.Abs(near[i] - f[i]));
        }

        Evaluate(x, near, settle: false);
        // A residual that is about to underflow has too few digits to show that it changes.
        for (int i = 0; i < Size; i++)
            if (Math.Abs(f[i]) > (noise[i] > 0 || Math.Abs(f[i]) < 1e-290 ? noise[i] : 1e-15 * ResidualSizes[i])) return false;
        return true;
    }

    protected abstract bool Residuals(double[] x, double[] f, bool settle);
}
