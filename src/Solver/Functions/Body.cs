using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Functions;

/// <summary>
/// A formula in a bound variable (leaf 0) and some arguments (leaves 1 and up). It lives in a private graph, which bodies derived
/// from it share, because the plant's graph is rewritten around the call. Runs share a body, so all use of that graph is locked.
/// </summary>
internal sealed class Body(ExprGraph graph, int root, int argumentCount)
{
    public int ArgumentCount => argumentCount;

    public ExprGraph Graph => graph;

    public Expr Formula => graph[root];

    public Expr Variable => Leaf(0);

    /// <summary>
    /// Splits a formula into a body and its arguments: the largest parts that are neither constant nor depend on the
    /// variable.
    /// </summary>
    public static Body Bind(Expr formula, Expr variable, out Expr[] arguments)
    {
        ExprGraph outer = variable.Graph ?? throw new ArgumentException("The bound variable must be a leaf.", nameof(variable));
        int leaf = variable.In(outer);
        int top = formula.In(outer);
        var inner = new ExprGraph();
        var copies = new Dictionary<int, int> { [leaf] = inner.Leaf(0) };
        var found = new List<int>();
        int CopyOf(int node)
        {
            if (copies.TryGetValue(node, out int copy)) return copy;
            if (outer.IsConstant(node)) return inner.Constant(outer.ValueOf(node));
            found.Add(node);
            return copies[node] = inner.Leaf(found.Count);
        }

        foreach (int node in Dependents(outer, top, leaf))
            if (node != leaf && outer.OpOf(node) != Op.Argument) copies[node] = Copy(outer, node, inner, CopyOf);

        int root = CopyOf(top);
        arguments = new Expr[found.Count];
        for (int i = 0; i < arguments.Length; i++) arguments[i] = outer[found[i]];
        return new Body(inner, root, arguments.Length);
    }

    /// <summary>A leaf of the private graph: 0 is the variable, and argument i is i + 1.</summary>
    public Expr Leaf(int index)
    {
        lock (graph) return graph[graph.Leaf(index)];
    }

    /// <summary>A body with the same variable and arguments.</summary>
    public Body Derive(Func<Expr> formula)
    {
        lock (graph) return new Body(graph, formula().In(graph), argumentCount);
    }

    public Body Partial(int leaf) => Derive(() => Calculus.Partial(Formula, Leaf(leaf)));

    /// <summary>The formula written out in another graph.</summary>
    public Expr At(ExprGraph outer, Expr variable, ReadOnlySpan<Expr> arguments)
    {
        var leaves = new int[argumentCount + 1];
        for (int i = 0; i < leaves.Length; i++) leaves[i] = (i == 0 ? variable : arguments[i - 1]).In(outer);
        return Rewrite(outer, node => graph.OpOf(node) == Op.Leaf ? leaves[graph.LeafOf(node)] : -1);
    }

    /// <summary>The formula with one of its nodes replaced.</summary>
    public Expr With(int replaced, Expr by) =>
        Rewrite(graph, node => node == replaced ? by.In(graph) : graph.OpOf(node) == Op.Leaf ? node : -1);

    /// <summary>The nodes that depend on the variable, each after its operands.</summary>
    public List<int> BoundNodes()
    {
        lock (graph) return Dependents(graph, root, graph.Leaf(0));
    }

    /// <summary>A kernel for a <see cref="BodyEvaluator"/>: this formula, and a second one derived from it.</summary>
    public Kernel Compile(Body second)
    {
        lock (graph) return Kernel.Compile(graph, new[] { root, second.Formula.In(graph) }, leaf => leaf, 0, 1);
    }

    private static List<int> Dependents(ExprGraph graph, int root, int leaf)
    {
        var nodes = new List<int>();
        var places = new Dictionary<int, int>();
        // Operands have lower numbers than their users, so nothing older than the leaf depends on it.
        foreach (int node in graph.PostOrder([root], node => node < leaf))
        {
            bool depends = node == leaf;
            for (int i = 0; i < graph.OpOf(node).Arity(); i++) depends |= places.ContainsKey(graph.Operand(node, i));
            if (depends && places.TryAdd(node, nodes.Count)) nodes.Add(node);
        }

        return nodes;
    }

    private Expr Rewrite(ExprGraph to, Func<int, int> replacement)
    {
        lock (graph)
        {
            var copies = new Dictionary<int, int>();
            foreach (int node in graph.PostOrder([root]))
            {
                if (graph.OpOf(node) == Op.Argument) continue;
                int given = replacement(node);
                copies[node] = given >= 0 ? given : Copy(graph, node, to, operand => copies[operand]);
            }

            return to[copies[root]];
        }
    }

    // No event is located along the bound variable, so held tests become plain ones.
    private static int Copy(ExprGraph from, int node, ExprGraph to, Func<int, int> copyOf)
    {
        Op op = from.OpOf(node);
        if (op == Op.Constant) return to.Constant(from.ValueOf(node));
        if (op == Op.Call)
        {
            int[] nodes = from.ArgumentsOf(node);
            var arguments = new Expr[nodes.Length];
            for (int i = 0; i < nodes.Length; i++) arguments[i] = to[copyOf(nodes[i])];
            return to.Call(from.FunctionOf(node), arguments).In(to);
        }

        int a = copyOf(from.A(node));
        int b = op.Arity() > 1 ? copyOf(from.B(node)) : ExprGraph.Zero;
        int c = op.Arity() > 2 ? copyOf(from.C(node)) : ExprGraph.Zero;
        return op switch
        {
            Op.Above => to.Make(Op.Less, ExprGraph.Zero, a),
            Op.AtLeast => to.Make(Op.Subtract, ExprGraph.One, to.Make(Op.Less, a, ExprGraph.Zero)),
            Op.Whole => to.Make(Op.Floor, a),
            _ => to.Make(op, a, b, c),
        };
    }
}
