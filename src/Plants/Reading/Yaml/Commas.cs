namespace Flowsheet.Reading.Yaml;

/// <summary>
/// Inside braces and brackets YAML ends a value at every comma, also in 1,5 and in max(a, b).
/// Each such split is reported, and the halves are joined again so that no second error follows from it.
/// </summary>
internal sealed class Commas(string text, Diagnostics diagnostics)
{
    public static bool IsInCurlyQuotes(string value) =>
        value.Length >= 2 && IsCurlyQuote(value[0]) && value.AsSpan(1).IndexOfAny("“”„‘’") == value.Length - 2;

    /// <summary>The pieces of a mapping are its keys and values in turn.</summary>
    public void Mend(List<Piece> pieces, bool isMapping)
    {
        if (!isMapping && IsCompactListOfNumbers(pieces)) return;
        int kept = 0;
        for (int i = 0; i < pieces.Count; i++)
        {
            Piece piece = pieces[i];
            bool isKey = isMapping && kept % 2 == 0;
            if (piece.Plain && isKey && IsAbsent(pieces, i + 1))
            {
                // The first half of a key, as in {0,5 s: 1}.
                if (i + 2 < pieces.Count && SplitsNumber(piece, pieces[i + 2])) piece = JoinNumber(piece, pieces[i += 2], inList: false);
                else if (piece.Text.Contains(':')) (piece, pieces[i + 1]) = SplitAtColon(piece);
            }
            else if (piece.Plain && !isKey)
            {
                piece = JoinBrackets(piece, pieces, ref i, isMapping);
                while (i + 1 < pieces.Count && (!isMapping || IsAbsent(pieces, i + 2)) && SplitsNumber(piece, pieces[i + 1]))
                {
                    piece = JoinNumber(piece, pieces[i + 1], inList: !isMapping);
                    i += isMapping ? 2 : 1;
                }
            }
            pieces[kept++] = piece;
        }
        pieces.RemoveRange(kept, pieces.Count - kept);
    }

    private static bool IsCurlyQuote(char c) => c is '“' or '”' or '„' or '‘' or '’';

    private static bool IsAbsent(List<Piece> pieces, int index) => index < pieces.Count && pieces[index] is { Plain: true, Text: "" };

    // [1,2,3] cannot be decimal commas, though [1,5], [1,5, 2,5] and [1,000,000] may be one or two numbers.
    private static bool IsCompactListOfNumbers(List<Piece> items)
    {
        for (int i = 0; i < items.Count; i++)
        {
            string item = items[i].Text;
            if (item.Length == 0 || item.AsSpan().Trim("0123456789.-+eE").Length > 0 || item is ['0', >= '0' and <= '9', ..]) return false;
            if (i > 0 && items[i].Start != items[i - 1].End + 1) return false;
        }
        return items.Count > 2;
    }

    private static bool SplitsNumber(Piece left, Piece right)
    {
        if (right.Start != left.End + 1 || left.Text is not [.., >= '0' and <= '9'] || right.Text is not [>= '0' and <= '9', ..]) return false;
        ReadOnlySpan<char> before = left.Text.AsSpan().TrimEnd("0123456789"), after = right.Text.AsSpan().TrimStart("0123456789");
        bool thousands = right.Text.Length - after.Length == 3;
        if (before is [.., '.']) return thousands && right.Text[0] == '0';
        return (before.IsEmpty || !(char.IsLetter(before[^1]) || before[^1] is '^' or '_')) && (thousands || after is not ['.', ..]);
    }

    private Piece JoinNumber(Piece left, Piece right, bool inList)
    {
        diagnostics.Error(left.Node.At.Shifted(left.Text.Length), $"The comma in '{left.Text},{right.Text}' makes YAML split it in two.",
            "Write numbers with a decimal point and no thousands separator." + (inList ? " If these are two items, put a space after the comma." : ""));
        string mark = left.Text.Contains('.') || right.Text.Contains('.') ? "" : ".";
        return new(new Scalar(left.Text + mark + right.Text, left.Node.At), left.Start, right.End, Plain: true);
    }

    private static int Unclosed(ReadOnlySpan<char> part) => part.Count('(') - part.Count(')');

    private Piece JoinBrackets(Piece piece, List<Piece> pieces, ref int index, bool isMapping)
    {
        bool curly = piece.Text.Length > 0 && IsCurlyQuote(piece.Text[0]) && !piece.Text.AsSpan(1).ContainsAny("“”‘’");
        int open = curly ? 1 : Unclosed(piece.Text), step = isMapping ? 2 : 1;
        for (int i = index + 1; open > 0 && i < pieces.Count && i < index + 1000 && pieces[i].Plain; i += step)
        {
            if (isMapping && !IsAbsent(pieces, i + 1)) break;
            open += !curly ? Unclosed(pieces[i].Text) : pieces[i].Text.AsSpan().ContainsAny("“”‘’") ? -1 : 0;
            if (open > 0) continue;
            string whole = curly ? text[(piece.Start + 1)..(pieces[i].End - 1)] : text[piece.Start..pieces[i].End];
            diagnostics.Error(piece.Node.At.Shifted(piece.Text.Length),
                curly ? "YAML does not know curly quotes, so it splits this text at the comma."
                    : $"Inside {(isMapping ? "braces" : "square brackets")}, YAML splits this expression at the comma.",
                $"Put it in straight quotes: \"{whole}\"");
            index = i + step - 1;
            return new(new Scalar(whole, piece.Node.At), piece.Start, pieces[i].End, Plain: false);
        }
        return piece;
    }

    private (Piece Key, Piece Value) SplitAtColon(Piece piece)
    {
        int colon = piece.Text.IndexOf(':');
        string key = piece.Text[..colon], value = piece.Text[(colon + 1)..];
        // With the space it is sound YAML: YamlDotNet misses the colon after a key such as "5 *tau".
        if (!value.StartsWith(' ')) diagnostics.Error(piece.Node.At.Shifted(colon), "YAML needs a space after this colon.", $"Write {key}: {value}");
        var after = new Scalar(value.TrimStart(), piece.Node.At.Shifted(piece.Text.Length - value.TrimStart().Length));
        return (piece with { Node = new Scalar(key.TrimEnd(), piece.Node.At) }, piece with { Node = after });
    }
}
