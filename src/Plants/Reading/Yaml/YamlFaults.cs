using Flowsheet.Solver;
using YamlDotNet.Core;

namespace Flowsheet.Reading.Yaml;

/// <summary>
/// Says in plain words why text is not YAML. The parser knows where it gave up; the cause is found in the lines up to there.
/// </summary>
internal sealed class YamlFaults(string text, string file, Diagnostics diagnostics)
{
    private const string UseQuotes = "put the whole value in straight quotes.";

    private string[] Lines => field ??= text.Split('\n');

    public bool IsIndentedByTab(int index)
    {
        ReadOnlySpan<char> before = text.AsSpan(0, Math.Min(index, text.Length));
        ReadOnlySpan<char> beforeIndent = before.TrimEnd(" \t-");
        bool startsLine = beforeIndent is [] or [.., '\n'];
        return startsLine && before[beforeIndent.Length..].Contains('\t');
    }

    /// <summary>YAML joins an item that is indented too far to the one above, so "- a" and "- b" become a - b.</summary>
    public void CheckItemIsOne(Piece item)
    {
        bool spansLines = item.IsPlain && text.AsSpan(item.Start, Math.Max(0, item.End - item.Start)).Contains('\n');
        if (!spansLines) return;
        bool isOneEquation = item.Text.AsSpan().Count('=') == 1;
        if (isOneEquation) return;

        string[] lines = text[item.Start..item.End].Split('\n');
        int dashed = Array.FindIndex(lines, 1, line => line.TrimStart().StartsWith("- ", StringComparison.Ordinal));
        if (dashed < 0) return;
        diagnostics.Error(new(file, item.Node.At.Line + dashed, Indent(lines[dashed]) + 1),
            "This item is indented further than the one above, so YAML joins the two.",
            "Line up the dashes. If this is a subtraction, put its minus at the end of the line above.");
    }

    /// <param name="failure">What the parser threw.</param>
    /// <param name="openBracket">The innermost bracket or brace that it was inside.</param>
    /// <param name="lastLine">The line of the last node that it gave.</param>
    public void Explain(Exception failure, Mark? openBracket, int lastLine)
    {
        SourcePosition at = PlaceOf(failure, lastLine);
        bool inBrackets = openBracket is not null;
        Cause cause = FindTab()
            ?? FindBadQuote(failure, at)
            ?? FindUnmatchedBracket((int?)openBracket?.Line, at.Line)
            ?? FindInLine(at.Line, inBrackets)
            ?? FindInLine(at.Line - 1, inBrackets)
            ?? Unexplained(at, inBrackets);
        diagnostics.Error(cause.At, cause.Message, cause.Fix);
    }

    private static Cause Unexplained(SourcePosition at, bool inBrackets) => inBrackets
        ? new(at, "YAML expects a comma or a closing bracket here.",
            $"Separate entries by commas; if this is part of one value, {UseQuotes}")
        : new(at, "This line does not fit the YAML around it.",
            "Check its indentation: entries of one list or mapping start in the same column, "
            + "each as 'key: value' or '- item'.");

    // YamlDotNet tells its faults apart only by their words.
    private static Cause? FindBadQuote(Exception failure, SourcePosition at)
    {
        bool Says(string word) => failure.Message.Contains(word, StringComparison.Ordinal);

        if (!Says("quoted")) return null;
        if (Says("escape") || Says("hexadecimal"))
            return new(at, "Between double quotes a backslash starts an escape.", "Use single quotes, or / in a path.");
        return new(at, "This quote is never closed, or text follows the closing one.",
            "Use the same straight quote at both ends of the whole value.");
    }

    private static int Indent(string line) => line.Length - line.AsSpan().TrimStart().Length;

    /// <summary>The line without its comment, and with quoted text blanked.</summary>
    private static string Code(string line)
    {
        char[] code = line.ToCharArray();
        for (int i = 0; i < code.Length; i++)
        {
            bool startsWord = i == 0 || code[i - 1] is ' ' or '[' or '{' or ',';
            if (!startsWord) continue;
            if (code[i] == '#') return new string(code, 0, i);
            int closingQuote = code[i] is '"' or '\'' ? line.IndexOf(code[i], i + 1) : -1;
            if (closingQuote > 0) code.AsSpan(i..(closingQuote + 1)).Fill('x');
        }

        return new string(code);
    }

    private SourcePosition PlaceOf(Exception failure, int lastLine)
    {
        // Some failures carry no true position.
        Mark? mark = failure is YamlException known && known.Start.Line >= lastLine ? known.Start : null;
        int line = Math.Clamp((int)(mark?.Line ?? lastLine), 1, Lines.Length);
        int column = Math.Clamp((int)(mark?.Column ?? 1), 1, Lines[line - 1].Length + 1);
        return new SourcePosition(file, line, column);
    }

    // Any tab that is left indents a line: YamlReader has made spaces of the others.
    private Cause? FindTab()
    {
        int first = Array.FindIndex(Lines, line => line.Contains('\t'));
        if (first < 0) return null;
        int count = Lines.Count(line => line.Contains('\t'));
        string message = "This line is indented with a tab, which YAML does not allow.";
        if (count > 1) message += $" In all, {count} lines are.";
        return new(new(file, first + 1, Lines[first].IndexOf('\t') + 1), message, "Indent with spaces.");
    }

    /// <summary>Finds a bracket that is closed by the wrong kind, not at all, or twice.</summary>
    private Cause? FindUnmatchedBracket(int? openedLine, int failedLine)
    {
        Stack<Bracket> open = [];
        int firstLine = Math.Clamp(openedLine ?? failedLine, 1, failedLine);
        for (int line = firstLine; line <= Lines.Length; line++)
        {
            string code = Code(Lines[line - 1]);
            bool startsNextEntry = code.Trim() is [not ('}' or ']'), ..] && Indent(code) <= Indent(Lines[firstLine - 1]);
            if (line > firstLine && (open.Count == 0 || startsNextEntry)) break;
            for (int i = 0; i < code.Length && open.Count <= Limits.YamlDepth; i++)
            {
                var at = new SourcePosition(file, line, i + 1);
                if (code[i] is '{' or '[') open.Push(new Bracket(code[i], at));
                if (code[i] is not ('}' or ']')) continue;
                if (open.TryPop(out Bracket? innermost))
                {
                    if (innermost.Closing != code[i]) return innermost.NeverClosed;
                    continue;
                }

                bool mayCloseEarlierLine = line != failedLine || openedLine < failedLine;
                if (mayCloseEarlierLine) return null;
                return new(at, $"This '{code[i]}' closes nothing.", "Remove it, or add the bracket that it should close.");
            }
        }

        return open.Count > 0 ? open.Peek().NeverClosed : null;
    }

    private Cause? FindInLine(int line, bool inBrackets)
    {
        if (line < 1) return null;
        string code = Code(Lines[line - 1]);
        var start = new SourcePosition(file, line, 1);
        return FindStrayCharacter(code, start) ?? (inBrackets ? null : FindBadEntry(code, start));
    }

    private static Cause? FindStrayCharacter(string code, SourcePosition start)
    {
        int control = code.AsSpan().IndexOfAnyInRange('\0', '\u001F');
        if (control >= 0)
            return new(start.Shifted(control), $"There is a control character here (U+{(int)code[control]:X4}).", "Delete it.");

        int curlyQuote = code.AsSpan().IndexOfAny("“”„");
        if (curlyQuote >= 0)
            return new(start.Shifted(curlyQuote), "YAML does not know curly quotes.", "Use straight ones: \"");

        if (!code.StartsWith("```", StringComparison.Ordinal)) return null;
        return new(start, "This is a Markdown fence, not YAML.", "Remove the lines that start with ```.");
    }

    private static Cause? FindBadEntry(string code, SourcePosition start)
    {
        int colon = code.IndexOf(':');
        if (colon < 0) return FindBadItem(code, start.Shifted(Indent(code)));
        if (colon == code.TrimEnd().Length - 1) return null;
        if (code[colon + 1] != ' ')
            return new(start.Shifted(colon), "YAML needs a space after this colon.", "Write key: value");

        int secondColon = code.IndexOf(": ", colon + 1, StringComparison.Ordinal);
        if (secondColon >= 0 && !code.AsSpan().ContainsAny('{', '['))
        {
            return new(start.Shifted(secondColon), "A second colon on this line starts another key.",
                $"Start a new line, or {UseQuotes}");
        }

        string value = code[(colon + 1)..].TrimStart();
        bool startsWithIndicator = value is ['-', ' ', ..] or ['*' or '%' or '@' or '`' or '>' or '|' or '&', _, ..];
        if (!startsWithIndicator) return null;
        return new(start.Shifted(code.Length - value.Length), "YAML gives this character a meaning at the start of a value.",
            $"Start a list on the next line; otherwise {UseQuotes}");
    }

    private static Cause? FindBadItem(string code, SourcePosition at) => code.Trim() switch
    {
        ['-', not ' ', ..] => new(at, "YAML needs a space after the dash of a list item.", "Write - item"),
        [not '-', ..] => new(at, "This line is neither 'key: value' nor '- item'.", "Add the missing colon or dash."),
        _ => null,
    };

    private sealed record Cause(SourcePosition At, string Message, string Fix);

    private sealed record Bracket(char Opening, SourcePosition At)
    {
        public char Closing => Opening == '{' ? '}' : ']';

        public Cause NeverClosed => new(At, $"This '{Opening}' is never closed.", $"Add the missing '{Closing}'.");
    }
}
