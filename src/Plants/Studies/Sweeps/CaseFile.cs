using System.Buffers.Binary;
using System.Diagnostics;
using System.Text;

namespace Flowsheet.Studies.Sweeps;

/// <summary>
/// Cases in the order that they ended: a line of heading, then records of length, content and checksum.
/// Each record is handed to the system in one write, so a kill loses no finished case, and one that a crash tore
/// is known by its checksum. A file is written by the sweep that made it, and never again.
/// </summary>
internal sealed class CaseFile(Stream stream) : IDisposable
{
    public const int Format = 1;

    private const int LengthBytes = sizeof(int);
    private const int ChecksumBytes = sizeof(ulong);

    /// <summary>
    /// What a loss of power can cost. Flushing after each case would slow a sweep of quick cases many times over.
    /// </summary>
    private static readonly TimeSpan FlushInterval = TimeSpan.FromSeconds(10);

    [ThreadStatic]
    private static BinaryWriter? draft;

    private readonly Lock gate = new();
    private long end;
    private long lastFlush = Stopwatch.GetTimestamp();

    public static string Heading(string fingerprint) => $"flowsheet cases, format {Format}, of {fingerprint}\n";

    public void WriteHeading(string heading)
    {
        stream.Write(Encoding.ASCII.GetBytes(heading));
        end = stream.Position;
    }

    /// <summary>
    /// False if the file starts with anything else. A heading that was cut short counts as an empty file.
    /// </summary>
    public bool ReadHeading(string heading)
    {
        byte[] expected = Encoding.ASCII.GetBytes(heading);
        var found = new byte[expected.Length];
        int length = stream.ReadAtLeast(found, found.Length, throwOnEndOfStream: false);
        end = stream.Length;
        return expected.AsSpan().StartsWith(found.AsSpan(0, length));
    }

    /// <summary>
    /// After the heading has been read, the index and offset of each record up to the first that is not sound.
    /// </summary>
    public IEnumerable<(int Index, long Offset)> Scan()
    {
        long offset = stream.Position;
        while (ContentAt(offset) is { } content)
        {
            yield return (BinaryPrimitives.ReadInt32LittleEndian(content), offset);
            offset += LengthBytes + content.Length + ChecksumBytes;
        }
    }

    /// <summary>Safe on any thread. Returns the record's offset.</summary>
    public long Append(CaseRecord record)
    {
        ReadOnlySpan<byte> bytes = Encode(record);
        lock (gate)
        {
            long offset = end;
            stream.Position = offset;
            stream.Write(bytes);
            end += bytes.Length;
            if (Stopwatch.GetElapsedTime(lastFlush) > FlushInterval) Flush();
            return offset;
        }
    }

    /// <summary>Safe on any thread. Null if there is no sound record there.</summary>
    public CaseRecord? Read(long offset)
    {
        byte[]? content;
        lock (gate) content = ContentAt(offset);
        return content is null ? null : CaseRecord.Read(new BinaryReader(new MemoryStream(content)));
    }

    /// <summary>Puts the records on the disk itself, so that they outlast a loss of power too.</summary>
    public void Flush()
    {
        if (stream is FileStream file) file.Flush(flushToDisk: true);
        lastFlush = Stopwatch.GetTimestamp();
    }

    public void Dispose() => stream.Dispose();

    /// <summary>Valid until this thread's next call.</summary>
    private static ReadOnlySpan<byte> Encode(CaseRecord record)
    {
        draft ??= new BinaryWriter(new MemoryStream(), Encoding.UTF8);
        var buffer = (MemoryStream)draft.BaseStream;
        Span<byte> Written() => buffer.GetBuffer().AsSpan(0, (int)buffer.Length);

        buffer.SetLength(LengthBytes);
        buffer.Position = LengthBytes;
        record.Write(draft);
        BinaryPrimitives.WriteInt32LittleEndian(Written(), Written().Length - LengthBytes);
        draft.Write(new Hash().Add(Written()[LengthBytes..]).Value);
        return Written();
    }

    private byte[]? ContentAt(long offset)
    {
        // The shortest content is a case's index.
        long room = end - offset - LengthBytes - ChecksumBytes;
        if (room < sizeof(int)) return null;

        Span<byte> word = stackalloc byte[ChecksumBytes];
        stream.Position = offset;
        stream.ReadExactly(word[..LengthBytes]);
        int length = BinaryPrimitives.ReadInt32LittleEndian(word);
        if (length < sizeof(int) || length > room) return null;

        var content = new byte[length];
        stream.ReadExactly(content);
        stream.ReadExactly(word);
        return BinaryPrimitives.ReadUInt64LittleEndian(word) == new Hash().Add(content).Value ? content : null;
    }
}
