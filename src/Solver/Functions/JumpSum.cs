using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Solver.Functions;

/// <summary>
/// The sum of a weight over the points, up to a limit, at which a test changes. Moving a jump of an area by ds changes the
/// integral by the jump times ds, and such sums are the derivatives of any order that come of it. Arguments are as for the integral.
/// </summary>
/// <param name="test">A Less or Floor node.</param>
/// <param name="gap">What the test is made of: it changes where this passes 0, or a whole number.</param>
/// <param name="weight">What is summed.</param>
internal sealed class JumpSum(Integrand test, Body gap, Body weight) : Function("sum over jumps")
{
    private readonly JumpSum?[] partials = new JumpSum?[weight.ArgumentCount];
    private Kernel? kernel;

    /// <summary>What the moving jumps of a body add to the derivative of its integral by one leaf.</summary>
    public static List<Function> TermsOf(Body body, int leaf)
    {
        var terms = new List<Function>();
        ExprGraph graph = body.Graph;
        lock (graph)
        {
            foreach (int node in body.BoundNodes())
            {
                if (graph.OpOf(node) is not (Op.Less or Op.Floor)) continue;
                bool isLess = graph.OpOf(node) == Op.Less;
                Expr a = graph[graph.A(node)];
                Expr high = isLess ? 1 : Expr.Make(Op.Floor, a + 0.5);
                Body gap = body.Derive(() => isLess ? graph[graph.B(node)] - a : a);
                Expr shift = gap.Partial(leaf).Formula / Abs(gap.Partial(0).Formula);
                Body weight = body.Derive(() => (body.With(node, high) - body.With(node, high - 1)) * shift);
                if (weight.Formula.Number != 0) terms.Add(new JumpSum(new Integrand(body.Derive(() => graph[node]), isArea: false), gap, weight));
            }
        }

        return terms;
    }

    public override IFunctionInstance Start(FunctionInstances others) =>
        new Instance(test, new BodyEvaluator(kernel ??= weight.Compile(weight), weight.ArgumentCount, others));

    public override Expr Partial(Expr call, Expr[] arguments, int index)
    {
        if (index == 0) return 0;
        Expr Change() => weight.Partial(index).Formula - weight.Partial(0).Formula * gap.Partial(index).Formula / gap.Partial(0).Formula;
        return call.Graph!.Call(partials[index - 1] ??= new JumpSum(test, gap, weight.Derive(Change)), arguments);
    }

    private sealed class Instance(Integrand test, BodyEvaluator weight) : TableInstance(test), IFunctionInstance
    {
        public double Evaluate(ReadOnlySpan<double> arguments)
        {
            weight.Load(arguments[1..]);
            return TableFor(arguments[1..]).SumOverJumps(arguments[0], weight);
        }
    }
}
