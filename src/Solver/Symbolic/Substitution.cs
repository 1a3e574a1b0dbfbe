namespace Flowsheet.Solver.Symbolic;

/// <summary>Puts formulas in place of a few variables. It costs only as much as the formulas it is applied to.</summary>
internal sealed class Substitution(ExprGraph graph)
{
    private readonly Dictionary<int, int> results = [];
    private Func<int, bool>? isDone;

    /// <summary>Forgets all, to be used again.</summary>
    public Substitution Clear()
    {
        results.Clear();
        return this;
    }

    /// <summary>The variable must not occur in anything that this has been applied to so far.</summary>
    public Substitution Put(Expr variable, Expr value)
    {
        results[variable.In(graph)] = value.In(graph);
        return this;
    }

    public Expr Apply(Expr formula)
    {
        int root = formula.In(graph);
        foreach (int node in graph.Visit([root], isDone ??= results.ContainsKey))
        {
            int arity = graph.OpOf(node).Arity();
            int a = arity > 0 ? results[graph.A(node)] : 0;
            int b = arity > 1 ? results[graph.B(node)] : 0;
            int c = arity > 2 ? results[graph.C(node)] : 0;
            results[node] = graph.Remake(node, a, b, c);
        }

        return graph[results[root]];
    }
}
