using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Kernels;

namespace Flowsheet.Solver.Running;

/// <summary>Evaluates some formulas at the present point of a workspace.</summary>
internal sealed class Probe(Formulas formulas, Workspace workspace)
{
    private readonly Evaluator evaluator = formulas.Kernel.Start(workspace.Functions);
    private double[]? buffer;

    /// <summary>The <see cref="Workspace.HeldVersion"/> for which what is constant between events was worked out.</summary>
    private long prepared = -1;

    public int Count => formulas.Count;

    /// <summary>False if a loop had no solution; the results then use its last one.</summary>
    public bool TryRead(Span<double> results)
    {
        if (formulas.Count == 0) return true;
        bool isSolved = true;
        foreach (int loop in formulas.Loops) isSolved &= workspace.Loops[loop].Solve();
        if (prepared != workspace.HeldVersion)
        {
            evaluator.Prepare(workspace.Inputs);
            prepared = workspace.HeldVersion;
        }

        evaluator.Evaluate(workspace.Inputs, results[..formulas.Count]);
        return isSolved;
    }

    /// <summary>The results, in a buffer that the next call reuses.</summary>
    public ReadOnlySpan<double> Read()
    {
        TryRead(buffer ??= new double[formulas.Count]);
        return buffer;
    }
}
