namespace Flowsheet.Units.Measures;

/// <summary>How many slips of the fingers lie between two words, in any letter case.</summary>
internal static class EditDistance
{
    /// <summary>
    /// The optimal string alignment distance: a letter added, lost or changed is one edit, and so is a swap of neighbours.
    /// A distance over <paramref name="bound"/> is not worked out, and comes back as some number over it.
    /// </summary>
    /// <param name="typed">A word of modest length, since the work is done on the stack.</param>
    /// <param name="known">The word to compare it with.</param>
    /// <param name="bound">The greatest distance that is of interest.</param>
    public static int Between(ReadOnlySpan<char> typed, ReadOnlySpan<char> known, int bound)
    {
        if (Math.Abs(typed.Length - known.Length) > bound) return bound + 1;

        // Cell j of the row for i is the distance between the first j letters of typed and the first i of known.
        Span<int> twoAbove = stackalloc int[typed.Length + 1];
        Span<int> above = stackalloc int[typed.Length + 1];
        Span<int> row = stackalloc int[typed.Length + 1];
        for (int j = 0; j <= typed.Length; j++) above[j] = j;

        for (int i = 1; i <= known.Length; i++)
        {
            row[0] = i;
            int least = i;
            for (int j = 1; j <= typed.Length; j++)
            {
                int byChange = above[j - 1] + (Same(known[i - 1], typed[j - 1]) ? 0 : 1);
                int byAddingOrLosing = Math.Min(above[j], row[j - 1]) + 1;
                row[j] = Math.Min(byChange, byAddingOrLosing);
                bool isSwap = i > 1 && j > 1 && Same(known[i - 1], typed[j - 2]) && Same(known[i - 2], typed[j - 1]);
                if (isSwap) row[j] = Math.Min(row[j], twoAbove[j - 2] + 1);
                least = Math.Min(least, row[j]);
            }

            if (least > bound) return least;
            Span<int> spare = twoAbove;
            twoAbove = above;
            above = row;
            row = spare;
        }

        return above[typed.Length];
    }

    private static bool Same(char a, char b) => char.ToLowerInvariant(a) == char.ToLowerInvariant(b);
}
