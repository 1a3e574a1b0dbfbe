namespace Flowsheet.Solver.Linear;

/// <summary>
/// Reorders operations that each update one number from others, so that neighbours are independent and the processor can
/// overlap them. Every number sees the same operations in the same order, so results do not change.
/// </summary>
internal sealed class Schedule(int numbers, int operations)
{
    /// <summary>Operations move only within batches of this many, whose numbers stay in the cache.</summary>
    private const int Batch = 4096;

    private readonly int[] _written = new int[numbers], _read = new int[numbers], _times = new int[operations];
    private int _count, _earliest, _latest;

    public void Add(int target, params ReadOnlySpan<int> sources)
    {
        if (_count % Batch == 0)
            _earliest = _latest;
        int time = Math.Max(Math.Max(_written[target] + 1, _read[target]), _earliest);
        foreach (int source in sources)
            time = Math.Max(time, _written[source] + 1);
        foreach (int source in sources)
            _read[source] = Math.Max(_read[source], time);
        _times[_count++] = _written[target] = time;
        _latest = Math.Max(_latest, time);
    }

    /// <summary>The new place of each operation.</summary>
    public int[] Places()
    {
        int[] next = new int[_count + 2], places = new int[_count];
        for (int i = 0; i < _count; i++)
            next[_times[i] + 1]++;
        for (int time = 0; time <= _count; time++)
            next[time + 1] += next[time];
        for (int i = 0; i < _count; i++)
            places[i] = next[_times[i]]++;
        return places;
    }
}
