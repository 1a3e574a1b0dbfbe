using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

/// <summary>Formulas made ready to evaluate many times. Immutable to its users, and shared between runs and threads.</summary>
internal sealed class Kernel
{
    private Kernel(Schedule schedule) => Schedule = schedule;

    /// <summary>A rough count of the operations in one evaluation.</summary>
    public int Cost => Schedule.Fast.Length;

    public Schedule Schedule { get; }

    /// <param name="graph">Holds the formulas. It is read only during this call.</param>
    /// <param name="results">The nodes to evaluate. Constants, leaves and repeats are allowed.</param>
    /// <param name="slotOf">The place of each variable (<see cref="ExprGraph.LeafOf"/>) among the inputs.</param>
    /// <param name="fastFrom">The first input that may change between evaluations without a new Prepare.</param>
    /// <param name="fastTo">One past the last such input.</param>
    public static Kernel Compile(ExprGraph graph, ReadOnlySpan<int> results, Func<int, int> slotOf, int fastFrom, int fastTo) =>
        new(new Schedule(graph, results, slotOf, fastFrom, fastTo));

    /// <summary>The working memory of one run.</summary>
    public Evaluator Start(FunctionInstances functions) => new(this, functions);
}
