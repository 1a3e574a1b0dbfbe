namespace Flowsheet.Solver.Linear;

/// <summary>
/// Reorders operations that each update one number from others, so that neighbours are independent and the processor can
/// overlap them. Every number sees the same operations in the same order, so results do not change.
/// </summary>
internal sealed class Interleaving(int numbers, int operations)
{
    /// <summary>Operations move only within batches of this many, whose numbers stay in the cache.</summary>
    private const int Batch = 4096;

    private readonly int[] written = new int[numbers];
    private readonly int[] read = new int[numbers];
    private readonly int[] times = new int[operations];
    private int count;
    private int earliest;
    private int latest;

    public void Add(int target, params ReadOnlySpan<int> sources)
    {
        if (count % Batch == 0) earliest = latest;
        int time = Math.Max(Math.Max(written[target] + 1, read[target]), earliest);
        foreach (int source in sources) time = Math.Max(time, written[source] + 1);
        foreach (int source in sources) read[source] = Math.Max(read[source], time);
        times[count++] = written[target] = time;
        latest = Math.Max(latest, time);
    }

    /// <summary>The new place of each operation.</summary>
    public int[] Places()
    {
        int[] next = new int[count + 2];
        int[] places = new int[count];
        for (int i = 0; i < count; i++) next[times[i] + 1]++;
        for (int time = 0; time <= count; time++) next[time + 1] += next[time];
        for (int i = 0; i < count; i++) places[i] = next[times[i]]++;
        return places;
    }
}
