using System.Globalization;
using Flowsheet.Solver;

namespace Flowsheet;

/// <summary>One thing wrong with the input. Line and column count from 1, and are 0 for a whole file.</summary>
public sealed class Diagnostic
{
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

    /// <summary><c>FILE:LINE:COLUMN: error: message</c>, then the line itself with a caret under the place, then the fix.</summary>
    public override string ToString()
    {
        const int Reach = 70;
        string text = Harmless($"{new SourcePosition(File, Line, Column)}: error: {Message}");
        if (!string.IsNullOrWhiteSpace(SourceLine))
        {
            int at = Math.Clamp(Column - 1, 0, SourceLine.Length);
            int from = SourceLine.Length > 2 * Reach ? Math.Max(0, at - Reach) : 0, to = Math.Min(SourceLine.Length, from + 2 * Reach);
            string before = (from > 0 ? "..." : "") + SourceLine[from..at];
            text += "\n    " + Harmless(before + SourceLine[at..to]) + (to < SourceLine.Length ? "..." : "");
            if (Column > 0) text += "\n    " + new string(' ', Width(before)) + "^";
        }
        return Fix is null ? text : text + "\n  " + Harmless(Fix);
    }

    /// <summary>Text of bounded length that cannot move a terminal's cursor or change its direction of writing.</summary>
    internal static string Harmless(string text)
    {
        const int Longest = 4000;
        char[] shown = (text.Length > Longest ? $"{text[..(Longest / 2)]} ... {text[^(Longest / 2)..]}" : text).ToCharArray();
        for (int i = 0; i < shown.Length; i++)
        {
            if (shown[i] is '\t' or '\n') shown[i] = ' ';
            else if (char.IsControl(shown[i]) || shown[i] is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069')) shown[i] = '\uFFFD';
        }
        return new string(shown);
    }

    // On a terminal a combining mark takes no cell, and an East Asian character two.
    private static int Width(string text)
    {
        int width = 0;
        foreach (char c in text)
        {
            bool wide = c is (>= '\u2E80' and <= '\uA4CF') or (>= '\uAC00' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60');
            width += char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark ? 0 : wide ? 2 : 1;
        }
        return width;
    }
}

/// <summary>The input cannot be used. The message lists every fault found.</summary>
public sealed class FlowsheetException : Exception
{
    internal FlowsheetException(IReadOnlyList<Diagnostic> errors, int notListed = 0)
        : base(string.Join('\n', errors) + (notListed > 0 ? $"\n... and {notListed} more." : "")) => Errors = errors;

    public IReadOnlyList<Diagnostic> Errors { get; }
}
