using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Linear;

/// <summary>
/// Elimination as one list of v[target] -= v[lower] * v[upper] / v[pivot], for factors so sparse that looping over their
/// rows would cost more than the arithmetic. The pivots follow the factors' other entries in v. Immutable.
/// </summary>
internal sealed unsafe class FlatElimination
{
    private readonly int size;
    private readonly int firstPivot;
    private readonly int[] placeOfEntry;

    // Fours of target, lower, upper and pivot; and the same for just those whose target is a pivot.
    private readonly int[] operations;
    private readonly int[] onPivots;

    public FlatElimination(LuPattern pattern, LuPlan plan)
    {
        size = pattern.Size;
        firstPivot = plan.Columns.Length;
        placeOfEntry = new int[plan.EntrySteps.Length];
        var interleaving = new Interleaving(firstPivot + size, (int)plan.Multiplications);
        List<int> inOrder = new(4 * (int)plan.Multiplications);
        List<int> ofPivots = [];
        int[] placeOfColumn = new int[size];
        for (int step = 0; step < size; step++)
        {
            LuPlan.Row row = plan.Rows[step];
            placeOfColumn[step] = firstPivot + step;
            for (int entry = row.Start; entry < row.End; entry++) placeOfColumn[plan.Columns[entry]] = entry;
            for (int entry = pattern.RowStarts[row.Source]; entry < pattern.RowStarts[row.Source + 1]; entry++)
                placeOfEntry[entry] = placeOfColumn[plan.EntrySteps[entry]];
            for (int lower = row.Lower; lower < row.Upper; lower++)
            {
                int above = plan.Columns[lower];
                for (int upper = plan.Rows[above].Upper; upper < plan.Rows[above].End; upper++)
                {
                    int target = placeOfColumn[plan.Columns[upper]];
                    interleaving.Add(target, lower, upper, firstPivot + above);
                    Append(inOrder, target, lower, upper, firstPivot + above);
                    if (target >= firstPivot) Append(ofPivots, step, lower, upper, above);
                }
            }
        }

        int[] places = interleaving.Places();
        operations = new int[inOrder.Count];
        onPivots = ofPivots.ToArray();
        for (int i = 0; i < inOrder.Count; i++) operations[(4 * places[i / 4]) + (i % 4)] = inOrder[i];

        static void Append(List<int> list, int target, int lower, int upper, int pivot)
        {
            list.Add(target);
            list.Add(lower);
            list.Add(upper);
            list.Add(pivot);
        }
    }

    /// <summary>
    /// Writes the factors and inverse pivots, and for each pivot the size of its entry and of the largest term taken
    /// from that.
    /// </summary>
    [MethodImpl(Jit.InnerLoop)]
    public void Run(double* entries, double* v, double* inverse, double* originals, double* peaks)
    {
        new Span<double>(v, firstPivot + size).Clear();
        foreach (int place in placeOfEntry) v[place] = *entries++;
        double* pivots = v + firstPivot;
        for (nint step = 0, steps = size; step < steps; step++)
            originals[step] = peaks[step] = Math.Abs(pivots[step]);

        fixed (int* firstOperation = operations, firstOnPivot = onPivots)
        {
            for (uint* at = (uint*)firstOperation, end = at + operations.Length; at < end; at += 4)
                v[at[0]] -= v[at[1]] / v[at[3]] * v[at[2]];
            for (nint step = 0, steps = size; step < steps; step++) inverse[step] = 1 / pivots[step];
            for (uint* at = (uint*)firstOnPivot, end = at + onPivots.Length; at < end; at += 4)
                peaks[at[0]] = double.MaxNative(peaks[at[0]], Math.Abs(v[at[1]] * inverse[at[3]] * v[at[2]]));
        }
    }
}
