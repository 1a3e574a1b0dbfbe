using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Linear;

/// <summary>
/// Elimination as one list of v[target] -= v[lower] * v[upper] / v[pivot], for factors so sparse that looping over their
/// rows would cost more than the arithmetic. The pivots follow the factors' other entries in v. Immutable.
/// </summary>
internal sealed unsafe class FlatElimination
{
    private readonly int _size, _firstPivot;
    private readonly int[] _placeOfEntry;

    // Fours of target, lower, upper and pivot; and the same for just those whose target is a pivot.
    private readonly int[] _operations, _onPivots;

    public FlatElimination(LuPattern pattern, LuPlan plan)
    {
        (_size, _firstPivot, _placeOfEntry) = (pattern.Size, plan.Columns.Length, new int[plan.EntrySteps.Length]);
        var schedule = new Schedule(_firstPivot + _size, (int)plan.Multiplications);
        List<int> operations = new(4 * (int)plan.Multiplications), onPivots = [];
        int[] placeOfColumn = new int[_size];
        for (int step = 0; step < _size; step++)
        {
            LuPlan.Row row = plan.Rows[step];
            placeOfColumn[step] = _firstPivot + step;
            for (int entry = row.Start; entry < row.End; entry++)
                placeOfColumn[plan.Columns[entry]] = entry;
            for (int entry = pattern.RowStarts[row.Source]; entry < pattern.RowStarts[row.Source + 1]; entry++)
                _placeOfEntry[entry] = placeOfColumn[plan.EntrySteps[entry]];
            for (int lower = row.Lower; lower < row.Upper; lower++)
            {
                int above = plan.Columns[lower];
                for (int upper = plan.Rows[above].Upper; upper < plan.Rows[above].End; upper++)
                {
                    int target = placeOfColumn[plan.Columns[upper]];
                    schedule.Add(target, lower, upper, _firstPivot + above);
                    Append(operations, target, lower, upper, _firstPivot + above);
                    if (target >= _firstPivot)
                        Append(onPivots, step, lower, upper, above);
                }
            }
        }

        int[] places = schedule.Places();
        (_operations, _onPivots) = (new int[operations.Count], onPivots.ToArray());
        for (int i = 0; i < operations.Count; i++)
            _operations[(4 * places[i / 4]) + (i % 4)] = operations[i];

        static void Append(List<int> list, int target, int lower, int upper, int pivot)
        {
            list.Add(target);
            list.Add(lower);
            list.Add(upper);
            list.Add(pivot);
        }
    }

    /// <summary>Writes the factors and inverse pivots, and for each pivot the size of its entry and of the largest term taken from that.</summary>
    [MethodImpl(Hot.Loop)]
    public void Run(double* entries, double* v, double* inverse, double* originals, double* peaks)
    {
        new Span<double>(v, _firstPivot + _size).Clear();
        foreach (int place in _placeOfEntry)
            v[place] = *entries++;
        double* pivots = v + _firstPivot;
        for (nint step = 0, size = _size; step < size; step++)
            originals[step] = peaks[step] = Math.Abs(pivots[step]);

        fixed (int* operations = _operations, onPivots = _onPivots)
        {
            for (uint* at = (uint*)operations, end = at + _operations.Length; at < end; at += 4)
                v[at[0]] -= v[at[1]] / v[at[3]] * v[at[2]];
            for (nint step = 0, size = _size; step < size; step++)
                inverse[step] = 1 / pivots[step];
            for (uint* at = (uint*)onPivots, end = at + _onPivots.Length; at < end; at += 4)
                peaks[at[0]] = double.MaxNative(peaks[at[0]], Math.Abs(v[at[1]] * inverse[at[3]] * v[at[2]]));
        }
    }
}
