namespace Flowsheet.Solver.Linear;

/// <summary>
/// Threshold pivoting by columns. Candidates are compared in the scaling that makes the diagonal blocks doubly
/// stochastic (Sinkhorn and Knopp), which is the same whatever units the rows and columns came in.
/// </summary>
internal sealed class Pivoting(LuPattern pattern, LuPlan preferred)
{
    /// <summary>A pivot this small against the terms that it was summed from is only their round-off.</summary>
    public const double Noise = 3e-16;

    // How far an entry of U may exceed its pivot: when a pivot is chosen, and before it is given up.
    private const double ExcessWhenChosen = 10;
    private const double ExcessWhileKept = 100;

    /// <summary>Column sums this near 1 will do, since candidates are compared only to within a factor of ten.</summary>
    private const double Imbalance = 0.1;
    private const int MostSweeps = 200;

    // Both are by a column's step in the preferred plan.
    private readonly double[] scale = new double[pattern.Size];
    private readonly double[] sums = new double[pattern.Size];
    private readonly double[] scaleOfStep = new double[pattern.Size];
    private bool balanced;

    public void Reset() => balanced = false;

    /// <summary>Scales the columns for these entries. False if a row or column of a block is empty, or not finite.</summary>
    public bool Balance(ReadOnlySpan<double> entries)
    {
        // The last scaling is usually nearly right, unless it came from a matrix that had none.
        for (int column = 0; column < scale.Length && !balanced; column++) scale[column] = 1;
        balanced = false;
        double worst = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps && worst > Imbalance; sweep++)
        {
            Array.Clear(sums);
            for (int block = 0; block + 1 < pattern.BlockStarts.Length; block++)
            {
                for (int step = pattern.BlockStarts[block]; step < pattern.BlockStarts[block + 1]; step++)
                    AddShares(entries, pattern.RowOfStep[step], pattern.BlockStarts[block]);
            }

            worst = 0;
            for (int column = 0; column < scale.Length; column++)
            {
                if (!(sums[column] > 0)) return false;
                scale[column] /= sums[column];
                worst = Math.Max(worst, Math.Abs(sums[column] - 1));
            }
        }

        balanced = worst <= Imbalance;
        return true;
    }

    /// <summary>Whether no entry of U is much above its pivot, in the scaling of the last <see cref="Balance"/>.</summary>
    public bool Approves(LuPlan plan, double[] factors, double[] inversePivots)
    {
        for (int column = 0; column < pattern.Size; column++)
            scaleOfStep[plan.StepOfColumn[column]] = scale[preferred.StepOfColumn[column]];
        for (int step = 0; step < pattern.Size; step++)
        {
            for (int entry = plan.Rows[step].Upper; entry < plan.Rows[step].End; entry++)
            {
                double scaled = Math.Abs(factors[entry] * inversePivots[step]) * scaleOfStep[plan.Columns[entry]];
                if (!(scaled <= ExcessWhileKept * scaleOfStep[step])) return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The step of each column, by an elimination that keeps only U (Gilbert and Peierls); null if the matrix is
    /// singular.
    /// </summary>
    public int[]? Choose(ReadOnlySpan<double> entries)
    {
        int size = pattern.Size;
        int[] stepOf = new int[size];
        int[] columnOf = new int[size];
        int[] seen = new int[size];
        int[] found = new int[size];
        int[] earlier = new int[size];
        int[][] upperColumns = new int[size][];
        double[][] upper = new double[size][];
        double[] row = new double[size];
        double[] terms = new double[size];
        for (int column = 0; column < size; column++) stepOf[column] = columnOf[column] = column;

        for (int step = 0, block = 0; step < size; step++)
        {
            if (step == pattern.BlockStarts[block + 1]) block++;
            int source = pattern.RowOfStep[step];
            int count = 0;
            int lower = 0;
            int open = 0;
            for (int entry = pattern.RowStarts[source]; entry < pattern.RowStarts[source + 1]; entry++)
            {
                int column = preferred.EntrySteps[entry];
                if (column < pattern.BlockStarts[block]) continue;
                seen[column] = step + 1;
                found[count++] = column;
                row[column] = entries[entry] * scale[column];
                terms[column] = Math.Abs(row[column]);
            }

            for (int next = 0; next < count; next++)
            {
                if (stepOf[found[next]] >= step)
                {
                    found[open++] = found[next];
                    continue;
                }

                int reached = stepOf[found[next]];
                earlier[lower++] = reached;
                foreach (int column in upperColumns[reached])
                {
                    if (seen[column] == step + 1) continue;
                    seen[column] = step + 1;
                    found[count++] = column;
                    row[column] = terms[column] = 0;
                }
            }

            Array.Sort(earlier, 0, lower);
            foreach (int above in earlier.AsSpan(0, lower))
                Subtract(row[columnOf[above]], upperColumns[above], upper[above], row, terms);
            int place = PickPivot(found.AsSpan(0, open), columnOf[step], row, terms);
            if (place < 0) return null;

            // The displaced column becomes the diagonal of the row that has just lost its own.
            int pivot = found[place];
            int displaced = columnOf[step];
            stepOf[displaced] = stepOf[pivot];
            columnOf[stepOf[displaced]] = displaced;
            stepOf[pivot] = step;
            columnOf[step] = pivot;
            found[place] = found[--open];
            upperColumns[step] = found.AsSpan(0, open).ToArray();
            upper[step] = new double[open];
            for (int i = 0; i < open; i++) upper[step][i] = row[found[i]] / row[pivot];
        }

        for (int column = 0; column < size; column++) found[column] = stepOf[preferred.StepOfColumn[column]];
        return found;
    }

    private static void Subtract(double multiple, int[] columns, double[] values, double[] row, double[] terms)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            row[columns[i]] -= multiple * values[i];
            terms[columns[i]] = Math.Max(terms[columns[i]], Math.Abs(row[columns[i]]));
        }
    }

    private static int PickPivot(ReadOnlySpan<int> candidates, int diagonal, double[] row, double[] terms)
    {
        int best = -1;
        double most = 0;
        for (int i = 0; i < candidates.Length; i++)
        {
            double size = Math.Abs(row[candidates[i]]);
            double merit = candidates[i] == diagonal ? ExcessWhenChosen * size : size;
            if (merit > most && size > Noise * terms[candidates[i]])
            {
                best = i;
                most = merit;
            }
        }

        return best;
    }

    private void AddShares(ReadOnlySpan<double> entries, int row, int firstColumn)
    {
        int[] columns = preferred.EntrySteps;
        double sum = 0;
        for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            sum += columns[entry] < firstColumn ? 0 : Math.Abs(entries[entry]) * scale[columns[entry]];
        for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
        {
            if (columns[entry] >= firstColumn)
                sums[columns[entry]] += Math.Abs(entries[entry]) * scale[columns[entry]] / sum;
        }
    }
}
