using System.Buffers.Binary;
using System.Diagnostics;
using System.Text;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// Cases in the order that they ended: a line of heading, then records of length, content and checksum. Each record is
/// handed to the system in one write, so a kill loses no finished case, and a record that a crash tore is known by its checksum.
/// </summary>
internal sealed class CaseFile(Stream stream) : IDisposable
{
    public const int Format = 1;

    private const int SecondsBetweenFlushes = 10;

    [ThreadStatic]
    private static BinaryWriter? draft;

    private readonly Lock gate = new();
    private long end;
    private long flushed = Stopwatch.GetTimestamp();

    public static string Heading(string fingerprint) => $"flowsheet cases, format {Format}, of {fingerprint}\n";

    /// <summary>False if the file starts with anything else. A heading that was cut short counts as an empty file.</summary>
    public bool Begin(string heading)
    {
        byte[] expected = Encoding.ASCII.GetBytes(heading), found = new byte[expected.Length];
        int length = stream.ReadAtLeast(found, found.Length, throwOnEndOfStream: false);
        if (!expected.AsSpan().StartsWith(found.AsSpan(0, length))) return false;
        if (length < expected.Length && stream.CanWrite) stream.Write(expected.AsSpan(length));
        end = expected.Length;
        return true;
    }

    /// <summary>The index and place of each sound record. What follows the last is cut off, if the file is open for writing.</summary>
    public IEnumerable<(int Index, long Place)> Scan()
    {
        for (long length = stream.Length; Content(end, length) is { } content; end += sizeof(int) + content.Length + sizeof(ulong))
            yield return (BinaryPrimitives.ReadInt32LittleEndian(content), end);
        if (stream.CanWrite) stream.SetLength(end);
    }

    /// <summary>Safe on any thread. Returns the record's place.</summary>
    public long Append(CaseResult result)
    {
        var record = (MemoryStream)(draft ??= new BinaryWriter(new MemoryStream(), Encoding.UTF8)).BaseStream;
        record.SetLength(0);
        draft.Write(0);
        result.Write(draft);
        Span<byte> written = record.GetBuffer().AsSpan(0, (int)record.Length);
        BinaryPrimitives.WriteInt32LittleEndian(written, written.Length - sizeof(int));
        draft.Write(new Hash().Add(written[sizeof(int)..]).Value);
        lock (gate)
        {
            long place = stream.Position = end;
            stream.Write(record.GetBuffer(), 0, (int)record.Length);
            end += record.Length;
            if (Stopwatch.GetElapsedTime(flushed).TotalSeconds > SecondsBetweenFlushes) Flush();
            return place;
        }
    }

    public CaseResult Read(long place) =>
        CaseResult.Read(new BinaryReader(new MemoryStream(Content(place, end) ?? throw new IOException("a case file changed while it was being read"))));

    /// <summary>Puts the records on the disk itself, so that they outlast a loss of power too.</summary>
    public void Flush()
    {
        if (stream is FileStream { CanWrite: true } file) file.Flush(flushToDisk: true);
        flushed = Stopwatch.GetTimestamp();
    }

    public void Dispose() => stream.Dispose();

    private byte[]? Content(long place, long limit)
    {
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        long room = limit - place - sizeof(int) - sizeof(ulong);
        if (room < sizeof(int)) return null;
        stream.Position = place;
        stream.ReadExactly(word[..sizeof(int)]);
        int length = BinaryPrimitives.ReadInt32LittleEndian(word);
        if (length < sizeof(int) || length > room) return null;
        var content = new byte[length];
        stream.ReadExactly(content);
        stream.ReadExactly(word);
        return BinaryPrimitives.ReadUInt64LittleEndian(word) == new Hash().Add(content).Value ? content : null;
    }
}
