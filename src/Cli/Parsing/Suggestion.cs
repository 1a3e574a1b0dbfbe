namespace Flowsheet.Cli.Parsing;

/// <summary>"Did you mean".</summary>
internal static class Suggestion
{
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string word = typed.TrimStart('-').ToLowerInvariant();
        string? best = null;
        int least = Math.Max(1, word.Length / 3) + 1;
        foreach (string name in known)
        {
            string candidate = name.TrimStart('-');
            int distance = Distance(word, candidate);
            if (word.Length > 2 && (candidate.StartsWith(word, StringComparison.Ordinal)
                || (word.StartsWith(candidate, StringComparison.Ordinal) && word.All(char.IsLetter))))
                distance = Math.Min(distance, 1);
            if (distance < least)
                (best, least) = (name, distance);
        }

        return best;
    }

    /// <summary>Levenshtein's distance, with a swap of neighbours counted as one edit.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
