using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

/// <summary>The working memory of one kernel in one run.</summary>
internal sealed class Evaluator
{
    private readonly Schedule schedule;
    private readonly double[] values;
    private readonly IFunctionInstance[] instances;
    private readonly double[] arguments;

    public Evaluator(Kernel kernel, FunctionInstances functions)
    {
        schedule = kernel.Schedule;
        values = new double[schedule.FirstFast + schedule.Fast.Length];
        schedule.Constants.CopyTo(values, 0);
        instances = new IFunctionInstance[schedule.Calls.Length];
        int most = 0;
        for (int i = 0; i < instances.Length; i++)
        {
            instances[i] = functions[schedule.Calls[i].Function];
            most = Math.Max(most, schedule.Calls[i].Arguments.Length);
        }

        arguments = new double[most];
    }

    /// <summary>Works out all that depends on no fast input. Call it first, and after any other input has changed.</summary>
    public void Prepare(ReadOnlySpan<double> inputs) => Run(schedule.Slow, schedule.Constants.Length, inputs);

    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> results)
    {
        Run(schedule.Fast, schedule.FirstFast, inputs);
        int[] from = schedule.Results;
        for (int i = 0; i < from.Length; i++) results[i] = values[from[i]];
    }

    private void Run(Step[] steps, int to, ReadOnlySpan<double> inputs)
    {
        double[] v = values;
        foreach (Step s in steps)
            v[to++] = s.Op == Op.Leaf ? inputs[s.A] : s.Op == Op.Call ? Call(s.A) : s.Op.Apply(v[s.A], v[s.B], v[s.C]);
    }

    private double Call(int site)
    {
        int[] from = schedule.Calls[site].Arguments;
        for (int i = 0; i < from.Length; i++) arguments[i] = values[from[i]];
        return instances[site].Evaluate(arguments.AsSpan(0, from.Length));
    }
}
