using System.Text;
using System.Text.Unicode;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Text;

/// <summary>Bytes to text: UTF-8, UTF-16 or UTF-32 with or without a mark, or else Windows-1252.</summary>
internal static class Decoding
{
    public static string? Decode(byte[] bytes, string path, Diagnostics diagnostics, SourcePosition at)
    {
        string text = (Wide(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252())).GetString(bytes).TrimEnd('\u001A');
        if (text.Contains('\0') || bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..])
        {
            diagnostics.Error(at, $"'{path}' is not a text file.", "Save a flowsheet as plain text, and a table as CSV or .xlsx.");
            return null;
        }
        if (text.Contains('\r')) text = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        if (Ascii.IsValid(text)) return text;
        if (text.StartsWith("ï»¿", StringComparison.Ordinal)) text = text[3..];
        text = WithoutInvisibles(text);
        return IsSound(text, path, diagnostics) ? text : null;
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

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // Byte-order marks, zero-width spaces, soft hyphens and direction marks come along with pasted text and mean nothing here.
    private static string WithoutInvisibles(string text)
    {
        var kept = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (c is not ('\uFEFF' or '\u200B' or '\u2060' or '\u00AD' or '\u200E' or '\u200F'))
                kept.Append(c is '\u0085' or '\u2028' or '\u2029' ? '\n' : c);
        }
        return kept.ToString();
    }

    // UTF-8 read as Windows-1252 turns µ into Âµ and ³ into Â³. That is a file of mixed encodings, or one converted twice.
    private static bool IsSound(string text, string path, Diagnostics diagnostics)
    {
        for (int i = text.IndexOf('Â'); i >= 0 && i + 1 < text.Length; i = text.IndexOf('Â', i + 1))
        {
            if (text[i + 1] is not ('µ' or '°' or '²' or '³' or '·')) continue;
            int start = text.LastIndexOf('\n', i) + 1;
            if (text.AsSpan(start, i - start).Contains('#')) continue;
            diagnostics.AddSource(path, text);
            diagnostics.Error(new(path, text.AsSpan(0, i).Count('\n') + 1, i - start + 1),
                $"'{text.AsSpan(i, 2)}' is a garbled '{text[i + 1]}': the file mixes two encodings, or was converted twice.", "Retype it, and save the file as UTF-8.");
            return false;
        }
        return true;
    }
}
