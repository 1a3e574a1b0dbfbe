namespace Flowsheet.Solver.Symbolic;

/// <summary>A walk that finishes each node after its operands, and a leaf after the formula it stands for.</summary>
internal abstract class BottomUp(ExprGraph graph)
{
    /// <summary>Nodes to enter, and as ~node those to leave. Under a leaf that is to be left lies its meaning.</summary>
    private readonly Stack<int> pending = new();

    /// <summary>The leaves whose meanings are being walked.</summary>
    private readonly HashSet<int> openLeaves = [];

    protected ExprGraph Graph { get; } = graph;

    protected abstract bool IsFinished(int node);

    /// <summary>The node that a leaf stands for, or -1.</summary>
    protected abstract int Meaning(int leaf);

    protected abstract void Finish(int node);

    protected abstract void FinishLeaf(int leaf, int meaning);

    /// <summary>The leaf was met inside its own meaning. This must finish it for now.</summary>
    protected abstract void BreakCycle(int leaf);

    protected void Walk(int root)
    {
        if (IsFinished(root)) return;

        // Finishing a node may start another walk, on top of this one.
        int floor = pending.Count;
        pending.Push(root);
        while (pending.Count > floor)
        {
            int node = pending.Pop();
            if (node < 0) Leave(~node);
            else if (!IsFinished(node)) Enter(node);
        }
    }

    private void Enter(int node)
    {
        Op op = Graph.OpOf(node);
        if (op != Op.Leaf)
        {
            pending.Push(~node);
            for (int i = op.Arity() - 1; i >= 0; i--)
                if (!IsFinished(Graph.Operand(node, i))) pending.Push(Graph.Operand(node, i));
            return;
        }

        int meaning = Meaning(node);
        if (meaning < 0 || IsFinished(meaning)) FinishLeaf(node, meaning);
        else if (!openLeaves.Add(node)) BreakCycle(node);
        else
        {
            pending.Push(meaning);
            pending.Push(~node);
            pending.Push(meaning);
        }
    }

    private void Leave(int node)
    {
        if (Graph.OpOf(node) == Op.Leaf)
        {
            openLeaves.Remove(node);
            FinishLeaf(node, pending.Pop());
        }
        else if (!IsFinished(node)) Finish(node);
    }
}

/// <summary>Rebuilds formulas with leaves replaced by their meanings. Each node is rebuilt once.</summary>
internal abstract class Rewriter(ExprGraph graph) : BottomUp(graph)
{
    /// <summary>By node: the result plus 1, or 0 if there is none yet.</summary>
    private int[] rewritten = [];

    public int Rewrite(int root)
    {
        Walk(root);
        return Result(root);
    }

    /// <summary>Gives up its memory. What is rewritten again comes out as before.</summary>
    public void Forget() => rewritten = [];

    protected int Result(int node) => rewritten[node] - 1;

    protected void SetResult(int node, int result)
    {
        if (node >= rewritten.Length) Array.Resize(ref rewritten, 2 * Graph.Count);
        rewritten[node] = result + 1;
    }

    protected override bool IsFinished(int node) => node < rewritten.Length && rewritten[node] != 0;

    protected override void Finish(int node)
    {
        int arity = Graph.OpOf(node).Arity();
        if (arity == 0)
        {
            SetResult(node, node);
            return;
        }

        int a = Result(Graph.A(node));
        int b = arity > 1 ? Result(Graph.B(node)) : 0;
        int c = arity > 2 ? Result(Graph.C(node)) : 0;
        SetResult(node, Rebuild(node, a, b, c));
    }

    protected override void FinishLeaf(int leaf, int meaning) => SetResult(leaf, meaning < 0 ? leaf : Result(meaning));

    protected virtual int Rebuild(int node, int a, int b, int c) => Graph.Remake(node, a, b, c);
}
