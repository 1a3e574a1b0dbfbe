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
            results[node] = arity == 0
                ? node
                : graph.Remake(node, results[graph.A(node)], arity > 1 ? results[graph.B(node)] : 0, arity > 2 ? results[graph.C(node)] : 0);
        }

        return graph[results[root]];
    }
}
