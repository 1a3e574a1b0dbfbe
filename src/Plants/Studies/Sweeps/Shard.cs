using System.Globalization;

namespace Flowsheet.Studies.Sweeps;

/// <summary>Every <paramref name="Of"/>th case, from case <paramref name="Index"/> on. Dealing them in turn evens out the work.</summary>
internal sealed record Shard(int Index, int Of)
{
    public const string Ending = ".cases";

    private const string Prefix = "shard-", Middle = "-of-";

    public static Shard Whole { get; } = new(0, 1);

    public string FileName => $"{Prefix}{Index}{Middle}{Of}{Ending}";

    /// <summary>Reads "I/N"; null unless 0 &lt;= I &lt; N.</summary>
    public static Shard? Parse(string text, string separator = "/") =>
        text.Split(separator) is [var first, var second] && Number(first) is { } index && Number(second) is { } of && index < of ? new Shard(index, of) : null;

    public static Shard? OfFile(string path) =>
        Path.GetFileNameWithoutExtension(path) is var name && name.StartsWith(Prefix, StringComparison.Ordinal) ? Parse(name[Prefix.Length..], Middle) : null;

    public IEnumerable<int> Cases(int count)
    {
        for (long index = Index; index < count; index += Of) yield return (int)index;
    }

    public override string ToString() => $"{Index}/{Of}";

    private static int? Number(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
