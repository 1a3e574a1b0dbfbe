using System.Numerics;
using System.Runtime.CompilerServices;
using Flowsheet.Solver.Symbolic;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Flowsheet.Solver.Kernels.Vectors;

/// <summary>
/// The loops behind vector instructions. They run on to a whole stride, and what lands in the spare lanes is never used. Only operations
/// that IEEE 754 fixes to the bit use vector hardware; the rest go lane by lane through the same library as on the tape.
/// </summary>
internal static unsafe class Lanes
{
    private interface IOperation
    {
        static abstract Vector<double> Of(double* a, double* b, double* c);
    }

    /// <summary>The lanes in one turn of a loop.</summary>
    public static int Stride => 2 * Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static void Apply(Instruction* instruction, double* values)
    {
        switch (instruction->Op)
        {
            case Op.Add: Map<Add>(instruction, values); break;
            case Op.Subtract: Map<Subtract>(instruction, values); break;
            case Op.Multiply: Map<Multiply>(instruction, values); break;
            case Op.Divide: Map<Divide>(instruction, values); break;
            case Op.Negate: Map<Negate>(instruction, values); break;
            case Op.Sqrt: Map<Sqrt>(instruction, values); break;
            case Op.Abs: Map<Abs>(instruction, values); break;
            case Op.Min: Map<Min>(instruction, values); break;
            case Op.Max: Map<Max>(instruction, values); break;
            case Op.Less: Map<Less>(instruction, values); break;
            case Op.Select: Map<Select>(instruction, values); break;
            case Op.SignedRoot: Map<SignedRoot>(instruction, values); break;
            default: OneByOne(instruction, values); break;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Broadcast(double* to, double value)
    {
        new Vector<double>(value).Store(to);
        new Vector<double>(value).Store(to + Vector<double>.Count);
    }

    // What one run writes past its end, the next overwrites.
    [MethodImpl(AggressiveInlining)]
    public static void CopyRuns(double* to, double* values, int* runs, int count)
    {
        for (int* last = runs + 2 * count; runs < last; runs += 2)
        {
            double* from = values + runs[0];
            double* end = to + runs[1];
            do
            {
                Vector.Load(from).Store(to);
                Vector.Load(from + Vector<double>.Count).Store(to + Vector<double>.Count);
                from += Stride;
                to += Stride;
            }
            while (to < end);
            to = end;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static double* Start(double* values, int operand) => values + (operand ^ operand >> 31);

    [MethodImpl(AggressiveInlining)]
    private static nint Moves(int operand) => ~operand >> 31;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Map<T>(Instruction* instruction, double* values)
        where T : struct, IOperation
    {
        double* a = Start(values, instruction->A);
        double* b = Start(values, instruction->B);
        double* c = Start(values, instruction->C);
        nint strideA = Moves(instruction->A) & Stride;
        nint strideB = Moves(instruction->B) & Stride;
        nint strideC = Moves(instruction->C) & Stride;
        double* to = values + instruction->To;
        double* end = to + instruction->Count;
        for (; to < end; to += Stride, a += strideA, b += strideB, c += strideC)
        {
            Vector<double> low = T.Of(a, b, c), high = T.Of(a + Vector<double>.Count, b + Vector<double>.Count, c + Vector<double>.Count);
            low.Store(to);
            high.Store(to + Vector<double>.Count);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void OneByOne(Instruction* instruction, double* values)
    {
        double* a = Start(values, instruction->A);
        double* b = Start(values, instruction->B);
        double* to = values + instruction->To;
        nint maskA = Moves(instruction->A);
        nint maskB = Moves(instruction->B);
        for (nint lane = 0; lane < instruction->Count; lane++) to[lane] = instruction->Op.Apply(a[lane & maskA], b[lane & maskB], 0);
    }

    private struct Add : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Load(a) + Vector.Load(b);
    }

    private struct Subtract : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Load(a) - Vector.Load(b);
    }

    private struct Multiply : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Load(a) * Vector.Load(b);
    }

    private struct Divide : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Load(a) / Vector.Load(b);
    }

    private struct Negate : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Load(a) ^ new Vector<double>(-0.0);
    }

    private struct Sqrt : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.SquareRoot(Vector.Load(a));
    }

    private struct Abs : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Abs(Vector.Load(a));
    }

    private struct Min : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Min(Vector.Load(a), Vector.Load(b));
    }

    private struct Max : IOperation
    {
        public static Vector<double> Of(double* a, double* b, double* c) => Vector.Max(Vector.Load(a), Vector.Load(b));
    }

    private struct Less : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Vector<double> Of(double* a, double* b, double* c) =>
            Vector.LessThan<double>(Vector.Load(a), Vector.Load(b)) & Vector<double>.One;
    }

    private struct Select : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Vector<double> Of(double* a, double* b, double* c) =>
            Vector.ConditionalSelect(Vector.Equals<double>(Vector.Load(a), Vector<double>.Zero), Vector.Load(c), Vector.Load(b));
    }

    private struct SignedRoot : IOperation
    {
        [MethodImpl(AggressiveInlining)]
        public static Vector<double> Of(double* a, double* b, double* c)
        {
            Vector<double> x = Vector.Load(a), width = Vector.Load(b), size = Vector.Abs(x);
            Vector<double> root = Vector.CopySign(Vector.SquareRoot(size), x);
            if (Vector.GreaterThanOrEqualAll(size, width)) return root;
            Vector<double> u = x / width, joined = Vector.SquareRoot(width) * u * (new Vector<double>(1.25) - 0.25 * u * u);
            return Vector.ConditionalSelect(Vector.GreaterThanOrEqual<double>(size, width), root, joined);
        }
    }
}
