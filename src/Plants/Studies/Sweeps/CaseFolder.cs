using System.Globalization;
using System.Text.RegularExpressions;
using Flowsheet.Reading;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// The folder of a sweep's case files. Its manifest says which flowsheet they all belong to.
/// A shared file system may ignore locks, so they serve only to refuse a second sweep early. The cases are safe without
/// them, because each sweep writes a file of its own, and a case that was run twice is read once.
/// </summary>
internal sealed partial class CaseFolder(string folder, string fingerprint)
{
    // How a refused lock is reported on Linux, macOS and Windows.
    private const int WouldBlock = 11;
    private const int WouldBlockOnMac = 35;
    private const int SharingViolation = unchecked((int)0x80070020);

    private string Manifest => Path.Join(folder, "manifest.txt");

    private string Heading => CaseFile.Heading(fingerprint);

    /// <summary>The case files, by name.</summary>
    public List<(string Path, SweepShard Shard)> Files()
    {
        List<(string, SweepShard)> files = [];
        if (!Directory.Exists(folder)) return files;
        foreach (string path in Directory.GetFiles(folder, "*.cases").Order(StringComparer.Ordinal))
        {
            if (ShardOf(path) is { } shard) files.Add((path, shard));
        }

        return files;
    }

    /// <summary>Makes the folder this flowsheet's, unless it is another's.</summary>
    /// <exception cref="OptionException">It holds the cases of another flowsheet, or of another format.</exception>
    public void Claim()
    {
        Directory.CreateDirectory(folder);
        if (!File.Exists(Manifest))
        {
            // Shards that start together race for this, and none may see it half written.
            string draft = $"{Manifest}.{Guid.NewGuid():N}.tmp";
            File.WriteAllText(draft, Heading);
            File.Move(draft, Manifest, overwrite: true);
        }

        string found = File.ReadAllText(Manifest);
        if (found == Heading) return;

        bool isThisFormat = found.StartsWith(CaseFile.Heading("").TrimEnd(), StringComparison.Ordinal);
        throw isThisFormat
            ? new OptionException(
                nameof(SweepOptions.Folder),
                "holds earlier cases, and the flowsheet, a file that it reads or an option has changed since they were run",
                "Undo the change to resume, or choose another folder.")
            : new OptionException(
                nameof(SweepOptions.Folder),
                $"holds cases that are not in format {CaseFile.Format}, which this version of Flowsheet reads",
                "Choose another folder.");
    }

    /// <summary>
    /// Removes the case files and the manifest, and nothing else. It removes none if it finds one in use.
    /// </summary>
    public void Clear()
    {
        var files = Files();
        foreach (var (path, _) in files) OpenStream(path).Dispose();
        foreach (var (path, _) in files) File.Delete(path);
        if (File.Exists(Manifest)) File.Delete(Manifest);
    }

    /// <summary>
    /// A new file for a shard: shard-I-of-N.cases, or shard-I-of-N.2.cases and so on if it has been begun before.
    /// </summary>
    public (string Path, CaseFile File) Create(SweepShard shard)
    {
        for (int attempt = 1; ; attempt++)
        {
            string path = Path.Join(
                folder,
                $"shard-{shard.Index}-of-{shard.Count}{(attempt == 1 ? "" : $".{attempt}")}.cases");
            if (TryCreate(path) is not { } stream) continue;

            var file = new CaseFile(stream);
            file.WriteHeading(Heading);
            return (path, file);
        }
    }

    /// <exception cref="FlowsheetException">It is another flowsheet's, is in use, or has gone.</exception>
    public CaseFile Open(string path)
    {
        var file = new CaseFile(OpenStream(path));
        if (file.ReadHeading(Heading)) return file;

        file.Dispose();
        throw Fault(
            path,
            "This file does not hold cases of this flowsheet as it is now.",
            "Remove it, or choose another folder.");
    }

    public static FlowsheetException Changed(string path) =>
        Fault(
            path,
            "This file was changed or removed while the sweep was using it.",
            "Run the sweep again, to finish what is missing.");

    private static FlowsheetException Fault(string path, string message, string fix) =>
        new Diagnostics().Alone(new(path, 0, 0), message, fix);

    [GeneratedRegex(@"^shard-([0-9]{1,10})-of-([0-9]{1,10})(\.[0-9]+)?\.cases$")]
    private static partial Regex FileName();

    private static SweepShard? ShardOf(string path)
    {
        Match name = FileName().Match(Path.GetFileName(path));
        return int.TryParse(name.Groups[1].Value, CultureInfo.InvariantCulture, out int index)
            && int.TryParse(name.Groups[2].Value, CultureInfo.InvariantCulture, out int count)
            && index < count
            ? new SweepShard(index, count)
            : null;
    }

    /// <summary>
    /// Null if the name is taken. Only one of several processes can make a new file, on a shared file system too.
    /// </summary>
    private static FileStream? TryCreate(string path)
    {
        try
        {
            return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        }
        catch (IOException) when (Path.Exists(path))
        {
            return null;
        }
    }

    private static FileStream OpenStream(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read);
        }
        catch (FileNotFoundException)
        {
            throw Changed(path);
        }
        catch (IOException fault) when (fault.HResult is WouldBlock or WouldBlockOnMac or SharingViolation)
        {
            throw Fault(path, "Another sweep is still using this file.", "Wait for it to end, or choose another folder.");
        }
    }
}
