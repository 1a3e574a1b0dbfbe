using Flowsheet.Solver;

namespace Flowsheet.Reading.Yaml;

/// <summary>A piece of a YAML file, with aliases and merges resolved. Every scalar is text.</summary>
internal abstract record Node(SourcePosition At);

/// <summary>
/// Text, empty for a key with no value. The position is that of its first character, inside any quotes.
/// </summary>
internal sealed record Scalar(string Text, SourcePosition At) : Node(At);

internal sealed record Sequence(IReadOnlyList<Node> Items, SourcePosition At) : Node(At);

/// <summary>Entries in file order. No two keys have the same text.</summary>
internal sealed record Mapping(IReadOnlyList<Entry> Entries, SourcePosition At) : Node(At)
{
    /// <summary>The value of a key of the format, in any letter case.</summary>
    public Node? this[string key]
    {
        get
        {
            for (int i = 0; i < Entries.Count; i++)
                if (Entries[i].Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase)) return Entries[i].Value;
            return null;
        }
    }
}

internal readonly record struct Entry(Scalar Key, Node Value);
