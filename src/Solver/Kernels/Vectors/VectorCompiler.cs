using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels.Vectors;

/// <summary>
/// Writes the instructions for each group, a block of lanes at a time. Only roots are stored in full; the values inside a tree pass
/// through a few blocks of scratch memory that stay in the first-level cache.
/// </summary>
internal sealed class VectorCompiler
{
    private const int Block = 256, LeastMeanRun = 6;

    private readonly Schedule schedule;
    private readonly Forest forest;
    private readonly int[] addressOf;
    private readonly List<Instruction> instructions = [];
    private readonly List<Step> steps = [];
    private readonly List<int> indices = [], spread = [], scratch = [];
    private readonly List<int[]> columns = [];
    private readonly Dictionary<int, int> broadcasts = [];
    private readonly CallSite[] calls;
    private int size;
    private double time;

    private VectorCompiler(Schedule schedule)
    {
        this.schedule = schedule;
        forest = new Forest(schedule);
        addressOf = new int[schedule.Fast.Length];
        calls = [.. schedule.Calls];
        size = schedule.FirstFast;
    }

    public static VectorProgram Compile(Schedule schedule) => new VectorCompiler(schedule).Compile();

    private static int Padded(int count) => (count + Lanes.Stride - 1) / Lanes.Stride * Lanes.Stride;

    private VectorProgram Compile()
    {
        foreach (Group group in Grouping.Of(schedule, forest))
        {
            if (group.IsVector) AddVectors(group.Roots);
            else AddScalars(group.Roots);
        }

        int[] results = new int[schedule.Results.Length];
        for (int i = 0; i < results.Length; i++) results[i] = AddressOf(schedule.Results[i]);
        return new VectorProgram([.. instructions], [.. steps], [.. indices], [.. spread], calls)
        {
            Results = results,
            Size = size + 2 * Lanes.Stride,
            Time = time + Timing.Gather * results.Length,
        };
    }

    private int AddressOf(int value) => value < schedule.FirstFast ? value : addressOf[value - schedule.FirstFast];

    // Loops run on to a whole stride, so each array has that much room to itself.
    private int Allocate(int count)
    {
        int address = Padded(size);
        size = address + Padded(count);
        return address;
    }

    private void AddScalars(int[] roots)
    {
        int first = steps.Count;
        int to = size;
        foreach (int root in roots) AddScalar(root);
        time += Timing.TapeStep * (steps.Count - first);
        if (instructions.Count > 0 && instructions[^1] is { Kind: Kind.Scalars } last)
            instructions[^1] = last with { Count = steps.Count - last.A };
        else
            Add(new Instruction(Kind.Scalars, default, steps.Count - first, to, first), 0);
    }

    private void AddScalar(int at)
    {
        Step step = schedule.Fast[at];
        for (int i = 0; i < step.Arity; i++)
            if (forest.Source(at, i) is >= 0 and var source && !forest.IsRoot[source]) AddScalar(source);
        if (step.Op == Op.Call)
        {
            int[] arguments = [.. calls[step.A].Arguments];
            for (int i = 0; i < arguments.Length; i++) arguments[i] = AddressOf(arguments[i]);
            calls[step.A] = calls[step.A] with { Arguments = arguments };
        }

        steps.Add(step.Arity == 0 ? step : new Step(step.Op, AddressOf(step.A), AddressOf(step.B), AddressOf(step.C)));
        addressOf[at] = size++;
    }

    private void AddVectors(int[] roots)
    {
        int address = Allocate(roots.Length);
        for (int lane = 0; lane < roots.Length; lane++) addressOf[roots[lane]] = address + lane;
        for (int from = 0; from < roots.Length; from += Block)
            AddTree(roots.AsSpan(from, Math.Min(Block, roots.Length - from)), address + from, 0, 0);
    }

    /// <summary>Computes the lanes into an address, with the scratch blocks from <paramref name="free"/> on.</summary>
    private void AddTree(ReadOnlySpan<int> lanes, int to, int free, int depth)
    {
        if (depth == columns.Count) columns.Add(new int[Block]);
        Span<int> column = columns[depth].AsSpan(0, lanes.Length);
        Step first = schedule.Fast[lanes[0]];
        if (first.Op == Op.Leaf)
        {
            for (int lane = 0; lane < lanes.Length; lane++) column[lane] = schedule.Fast[lanes[lane]].A;
            Add(new Instruction(Kind.Inputs, default, lanes.Length, to, indices.Count), Timing.Gather * lanes.Length);
            indices.AddRange(column);
            return;
        }

        // An operand that is the same in all lanes is given as the complement of its address.
        Span<int> operands = [0, 0, 0];
        for (int i = 0; i < first.Arity; i++)
        {
            for (int lane = 0; lane < lanes.Length; lane++) column[lane] = schedule.Fast[lanes[lane]].Operand(i) - schedule.FirstFast;
            if (free == scratch.Count) scratch.Add(Allocate(Block + Lanes.Stride));
            if (column[0] >= 0 && !forest.IsRoot[column[0]])
            {
                AddTree(column, operands[i] = scratch[free], free, depth + 1);
            }
            else
            {
                bool slow = column[0] < 0;
                for (int lane = 0; lane < lanes.Length; lane++) column[lane] = AddressOf(column[lane] + schedule.FirstFast);
                operands[i] = slow ? SlowOperand(column) : StoredOperand(column, scratch[free]);
            }

            if (operands[i] == scratch[free]) free++;
        }

        Add(new Instruction(Kind.Arithmetic, first.Op, lanes.Length, to, operands[0], operands[1], operands[2]), Timing.Lane(first.Op) * lanes.Length);
    }

    // Slow values are copied into lane order by Prepare.
    private int SlowOperand(ReadOnlySpan<int> column)
    {
        bool uniform = !column.ContainsAnyExcept(column[0]);
        if (uniform && broadcasts.TryGetValue(column[0], out int known)) return ~known;
        int count = uniform ? Lanes.Stride : column.Length;
        int address = Allocate(count);
        spread.Add(address);
        spread.Add(count);
        for (int lane = 0; lane < count; lane++) spread.Add(column[uniform ? 0 : lane]);
        return uniform ? ~(broadcasts[column[0]] = address) : address;
    }

    private int StoredOperand(ReadOnlySpan<int> column, int spare)
    {
        int runs = 1;
        for (int lane = 1; lane < column.Length; lane++)
            if (column[lane] != column[lane - 1] + 1) runs++;
        if (runs == 1) return column[0];
        if (!column.ContainsAnyExcept(column[0]))
        {
            // Not in scratch, where the first lanes of the result could overwrite it.
            int address = Allocate(Lanes.Stride);
            Add(new Instruction(Kind.Broadcast, default, 0, address, column[0]), 0);
            return ~address;
        }

        if (runs * LeastMeanRun > column.Length)
        {
            Add(new Instruction(Kind.Gather, default, column.Length, spare, indices.Count), Timing.Gather * column.Length);
            indices.AddRange(column);
            return spare;
        }

        Add(new Instruction(Kind.Runs, default, runs, spare, indices.Count), Timing.Run * runs + Timing.Lane(Op.Leaf) * column.Length);
        for (int lane = 1, start = 0; lane <= column.Length; lane++)
        {
            if (lane < column.Length && column[lane] == column[lane - 1] + 1) continue;
            indices.Add(column[start]);
            indices.Add(lane - start);
            start = lane;
        }

        return spare;
    }

    private void Add(Instruction instruction, double work)
    {
        instructions.Add(instruction);
        time += Timing.Instruction + work;
    }
}
