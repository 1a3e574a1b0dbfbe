using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Linear;

/// <summary>
/// Forward and back substitution as one list of x[target] -= coefficient * x[source], with no branch for a short row to
/// mispredict. Each unknown is carried times its pivot, so that the divisions come all together at the end. Immutable.
/// </summary>
internal sealed unsafe class FlatSubstitution
{
    // Pairs of target and source, numbered by the matrix's rows.
    private readonly int[] _operations;

    // For each operation, a pair of its entry of the factors and the step whose pivot divides that.
    private readonly int[] _origins;

    // For each column, a pair of its row and its step.
    private readonly int[] _results;

    public FlatSubstitution(LuPattern pattern, LuPlan plan)
    {
        int count = 0;
        int[] targets = new int[plan.Columns.Length], entries = new int[targets.Length];
        for (int block = 0; block + 1 < pattern.BlockStarts.Length; block++)
        {
            int first = pattern.BlockStarts[block], end = pattern.BlockStarts[block + 1];
            for (int step = first; step < end; step++)
            {
                for (int entry = plan.Rows[step].Start; entry < plan.Rows[step].Upper; entry++)
                    (targets[count], entries[count++]) = (step, entry);
            }

            for (int step = end - 1; step >= first; step--)
            {
                for (int entry = plan.Rows[step].End - 1; entry >= plan.Rows[step].Upper; entry--)
                    (targets[count], entries[count++]) = (step, entry);
            }
        }

        var schedule = new Schedule(pattern.Size, count);
        for (int i = 0; i < count; i++)
            schedule.Add(targets[i], plan.Columns[entries[i]]);
        int[] places = schedule.Places();
        (_operations, _origins, _results) = (new int[2 * count], new int[2 * count], new int[2 * pattern.Size]);
        for (int i = 0; i < count; i++)
        {
            int at = 2 * places[i], source = plan.Columns[entries[i]];
            (_operations[at], _operations[at + 1]) = (pattern.RowOfStep[targets[i]], pattern.RowOfStep[source]);
            (_origins[at], _origins[at + 1]) = (entries[i], source);
        }

        for (int column = 0; column < pattern.Size; column++)
            (_results[2 * column], _results[(2 * column) + 1]) = (pattern.RowOfStep[plan.StepOfColumn[column]], plan.StepOfColumn[column]);
    }

    [MethodImpl(Hot.Loop)]
    public void FindCoefficients(double[] coefficients, double* factors, double* inversePivots)
    {
        fixed (int* origins = _origins)
        {
            uint* origin = (uint*)origins;
            for (int i = 0; i < coefficients.Length; i++, origin += 2)
                coefficients[i] = factors[origin[0]] * inversePivots[origin[1]];
        }
    }

    [MethodImpl(Hot.Loop)]
    public void Solve(Span<double> rightSide, double[] coefficients, double* inversePivots, double* x)
    {
        rightSide.CopyTo(new Span<double>(x, rightSide.Length));
        fixed (int* operations = _operations, results = _results)
        {
            uint* pair = (uint*)operations;
            foreach (double coefficient in coefficients)
            {
                x[pair[0]] -= coefficient * x[pair[1]];
                pair += 2;
            }

            uint* result = (uint*)results;
            for (int column = 0; column < rightSide.Length; column++, result += 2)
                rightSide[column] = x[result[0]] * inversePivots[result[1]];
        }
    }
}
