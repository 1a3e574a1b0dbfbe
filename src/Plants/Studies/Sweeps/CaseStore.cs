namespace Flowsheet.Studies.Sweeps;

/// <summary>The finished cases of a sweep, by index. Only their places are held in memory.</summary>
internal sealed class CaseStore : IDisposable
{
    private const long MostInMemory = 64 << 20;

    private readonly List<CaseFile> files = [];
    private readonly CaseFile?[] fileOf;
    private readonly long[] places;
    private CaseFile? target;

    private CaseStore(int count) => (fileOf, places) = (new CaseFile?[count], new long[count]);

    /// <summary>For a sweep that is not to be resumed. A large one goes to a temporary file.</summary>
    public static CaseStore Temporary(SweepPlan plan)
    {
        long bytes = (long)plan.Count * (plan.Model.Outputs.Count + 1) * CaseResult.Figures.Length * sizeof(double);
        Stream stream = bytes <= MostInMemory ? new MemoryStream()
            : new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        var store = new CaseStore(plan.Count) { target = new CaseFile(stream) };
        store.files.Add(store.target);
        return store;
    }

    /// <param name="folder">Holds what has been run so far.</param>
    /// <param name="count">Of the plan's cases.</param>
    /// <param name="own">Whose file takes new cases; null only to read. Unless it is the whole sweep, the others' files are left alone.</param>
    /// <exception cref="FlowsheetException">The files are another flowsheet's, or in use.</exception>
    public static CaseStore Open(CaseFolder folder, int count, Shard? own)
    {
        var store = new CaseStore(count);
        try
        {
            folder.Claim();
            if (own is not null) store.Take(store.target = folder.Open(own, write: true));
            foreach (Shard other in own is null or { Of: 1 } ? folder.Shards() : [])
                if (other != own) store.Take(folder.Open(other, write: false));
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    public bool Has(int index) => fileOf[index] is not null;

    /// <summary>Safe on any thread.</summary>
    public void Add(CaseResult result) => (places[result.Index], fileOf[result.Index]) = (target!.Append(result), target);

    /// <summary>In the order of the plan, read one at a time.</summary>
    public IEnumerable<CaseResult> Results()
    {
        for (int index = 0; index < fileOf.Length; index++)
            if (fileOf[index] is { } file) yield return file.Read(places[index]);
    }

    public void Flush() => target?.Flush();

    public void Dispose() => files.ForEach(file => file.Dispose());

    private void Take(CaseFile file)
    {
        files.Add(file);
        foreach (var (index, place) in file.Scan())
            if ((uint)index < fileOf.Length && !Has(index)) (places[index], fileOf[index]) = (place, file);
    }
}
