using Flowsheet.Units.Measures;

namespace Flowsheet.Reading;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Suggest
{
    /// <summary>A longer list of choices is no help.</summary>
    private const int MostChoices = 12;

    /// <summary>Longer text is no slip of a name, and would be slow to compare.</summary>
    private const int LongestName = 200;

    // A slip is about one edit in three letters.
    private const int LettersPerEdit = 3;
    private const int MostEdits = 3;

    /// <summary>Fewer letters begin too many names to be taken for the start of one.</summary>
    private const int ShortestAbbreviation = 3;

    /// <summary>The nearest name, if it is near enough to be a slip; or else the only one that starts this way.</summary>
    public static string? Closest(string wrong, IEnumerable<string> known)
    {
        if (wrong.Length is 0 or > LongestName) return null;
        int allowedEdits = Math.Min(MostEdits, (wrong.Length + 1) / LettersPerEdit);
        string? nearest = null;
        List<string> completions = [];
        foreach (string name in known)
        {
            if (name == wrong) continue;
            if (wrong.Length >= ShortestAbbreviation && name.StartsWith(wrong, StringComparison.OrdinalIgnoreCase))
                completions.Add(name);

            int edits = EditDistance.Between(wrong, name, allowedEdits);
            if (edits == 0) return name;
            if (edits > allowedEdits) continue;
            nearest = name;
            allowedEdits = edits - 1;
        }

        return nearest ?? (completions is [var only] ? only : null);
    }

    /// <summary>"Did you mean 'area'?", or else the choices if there are few.</summary>
    public static string? Fix(string wrong, IEnumerable<string> known)
    {
        List<string> names = [.. known];
        if (Closest(wrong, names) is { } closest) return $"Did you mean '{closest}'?";
        return names.Count switch
        {
            0 or > MostChoices => null,
            1 => $"The only choice is '{names[0]}'.",
            _ => $"The choices are {string.Join(", ", names)}.",
        };
    }
}
