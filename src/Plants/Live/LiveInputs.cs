using Flowsheet.Assembly;
using Flowsheet.Reading;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Units.Measures;
using static System.FormattableString;

namespace Flowsheet.Live;

/// <summary>
/// Checks new values of a live run's inputs, and holds them until they act together, as those of one event do.
/// </summary>
internal sealed class LiveInputs
{
    private readonly Simulation simulation;
    private readonly Dictionary<string, Input> inputs = [];
    private readonly List<Input> pending = [];
    private readonly double[] beforeTrial;
    private readonly Action applyPending;

    public LiveInputs(PlantModel model, List<InputSpec> specs, Simulation simulation)
    {
        this.simulation = simulation;
        beforeTrial = new double[simulation.Workspace.Inputs.Length];
        applyPending = ApplyPending;
        foreach (InputSpec spec in specs)
        {
            int rule = Array.FindLastIndex(model.System.Switches.Rules, rule => rule.Event == spec.Slot);
            inputs[spec.Name] = new Input(spec.Unit, model.TunableNamed(spec.Slot)!.Variable, rule);
        }
    }

    public bool AreWaiting => pending.Count > 0;

    public void Forget() => pending.Clear();

    /// <summary>A value that is refused changes nothing.</summary>
    public void Set(string name, double value)
    {
        if (!inputs.TryGetValue(name, out Input? input))
        {
            string fix = Suggest.Fix(name, inputs.Keys) ?? "List it in LiveOptions.Inputs.";
            throw new KeyNotFoundException($"'{name}' is not an input of this run. {fix}");
        }

        double inSi = input.Unit.ToSi(value);
        if ((double.IsFinite(inSi) ? FaultWith(input, inSi) : "it is not a finite number") is { } fault)
        {
            string given = Invariant($"{value:g6} {input.Unit.Text}").TrimEnd();
            throw new ArgumentOutOfRangeException(nameof(value), $"{name} cannot be set to {given}: {fault}.");
        }

        input.Value = inSi;
        if (!pending.Contains(input)) pending.Add(input);
    }

    /// <summary>Lets the new values act. Modes follow, and events may fire.</summary>
    public Failure? Commit(IRunObserver observer)
    {
        Failure? failure = simulation.Intervene(applyPending, observer);
        pending.Clear();
        return failure;
    }

    /// <summary>Tries the value against the ranges of all the fields that it reaches.</summary>
    private string? FaultWith(Input input, double value)
    {
        Switchboard switches = simulation.Starter.Switches;
        simulation.Workspace.Inputs.CopyTo(beforeTrial, 0);
        ApplyPending();
        Apply(input, value);
        switches.SettleModes();
        string? fault = switches.FindBadInput()?.Failure;

        simulation.Workspace.Restore(beforeTrial);
        switches.SettleModes();
        return fault;
    }

    private void ApplyPending()
    {
        foreach (Input input in pending) Apply(input, input.Value);
    }

    private void Apply(Input input, double value)
    {
        simulation.Workspace[input.Slot] = value;
        simulation.Starter.Switches.Apply(input.Rule);
    }

    private sealed class Input(Measure unit, Variable slot, int rule)
    {
        public Measure Unit => unit;

        public Variable Slot => slot;

        public int Rule => rule;

        /// <summary>In SI.</summary>
        public double Value { get; set; }
    }
}
