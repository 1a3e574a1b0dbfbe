using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Solver.Running;

/// <summary>
/// Puts a workspace at the start of a run: parameters, signals, modes, and initial values that agree with every constraint.
/// </summary>
internal sealed class Starter
{
    /// <summary>A given value may miss its constraint by this much, as when it was rounded.</summary>
    private const double Agreement = 1e-7;

    /// <summary>
    /// The weight of a default while it gives way: small, but enough to choose among the starts that would do.
    /// </summary>
    private const double YieldingWeight = 1e-4;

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
        Signals = new SignalClock(workspace);
        Switches = new Switchboard(workspace);
        heldValues = workspace.Probe(start.HeldValues);
        stateValues = workspace.Probe(start.StateValues);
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
        if (start.Conditions is not { } conditions) return failure;
        return Meet(conditions) ? Switches.SettleModes() : Contradiction(solver!.Worst);
    }

    /// <summary>Warns of each explicit initial value that the start does not have.</summary>
    public void WarnOfOverruled(IRunObserver observer)
    {
        if (start.Overruled.Count == 0) return;

        double[] values = workspace.Probe(start.OverruledValues).Read().ToArray();
        double[] written = workspace.Probe(start.OverruledStarts).Read().ToArray();
        for (int i = 0; i < values.Length; i++)
        {
            double size = Math.Max(Math.Abs(written[i]), start.Overruled[i].Nominal.Number ?? 0);
            if (!(Math.Abs(values[i] - written[i]) > Agreement * size)) continue;
            observer.Warning(
                workspace.Time,
                $"{NameWithLine(start.Overruled[i])} does not start at its 'initial', since the equations and the other "
                    + "initial values fix it. Write 'guess' there, or for a variable that should give way");
        }
    }

    private static string NameWithLine(Variable state)
    {
        string name = state.Detail!.Reading?.Name ?? state.Origin.What;
        int line = (state.Detail.StartAt ?? state.Origin.At).Line;
        return $"{state.Origin.Unit}.{name} (line {line})";
    }

    private bool Meet(Conditions conditions)
    {
        solver ??= new LeastChange(conditions);

        // An open variable is itself the unknown; for a state it is the shift from its default.
        for (int i = 0; i < conditions.Unknowns.Length; i++)
        {
            Variable unknown = conditions.Unknowns[i];
            solver.Values[i] = unknown.Role == Role.Open ? workspace[unknown] : 0;
        }

        if (SolveWithDefaultsWeighted(1) <= Agreement) return true;

        // A start that is only a default, as a lag's is, gives way to the constraints: first mostly, and then wholly.
        int defaults = start.Defaults.GetOffsetAndLength(solver.Weights.Length).Length;
        bool canYield = defaults > 0 && defaults < solver.Weights.Length;
        return canYield
            && !double.IsNaN(SolveWithDefaultsWeighted(YieldingWeight))
            && SolveWithDefaultsWeighted(0) <= Agreement;
    }

    private double SolveWithDefaultsWeighted(double weight)
    {
        solver!.Weights.AsSpan(start.Defaults).Fill(weight);
        return solver.Solve(Evaluate);
    }

    private Failure Contradiction(int condition)
    {
        Origin constraint = start.Sources[condition].Equation.Origin;
        List<Variable> given = start.GivenIn(condition);
        if (given.Count == 0)
            return new Failure($"no initial values can be found that meet {constraint}", constraint, BlamesInput: true);

        return new Failure(
            $"the initial value of {Wording.List(given.ConvertAll(NameWithLine))} contradicts {constraint}",
            constraint,
            "Leave the initial value out, and the constraint will settle it.",
            BlamesInput: true);
    }

    private void Evaluate(double[] values, double[] results)
    {
        Variable[] unknowns = start.Conditions!.Unknowns;
        for (int i = 0; i < unknowns.Length; i++)
            if (unknowns[i].Role == Role.Open) workspace[unknowns[i]] = values[i];
        workspace.MoveTo(workspace.Time, stateValues.Read());
        for (int i = 0; i < unknowns.Length; i++)
            if (unknowns[i].Role != Role.Open) workspace[unknowns[i]] += values[i];
        Switches.SettleModes();
        residuals!.TryRead(results);
    }
}
