namespace Flowsheet.Solver.Symbolic;

/// <summary>Finds whether formulas are straight lines in some of their variables.</summary>
internal static class Linearity
{
    /// <summary>Which operands of a node depend on the variables in question.</summary>
    [Flags]
    private enum Operands
    {
        None = 0,
        A = 1,
        B = 2,
        C = 4,
    }

    /// <summary>Writes a formula as slope * x + offset, if it is of that form.</summary>
    public static (Expr Slope, Expr Offset)? Split(ExprGraph graph, int root, int leaf)
    {
        if (IsSolvedFor(graph, root, leaf)) return (1, -graph[graph.B(root)]);

        var lines = new Dictionary<int, (Expr Slope, Expr Offset)>();
        Func<int, bool> depends = lines.ContainsKey;
        GenericPoint? point = null;
        (Expr Slope, Expr Offset) LineOf(int node) => lines.TryGetValue(node, out var known) ? known : (0, graph[node]);

        // Operands have lower numbers than their users, so nothing older than the leaf can depend on it.
        foreach (int node in graph.Visit([root], oldest: leaf))
        {
            if (node == leaf) lines[node] = (1, 0);
            Op op = graph.OpOf(node);
            Operands dependent = DependentOperands(graph, node, depends);
            if (dependent == Operands.None) continue;
            if (!StaysLinear(op, dependent)) return null;

            var a = LineOf(graph.A(node));
            var b = LineOf(graph.B(node));
            var c = LineOf(graph.C(node));
            Expr slope = op switch
            {
                Op.Multiply => dependent == Operands.A ? a.Slope * b.Offset : a.Offset * b.Slope,
                Op.Divide => a.Slope / b.Offset,
                Op.Select => Formula.If(a.Offset, b.Slope, c.Slope),
                _ => Expr.Make(op, a.Slope, b.Slope),
            };

            // Terms that cancel must leave no slope of round-off, which would be divided by.
            if (dependent == (Operands.A | Operands.B) && op is Op.Add or Op.Subtract)
            {
                point ??= new GenericPoint(graph);
                double sign = op == Op.Add ? 1 : -1;
                if (GenericPoint.Sum(point.ValueOf(a.Slope), sign * point.ValueOf(b.Slope)) == 0) slope = 0;
            }

            lines[node] = (slope, Expr.Make(op, a.Offset, b.Offset, c.Offset));
        }

        return LineOf(root);
    }

    /// <summary>Whether the formulas are linear in all the chosen variables together.</summary>
    public static bool IsAffine(ExprGraph graph, ReadOnlySpan<int> roots, Func<int, bool> isChosen)
    {
        var dependentNodes = new HashSet<int>();
        Func<int, bool> depends = dependentNodes.Contains;
        foreach (int node in graph.Visit(roots))
        {
            Op op = graph.OpOf(node);
            if (op == Op.Leaf && isChosen(graph.LeafOf(node))) dependentNodes.Add(node);
            Operands dependent = DependentOperands(graph, node, depends);
            if (dependent == Operands.None) continue;
            if (!StaysLinear(op, dependent)) return false;
            dependentNodes.Add(node);
        }

        return true;
    }

    /// <summary>Most equations are written so already: x - formula, with no x in the formula.</summary>
    private static bool IsSolvedFor(ExprGraph graph, int root, int leaf) =>
        graph.OpOf(root) == Op.Subtract
        && graph.A(root) == leaf
        && !graph.Visit([graph.B(root)], oldest: leaf).Contains(leaf);

    private static Operands DependentOperands(ExprGraph graph, int node, Func<int, bool> depends)
    {
        Operands found = Operands.None;
        for (int i = 0; i < graph.OpOf(node).Arity(); i++)
            if (depends(graph.Operand(node, i))) found |= (Operands)(1 << i);
        return found;
    }

    private static bool StaysLinear(Op op, Operands dependent) => op switch
    {
        Op.Add or Op.Subtract or Op.Negate => true,
        Op.Multiply => dependent != (Operands.A | Operands.B),
        Op.Divide => dependent == Operands.A,
        Op.Select => (dependent & Operands.A) == 0,
        _ => false,
    };
}
