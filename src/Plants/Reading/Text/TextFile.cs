using Flowsheet.Solver;

namespace Flowsheet.Reading.Text;

/// <summary>The one place where the user's files are opened.</summary>
internal static class TextFile
{
    /// <summary>The text with every line end as \n, or null after an error, which is placed where the file is named if that is known.</summary>
    public static string? Read(string path, Diagnostics diagnostics, SourcePosition? usedAt = null) =>
        ReadBytes(path, diagnostics, usedAt) is { } bytes ? Decode(bytes, path, diagnostics, usedAt) : null;

    public static string? Decode(byte[] bytes, string path, Diagnostics diagnostics, SourcePosition? usedAt)
    {
        string? text = Decoding.Decode(bytes, path, diagnostics, usedAt ?? new(path, 0, 0));
        if (text is not null) diagnostics.AddSource(path, text);
        return text;
    }

    public static byte[]? ReadBytes(string path, Diagnostics diagnostics, SourcePosition? usedAt)
    {
        SourcePosition at = usedAt ?? new(path, 0, 0);
        try
        {
            // Shared for writing, because the table is often still open in a spreadsheet.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (ReadUpToLimit(stream) is { } bytes) return bytes;
            diagnostics.Error(at, $"'{path}' is larger than the limit of {Limits.FileBytes >> 20} MiB.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            Explain(e, path, diagnostics, at);
        }
        return null;
    }

    // A pipe or a device has no length to trust, and may never end.
    private static byte[]? ReadUpToLimit(FileStream stream)
    {
        long length = stream.CanSeek ? stream.Length : 0;
        if (length > Limits.FileBytes) return null;
        byte[] bytes = new byte[length];
        int count = 0;
        while (true)
        {
            count += stream.ReadAtLeast(bytes.AsSpan(count), bytes.Length - count, throwOnEndOfStream: false);
            if (count < bytes.Length) return bytes.AsSpan(0, count).ToArray();
            int more = stream.ReadByte();
            if (more < 0) return bytes;
            if (count == Limits.FileBytes) return null;
            Array.Resize(ref bytes, Math.Min(Limits.FileBytes, 4 * count + 4096));
            bytes[count++] = (byte)more;
        }
    }

    private static void Explain(Exception failure, string path, Diagnostics diagnostics, SourcePosition at)
    {
        if (Directory.Exists(path))
            diagnostics.Error(at, $"'{path}' is a folder, not a file.", "Name a file inside it.");
        else if (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
            diagnostics.Error(at, $"The file '{path}' does not exist.", failure is FileNotFoundException ? Neighbour(path) : null);
        else
            diagnostics.Error(at, $"'{path}' cannot be read: {(failure is UnauthorizedAccessException ? "permission is denied." : failure.Message)}");
    }

    private static string? Neighbour(string path)
    {
        try
        {
            IEnumerable<string> files = Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(path))!).Take(10_000).Select(f => Path.GetFileName(f));
            return Suggest.Closest(Path.GetFileName(path), files) is { } name ? $"Did you mean '{name}'?" : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
