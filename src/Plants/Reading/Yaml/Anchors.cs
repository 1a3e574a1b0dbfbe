using Flowsheet.Solver;

namespace Flowsheet.Reading.Yaml;

/// <summary>The anchors that <see cref="CommonYaml"/> has met. Like it, this gives null for anything unusual or over a limit.</summary>
internal sealed class Anchors
{
    private readonly Dictionary<string, Node> nodes = [];
    private long aliased;

    /// <summary>A collection, which then stands where its anchor does.</summary>
    public Node? Add(string name, Node? node, SourcePosition at) => node is Mapping or Sequence ? AddText(name, node with { At = at }) : null;

    public Node? AddText(string name, Node node) => name.Length > 0 ? nodes[name] = node : null;

    public Node? Use(string name, int depth) => nodes.TryGetValue(name, out Node? node) && Fits(node, depth) ? node : null;

    private bool Fits(Node node, int depth)
    {
        aliased += 1 + (node is Scalar scalar ? scalar.Text.Length / 32 : 0);
        if (depth > Limits.YamlDepth || aliased > Limits.AliasNodes) return false;
        for (int i = 0; node is Sequence list && i < list.Items.Count; i++)
            if (!Fits(list.Items[i], depth + 1)) return false;
        for (int i = 0; node is Mapping map && i < map.Entries.Count; i++)
            if (!Fits(map.Entries[i].Key, depth + 1) || !Fits(map.Entries[i].Value, depth + 1)) return false;
        return true;
    }
}
