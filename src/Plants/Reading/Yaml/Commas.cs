namespace Flowsheet.Reading.Yaml;

/// <summary>
/// Inside braces and brackets YAML ends a value at every comma, also in 1,5 and in max(a, b).
/// Each such split is reported, and the halves are joined again so that no second error follows from it.
/// </summary>
internal sealed class Commas(string text, Diagnostics diagnostics)
{
    private const string Digits = "0123456789";
    private const string OpeningCurlyQuotes = "“”„‘’";
    private const string ClosingCurlyQuotes = "“”‘’";

    /// <summary>How many pieces are searched for a closing bracket, which keeps a list of unclosed ones linear.</summary>
    private const int LongestJoin = 1000;

    public static bool IsInCurlyQuotes(string value) =>
        value.Length >= 2
        && OpeningCurlyQuotes.Contains(value[0])
        && value.AsSpan(1).IndexOfAny(OpeningCurlyQuotes) == value.Length - 2;

    public void MendList(List<Piece> items, bool isJson)
    {
        if (IsCompactList(items, isJson)) return;
        int kept = 0;
        for (int i = 0; i < items.Count; i++) items[kept++] = JoinValue(items, ref i, inMapping: false);
        items.RemoveRange(kept, items.Count - kept);
    }

    /// <summary>
    /// The pieces are keys and values in turn. The second half of a split value is a key with no value.
    /// </summary>
    public void MendMapping(List<Piece> pieces)
    {
        int kept = 0;
        for (int i = 0; i < pieces.Count; i++)
        {
            bool isKey = kept % 2 == 0;
            pieces[kept++] = isKey ? JoinKey(pieces, ref i) : JoinValue(pieces, ref i, inMapping: true);
        }

        pieces.RemoveRange(kept, pieces.Count - kept);
    }

    /// <summary>
    /// [1,2,3] cannot be decimal commas, though [1,5], [1,5, 2,5] and [1,000,000] may be one or two numbers.
    /// In JSON a comma always parts two items, and text in quotes may stand among the numbers.
    /// </summary>
    private static bool IsCompactList(List<Piece> items, bool isJson)
    {
        for (int i = 0; i < items.Count; i++)
        {
            if (isJson && !items[i].IsPlain) continue;
            if (!IsBareNumber(items[i].Text)) return false;
            if (i > 0 && items[i - 1].IsPlain && !items[i].IsTightAfter(items[i - 1])) return false;
        }

        return isJson || items.Count > 2;
    }

    private static bool IsBareNumber(string item)
    {
        bool hasLeadingZero = item is ['0', >= '0' and <= '9', ..];
        return item.Length > 0 && item.AsSpan().Trim(Digits + ".-+eE").IsEmpty && !hasLeadingZero;
    }

    private static bool HasNoValue(List<Piece> pieces, int key) => key + 1 < pieces.Count && pieces[key + 1].IsAbsent;

    private static int UnclosedBrackets(ReadOnlySpan<char> part) => part.Count('(') - part.Count(')');

    /// <summary>Leaves the index at the last piece that was taken.</summary>
    private Piece JoinKey(List<Piece> pieces, ref int index)
    {
        Piece key = pieces[index];
        if (!key.IsPlain || !HasNoValue(pieces, index)) return key;

        // The first half of a key, as in {0,5 s: 1}.
        if (index + 2 < pieces.Count && SplitsNumber(key, pieces[index + 2]))
        {
            index += 2;
            return JoinNumber(key, pieces[index], inList: false);
        }

        if (!key.Text.Contains(':')) return key;
        (key, pieces[index + 1]) = SplitAtColon(key);
        return key;
    }

    /// <summary>Leaves the index at the last piece that was taken.</summary>
    private Piece JoinValue(List<Piece> pieces, ref int index, bool inMapping)
    {
        if (!pieces[index].IsPlain) return pieces[index];
        Piece value = JoinBrackets(pieces, ref index, inMapping);
        while (index + 1 < pieces.Count && SplitsNumber(value, pieces[index + 1]))
        {
            if (inMapping && !HasNoValue(pieces, index + 1)) break;
            value = JoinNumber(value, pieces[index + 1], inList: !inMapping);
            index += inMapping ? 2 : 1;
        }

        return value;
    }

    /// <summary>Whether the comma between them could be a decimal comma or a thousands separator.</summary>
    private bool SplitsNumber(Piece left, Piece right)
    {
        bool digitBefore = left.Text is [.., >= '0' and <= '9'];
        if (!digitBefore || !right.IsPlain || !right.IsTightAfter(left)) return false;
        if (right.Text.Length == 0 || !char.IsAsciiDigit(text[right.Start])) return false;

        ReadOnlySpan<char> beforeDigits = left.Text.AsSpan().TrimEnd(Digits);
        ReadOnlySpan<char> afterDigits = right.Text.AsSpan().TrimStart(Digits);
        bool isGroupOfThree = right.Text.Length - afterDigits.Length == 3;
        if (beforeDigits is [.., '.']) return isGroupOfThree && right.Text[0] == '0';

        bool endsNameOrPower = beforeDigits is [.., var last] && (char.IsLetter(last) || last is '^' or '_');
        bool hasOwnPoint = afterDigits is ['.', ..];
        return !endsNameOrPower && (isGroupOfThree || !hasOwnPoint);
    }

    private Piece JoinNumber(Piece left, Piece right, bool inList)
    {
        string fix = "Write numbers with a decimal point and no thousands separator.";
        if (inList) fix += " If these are two items, put a space after the comma.";
        diagnostics.Error(left.Node.At.Shifted(left.Text.Length),
            $"The comma in '{left.Text},{right.Text}' makes YAML split it in two.", fix);

        string mark = left.Text.Contains('.') || right.Text.Contains('.') ? "" : ".";
        return new Piece(new Scalar(left.Text + mark + right.Text, left.Node.At), left.Start, right.End, IsPlain: true);
    }

    /// <summary>Joins the pieces up to the one that closes the first one's round bracket or curly quote.</summary>
    private Piece JoinBrackets(List<Piece> pieces, ref int index, bool inMapping)
    {
        Piece first = pieces[index];
        bool opensQuote = first.Text is [var opening, ..]
            && OpeningCurlyQuotes.Contains(opening)
            && !first.Text.AsSpan(1).ContainsAny(ClosingCurlyQuotes);
        int open = opensQuote ? 1 : UnclosedBrackets(first.Text);
        int stride = inMapping ? 2 : 1;
        int end = Math.Min(pieces.Count, index + LongestJoin);
        for (int i = index + 1; open > 0 && i < end; i += stride)
        {
            Piece next = pieces[i];
            if (!next.IsPlain || (inMapping && !HasNoValue(pieces, i))) break;
            if (!opensQuote) open += UnclosedBrackets(next.Text);
            else if (next.Text.AsSpan().ContainsAny(ClosingCurlyQuotes)) open--;
            if (open > 0) continue;

            string whole = opensQuote ? text[(first.Start + 1)..(next.End - 1)] : text[first.Start..next.End];
            string message = opensQuote
                ? "YAML does not know curly quotes, so it splits this text at the comma."
                : $"Inside {(inMapping ? "braces" : "square brackets")}, YAML splits this expression at the comma.";
            diagnostics.Error(first.Node.At.Shifted(first.Text.Length), message, $"Put it in straight quotes: \"{whole}\"");
            index = i + stride - 1;
            return new Piece(new Scalar(whole, first.Node.At), first.Start, next.End, IsPlain: false);
        }

        return first;
    }

    private (Piece Key, Piece Value) SplitAtColon(Piece piece)
    {
        int colon = piece.Text.IndexOf(':');
        string key = piece.Text[..colon];
        string value = piece.Text[(colon + 1)..];
        // With the space it is sound YAML: YamlDotNet misses the colon after a key such as "5 *tau".
        if (!value.StartsWith(' '))
            diagnostics.Error(piece.Node.At.Shifted(colon), "YAML needs a space after this colon.", $"Write {key}: {value}");

        value = value.TrimStart();
        var keyNode = new Scalar(key.TrimEnd(), piece.Node.At);
        var valueNode = new Scalar(value, piece.Node.At.Shifted(piece.Text.Length - value.Length));
        return (piece with { Node = keyNode }, piece with { Node = valueNode });
    }
}
