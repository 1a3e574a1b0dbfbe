namespace Flowsheet.Cli.Writing;

/// <summary>
/// Keeps a user's text as text: nothing in it can move a terminal's cursor, turn a line round or break a row.
/// </summary>
internal static class Plain
{
    public static string Line(string text) => Clean(text, keepBreaks: false);

    public static string Lines(string text) => Clean(text, keepBreaks: true);

    public static string Capitalised(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static IEnumerable<string> Wrap(string text, int width)
    {
        string line = "";
        foreach (string word in Line(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }

            line += line.Length > 0 ? " " + word : word;
        }

        if (line.Length > 0)
            yield return line;
    }

    private static string Clean(string text, bool keepBreaks)
    {
        char[]? cleaned = null;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            bool acts = char.IsControl(c)
                || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') or >= '\ufffe';
            if (acts && !(keepBreaks && c is '\n' or '\t'))
                (cleaned ??= text.ToCharArray())[i] = char.IsWhiteSpace(c) ? ' ' : '\ufffd';
        }

        return cleaned is null ? text : new string(cleaned);
    }
}
