using System.Buffers;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

/// <summary>
/// One operation on earlier values. For a leaf, A is its input; for a call, its place in <see cref="Schedule.Calls"/>.
/// </summary>
internal readonly record struct Step(Op Op, int A, int B, int C)
{
    /// <summary>How many of A, B and C are values.</summary>
    public int Arity => Op == Op.Call ? 0 : Op.Arity();

    public int Operand(int index) => index == 0 ? A : index == 1 ? B : C;
}

internal sealed record CallSite(Function Function, int[] Arguments);

/// <summary>
/// The operations of a kernel in an order that can be run. Values are numbered: room for the arguments of a call, the
/// constants, one for each slow step, then one for each fast step. Every way to run a kernel is derived from this.
/// </summary>
internal sealed class Schedule
{
    public Schedule(ExprGraph graph, ReadOnlySpan<int> results, Func<int, int> slotOf, int fastFrom, int fastTo)
    {
        List<int> order = graph.PostOrder(results);
        // Rented and not cleared, so that a tiny kernel of a huge graph stays cheap. It holds each node's pace, then its value.
        int[] place = ArrayPool<int>.Shared.Rent(graph.Count);
        int[] counts = [0, 0, 0];
        int calls = 0;
        foreach (int node in order)
        {
            Op op = graph.OpOf(node);
            Pace pace = op == Op.Constant ? Pace.Constant : Pace.Slow;
            if (op == Op.Leaf)
            {
                int slot = slotOf(graph.LeafOf(node));
                if (slot < 0) throw new ArgumentException($"Variable {graph.LeafOf(node)} has no input.", nameof(slotOf));
                InputCount = Math.Max(InputCount, slot + 1);
                if (slot >= fastFrom && slot < fastTo) pace = Pace.Fast;
            }

            for (int i = op.Arity() - 1; i >= 0; i--)
                if (place[graph.Operand(node, i)] == (int)Pace.Fast) pace = Pace.Fast;
            place[node] = (int)pace;
            if (op != Op.Argument) counts[(int)pace]++;
            if (op != Op.Call) continue;
            calls++;
            FirstConstant = Math.Max(FirstConstant, graph.ArgumentsOf(node).Length);
        }

        Constants = new double[counts[(int)Pace.Constant]];
        Slow = new Step[counts[(int)Pace.Slow]];
        Fast = new Step[counts[(int)Pace.Fast]];
        Calls = calls == 0 ? [] : new CallSite[calls];
        FirstFast = FirstSlow + Slow.Length;
        Fill(graph, order, slotOf, place);
        Results = new int[results.Length];
        for (int i = 0; i < results.Length; i++) Results[i] = place[results[i]];
        ArrayPool<int>.Shared.Return(place);
    }

    private enum Pace
    {
        Constant,
        Slow,
        Fast,
    }

    public double[] Constants { get; }

    public Step[] Slow { get; }

    public Step[] Fast { get; }

    public CallSite[] Calls { get; }

    /// <summary>The value that each result takes.</summary>
    public int[] Results { get; }

    public int FirstConstant { get; }

    public int FirstSlow => FirstConstant + Constants.Length;

    public int FirstFast { get; }

    /// <summary>The least length of the inputs.</summary>
    public int InputCount { get; }

    /// <summary>How many values a step reads, counting the arguments of a call.</summary>
    public int OperandCount(Step step) => step.Op == Op.Call ? Calls[step.A].Arguments.Length : step.Arity;

    public int Operand(Step step, int index) => step.Op == Op.Call ? Calls[step.A].Arguments[index] : step.Operand(index);

    private void Fill(ExprGraph graph, List<int> order, Func<int, int> slotOf, int[] place)
    {
        int constants = 0;
        int slow = 0;
        int fast = 0;
        int calls = 0;
        foreach (int node in order)
        {
            Op op = graph.OpOf(node);
            if (op == Op.Argument) continue;
            if (op == Op.Constant)
            {
                Constants[constants] = graph.ValueOf(node);
                place[node] = FirstConstant + constants++;
                continue;
            }

            Step step;
            if (op == Op.Call)
            {
                int[] arguments = graph.ArgumentsOf(node);
                for (int i = 0; i < arguments.Length; i++) arguments[i] = place[arguments[i]];
                Calls[calls] = new CallSite(graph.FunctionOf(node), arguments);
                step = new Step(op, calls++, 0, 0);
            }
            else if (op == Op.Leaf)
            {
                step = new Step(op, slotOf(graph.LeafOf(node)), 0, 0);
            }
            else
            {
                int arity = op.Arity();
                step = new Step(op, place[graph.A(node)], arity > 1 ? place[graph.B(node)] : 0, arity > 2 ? place[graph.C(node)] : 0);
            }

            if (place[node] == (int)Pace.Fast)
            {
                Fast[fast] = step;
                place[node] = FirstFast + fast++;
            }
            else
            {
                Slow[slow] = step;
                place[node] = FirstSlow + slow++;
            }
        }
    }
}
