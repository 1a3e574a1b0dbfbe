using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Solver.Symbolic;

/// <summary>The rules of differentiation. Held tests and whole numbers count as constants.</summary>
internal static class Calculus
{
    /// <summary>The change of a node, given the change of each operand (or argument, for a call).</summary>
    public static int Chain(ExprGraph graph, int node, Func<int, int> changeOf)
    {
        Op op = graph.OpOf(node);
        if (op == Op.Call) return ChainCall(graph, node, changeOf);
        int arity = op.Arity();
        bool isStepwise = op is Op.Floor or Op.Above or Op.AtLeast or Op.Whole or Op.Less;
        if (arity == 0 || isStepwise || op == Op.Argument) return ExprGraph.Zero;

        Expr da = op == Op.Select ? 0 : graph[changeOf(graph.A(node))];
        Expr db = arity > 1 ? graph[changeOf(graph.B(node))] : 0;
        Expr dc = arity > 2 ? graph[changeOf(graph.C(node))] : 0;
        if (da.Number == 0 && db.Number == 0 && dc.Number == 0) return ExprGraph.Zero;

        // x = op(a, b, c).
        Expr x = graph[node];
        Expr a = graph[graph.A(node)];
        Expr b = graph[graph.B(node)];
        Expr change = op switch
        {
            Op.Add => da + db,
            Op.Subtract => da - db,
            Op.Multiply => b * da + a * db,
            Op.Divide => 1 / b * (da - x * db),
            Op.Negate => -da,
            // An infinite slope counts as none. Done here, every formula that holds this node agrees about it.
            Op.Sqrt => If(Less(0, x), 0.5 / x, 0) * da,
            Op.Cbrt => If(Less(0, x * x), 1.0 / 3 / (x * x), 0) * da,
            Op.Exp => x * da,
            Op.Log => da / a,
            Op.Sin => Expr.Make(Op.Cos, a) * da,
            Op.Cos => -Expr.Make(Op.Sin, a) * da,
            Op.Tan => (1 + x * x) * da,
            Op.Tanh => (1 - x * x) * da,
            Op.Abs => If(Less(a, 0), -da, da),
            Op.Rate => Der(da),
            Op.Power => PowerByBase(a, b) * da + (db.Number == 0 ? 0 : If(Less(0, a), x * Ln(a) * db, 0)),
            // At a tie the varying operand B counts (a constant is always A), so max(0, x) has a slope at x = 0.
            Op.Min => If(Less(a, b), da, db),
            Op.Max => If(Less(b, a), da, db),
            Op.SignedRoot => SignedRootSlope(a, b) * da,
            _ => If(a, db, dc),
        };
        return change.In(graph);
    }

    /// <summary>The partial derivative of a formula by one variable.</summary>
    public static Expr Partial(Expr formula, Expr variable)
    {
        if (formula.Graph is not { } graph) return 0;
        int leaf = variable.In(graph);
        return graph[new Tangent(graph, node => node == leaf ? ExprGraph.One : ExprGraph.Zero).Of(formula.In(graph))];
    }

    private static Expr PowerByBase(Expr x, Expr exponent) =>
        exponent.Number >= 1
            ? exponent * Pow(x, exponent - 1)
            : If(Less(0, Abs(x)), exponent * Pow(x, exponent - 1), 0);

    private static Expr SignedRootSlope(Expr x, Expr width)
    {
        Expr size = Max(width, Abs(x));
        Expr u = x / size;
        return (1.25 - 0.75 * (u * u)) / Sqrt(size);
    }

    private static int ChainCall(ExprGraph graph, int call, Func<int, int> changeOf)
    {
        int[] nodes = graph.ArgumentsOf(call);
        Expr[] arguments = Array.ConvertAll(nodes, node => graph[node]);
        Expr sum = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            int change = changeOf(nodes[i]);
            if (change != ExprGraph.Zero) sum += graph.FunctionOf(call).Partial(graph[call], arguments, i) * graph[change];
        }

        return sum.In(graph);
    }
}

/// <summary>Derivatives in one direction, given as the change of each leaf node. Shared work is done once.</summary>
internal sealed class Tangent(ExprGraph graph, Func<int, int> changeOfLeaf)
{
    private readonly Dictionary<int, int> changes = [];

    public int Of(int root)
    {
        Func<int, int> known = node => changes[node];
        foreach (int node in graph.PostOrder([root], changes.ContainsKey))
            changes[node] = graph.OpOf(node) == Op.Leaf ? changeOfLeaf(node) : Calculus.Chain(graph, node, known);
        return changes[root];
    }
}
