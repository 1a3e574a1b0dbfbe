using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Linear;

/// <summary>
/// Forward and back substitution as one list of x[target] -= coefficient * x[source], with no branch for a short row to
/// mispredict. Each unknown is carried times its pivot, so that the divisions come all together at the end. Immutable.
/// </summary>
internal sealed unsafe class FlatSubstitution
{
    // Pairs of target and source, numbered by the matrix's rows.
    private readonly int[] operations;

    // For each operation, a pair of its entry of the factors and the step whose pivot divides that.
    private readonly int[] origins;

    // For each column, a pair of its row and its step.
    private readonly int[] results;

    public FlatSubstitution(LuPattern pattern, LuPlan plan)
    {
        int count = 0;
        int[] targets = new int[plan.Columns.Length];
        int[] entries = new int[targets.Length];
        void Add(int step, int entry)
        {
            targets[count] = step;
            entries[count] = entry;
            count++;
        }

        for (int block = 0; block + 1 < pattern.BlockStarts.Length; block++)
        {
            int first = pattern.BlockStarts[block];
            int end = pattern.BlockStarts[block + 1];
            for (int step = first; step < end; step++)
            {
                for (int entry = plan.Rows[step].Start; entry < plan.Rows[step].Upper; entry++)
                    Add(step, entry);
            }

            for (int step = end - 1; step >= first; step--)
            {
                for (int entry = plan.Rows[step].End - 1; entry >= plan.Rows[step].Upper; entry--)
                    Add(step, entry);
            }
        }

        var interleaving = new Interleaving(pattern.Size, count);
        for (int i = 0; i < count; i++) interleaving.Add(targets[i], plan.Columns[entries[i]]);
        int[] places = interleaving.Places();
        operations = new int[2 * count];
        origins = new int[2 * count];
        results = new int[2 * pattern.Size];
        for (int i = 0; i < count; i++)
        {
            int at = 2 * places[i];
            int source = plan.Columns[entries[i]];
            operations[at] = pattern.RowOfStep[targets[i]];
            operations[at + 1] = pattern.RowOfStep[source];
            origins[at] = entries[i];
            origins[at + 1] = source;
        }

        for (int column = 0; column < pattern.Size; column++)
        {
            results[2 * column] = pattern.RowOfStep[plan.StepOfColumn[column]];
            results[(2 * column) + 1] = plan.StepOfColumn[column];
        }
    }

    [MethodImpl(Jit.InnerLoop)]
    public void FindCoefficients(double[] coefficients, double* factors, double* inversePivots)
    {
        fixed (int* firstOrigin = origins)
        {
            uint* origin = (uint*)firstOrigin;
            for (int i = 0; i < coefficients.Length; i++, origin += 2)
                coefficients[i] = factors[origin[0]] * inversePivots[origin[1]];
        }
    }

    [MethodImpl(Jit.InnerLoop)]
    public void Solve(Span<double> rightSide, double[] coefficients, double* inversePivots, double* x)
    {
        rightSide.CopyTo(new Span<double>(x, rightSide.Length));
        fixed (int* firstOperation = operations, firstResult = results)
        {
            uint* pair = (uint*)firstOperation;
            foreach (double coefficient in coefficients)
            {
                x[pair[0]] -= coefficient * x[pair[1]];
                pair += 2;
            }

            uint* result = (uint*)firstResult;
            for (int column = 0; column < rightSide.Length; column++, result += 2)
                rightSide[column] = x[result[0]] * inversePivots[result[1]];
        }
    }
}
