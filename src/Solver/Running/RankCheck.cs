using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Linear;

namespace Flowsheet.Solver.Running;

/// <summary>How far the equations of a loop determine its unknowns at one point.</summary>
internal enum Uniqueness
{
    Unique,

    /// <summary>They have many solutions here, though not everywhere, and no rate depends on which is taken.</summary>
    OpenForNow,

    /// <summary>The same, but the course of the run would follow the guess.</summary>
    Undetermined,

    /// <summary>They repeat each other, wherever the plant is.</summary>
    Dependent,
}

/// <summary>
/// Finds whether one loop's solution is isolated. A singular Jacobian only raises the suspicion, since a double root has
/// one too. The proof is that the loop, started further along the null vector, stays there.
/// </summary>
internal sealed class RankCheck
{
    /// <summary>A scaled Jacobian whose inverse is this large has lost half of the digits.</summary>
    private const double Suspicious = 1e8;

    /// <summary>Added to the scaled diagonal of a matrix that cannot be factored, so that its null vector can be found.</summary>
    private const double Shift = 1e-12;

    /// <summary>How far it is moved, as a fraction of the unknowns' sizes: far more than round-off blurs a multiple root.</summary>
    private const double Reach = 0.01;

    /// <summary>A relative change of a rate that is more than noise.</summary>
    private const double Noticeable = 1e-9;

    /// <summary>Other points at which the rank is tried: every input x is taken to factor * x + offset.</summary>
    private static readonly (double Factor, double Offset)[] Elsewhere = [(1.1, 0.13), (0.7, -0.11), (-1, 1), (9, 17), (0.1, 0)];

    private readonly Workspace workspace;
    private readonly LoopSolver solver;
    private readonly CompiledLoop loop;
    private readonly Evaluator evaluator;
    private readonly ILinearSolver lu;

    /// <summary>The residuals, and then the entries of their Jacobian.</summary>
    private readonly double[] values;

    private readonly double[] nullVector;
    private double[]? kept;
    private Probe? bounds;
    private Probe? rates;

    public RankCheck(Workspace workspace, LoopSolver solver)
    {
        this.workspace = workspace;
        this.solver = solver;
        loop = solver.Loop;
        evaluator = loop.Kernel.Start(workspace.Functions);
        lu = loop.Pattern.Start();
        values = new double[loop.Size + loop.Columns.Length];
        nullVector = new double[loop.Size];
    }

    public CompiledLoop Loop => loop;

    private Span<double> Tears => workspace.Inputs.AsSpan(loop.FirstSlot, loop.Size);

    /// <summary>At the workspace's present point, to which it comes back.</summary>
    public Uniqueness Check()
    {
        if (!solver.Solve() || !IsSingular(workspace.Inputs)) return Uniqueness.Unique;

        kept ??= new double[workspace.Inputs.Length];
        workspace.Inputs.CopyTo(kept, 0);
        Uniqueness found = Uniqueness.Unique;
        if (HasOtherRoots(1) || HasOtherRoots(-1))
        {
            found = MovesRates() ? Uniqueness.Undetermined : Uniqueness.OpenForNow;
            if (IsSingularElsewhere(movesTears: false)) found = Uniqueness.Dependent;
        }

        workspace.Restore(kept);
        return found;
    }

    /// <summary>Whether the Jacobian is singular whatever the inputs, and with <paramref name="movesTears"/> the unknowns too.</summary>
    public bool IsSingularElsewhere(bool movesTears)
    {
        bool hasAnyValue = false;
        foreach (var (factor, offset) in Elsewhere)
        {
            double[] inputs = Array.ConvertAll(workspace.Inputs, input => factor * input + offset);
            for (int i = 0; i < loop.Size; i++)
            {
                double uneven = offset * loop.TearSizes[i] * Patternless(i);
                inputs[loop.FirstSlot + i] = movesTears ? factor * Tears[i] + uneven : Tears[i];
            }

            bool isSingular = IsSingular(inputs);
            if (!Array.TrueForAll(values, double.IsFinite)) continue;
            if (!isSingular) return false;
            hasAnyValue = true;
        }

        return hasAnyValue;
    }

    private static double Patternless(int index) => 1 + 0.5 * Math.Sin(1.0 + (double)index * index);

    /// <summary>One round of inverse iteration on the scaled Jacobian, which leaves its null vector if it has one.</summary>
    private bool IsSingular(double[] inputs)
    {
        evaluator.Prepare(inputs);
        evaluator.Evaluate(inputs, values);
        Span<double> matrix = values.AsSpan(loop.Size);
        for (int row = 0; row < loop.Size; row++)
        {
            nullVector[row] = Patternless(row);
            for (int entry = loop.RowStarts[row]; entry < loop.RowStarts[row + 1]; entry++)
                matrix[entry] *= loop.TearSizes[loop.Columns[entry]] / loop.ResidualSizes[row];
        }

        if (!lu.Factor(matrix))
        {
            for (int row = 0; row < loop.Size; row++) matrix[Array.IndexOf(loop.Columns, row, loop.RowStarts[row])] += Shift;
            if (!lu.Factor(matrix)) return false;
        }

        lu.Solve(nullVector);
        double largest = 0;
        foreach (double entry in nullVector) largest = Math.Max(largest, Math.Abs(entry));
        for (int i = 0; i < loop.Size; i++) nullVector[i] /= largest;
        return largest > Suspicious && double.IsFinite(largest);
    }

    /// <summary>Two more roots, apart from each other, are no mere neighbour. The workspace is left at the second.</summary>
    private bool HasOtherRoots(int direction)
    {
        double far = DistanceOfRootFrom(direction * Reach);
        if (!(far > Reach / 2)) return false;
        double near = DistanceOfRootFrom(direction * Reach / 4);
        return near > Reach / 8 && Math.Abs(far - near) > Reach / 8;
    }

    /// <summary>Solves the loop from a start along the null vector, and gives the relative distance from the first root.</summary>
    private double DistanceOfRootFrom(double reach)
    {
        workspace.Restore(kept!);
        bounds ??= workspace.Probe(workspace.System.Layout.Compile([.. loop.Settings()]));
        ReadOnlySpan<double> settings = bounds.Read();
        ReadOnlySpan<double> first = kept.AsSpan(loop.FirstSlot, loop.Size);
        for (int i = 0; i < loop.Size; i++)
        {
            double start = first[i] + reach * nullVector[i] * (Math.Abs(first[i]) + loop.TearSizes[i]);
            Tears[i] = Math.Min(Math.Max(start, settings[3 * i + 1]), settings[3 * i + 2]);
        }

        workspace.HeldChanged();
        if (!solver.Solve()) return 0;
        double distance = 0;
        for (int i = 0; i < loop.Size; i++)
            distance = Math.Max(distance, Math.Abs(Tears[i] - first[i]) / (Math.Abs(first[i]) + loop.TearSizes[i]));
        return distance;
    }

    /// <summary>Whether any rate at the present root differs from that at the first, where it leaves the workspace.</summary>
    private bool MovesRates()
    {
        rates ??= workspace.Probe(workspace.System.Rates);
        double[] here = rates.Read().ToArray();
        workspace.Restore(kept!);
        ReadOnlySpan<double> first = rates.Read();
        for (int i = 0; i < here.Length; i++)
            if (Math.Abs(here[i] - first[i]) > Noticeable * Math.Abs(first[i])) return true;
        return false;
    }
}
