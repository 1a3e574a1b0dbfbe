using CsCheck;

namespace Flowsheet.Tests;

/// <summary>Property tests whose every case is the same on each run. FLOWSHEET_EFFORT=50 runs fifty times as many.</summary>
internal static class Seeded
{
    public static readonly int Effort = int.TryParse(Environment.GetEnvironmentVariable("FLOWSHEET_EFFORT"), out int effort) ? effort : 1;

    public static Gen<T> Pick<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    // CsCheck's own Sample seeds only its first case.
    public static void Check<T>(Gen<T> generator, int cases, Action<T> property)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < cases * Effort; i++)
        {
            T value = generator.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception e)
            {
                Assert.Fail($"Case {i}:\n{value}\n{e}");
            }
        }
    }

    /// <summary>One of the texts, after up to three deletions, insertions of a scrap, or copies of a part of itself.</summary>
    public static Gen<string> Mutations(string[] texts, string[] scraps) =>
        Gen.Select(Pick(texts), Gen.Select(Gen.Int[0, 3], Gen.Int[0, 99_999], Gen.Int[0, 99_999]).Array[1, 3], (text, edits) =>
        {
            foreach ((int kind, int where, int what) in edits)
            {
                int at = where % (text.Length + 1), length = Math.Min(1 + what % 3, text.Length - at);
                text = kind switch
                {
                    0 => text.Remove(at, length),
                    1 => text.Insert(what % (text.Length + 1), text.Substring(at, Math.Min(what % 20, text.Length - at))),
                    _ => text.Insert(at, scraps[what % scraps.Length]),
                };
            }
            return text;
        });
}
