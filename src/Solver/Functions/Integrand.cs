using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Solver.Functions;

/// <summary>
/// A body made ready to integrate, with what the quadrature needs to know of it: where it switches and how exact it is.
/// </summary>
/// <param name="body">What is integrated.</param>
/// <param name="isArea">Whether a negative value is a fault. It is not for the derivative of an area.</param>
internal sealed class Integrand(Body body, bool isArea)
{
    private Kernel? branchKernel;
    private Kernel? noiseKernel;
    private IntegralTable? shared;

    public Body Body => body;

    public bool IsArea => isArea;

    /// <summary>Gives the body, and second a number that changes wherever the body takes another branch.</summary>
    public BodyEvaluator StartWithBranch() => new(branchKernel ??= body.Compile(body.Derive(Branch)), body.ArgumentCount, new());

    /// <summary>Gives the body, and second a bound on its rounding error in units of the machine epsilon.</summary>
    public BodyEvaluator StartWithNoise() => new(noiseKernel ??= body.Compile(body.Derive(Noise)), body.ArgumentCount, new());

    /// <summary>
    /// The table that runs share, if it is for these arguments. Otherwise a new one, which takes its place if asked to.
    /// </summary>
    public IntegralTable TableFor(ReadOnlySpan<double> arguments, bool share)
    {
        if (shared is { } known && known.IsFor(arguments)) return known;
        var table = new IntegralTable(this, arguments, reusable: false);
        if (share || shared is null) shared = table;
        return table;
    }

    private Expr Branch()
    {
        ExprGraph graph = body.Graph;
        Expr sum = 0;
        foreach (int node in body.BoundNodes())
        {
            Expr a = graph[graph.A(node)];
            Expr test = graph.OpOf(node) switch
            {
                Op.Less or Op.Floor => graph[node],
                Op.Min or Op.Max => Less(a, graph[graph.B(node)]),
                Op.SignedRoot => Less(a, graph[graph.B(node)]) + Less(a, -graph[graph.B(node)]),
                Op.Abs => Less(a, 0),
                _ => 0,
            };

            // Unrelated weights, so that two switches do not cancel.
            sum += (2 + Math.Sin(node)) * test;
        }

        return sum;
    }

    // Running error analysis: each operation adds a rounding of its own to those that its operands pass on.
    private Expr Noise()
    {
        ExprGraph graph = body.Graph;
        var errors = new Dictionary<int, int>();
        foreach (int node in body.BoundNodes())
        {
            Op op = graph.OpOf(node);
            if (op == Op.Argument) continue;
            Expr error = Abs(graph[node]);
            for (int i = 0; i < op.Arity(); i++)
            {
                int operand = graph.Operand(node, i);
                if (errors.TryGetValue(operand, out int passed))
                    error += Abs(graph[Calculus.Chain(graph, node, other => other == operand ? passed : ExprGraph.Zero)]);
            }

            errors[node] = error.In(graph);
        }

        return graph[errors.GetValueOrDefault(body.Formula.In(graph))];
    }
}
