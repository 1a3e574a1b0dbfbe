using Flowsheet.Solver;

namespace Flowsheet.Reading;

/// <summary>A file's text, kept so that a message can quote its line.</summary>
internal sealed class SourceText(string text)
{
    // The line that was last asked for. Messages come nearly in order, so walking from it needs no index of lines.
    private int currentNumber = 1;
    private int currentStart;
    private string? currentText;

    public string Text => text;

    /// <summary>
    /// The line at a position. A column past the end of its line lies in a value that YAML folded from several
    /// lines, each break and indent becoming one space; the position is moved to where that character stands.
    /// </summary>
    public string? Locate(ref SourcePosition at)
    {
        string? line = at.Line > 0 ? Line(at.Line) : null;
        while (line is not null && at.Column > line.Length + 1 && Line(at.Line + 1) is { } next)
        {
            int pastTheBreak = at.Column - line.AsSpan().TrimEnd().Length - 1;
            int indent = next.Length - next.AsSpan().TrimStart().Length;
            at = new SourcePosition(at.File, at.Line + 1, indent + pastTheBreak);
            line = next;
        }

        return line;
    }

    private string? Line(int number)
    {
        if (number == currentNumber && currentText is not null) return currentText;
        currentText = null;
        while (currentNumber > number)
        {
            currentStart = text.AsSpan(0, currentStart - 1).LastIndexOf('\n') + 1;
            currentNumber--;
        }

        while (currentNumber < number)
        {
            int lineEnd = text.IndexOf('\n', currentStart);
            if (lineEnd < 0) return null;
            currentStart = lineEnd + 1;
            currentNumber++;
        }

        int end = text.IndexOf('\n', currentStart);
        currentText = end < 0 ? text[currentStart..] : text[currentStart..end];
        return currentText;
    }
}
