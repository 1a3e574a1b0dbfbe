using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Running;

/// <summary>The values of one run: the point at which formulas are evaluated, and all that is held between events.</summary>
internal sealed class Workspace
{
    private readonly int states;
    private readonly Probe loopSettings;

    public Workspace(CompiledSystem system)
    {
        System = system;
        states = system.States.Count;
        Inputs = new double[system.Layout.Slots];
        Loops = Array.ConvertAll(system.Loops, loop => LoopSolver.For(loop, this));
        loopSettings = Probe(system.LoopSettings);
    }

    public CompiledSystem System { get; }

    /// <summary>By slot. Whoever writes to it directly must then call <see cref="Moved"/> or <see cref="HeldChanged"/>.</summary>
    public double[] Inputs { get; }

    public FunctionInstances Functions { get; } = new();

    public LoopSolver[] Loops { get; }

    public double Time => Inputs[states];

    public Span<double> State => Inputs.AsSpan(0, states);

    /// <summary>Counts the changes of anything.</summary>
    public long Version { get; private set; }

    /// <summary>Counts the changes of what is held between events.</summary>
    public long HeldVersion { get; private set; }

    /// <summary>The loop that most recently had no solution.</summary>
    public CompiledLoop? FailedLoop { get; set; }

    /// <summary>A variable that has a slot. Setting one is a change of what is held.</summary>
    public double this[Variable variable]
    {
        get => Inputs[System.Layout.SlotOf(variable)];
        set
        {
            Inputs[System.Layout.SlotOf(variable)] = value;
            HeldChanged();
        }
    }

    public Probe Probe(Formulas formulas) => new(formulas, this);

    public void MoveTo(double time, ReadOnlySpan<double> state)
    {
        state[..states].CopyTo(Inputs);
        Inputs[states] = time;
        Version++;
    }

    public void Moved() => Version++;

    public void HeldChanged()
    {
        Version++;
        HeldVersion++;
    }

    /// <summary>Forgets any earlier run. Without <paramref name="parameters"/> they are as in the file.</summary>
    public void Reset(double time, IReadOnlyList<double>? parameters)
    {
        Array.Clear(Inputs);
        Inputs[states] = time;
        for (int i = 0; i < System.Parameters.Count; i++) this[System.Parameters[i]] = parameters?[i] ?? System.Parameters[i].Nominal.Number ?? 0;
        if (System.Model.StartTime is { } start) this[start] = time;
        FailedLoop = null;
        HeldChanged();
    }

    /// <summary>Gives each loop its first guess and its bounds.</summary>
    public void ResetLoops()
    {
        ReadOnlySpan<double> settings = loopSettings.Read();
        foreach (LoopSolver loop in Loops) settings = loop.Reset(settings);
        HeldChanged();
    }
}

/// <summary>Evaluates some formulas at the present point of a workspace.</summary>
internal sealed class Probe(Formulas formulas, Workspace workspace)
{
    private readonly Evaluator evaluator = formulas.Kernel.Start(workspace.Functions);
    private double[]? buffer;
    private long prepared = -1;

    public int Count => formulas.Count;

    /// <summary>False if a loop had no solution; the results then use its last one.</summary>
    public bool TryRead(Span<double> results)
    {
        if (formulas.Count == 0) return true;
        bool solved = true;
        foreach (int loop in formulas.Loops) solved &= workspace.Loops[loop].Solve();
        if (prepared != workspace.HeldVersion)
        {
            evaluator.Prepare(workspace.Inputs);
            prepared = workspace.HeldVersion;
        }

        evaluator.Evaluate(workspace.Inputs, results[..formulas.Count]);
        return solved;
    }

    /// <summary>The results, in a buffer that the next call reuses.</summary>
    public ReadOnlySpan<double> Read()
    {
        TryRead(buffer ??= new double[formulas.Count]);
        return buffer;
    }
}
