using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

/// <summary>The guards of the modes, sorted by how their changes are found, and the rules.</summary>
internal sealed class CompiledSwitches
{
    /// <summary>
    /// The dead band of a test that depends on its own outcome, as a fraction of its guard's nominal value.
    /// At the joint of an implicit law written with 'if', round-off could make each side point to the other.
    /// </summary>
    private const double JointBand = 1e-12;

    public CompiledSwitches(Layout layout)
    {
        EquationSystem model = layout.Reduced.Model;
        Modes = [.. model.Modes];
        ModeSlots = Array.ConvertAll(Modes, mode => layout.SlotOf(mode.Variable));
        IsTimed = new bool[Modes.Length];

        List<int> guards = [];
        List<int> slopes = [];
        List<int> moving = [];
        for (int i = 0; i < Modes.Length; i++)
        {
            int guard = GuardOf(Modes[i], layout);
            if (AsLineInTime(guard, layout) is var (slope, offset))
            {
                IsTimed[i] = true;
                guards.Add(offset);
                slopes.Add(slope);
                continue;
            }

            if (layout.DependenceOf(guard) != Dependence.None) moving.Add(i);
            guards.Add(guard);
        }

        Moving = [.. moving];
        MovingNodes = [.. moving.ConvertAll(i => guards[i])];
        MovingGuards = layout.Compile(MovingNodes);
        Guards = layout.Compile([.. guards, .. slopes]);

        Rules = [.. model.Rules];
        Tests = layout.Compile([.. model.Rules.ConvertAll(rule => rule.Test), .. model.StiffWhile]);
        NewValues = Array.ConvertAll(
            Rules,
            rule => rule.Sets.Count == 0 ? null : layout.Compile([.. rule.Sets.Select(set => set.Value)]));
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

    /// <summary>For each rule, the values that it sets; null if it sets none.</summary>
    public Formulas?[] NewValues { get; }

    private static int GuardOf(Mode mode, Layout layout)
    {
        ReducedSystem reduced = layout.Reduced;
        ExprGraph graph = reduced.Graph;
        int guard = reduced.Resolve(mode.Guard);
        if (mode.Kind == ModeKind.AtLeast && graph.IsNonNegative(guard)) return ExprGraph.One;

        bool dependsOnItself = mode.IsComparison && layout.InputsOf(guard).Contains(mode.Variable.Number);
        if (!dependsOnItself) return guard;
        Expr side = 2 * mode.Variable.Value - 1;
        return (graph[guard] + JointBand * reduced.SizeOrOne(guard) * side).In(graph);
    }

    /// <summary>The guard as slope t + offset, if it is that with both constant between events.</summary>
    private static (int Slope, int Offset)? AsLineInTime(int guard, Layout layout)
    {
        if (layout.DependenceOf(guard) != Dependence.Time) return null;
        ExprGraph graph = layout.Reduced.Graph;
        int time = layout.Reduced.Model.Time.Value.In(graph);
        if (Linearity.Split(graph, guard, time) is not var (slope, offset)) return null;

        Dependence ofBoth = layout.DependenceOf(slope.In(graph)) | layout.DependenceOf(offset.In(graph));
        return ofBoth == Dependence.None ? (slope.In(graph), offset.In(graph)) : null;
    }
}
