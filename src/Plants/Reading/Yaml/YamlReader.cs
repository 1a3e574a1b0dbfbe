using System.Text;
using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Yaml;

/// <summary>Text to <see cref="Node"/>s.</summary>
internal static class YamlReader
{
    /// <summary>
    /// Null only if nothing can be read. After a lesser error the likely meaning is returned, so that later errors
    /// are found too.
    /// </summary>
    public static Node? Read(string text, string file, Diagnostics diagnostics)
    {
        if (!IsWithinLimits(text, file, diagnostics)) return null;
        text = WithPlainSpaces(text);

        // Scripts write an empty value as null. But a file that declares something of that name means the name.
        var builder = new NodeBuilder(text, file, diagnostics, nullIsName: false);
        Node? root = builder.Read();
        bool readAgain = builder.DeclaresNull && !diagnostics.HasErrors;
        return readAgain ? new NodeBuilder(text, file, diagnostics, nullIsName: true).Read() : root;
    }

    /// <summary>
    /// A value given outside the file: plain text, commas and all, unless it starts with a brace or bracket.
    /// </summary>
    public static Node? ReadValue(string text, string label, Diagnostics diagnostics)
    {
        text = text.Trim();
        diagnostics.AddSource(label, text);
        if (text is ['{' or '[', ..]) return Read(text, label, diagnostics);

        var start = new SourcePosition(label, 1, 1);
        bool isQuoted = text is ['"', .., '"'] or ['\'', .., '\''];
        return isQuoted ? new Scalar(text[1..^1], start.Shifted(1)) : new Scalar(text, start);
    }

    // Checked before parsing, which for such a file would itself take too long, and copy a long value at each stage.
    private static bool IsWithinLimits(string text, string file, Diagnostics diagnostics)
    {
        var wholeFile = new SourcePosition(file, 0, 0);
        if (text.Length > Limits.YamlEntries && CountEntries(text) > Limits.YamlEntries)
        {
            diagnostics.Error(wholeFile, $"The file has more than the limit of {Limits.YamlEntries:N0} lines and entries.",
                "Put long series in a table, and repeated parts in a type.");
            return false;
        }

        if (LineOfLongValue(text) is not { } line) return true;
        diagnostics.Error(wholeFile, $"Line {line} has a value over the limit of {Limits.ValueLength:N0} characters.",
            "Check that this is a flowsheet, and that it has its line ends.");
        return false;
    }

    private static int CountEntries(ReadOnlySpan<char> text) =>
        text.Count(',') + text.Count('\n') + text.Count('[') + text.Count('{') + text.Count("- -");

    private static int? LineOfLongValue(ReadOnlySpan<char> text)
    {
        int start = 0;
        while (text.Length - start > Limits.ValueLength)
        {
            int end = text.Slice(start, Limits.ValueLength + 1).LastIndexOfAny(',', '\n');
            if (end < 0) return text[..start].Count('\n') + 1;
            start += end + 1;
        }

        return null;
    }

    /// <summary>Replaces one character by one, so that columns stay true.</summary>
    private static string WithPlainSpaces(string text)
    {
        if (Ascii.IsValid(text) && !text.Contains('\t')) return text;
        char[] plain = text.ToCharArray();
        foreach (Range line in text.AsSpan().Split('\n')) MakePlain(plain.AsSpan(line));
        return new string(plain);
    }

    /// <summary>Mends odd spaces, tabs that do not indent, and the dash or bullet of a word processor's list.</summary>
    private static void MakePlain(Span<char> line)
    {
        int indent = line.Length - line.TrimStart().Length;
        bool isBlank = indent == line.Length || line[indent] == '#';
        for (int i = 0; i < line.Length; i++)
        {
            bool isHarmlessTab = line[i] == '\t' && (isBlank || i > indent);
            if (isHarmlessTab || Typography.IsOddSpace(line[i])) line[i] = ' ';
        }

        if (line[indent..] is ['\u2013' or '\u2212' or '\u2022', ' ', ..]) line[indent] = '-';
    }
}
