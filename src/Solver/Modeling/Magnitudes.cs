using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Modeling;

/// <summary>
/// The usual size of any formula. Each variable takes its typical value, and a sum is as large as its
/// largest term, so that a difference is measured against what it is the difference of.
/// </summary>
internal sealed class Magnitudes(EquationSystem system) : BottomUp(system.Graph)
{
    private readonly Dictionary<int, (double Value, double Size)> known = [];

    public double ValueOf(Expr formula) => formula.Number ?? Of(formula.In(Graph)).Value;

    /// <summary>0 if nothing is known.</summary>
    public double SizeOf(int node) => Of(node).Size;

    protected override bool IsFinished(int node) => known.ContainsKey(node);

    protected override int Meaning(int leaf)
    {
        Variable variable = system.Variables[Graph.LeafOf(leaf)];
        return (variable.Role is Role.Alias or Role.Size ? variable.Definition ?? 1 : variable.Nominal).In(Graph);
    }

    protected override void FinishLeaf(int leaf, int meaning) =>
        known[leaf] = system.Variables[Graph.LeafOf(leaf)].Role == Role.Size ? (known[meaning].Size, known[meaning].Size) : known[meaning];

    protected override void BreakCycle(int leaf) => known[leaf] = (0, 0);

    protected override void Finish(int node)
    {
        Op op = Graph.OpOf(node);
        if (op == Op.Constant)
        {
            known[node] = (Graph.ValueOf(node), Math.Abs(Graph.ValueOf(node)));
            return;
        }

        var a = known[Graph.A(node)];
        var b = op.Arity() > 1 ? known[Graph.B(node)] : default;
        var c = op.Arity() > 2 ? known[Graph.C(node)] : default;
        double value = op == Op.Call
            ? Graph.FunctionOf(node).Nominal(Array.ConvertAll(Graph.ArgumentsOf(node), argument => known[argument].Size))
            : op.Apply(a.Value, b.Value, c.Value);
        double size = op switch
        {
            Op.Add or Op.Subtract or Op.Max => Math.Max(a.Size, b.Size),
            Op.Min => a.Size == 0 || b.Size == 0 ? a.Size + b.Size : Math.Min(a.Size, b.Size),
            Op.Select => (a.Value != 0 && b.Size > 0) || c.Size == 0 ? b.Size : c.Size,
            Op.Multiply or Op.Divide or Op.Sqrt or Op.Cbrt => op.Apply(a.Size, b.Size, 0),
            Op.Power => Math.Pow(a.Size, b.Value),
            Op.SignedRoot => Math.Sqrt(a.Size),
            Op.Negate or Op.Abs or Op.Floor or Op.Whole or Op.Rate => a.Size,
            Op.Exp or Op.Call => Math.Abs(value),
            _ => 1,
        };
        known[node] = (value, double.IsFinite(size) ? size : 0);
    }

    private (double Value, double Size) Of(int node)
    {
        Walk(node);
        return known[node];
    }
}
