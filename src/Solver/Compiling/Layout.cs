using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Compiling;

[Flags]
internal enum Dependence : byte
{
    /// <summary>Constant between events.</summary>
    None = 0,
    State = 1,
    Time = 2,
}

/// <summary>Formulas ready to evaluate, and the loops that must be solved first, in order.</summary>
internal sealed record Formulas(Kernel Kernel, int Count, int[] Loops);

/// <summary>
/// Gives each variable of a reduced system its slot among the inputs of the kernels, and compiles formulas.
/// The slots are: states, time, the loops that move with them, and then all that is constant between events.
/// </summary>
internal sealed class Layout
{
    private readonly ExprGraph graph;
    private readonly List<Dependence> nodeDependence = [];
    private readonly int[] slots;
    private readonly int[] loopOf;
    private readonly Dependence[] dependence;
    private readonly List<int>[] loopInputs;
    private readonly int fastSlots;

    public Layout(ReducedSystem reduced, List<Variable> states)
    {
        Reduced = reduced;
        graph = reduced.Graph;
        List<Variable> variables = reduced.Model.Variables;
        slots = new int[variables.Count];
        loopOf = new int[variables.Count];
        dependence = new Dependence[variables.Count];
        loopInputs = new List<int>[reduced.Loops.Count];
        Array.Fill(slots, -1);
        Array.Fill(loopOf, -1);

        PlaceStatesAndTime(states);
        for (int i = 0; i < loopInputs.Length; i++) Classify(i);
        PlaceLoops(moving: true);
        fastSlots = Slots;
        PlaceLoops(moving: false);
        PlaceHeldVariables();
    }

    public ReducedSystem Reduced { get; }

    public int Slots { get; private set; }

    /// <summary>-1 for a variable that a formula gives.</summary>
    public int SlotOf(Variable variable) => slots[variable.Number];

    public int SlotOf(int variable) => slots[variable];

    public bool IsMoving(Loop loop) => dependence[loop.Tears[0].Number] != Dependence.None;

    public Dependence DependenceOf(int node)
    {
        for (int next = nodeDependence.Count; next <= node; next++)
        {
            Op op = graph.OpOf(next);
            bool isVariable = op == Op.Leaf && graph.LeafOf(next) < dependence.Length;
            Dependence found = isVariable ? dependence[graph.LeafOf(next)] : Dependence.None;
            for (int i = 0; i < op.Arity(); i++) found |= nodeDependence[graph.Operand(next, i)];
            nodeDependence.Add(found);
        }

        return nodeDependence[node];
    }

    /// <summary>The variables that the nodes depend on, through loops too.</summary>
    public List<int> InputsOf(params ReadOnlySpan<int> nodes)
    {
        List<int> found = graph.LeavesOf(nodes);
        if (loopInputs.Length == 0) return found;
        HashSet<int> met = [.. found];
        HashSet<int> opened = [];
        for (int i = 0; i < found.Count; i++)
        {
            int loop = LoopOf(found[i]);
            bool isNewLoop = loop >= 0 && opened.Add(loop);
            if (isNewLoop) found.AddRange(loopInputs[loop].FindAll(met.Add));
        }

        return found;
    }

    public int[] LoopsOf(ReadOnlySpan<int> nodes)
    {
        if (loopInputs.Length == 0) return [];
        HashSet<int> loops = [.. InputsOf(nodes).ConvertAll(LoopOf)];
        loops.Remove(-1);
        int[] sorted = [.. loops];
        Array.Sort(sorted);
        return sorted;
    }

    public Formulas Compile(ReadOnlySpan<int> nodes) => new(Compile(nodes, 0, fastSlots), nodes.Length, LoopsOf(nodes));

    public Kernel Compile(ReadOnlySpan<int> nodes, int fastFrom, int fastTo) =>
        Kernel.Compile(graph, nodes, SlotOf, fastFrom, fastTo);

    /// <summary>Compiles formulas of the model. Safe while runs are under way.</summary>
    public Formulas Compile(IReadOnlyList<Expr> formulas)
    {
        lock (graph) return Compile(Reduced.Resolve(formulas));
    }

    private int LoopOf(int variable) => variable < loopOf.Length ? loopOf[variable] : -1;

    private void Place(Variable variable, Dependence on)
    {
        slots[variable.Number] = Slots++;
        dependence[variable.Number] = on;
    }

    private void PlaceStatesAndTime(List<Variable> states)
    {
        foreach (Variable state in states) Place(state, Dependence.State);
        Place(Reduced.Model.Time, Dependence.Time);
    }

    private void PlaceHeldVariables()
    {
        foreach (Variable variable in Reduced.Model.Variables)
            if (variable.Role is Role.Discrete or Role.Parameter or Role.Open) Place(variable, Dependence.None);
    }

    private void Classify(int index)
    {
        Loop loop = Reduced.Loops[index];
        loopInputs[index] = graph.LeavesOf(Reduced.Resolve(loop.Formulas));
        Dependence on = Dependence.None;
        foreach (int input in loopInputs[index]) on |= dependence[input];
        foreach (Variable member in loop.Members)
        {
            loopOf[member.Number] = index;
            dependence[member.Number] = on;
        }

        int innerLoops = loop.InnerLoops ?? 0;
        foreach (Loop inner in Reduced.Loops.GetRange(index - innerLoops, innerLoops))
            foreach (Variable member in inner.Members) dependence[member.Number] = on;
    }

    private void PlaceLoops(bool moving)
    {
        foreach (Loop loop in Reduced.Loops)
            if (IsMoving(loop) == moving)
                foreach (Variable member in loop.Members) slots[member.Number] = Slots++;
    }
}
