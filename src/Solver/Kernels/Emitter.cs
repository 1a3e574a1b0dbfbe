using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

internal unsafe delegate void EmittedCode(double* values, double* inputs, double* results, IFunctionInstance[] instances);

/// <summary>
/// Turns the fast steps into IL, in chunks small enough for the JIT to keep their values in registers. A value goes to memory
/// only if a later chunk needs it. The JIT neither fuses nor reorders floating-point operations, so the bits are the tape's.
/// </summary>
internal sealed unsafe class Emitter
{
    private const int ChunkSteps = 400;

    // The first parameter is a dummy: a delegate closed over it is called without shuffling the others.
    private static readonly Type[] Parameters = [typeof(object), typeof(double*), typeof(double*), typeof(double*), typeof(IFunctionInstance[])];
    private static readonly MethodInfo?[] Methods = new MethodInfo?[(int)Op.Select + 1];

    private readonly Schedule schedule;
    private readonly int[] lastUse;

    // The results that each step gives, as linked lists of 1 + their places.
    private readonly int[] firstResult, nextResult;
    private readonly LocalBuilder?[] locals;
    private ILGenerator il = null!;
    private int start;

    private Emitter(Schedule schedule)
    {
        this.schedule = schedule;
        int count = schedule.Fast.Length;
        lastUse = new int[count];
        firstResult = new int[count];
        nextResult = new int[schedule.Results.Length];
        locals = new LocalBuilder?[count];
        for (int i = 0; i < count; i++)
        {
            Step step = schedule.Fast[i];
            for (int k = 0; k < schedule.OperandCount(step); k++)
                if (schedule.Operand(step, k) - schedule.FirstFast is >= 0 and var used) lastUse[used] = i;
        }

        for (int i = 0; i < nextResult.Length; i++)
            if (schedule.Results[i] - schedule.FirstFast is >= 0 and var step)
            {
                nextResult[i] = firstResult[step];
                firstResult[step] = i + 1;
            }
    }

    public static EmittedCode Compile(Schedule schedule)
    {
        var emitter = new Emitter(schedule);
        var chunks = new EmittedCode[Math.Max(1, (schedule.Fast.Length + ChunkSteps - 1) / ChunkSteps)];
        for (int i = 0; i < chunks.Length; i++) chunks[i] = emitter.Chunk(i * ChunkSteps, Math.Min((i + 1) * ChunkSteps, schedule.Fast.Length));
        if (chunks.Length == 1) return chunks[0];
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (values, inputs, results, instances) =>
        {
            foreach (EmittedCode chunk in chunks) chunk(values, inputs, results, instances);
        };
    }

    private static MethodInfo MethodOf(Op op) => Methods[(int)op] ??= op switch
    {
        Op.Call or Op.SignedRoot => typeof(Emitter).GetMethod(op.ToString(), BindingFlags.NonPublic | BindingFlags.Static)!,
        Op.Sqrt or Op.Cbrt or Op.Exp or Op.Log or Op.Sin or Op.Cos or Op.Tan or Op.Tanh or Op.Abs or Op.Floor =>
            typeof(Math).GetMethod(op.ToString(), [typeof(double)])!,
        Op.Min or Op.Max => typeof(Math).GetMethod(op.ToString(), [typeof(double), typeof(double)])!,
        Op.Power => typeof(Math).GetMethod(nameof(Math.Pow))!,
        _ => typeof(Ops).GetMethod(nameof(Ops.Apply))!,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Call(IFunctionInstance[] instances, int site, double* arguments, int count) =>
        instances[site].Evaluate(new ReadOnlySpan<double>(arguments, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double SignedRoot(double x, double width) =>
        x >= width && x > 0 ? Math.Sqrt(x) : -x >= width && x < 0 ? -Math.Sqrt(-x) : Ops.SignedRoot(x, width);

    private EmittedCode Chunk(int from, int to)
    {
        // This kind of method is compiled by CreateDelegate, on this thread, and not by its first caller.
        var method = new DynamicMethod("kernel", null, Parameters, restrictedSkipVisibility: true) { InitLocals = false };
        il = method.GetILGenerator();
        start = from;
        for (int i = from; i < to; i++)
        {
            int value = schedule.FirstFast + i;
            if (schedule.Fast[i].Op != Op.Leaf)
            {
                Compute(schedule.Fast[i]);
                il.Emit(OpCodes.Stloc, locals[i] = il.DeclareLocal(typeof(double)));
                if (lastUse[i] >= to) Store(OpCodes.Ldarg_1, value, value);
            }

            for (int result = firstResult[i]; result > 0; result = nextResult[result - 1]) Store(OpCodes.Ldarg_3, result - 1, value);
        }

        for (int i = 0; from == 0 && i < schedule.Results.Length; i++)
            if (schedule.Results[i] < schedule.FirstFast) Store(OpCodes.Ldarg_3, i, schedule.Results[i]);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<EmittedCode>(Parameters);
    }

    private void Compute(Step step)
    {
        if (step.Op == Op.Select)
        {
            Select(step);
            return;
        }

        if (step.Op == Op.Call)
        {
            int[] arguments = schedule.Calls[step.A].Arguments;
            for (int i = 0; i < arguments.Length; i++) Store(OpCodes.Ldarg_1, i, arguments[i]);
            il.Emit(OpCodes.Ldarg_S, (byte)4);
            il.Emit(OpCodes.Ldc_I4, step.A);
            il.Emit(OpCodes.Ldarg_1);
            il.Emit(OpCodes.Ldc_I4, arguments.Length);
            il.Emit(OpCodes.Call, MethodOf(Op.Call));
            return;
        }

        OpCode? instruction = step.Op switch
        {
            Op.Add => OpCodes.Add,
            Op.Subtract => OpCodes.Sub,
            Op.Multiply => OpCodes.Mul,
            Op.Divide => OpCodes.Div,
            Op.Negate => OpCodes.Neg,
            Op.Less => OpCodes.Clt,
            _ => null,
        };
        bool general = instruction is null && MethodOf(step.Op).Name == nameof(Ops.Apply);
        if (general) il.Emit(OpCodes.Ldc_I4, (int)step.Op);
        for (int i = 0; i < (general ? 3 : step.Arity); i++) Load(i < step.Arity ? step.Operand(i) : step.A);
        if (instruction is { } simple) il.Emit(simple);
        else il.Emit(OpCodes.Call, MethodOf(step.Op));
        if (step.Op == Op.Less) il.Emit(OpCodes.Conv_R8);
    }

    private void Select(Step step)
    {
        Label taken = il.DefineLabel(), done = il.DefineLabel();
        if (step.A - schedule.FirstFast is var at && at >= start && schedule.Fast[at] is { Op: Op.Less } test)
        {
            Load(test.A);
            Load(test.B);
            il.Emit(OpCodes.Blt, taken);
        }
        else
        {
            Load(step.A);
            il.Emit(OpCodes.Ldc_R8, 0.0);
            il.Emit(OpCodes.Bne_Un, taken);
        }

        Load(step.C);
        il.Emit(OpCodes.Br, done);
        il.MarkLabel(taken);
        Load(step.B);
        il.MarkLabel(done);
    }

    private void Load(int value)
    {
        int step = value - schedule.FirstFast;
        if (value < schedule.FirstSlow)
        {
            il.Emit(OpCodes.Ldc_R8, schedule.Constants[value - schedule.FirstConstant]);
        }
        else if (step >= start && locals[step] is { } local)
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else
        {
            if (step >= 0 && schedule.Fast[step].Op == Op.Leaf) Address(OpCodes.Ldarg_2, schedule.Fast[step].A);
            else Address(OpCodes.Ldarg_1, value);
            il.Emit(OpCodes.Ldind_R8);
        }
    }

    private void Store(OpCode array, int index, int value)
    {
        Address(array, index);
        Load(value);
        il.Emit(OpCodes.Stind_R8);
    }

    private void Address(OpCode array, int index)
    {
        il.Emit(array);
        il.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        il.Emit(OpCodes.Add);
    }
}
