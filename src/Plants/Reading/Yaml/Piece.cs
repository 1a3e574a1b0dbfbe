namespace Flowsheet.Reading.Yaml;

/// <summary>A key, value or item, with its extent in the text. It is plain if it is a scalar without quotes.</summary>
internal sealed record Piece(Node Node, int Start, int End, bool IsPlain)
{
    /// <summary>Empty unless it is plain.</summary>
    public string Text => IsPlain ? ((Scalar)Node).Text : "";

    /// <summary>The value of a key that has none.</summary>
    public bool IsAbsent => IsPlain && Text.Length == 0;

    /// <summary>Whether nothing but a comma stands between the two.</summary>
    public bool IsTightAfter(Piece previous) => Start == previous.End + 1;
}
