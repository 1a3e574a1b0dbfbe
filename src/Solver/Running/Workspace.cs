using Flowsheet.Solver.Compiling;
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

    /// <summary>
    /// By slot. Whoever writes to it directly must then call <see cref="Moved"/> or <see cref="HeldChanged"/>.
    /// </summary>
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
        for (int i = 0; i < System.Parameters.Count; i++)
        {
            Variable parameter = System.Parameters[i];
            this[parameter] = parameters?[i] ?? parameter.Nominal.Number ?? 0;
        }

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

    /// <summary>Goes back to a copy of <see cref="Inputs"/>.</summary>
    public void Restore(double[] inputs)
    {
        inputs.CopyTo(Inputs, 0);
        HeldChanged();
    }

    /// <summary>
    /// Takes states, modes, switches and guesses by name from another compilation of the same plant.
    /// Time and running totals stay.
    /// </summary>
    public void TakeFrom(Workspace other)
    {
        var values = new Dictionary<string, Queue<double>>();
        foreach (Variable variable in other.Transferable())
        {
            if (!values.TryGetValue(variable.Name, out var namesakes)) values[variable.Name] = namesakes = [];
            namesakes.Enqueue(other[variable]);
        }

        foreach (Variable variable in Transferable())
        {
            if (values.TryGetValue(variable.Name, out var namesakes) && namesakes.TryDequeue(out double value))
                this[variable] = value;
        }
    }

    private List<Variable> Transferable() => System.Model.Variables.FindAll(variable =>
        variable is { Role: Role.Unknown or Role.Discrete or Role.Open, Detail: not { IsTotal: true } }
        && variable != System.Model.StartTime
        && System.Layout.SlotOf(variable) >= 0);
}
