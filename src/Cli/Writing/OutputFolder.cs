using System.Text;

namespace Flowsheet.Cli.Writing;

/// <summary>
/// Files that are written whole or not at all. Each is drafted under a hidden name, and <see cref="Commit"/> renames them
/// once all are on the disk. Until then the folder's earlier files are untouched.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly List<Draft> drafts = [];

    private OutputFolder(string path) => Path = path;

    public string Path { get; }

    /// <summary>Makes the folder if need be, and proves that it can be written.</summary>
    public static OutputFolder Open(string path)
    {
        var folder = new OutputFolder(path);
        if (File.Exists(path))
            throw new UsageException($"cannot write in '{path}': it is a file, not a folder", "Name a folder; it is made if it does not exist.");
        try
        {
            Directory.CreateDirectory(path);
            using var probe = folder.CreateScratch();
            probe.WriteByte(0);
            return folder;
        }
        catch (Exception fault) when (IsWriteFault(fault))
        {
            throw new UsageException($"cannot write in '{path}': {Reason(fault)}", "Choose another folder.");
        }
    }

    /// <summary>Writes a single file, whole or not at all.</summary>
    public static void WriteFile(string path, Action<TextWriter> write)
    {
        using var folder = Open(System.IO.Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".");
        write(folder.Create(System.IO.Path.GetFileName(path)));
        folder.Commit();
    }

    /// <summary>A missing assembly is an <see cref="IOException"/> too, but it is a defect.</summary>
    public static bool IsWriteFault(Exception fault) =>
        fault is UnauthorizedAccessException or IOException and not (FileLoadException or FileNotFoundException { FusionLog: not null }) || IsTooLarge(fault);

    /// <summary>The system's reason, without the draft's name.</summary>
    public static string Reason(Exception fault) => fault switch
    {
        UnauthorizedAccessException => "permission denied",
        DirectoryNotFoundException or FileNotFoundException => "no such folder can be made",
        _ when IsTooLarge(fault) => "a file would be larger than this disk allows",
        _ => fault.Message.Split(" : '")[0],
    };

    /// <summary>Starts a file. The folder owns the writer.</summary>
    public TextWriter Create(string name)
    {
        string target = System.IO.Path.Join(Path, name);
        if (Directory.Exists(target))
            throw new UsageException($"cannot write '{target}': a folder has that name", "Move it, or write somewhere else.");
        var file = new FileStream(HiddenName(), FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        drafts.Add(new Draft(name, file, new StreamWriter(file, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" }));
        return drafts[^1].Writer;
    }

    /// <summary>A working file that is gone once it is closed.</summary>
    public FileStream CreateScratch() => new(HiddenName(), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);

    /// <summary>Puts every file in place, and gives their names.</summary>
    public List<string> Commit()
    {
        foreach (var draft in drafts)
        {
            draft.Writer.Flush();
            draft.File.Flush(flushToDisk: true);
            draft.File.Dispose();
        }

        foreach (var draft in drafts)
            File.Move(draft.File.Name, System.IO.Path.Join(Path, draft.Name), overwrite: true);
        var names = drafts.ConvertAll(draft => draft.Name);
        drafts.Clear();
        return names;
    }

    /// <summary>Removes what was not committed.</summary>
    public void Dispose()
    {
        foreach (var draft in drafts)
        {
            draft.File.Dispose();
            File.Delete(draft.File.Name);
        }

        drafts.Clear();
    }

    // This is how .NET reports EFBIG.
    private static bool IsTooLarge(Exception fault) =>
        fault is ArgumentOutOfRangeException && fault.Message.Contains("too large for the file system", StringComparison.Ordinal);

    private string HiddenName() => System.IO.Path.Join(Path, $".flowsheet-{Guid.NewGuid():N}.tmp");

    private sealed record Draft(string Name, FileStream File, StreamWriter Writer);
}
