using System.Text;
using Flowsheet.Reading.Text;
using Flowsheet.Units.Measures;

namespace Flowsheet.Reading.Tables;

/// <summary>Takes apart the text of one cell of a header.</summary>
internal static class HeaderText
{
    /// <summary>Without the # of a comment, or the apostrophe that tells a spreadsheet that "-x" is text.</summary>
    public static string Clean(ReadOnlySpan<char> cell)
    {
        if (cell is not "#") cell = cell.TrimStart("#' ");
        return Typography.Plain(cell.ToString().Replace("\"\"", "\""));
    }

    /// <summary>The title, and what stands in brackets after it, as in <c>Q [m3/h]</c>.</summary>
    public static (string Title, string? Bracketed) Split(string text)
    {
        int open = LastBracket(text);
        bool isDerivative = open > 0 && text[..open] == "der" && text[open] == '(';
        if (open <= 0 || isDerivative) return (text, null);
        return (text[..open].TrimEnd(), text[(open + 1)..^1]);
    }

    public static string Unbracketed(string text) => LastBracket(text) == 0 ? text[1..^1] : text;

    /// <summary>
    /// The title as an expression can write it: "Flow rate" is Flow_rate, and "T1.level" keeps its dot.
    /// </summary>
    public static string AsName(string title)
    {
        title = Names.Normalize(title);
        var name = new StringBuilder();
        int previousEnd = 0;
        for (int start = 0; start < title.Length; start++)
        {
            int end = Names.End(title, start);
            if (end == start) continue;
            if (name.Length > 0) name.Append(title.AsSpan(previousEnd..start) is "." ? '.' : '_');
            name.Append(title, start, end - start);
            previousEnd = end;
            start = end;
        }

        return name.ToString();
    }

    /// <summary>The bracket that the last character closes, or -1.</summary>
    private static int LastBracket(string text)
    {
        if (text.EndsWith(']')) return text.LastIndexOf('[');
        if (!text.EndsWith(')')) return -1;
        int depth = 0;
        for (int i = text.Length - 1; i >= 0; i--)
        {
            if (text[i] == ')') depth++;
            if (text[i] == '(' && --depth == 0) return i;
        }

        return -1;
    }
}
