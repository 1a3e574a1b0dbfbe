using System.Globalization;
using System.Text;

namespace Flowsheet.Cli.Writing;

/// <summary>Aligned columns of text, for a terminal or a page.</summary>
/// <param name="headings">
/// A column is set to the right, as for numbers, unless its heading starts with '&lt;'. If all are empty there is no
/// heading row.
/// </param>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> rows = [];

    public string[] Headings { get; } =
        Array.ConvertAll(headings, heading => Plain.Line(heading.StartsWith('<') ? heading[1..] : heading));

    public IReadOnlyList<string[]> Rows => rows;

    public bool HasHeadings => Array.Exists(Headings, heading => heading.Length > 0);

    public bool IsLeft(int column) => headings[column].StartsWith('<');

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, Plain.Line));

    public void Write(TextWriter to)
    {
        List<string[]> lines = HasHeadings ? [Headings, .. rows] : rows;
        var widths = new int[headings.Length];
        foreach (string[] cells in lines)
        {
            for (int i = 0; i < cells.Length; i++)
                widths[i] = Math.Max(widths[i], Width(cells[i]));
        }

        var line = new StringBuilder();
        foreach (string[] cells in lines)
        {
            line.Clear();
            for (int i = 0; i < cells.Length; i++)
            {
                int padding = widths[i] - Width(cells[i]);
                if (widths[i] > 0)
                    line.Append(' ', IsLeft(i) ? 2 : 2 + padding).Append(cells[i]).Append(' ', IsLeft(i) ? padding : 0);
            }

            to.WriteLine(line.ToString().TrimEnd());
        }
    }

    /// <summary>In a terminal's cells: East Asian letters take two, and accents none.</summary>
    public static int Width(string text)
    {
        int width = 0;
        foreach (char c in text)
        {
            bool wide = c is (>= '\u2e80' and <= '\ud7a3') or (>= '\uf900' and <= '\ufaff') or (
                >= '\uff01' and <= '\uff60');
            width += char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark ? 0 : wide ? 2 : 1;
        }

        return width;
    }
}
