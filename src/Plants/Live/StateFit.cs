using Flowsheet.Binding;
using Flowsheet.Reading;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;
using static System.FormattableString;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Live;

/// <summary>Matches a saved state to a plant, which may have been edited since: first by name, and then by value.</summary>
internal sealed class StateFit(StateCatalogue plant, StateFile state, SourcePosition at)
{
    private const string Misfit = "The state does not fit this plant";
    private const string Advice = "Use the flowsheet that it was saved from. Values may differ, but not what holds a state.";

    /// <summary>A run lets its constraints drift by about its tolerance. Ten times that is another plant.</summary>
    private const double AllowedTolerances = 10;

    /// <summary>The dead bands of full and dry vessels are narrower than this, however tight the tolerance.</summary>
    private const double LeastAllowed = 1e-5;

    /// <summary>Dead times that differ by less than this fraction are one, written in different units.</summary>
    private const double SameDeadTime = 1e-12;

    private double Allowed => Math.Max(AllowedTolerances * state.Rtol, LeastAllowed);

    /// <exception cref="FlowsheetException">The names differ.</exception>
    public ResumePoint ResumePoint()
    {
        CheckNames();
        List<(Variable, double)> values = [];
        foreach (var (name, variable) in plant.States)
            if (plant.HasSlot(variable)) values.Add((variable, state.States[name]));
        foreach (var (name, variable) in plant.Held) values.Add((variable, state.Held[name]));
        foreach (var (name, variable) in plant.Hints)
            if (state.Hints.TryGetValue(name, out double hint)) values.Add((variable, hint));
        foreach (var (name, value) in state.Set)
        {
            Settable settable = plant.Settables[name];
            values.Add((settable.Held, value));
            if (settable.Active is { } active) values.Add((active, 1));
        }

        return new ResumePoint(
            state.Start,
            values,
            [.. plant.Delays.Keys.Select(name => state.Delays[name].Content())],
            state.Happened.Where(plant.Events.ContainsKey).Select(name => plant.Events[name]).ToHashSet());
    }

    /// <summary>With the workspace in the saved state, looks for what the plant's values rule out.</summary>
    public Failure? CheckValues(Workspace workspace)
    {
        List<string> faults = [.. ChangedDeadTimes(workspace), .. ChangedAmounts(workspace), .. BrokenConstraints(workspace)];
        if (faults.Count == 0) return null;
        return new Failure($"{Misfit}: {Wording.List(faults)}", new Origin("", "state", at), Advice, BlamesInput: true);
    }

    private void CheckNames()
    {
        List<string> missing =
        [
            .. plant.States.Keys.Except(state.States.Keys),
            .. plant.Held.Keys.Except(state.Held.Keys),
            .. plant.Delays.Keys.Except(state.Delays.Keys),
        ];
        List<string> extra =
        [
            .. state.States.Keys.Except(plant.States.Keys),
            .. state.Held.Keys.Except(plant.Held.Keys),
            .. state.Delays.Keys.Except(plant.Delays.Keys),
        ];
        List<string> unsettable = [.. state.Set.Keys.Except(plant.Settables.Keys)];

        var diagnostics = new Diagnostics();
        if (missing.Count > 0) diagnostics.Error(at, $"{Misfit}: it lacks {Wording.List(missing)}.", Advice);
        if (extra.Count > 0) diagnostics.Error(at, $"{Misfit}, which has no {Wording.List(extra, "or")}.", Advice);
        if (unsettable.Count > 0)
        {
            diagnostics.Error(
                at,
                $"{Misfit}: it has set {Wording.List(unsettable)}, which nothing here sets.",
                "Keep the event or the live input that set it. Or write the value in the flowsheet, and take it out of the state's 'set'.");
        }

        diagnostics.ThrowIfErrors();
    }

    private IEnumerable<string> ChangedDeadTimes(Workspace workspace)
    {
        double[] times = Read(workspace, [.. plant.Delays.Values.Select(delay => delay.Time)]);
        foreach (var (name, time) in plant.Delays.Keys.Zip(times))
        {
            double saved = state.Delays[name].DeadTime;
            if (Math.Abs(time - saved) > SameDeadTime * saved)
                yield return Invariant($"the dead time of {name} was {saved:g6} s and is now {time:g6} s");
        }
    }

    /// <summary>A state that a constraint fixes cannot be given its saved value, so the two must agree.</summary>
    private IEnumerable<string> ChangedAmounts(Workspace workspace)
    {
        foreach (var ((name, variable), value) in plant.States.Zip(plant.ReadStates(workspace)))
        {
            if (plant.HasSlot(variable)) continue;
            double saved = state.States[name];
            if (!(Math.Abs(value - saved) <= Allowed * Math.Max(Math.Abs(saved), NominalOf(variable.Value))))
                yield return Invariant($"{name} was {saved:g6} and must now be {value:g6}, in SI");
        }
    }

    private IEnumerable<string> BrokenConstraints(Workspace workspace)
    {
        List<(Expr Miss, string Fault)> limits;
        lock (plant.System.Reduced.Graph) limits = Limits();
        double[] misses = Read(workspace, limits.ConvertAll(limit => limit.Miss));
        return limits.Where((_, i) => misses[i] > Allowed).Select(limit => limit.Fault).Distinct();
    }

    /// <summary>By what fraction the states miss each constraint among them, and each vessel's capacity.</summary>
    private List<(Expr Miss, string Fault)> Limits()
    {
        ReducedSystem reduced = plant.System.Reduced;
        List<(Expr, string)> limits = [];
        foreach (Equation invariant in reduced.Invariants)
            limits.Add((Abs(invariant.Residual) / NominalOf(invariant.Residual), $"it does not meet {invariant.Origin}"));

        foreach (var (holds, excess) in reduced.Model.Ceilings)
        {
            List<int> inputs = plant.System.Layout.InputsOf(reduced.Resolve(excess));
            string vessel = inputs.Select(input => reduced.Model.Variables[input].Origin.Unit).FirstOrDefault("a vessel");
            limits.Add((If(holds, excess, 0) / NominalOf(excess), $"{vessel} has more than it can hold"));
        }

        return limits;
    }

    private double NominalOf(Expr formula)
    {
        ReducedSystem reduced = plant.System.Reduced;
        lock (reduced.Graph) return reduced.SizeOrOne(reduced.Resolve(formula));
    }

    private double[] Read(Workspace workspace, List<Expr> formulas) =>
        workspace.Probe(plant.System.Layout.Compile(formulas)).Read().ToArray();
}
