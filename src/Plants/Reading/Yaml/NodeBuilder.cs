using Flowsheet.Solver;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace Flowsheet.Reading.Yaml;

/// <summary>Builds nodes from YamlDotNet's events, and resolves aliases within the limits.</summary>
/// <param name="text">The whole file.</param>
/// <param name="file">What messages call it.</param>
/// <param name="diagnostics">Takes the faults.</param>
/// <param name="nullIsName">Whether <c>key: null</c> holds that word. Otherwise it is the same as <c>key:</c>.</param>
internal sealed class NodeBuilder(string text, string file, Diagnostics diagnostics, bool nullIsName)
{
    /// <summary>A long text counts as several nodes against the limit on aliases, since each use is parsed.</summary>
    private const int CharactersPerNode = 32;

    private const string StandardTags = "tag:yaml.org,2002:";

    private readonly Parser parser = new(new PeekingScanner(text));
    private readonly Dictionary<string, Anchored> anchors = [];
    private readonly YamlFaults faults = new(text, file, diagnostics);
    private readonly Commas commas = new(text, diagnostics);
    private readonly List<Piece>?[] piecesByDepth = new List<Piece>[Limits.YamlDepth + 1];
    private readonly bool hasTabs = text.Contains('\t');

    // Counts and depths are those of the tree with its aliases written out, which is what later passes walk.
    private long nodeCount;
    private long nodesFromAliases;
    private int deepest;

    // Where the parser had come to, for the message if it gives up.
    private int lastLine = 1;
    private Mark? openBracket;

    /// <summary>Whether a key or a list item is the word null, as where a parameter or component has that name.</summary>
    public bool DeclaresNull { get; private set; }

    private Events.ParsingEvent Current => parser.Current!;

    /// <summary>Null after a fault that ends the reading.</summary>
    public Node? Read()
    {
        try
        {
            return ReadOnlyDocument();
        }
        catch (RefusedException)
        {
            return null;
        }
        catch (Exception failure) when (IsFromParser(failure))
        {
            faults.Explain(failure, openBracket, lastLine);
            return null;
        }
    }

    // YamlDotNet does not keep to its own kind of exception.
    private static bool IsFromParser(Exception failure) =>
        failure is YamlException or InvalidOperationException or ArgumentException or OverflowException;

    private static bool IsNull(Piece piece) => piece.Text is "null" or "Null" or "NULL" or "~";

    private static bool IsInBrackets(Events.NodeEvent start) =>
        start is Events.MappingStart { Style: Events.MappingStyle.Flow }
            or Events.SequenceStart { Style: Events.SequenceStyle.Flow };

    private Node? ReadOnlyDocument()
    {
        Node? root = null;
        while (parser.MoveNext())
        {
            if (Current is not (Events.NodeEvent or Events.AnchorAlias)) continue;
            Node document = Build(depth: 0, isJson: false).Node;
            if (document is Scalar { Text: "" }) continue;
            if (root is not null)
            {
                diagnostics.Error(document.At, "A second YAML document starts here, but a file holds only one.",
                    "Remove the '---' above it.");
            }

            root ??= document;
        }

        if (root is null) diagnostics.Error(new(file, 0, 0), "The file is empty.");
        return root;
    }

    private Piece Build(int depth, bool isJson)
    {
        Events.ParsingEvent first = Current;
        lastLine = (int)first.Start.Line;
        if (first is Events.AnchorAlias alias) return new Piece(Resolve(alias, depth), 0, 0, IsPlain: false);
        if (first is not Events.NodeEvent start) throw new YamlException(first.Start, first.End, "A value is missing.");

        long countBefore = nodeCount++;
        int deepestBefore = deepest;
        deepest = 0;
        Reach(depth, start.Start);
        CheckTag(start);

        Node node = start is Events.Scalar scalar ? BuildScalar(scalar) : BuildCollection(start, depth, isJson);
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor.Value] = new Anchored(node, nodeCount - countBefore, deepest - depth);
        deepest = Math.Max(deepest, deepestBefore);

        bool isPlain = start is Events.Scalar { Style: ScalarStyle.Plain };
        return new Piece(node, (int)start.Start.Index, (int)start.End.Index, isPlain);
    }

    private void CheckTag(Events.NodeEvent start)
    {
        if (start.Tag.IsEmpty || start.Tag.Value.StartsWith(StandardTags, StringComparison.Ordinal)) return;
        diagnostics.Error(At(start.Start), "YAML takes a value that starts with '!' for a tag.",
            "For logic write 'not'; put other text in quotes.");
    }

    private Node Resolve(Events.AnchorAlias alias, int depth)
    {
        string name = alias.Value.Value;
        if (!anchors.TryGetValue(name, out Anchored? anchored))
        {
            string? fix = Suggest.Closest(name, anchors.Keys) is { } closest ? $"Did you mean '*{closest}'?" : null;
            throw Refuse(alias.Start, $"The alias '*{name}' has no finished anchor '&{name}' before it.", fix);
        }

        Reach(depth + anchored.Height, alias.Start);
        nodeCount += anchored.NodeCount;
        nodesFromAliases += anchored.NodeCount;
        if (nodesFromAliases > Limits.AliasNodes)
            throw Refuse(alias.Start, $"Aliases expand to more than the limit of {Limits.AliasNodes:N0} values.");
        return anchored.Node;
    }

    private Scalar BuildScalar(Events.Scalar scalar)
    {
        string value = scalar.Value;
        nodeCount += value.Length / CharactersPerNode;
        if (value.Length == 0) return new Scalar("", At(scalar.Start));
        if (scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded)
            return new Scalar(value.TrimEnd(), StartOfNextLine(scalar.Start));

        SourcePosition at = PastAnchorOrTag(scalar.Start);
        if (scalar.Style != ScalarStyle.Plain) return new Scalar(value, at.Shifted(1));
        return Commas.IsInCurlyQuotes(value) ? new Scalar(value[1..^1], at.Shifted(1)) : new Scalar(value, at);
    }

    private SourcePosition StartOfNextLine(Mark mark)
    {
        int lineStart = text.IndexOf('\n', Math.Min((int)mark.Index, text.Length)) + 1;
        ReadOnlySpan<char> line = text.AsSpan(lineStart);
        int indent = line.Length - line.TrimStart(' ').Length;
        return new SourcePosition(file, (int)mark.Line + 1, indent + 1);
    }

    private SourcePosition PastAnchorOrTag(Mark mark)
    {
        ReadOnlySpan<char> rest = text.AsSpan(Math.Min((int)mark.Index, text.Length));
        if (rest is not ['&' or '!', ..]) return At(mark);
        ReadOnlySpan<char> value = rest[Math.Max(0, rest.IndexOfAny(' ', '\n'))..].TrimStart(' ');
        return At(mark).Shifted(rest.Length - value.Length);
    }

    private Node BuildCollection(Events.NodeEvent start, int depth, bool isJson)
    {
        bool isMapping = start is Events.MappingStart;
        bool inBrackets = IsInBrackets(start);
        Mark? outerBracket = openBracket;
        if (inBrackets) openBracket = start.Start;

        List<Piece> pieces = piecesByDepth[depth] ??= [];
        pieces.Clear();
        while (parser.MoveNext() && Current is not (Events.MappingEnd or Events.SequenceEnd))
        {
            if (hasTabs && !inBrackets && faults.IsIndentedByTab((int)Current.Start.Index))
                throw new YamlException(Current.Start, Current.End, "A tab indents this line.");

            bool isValue = isMapping && pieces.Count % 2 == 1;
            // People do not put a key in braces in double quotes; JSON always does.
            if (isMapping && !isValue) isJson = inBrackets && Current is Events.Scalar { Style: ScalarStyle.DoubleQuoted };
            Piece piece = Build(depth + 1, isJson);
            pieces.Add(IsNull(piece) ? ReadNull(piece, isValue) : piece);
        }

        openBracket = outerBracket;
        if (inBrackets && isMapping) commas.MendMapping(pieces);
        else if (inBrackets) commas.MendList(pieces, isJson);
        else if (!isMapping) pieces.ForEach(faults.CheckItemIsOne);

        var nodes = new Node[pieces.Count];
        for (int i = 0; i < nodes.Length; i++) nodes[i] = pieces[i].Node;
        return isMapping ? Mappings.Build(nodes, At(start.Start), diagnostics) : new Sequence(nodes, At(start.Start));
    }

    private Piece ReadNull(Piece piece, bool isValue)
    {
        DeclaresNull |= !isValue;
        return isValue && !nullIsName ? piece with { Node = new Scalar("", piece.Node.At) } : piece;
    }

    private void Reach(int depth, Mark at)
    {
        if (depth > Limits.YamlDepth)
            throw Refuse(at, $"The YAML is nested deeper than the limit of {Limits.YamlDepth} levels.");
        deepest = Math.Max(deepest, depth);
    }

    private SourcePosition At(Mark mark) => new(file, (int)mark.Line, (int)mark.Column);

    private RefusedException Refuse(Mark at, string message, string? fix = null)
    {
        diagnostics.Error(At(at), message, fix);
        return new RefusedException();
    }

    private sealed record Anchored(Node Node, long NodeCount, int Height);

    /// <summary>Ends the reading after a fault that has been reported.</summary>
    private sealed class RefusedException : Exception;
}
