using Flowsheet.Reading.Text;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Yaml;

/// <summary>Pairs keys with values, refuses repeated keys, and applies <c>&lt;&lt;</c> merges.</summary>
internal static class Mappings
{
    private const string MergeKey = "<<";

    /// <summary>Up to this many keys, as in nearly every unit, a search is quicker than making a dictionary.</summary>
    private const int MostKeysSearched = 8;

    /// <summary>The parts are keys and values in turn.</summary>
    public static Mapping Build(Node[] parts, SourcePosition at, Diagnostics diagnostics)
    {
        var entries = new Entry[parts.Length / 2];
        Dictionary<string, Scalar>? keysByName = entries.Length > MostKeysSearched ? new(entries.Length) : null;
        int count = 0;
        int? mergeIndex = null;
        for (int i = 0; i + 1 < parts.Length; i += 2)
        {
            if (parts[i] is not Scalar key)
            {
                diagnostics.Error(parts[i].At, "A key must be a name or a quantity, not a list or a mapping.",
                    "Look for doubled braces or a missing key.");
                continue;
            }

            string name = Names.Normalize(key.Text);
            Scalar? earlier = keysByName is null ? Search(entries, count, name) : keysByName.GetValueOrDefault(name);
            if (earlier is not null)
            {
                diagnostics.Error(key.At, $"'{key.Text}' is given twice; the first is at line {earlier.At.Line}.",
                    name == MergeKey ? "Merge several at once: <<: [*a, *b]" : "Rename or remove one of them.");
                continue;
            }

            keysByName?.Add(name, key);
            if (name == MergeKey) mergeIndex = count;
            // A value that is missing has no place of its own, so messages point at its key.
            Node value = parts[i + 1] is Scalar { Text: "" } ? new Scalar("", key.At) : parts[i + 1];
            entries[count++] = new Entry(key, value);
        }

        if (count < entries.Length) entries = entries[..count];
        return new Mapping(mergeIndex is { } index ? Merged(entries, index, diagnostics) : entries, at);
    }

    private static Scalar? Search(Entry[] entries, int count, string name)
    {
        for (int i = 0; i < count; i++)
            if (Names.Normalize(entries[i].Key.Text) == name) return entries[i].Key;
        return null;
    }

    // The mapping's own keys win, then those of the earlier source.
    private static Entry[] Merged(Entry[] own, int mergeIndex, Diagnostics diagnostics)
    {
        Entry merge = own[mergeIndex];
        HashSet<string> taken = [];
        foreach (Entry entry in own) taken.Add(Names.Normalize(entry.Key.Text));

        List<Entry> added = [];
        foreach (Node source in merge.Value is Sequence list ? list.Items : [merge.Value])
        {
            if (source is not Mapping mapping)
            {
                diagnostics.Error(merge.Key.At, "'<<' merges a mapping, or a list of mappings.",
                    "Write <<: *name, where &name marks a mapping.");
                continue;
            }

            foreach (Entry entry in mapping.Entries)
                if (taken.Add(Names.Normalize(entry.Key.Text))) added.Add(entry);
        }

        return [.. own.AsSpan(0, mergeIndex), .. added, .. own.AsSpan(mergeIndex + 1)];
    }
}
