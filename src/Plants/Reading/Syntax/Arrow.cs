namespace Flowsheet.Reading.Syntax;

internal enum ArrowKind
{
    Forward,
    Backward,
    Both,
}

/// <summary>An arrow of a reaction or a stream, as typed or pasted.</summary>
internal sealed record Arrow(ArrowKind Kind, int Start, int End)
{
    /// <summary>The first arrow at or after an index.</summary>
    public static Arrow? Find(string text, int from)
    {
        for (int start = from; start < text.Length; start++)
        {
            char c = text[start];
            if (c is '→' or '⟶' or '⇒' or '⟹' or '➔' or '➝' or '➞' or '➜' or '⇨' or '\uF0E0')
                return new(ArrowKind.Forward, start, start + 1); // F0E0: Word's -->
            if (c is '⇌' or '⇋' or '⇄' or '⇆' or '↔' or '⟷' or '⇔' or '⟺') return new(ArrowKind.Both, start, start + 1);
            if (c is '←' or '⟵') return new(ArrowKind.Backward, start, start + 1);
            int shaft = c == '<' ? start + 1 : start, end = shaft;
            while (end < text.Length && text[end] is '-' or '=' or '—') end++;
            if (end == shaft) continue;
            if (end < text.Length && text[end] == '>') return new(c == '<' ? ArrowKind.Both : ArrowKind.Forward, start, end + 1);
            if (c == '<') return new(ArrowKind.Backward, start, end);
            start = end - 1;
        }
        return null;
    }
}
