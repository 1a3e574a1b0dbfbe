using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>The guards of the modes, sorted by how their changes are found, and the rules.</summary>
internal sealed class CompiledSwitches
{
    public CompiledSwitches(Layout layout)
    {
        ReducedSystem reduced = layout.Reduced;
        ExprGraph graph = reduced.Graph;
        EquationSystem model = reduced.Model;
        Modes = [.. model.Modes];
        ModeSlots = Array.ConvertAll(Modes, mode => layout.SlotOf(mode.Variable));
        IsTimed = new bool[Modes.Length];
        List<int> guards = [], slopes = [], moving = [];
        for (int i = 0; i < Modes.Length; i++)
        {
            int guard = reduced.Resolve(Modes[i].Guard);
            if (Modes[i].Kind == ModeKind.AtLeast && graph.IsNonNegative(guard)) guard = ExprGraph.One;
            // At the joint of an implicit law written with 'if', round-off can make each side point to the other.
            if (Modes[i].IsComparison && layout.InputsOf(guard).Contains(Modes[i].Variable.Number))
                guard = (graph[guard] + 1e-12 * reduced.SizeOrOne(guard) * (2 * Modes[i].Variable.Value - 1)).In(graph);
            Dependence on = layout.DependenceOf(guard);
            if (on == Dependence.Time && Linearity.Split(graph, guard, model.Time.Value.In(graph)) is var (slope, rest)
                && (layout.DependenceOf(slope.In(graph)) | layout.DependenceOf(rest.In(graph))) == Dependence.None)
            {
                IsTimed[i] = true;
                guard = rest.In(graph);
                slopes.Add(slope.In(graph));
            }
            else if (on != Dependence.None) moving.Add(i);

            guards.Add(guard);
        }

        Moving = [.. moving];
        MovingNodes = [.. moving.ConvertAll(i => guards[i])];
        MovingGuards = layout.Compile(MovingNodes);
        Guards = layout.Compile([.. guards, .. slopes]);

        Rules = [.. model.Rules];
        Tests = layout.Compile([.. model.Rules.ConvertAll(rule => rule.Test), .. model.StiffWhile]);
        NewValues = Array.ConvertAll(Rules, rule => rule.Sets.Count == 0 ? null : layout.Compile([.. rule.Sets.Select(set => set.Value)]));
    }

    public Mode[] Modes { get; }

    public int[] ModeSlots { get; }

    /// <summary>The guard is a straight line in time, so its next change is known in advance.</summary>
    public bool[] IsTimed { get; }

    /// <summary>Every guard, a timed one as at time 0; then the slopes of the timed ones.</summary>
    public Formulas Guards { get; }

    /// <summary>The modes whose guards must be followed through each step.</summary>
    public int[] Moving { get; }

    public int[] MovingNodes { get; }

    public Formulas MovingGuards { get; }

    public Rule[] Rules { get; }

    /// <summary>The test of each rule, then the tests for stiffness.</summary>
    public Formulas Tests { get; }

    public Formulas?[] NewValues { get; }
}
