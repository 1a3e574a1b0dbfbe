using Flowsheet.Solver;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace Flowsheet.Reading.Yaml;

/// <summary>Builds nodes from YamlDotNet's events, and resolves aliases within the limits.</summary>
internal sealed class NodeBuilder(string text, string file, Diagnostics diagnostics)
{
    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<string, Anchored> anchors = [];
    private readonly YamlFaults faults = new(text, file, diagnostics);
    private readonly Commas commas = new(text, diagnostics);
    private readonly List<Piece>?[] piecesByDepth = new List<Piece>[Limits.YamlDepth + 1];
    private readonly bool hasTabs = text.Contains('\t');

    // Sizes are those of the tree with its aliases written out, which is what later passes walk.
    private long size, aliased;
    private int deepest, lastLine = 1;
    private Mark? openBracket;

    private Events.ParsingEvent Current => parser.Current!;

    public Node? Read()
    {
        try
        {
            Node? root = null;
            while (parser.MoveNext())
            {
                if (Current is not Events.NodeEvent && Current is not Events.AnchorAlias) continue;
                Node node = Build(0).Node;
                if (node is Scalar { Text: "" }) continue;
                if (root is null) root = node;
                else diagnostics.Error(node.At, "A second YAML document starts here, but a file holds only one.", "Remove the '---' above it.");
            }
            if (root is null) diagnostics.Error(new(file, 0, 0), "The file is empty.");
            return root;
        }
        catch (Exception e) when (e is YamlException or InvalidOperationException or ArgumentException or OverflowException)
        {
            faults.Explain(e, openBracket, lastLine);
            return null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private SourcePosition At(Mark mark) => new(file, (int)mark.Line, (int)mark.Column);

    private InvalidDataException Refuse(Mark at, string message, string? fix = null)
    {
        diagnostics.Error(At(at), message, fix);
        return new InvalidDataException(message);
    }

    private void Reach(int depth, Mark at)
    {
        if (depth > Limits.YamlDepth) throw Refuse(at, $"The YAML is nested deeper than the limit of {Limits.YamlDepth} levels.");
        deepest = Math.Max(deepest, depth);
    }

    private Piece Build(int depth)
    {
        Events.ParsingEvent first = Current;
        lastLine = (int)first.Start.Line;
        if (first is Events.AnchorAlias alias) return new(Resolve(alias, depth), 0, 0, Plain: false);
        if (first is not Events.NodeEvent start) throw new YamlException(first.Start, first.End, "A value is missing.");
        (long sizeBefore, int deepestBefore) = (size++, deepest);
        deepest = 0;
        Reach(depth, start.Start);
        if (!start.Tag.IsEmpty && !start.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
            diagnostics.Error(At(start.Start), "YAML takes a value that starts with '!' for a tag.", "For logic write 'not'; put other text in quotes.");
        Node node = start is Events.Scalar scalar ? BuildScalar(scalar) : BuildCollection(start, depth);
        if (!start.Anchor.IsEmpty) anchors[start.Anchor.Value] = new(node, size - sizeBefore, deepest - depth);
        deepest = Math.Max(deepest, deepestBefore);
        return new(node, (int)start.Start.Index, (int)start.End.Index, start is Events.Scalar { Style: ScalarStyle.Plain });
    }

    private Node Resolve(Events.AnchorAlias alias, int depth)
    {
        string name = alias.Value.Value;
        if (!anchors.TryGetValue(name, out Anchored? anchored))
        {
            string? closest = Suggest.Closest(name, anchors.Keys);
            throw Refuse(alias.Start, $"The alias '*{name}' has no finished anchor '&{name}' before it.", closest is null ? null
                : $"Did you mean '*{closest}'?");
        }
        Reach(depth + anchored.Height, alias.Start);
        size += anchored.Size;
        aliased += anchored.Size;
        if (aliased > Limits.AliasNodes) throw Refuse(alias.Start, $"Aliases expand to more than the limit of {Limits.AliasNodes:N0} values.");
        return anchored.Node;
    }

    private Scalar BuildScalar(Events.Scalar scalar)
    {
        string value = scalar.Value;
        size += value.Length / 32;
        SourcePosition at = At(scalar.Start);
        int start = (int)scalar.Start.Index;
        if (scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded)
        {
            int next = text.IndexOf('\n', Math.Min(start, text.Length)) + 1;
            return new(value.TrimEnd(), value.Length == 0 ? at : new(file, at.Line + 1, text.Length - next - text.AsSpan(next).TrimStart(' ').Length + 1));
        }
        if (value.Length > 0 && start < text.Length && text[start] is '&' or '!')
        {
            ReadOnlySpan<char> rest = text.AsSpan(start);
            at = at.Shifted(rest.Length - rest[Math.Max(0, rest.IndexOfAny(' ', '\n'))..].TrimStart(' ').Length);
        }
        if (scalar.Style != ScalarStyle.Plain) return new(value, at.Shifted(1));
        return Commas.IsInCurlyQuotes(value) ? new(value[1..^1], at.Shifted(1)) : new(value, at);
    }

    private Node BuildCollection(Events.NodeEvent start, int depth)
    {
        bool isMapping = start is Events.MappingStart;
        bool inBrackets = start is Events.MappingStart { Style: Events.MappingStyle.Flow } or Events.SequenceStart { Style: Events.SequenceStyle.Flow };
        Mark? outer = openBracket;
        if (inBrackets) openBracket = start.Start;
        List<Piece> pieces = piecesByDepth[depth] ??= [];
        pieces.Clear();
        while (parser.MoveNext() && Current is not (Events.MappingEnd or Events.SequenceEnd))
        {
            if (hasTabs && !inBrackets && faults.IsIndentedByTab((int)Current.Start.Index)) throw new YamlException(Current.Start, Current.End, "tab");
            pieces.Add(Build(depth + 1));
        }
        openBracket = outer;
        if (inBrackets) commas.Mend(pieces, isMapping);
        else if (!isMapping) pieces.ForEach(faults.CheckItemIsOne);
        var parts = new Node[pieces.Count];
        for (int i = 0; i < parts.Length; i++) parts[i] = pieces[i].Node;
        return isMapping ? Mappings.Build(parts, At(start.Start), diagnostics) : new Sequence(parts, At(start.Start));
    }

    private sealed record Anchored(Node Node, long Size, int Height);
}

/// <summary>A key, value or item, with its extent in the text. It is plain if it is a scalar without quotes.</summary>
internal sealed record Piece(Node Node, int Start, int End, bool Plain)
{
    public string Text => Plain ? ((Scalar)Node).Text : "";
}
