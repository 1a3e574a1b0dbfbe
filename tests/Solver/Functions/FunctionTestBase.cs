using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Tests.Solver.Functions;

/// <summary>A graph with an input U, a parameter P and a bound variable X.</summary>
public abstract class FunctionTestBase
{
    private readonly ExprGraph graph = new();

    protected Expr U => graph[graph.Leaf(0)];

    protected Expr P => graph[graph.Leaf(1)];

    protected Expr X => graph[graph.Leaf(2)];

    protected static Expr D(Expr formula, params Expr[] by) => by.Aggregate(formula, Calculus.Partial);

    protected static void AssertClose(double expected, double actual, double tolerance = 1e-13) =>
        Assert.IsLessThanOrEqualTo(tolerance * Math.Abs(expected), Math.Abs(actual - expected) is var error && error >= 0 ? error : 1e308,
            $"expected {expected:R}, got {actual:R}");

    /// <summary>One run's view of a formula, as a function of U and P.</summary>
    protected Func<double, double, double> Start(Expr formula)
    {
        Evaluator evaluator;
        lock (graph) evaluator = Kernel.Compile(graph, [formula.In(graph)], leaf => leaf, 0, 2).Start(new FunctionInstances());
        double[] inputs = new double[2], result = new double[1];
        evaluator.Prepare(inputs);
        return (u, p) =>
        {
            (inputs[0], inputs[1]) = (u, p);
            evaluator.Evaluate(inputs, result);
            return result[0];
        };
    }

    protected double At(Expr formula, double u, double p = 0) => Start(formula)(u, p);

    protected double NominalOf(Expr call, params double[] arguments) => graph.FunctionOf(call.In(graph)).Nominal(arguments);
}
