namespace Flowsheet.Solver.Symbolic;

internal sealed partial class ExprGraph
{
    private readonly Stack<int> pending = new();
    private int[] visited = [];
    private int visit;

    /// <summary>
    /// The nodes that the roots need, each once and after its operands, at a cost in proportion to their number.
    /// A node for which <paramref name="skip"/> is true is left out, with whatever only it needs.
    /// </summary>
    public List<int> PostOrder(ReadOnlySpan<int> roots, Func<int, bool>? skip = null)
    {
        if (visited.Length < Count) Array.Resize(ref visited, nodes.Length);
        visit++;
        var order = new List<int>();
        foreach (int root in roots)
        {
            pending.Push(root);
            while (pending.TryPop(out int node))
            {
                if (node < 0)
                {
                    order.Add(~node);
                    continue;
                }

                if (visited[node] == visit) continue;
                visited[node] = visit;
                if (skip?.Invoke(node) == true) continue;
                pending.Push(~node);
                for (int i = OpOf(node).Arity() - 1; i >= 0; i--) pending.Push(Operand(node, i));
            }
        }

        return order;
    }

    /// <summary>The variables that the roots depend on.</summary>
    public List<int> LeavesOf(params ReadOnlySpan<int> roots)
    {
        var found = PostOrder(roots);
        found.RemoveAll(node => OpOf(node) != Op.Leaf);
        for (int i = 0; i < found.Count; i++) found[i] = LeafOf(found[i]);
        return found;
    }
}
