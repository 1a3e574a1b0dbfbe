using Flowsheet.Reading;

namespace Flowsheet.Studies.Sweeps;

/// <summary>The folder of a sweep's case files, one for each shard. Its manifest says which flowsheet they all belong to.</summary>
internal sealed class CaseFolder(string outFolder, string fingerprint)
{
    private const string StartAgain = "Add --fresh to discard them and start again, or choose another folder.";

    public string Path { get; } = System.IO.Path.Join(outFolder, "cases");

    private string Manifest => System.IO.Path.Join(Path, "manifest.txt");

    private string Heading => CaseFile.Heading(fingerprint);

    /// <summary>Those that have a file.</summary>
    public List<Shard> Shards() =>
        Directory.Exists(Path) ? [.. Directory.GetFiles(Path, "*" + Shard.Ending).Order(StringComparer.Ordinal).Select(Shard.OfFile).OfType<Shard>()] : [];

    /// <summary>Makes the folder this flowsheet's, unless it is another's.</summary>
    /// <exception cref="FlowsheetException">It holds the cases of another flowsheet, or of another format.</exception>
    public void Claim()
    {
        Directory.CreateDirectory(Path);
        if (!File.Exists(Manifest))
        {
            // Shards that start together race for this, and none may see it half written.
            string draft = $"{Manifest}.{Guid.NewGuid():N}.tmp";
            File.WriteAllText(draft, Heading);
            File.Move(draft, Manifest, overwrite: true);
        }

        string found = File.ReadAllText(Manifest);
        if (found == Heading) return;
        throw found.StartsWith(Heading[..Heading.LastIndexOf(' ')], StringComparison.Ordinal)
            ? Fault(Path, "The flowsheet, a file that it reads or an option has changed since these cases were run.", "Undo the change to resume. " + StartAgain)
            : Fault(Manifest, $"These cases are not in format {CaseFile.Format}, which this version of Flowsheet reads.", StartAgain);
    }

    /// <summary>Removes the case files and the manifest, and nothing else. It removes none if one is in use.</summary>
    public void Clear()
    {
        foreach (Shard shard in Shards()) Lock(shard, write: true).Dispose();
        foreach (Shard shard in Shards()) File.Delete(PathOf(shard));
        if (File.Exists(Manifest)) File.Delete(Manifest);
    }

    public CaseFile Open(Shard shard, bool write)
    {
        var file = new CaseFile(Lock(shard, write));
        if (file.Begin(Heading)) return file;
        file.Dispose();
        throw Fault(PathOf(shard), "This file does not hold cases of this flowsheet as it is now.", "Remove it, or choose another folder.");
    }

    private static FlowsheetException Fault(string path, string message, string fix) => new Diagnostics().Alone(new(path, 0, 0), message, fix);

    private string PathOf(Shard shard) => System.IO.Path.Join(Path, shard.FileName);

    private FileStream Lock(Shard shard, bool write)
    {
        const int WouldBlock = 11, WouldBlockOnMac = 35, SharingViolation = unchecked((int)0x80070020);
        try
        {
            return write
                ? new FileStream(PathOf(shard), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0)
                : new FileStream(PathOf(shard), FileMode.Open, FileAccess.Read, FileShare.Read);
        }
        catch (IOException fault) when (fault.HResult is WouldBlock or WouldBlockOnMac or SharingViolation)
        {
            throw Fault(PathOf(shard), "Another sweep is still using this file.", "Wait for it to end, or choose another folder.");
        }
    }
}
