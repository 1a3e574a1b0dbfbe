namespace Flowsheet.Solver.Symbolic;

internal static class Linearity
{
    private const int Nonlinear = -1;

    /// <summary>Writes a formula as slope * x + rest, if it is of that form.</summary>
    public static (Expr Slope, Expr Offset)? Split(ExprGraph graph, int root, int leaf)
    {
        // Most equations are written solved already: x - formula.
        if (graph.OpOf(root) == Op.Subtract && graph.A(root) == leaf && !graph.Visit([graph.B(root)], oldest: leaf).Contains(leaf)) return (1, -graph[graph.B(root)]);
        var parts = new Dictionary<int, (Expr Slope, Expr Offset)>();
        (Expr Slope, Expr Offset) Of(int node) => parts.TryGetValue(node, out var known) ? known : (0, graph[node]);

        // Operands have lower numbers than their users, so nothing older than the leaf can hold it.
        foreach (int node in graph.Visit([root], oldest: leaf))
        {
            Op op = graph.OpOf(node);
            if (node == leaf) parts[node] = (1, 0);
            int holders = 0;
            for (int i = 0; i < op.Arity(); i++)
                if (parts.ContainsKey(graph.Operand(node, i))) holders |= 1 << i;
            if (holders == 0) continue;
            if (!StaysLinear(op, holders)) return null;

            var (a, b, c) = (Of(graph.A(node)), Of(graph.B(node)), Of(graph.C(node)));
            Expr slope = op switch
            {
                Op.Multiply => holders == 1 ? a.Slope * b.Offset : a.Offset * b.Slope,
                Op.Divide => a.Slope / b.Offset,
                Op.Select => Formula.If(a.Offset, b.Slope, c.Slope),
                _ => Expr.Make(op, a.Slope, b.Slope),
            };
            parts[node] = (slope, Expr.Make(op, a.Offset, b.Offset, c.Offset));
        }

        return Of(root);
    }

    /// <summary>Whether the formulas are linear in all the chosen variables together.</summary>
    public static bool IsAffine(ExprGraph graph, ReadOnlySpan<int> roots, Func<int, bool> isChosen)
    {
        var holding = new HashSet<int>();
        foreach (int node in graph.Visit(roots))
        {
            int holders = Holders(graph, node, holding);
            if (holders == Nonlinear) return false;
            if (holders > 0 || (graph.OpOf(node) == Op.Leaf && isChosen(graph.LeafOf(node)))) holding.Add(node);
        }

        return true;
    }

    private static int Holders(ExprGraph graph, int node, HashSet<int> holding)
    {
        int holders = 0;
        for (int i = 0; i < graph.OpOf(node).Arity(); i++)
            if (holding.Contains(graph.Operand(node, i))) holders |= 1 << i;
        return holders == 0 || StaysLinear(graph.OpOf(node), holders) ? holders : Nonlinear;
    }

    /// <summary>Bit i of <paramref name="holders"/> says that operand i holds the variable.</summary>
    private static bool StaysLinear(Op op, int holders) => op switch
    {
        Op.Add or Op.Subtract or Op.Negate => true,
        Op.Multiply => holders != 3,
        Op.Divide => holders == 1,
        Op.Select => (holders & 1) == 0,
        _ => false,
    };
}
