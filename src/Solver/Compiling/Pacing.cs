using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>
/// A wave or pulse written as a formula in t may drive only an output or a test, or a plant at rest, and then
/// nothing would stop a step from passing over it. So each gets a hidden state that integrates it, as does a
/// wave in the states that an output or a test looks at.
/// </summary>
internal static class Pacing
{
    public static List<(Variable State, int Rate)> HiddenStates(ReducedSystem reduced, int[] driving, int[] observed)
    {
        ExprGraph graph = reduced.Graph;
        var paces = new List<(Variable, int)>();
        HashSet<int> observedWaves = [.. graph.PostOrder(observed).FindAll(node => graph.OpOf(node) is Op.Sin or Op.Cos)];
        var on = new Dependence[graph.Count];
        foreach (int node in graph.PostOrder([.. driving, .. observed]))
        {
            Op op = graph.OpOf(node);
            if (op == Op.Leaf)
                on[node] = reduced.Model.Variables[graph.LeafOf(node)].Role switch { Role.Time => Dependence.Time, Role.Unknown => Dependence.State, _ => 0 };
            for (int i = 0; i < op.Arity(); i++) on[node] |= on[graph.Operand(node, i)];
            bool isDelayed = op == Op.Call && graph.FunctionOf(node) is PastValue;
            bool isPaced = on[node] == Dependence.Time ? isDelayed || op is Op.Sin or Op.Cos or Op.Exp or Op.Tanh : on[node] != 0 && observedWaves.Contains(node);
            if (!isPaced) continue;

            // Bounded, and 0 where it has no value: the formula may stand in a branch that is not taken.
            Expr wave = op == Op.Exp ? Expr.Make(Op.Tanh, graph[node]) : graph[node] / reduced.SizeOrOne(node);
            Variable state = reduced.Model.Add(Role.Unknown, new Origin("", "formula in time", default));
            state.Detail = new VariableDetail { MayBeState = true, IsTotal = true };
            paces.Add((state, Formula.If(Formula.Less(Formula.Abs(wave), double.MaxValue), wave, 0).In(graph)));
        }

        return paces;
    }
}
