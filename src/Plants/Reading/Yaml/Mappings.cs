using Flowsheet.Reading.Text;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Yaml;

/// <summary>Pairs keys with values, refuses repeated keys, and applies <c>&lt;&lt;</c> merges.</summary>
internal static class Mappings
{
    /// <summary>The parts are keys and values in turn.</summary>
    public static Mapping Build(Node[] parts, SourcePosition at, Diagnostics diagnostics)
    {
        var entries = new Entry[parts.Length / 2];
        Dictionary<string, Scalar>? keys = entries.Length > 8 ? new(entries.Length) : null;
        int count = 0, merge = -1;
        for (int i = 0; i + 1 < parts.Length; i += 2)
        {
            if (parts[i] is not Scalar key)
            {
                diagnostics.Error(parts[i].At, "A key must be a name or a quantity, not a list or a mapping.",
                    "Look for doubled braces or a missing key.");
                continue;
            }
            string name = Names.Normalize(key.Text);
            Scalar? first = keys is not null && !keys.TryAdd(name, key) ? keys[name] : null;
            for (int j = 0; keys is null && j < count; j++)
                if (Names.Normalize(entries[j].Key.Text) == name) first = entries[j].Key;
            if (first is not null)
            {
                diagnostics.Error(key.At, $"'{key.Text}' is given twice; the first is at line {first.At.Line}.",
                    name == "<<" ? "Merge several at once: <<: [*a, *b]" : "Rename or remove one of them.");
                continue;
            }
            if (name == "<<") merge = count;
            entries[count++] = new(key, parts[i + 1] is Scalar { Text: "" } ? new Scalar("", key.At) : parts[i + 1]);
        }
        if (count < entries.Length) entries = entries[..count];
        return new Mapping(merge < 0 ? entries : Merged(entries, merge, diagnostics), at);
    }

    // The mapping's own keys win, then those of the earlier source.
    private static Entry[] Merged(Entry[] own, int merge, Diagnostics diagnostics)
    {
        HashSet<string> taken = [];
        foreach (Entry entry in own) taken.Add(Names.Normalize(entry.Key.Text));
        List<Entry> added = [];
        foreach (Node source in own[merge].Value is Sequence list ? list.Items : [own[merge].Value])
        {
            if (source is not Mapping mapping)
            {
                diagnostics.Error(own[merge].Key.At, "'<<' merges a mapping, or a list of mappings.", "Write <<: *name, where &name marks a mapping.");
                continue;
            }
            foreach (Entry entry in mapping.Entries)
                if (taken.Add(Names.Normalize(entry.Key.Text))) added.Add(entry);
        }
        return [.. own.AsSpan(0, merge), .. added, .. own.AsSpan(merge + 1)];
    }
}
