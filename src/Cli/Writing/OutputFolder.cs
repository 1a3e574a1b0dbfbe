using System.Text;
using static System.IO.Path;

namespace Flowsheet.Cli.Writing;

/// <summary>
/// Files that are written whole, and all or none. Each is drafted under a hidden name, and <see cref="Commit"/> renames
/// them once all are on the disk. Until then the folder's earlier files are untouched.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const int BufferChars = 1 << 16;

    private readonly List<Draft> drafts = [];

    private OutputFolder(string path) => Path = path;

    public string Path { get; }

    /// <summary>
    /// Puts a file in the place of another, and that under a third name. Tests stand in for a system that refuses.
    /// </summary>
    public Action<string, string, string> Replace { get; set; } = File.Replace;

    /// <summary>Makes the folder if need be, and proves that it can be written.</summary>
    public static OutputFolder Open(string path)
    {
        if (File.Exists(path))
        {
            throw new UsageException(
                $"cannot write in '{path}': it is a file, not a folder",
                "Name a folder; it is made if it does not exist.");
        }

        var folder = new OutputFolder(path);
        try
        {
            Directory.CreateDirectory(path);
            using FileStream probe = folder.CreateScratch();
            probe.WriteByte(0);
            return folder;
        }
        catch (Exception fault) when (WriteFaults.Is(fault))
        {
            throw new UsageException($"cannot write in '{path}': {WriteFaults.Reason(fault)}", "Choose another folder.");
        }
    }

    /// <summary>Opens the folder that a file is to be written in.</summary>
    public static OutputFolder Around(string file) =>
        Open(GetDirectoryName(file) is { Length: > 0 } parent ? parent : ".");

    /// <summary>Writes a single file, whole or not at all.</summary>
    public static void WriteFile(string path, Action<TextWriter> write)
    {
        using OutputFolder folder = Around(path);
        write(folder.Create(GetFileName(path)));
        folder.Commit();
    }

    /// <summary>Starts a file. The folder owns the writer.</summary>
    public TextWriter Create(string name)
    {
        string target = Join(Path, name);
        if (Directory.Exists(target))
        {
            throw new UsageException(
                $"cannot write '{target}': a folder has that name",
                "Move it, or write somewhere else.");
        }

        var file = new FileStream(HiddenName(), FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        var writer = new StreamWriter(file, new UTF8Encoding(false), BufferChars) { NewLine = "\n" };
        drafts.Add(new Draft(name, target, file, writer));
        return writer;
    }

    /// <summary>A working file that is gone once it is closed.</summary>
    public FileStream CreateScratch() =>
        new(
            HiddenName(),
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 0,
            FileOptions.DeleteOnClose);

    /// <summary>Puts every file in place, and gives their names.</summary>
    /// <exception cref="UsageException">One cannot be replaced, as when it is open in Excel on Windows.</exception>
    public List<string> Commit()
    {
        foreach (Draft draft in drafts)
        {
            draft.Writer.Flush();
            draft.File.Flush(flushToDisk: true);
            draft.File.Dispose();
        }

        foreach (Draft draft in drafts)
        {
            try
            {
                PutInPlace(draft);
            }
            catch (Exception fault) when (WriteFaults.Is(fault))
            {
                throw Undo(draft, fault);
            }
        }

        List<string> names = drafts.ConvertAll(draft => draft.Name);
        foreach (Draft draft in drafts) DeleteIfPossible(draft.Backup);
        drafts.Clear();
        return names;
    }

    /// <summary>Removes what was not committed.</summary>
    public void Dispose()
    {
        foreach (Draft draft in drafts)
        {
            draft.File.Dispose();
            DeleteIfPossible(draft.File.Name);
        }

        drafts.Clear();
    }

    /// <summary>A hidden file that is left behind harms no result.</summary>
    private static void DeleteIfPossible(string? path) => Succeeds(() =>
    {
        if (path is not null) File.Delete(path);
    });

    private static bool Succeeds(Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (Exception fault) when (WriteFaults.Is(fault))
        {
            return false;
        }
    }

    private void PutInPlace(Draft draft)
    {
        if (File.Exists(draft.Target))
        {
            draft.Backup = HiddenName();
            Replace(draft.File.Name, draft.Target, draft.Backup);
        }
        else
        {
            File.Move(draft.File.Name, draft.Target);
        }

        draft.IsInPlace = true;
    }

    /// <summary>
    /// Brings the earlier files back, so that none is beside a later one, and keeps the new ones, which may have taken
    /// hours.
    /// </summary>
    private UsageException Undo(Draft refused, Exception fault)
    {
        List<string> replaced = [];
        foreach (Draft draft in drafts)
        {
            if (!Succeeds(() => TakeBack(draft))) replaced.Add(draft.Name);
        }

        string state = replaced.Count == 0
            ? "Nothing was replaced."
            : $"The earlier {string.Join(", ", replaced)} could not be put back, so the folder mixes two sets of results.";
        string rescue = SetAside() is { } aside ? $" The new results are in {aside}." : "";
        return new UsageException(
            $"cannot replace '{refused.Target}': {WriteFaults.Reason(fault)}",
            $"{state}{rescue} If the file is open, as in Excel, close it before the next run.");
    }

    private static void TakeBack(Draft draft)
    {
        if (draft.IsInPlace) File.Move(draft.Target, draft.File.Name);
        if (!File.Exists(draft.Backup)) return;

        // A replacement that failed halfway may have left the earlier file under both names, or only under the backup's.
        if (File.Exists(draft.Target)) DeleteIfPossible(draft.Backup);
        else File.Move(draft.Backup, draft.Target);
    }

    /// <summary>Moves the drafts to a new folder within this one, and gives its path; null if that fails too.</summary>
    private string? SetAside()
    {
        string aside = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => Join(Path, $"unsaved-{number}"))
            .First(path => !Exists(path));
        bool isMoved = Succeeds(() =>
        {
            Directory.CreateDirectory(aside);
            foreach (Draft draft in drafts.Where(draft => File.Exists(draft.File.Name)))
                File.Move(draft.File.Name, Join(aside, draft.Name));
        });
        return isMoved ? aside : null;
    }

    private string HiddenName() => Join(Path, $".flowsheet-{Guid.NewGuid():N}.tmp");

    private sealed record Draft(string Name, string Target, FileStream File, StreamWriter Writer)
    {
        /// <summary>Where the earlier file waits until all are in place; null if there was none.</summary>
        public string? Backup { get; set; }

        public bool IsInPlace { get; set; }
    }
}
