using System.Globalization;

namespace Flowsheet.Solver.Symbolic;

/// <summary>Writes formulas as text. A long part is written once, as a numbered definition, so the text stays short.</summary>
internal sealed class Printer(ExprGraph graph, Func<int, string> nameOf)
{
    private const int LongestPart = 70;

    private readonly Dictionary<int, (string Text, Precedence Rank)> written = [];
    private int parts;

    /// <summary>How tightly a piece of text binds. An operand that binds less than its place needs gets brackets.</summary>
    private enum Precedence
    {
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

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
                text = $"#{parts}";
                rank = Precedence.Atom;
            }

            written[node] = (text, rank);
        }

        lines.Add($"{label} = {written[root].Text}");
        return lines;
    }

    private (string Text, Precedence Rank) Write(int node)
    {
        string Part(int index, Precedence least = Precedence.Comparison)
        {
            var (text, rank) = written[graph.Operand(node, index)];
            return rank < least ? $"({text})" : text;
        }

        string Infix(Precedence left, string sign, Precedence right) => $"{Part(0, left)}{sign}{Part(1, right)}";

        Op op = graph.OpOf(node);
        return op switch
        {
            Op.Constant when graph.ValueOf(node) < 0 => (Number(node), Precedence.Product),
            Op.Less => (Infix(Precedence.Sum, " < ", Precedence.Sum), Precedence.Comparison),
            Op.Add => (Infix(Precedence.Sum, " + ", Precedence.Sum), Precedence.Sum),
            Op.Subtract => (Infix(Precedence.Sum, " - ", Precedence.Product), Precedence.Sum),
            Op.Multiply => (Infix(Precedence.Product, " * ", Precedence.Product), Precedence.Product),
            Op.Divide => (Infix(Precedence.Product, " / ", Precedence.Power), Precedence.Product),
            Op.Negate => ($"-{Part(0, Precedence.Product)}", Precedence.Sum),
            Op.Power => (Infix(Precedence.Atom, "^", Precedence.Atom), Precedence.Power),
            _ => (Atom(), Precedence.Atom),
        };

        string Atom() => op switch
        {
            Op.Constant => Number(node),
            Op.Leaf => nameOf(graph.LeafOf(node)),
            Op.Argument => graph.OpOf(graph.B(node)) == Op.Argument ? $"{Part(0)}, {Part(1)}" : Part(0),
            Op.Call => $"{graph.FunctionOf(node).Name}({Part(0)})",
            Op.Select => $"if({Part(0)}, {Part(1)}, {Part(2)})",
            Op.SignedRoot => $"signed_sqrt({Part(0)})",
            Op.Log => $"ln({Part(0)})",
            _ when op.Arity() == 1 => $"{op.ToString().ToLowerInvariant()}({Part(0)})",
            _ => $"{op.ToString().ToLowerInvariant()}({Part(0)}, {Part(1)})",
        };
    }

    private string Number(int constant) => graph.ValueOf(constant).ToString("g6", CultureInfo.InvariantCulture);
}
