using System.Diagnostics.CodeAnalysis;
using Flowsheet.Solver;

namespace Flowsheet.Reading.Yaml;

/// <summary>
/// A short cut for the YAML that most flowsheets keep to: indented and bracketed collections of plain text, with anchors. It is several
/// times quicker than YamlDotNet, and spares a small run from loading it. It reports nothing: at anything else, or at any fault,
/// it gives null and <see cref="NodeBuilder"/> reads the file. A property test holds the two to the same nodes and positions.
/// </summary>
internal sealed class CommonYaml(string text, string file)
{
    private const int LongestKey = 1000; // YAML allows 1024

    private readonly List<Node> stack = [];
    private readonly Diagnostics faults = new();
    private readonly Anchors anchors = new();
    private readonly string?[] recent = new string[1024];
    private int position, line = 1, lineStart;

    private char Next => At(position);

    /// <summary>The column of the next character, from 0; or -1 at the end of the text.</summary>
    private int Indent => position < text.Length ? position - lineStart : -1;

    private SourcePosition Here => new(file, line, position - lineStart + 1);

    private bool AtDash => Next == '-' && At(position + 1) is ' ' or '\n';

    public Node? Read()
    {
        foreach (char c in text)
            if (c < ' ' ? c != '\n' : c is (>= '\u007F' and <= '\u00A0') or '\u2028' or '\u2029' or >= '\uD800') return null;
        SkipBlank();
        if (Indent == 0 && text.AsSpan(position).StartsWith("---\n"))
        {
            position += 3;
            SkipBlank();
        }
        Node? root = Block(0, -1);
        return Indent < 0 && !faults.HasErrors ? root : null;
    }

    private char At(int index) => index < text.Length ? text[index] : '\n';

    /// <summary>Skips spaces, comments and line ends. True if that leaves the line.</summary>
    private bool SkipBlank()
    {
        int before = line;
        for (; position < text.Length; position++)
        {
            char c = text[position];
            if (c == '\n') (line, lineStart) = (line + 1, position + 1);
            else if (c == '#' && (position == lineStart || text[position - 1] == ' '))
                position = (text.IndexOf('\n', position) is >= 0 and int end ? end : text.Length) - 1;
            else if (c != ' ') break;
        }
        return line > before || position == text.Length;
    }

    private Node? Block(int depth, int outer)
    {
        if (depth >= Limits.YamlDepth) return null;
        int indent = Indent, start = stack.Count;
        SourcePosition at = Here;
        if (AtDash)
        {
            while (Indent == indent && AtDash)
            {
                position++;
                if (SkipBlank() || !Push(Block(depth + 1, indent))) return null;
            }
            return Indent > indent ? null : Collect(start, at, isMapping: false);
        }
        do
        {
            int keyStart = position;
            if (Inline(depth, outer, inBrackets: false) is not { } key) return null;
            if (!SkipColon(key, keyStart)) return stack.Count == start && SkipBlank() ? key : null;
            stack.Add(key);
            Node? value;
            if (SkipBlank()) value = Indent > indent || (Indent == indent && AtDash) ? Block(depth + 1, indent) : new Scalar("", key.At);
            else if (Next == '&' && At(EndOfName()) == '\n') value = AnchoredBlock(depth + 1, indent);
            else if (Next is '>' or '|') value = Paragraph(indent);
            else if ((value = Inline(depth + 1, indent, inBrackets: false)) is not null && !SkipBlank()) return null;
            if (!Push(value)) return null;
        }
        while (Indent == indent);
        return Indent > indent ? null : Collect(start, at, isMapping: true);
    }

    private bool SkipColon(Node key, int keyStart)
    {
        if (key is not Scalar name || Next != ':' || At(position + 1) is not (' ' or '\n') || position - keyStart > LongestKey) return false;
        if (name.Text.Contains(" *", StringComparison.Ordinal)) return false; // YamlDotNet has its own view of these, and the two must agree
        position++;
        return true;
    }

    /// <summary>Text under a &gt; or a |, with one indent and no empty line inside.</summary>
    private Scalar? Paragraph(int outer)
    {
        char joint = Next == '>' ? ' ' : '\n';
        position += At(position + 1) == '-' ? 2 : 1;
        List<string> lines = [];
        SourcePosition at = default;
        while (text.AsSpan(position) is ['\n', .. var rest] && rest.IndexOfAnyExcept(' ') is var indent && indent > outer && rest[indent] != '\n')
        {
            (line, lineStart, position) = (line + 1, position + 1, position + 1 + indent);
            if (lines.Count == 0) at = Here;
            if (Here != at with { Line = line }) return null;
            int end = text.IndexOf('\n', position) is >= 0 and int found ? found : text.Length;
            lines.Add(text[position..end]);
            position = end;
        }
        if (lines.Count == 0 || (text.AsSpan(position).TrimStart() is ['#', ..] remark && text[^(remark.Length + 1)] == ' ')) return null;
        SkipBlank();
        return new Scalar(string.Join(joint, lines).TrimEnd(), at);
    }

    private Node? Inline(int depth, int outer, bool inBrackets) => Next switch
    {
        '{' or '[' => depth < Limits.YamlDepth ? Bracketed(depth, outer) : null,
        '"' or '\'' => Quoted(),
        '&' => AnchoredInline(depth, outer, inBrackets),
        '*' => anchors.Use(Name(), depth) is { } node && (Next is ' ' or '\n' || (inBrackets && Next is ',' or ']' or '}')) ? node : null,
        _ => Plain(inBrackets),
    };

    private int EndOfName()
    {
        int end = position + 1;
        while (char.IsAsciiLetterOrDigit(At(end)) || At(end) is '_' or '-') end++;
        return end;
    }

    /// <summary>Reads past an anchor or an alias.</summary>
    private string Name() => text[(position + 1)..(position = EndOfName())];

    private Node? AnchoredBlock(int depth, int outer)
    {
        (SourcePosition at, string name) = (Here, Name());
        SkipBlank();
        return Indent > outer && Next is not ('&' or '*') ? anchors.Add(name, Block(depth, outer), at) : null;
    }

    private Node? AnchoredInline(int depth, int outer, bool inBrackets)
    {
        (SourcePosition at, string name) = (Here, Name());
        if (Next != ' ' || SkipBlank() || Next is '&' or '*') return null;
        Node? node = Inline(depth, outer, inBrackets);
        return node is Scalar && Next != ':' ? anchors.AddText(name, node) : anchors.Add(name, node, at);
    }

    private Node? Bracketed(int depth, int outer)
    {
        SourcePosition at = Here;
        int start = stack.Count;
        char close = text[position++] == '{' ? '}' : ']';
        while (SkipInside(outer) && Next != close)
        {
            int keyStart = position;
            Node? first = Inline(depth + 1, outer, inBrackets: true);
            if (!Push(first)) return null;
            if (close == '}' && !(SkipColon(first, keyStart) && SkipInside(outer) && Push(Inline(depth + 1, outer, inBrackets: true)))) return null;
            if (!SkipInside(outer) || Next == close) break;
            if (Next != ',' || (char.IsAsciiDigit(text[position - 1]) && char.IsAsciiDigit(At(position + 1)))) return null;
            position++;
        }
        if (Next != close || Indent <= outer) return null;
        position++;
        return Collect(start, at, close == '}');
    }

    private bool SkipInside(int outer) => !SkipBlank() || Indent > outer;

    private Scalar? Quoted()
    {
        char quote = text[position++];
        int length = text.AsSpan(position).IndexOfAny(quote, '\\', '\n');
        if (length <= 0 || text[position + length] != quote) return null;
        var scalar = new Scalar(text.Substring(position, length), Here);
        position += length + 1;
        return scalar;
    }

    private Scalar? Plain(bool inBrackets)
    {
        bool signed = Next is '-' or '+' or '.' && (char.IsLetterOrDigit(At(position + 1)) || At(position + 1) == '(');
        if (!char.IsLetterOrDigit(Next) && Next is not ('(' or '_') && !signed && !text.AsSpan(position).StartsWith("<<: ")) return null;
        int end = position, open = 0;
        for (int i = position; i < text.Length; i++)
        {
            char c = text[i];
            if (c == '\n' || (c == ':' && (inBrackets || At(i + 1) is ' ' or '\n')) || (c == '#' && text[i - 1] == ' ')) break;
            if (inBrackets && c is ',' or '[' or ']' or '{' or '}' or '?') break;
            open += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c != ' ') end = i + 1;
        }
        if (inBrackets && open != 0) return null;
        var scalar = new Scalar(Shared(text.AsSpan(position, end - position)), Here);
        position = end;
        return scalar;
    }

    // A large plant repeats a few keys and values very many times.
    private string Shared(ReadOnlySpan<char> value)
    {
        ref string? slot = ref recent[(value.Length * 131 + value[0] * 31 + value[^1] * 7 + value[value.Length / 2]) & (recent.Length - 1)];
        return slot is not null && value.SequenceEqual(slot) ? slot : slot = value.ToString();
    }

    private bool Push([NotNullWhen(true)] Node? node)
    {
        if (node is not null) stack.Add(node);
        return node is not null;
    }

    private Node Collect(int start, SourcePosition at, bool isMapping)
    {
        var parts = new Node[stack.Count - start];
        stack.CopyTo(start, parts, 0, parts.Length);
        stack.RemoveRange(start, parts.Length);
        return isMapping ? Mappings.Build(parts, at, faults) : new Sequence(parts, at);
    }
}
