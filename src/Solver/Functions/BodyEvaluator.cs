using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Functions;

/// <summary>Evaluates a pair of bodies at many values of their variable.</summary>
internal sealed class BodyEvaluator(Kernel kernel, int argumentCount, FunctionInstances functions)
{
    private readonly Evaluator evaluator = new(kernel, functions);
    private readonly double[] inputs = new double[argumentCount + 1];
    private readonly double[] results = new double[2];

    /// <summary>The second body at the point last asked for.</summary>
    public double Second => results[1];

    public void Load(ReadOnlySpan<double> arguments)
    {
        arguments.CopyTo(new Span<double>(inputs, 1, argumentCount));
        evaluator.Prepare(inputs);
    }

    public double At(double x)
    {
        inputs[0] = x;
        evaluator.Evaluate(inputs, results);
        return results[0];
    }
}
