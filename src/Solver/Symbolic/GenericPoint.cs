namespace Flowsheet.Solver.Symbolic;

/// <summary>
/// Finds formulas that are zero whatever their variables are, by evaluating them at a point with no pattern.
/// Only arithmetic is worked out. Any other operation counts as one more variable, so that nothing overflows,
/// and nothing that merely vanishes on one side of a test is taken for zero.
/// </summary>
internal sealed class GenericPoint(ExprGraph graph)
{
    /// <summary>A sum under this fraction of its terms is the round-off of their constants.</summary>
    private const double Cancelled = 2e-14;

    private readonly Dictionary<int, double> values = [];
    private readonly Stack<int> pending = new();

    /// <summary>a + b, or exactly 0 if they cancel.</summary>
    public static double Sum(double a, double b) => Math.Abs(a + b) <= Cancelled * Math.Abs(a) ? 0 : a + b;

    /// <summary>Exactly 0 only if the formula always is; NaN if it is out of range.</summary>
    public double ValueOf(Expr formula)
    {
        if (formula.Number is { } number) return number;

        // It has a stack of its own, since it may be called during a walk of the graph.
        int root = formula.In(graph);
        pending.Push(root);
        while (pending.TryPeek(out int node))
        {
            if (values.ContainsKey(node)) pending.Pop();
            else if (!IsArithmetic(graph.OpOf(node))) values[node] = graph.IsConstant(node) ? graph.ValueOf(node) : Arbitrary(node);
            else if (!values.TryGetValue(graph.A(node), out double a)) pending.Push(graph.A(node));
            else if (!values.TryGetValue(graph.B(node), out double b)) pending.Push(graph.B(node));
            else values[node] = Apply(graph.OpOf(node), a, b);
        }

        return values[root];
    }

    private static bool IsArithmetic(Op op) => op is Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Divide;

    private static double Apply(Op op, double a, double b)
    {
        if (op is Op.Add or Op.Subtract) return Sum(a, op == Op.Add ? b : -b);
        if (a == 0 || (op == Op.Multiply && b == 0)) return 0;
        double result = op.Apply(a, b, 0);
        return double.IsNormal(result) ? result : double.NaN;
    }

    /// <summary>Between 0.5 and 1.5, by the mixing function of SplitMix64, so that no sum of them is another.</summary>
    private static double Arbitrary(int node)
    {
        ulong bits = (ulong)node * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return 0.5 + (double)bits / ulong.MaxValue;
    }
}
