using System.Globalization;
using Flowsheet.Solver;

namespace Flowsheet;

/// <summary>One thing wrong with the input. Line and column count from 1, and are 0 for a whole file.</summary>
public sealed class Diagnostic
{
    // A file may be one line of many megabytes, and a message may quote it.
    private const int LongestExcerpt = 140;
    private const int LongestMessage = 4000;

    internal Diagnostic()
    {
    }

    public string File { get; internal init; } = "";

    public int Line { get; internal init; }

    public int Column { get; internal init; }

    public string Message { get; internal init; } = "";

    /// <summary>The likely fix.</summary>
    public string? Fix { get; internal init; }

    internal string? SourceLine { get; init; }

    /// <summary>
    /// <c>FILE:LINE:COLUMN: error: message</c>, then the line with a caret under the place, then the fix.
    /// </summary>
    public override string ToString()
    {
        string text = Harmless($"{new SourcePosition(File, Line, Column)}: error: {Message}");
        if (!string.IsNullOrWhiteSpace(SourceLine)) text += Excerpt(SourceLine);
        if (Fix is not null) text += "\n  " + Harmless(Fix);
        return text;
    }

    /// <summary>Text of bounded length that cannot move a terminal's cursor or change its direction of writing.</summary>
    internal static string Harmless(string text)
    {
        const int Half = LongestMessage / 2;
        if (text.Length > LongestMessage) text = $"{text[..Half]} ... {text[^Half..]}";
        char[] shown = text.ToCharArray();
        for (int i = 0; i < shown.Length; i++)
        {
            if (shown[i] is '\t' or '\n') shown[i] = ' ';
            else if (char.IsControl(shown[i]) || ControlsLayout(shown[i])) shown[i] = '\uFFFD';
        }

        return new string(shown);
    }

    // The separators of lines and paragraphs, and the marks that embed, override or isolate a direction.
    private static bool ControlsLayout(char c) => c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static int CellsOnTerminal(char c)
    {
        if (char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark) return 0;
        bool isEastAsian =
            c is (>= '\u2E80' and <= '\uA4CF') or (>= '\uAC00' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60');
        return isEastAsian ? 2 : 1;
    }

    /// <summary>The part of the line round the place, and a caret under it.</summary>
    private string Excerpt(string line)
    {
        const string NewLine = "\n    ";
        int place = Math.Clamp(Column - 1, 0, line.Length);
        int from = line.Length > LongestExcerpt ? Math.Max(0, place - LongestExcerpt / 2) : 0;
        int to = Math.Min(line.Length, from + LongestExcerpt);
        string before = (from > 0 ? "..." : "") + line[from..place];
        string after = line[place..to] + (to < line.Length ? "..." : "");

        string excerpt = NewLine + Harmless(before + after);
        if (Column > 0) excerpt += NewLine + new string(' ', before.Sum(CellsOnTerminal)) + "^";
        return excerpt;
    }
}

/// <summary>The input cannot be used. The message lists every fault found.</summary>
public sealed class FlowsheetException : Exception
{
    internal FlowsheetException(IReadOnlyList<Diagnostic> errors, int notListed = 0)
        : base(string.Join('\n', errors) + (notListed > 0 ? $"\n... and {notListed} more." : ""))
    {
        Errors = errors;
    }

    public IReadOnlyList<Diagnostic> Errors { get; }
}
