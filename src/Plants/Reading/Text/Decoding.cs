using System.Text;
using System.Text.Unicode;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Text;

/// <summary>Bytes to text: UTF-8, UTF-16 or UTF-32 with or without a mark, or else Windows-1252.</summary>
internal static class Decoding
{
    public static string? Decode(byte[] bytes, string path, Diagnostics diagnostics, SourcePosition at)
    {
        Encoding? unicode = Wide(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : null);
        string text = (unicode?.GetString(bytes) ?? Legacy(bytes)).TrimEnd('\u001A');
        if (text.Contains('\0') || bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..])
        {
            diagnostics.Error(at, $"'{path}' is not a text file.", "Save a flowsheet as plain text, and a table as CSV or .xlsx.");
            return null;
        }
        if (text.Contains('\r')) text = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        if (Ascii.IsValid(text)) return text;
        if (unicode is null && LooksLikeAnotherScript(bytes))
            diagnostics.Warning(new(path, 0, 0), "The file is not UTF-8, and was read as Windows-1252. If its letters come out wrong, save it as UTF-8.");
        return WithoutInvisibles(text);
    }

    private static Encoding? Wide(ReadOnlySpan<byte> bytes)
    {
        if (bytes is [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..]) return Encoding.UTF32;
        if (bytes is [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..]) return new UTF32Encoding(bigEndian: true, byteOrderMark: false);
        if (bytes is [0xFF, 0xFE, ..]) return Encoding.Unicode;
        if (bytes is [0xFE, 0xFF, ..]) return Encoding.BigEndianUnicode;
        // With no mark: digits, punctuation and line ends have a zero high byte, all on one side.
        int even = 0, odd = 0, length = Math.Min(bytes.Length, 512);
        for (int i = 0; i + 1 < length; i += 2)
        {
            if (bytes[i] == 0) even++;
            if (bytes[i + 1] == 0) odd++;
        }
        return 8 * Math.Max(even, odd) <= length ? null : odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Windows-1252; or, where most of what is not ASCII is sound UTF-8, that for the stray bytes only.</summary>
    private static string Legacy(ReadOnlySpan<byte> bytes)
    {
        Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        char[] mixed = new char[bytes.Length];
        int length = 0, stray = 0;
        for (int read = 0; read < bytes.Length;)
        {
            Utf8.ToUtf16(bytes[read..], mixed.AsSpan(length), out int used, out int written, replaceInvalidSequences: false);
            (read, length) = (read + used, length + written);
            if (read == bytes.Length) break;
            length += western.GetChars(bytes.Slice(read++, 1), mixed.AsSpan(length));
            if (++stray > 1000) return western.GetString(bytes);
        }
        return bytes.Length - length >= stray ? new string(mixed, 0, length) : western.GetString(bytes);
    }

    // Western words seldom have three accented letters together; Cyrillic, Greek and East Asian code pages have little else.
    private static bool LooksLikeAnotherScript(ReadOnlySpan<byte> bytes)
    {
        for (int i = 0, run = 0; i < bytes.Length; i++)
        {
            run = bytes[i] > 0x80 && bytes[i] != 0xA0 ? run + 1 : 0;
            if (run == 3) return true;
        }
        return false;
    }

    // Byte-order marks, zero-width spaces, soft hyphens and direction marks come along with pasted text and mean nothing here.
    private static string WithoutInvisibles(string text)
    {
        foreach (char invisible in "\uFEFF\u200B\u2060\u00AD\u200E\u200F") text = text.Replace(invisible.ToString(), "");
        return text.Replace('\u0085', '\n').Replace('\u2028', '\n').Replace('\u2029', '\n');
    }
}
