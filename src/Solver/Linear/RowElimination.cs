using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Flowsheet.Solver.Linear;

/// <summary>Elimination row by row, with dense kernels for supernodes: for factors with long rows.</summary>
internal sealed unsafe class RowElimination(LuPattern pattern, LuPlan plan)
{
    // The row in hand, spread out. It is all zero between rows.
    private readonly double[] spreadRow = new double[pattern.Size];

    /// <summary>
    /// Writes the factors and inverse pivots, and for each pivot the size of its entry and the most that this came to.
    /// </summary>
    [MethodImpl(Jit.InnerLoop)]
    public void Run(double* entries, double* values, double* inverse, double* originals, double* peaks)
    {
        fixed (double* spread = spreadRow)
        fixed (int* columns = plan.Columns, entrySteps = plan.EntrySteps, rowStarts = pattern.RowStarts)
        fixed (LuPlan.Row* rows = plan.Rows)
        {
            for (int step = 0, size = spreadRow.Length; step < size; step++)
            {
                LuPlan.Row* row = rows + step;
                for (nint entry = rowStarts[row->Source], end = rowStarts[row->Source + 1]; entry < end; entry++)
                    spread[entrySteps[entry]] = entries[entry];

                double peak = originals[step] = Math.Abs(spread[step]);
                for (nint entry = row->Lower, end = row->Upper; entry < end;)
                {
                    int above = columns[entry];
                    LuPlan.Row* other = rows + above;
                    if (other->SupernodeEnd - above >= 4 && step - above >= 4)
                    {
                        SubtractFour(other, columns, values, inverse + above, spread, spread + above);
                        entry += 4;
                    }
                    else
                    {
                        double multiple = spread[above] * inverse[above];
                        for (nint upper = other->Upper, last = other->End; upper < last; upper++)
                            spread[columns[upper]] -= multiple * values[upper];
                        entry++;
                    }

                    peak = double.MaxNative(peak, Math.Abs(spread[step]));
                }

                inverse[step] = 1 / spread[step];
                peaks[step] = peak;
                spread[step] = 0;
                for (nint entry = row->Start, end = row->End; entry < end; entry++)
                {
                    double* from = spread + columns[entry];
                    values[entry] = *from;
                    *from = 0;
                }
            }
        }
    }

    /// <summary>Subtracts four rows of a supernode in one pass over the columns that they share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractFour(LuPlan.Row* rows, int* columns, double* values, double* inverse, double* spread, double* head)
    {
        double* u0 = values + rows[0].Upper + 3;
        double* u1 = values + rows[1].Upper + 2;
        double* u2 = values + rows[2].Upper + 1;
        double* u3 = values + rows[3].Upper;
        double m0 = head[0] * inverse[0];
        double m1 = (head[1] -= m0 * u0[-3]) * inverse[1];
        double m2 = (head[2] = head[2] - (m0 * u0[-2]) - (m1 * u1[-2])) * inverse[2];
        double m3 = (head[3] = head[3] - (m0 * u0[-1]) - (m1 * u1[-1]) - (m2 * u2[-1])) * inverse[3];

        int* shared = columns + rows[3].Upper;
        nint i = 0;
        nint count = rows[3].End - rows[3].Upper;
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
