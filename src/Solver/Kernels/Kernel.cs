using System.Runtime.CompilerServices;
using Flowsheet.Solver.Kernels.Vectors;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels;

/// <summary>
/// Formulas made ready to evaluate many times. Immutable to its users, and shared between runs and threads. It starts on the tape,
/// and moves to vector instructions or emitted code once it has been used enough to repay them. All three give the same bits.
/// </summary>
internal sealed class Kernel
{
    private const int LeastForVectors = 400, MostForEmitting = 60_000;

    // A faster way is prepared once this share of its price has been spent on evaluating, since most runs go on far longer.
    private const double Share = 0.1;

    private readonly Lock gate = new();
    private long evaluations;
    private int runs, lastRun;
    private bool triedVectors, triedEmitting;
    private volatile VectorProgram? vectors;
    private volatile EmittedCode? code;

    private Kernel(Schedule schedule) => Schedule = schedule;

    /// <summary>A rough count of the operations in one evaluation.</summary>
    public int Cost => Schedule.Fast.Length;

    public Schedule Schedule { get; }

    public VectorProgram? Vectors => vectors;

    public EmittedCode? Code => code;

    private double TapeTime => Timing.TapeStep * Cost;

    private double Spent => evaluations * (vectors?.Time ?? TapeTime);

    /// <param name="graph">Holds the formulas. It is read only during this call.</param>
    /// <param name="results">The nodes to evaluate. Constants, leaves and repeats are allowed.</param>
    /// <param name="slotOf">The place of each variable (<see cref="ExprGraph.LeafOf"/>) among the inputs.</param>
    /// <param name="fastFrom">The first input that may change between evaluations without a new Prepare.</param>
    /// <param name="fastTo">One past the last such input.</param>
    public static Kernel Compile(ExprGraph graph, ReadOnlySpan<int> results, Func<int, int> slotOf, int fastFrom, int fastTo) =>
        new(new Schedule(graph, results, slotOf, fastFrom, fastTo));

    /// <summary>The working memory of one run.</summary>
    public Evaluator Start(FunctionInstances functions)
    {
        // A third run means a sweep or a fit. Its runs may each be too short to repay the JIT, but together they will.
        int run = RuntimeHelpers.GetHashCode(functions);
        bool repeated = Interlocked.Exchange(ref lastRun, run) != run && Interlocked.Increment(ref runs) >= 3;
        if (repeated && Spent >= 2 * Share * Timing.Emitting(Cost) && ClaimEmitting()) Emit();
        return new Evaluator(this, functions);
    }

    /// <summary>
    /// Makes evaluators use vector instructions from now on, whether or not that pays, unless there is emitted code.
    /// </summary>
    public void Vectorise() => vectors ??= VectorCompiler.Compile(Schedule);

    /// <summary>Makes evaluators use emitted code from now on, whether or not that pays.</summary>
    public void Emit() => code ??= Emitter.Compile(Schedule);

    public void CountEvaluations(int more)
    {
        if (triedEmitting) return;
        Interlocked.Add(ref evaluations, more);
        if (Spent >= Share * Timing.Vectorising(Cost)) TryVectors();
        if (Spent >= Share * (Timing.StartingToEmit + Timing.Emitting(Cost)) && ClaimEmitting()) EmitInBackground();
    }

    private void TryVectors()
    {
        if (triedVectors || Cost < LeastForVectors) return;
        lock (gate)
        {
            if (!triedVectors && VectorCompiler.Compile(Schedule) is var program && program.Time < 0.8 * TapeTime) vectors = program;
            triedVectors = true;
        }
    }

    private bool ClaimEmitting()
    {
        if (triedEmitting || Interlocked.Exchange(ref triedEmitting, true)) return false;
        TryVectors();
        return RuntimeFeature.IsDynamicCodeCompiled && Cost <= MostForEmitting && !(vectors?.Time < Timing.Emitted(Schedule));
    }

    // The run carries on meanwhile, and picks the code up when it is ready.
    private void EmitInBackground() => ThreadPool.UnsafeQueueUserWorkItem(_ => Emit(), null);
}
