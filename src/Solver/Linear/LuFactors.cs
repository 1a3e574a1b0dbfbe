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

/// <summary>The numbers of one plan: elimination row by row with no search for pivots, and substitution.</summary>
internal sealed unsafe class LuFactors(LuPattern pattern, LuPlan plan)
{
    /// <summary>Growth is judged on the diagonal because no scaling of rows or columns changes it there.</summary>
    private const double MostGrowth = 100;

    // The row in hand, spread out. It is all zero between rows.
    private readonly double[] _spread = new double[pattern.Size];
    private readonly double[] _solution = new double[pattern.Size];

    public LuPlan Plan { get; } = plan;

    public double[] Values { get; } = new double[plan.Columns.Length];

    public double[] InversePivots { get; } = new double[pattern.Size];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PivotQuality Eliminate(ReadOnlySpan<double> entries)
    {
        bool grew = false, lost = false;
        double zeroIfFinite = 0;
        fixed (double* matrix = entries[..Plan.EntrySteps.Length], values = Values, inverse = InversePivots, spread = _spread)
        fixed (int* columns = Plan.Columns, entrySteps = Plan.EntrySteps, rowStarts = pattern.RowStarts)
        fixed (LuPlan.Row* rows = Plan.Rows)
        {
            for (int step = 0, size = _spread.Length; step < size; step++)
            {
                LuPlan.Row* row = rows + step;
                double sum = 0;
                for (nint entry = rowStarts[row->Source], end = rowStarts[row->Source + 1]; entry < end; entry++)
                    sum += spread[entrySteps[entry]] = matrix[entry];
                zeroIfFinite += sum * 0;
                Collect(row->Start, row->Lower, columns, values, spread);

                double original = Math.Abs(spread[step]), peak = original;
                for (nint entry = row->Lower, end = row->Upper; entry < end;)
                {
                    int above = columns[entry];
                    LuPlan.Row* other = rows + above;
                    if (other->SupernodeEnd - above >= 4 && step - above >= 4)
                    {
                        SubtractFour(other, columns, values, inverse + above, spread, above, values + entry);
                        entry += 4;
                    }
                    else
                    {
                        double multiple = values[entry++] = spread[above] * inverse[above];
                        spread[above] = 0;
                        for (nint upper = other->Upper, last = other->End; upper < last; upper++)
                            spread[columns[upper]] -= multiple * values[upper];
                    }

                    peak = double.MaxNative(peak, Math.Abs(spread[step]));
                }

                double pivot = spread[step];
                spread[step] = 0;
                inverse[step] = 1 / pivot;
                grew |= peak > MostGrowth * original;
                lost |= !(Math.Abs(pivot) > (Pivoting.Noise * peak) + 1e-300);
                Collect(row->Upper, row->End, columns, values, spread);
            }
        }

        return zeroIfFinite != 0 ? PivotQuality.NotFinite : lost ? PivotQuality.Lost : grew ? PivotQuality.Doubtful : PivotQuality.Good;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> rightSide)
    {
        int size = _solution.Length;
        fixed (double* b = rightSide[..size], values = Values, inverse = InversePivots, x = _solution)
        fixed (int* columns = Plan.Columns, blockStarts = pattern.BlockStarts, stepOfColumn = Plan.StepOfColumn)
        fixed (LuPlan.Row* rows = Plan.Rows)
        {
            for (int* block = blockStarts; *block < size; block++)
            {
                nint first = block[0], end = block[1];
                for (nint step = first; step < end; step++)
                    x[step] = Reduce(b[rows[step].Source], rows[step].Start, rows[step].Upper, columns, values, x);
                for (nint step = end - 1; step >= first; step--)
                    x[step] = Reduce(x[step], rows[step].Upper, rows[step].End, columns, values, x) * inverse[step];
            }

            for (nint column = 0; column < size; column++)
                b[column] = x[stepOfColumn[column]];
        }
    }

    public void SolveTransposed(Span<double> rightSide)
    {
        LuPlan.Row[] rows = Plan.Rows;
        for (int column = 0; column < rows.Length; column++)
            _solution[Plan.StepOfColumn[column]] = rightSide[column];
        for (int block = pattern.BlockStarts.Length - 2; block >= 0; block--)
        {
            int first = pattern.BlockStarts[block], end = pattern.BlockStarts[block + 1];
            for (int step = first; step < end; step++)
                Distribute(_solution[step] *= InversePivots[step], rows[step].Upper, rows[step].End);
            for (int step = end - 1; step >= first; step--)
                Distribute(rightSide[rows[step].Source] = _solution[step], rows[step].Start, rows[step].Upper);
        }
    }

    private void Distribute(double known, int from, int to)
    {
        for (int entry = from; entry < to; entry++)
            _solution[Plan.Columns[entry]] -= known * Values[entry];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Reduce(double sum, nint entry, nint end, int* columns, double* values, double* x)
    {
        for (; entry + 4 <= end; entry += 4)
        {
            sum -= (values[entry] * x[columns[entry]]) + (values[entry + 1] * x[columns[entry + 1]])
                + ((values[entry + 2] * x[columns[entry + 2]]) + (values[entry + 3] * x[columns[entry + 3]]));
        }

        for (; entry < end; entry++)
            sum -= values[entry] * x[columns[entry]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Collect(nint entry, nint end, int* columns, double* values, double* spread)
    {
        for (; entry < end; entry++)
        {
            double* from = spread + columns[entry];
            values[entry] = *from;
            *from = 0;
        }
    }

    /// <summary>Subtracts four rows of a supernode in one pass over the columns that they share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractFour(LuPlan.Row* rows, int* columns, double* values, double* inverse, double* spread, int first, double* multiples)
    {
        double* u0 = values + rows[0].Upper + 3, u1 = values + rows[1].Upper + 2, u2 = values + rows[2].Upper + 1, u3 = values + rows[3].Upper;
        double* head = spread + first;
        double m0 = multiples[0] = head[0] * inverse[0];
        double m1 = multiples[1] = (head[1] - (m0 * u0[-3])) * inverse[1];
        double m2 = multiples[2] = (head[2] - (m0 * u0[-2]) - (m1 * u1[-2])) * inverse[2];
        double m3 = multiples[3] = (head[3] - (m0 * u0[-1]) - (m1 * u1[-1]) - (m2 * u2[-1])) * inverse[3];
        Vector256<double>.Zero.Store(head);

        int* shared = columns + rows[3].Upper;
        nint i = 0, count = rows[3].End - rows[3].Upper;
        for (; i + 4 <= count; i += 4)
        {
            Vector256<double> sum = (Vector256.Load(u0 + i) * m0) + (Vector256.Load(u1 + i) * m1)
                + ((Vector256.Load(u2 + i) * m2) + (Vector256.Load(u3 + i) * m3));
            double* target = spread + shared[i];
            if (shared[i + 3] - shared[i] == 3)
            {
                (Vector256.Load(target) - sum).Store(target);
                continue;
            }

            *target -= sum[0];
            spread[shared[i + 1]] -= sum[1];
            spread[shared[i + 2]] -= sum[2];
            spread[shared[i + 3]] -= sum[3];
        }

        for (; i < count; i++)
            spread[shared[i]] -= (u0[i] * m0) + (u1[i] * m1) + ((u2[i] * m2) + (u3[i] * m3));
    }
}
