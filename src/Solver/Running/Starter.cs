using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>Puts a workspace at the start of a run: parameters, signals, modes, and initial values that agree with every constraint.</summary>
internal sealed class Starter
{
    /// <summary>A given value may miss its constraint by this much, as when it was rounded.</summary>
    private const double Agreement = 1e-7;

    private readonly Workspace workspace;
    private readonly CompiledStart start;
    private readonly Probe heldValues;
    private readonly Probe stateValues;
    private readonly Probe? residuals;
    private LeastChange? solver;

    public Starter(Workspace workspace)
    {
        this.workspace = workspace;
        start = workspace.System.Start;
        (Signals, Switches) = (new SignalClock(workspace), new Switchboard(workspace));
        (heldValues, stateValues) = (workspace.Probe(start.HeldValues), workspace.Probe(start.StateValues));
        if (start.Conditions is { } conditions) residuals = workspace.Probe(conditions.Residuals);
    }

    public SignalClock Signals { get; }

    public Switchboard Switches { get; }

    /// <summary>No rule has fired yet when this returns.</summary>
    public Failure? Begin(double time, IReadOnlyList<double>? parameters)
    {
        workspace.Reset(time, parameters);
        ReadOnlySpan<double> held = heldValues.Read();
        for (int i = 0; i < held.Length; i++)
            if (start.Held[i] != workspace.System.Model.StartTime) workspace[start.Held[i]] = held[i];
        if (Signals.Reset() is { } disorder) return disorder;
        workspace.ResetLoops();
        workspace.MoveTo(time, stateValues.Read());
        Failure? failure = Switches.SettleModes();
        return start.Conditions is { } conditions ? Meet(conditions) ?? Switches.SettleModes() : failure;
    }

    private Failure? Meet(Conditions conditions)
    {
        solver ??= new LeastChange(conditions);
        // An open variable is itself the unknown; for a state it is the shift from its default.
        for (int i = 0; i < conditions.Unknowns.Length; i++) solver.Values[i] = conditions.Unknowns[i].Role == Role.Open ? workspace[conditions.Unknowns[i]] : 0;
        double Solve(double weightOfDefaults)
        {
            solver.Weights.AsSpan(start.Defaults).Fill(weightOfDefaults);
            return solver.Solve(Evaluate);
        }

        // A start that is only a default, as a lag's is, gives way to the constraints: first by its small weight, then wholly.
        if (Solve(1) <= Agreement) return null;
        if (start.Defaults.GetOffsetAndLength(solver.Weights.Length).Length is > 0 and var defaults && defaults < solver.Weights.Length && Solve(1e-4) >= 0 && Solve(0) <= Agreement)
            return null;

        Origin constraint = start.Sources[solver.Worst].Equation.Origin;
        List<Variable> given = start.GivenIn(solver.Worst);
        if (given.Count == 0) return new Failure($"no initial values can be found that meet {constraint}", constraint, BlamesInput: true);
        List<string> values = given.ConvertAll(state =>
            $"{state.Origin.Unit}.{state.Detail!.Reading?.Name ?? state.Origin.What} (line {(state.Detail.StartAt ?? state.Origin.At).Line})");
        string reason = $"the initial value of {Wording.List(values)} contradicts {constraint}";
        return new Failure(reason, constraint, "Leave the initial value out, and the constraint will settle it.", BlamesInput: true);
    }

    private void Evaluate(double[] unknowns, double[] results)
    {
        Variable[] variables = start.Conditions!.Unknowns;
        for (int i = 0; i < variables.Length; i++)
            if (variables[i].Role == Role.Open) workspace[variables[i]] = unknowns[i];
        workspace.MoveTo(workspace.Time, stateValues.Read());
        for (int i = 0; i < variables.Length; i++)
            if (variables[i].Role != Role.Open) workspace[variables[i]] += unknowns[i];
        Switches.SettleModes();
        residuals!.TryRead(results);
    }
}
