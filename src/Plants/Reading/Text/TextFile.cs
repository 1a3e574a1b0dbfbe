using System.Text;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Text;

/// <summary>The one place where the user's files are opened.</summary>
internal static class TextFile
{
    /// <summary>How much of a folder is searched for the file that was meant.</summary>
    private const int MostNeighbours = 10_000;

    private const int PipeBufferBytes = 64 << 10;

    /// <summary>
    /// The text with every line end as \n, or null after an error, which is placed where the file is named if that is known.
    /// </summary>
    public static string? Read(string path, Diagnostics diagnostics, SourcePosition? usedAt = null)
    {
        var wholeFile = new SourcePosition(path, 0, 0);
        if (ReadBytes(path, diagnostics, usedAt ?? wholeFile) is not { } bytes) return null;
        DecodedText? decoded = Decode(bytes, path, null, diagnostics, usedAt ?? wholeFile);
        if (decoded?.Guess == Guess.Doubtful)
        {
            diagnostics.Warning(wholeFile,
                "The file is not UTF-8, and was read as Windows-1252. If its letters come out wrong, save it as UTF-8.");
        }

        return decoded?.Text;
    }

    /// <summary>Also keeps the text, for messages to quote.</summary>
    public static DecodedText? Decode(byte[] bytes, string path, Encoding? stated, Diagnostics diagnostics, SourcePosition usedAt)
    {
        DecodedText? decoded = Decoding.Decode(bytes, path, stated, diagnostics, usedAt);
        if (decoded is not null) diagnostics.AddSource(path, decoded.Text);
        return decoded;
    }

    public static byte[]? ReadBytes(string path, Diagnostics diagnostics, SourcePosition usedAt)
    {
        try
        {
            // Shared for writing, because the table is often still open in a spreadsheet.
            const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, Shared, bufferSize: 0);
            if (ReadUpToLimit(stream) is { } bytes) return bytes;
            diagnostics.Error(usedAt, $"'{path}' is larger than the limit of {Limits.FileBytes >> 20} MiB.");
        }
        catch (Exception failure) when (IsAboutTheFile(failure))
        {
            Explain(failure, path, diagnostics, usedAt);
        }

        return null;
    }

    private static bool IsAboutTheFile(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    // A pipe or a device has no length to trust, and may never end.
    private static byte[]? ReadUpToLimit(FileStream stream)
    {
        long statedLength = stream.CanSeek ? stream.Length : 0;
        if (statedLength > Limits.FileBytes) return null;

        using var whole = new MemoryStream((int)statedLength);
        byte[] buffer = new byte[PipeBufferBytes];
        while (stream.Read(buffer) is > 0 and int count)
        {
            if (whole.Length + count > Limits.FileBytes) return null;
            whole.Write(buffer, 0, count);
        }

        return whole.Length == whole.Capacity ? whole.GetBuffer() : whole.ToArray();
    }

    private static void Explain(Exception failure, string path, Diagnostics diagnostics, SourcePosition at)
    {
        if (Directory.Exists(path))
            diagnostics.Error(at, $"'{path}' is a folder, not a file.", "Name a file inside it.");
        else if (failure is FileNotFoundException)
            diagnostics.Error(at, $"The file '{path}' does not exist.", SuggestNeighbour(path));
        else if (failure is DirectoryNotFoundException or ArgumentException)
            diagnostics.Error(at, $"The file '{path}' does not exist.");
        else if (failure is UnauthorizedAccessException)
            diagnostics.Error(at, $"'{path}' cannot be read: permission is denied.");
        else
            diagnostics.Error(at, $"'{path}' cannot be read: {failure.Message}");
    }

    private static string? SuggestNeighbour(string path)
    {
        try
        {
            string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
            IEnumerable<string> files = Directory.EnumerateFiles(folder).Take(MostNeighbours);
            string? meant = Suggest.Closest(Path.GetFileName(path), files.Select(file => Path.GetFileName(file)));
            return meant is null ? null : $"Did you mean '{meant}'?";
        }
        catch (Exception failure) when (IsAboutTheFile(failure))
        {
            return null;
        }
    }
}
