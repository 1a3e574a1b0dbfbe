using System.Diagnostics.CodeAnalysis;

namespace Flowsheet.Studies.Sweeps;

/// <summary>The finished cases of a sweep, by index. Only their places are held in memory.</summary>
[SuppressMessage("Design", "CA1001", Justification = "EndWriting closes it, or it lives as long as the result.")]
internal sealed class CaseStore
{
    /// <summary>A sweep with no folder goes to a temporary file if its cases would take more than this.</summary>
    private const long MaxBytesInMemory = 64 << 20;

    private const string TemporaryName = "the temporary case file";

    private readonly CaseFolder? folder;

    // For each case, the path of its file and its offset there.
    private readonly string?[] paths;
    private readonly long[] offsets;

    private CaseFile? target;
    private string targetPath = TemporaryName;

    private CaseStore(int count, CaseFolder? folder)
    {
        this.folder = folder;
        paths = new string?[count];
        offsets = new long[count];
    }

    /// <summary>
    /// For a sweep that is not to be resumed. Its file stays open for as long as its result can be read.
    /// </summary>
    public static CaseStore Temporary(SweepPlan plan)
    {
        bool fitsInMemory = plan.Count * CaseRecord.Bytes(plan.Model.Outputs.Count) <= MaxBytesInMemory;
        return new CaseStore(plan.Count, null)
        {
            target = new CaseFile(fitsInMemory ? new MemoryStream() : OpenTemporaryFile()),
        };
    }

    /// <summary>
    /// Finds the cases that have been run. A shard looks only in its own files, since the others may still be running.
    /// </summary>
    /// <exception cref="FlowsheetException">A file is another flowsheet's, or in use.</exception>
    public static CaseStore Open(CaseFolder folder, int count, SweepShard own)
    {
        var store = new CaseStore(count, folder);
        foreach (var (path, shard) in folder.Files())
        {
            bool isOwn = shard.Index == own.Index && shard.Count == own.Count;
            if (!isOwn && own.Count > 1) continue;

            using CaseFile file = folder.Open(path);
            foreach (var (index, offset) in file.Scan())
            {
                if (index >= 0 && index < count && !store.Has(index)) store.Note(index, path, offset);
            }
        }

        return store;
    }

    public bool Has(int index) => paths[index] is not null;

    public void BeginWriting(SweepShard shard)
    {
        if (folder is not null) (targetPath, target) = folder.Create(shard);
    }

    /// <summary>Safe on any thread.</summary>
    public void Add(CaseRecord record) => Note(record.Index, targetPath, target!.Append(record));

    /// <summary>Puts a folder's file on the disk, and lets go of it.</summary>
    public void EndWriting()
    {
        if (folder is null || target is null) return;
        using (target) target.Flush();
        target = null;
    }

    /// <summary>
    /// In the order of the plan, read one at a time. A folder's files are open only while this is enumerated.
    /// </summary>
    public IEnumerable<CaseRecord> Records()
    {
        Dictionary<string, CaseFile> opened = [];
        CaseFile FileAt(string path)
        {
            if (folder is null) return target!;
            return opened.TryGetValue(path, out CaseFile? file) ? file : opened[path] = folder.Open(path);
        }

        try
        {
            for (int index = 0; index < paths.Length; index++)
            {
                if (paths[index] is not { } path) continue;
                CaseRecord? record = FileAt(path).Read(offsets[index]);
                yield return record?.Index == index ? record : throw CaseFolder.Changed(path);
            }
        }
        finally
        {
            foreach (CaseFile file in opened.Values) file.Dispose();
        }
    }

    /// <summary>A file that is gone once it is closed, however the process ends.</summary>
    private static FileStream OpenTemporaryFile()
    {
        string path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 1 << 16, options);
        if (!OperatingSystem.IsWindows()) File.Delete(path);
        return file;
    }

    private void Note(int index, string path, long offset)
    {
        offsets[index] = offset;
        paths[index] = path;
    }
}
