using System.Runtime.InteropServices;

namespace Flowsheet.Solver.Symbolic;

internal sealed partial class ExprGraph
{
    /// <summary>Nodes to enter, and as ~node those whose operands are done.</summary>
    private readonly Stack<int> pending = new();
    private List<int> scratch = [];

    /// <summary>By node, the number of the last walk that met it.</summary>
    private int[] visited = [];
    private int visit;

    /// <summary>
    /// The nodes that the roots need, each once and after its operands, at a cost in proportion to their number.
    /// A node for which <paramref name="skip"/> is true is left out, with whatever only it needs.
    /// </summary>
    public List<int> PostOrder(ReadOnlySpan<int> roots, Func<int, bool>? skip = null) => [.. Visit(roots, skip)];

    /// <summary>
    /// As <see cref="PostOrder"/>, in memory that the next walk reuses. Only nodes from <paramref name="oldest"/> on
    /// are visited.
    /// </summary>
    public ReadOnlySpan<int> Visit(scoped ReadOnlySpan<int> roots, Func<int, bool>? skip = null, int oldest = 0)
    {
        if (visited.Length < Count) visited = new int[2 * Count];
        visit++;
        List<int> order = scratch;
        order.Clear();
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

                if (node < oldest || visited[node] == visit) continue;
                visited[node] = visit;
                if (skip?.Invoke(node) == true) continue;
                pending.Push(~node);
                for (int i = OpOf(node).Arity() - 1; i >= 0; i--) pending.Push(Operand(node, i));
            }
        }

        return CollectionsMarshal.AsSpan(order);
    }

    /// <summary>The variables that the roots depend on.</summary>
    public List<int> LeavesOf(params ReadOnlySpan<int> roots)
    {
        List<int> found = [];
        foreach (int node in Visit(roots))
            if (OpOf(node) == Op.Leaf) found.Add(LeafOf(node));
        return found;
    }
}
