using Flowsheet.Solver;
using YamlDotNet.Core;

namespace Flowsheet.Reading.Yaml;

/// <summary>Says in plain words why text is not YAML. The parser knows where it gave up; the cause is found in the lines up to there.</summary>
internal sealed class YamlFaults(string text, string file, Diagnostics diagnostics)
{
    private const string Quote = "put the whole value in straight quotes.";

    public bool IsIndentedByTab(int index)
    {
        ReadOnlySpan<char> before = text.AsSpan(0, Math.Min(index, text.Length));
        ReadOnlySpan<char> rest = before.TrimEnd(" \t-");
        return rest is [] or [.., '\n'] && before[rest.Length..].Contains('\t');
    }

    /// <summary>YAML joins an item that is indented too far to the one above it, which makes "- a" and "- b" the difference a - b.</summary>
    public void CheckItemIsOne(Piece item)
    {
        if (!item.Plain || !text.AsSpan(item.Start, Math.Max(0, item.End - item.Start)).Contains('\n')) return;
        string[] lines = text[item.Start..item.End].Split('\n');
        bool oneEquation = item.Text.AsSpan().Count('=') == 1;
        if (oneEquation || Array.FindIndex(lines, 1, line => line.TrimStart().StartsWith("- ", StringComparison.Ordinal)) is not (> 0 and int index))
            return;
        diagnostics.Error(new(file, item.Node.At.Line + index, Indent(lines[index]) + 1),
            "This item is indented further than the one above, so YAML joins the two.",
            "Line up the dashes. If this is a subtraction, put its minus at the end of the line above.");
    }

    public void Explain(Exception failure, Mark? openBracket, int lastLine)
    {
        string[] lines = text.Split('\n');
        var known = failure as YamlException;
        Mark? mark = known?.Start.Line >= lastLine ? known.Start : null; // some failures carry no true position
        int line = Math.Clamp((int)(mark?.Line ?? lastLine), 1, lines.Length);
        var at = new SourcePosition(file, line, Math.Clamp((int)(mark?.Column ?? 1), 1, lines[line - 1].Length + 1));
        string said = failure.Message;
        if (ReportTabs(lines)) return;
        if (said.Contains("quoted", StringComparison.Ordinal))
        {
            bool escape = said.Contains("escape", StringComparison.Ordinal) || said.Contains("hexadecimal", StringComparison.Ordinal);
            if (escape) diagnostics.Error(at, "Between double quotes a backslash starts an escape.", "Use single quotes, or / in a path.");
            else diagnostics.Error(at, "This quote is never closed, or text follows the closing one.",
                "Use the same straight quote at both ends of the whole value.");
        }
        else if (!ReportBrackets(lines, openBracket, line) && !ReportLine(lines, at, inBrackets: openBracket is not null))
        {
            if (openBracket is null)
                diagnostics.Error(at, "This line does not fit the YAML around it.",
                    "Check its indentation: entries of one list or mapping start in the same column, each as 'key: value' or '- item'.");
            else
                diagnostics.Error(at, "YAML expects a comma or a closing bracket here.",
                    $"Separate entries by commas; if this is part of one value, {Quote}");
        }
    }

    private bool ReportTabs(string[] lines)
    {
        int first = Array.FindIndex(lines, line => line.Contains('\t'));
        if (first < 0) return false;
        int count = lines.Count(line => line.Contains('\t'));
        diagnostics.Error(new(file, first + 1, lines[first].IndexOf('\t') + 1),
            "This line is indented with a tab, which YAML does not allow." + (count > 1 ? $" In all, {count} lines are." : ""), "Indent with spaces.");
        return true;
    }

    /// <summary>Finds a bracket that is closed by the wrong kind, not at all, or twice.</summary>
    private bool ReportBrackets(string[] lines, Mark? openBracket, int line)
    {
        Stack<(char Bracket, SourcePosition At)> open = [];
        int first = Math.Clamp((int)(openBracket?.Line ?? line), 1, line), indent = Indent(lines[first - 1]);
        for (int number = first; number <= lines.Length && (number == first || open.Count > 0); number++)
        {
            string code = Code(lines[number - 1]);
            if (number > first && code.Trim() is [not ('}' or ']'), ..] && Indent(code) <= indent) break;
            for (int i = 0; i < code.Length && open.Count <= Limits.YamlDepth; i++)
            {
                if (code[i] is '{' or '[') open.Push((code[i], new(file, number, i + 1)));
                if (code[i] is not ('}' or ']')) continue;
                if (open.Count == 0)
                {
                    if (number != line || openBracket?.Line < line) return false;
                    diagnostics.Error(new(file, number, i + 1), $"This '{code[i]}' closes nothing.",
                        "Remove it, or add the bracket that it should close.");
                    return true;
                }
                if (open.Peek().Bracket != code[i] - 2) return ReportUnclosed(open.Peek());
                open.Pop();
            }
        }
        return open.Count > 0 && ReportUnclosed(open.Peek());
    }

    private bool ReportUnclosed((char Bracket, SourcePosition At) open)
    {
        diagnostics.Error(open.At, $"This '{open.Bracket}' is never closed.", $"Add the missing '{(char)(open.Bracket + 2)}'.");
        return true;
    }

    private bool ReportLine(string[] lines, SourcePosition at, bool inBrackets)
    {
        for (int number = at.Line; number >= Math.Max(1, at.Line - 1); number--)
        {
            string code = Code(lines[number - 1]);
            int colon = code.IndexOf(':'), key = code.IndexOf(": ", StringComparison.Ordinal);
            int second = key < 0 ? -1 : code.IndexOf(": ", key + 1, StringComparison.Ordinal);
            int curly = code.AsSpan().IndexOfAny("“”„"), control = code.AsSpan().IndexOfAnyInRange('\0', '\u001F');
            (int column, string? message, string? fix) =
                control >= 0 ? (control, $"There is a control character here (U+{(int)code[control]:X4}).", "Delete it.")
                : curly >= 0 ? (curly, "YAML does not know curly quotes.", "Use straight ones: \"")
                : code.StartsWith("```", StringComparison.Ordinal) ? (0, "This is a Markdown fence, not YAML.", "Remove the lines that start with ```.")
                : inBrackets ? default
                : colon >= 0 && colon != key && colon < code.TrimEnd().Length - 1 ? (colon, "YAML needs a space after this colon.", "Write key: value")
                : second >= 0 && !code.AsSpan().ContainsAny('{', '[')
                    ? (second, "A second colon on this line starts another key.", $"Start a new line, or {Quote}")
                : key >= 0 && code[(key + 2)..].TrimStart() is ['-', ' ', ..] or ['*' or '%' or '@' or '`' or '>' or '|' or '&', _, ..]
                    ? (code.Length - code[(key + 2)..].TrimStart().Length, "YAML gives this character a meaning at the start of a value.",
                        $"Start a list on the next line; otherwise {Quote}")
                : colon < 0 && code.Trim() is ['-', not ' ', ..] ? (Indent(code), "YAML needs a space after the dash of a list item.", "Write - item")
                : colon < 0 && code.Trim() is [not '-', ..]
                    ? (Indent(code), "This line is neither 'key: value' nor '- item'.", "Add the missing colon or dash.")
                : default((int, string?, string?));
            if (message is null) continue;
            diagnostics.Error(new(file, number, column + 1), message, fix);
            return true;
        }
        return false;
    }

    private static int Indent(string line) => line.Length - line.AsSpan().TrimStart().Length;

    /// <summary>The line without its comment, and with quoted text blanked.</summary>
    private static string Code(string line)
    {
        char[] code = line.ToCharArray();
        for (int i = 0; i < code.Length; i++)
        {
            bool afterBreak = i == 0 || code[i - 1] is ' ' or '[' or '{' or ',';
            if (code[i] == '#' && afterBreak) return new string(code, 0, i);
            if (code[i] is '"' or '\'' && afterBreak && line.IndexOf(code[i], i + 1) is > 0 and int close) code.AsSpan(i, close - i + 1).Fill('x');
        }
        return new string(code);
    }
}
