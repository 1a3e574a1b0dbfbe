using Flowsheet.Reading;

namespace Flowsheet;

/// <summary>The "Did you mean" of the library's messages, for a program that checks names of its own.</summary>
public static class Spelling
{
    /// <summary>The known name that <paramref name="written"/> is most likely a slip for; null if none is near.</summary>
    public static string? Closest(string written, IEnumerable<string> known) => Suggest.Closest(written, known);
}
