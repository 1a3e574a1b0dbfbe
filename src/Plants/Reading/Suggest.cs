namespace Flowsheet.Reading;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Suggest
{
    private const int MostChoices = 12, LongestName = 200;

    /// <summary>The nearest name, if it is near enough to be a slip: about one edit in three letters. Letter case costs nothing.</summary>
    public static string? Closest(string wrong, IEnumerable<string> known)
    {
        if (wrong.Length is 0 or > LongestName) return null;
        string lower = wrong.ToLowerInvariant();
        int allowed = Math.Min(3, (wrong.Length + 1) / 3);
        int[] rows = new int[3 * (lower.Length + 1)];
        string? best = null, begun = null;
        int begunCount = 0;
        foreach (string name in known)
        {
            if (name == wrong) continue;
            if (wrong.Length >= 3 && name.StartsWith(wrong, StringComparison.OrdinalIgnoreCase)) (begun, begunCount) = (name, begunCount + 1);
            if (Math.Abs(name.Length - wrong.Length) > allowed) continue;
            int distance = Distance(lower, name, allowed, rows);
            if (distance == 0) return name;
            if (distance <= allowed) (best, allowed) = (name, distance - 1);
        }
        return best ?? (begunCount == 1 ? begun : null);
    }

    /// <summary>"Did you mean 'area'?", or else the choices if there are few.</summary>
    public static string? Fix(string wrong, IEnumerable<string> known)
    {
        List<string> names = [.. known];
        if (Closest(wrong, names) is { } closest) return $"Did you mean '{closest}'?";
        return names.Count is 0 or > MostChoices ? null
            : names.Count == 1 ? $"The only choice is '{names[0]}'."
            : $"The choices are {string.Join(", ", names)}.";
    }

    // Optimal string alignment distance (a swap of neighbours is one edit), abandoned once it must exceed the bound.
    private static int Distance(string lower, string name, int bound, int[] rows)
    {
        int width = lower.Length + 1, older = 0, above = width, row = 2 * width;
        for (int j = 0; j < width; j++) rows[above + j] = j;
        char previous = '\0';
        for (int i = 1; i <= name.Length; i++)
        {
            char c = char.ToLowerInvariant(name[i - 1]);
            int least = rows[row] = i;
            for (int j = 1; j < width; j++)
            {
                int cost = Math.Min(rows[above + j - 1] + (c == lower[j - 1] ? 0 : 1), Math.Min(rows[above + j], rows[row + j - 1]) + 1);
                if (i > 1 && j > 1 && c == lower[j - 2] && previous == lower[j - 1]) cost = Math.Min(cost, rows[older + j - 2] + 1);
                least = Math.Min(least, rows[row + j] = cost);
            }
            if (least > bound) return least;
            (older, above, row, previous) = (above, row, older, c);
        }
        return rows[above + lower.Length];
    }
}
