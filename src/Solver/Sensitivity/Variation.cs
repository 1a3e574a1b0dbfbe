using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Sensitivity;

/// <summary>
/// Forward sensitivities. Beside each variable x it adds dx = sum_j (dx/dp_j) seed_j, and beside each equation, initial value,
/// signal, delay, event and output its differentiated copy. The larger system is then reduced and integrated like any other,
/// under the same error control. The seeds are parameters, so one compiled system serves every direction.
/// </summary>
/// <remarks>The times of switches count as fixed, so the result is wrong where a parameter moves a jump in a rate.</remarks>
internal sealed class Variation
{
    private readonly EquationSystem model;
    private readonly ExprGraph graph;
    private readonly Dictionary<Variable, Expr> twins = [];
    private readonly Dictionary<Function, PastValue> pasts = [];
    private readonly Dictionary<int, int> changes = [];

    /// <summary>
    /// Extends a model that has not been reduced yet. The outputs' changes follow the outputs, and the seeds the
    /// parameters.
    /// </summary>
    public static void AddTo(EquationSystem model) => new Variation(model).Write();

    private Variation(EquationSystem model) => (this.model, graph) = (model, model.Graph);

    private void Write()
    {
        HashSet<Variable> switched = [.. model.Modes.ConvertAll(mode => mode.Variable), .. model.Signals.SelectMany(Parts)];
        List<Variable> originals = model.Variables.FindAll(variable =>
            variable.Role is not (Role.Time or Role.Size or Role.Work)
            && variable != model.StartTime
            && !switched.Contains(variable));
        foreach (Variable variable in originals) twins[variable] = model.Add(variable.Role, Changed(variable.Origin)).Value;
        foreach (Delay delay in model.Delays) pasts[delay.Past] = new PastValue();
        foreach (Signal signal in model.Signals.ToArray()) AddTwin(signal);
        foreach (Variable variable in originals) Describe(Twin(variable)!, variable);

        AddTwins(model.Equations);
        AddTwins(model.StartConditions);
        foreach (Delay delay in model.Delays.ToArray())
            model.Delays.Add(delay with { Input = Of(delay.Input), Before = Of(delay.Before), Past = pasts[delay.Past] });
        model.DelayLags.AddRange(model.DelayLags.ConvertAll(lag => (Twin(lag.Output)!, lag.Time)));
        model.Ceilings.AddRange(model.Ceilings.ConvertAll(ceiling => (ceiling.While, Of(ceiling.Residual))));
        foreach (Rule rule in model.Rules.FindAll(rule => rule.Sets.Count > 0))
        {
            model.Rules.Add(new Rule(rule.Test, rule.Origin)
            {
                FiresAtStart = rule.FiresAtStart,
                Sets = [.. rule.Sets.Where(set => Twin(set.Target) is not null).Select(set => (Twin(set.Target)!, Of(set.Value)))],
            });
        }

        model.Outputs.AddRange(model.Outputs.ConvertAll(output => (Of(output.Value), Changed(output.Origin))));
    }

    private static Origin Changed(Origin origin) => origin with { What = $"sensitivity of {origin.What}" };

    private static IEnumerable<Variable> Parts(Signal signal) =>
        new[] { signal.Level, signal.Slope, signal.Since }.OfType<Variable>();

    private Variable? Twin(Variable? variable) =>
        variable is not null && twins.TryGetValue(variable, out Expr twin) ? model.VariableOf(twin) : null;

    /// <summary>
    /// With a seed of about its parameter's size, a twin is about as large as its original, and shares its tolerances.
    /// </summary>
    private void Describe(Variable twin, Variable original)
    {
        twin.Nominal = original.Nominal;
        twin.IsOpenEnd = original.IsOpenEnd;
        if (original.Role == Role.Alias) twin.Definition = Of(original.Definition ?? 0);
        twin.Start = Of(original.Start);
        if (original.Detail is not { } detail) return;
        twin.Detail = new VariableDetail
        {
            MayBeState = detail.MayBeState,
            StartIsDefault = detail.StartIsDefault,
            StartAt = detail.StartAt,
            MissingStart = detail.MissingStart,
            ErrorScale = detail.ErrorScale,
            Resolution = detail.Resolution,
            IsTotal = detail.IsTotal,
            IsPotential = detail.IsPotential,
        };
    }

    private void AddTwin(Signal signal)
    {
        Expr[] values = Array.ConvertAll(signal.Values, Of);
        if (Array.TrueForAll(values, value => value.Number == 0)) return;
        model.Signal(signal.Times, values, signal.Period, signal.Slope is not null, Changed(signal.Origin));
        twins[signal.Level] = model.Signals[^1].Level.Value;
        if (signal.Slope is { } slope) twins[slope] = model.Signals[^1].Slope!.Value;
    }

    private void AddTwins(List<Equation> equations) => equations.AddRange(equations.ConvertAll(equation =>
        equation.Counterpart(Of(equation.Residual), Changed(equation.Origin), Twin)));

    private Expr Of(Expr formula)
    {
        int root = formula.In(graph);
        Func<int, int> known = node => changes[node];
        foreach (int node in graph.PostOrder([root], changes.ContainsKey))
        {
            changes[node] = graph.OpOf(node) switch
            {
                Op.Leaf => twins.GetValueOrDefault(model.Variables[graph.LeafOf(node)]).In(graph),
                Op.Call when pasts.TryGetValue(graph.FunctionOf(node), out PastValue? past) =>
                    graph.Call(past, Array.ConvertAll(graph.ArgumentsOf(node), argument => graph[argument])).In(graph),
                // A root has an infinite slope at zero, where its operand is usually clamped: as over a weir that is not reached.
                Op.Sqrt or Op.Cbrt when Calculus.Chain(graph, node, known) is not ExprGraph.Zero and var change =>
                    UnlessZero(graph.A(node), change),
                Op.Power when graph[graph.B(node)].Number is not >= 1
                    && Calculus.Chain(graph, node, known) is not ExprGraph.Zero and var change =>
                    UnlessZero(graph.A(node), change),
                _ => Calculus.Chain(graph, node, known),
            };
        }

        return graph[changes[root]];
    }

    private int UnlessZero(int operand, int change) =>
        Formula.If(Formula.Less(0, Formula.Abs(graph[operand])), graph[change], 0).In(graph);

    /// <summary>
    /// What has its timing set by a parameter, and is therefore beyond this method; null if nothing is known to.
    /// </summary>
    public static Origin? MovedBy(EquationSystem model) =>
        model.Delays.Find(delay => delay.Time.Number is null)?.Origin
        ?? model.Signals.Find(signal => signal.Period.Number is null || Array.Exists(signal.Times, time => time.Number is null))?.Origin;
}
