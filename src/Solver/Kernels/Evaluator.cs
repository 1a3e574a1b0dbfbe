using System.Runtime.CompilerServices;
using Flowsheet.Solver.Kernels.Vectors;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

/// <summary>
/// The working memory of one kernel in one run. It allocates only when it moves to a faster way to run, twice at most.
/// </summary>
internal sealed unsafe class Evaluator
{
    private const int CacheLine = 64;

    private readonly Kernel kernel;
    private readonly Schedule schedule;
    private readonly IFunctionInstance[] instances;
    private readonly int reviewInterval;
    private double[] memory = null!;
    private int origin;
    private int sinceReview;
    private VectorProgram? vectors;
    private EmittedCode? code;

    public Evaluator(Kernel kernel, FunctionInstances functions)
    {
        this.kernel = kernel;
        schedule = kernel.Schedule;
        reviewInterval = Math.Clamp(20_000 / (kernel.Cost + 1), 1, 16);
        instances = schedule.Calls.Length == 0 ? [] : new IFunctionInstance[schedule.Calls.Length];
        for (int i = 0; i < instances.Length; i++) instances[i] = functions[schedule.Calls[i].Function];
        Adopt(kernel.Code, kernel.Vectors);
        schedule.Constants.CopyTo(memory, origin + schedule.FirstConstant);
    }

    /// <summary>Works out all that depends on no fast input. Call it first, and after any other input has changed.</summary>
    public void Prepare(ReadOnlySpan<double> inputs)
    {
        if (inputs.Length < schedule.InputCount) ThrowTooShort();
        fixed (double* values = &memory[origin], given = inputs)
        fixed (Step* steps = schedule.Slow)
        {
            Tape.Run(steps, schedule.Slow.Length, values + schedule.FirstSlow, values, given, schedule.Calls, instances);
            vectors?.Spread(values);
        }
    }

    /// <summary>The results may lie in the same array as the inputs, but not on an input that this kernel reads.</summary>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> results)
    {
        if (inputs.Length < schedule.InputCount || results.Length < schedule.Results.Length) ThrowTooShort();
        fixed (double* values = &memory[origin], given = inputs, wanted = results)
        {
            if (code is null) Interpret(values, given, wanted);
            else code(values, given, wanted, instances);
        }
    }

    private static void ThrowTooShort() => throw new ArgumentException("The kernel needs more inputs, or more room for results.");

    private void Interpret(double* values, double* given, double* wanted)
    {
        fixed (Step* steps = schedule.Fast)
        fixed (int* from = vectors?.Results ?? schedule.Results)
        {
            if (vectors is null) Tape.Run(steps, schedule.Fast.Length, values + schedule.FirstFast, values, given, schedule.Calls, instances);
            else vectors.Run(values, given, instances);
            Tape.Gather(wanted, values, from, schedule.Results.Length);
        }

        if (++sinceReview == reviewInterval) Review();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Review()
    {
        sinceReview = 0;
        kernel.CountEvaluations(reviewInterval);
        if (kernel.Code is not null || kernel.Vectors != vectors) Adopt(kernel.Code, kernel.Vectors);
    }

    // Every way to run keeps constants and slow values in the same places, so a change needs no new Prepare.
    private void Adopt(EmittedCode? newCode, VectorProgram? newVectors)
    {
        double[]? old = memory;
        int oldOrigin = origin;
        code = newCode;
        vectors = newCode is null ? newVectors : null;
        if (vectors is null)
        {
            int size = schedule.FirstFast + schedule.Fast.Length + 1;
            memory = origin == 0 && old?.Length >= size ? old : new double[size];
            origin = 0;
        }
        else
        {
            memory = GC.AllocateArray<double>(vectors.Size + CacheLine / sizeof(double), pinned: true);
            fixed (double* start = memory) origin = (int)(-(long)start & CacheLine - 1) / sizeof(double);
        }

        if (old is null) return;
        Array.Copy(old, oldOrigin, memory, origin, schedule.FirstFast);
        fixed (double* values = &memory[origin]) vectors?.Spread(values);
    }
}
