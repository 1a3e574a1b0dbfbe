namespace Flowsheet.Tests.Plants.Binding;

/// <summary>Checks the messages for a short flowsheet whose lines are parted by '|'.</summary>
internal static class WrongFile
{
    /// <summary>FEED, TANK, HOLE and DRAIN stand for sound units named feed, T1, o and drain.</summary>
    public static string Expanded(string lines) => lines
        .Replace("|", "\n")
        .Replace("FEED", "feed: {type: source, flow: 1 L/s}")
        .Replace("TANK", "T1: {type: tank, area: 1 m^2, initial: {level: 1 m}}")
        .Replace("HOLE", "o: {type: orifice, area: 1 cm^2}")
        .Replace("DRAIN", "drain: {type: sink}")
        + (lines.Contains("simulation") ? "\n" : "\nsimulation: {end: 10 s}\n");

    /// <summary>There is just one error. It points at the place marked '»', and it or its fix has these words.</summary>
    public static string HasOneError(string marked, params string[] words)
    {
        string text = Expanded(marked);
        string[] before = text[..text.IndexOf('»')].Split('\n');
        var refusal = Assert.ThrowsExactly<FlowsheetException>(() => Plants.Attempt(text.Replace("»", "")));
        Diagnostic error = Assert.ContainsSingle(refusal.Errors, refusal.Message);
        Assert.AreEqual($"{before.Length}:{before[^1].Length + 1}", $"{error.Line}:{error.Column}", refusal.Message);
        string said = $"{error.Message} {error.Fix}";
        foreach (string word in words) Assert.Contains(word, said);
        return said;
    }
}
