using System.Text;
using System.Text.Unicode;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Text;

/// <summary>Bytes to text: UTF-8, UTF-16 or UTF-32 with or without a mark, or else a code page.</summary>
internal static class Decoding
{
    private const int WesternCodePage = 1252;
    private const char EndOfFileInDos = '\u001A';

    /// <summary>
    /// Byte-order marks, zero-width spaces, soft hyphens and direction marks, which come with pasted text.
    /// </summary>
    private const string Invisibles = "\uFEFF\u200B\u2060\u00AD\u200E\u200F";

    /// <summary>How much of a file with no mark is searched for the zero bytes of UTF-16.</summary>
    private const int BytesProbed = 512;

    /// <summary>A file with more bytes that are not UTF-8 is no UTF-8 file with a few pasted in.</summary>
    private const int MostStrayBytes = 1000;

    /// <summary>Western words seldom have so many accented letters together; other scripts have little else.</summary>
    private const int ForeignRun = 3;

    private static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;

    /// <summary>
    /// The encoding of a name such as shift_jis or cp1251, or of a code page's number; null if there is none.
    /// </summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        name = name.Trim().ToLowerInvariant();
        string number = name.StartsWith("cp", StringComparison.Ordinal) ? name[2..].TrimStart('-') : name;
        if (int.TryParse(number, out int codePage)) return codePage > 0 ? Known(() => Encoding.GetEncoding(codePage)) : null;

        // Python's names for them differ in their hyphens.
        string[] spellings =
            [name, name.Replace('_', '-'), name.Replace("-", ""), name.Replace("utf", "utf-"), name.Replace("-sig", "")];
        return spellings.Select(spelling => Known(() => Encoding.GetEncoding(spelling))).FirstOrDefault(found => found is not null);
    }

    /// <summary>The text with every line end as \n, or null after an error.</summary>
    /// <param name="bytes">The whole file.</param>
    /// <param name="path">What messages call it.</param>
    /// <param name="stated">The encoding that the user gives. A file that is plainly Unicode is read as that all the same.</param>
    /// <param name="diagnostics">Takes the faults.</param>
    /// <param name="usedAt">Where an error is placed.</param>
    public static DecodedText? Decode(byte[] bytes, string path, Encoding? stated, Diagnostics diagnostics, SourcePosition usedAt)
    {
        Encoding? encoding = Wide(bytes) ?? (IsUtf8(bytes, stated) ? Encoding.UTF8 : stated);
        string text = (encoding?.GetString(bytes) ?? AsWestern(bytes)).TrimEnd(EndOfFileInDos);
        if (text.Contains('\0') || bytes.AsSpan().StartsWith("PK\u0003\u0004"u8) || bytes.AsSpan().StartsWith("%PDF"u8))
        {
            diagnostics.Error(usedAt, $"'{path}' is not a text file.",
                "Save a flowsheet as plain text, and a table as CSV or .xlsx.");
            return null;
        }

        if (text.Contains('\r')) text = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        if (Ascii.IsValid(text)) return new DecodedText(text, Guess.None);
        if (stated is not null && encoding == stated && text.IndexOf('\uFFFD') is >= 0 and int bad)
        {
            int line = text.AsSpan(0, bad).Count('\n') + 1;
            diagnostics.Error(usedAt, $"Line {line} of '{path}' is not {stated.WebName}.",
                "Correct 'encoding', or save the file as UTF-8.");
            return null;
        }

        Guess guess = Guess.None;
        if (encoding is null) guess = LooksLikeAnotherScript(bytes) ? Guess.Doubtful : Guess.Likely;
        return new DecodedText(WithoutInvisibles(text), guess);
    }

    private static Encoding? Known(Func<Encoding> lookUp)
    {
        try
        {
            var encoding = (Encoding)lookUp().Clone();
            encoding.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
            return encoding;
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    // A few letters of a code page can be sound UTF-8 by chance, so only the mark overrules what the user states.
    private static bool IsUtf8(ReadOnlySpan<byte> bytes, Encoding? stated) =>
        Utf8.IsValid(bytes) && (stated is null || bytes.StartsWith(Encoding.UTF8.Preamble));

    private static Encoding? Wide(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => Utf16WithoutMark(bytes[..Math.Min(bytes.Length, BytesProbed)]),
    };

    // In any script, digits, punctuation and line ends are over a quarter of the characters, and have a zero high byte.
    private static Encoding? Utf16WithoutMark(ReadOnlySpan<byte> bytes)
    {
        int zerosFirst = 0;
        int zerosSecond = 0;
        for (int i = 0; i + 1 < bytes.Length; i += 2)
        {
            if (bytes[i] == 0) zerosFirst++;
            if (bytes[i + 1] == 0) zerosSecond++;
        }

        double characters = bytes.Length / 2.0;
        if (Math.Max(zerosFirst, zerosSecond) <= characters / 4) return null;
        return zerosSecond > zerosFirst ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>
    /// Windows-1252; or, where most of what is not ASCII is sound UTF-8, that for the stray bytes only.
    /// </summary>
    private static string AsWestern(ReadOnlySpan<byte> bytes)
    {
        Encoding western = Western;
        char[] mixed = new char[bytes.Length];
        int length = 0;
        int strayBytes = 0;
        ReadOnlySpan<byte> rest = bytes;
        while (true)
        {
            Utf8.ToUtf16(rest, mixed.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (read == rest.Length) break;
            if (++strayBytes > MostStrayBytes) return western.GetString(bytes);
            length += western.GetChars(rest.Slice(read, 1), mixed.AsSpan(length));
            rest = rest[(read + 1)..];
        }

        int continuationBytes = bytes.Length - length;
        return continuationBytes >= strayBytes ? new string(mixed, 0, length) : western.GetString(bytes);
    }

    private static bool LooksLikeAnotherScript(ReadOnlySpan<byte> bytes)
    {
        const byte Euro = 0x80;
        const byte NonBreakingSpace = 0xA0;
        int run = 0;
        foreach (byte code in bytes)
        {
            run = code is > Euro and not NonBreakingSpace ? run + 1 : 0;
            if (run == ForeignRun) return true;
        }

        return false;
    }

    private static string WithoutInvisibles(string text)
    {
        foreach (char invisible in Invisibles) text = text.Replace(invisible.ToString(), "");
        return text.Replace('\u0085', '\n').Replace('\u2028', '\n').Replace('\u2029', '\n');
    }
}

/// <summary>Whether a file was taken for Windows-1252 because nothing showed its encoding.</summary>
internal enum Guess
{
    None,
    Likely,

    /// <summary>It looks like another script.</summary>
    Doubtful,
}

internal sealed record DecodedText(string Text, Guess Guess);
