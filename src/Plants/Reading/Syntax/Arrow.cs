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
    /// <summary>What Word makes of a typed arrow: a character of its Wingdings font.</summary>
    private const char WordArrow = '\uF0E0';

    /// <summary>The first arrow at or after an index.</summary>
    public static Arrow? Find(string text, int from)
    {
        for (int start = from; start < text.Length; start++)
        {
            if (KindOfSymbol(text[start]) is { } kind) return new Arrow(kind, start, start + 1);

            bool pointsLeft = text[start] == '<';
            int shaftStart = pointsLeft ? start + 1 : start;
            int shaftEnd = shaftStart;
            while (shaftEnd < text.Length && text[shaftEnd] is '-' or '=' or '—') shaftEnd++;
            if (shaftEnd == shaftStart) continue;

            bool pointsRight = shaftEnd < text.Length && text[shaftEnd] == '>';
            if (pointsRight) return new Arrow(pointsLeft ? ArrowKind.Both : ArrowKind.Forward, start, shaftEnd + 1);
            if (pointsLeft) return new Arrow(ArrowKind.Backward, start, shaftEnd);
            start = shaftEnd - 1;
        }

        return null;
    }

    private static ArrowKind? KindOfSymbol(char symbol) => symbol switch
    {
        '→' or '⟶' or '⇒' or '⟹' or '➔' or '➝' or '➞' or '➜' or '⇨' or WordArrow => ArrowKind.Forward,
        '⇌' or '⇋' or '⇄' or '⇆' or '↔' or '⟷' or '⇔' or '⟺' => ArrowKind.Both,
        '←' or '⟵' => ArrowKind.Backward,
        _ => null,
    };
}
