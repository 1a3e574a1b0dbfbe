namespace Flowsheet.Solver;

internal static class Wording
{
    /// <summary>"a, b and c", with a count in place of a long tail.</summary>
    public static string List(IReadOnlyList<string> items, string last = "and", int most = 8) => items.Count switch
    {
        0 => "",
        1 => items[0],
        _ when items.Count > most => $"{string.Join(", ", items.Take(most - 1))} {last} {items.Count - most + 1} more",
        _ => $"{string.Join(", ", items.Take(items.Count - 1))} {last} {items[^1]}",
    };

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
