using System.Runtime.CompilerServices;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

/// <summary>Runs steps one by one. It needs no preparation, and no JIT in a ReadyToRun build.</summary>
internal static unsafe class Tape
{
    /// <summary>Writes the steps' values one after another, from <paramref name="to"/> on.</summary>
    public static void Run(Step* step, int count, double* to, double* v, double* inputs, CallSite[] calls, IFunctionInstance[] instances)
    {
        for (Step* end = step + count; step < end; step++, to++)
        {
            // Compares are predicted better than a jump table, so the commonest operations come first.
            Op op = step->Op;
            if (op == Op.Multiply) *to = v[step->A] * v[step->B];
            else if (op == Op.Add) *to = v[step->A] + v[step->B];
            else if (op == Op.Subtract) *to = v[step->A] - v[step->B];
            else if (op == Op.Leaf) *to = inputs[step->A];
            else if (op == Op.Divide) *to = v[step->A] / v[step->B];
            else if (op == Op.Call) *to = Call(calls[step->A].Arguments, instances[step->A], v);
            else *to = op.Apply(v[step->A], v[step->B], v[step->C]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(double* to, double* from, int* index, int count)
    {
        // As integers, which processors store at twice the rate.
        int* end = index + count;
        for (long* source = (long*)from; index + 4 <= end; index += 4, to += 4)
        {
            ((long*)to)[0] = source[index[0]];
            ((long*)to)[1] = source[index[1]];
            ((long*)to)[2] = source[index[2]];
            ((long*)to)[3] = source[index[3]];
        }

        while (index < end) *to++ = from[*index++];
    }

    private static double Call(int[] arguments, IFunctionInstance instance, double* values)
    {
        for (int i = 0; i < arguments.Length; i++) values[i] = values[arguments[i]];
        return instance.Evaluate(new ReadOnlySpan<double>(values, arguments.Length));
    }
}
