using System.Runtime.CompilerServices;
using System.Text;
using Flowsheet.Solver;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Yaml;

/// <summary>Text to <see cref="Node"/>s.</summary>
internal static class YamlReader
{
    /// <summary>Null only if nothing can be read. After a lesser error the likely meaning is returned, so that later errors are found too.</summary>
    public static Node? Read(string text, string file, Diagnostics diagnostics)
    {
        if (text.Length > Limits.YamlEntries && CountEntries(text) > Limits.YamlEntries)
        {
            diagnostics.Error(new(file, 0, 0), $"The file has more than the limit of {Limits.YamlEntries:N0} lines and entries.",
                "Put long series in a table, and repeated parts in a type.");
            return null;
        }
        if (text.Length > Limits.ValueLength && LineOfLongValue(text) is { } line)
        {
            string message = $"Line {line} has a value over the limit of {Limits.ValueLength:N0} characters.";
            diagnostics.Error(new(file, 0, 0), message, "Check that this is a flowsheet, and that it has its line ends.");
            return null;
        }
        text = WithPlainSpaces(text);
        return new CommonYaml(text, file).Read() ?? ReadAny(text, file, diagnostics);
    }

    /// <summary>The value of <c>--set NAME=VALUE</c>: plain text, commas and all, unless it starts with a brace or a bracket.</summary>
    public static Node? ReadValue(string text, string label, Diagnostics diagnostics)
    {
        text = text.Trim();
        diagnostics.AddSource(label, text);
        if (text.StartsWith('{') || text.StartsWith('[')) return Read(text, label, diagnostics);
        bool quoted = text is ['"', .., '"'] or ['\'', .., '\''];
        return new Scalar(quoted ? text[1..^1] : text, new SourcePosition(label, 1, quoted ? 2 : 1));
    }

    // A method of its own, so that YamlDotNet is loaded only if it runs.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Node? ReadAny(string text, string file, Diagnostics diagnostics) => new NodeBuilder(text, file, diagnostics).Read();

    // Counted before parsing, since parsing that many would itself take too long.
    private static int CountEntries(ReadOnlySpan<char> text) => text.Count(',') + text.Count('\n') + text.Count('[') + text.Count('{') + text.Count("- -");

    // Found before parsing too, since each stage would make its own copy.
    private static int? LineOfLongValue(ReadOnlySpan<char> text)
    {
        for (int start = 0; text.Length - start > Limits.ValueLength;)
        {
            int end = text.Slice(start, Limits.ValueLength + 1).LastIndexOfAny(',', '\n');
            if (end < 0) return text[..start].Count('\n') + 1;
            start += end + 1;
        }
        return null;
    }

    /// <summary>Odd spaces, tabs that do not indent, and the dash that a word processor puts before a list item are replaced one for one.</summary>
    private static string WithPlainSpaces(string text) =>
        Ascii.IsValid(text) && !text.Contains('\t') ? text : string.Create(text.Length, text, CopyWithPlainSpaces);

    private static void CopyWithPlainSpaces(Span<char> plain, string text)
    {
        text.CopyTo(plain);
        for (int start = 0, end; start < plain.Length; start = end + 1)
        {
            end = text.IndexOf('\n', start) is >= 0 and int found ? found : text.Length;
            int first = end - text.AsSpan(start, end - start).TrimStart().Length;
            bool blank = first == end || text[first] == '#';
            for (int i = start; i < end; i++)
                if (Typography.IsOddSpace(text[i]) || (text[i] == '\t' && (blank || i > first))) plain[i] = ' ';
            if (first + 1 < end && plain[first] is '\u2013' or '\u2212' or '\u2022' && plain[first + 1] == ' ') plain[first] = '-';
        }
    }
}
