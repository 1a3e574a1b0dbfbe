using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Flowsheet.Solver.Linear;

internal enum PivotQuality
{
    Good,

    /// <summary>Elimination made a diagonal entry much larger than it was, as a small pivot does.</summary>
    Doubtful,

    /// <summary>A pivot is zero, or only round-off.</summary>
    Lost,
    NotFinite,
}

/// <summary>
/// The numbers of one plan: A = (D + L) D^-1 (D + U) within each block, where D holds the pivots.
/// It never searches for a pivot, but says how good those of its plan have been.
/// </summary>
internal sealed unsafe class LuFactors(LuPattern pattern, LuPlan plan)
{
    /// <summary>Growth is judged on the diagonal because no scaling of rows or columns changes it there.</summary>
    private const double MostGrowth = 100;

    /// <summary>The reciprocal of a smaller one is about to overflow.</summary>
    private const double LeastPivot = 1e-300;

    private readonly RowElimination? byRows = plan.Elimination is null ? new RowElimination(pattern, plan) : null;
    private readonly double[] coefficients = new double[plan.Substitution is null ? 0 : plan.Columns.Length];
    private readonly double[] solution = new double[pattern.Size];
    private readonly double[] pivotPeaks = new double[pattern.Size];

    public LuPlan Plan { get; } = plan;

    /// <summary>The entries that the plan lists, and then room for the pivots.</summary>
    public double[] Values { get; } = new double[plan.Columns.Length + pattern.Size];

    public double[] InversePivots { get; } = new double[pattern.Size];

    [MethodImpl(Jit.InnerLoop)]
    public PivotQuality Eliminate(ReadOnlySpan<double> entries)
    {
        int count = Plan.EntrySteps.Length;
        fixed (double* matrix = entries[..count], values = Values, inverse = InversePivots)
        fixed (double* originals = solution, peaks = pivotPeaks)
        {
            if (!AreFinite(matrix, count)) return PivotQuality.NotFinite;
            Plan.Elimination?.Run(matrix, values, inverse, originals, peaks);
            byRows?.Run(matrix, values, inverse, originals, peaks);

            PivotQuality quality = PivotQuality.Good;
            for (nint step = 0, size = pivotPeaks.Length; step < size; step++)
            {
                if (!(Math.Abs(inverse[step]) * ((Pivoting.Noise * peaks[step]) + LeastPivot) < 1))
                    return PivotQuality.Lost;
                if (peaks[step] > MostGrowth * originals[step]) quality = PivotQuality.Doubtful;
            }

            Plan.Substitution?.FindCoefficients(coefficients, values, inverse);
            return quality;
        }
    }

    public void Solve(Span<double> rightSide)
    {
        fixed (double* inverse = InversePivots, x = solution)
        {
            if (Plan.Substitution is { } flat)
                flat.Solve(rightSide[..solution.Length], coefficients, inverse, x);
            else SolveByRows(rightSide, inverse, x);
        }
    }

    public void SolveTransposed(Span<double> rightSide)
    {
        LuPlan.Row[] rows = Plan.Rows;
        for (int column = 0; column < rows.Length; column++)
            solution[Plan.StepOfColumn[column]] = rightSide[column];
        for (int block = pattern.BlockStarts.Length - 2; block >= 0; block--)
        {
            int first = pattern.BlockStarts[block];
            int end = pattern.BlockStarts[block + 1];
            for (int step = first; step < end; step++)
                Distribute(solution[step] * InversePivots[step], rows[step].Upper, rows[step].End);
            for (int step = end - 1; step >= first; step--)
            {
                double known = solution[step] * InversePivots[step];
                rightSide[rows[step].Source] = known;
                Distribute(known, rows[step].Start, rows[step].Upper);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreFinite(double* values, int count)
    {
        int i = 0;
        Vector128<double> zeros = default;
        for (; i + 2 <= count; i += 2) zeros |= Vector128.Load(values + i) - Vector128.Load(values + i);
        return zeros == Vector128<double>.Zero && (i == count || double.IsFinite(values[i]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(nint entry, nint end, int* columns, double* values, double* x)
    {
        Vector256<double> sums = default;
        for (; entry + 4 <= end; entry += 4)
        {
            int* at = columns + entry;
            bool areAdjacent = at[3] - at[0] == 3;
            Vector256<double> known = areAdjacent
                ? Vector256.Load(x + at[0])
                : Vector256.Create(x[at[0]], x[at[1]], x[at[2]], x[at[3]]);
            sums += Vector256.Load(values + entry) * known;
        }

        double sum = 0;
        for (; entry < end; entry++) sum += values[entry] * x[columns[entry]];
        return sum + Vector256.Sum(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveByRows(Span<double> rightSide, double* inverse, double* x)
    {
        int size = solution.Length;
        fixed (double* b = rightSide[..size], values = Values)
        fixed (int* columns = Plan.Columns, blockStarts = pattern.BlockStarts, stepOfColumn = Plan.StepOfColumn)
        fixed (LuPlan.Row* rows = Plan.Rows)
        {
            for (int* block = blockStarts; *block < size; block++)
            {
                nint first = block[0];
                nint end = block[1];
                for (nint step = first; step < end; step++)
                    x[step] = (b[rows[step].Source] - Dot(rows[step].Start, rows[step].Upper, columns, values, x)) * inverse[step];
                for (nint step = end - 1; step >= first; step--)
                    x[step] -= Dot(rows[step].Upper, rows[step].End, columns, values, x) * inverse[step];
            }

            for (nint column = 0; column < size; column++) b[column] = x[stepOfColumn[column]];
        }
    }

    private void Distribute(double known, int from, int to)
    {
        for (int entry = from; entry < to; entry++) solution[Plan.Columns[entry]] -= known * Values[entry];
    }
}
