using Flowsheet.Solver;

namespace Flowsheet.Reading.Text;

/// <summary>A file's text, kept so that a message can quote its line.</summary>
internal sealed class SourceText(string text)
{
    private int lastLine = 1, lastStart;
    private string? lastText;

    /// <summary>
    /// The line at a position. A column past the end of its line lies in a value that YAML folded from several
    /// lines, each break and indent becoming one space; the position is moved to where that character stands.
    /// </summary>
    public string? Locate(ref SourcePosition at)
    {
        string? line = at.Line > 0 ? Line(at.Line) : null;
        while (line is not null && at.Column > line.Length + 1 && Line(at.Line + 1) is { } next)
        {
            int indent = next.Length - next.AsSpan().TrimStart().Length;
            at = new(at.File, at.Line + 1, at.Column - line.AsSpan().TrimEnd().Length - 1 + indent);
            line = next;
        }
        return line;
    }

    // Messages come nearly in order, so walking from the last one needs no index of lines.
    private string? Line(int number)
    {
        if (number == lastLine && lastText is not null) return lastText;
        lastText = null;
        for (; lastLine > number; lastLine--) lastStart = text.AsSpan(0, lastStart - 1).LastIndexOf('\n') + 1;
        for (; lastLine < number; lastLine++)
        {
            int next = text.IndexOf('\n', lastStart);
            if (next < 0) return null;
            lastStart = next + 1;
        }
        int end = text.IndexOf('\n', lastStart);
        return lastText = text[lastStart..(end < 0 ? text.Length : end)];
    }
}
