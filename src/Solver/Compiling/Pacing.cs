using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Solver.Compiling;

/// <summary>A state that nothing reads, and the node of its rate.</summary>
internal sealed record HiddenState(Variable Variable, int Rate);

/// <summary>
/// Error control sees only the states. What else must be followed closely gets a hidden state that integrates it.
/// </summary>
internal static class Pacing
{
    /// <summary>
    /// A wave or pulse written as a formula in t may drive only an output or a test, or a plant at rest, and then nothing
    /// would stop a step from passing over it. The same goes for a wave in the states that an output or a test looks at.
    /// </summary>
    /// <param name="reduced">Its model gains the hidden variables.</param>
    /// <param name="driving">The rates of the states and totals.</param>
    /// <param name="observed">Outputs, guards and whatever else is read between steps.</param>
    public static List<HiddenState> ForWaves(ReducedSystem reduced, int[] driving, int[] observed)
    {
        ExprGraph graph = reduced.Graph;
        HashSet<int> observedWaves = [.. graph.PostOrder(observed).FindAll(node => graph.OpOf(node) is Op.Sin or Op.Cos)];
        var dependence = new Dependence[graph.Count];
        List<HiddenState> hidden = [];
        foreach (int node in graph.PostOrder([.. driving, .. observed]))
        {
            Op op = graph.OpOf(node);
            if (op == Op.Leaf) dependence[node] = DependenceOf(reduced.Model.Variables[graph.LeafOf(node)]);
            for (int i = 0; i < op.Arity(); i++) dependence[node] |= dependence[graph.Operand(node, i)];

            bool needsPacing = dependence[node] switch
            {
                Dependence.None => false,
                Dependence.Time => MayBeWaveOrPulse(graph, node),
                _ => observedWaves.Contains(node),
            };
            if (needsPacing) hidden.Add(Integrating(reduced, node));
        }

        return hidden;
    }

    /// <summary>A constraint gives a dropped state exactly, but the flows that must account for it are integrated.</summary>
    public static List<HiddenState> ForConstrainedAmounts(ReducedSystem reduced)
    {
        List<HiddenState> hidden = [];
        foreach (Variable dropped in reduced.Dropped)
        {
            int rate = reduced.Resolve(dropped.Rate!.Value);
            if (reduced.Graph.IsConstant(rate)) continue;
            Variable change = reduced.Model.Add(Role.Unknown, dropped.Origin);
            change.Detail = new VariableDetail { MayBeState = true, IsTotal = true, ErrorScale = dropped.Nominal };
            hidden.Add(new HiddenState(change, rate));
        }

        return hidden;
    }

    private static Dependence DependenceOf(Variable variable) => variable.Role switch
    {
        Role.Time => Dependence.Time,
        Role.Unknown => Dependence.State,
        _ => Dependence.None,
    };

    private static bool MayBeWaveOrPulse(ExprGraph graph, int node) => graph.OpOf(node) switch
    {
        Op.Sin or Op.Cos or Op.Exp or Op.Tanh => true,
        Op.Call => graph.FunctionOf(node) is PastValue,
        _ => false,
    };

    private static HiddenState Integrating(ReducedSystem reduced, int node)
    {
        ExprGraph graph = reduced.Graph;
        Expr bounded = graph.OpOf(node) == Op.Exp ? Expr.Make(Op.Tanh, graph[node]) : graph[node] / reduced.SizeOrOne(node);

        // The formula may stand in a branch that is not taken, and have no value there.
        Expr hasValue = Less(Abs(bounded), double.MaxValue);
        Variable state = reduced.Model.Add(Role.Unknown, new Origin("", "formula in time", default));
        state.Detail = new VariableDetail { MayBeState = true, IsTotal = true };
        return new HiddenState(state, If(hasValue, bounded, 0).In(graph));
    }
}
