using System.Globalization;

namespace Flowsheet.Solver.Symbolic;

/// <summary>Writes formulas as text. A long part is written once, as a numbered definition, so the text stays short.</summary>
internal sealed class Printer(ExprGraph graph, Func<int, string> nameOf)
{
    private const int LongestPart = 70;
    private const int Atom = 4;

    private readonly Dictionary<int, (string Text, int Rank)> written = [];
    private int parts;

    /// <summary>The definitions that the formula still needs, then the formula after its label.</summary>
    public List<string> Lines(string label, int root)
    {
        var lines = new List<string>();
        foreach (int node in graph.PostOrder([root], written.ContainsKey))
        {
            var (text, rank) = Write(node);
            if (text.Length > LongestPart && node != root && graph.OpOf(node) is not (Op.Argument or Op.Leaf))
            {
                lines.Add($"#{++parts} = {text}");
                (text, rank) = ($"#{parts}", Atom);
            }

            written[node] = (text, rank);
        }

        lines.Add($"{label} = {written[root].Text}");
        return lines;
    }

    private (string Text, int Rank) Write(int node)
    {
        string Part(int index, int least = 0)
        {
            var (text, rank) = written[graph.Operand(node, index)];
            return rank < least ? $"({text})" : text;
        }

        Op op = graph.OpOf(node);
        return op switch
        {
            Op.Constant => (graph.ValueOf(node).ToString("g6", CultureInfo.InvariantCulture), graph.ValueOf(node) < 0 ? 2 : Atom),
            Op.Leaf => (nameOf(graph.LeafOf(node)), Atom),
            Op.Less => ($"{Part(0, 1)} < {Part(1, 1)}", 0),
            Op.Add => ($"{Part(0, 1)} + {Part(1, 1)}", 1),
            Op.Subtract => ($"{Part(0, 1)} - {Part(1, 2)}", 1),
            Op.Multiply => ($"{Part(0, 2)} * {Part(1, 2)}", 2),
            Op.Divide => ($"{Part(0, 2)} / {Part(1, 3)}", 2),
            Op.Negate => ($"-{Part(0, 2)}", 1),
            Op.Power => ($"{Part(0, Atom)}^{Part(1, Atom)}", 3),
            Op.Argument => (graph.OpOf(graph.B(node)) == Op.Argument ? $"{Part(0)}, {Part(1)}" : Part(0), Atom),
            Op.Call => ($"{graph.FunctionOf(node).Name}({Part(0)})", Atom),
            Op.Select => ($"if({Part(0)}, {Part(1)}, {Part(2)})", Atom),
            Op.SignedRoot => ($"signed_sqrt({Part(0)})", Atom),
            Op.Log => ($"ln({Part(0)})", Atom),
            _ => ($"{op.ToString().ToLowerInvariant()}({(op.Arity() == 1 ? Part(0) : $"{Part(0)}, {Part(1)}")})", Atom),
        };
    }
}
