using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Running;

/// <summary>Solves one algebraic loop, starting from its last solution. The kinds differ in how they make Newton's method safe.</summary>
internal abstract class LoopSolver
{
    protected const int MostIterations = 100;
    protected const double RoundOff = 2.3e-16;

    /// <summary>Each tear has a guess, a least value and a greatest value, in that order.</summary>
    private const int SettingsPerTear = 3;

    /// <summary>The relative shift first tried on a singular Jacobian's diagonal: too small to turn the step.</summary>
    private const double FirstShift = 1e-10;

    /// <summary>The shift grows this fast, so that a hopeless matrix costs only a few factorisations.</summary>
    private const double ShiftGrowth = 1e4;

    /// <summary>A greater shift would outweigh the diagonal itself.</summary>
    private const double GreatestShift = 1;

    private readonly Evaluator evaluator;
    private readonly ILinearSolver lu;
    private readonly double[] values;
    private readonly double[] matrix;
    private readonly double[] kept;
    private long solvedAt = -1;
    private bool solved;

    protected LoopSolver(CompiledLoop loop, Workspace workspace)
    {
        Loop = loop;
        Workspace = workspace;
        Size = loop.Size;
        evaluator = loop.Kernel.Start(workspace.Functions);
        lu = loop.Pattern.Start();
        matrix = new double[loop.Columns.Length];
        values = new double[Size + matrix.Length];
        kept = new double[Size];
        From = new double[Size];
        Direction = new double[Size];
        Least = new double[Size];
        Greatest = new double[Size];
        Diagonal = new int[Size];
        for (int i = 0; i < Size; i++) Diagonal[i] = Array.IndexOf(loop.Columns, i, loop.RowStarts[i]);
    }

    public CompiledLoop Loop { get; }

    protected Workspace Workspace { get; }

    protected int Size { get; }

    protected Span<double> Tears => Workspace.Inputs.AsSpan(Loop.FirstSlot, Size);

    protected Span<double> Residuals => values.AsSpan(0, Size);

    protected Span<double> Jacobian => values.AsSpan(Size, matrix.Length);

    /// <summary>The place of each row's own entry among the Jacobian's entries.</summary>
    protected int[] Diagonal { get; }

    /// <summary>Where the present line search began.</summary>
    protected double[] From { get; }

    protected double[] Direction { get; }

    protected double[] Least { get; }

    protected double[] Greatest { get; }

    public static LoopSolver For(CompiledLoop loop, Workspace workspace) =>
        loop.Source.IsNetwork ? new NetworkLoop(loop, workspace)
        : loop.Source.InnerLoops is not null ? new MixingLoop(loop, workspace)
        : loop is { Size: 1, IsLinear: false } ? new ScalarLoop(loop, workspace)
        : new NewtonLoop(loop, workspace);

    /// <summary>Takes its guesses and bounds from the head of the settings, and returns the rest.</summary>
    public virtual ReadOnlySpan<double> Reset(ReadOnlySpan<double> settings)
    {
        for (int i = 0; i < Size; i++)
        {
            int first = SettingsPerTear * i;
            Tears[i] = settings[first];
            Least[i] = settings[first + 1];
            Greatest[i] = settings[first + 2];
        }

        lu.Reset();
        return settings[(SettingsPerTear * Size)..];
    }

    public bool Solve()
    {
        long version = Loop.IsMoving ? Workspace.Version : Workspace.HeldVersion;
        if (solvedAt != version)
        {
            Tears.CopyTo(kept);
            Prepare();
            solved = Iterate();
            solvedAt = version;
            // A trial point with no solution must not spoil the guess for the next.
            if (!solved) kept.CopyTo(Tears);
        }

        if (!solved) Workspace.FailedLoop = Loop;
        return solved;
    }

    /// <summary>Solves it afresh, after a loop around it has moved.</summary>
    public bool SolveAgain()
    {
        solvedAt = -1;
        return Solve();
    }

    protected abstract bool Iterate();

    /// <summary>Takes up changes in anything but its own tears.</summary>
    protected void Prepare() => evaluator.Prepare(Workspace.Inputs);

    /// <summary>False if a residual is not finite.</summary>
    protected virtual bool Evaluate()
    {
        evaluator.Evaluate(Workspace.Inputs, values);
        double sum = 0;
        foreach (double residual in Residuals) sum += residual;
        return double.IsFinite(sum);
    }

    protected bool EvaluateAlong(double length)
    {
        Span<double> tears = Tears;
        for (int i = 0; i < Size; i++)
        {
            double unbounded = From[i] + length * Direction[i];
            tears[i] = Math.Min(Math.Max(unbounded, Least[i]), Greatest[i]);
        }

        return Evaluate();
    }

    /// <summary>Sets <see cref="From"/> to the tears and <see cref="Direction"/> to Newton's step.</summary>
    protected bool FindDirection()
    {
        Tears.CopyTo(From);
        if (!FactorJacobian()) return false;

        for (int i = 0; i < Size; i++) Direction[i] = -Residuals[i];
        lu.Solve(Direction);
        return true;
    }

    /// <summary>Whether no tear would move by more than these fractions of its value and of its usual size.</summary>
    protected bool IsShort(double length, double ofValue, double ofSize)
    {
        for (int i = 0; i < Size; i++)
        {
            double tolerance = ofValue * Math.Abs(From[i]) + ofSize * Loop.TearSizes[i];
            bool isWithinTolerance = Math.Abs(length * Direction[i]) <= tolerance;
            if (!isWithinTolerance) return false;
        }

        return true;
    }

    /// <summary>Shifts the diagonal for as long as the matrix is singular. An entry with no value counts as 0.</summary>
    private bool FactorJacobian()
    {
        ReadOnlySpan<double> jacobian = Jacobian;
        for (int i = 0; i < matrix.Length; i++) matrix[i] = double.IsFinite(jacobian[i]) ? jacobian[i] : 0;
        for (double shift = FirstShift; !lu.Factor(matrix); shift *= ShiftGrowth)
        {
            if (shift > GreatestShift) return false;
            for (int i = 0; i < Size; i++)
            {
                double nominalEntry = Loop.ResidualSizes[i] / Loop.TearSizes[i];
                matrix[Diagonal[i]] += shift * (matrix[Diagonal[i]] + nominalEntry);
            }
        }

        return true;
    }
}
