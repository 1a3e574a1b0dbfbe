using System.Runtime.CompilerServices;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels.Vectors;

internal enum Kind : byte
{
    /// <summary>
    /// The operation on Count lanes of A, B and C. A negative one is the complement of where a broadcast value is.
    /// </summary>
    Arithmetic,

    /// <summary>Count inputs, listed in the indices from A on.</summary>
    Inputs,

    /// <summary>Count values, listed likewise.</summary>
    Gather,

    /// <summary>Count runs of values, listed likewise as pairs of address and length.</summary>
    Runs,

    /// <summary>The value A, repeated for one stride.</summary>
    Broadcast,

    /// <summary>Count scalar steps, from A on.</summary>
    Scalars,
}

internal readonly record struct Instruction(Kind Kind, Op Op, int Count, int To, int A, int B = 0, int C = 0);

/// <summary>The fast steps of a kernel as instructions that each loop over like equations.</summary>
/// <param name="instructions">In the order they run.</param>
/// <param name="steps">What is left to the tape.</param>
/// <param name="indices">The lists that instructions refer to.</param>
/// <param name="spread">Copies of slow values: an address, a count and that many sources, again and again.</param>
/// <param name="calls">The schedule's calls, with the addresses of this layout.</param>
internal sealed unsafe class VectorProgram(Instruction[] instructions, Step[] steps, int[] indices, int[] spread, CallSite[] calls)
{
    /// <summary>The address of each result.</summary>
    public required int[] Results { get; init; }

    /// <summary>How many values the working memory must hold.</summary>
    public required int Size { get; init; }

    /// <summary>A rough time for one evaluation, in nanoseconds.</summary>
    public required double Time { get; init; }

    /// <summary>How many steps found no others like them.</summary>
    public int ScalarSteps => steps.Length;

    public void Spread(double* values)
    {
        fixed (int* list = spread)
            for (int i = 0; i < spread.Length; i += 2 + list[i + 1]) Tape.Gather(values + list[i], values, list + i + 2, list[i + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* values, double* inputs, IFunctionInstance[] instances)
    {
        fixed (Instruction* first = instructions)
        fixed (Step* scalars = steps)
        fixed (int* lists = indices)
        {
            for (Instruction* next = first, end = first + instructions.Length; next < end; next++)
            {
                double* to = values + next->To;
                Kind kind = next->Kind;
                if (kind == Kind.Arithmetic) Lanes.Apply(next, values);
                else if (kind <= Kind.Gather) Tape.Gather(to, kind == Kind.Inputs ? inputs : values, lists + next->A, next->Count);
                else if (kind == Kind.Runs) Lanes.CopyRuns(to, values, lists + next->A, next->Count);
                else if (kind == Kind.Broadcast) Lanes.Broadcast(to, values[next->A]);
                else Tape.Run(scalars + next->A, next->Count, to, values, inputs, calls, instances);
            }
        }
    }
}
