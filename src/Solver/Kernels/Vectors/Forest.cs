using System.Runtime.InteropServices;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels.Vectors;

/// <summary>
/// The fast steps cut into trees. A root is a step whose value is stored: a result, or one that is used twice. Trees have the same
/// shape if they differ only in the inputs, slow values and other roots that they read. Steps are named by their place among the fast ones.
/// </summary>
internal sealed class Forest
{
    /// <summary>
    /// A larger tree is cut up, which bounds recursion and frees the terms of a long sum from its chain of additions.
    /// </summary>
    public const int MostSteps = 64;

    private const int SlowShape = 0, RootShape = 1;

    private readonly Schedule schedule;
    private readonly Dictionary<long, int> shapes = [];

    public Forest(Schedule schedule)
    {
        this.schedule = schedule;
        int count = schedule.Fast.Length;
        IsRoot = new bool[count];
        Shape = new int[count];
        Depth = new int[count];
        Height = new int[count];
        FindRoots();
        FindShapes();
        FindHeights();
    }

    public bool[] IsRoot { get; }

    public int[] Shape { get; }

    /// <summary>The most roots on a path from the inputs up to a step.</summary>
    public int[] Depth { get; }

    /// <summary>The most roots on a path from a step on to a result.</summary>
    public int[] Height { get; }

    /// <summary>The step that gives an operand; negative for a slow value.</summary>
    public int Source(int step, int operand) => schedule.Operand(schedule.Fast[step], operand) - schedule.FirstFast;

    public int OperandCount(int step) => schedule.OperandCount(schedule.Fast[step]);

    private void FindRoots()
    {
        var used = new bool[IsRoot.Length];
        var sizes = new byte[IsRoot.Length];
        foreach (int value in schedule.Results)
            if (value >= schedule.FirstFast) IsRoot[value - schedule.FirstFast] = true;
        for (int step = 0; step < used.Length; step++)
        {
            bool isCall = schedule.Fast[step].Op == Op.Call;
            IsRoot[step] |= isCall;
            for (int i = OperandCount(step) - 1; i >= 0; i--)
            {
                if (Source(step, i) is not (>= 0 and var source)) continue;
                IsRoot[source] |= used[source] || isCall;
                used[source] = true;
            }
        }

        for (int step = 0; step < sizes.Length; step++)
        {
            int size = 1;
            for (int i = OperandCount(step) - 1; i >= 0; i--)
                if (Source(step, i) is >= 0 and var source && (!IsRoot[source] || sizes[source] > MostSteps)) size += sizes[source];
            sizes[step] = (byte)Math.Min(size, MostSteps + 1);
            for (int i = OperandCount(step) - 1; i >= 0 && size > MostSteps; i--)
                if (Source(step, i) is >= 0 and var source) IsRoot[source] = true;
            if (IsRoot[step]) sizes[step] = 0;
        }
    }

    private void FindShapes()
    {
        for (int step = 0; step < Shape.Length; step++)
        {
            Op op = schedule.Fast[step].Op;
            int first = 0;
            int second = 0;
            int depth = 0;
            for (int i = 0, count = OperandCount(step); i < count; i++)
            {
                int source = Source(step, i);
                int shape = source < 0 ? SlowShape : IsRoot[source] ? RootShape : Shape[source];
                if (i > 1) first = Intern(Op.Argument, first, second);
                if (i == 0) first = shape;
                else second = shape;
                if (source >= 0) depth = Math.Max(depth, Depth[source] + (IsRoot[source] ? 1 : 0));
            }

            Shape[step] = Intern(op, first, second);
            Depth[step] = depth;
        }
    }

    private void FindHeights()
    {
        for (int step = Height.Length - 1; step >= 0; step--)
        {
            for (int i = OperandCount(step) - 1; i >= 0; i--)
                if (Source(step, i) is >= 0 and var source) Height[source] = Math.Max(Height[source], Height[step] + (IsRoot[source] ? 1 : 0));
        }
    }

    private int Intern(Op op, int first, int second)
    {
        // An odd factor spreads the bits and keeps keys distinct.
        long key = ((long)op << 58 | (long)first << 29 | (uint)second) * 0x2545F4914F6CDD1D;
        ref int shape = ref CollectionsMarshal.GetValueRefOrAddDefault(shapes, key, out bool known);
        if (!known) shape = RootShape + shapes.Count;
        return shape;
    }
}
